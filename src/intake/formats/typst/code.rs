//! Parses Typst's code, as far as definitions, calls and plain conditions. The rest is passed, and left undecided.

use std::rc::Rc;

use super::formulas::formula;
use super::markup::{Until, eat_label, markup, raw};
use super::parser::{Parsed, Parser};
use super::syntax::{Argument, Function, Node, Piece, UNDECIDED};

const KEYWORDS: [&str; 9] = ["let", "set", "show", "import", "include", "if", "for", "while", "context"];

/// What follows the `#` that comes next.
pub fn embedded(parser: &mut Parser<'_>) -> Parsed<Node> {
    parser.take_character();
    if !parser.peek().is_some_and(|c| c.is_alphanumeric() || "_([{\"$`".contains(c)) {
        return Ok(Node::text("#"));
    }
    let node = operand(parser)?;
    parser.eat(";");
    Ok(node)
}

fn is_name_character(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '-'
}

fn is_at_end_of_expression(parser: &Parser<'_>) -> bool {
    parser.peek().is_none_or(|c| "\r\n,;:)]}".contains(c)) || parser.ahead().skip_comment()
}

/// Operands and operators up to the end of a line or an argument. Only `+`, which joins, is understood.
fn expression(parser: &mut Parser<'_>) -> Parsed<Node> {
    let mut operands = Vec::new();
    let mut is_understood = true;
    let mut awaits_operand = true;
    loop {
        parser.skip_spaces();
        if is_at_end_of_expression(parser) {
            break;
        }
        if parser.eat("=>") {
            return parser.nested(|parser| function(parser, operands.pop()));
        } else if parser.eat("+") {
            parser.skip_blanks();
            awaits_operand = true;
        } else {
            is_understood &= std::mem::take(&mut awaits_operand);
            operands.push(operand(parser)?);
        }
    }
    Ok(match operands.len() {
        _ if !is_understood => Node::undecided(),
        1 => operands.remove(0),
        _ => Node::Sequence(operands),
    })
}

/// The body of a function, whose `parameters` have been read as an operand.
fn function(parser: &mut Parser<'_>, parameters: Option<Node>) -> Parsed<Node> {
    let parameters = match parameters {
        Some(Node::Array(parameters)) => parameters,
        Some(value) => vec![Argument { name: None, is_spread: false, value }],
        None => Vec::new(),
    };
    Ok(Node::Function(Rc::new(Function { parameters, body: definition(parser)? })))
}

fn definition(parser: &mut Parser<'_>) -> Parsed<Node> {
    let was_in_definition = std::mem::replace(&mut parser.is_in_definition, true);
    let value = expression(parser);
    parser.is_in_definition = was_in_definition;
    value
}

/// Takes at least one character, unless the source has ended.
fn operand(parser: &mut Parser<'_>) -> Parsed<Node> {
    parser.nested(|parser| {
        let node = match parser.peek() {
            Some('"') => parser.string(),
            Some('`') => raw(parser),
            Some('$') => return formula(parser),
            Some('[') => content(parser)?,
            Some('{') => block(parser)?,
            Some('(') => Node::Array(arguments_in_brackets(parser)?),
            Some('<') if eat_label(parser) => Node::nothing(),
            Some(c) if c.is_ascii_digit() => Node::text(parser.take_while(|c| c.is_alphanumeric() || ".%".contains(c))),
            Some('-') if parser.rest()[1..].starts_with(|c: char| c.is_ascii_digit()) => {
                Node::text(parser.take_while(|c| c.is_alphanumeric() || ".%-".contains(c)))
            }
            Some(c) if c.is_alphabetic() || c == '_' => name_or_statement(parser)?,
            _ => {
                parser.take_character();
                Node::undecided()
            }
        };
        if !is_before_a_method(parser) {
            return Ok(node);
        }
        while is_before_a_method(parser) {
            parser.take_character();
            parser.path(is_name_character);
            arguments(parser)?;
        }
        Ok(Node::undecided())
    })
}

fn is_before_a_method(parser: &Parser<'_>) -> bool {
    let mut ahead = parser.ahead();
    ahead.eat(".") && ahead.path(is_name_character).starts_with(char::is_alphabetic) && ahead.eat("(")
}

fn content(parser: &mut Parser<'_>) -> Parsed<Node> {
    parser.take_character();
    parser.open_blocks += 1;
    let nodes = markup(parser, Until::Close)?;
    parser.open_blocks -= 1;
    parser.expect("]");
    Ok(Node::Block(nodes))
}

fn block(parser: &mut Parser<'_>) -> Parsed<Node> {
    parser.take_character();
    let mut nodes = Vec::new();
    loop {
        parser.skip_blanks();
        match parser.peek() {
            None | Some('}' | ']' | ')') => break,
            Some(';' | ',' | ':') => {
                parser.take_character();
            }
            Some(_) => nodes.push(expression(parser)?),
        }
    }
    parser.expect("}");
    Ok(Node::Block(nodes))
}

/// The arguments in round brackets, and the content in square ones, that come straight after a name.
fn arguments(parser: &mut Parser<'_>) -> Parsed<Vec<Argument>> {
    let mut arguments = Vec::new();
    if parser.peek() == Some('(') {
        arguments = arguments_in_brackets(parser)?;
    }
    while parser.peek() == Some('[') {
        arguments.push(Argument { name: None, is_spread: false, value: content(parser)? });
    }
    Ok(arguments)
}

fn arguments_in_brackets(parser: &mut Parser<'_>) -> Parsed<Vec<Argument>> {
    parser.take_character();
    let mut arguments = Vec::new();
    loop {
        parser.skip_blanks();
        match parser.peek() {
            None | Some(')' | ']' | '}') => break,
            Some(',' | ';' | ':') => {
                parser.take_character();
            }
            Some(_) => arguments.push(argument(parser)?),
        }
    }
    parser.expect(")");
    Ok(arguments)
}

fn argument(parser: &mut Parser<'_>) -> Parsed<Argument> {
    let is_spread = parser.eat("..");
    let value = expression(parser)?;
    match value {
        Node::Path(name) if parser.eat(":") => {
            parser.skip_blanks();
            Ok(Argument { name: Some(name), is_spread, value: expression(parser)? })
        }
        _ => Ok(Argument { name: None, is_spread, value }),
    }
}

fn name_or_statement(parser: &mut Parser<'_>) -> Parsed<Node> {
    let path = parser.path(is_name_character);
    if KEYWORDS.contains(&path) {
        parser.skip_spaces();
        return statement(parser, path);
    }
    if !parser.rest().starts_with(['(', '[']) {
        return Ok(Node::Path(path.into()));
    }
    Ok(Node::Call { path: path.into(), arguments: arguments(parser)? })
}

fn statement(parser: &mut Parser<'_>, keyword: &str) -> Parsed<Node> {
    match keyword {
        "let" => binding(parser),
        "if" => condition(parser),
        "show" => show_rule(parser),
        "set" => {
            let target = parser.path(is_name_character).into();
            Ok(Node::Set { target, arguments: arguments(parser)? })
        }
        "import" => {
            expression(parser)?;
            while parser.eat(":") || parser.eat(",") {
                expression(parser)?;
            }
            Ok(Node::nothing())
        }
        "include" => {
            expression(parser)?;
            let doubt = Piece::Doubt("this takes in another file, which was not read as part of it");
            Ok(Node::Sequence(vec![Node::Piece(doubt), Node::undecided()]))
        }
        _ => {
            expression(parser)?;
            Ok(Node::undecided())
        }
    }
}

fn binding(parser: &mut Parser<'_>) -> Parsed<Node> {
    let name = parser.take_while(is_name_character).into();
    let mut parameters = None;
    if parser.peek() == Some('(') {
        parameters = Some(Node::Array(arguments_in_brackets(parser)?));
    }
    parser.skip_spaces();
    parser.eat("=");
    let value = if parameters.is_some() { function(parser, parameters)? } else { definition(parser)? };
    Ok(Node::Let { name, value: Box::new(value) })
}

fn condition(parser: &mut Parser<'_>) -> Parsed<Node> {
    let mut condition = operand(parser)?;
    parser.skip_spaces();
    while !is_at_end_of_expression(parser) && !parser.rest().starts_with(['[', '{']) {
        operand(parser)?;
        parser.skip_spaces();
        condition = Node::undecided();
    }
    let then = operand(parser)?;
    let mut otherwise = Node::nothing();
    let mut ahead = parser.ahead();
    ahead.skip_spaces();
    if ahead.take_while(is_name_character) == "else" {
        ahead.skip_spaces();
        *parser = ahead;
        otherwise = operand(parser)?;
    }
    Ok(Node::If { condition: Box::new(condition), then: Box::new(then), otherwise: Box::new(otherwise) })
}

/// A rule for something that holds no answers is passed over, unless it hides that.
fn show_rule(parser: &mut Parser<'_>) -> Parsed<Node> {
    let picks_text = parser.rest().starts_with('"') || parser.rest().starts_with("regex(");
    let is_aside = ["heading", "link", "ref", "outline", "footnote"].iter().any(|name| parser.rest().starts_with(name));
    expression(parser)?;
    parser.eat(":");
    match expression(parser)? {
        Node::Path(result) if result == "none" || result == "hide" => Ok(Node::Show(Box::new(Node::nothing()))),
        _ if picks_text => Ok(Node::Piece(UNDECIDED)),
        _ if is_aside => Ok(Node::nothing()),
        transform => Ok(Node::Show(Box::new(transform))),
    }
}
