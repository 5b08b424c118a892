//! Type declarations: ML's `type`, `datatype` and `exception`, and Haskell's `data`, `newtype` and `type`.
//!
//! Types may mention ones that are declared after them. So declarations are read twice: the first pass only
//! *announces* their names to the grammar, and leaves errors to the second.

use super::grammar::{Constructor, Family};
use super::lexer::Class;
use super::parser::{Layout, Parser};
use super::{Datatype, Variant};
use crate::base::{Name, Span};
use crate::syntax::types::names::Meaning;
use crate::syntax::types::{Type, variables_of};
use crate::syntax::{Parse, SyntaxError};

const AFTER_AN_ML_TYPE: [&str; 10] = ["and", "withtype", "let", "val", "fun", "type", "datatype", "in", ";", ";;"];
/// How many synonyms in a row may each use the next before it is declared.
const LONGEST_SYNONYM_CHAIN: usize = 8;

/// What an ML keyword may declare.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Declares {
    /// OCaml's `type` and Standard ML's `datatype`.
    Datatypes,
    /// Standard ML's `type` and `withtype`.
    OnlySynonyms,
}

/// What stands before the `=` of a declaration.
#[derive(Clone)]
struct Header {
    name: Name,
    parameters: Vec<Name>,
    span: Span,
}

/// A synonym that the first pass found, and what it takes to go back and read its body.
struct PendingSynonym {
    header: Header,
    /// The position of its `=`.
    position: usize,
    layout: Option<Layout>,
}

/// After `type` or `datatype`: ml-type {`and` ml-type} [`withtype` ml-type {`and` ml-type}]
pub fn ml_types(parser: &mut Parser<'_>, declares: Declares) -> Parse<()> {
    announce_ml_types(parser, declares);
    parser.separated("and", |parser| ml_type(parser, declares))?;
    if declares == Declares::Datatypes && parser.eat("withtype") {
        ml_types(parser, Declares::OnlySynonyms)?;
    }
    Ok(())
}

/// Types joined by `and` may mention one another, so all their names are entered first.
fn announce_ml_types(parser: &mut Parser<'_>, declares: Declares) {
    let first = parser.position;
    let mut synonyms = Vec::new();
    let mut declares_here = declares;
    while let Ok(header) = ml_header(parser) {
        if at_variants(parser, declares_here) {
            announce_datatype(parser, header);
        } else if declares == Declares::Datatypes {
            synonyms.push(PendingSynonym { header, position: parser.position, layout: None });
        }
        while !parser.at_end() && !parser.at_any(&AFTER_AN_ML_TYPE) {
            parser.skip(1);
        }
        if parser.eat("withtype") {
            declares_here = Declares::OnlySynonyms;
        } else if !parser.eat("and") {
            break;
        }
    }
    announce_synonyms(parser, synonyms);
    parser.position = first;
}

/// ml-type ::= ml-header `=` type | ml-header [`=` [`|`] ml-variant {`|` ml-variant}]
fn ml_type(parser: &mut Parser<'_>, declares: Declares) -> Parse<()> {
    let header = ml_header(parser)?;
    if !at_variants(parser, declares) {
        return synonym(parser, header);
    }
    let mut variants = Vec::new();
    if parser.eat("=") {
        parser.eat("|");
        variants = parser.separated("|", ml_variant)?;
    }
    declare_datatype(parser, header, variants, Vec::new())
}

/// Whether the header that was just read is that of a datatype, and not that of a synonym.
fn at_variants(parser: &Parser<'_>, declares: Declares) -> bool {
    if declares == Declares::OnlySynonyms {
        return false;
    }
    if parser.grammar.style.family == Family::Sml {
        return true;
    }
    // OCaml has one keyword for both. A type with no `=` is abstract: it has no variants.
    let after_equals = parser.ahead(1);
    !parser.at("=") || after_equals.text == "|" || after_equals.is_capitalised()
}

/// ml-header ::= [type-variable | `(` type-variable {`,` type-variable} `)`] name
fn ml_header(parser: &mut Parser<'_>) -> Parse<Header> {
    let start = parser.start();
    let mut parameters = Vec::new();
    if parser.peek().class == Class::TypeVariable {
        parameters.push(type_variable(parser)?);
    } else if parser.eat("(") {
        parameters = parser.enclosed(")", type_variable)?;
    }
    let name = word(parser, "the type's name")?;
    Ok(Header { name, parameters, span: parser.since(start) })
}

/// ml-variant ::= constructor [`of` type]
fn ml_variant(parser: &mut Parser<'_>) -> Parse<Variant> {
    let constructor = word(parser, "a constructor")?;
    let fields = if !parser.eat("of") {
        Vec::new()
    } else if parser.grammar.style.family == Family::Ocaml {
        // In OCaml `of a * b` is two arguments, and `of (a * b)` is one.
        parser.embedded(|types| types.factors())?
    } else {
        vec![parser.ty()?]
    };
    Ok(Variant { constructor, fields })
}

/// After `exception`: ml-variant {`and` ml-variant}
pub fn exceptions(parser: &mut Parser<'_>) -> Parse<()> {
    let start = parser.start();
    let variants = parser.separated("and", ml_variant)?;
    let header = Header { name: "exn".into(), parameters: Vec::new(), span: parser.since(start) };
    declare_datatype(parser, header, variants, Vec::new())
}

/// Enters every Haskell type in the text, since they may be declared in any order.
pub fn announce_haskell_types(parser: &mut Parser<'_>) {
    let first = parser.position;
    let mut synonyms = Vec::new();
    while !parser.at_end() {
        let item = parser.position;
        let keyword = parser.take();
        if !matches!(keyword.text.as_str(), "data" | "newtype" | "type") {
            continue;
        }
        let Ok(header) = haskell_header(parser) else { continue };
        if keyword.text == "type" {
            let layout = Some(Layout { column: keyword.column, item });
            synonyms.push(PendingSynonym { header, position: parser.position, layout });
        } else {
            announce_datatype(parser, header);
        }
    }
    announce_synonyms(parser, synonyms);
    parser.position = first;
}

/// haskell-type ::= `type` haskell-header `=` type
///                | (`data` | `newtype`) haskell-header [`=` haskell-variant {`|` haskell-variant}] deriving
pub fn haskell_type(parser: &mut Parser<'_>) -> Parse<()> {
    let keyword = parser.take();
    let header = haskell_header(parser)?;
    if keyword.text == "type" {
        return synonym(parser, header);
    }
    let variants = if parser.eat("=") { parser.separated("|", haskell_variant)? } else { Vec::new() };
    let classes = deriving(parser)?;
    declare_datatype(parser, header, variants, classes)
}

/// haskell-header ::= name {type-variable}, with the variables on the name's line
fn haskell_header(parser: &mut Parser<'_>) -> Parse<Header> {
    let start = parser.start();
    let name = word(parser, "the type's name")?;
    let mut parameters = Vec::new();
    while at_haskell_parameter(parser) {
        parameters.push(type_variable(parser)?);
    }
    Ok(Header { name, parameters, span: parser.since(start) })
}

fn at_haskell_parameter(parser: &Parser<'_>) -> bool {
    let token = parser.peek();
    token.is_word_except(&["deriving", "where"]) && !token.is_capitalised() && !token.starts_line
}

/// haskell-variant ::= type constructor-operator type | constructor {[`!`] atomic-type}
fn haskell_variant(parser: &mut Parser<'_>) -> Parse<Variant> {
    if at_infix_variant(parser) {
        let left = parser.embedded(|types| types.sum())?;
        let constructor = parser.take().text;
        let right = parser.embedded(|types| types.sum())?;
        return Ok(Variant { constructor, fields: vec![left, right] });
    }
    let constructor = word(parser, "a constructor")?;
    let mut fields = Vec::new();
    while !parser.at_end() && !parser.at_any(&["|", ";", "deriving"]) {
        parser.eat("!");
        fields.push(parser.embedded(|types| types.atom())?);
    }
    Ok(Variant { constructor, fields })
}

/// Whether a constructor such as `:+:` comes before the end of this variant.
fn at_infix_variant(parser: &Parser<'_>) -> bool {
    let mut distance = 0;
    loop {
        let token = parser.ahead(distance);
        if token.class == Class::End || token.text == "|" || token.text == "{" {
            return false;
        }
        if token.text.starts_with(':') && token.text != "::" {
            return true;
        }
        distance += 1;
    }
}

/// deriving ::= [`deriving` class | `deriving` `(` [class {`,` class}] `)`]
fn deriving(parser: &mut Parser<'_>) -> Parse<Vec<Name>> {
    if !parser.eat("deriving") {
        return Ok(Vec::new());
    }
    if parser.eat("(") {
        return parser.enclosed(")", |parser| word(parser, "a class"));
    }
    Ok(vec![word(parser, "a class")?])
}

fn announce_datatype(parser: &mut Parser<'_>, header: Header) {
    parser.grammar.to_mut().types.declare_type(header.name, header.parameters.len());
}

/// Enters the synonyms, so that they can be used before they are declared. One that cannot be read may use a later
/// one, so it is tried again. If it still cannot, it is reported when its turn comes.
fn announce_synonyms(parser: &mut Parser<'_>, mut pending: Vec<PendingSynonym>) {
    let outer_layout = parser.layout;
    for _ in 0..LONGEST_SYNONYM_CHAIN {
        let mut unreadable = Vec::new();
        for next in pending {
            parser.position = next.position;
            parser.layout = next.layout;
            if synonym(parser, next.header.clone()).is_err() {
                unreadable.push(next);
            }
        }
        pending = unreadable;
    }
    parser.layout = outer_layout;
}

/// After a synonym's header: `=` type
fn synonym(parser: &mut Parser<'_>, header: Header) -> Parse<()> {
    parser.expect("=")?;
    let body = parser.ty()?;
    check_parameters(&header, [&body])?;
    let arity = header.parameters.len();
    let meaning = Meaning::Synonym { parameters: header.parameters, body };
    parser.grammar.to_mut().types.declare(header.name, arity, meaning);
    Ok(())
}

fn declare_datatype(parser: &mut Parser<'_>, header: Header, variants: Vec<Variant>, deriving: Vec<Name>) -> Parse<()> {
    check_parameters(&header, variants.iter().flat_map(|variant| &variant.fields))?;
    let is_extension = header.name == "exn";
    let is_only_one = variants.len() == 1 && !is_extension;
    let grammar = parser.grammar.to_mut();
    for variant in &variants {
        grammar.constructors.insert(variant.constructor.clone(), Constructor { is_only_one });
    }
    let Header { name, parameters, span } = header;
    parser.datatypes.push(Datatype { name, parameters, variants, deriving, is_extension, span });
    Ok(())
}

/// Insists that every variable in `types` is a parameter in the header.
fn check_parameters<'a>(header: &Header, types: impl IntoIterator<Item = &'a Type>) -> Parse<()> {
    for variable in variables_of(types) {
        if !header.parameters.contains(&variable) {
            let cause = format!("`{variable}` is neither a type nor a parameter of `{}`", header.name);
            return Err(SyntaxError::new(header.span, cause));
        }
    }
    Ok(())
}

fn type_variable(parser: &mut Parser<'_>) -> Parse<Name> {
    parser.embedded(|types| types.variable())
}

fn word(parser: &mut Parser<'_>, expected: &str) -> Parse<Name> {
    if parser.peek().class == Class::Word {
        return Ok(parser.take().text);
    }
    if parser.at("{") {
        return Err(parser.out_of_scope("records"));
    }
    Err(parser.unexpected(expected))
}
