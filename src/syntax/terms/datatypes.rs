//! Type declarations: ML's `type`, `datatype` and `exception`, and Haskell's `data`, `newtype` and `type`.

use super::Datatype;
use super::grammar::Family;
use super::lexer::Class;
use super::parser::{Layout, Parser};
use crate::base::{Name, Span};
use crate::syntax::types::names::Meaning;
use crate::syntax::types::{Type, variables_of};
use crate::syntax::{Parse, SyntaxError};

const AFTER_AN_ML_TYPE: [&str; 10] = ["and", "withtype", "let", "val", "fun", "type", "datatype", "in", ";", ";;"];

#[derive(Clone)]
struct Header {
    name: Name,
    parameters: Vec<Name>,
    span: Span,
}

/// Reads what follows `type` or `datatype` in OCaml or Standard ML.
pub fn ml_types(parser: &mut Parser<'_>, may_have_variants: bool) -> Parse<()> {
    // Types joined by `and` may mention one another, so all their names are entered first.
    let (start, mut synonyms, mut in_datatypes) = (parser.at, Vec::new(), may_have_variants);
    while let Ok(header) = ml_header(parser) {
        match at_variants(parser, in_datatypes) {
            true => parser.grammar.to_mut().types.declare_type(header.name, header.parameters.len()),
            false => synonyms.extend(may_have_variants.then_some((parser.at, None, header))),
        }
        while !parser.at_end() && !parser.at_any(&AFTER_AN_ML_TYPE) {
            parser.take();
        }
        in_datatypes &= !parser.at("withtype");
        if !parser.eat("and") && !parser.eat("withtype") {
            break;
        }
    }
    announce_synonyms(parser, synonyms);
    parser.at = start;
    parser.separated("and", |parser| {
        let header = ml_header(parser)?;
        if !at_variants(parser, may_have_variants) {
            return synonym(parser, header);
        }
        let mut variants = Vec::new();
        if parser.eat("=") {
            parser.eat("|");
            variants = parser.separated("|", ml_variant)?;
        }
        declare(parser, header, variants, Vec::new())
    })?;
    if may_have_variants && parser.eat("withtype") { ml_types(parser, false) } else { Ok(()) }
}

/// Enters the synonyms whose `=` stands at these places, under these layouts, so that they can be used before they
/// are declared. One that cannot be read is reported when its turn comes.
fn announce_synonyms(parser: &mut Parser<'_>, mut waiting: Vec<(usize, Layout, Header)>) {
    const LONGEST_CHAIN: usize = 8;
    let outer = parser.layout;
    for _ in 0..LONGEST_CHAIN {
        waiting.retain(|(at, layout, header)| {
            (parser.at, parser.layout) = (*at, *layout);
            synonym(parser, header.clone()).is_err()
        });
    }
    parser.layout = outer;
}

fn at_variants(parser: &Parser<'_>, allowed: bool) -> bool {
    let first = parser.ahead(1);
    allowed
        && (parser.grammar.style.family == Family::Sml
            || !parser.at("=")
            || first.text == "|"
            || first.is_capitalised())
}

fn ml_header(parser: &mut Parser<'_>) -> Parse<Header> {
    let start = parser.start();
    let parameter = |parser: &mut Parser<'_>| parser.embedded(|types| types.variable());
    let class = parser.peek().class;
    let parameters = match class {
        Class::TypeVariable => vec![parameter(parser)?],
        _ if parser.eat("(") => parser.enclosed(")", parameter)?,
        _ => Vec::new(),
    };
    Ok(Header { name: word(parser, "the type's name")?, parameters, span: parser.since(start) })
}

fn ml_variant(parser: &mut Parser<'_>) -> Parse<(Name, Vec<Type>)> {
    let name = word(parser, "a constructor")?;
    let family = parser.grammar.style.family;
    let fields = match family {
        _ if !parser.eat("of") => Vec::new(),
        // In OCaml `of a * b` is two arguments, and `of (a * b)` is one.
        Family::Ocaml => parser.embedded(|types| types.factors())?,
        _ => vec![parser.embedded(|types| types.ty())?],
    };
    Ok((name, fields))
}

/// Reads what follows `exception`.
pub fn exceptions(parser: &mut Parser<'_>) -> Parse<()> {
    let start = parser.start();
    let variants = parser.separated("and", ml_variant)?;
    declare(
        parser,
        Header { name: "exn".into(), parameters: Vec::new(), span: parser.since(start) },
        variants,
        Vec::new(),
    )
}

/// Enters every Haskell type in the text, since they may be declared in any order.
pub fn announce_haskell_types(parser: &mut Parser<'_>) {
    let (start, mut synonyms) = (parser.at, Vec::new());
    while !parser.at_end() {
        let (place, keyword) = (parser.at, parser.take());
        if matches!(keyword.text.as_str(), "data" | "newtype" | "type")
            && let Ok(header) = haskell_header(parser)
        {
            match keyword.text == "type" {
                true => synonyms.push((parser.at, Some((keyword.column, place)), header)),
                false => parser.grammar.to_mut().types.declare_type(header.name, header.parameters.len()),
            }
        }
    }
    announce_synonyms(parser, synonyms);
    parser.at = start;
}

/// Reads a declaration that starts with `data`, `newtype` or `type`.
pub fn haskell_type(parser: &mut Parser<'_>) -> Parse<()> {
    let is_synonym = parser.take().text == "type";
    let header = haskell_header(parser)?;
    if is_synonym {
        return synonym(parser, header);
    }
    let variants = if parser.eat("=") { parser.separated("|", haskell_variant)? } else { Vec::new() };
    let class = |parser: &mut Parser<'_>| word(parser, "a class");
    let deriving = match parser.eat("deriving") {
        true if parser.eat("(") => parser.enclosed(")", class)?,
        true => vec![class(parser)?],
        false => Vec::new(),
    };
    declare(parser, header, variants, deriving)
}

fn haskell_header(parser: &mut Parser<'_>) -> Parse<Header> {
    let start = parser.start();
    let (name, mut parameters) = (word(parser, "the type's name")?, Vec::new());
    while parser.peek().is_word_except(&["deriving", "where"])
        && !parser.peek().is_capitalised()
        && !parser.peek().starts_line
    {
        parameters.push(parser.embedded(|types| types.variable())?);
    }
    Ok(Header { name, parameters, span: parser.since(start) })
}

fn haskell_variant(parser: &mut Parser<'_>) -> Parse<(Name, Vec<Type>)> {
    let field = |parser: &mut Parser<'_>| {
        parser.eat("!");
        parser.embedded(|types| types.atom())
    };
    let is_infix = parser.tokens[parser.at..]
        .iter()
        .enumerate()
        .take_while(|(distance, token)| {
            token.text != "|" && token.text != "{" && parser.ahead(*distance).class != Class::End
        })
        .any(|(_, token)| token.text.starts_with(':') && token.text != "::");
    if is_infix {
        let left = parser.embedded(|types| types.sum())?;
        let name = parser.take().text;
        return Ok((name, vec![left, parser.embedded(|types| types.sum())?]));
    }
    let (name, mut fields) = (word(parser, "a constructor")?, Vec::new());
    while !parser.at_end() && !parser.at_any(&["|", ";", "deriving"]) {
        fields.push(field(parser)?);
    }
    Ok((name, fields))
}

fn synonym(parser: &mut Parser<'_>, header: Header) -> Parse<()> {
    parser.expect("=")?;
    let body = parser.embedded(|types| types.ty())?;
    check_parameters(&header, [&body])?;
    let arity = header.parameters.len();
    parser.grammar.to_mut().types.declare(header.name, arity, Meaning::Synonym { parameters: header.parameters, body });
    Ok(())
}

fn declare(
    parser: &mut Parser<'_>,
    header: Header,
    variants: Vec<(Name, Vec<Type>)>,
    deriving: Vec<Name>,
) -> Parse<()> {
    check_parameters(&header, variants.iter().flat_map(|(_, fields)| fields))?;
    let is_extension = header.name == "exn";
    let is_only = variants.len() == 1 && !is_extension;
    parser.grammar.to_mut().constructors.extend(variants.iter().map(|(name, _)| (name.clone(), is_only)));
    let Header { name, parameters, span } = header;
    parser.datatypes.push(Datatype { name, parameters, variants, deriving, is_extension, span });
    Ok(())
}

fn check_parameters<'a>(header: &Header, types: impl IntoIterator<Item = &'a Type>) -> Parse<()> {
    match variables_of(types).iter().find(|variable| !header.parameters.contains(variable)) {
        Some(stray) => Err(SyntaxError::new(
            header.span,
            format!("`{stray}` is neither a type nor a parameter of `{}`", header.name),
        )),
        None => Ok(()),
    }
}

fn word(parser: &mut Parser<'_>, wanted: &str) -> Parse<Name> {
    match parser.peek().class {
        Class::Word => Ok(parser.take().text),
        _ if parser.at("{") => Err(parser.out_of_scope("records")),
        _ => Err(parser.unexpected(wanted)),
    }
}
