//! Haskell: programs, and the tokens that definitions, expressions and patterns share.

mod definitions;
mod dependencies;
mod expressions;
mod layout;
mod patterns;
mod statements;

use super::grammar::{Fixity, Role};
use super::lexer::Class;
use super::operators::Operator;
use super::parser::{OUT_OF_SCOPE, Parser};
use super::{Program, datatypes};
use crate::base::Name;
use crate::syntax::Parse;

const RESERVED: [&str; 20] = [
    "case", "class", "data", "deriving", "do", "else", "if", "import", "in", "infix", "infixl", "infixr", "instance",
    "let", "module", "newtype", "of", "then", "type", "where",
];
const RESERVED_SIGNS: [&str; 19] =
    ["(", ")", "[", "]", "{", "}", ",", ";", "`", "..", "::", "=", "\\", "|", "<-", "->", "@", "~", "=>"];

/// program ::= expression | top-level
///
/// If it is neither, the reading that got further explains why.
pub fn program(parser: &mut Parser<'_>, role: Role) -> Parse<Program> {
    datatypes::announce_haskell_types(parser);
    definitions::announce_fixities(parser);
    if role == Role::Declarations {
        return definitions::top_level(parser, role);
    }
    let expression_error = match whole_expression(parser) {
        Ok(program) => return Ok(program),
        Err(error) => error,
    };
    parser.position = 0;
    parser.layout = None;
    let definition_error = match definitions::top_level(parser, role) {
        Ok(program) => return Ok(program),
        Err(error) => error,
    };
    let definition_got_further = definition_error.span.start > expression_error.span.start;
    if definition_got_further || definition_error.cause.ends_with(OUT_OF_SCOPE) {
        Err(definition_error)
    } else {
        Err(expression_error)
    }
}

fn whole_expression(parser: &mut Parser<'_>) -> Parse<Program> {
    let term = expressions::expression(parser)?;
    if !parser.at_end() {
        return Err(parser.unexpected("the end of the expression"));
    }
    Ok(Program { result: Some(term), ..Program::default() })
}

/// operator ::= sign | backtick name backtick
///
/// It is not taken.
fn operator(parser: &Parser<'_>) -> Option<Operator> {
    if parser.at("`") && parser.ahead(2).text == "`" {
        let name = parser.ahead(1).text.clone();
        let span = parser.peek().span.to(parser.ahead(2).span);
        return Some(Operator { fixity: fixity(parser, &name), name, width: 3, span });
    }
    if parser.peek().class == Class::Sign && !parser.at_any(&RESERVED_SIGNS) {
        return Some(parser.peek_operator(fixity(parser, &parser.peek().text)));
    }
    None
}

/// Takes an operator, if one comes next.
fn eat_operator(parser: &mut Parser<'_>) -> Option<Operator> {
    let operator = operator(parser)?;
    parser.skip(operator.width);
    Some(operator)
}

fn fixity(parser: &Parser<'_>, name: &Name) -> Fixity {
    match parser.grammar.operators.get(name) {
        Some(declared) => *declared,
        None => usual_fixity(name),
    }
}

fn usual_fixity(name: &str) -> Fixity {
    match name {
        "." => Fixity::right(9),
        "^" | "^^" | "**" => Fixity::right(8),
        "*" | "/" | "div" | "mod" | "quot" | "rem" => Fixity::left(7),
        "+" | "-" => Fixity::left(6),
        "<>" => Fixity::right(6),
        ":" | "++" => Fixity::right(5),
        "\\\\" => Fixity::neither(5),
        "==" | "/=" | "<" | "<=" | ">" | ">=" | "elem" | "notElem" => Fixity::neither(4),
        "<$>" | "<$" | "<*>" | "*>" | "<*" => Fixity::left(4),
        "&&" => Fixity::right(3),
        "||" => Fixity::right(2),
        ">>" | ">>=" => Fixity::left(1),
        "=<<" | ">=>" | "<=<" => Fixity::right(1),
        "on" => Fixity::left(0),
        "$" | "$!" | "seq" => Fixity::right(0),
        _ => Fixity::left(9),
    }
}

fn is_constructor(name: &str) -> bool {
    name.starts_with(|c: char| c == ':' || c.is_uppercase())
}

fn starts_atom(parser: &Parser<'_>) -> bool {
    parser.peek().is_word_except(&RESERVED) || parser.peek().is_literal() || parser.at_any(&["(", "[", "{"])
}
