//! An answer that should be a type with its constraints, `τ | {σ = τ, …}`.
//!
//! The notes also write `(τ | E)`, `(T, C)` and `T |_χ C`, after `I(Γ | M) =`, `collect(Γ, e) =` or `Γ ⊢ t :`.

use super::Part;
use super::judgments::split_at_turnstile;
use super::labels::{is_at_label, skip_label};
use crate::language::Language;
use crate::syntax::Parse;
use crate::syntax::types::lexer::{Sign, Token};
use crate::syntax::types::parser::TypeParser;
use crate::syntax::types::{Equation, Type};

#[derive(Clone, Debug)]
pub struct ConstrainedType {
    pub ty: Type,
    pub equations: Vec<Equation>,
}

impl ConstrainedType {
    pub fn read(part: Part<'_>, language: &Language) -> Parse<ConstrainedType> {
        let part = part.narrowed(without_subject(part.text));
        let bare = part.type_parser(language).all(read_bare);
        if bare.is_err()
            && let Ok(pair) = part.type_parser(language).all(read_pair)
        {
            return Ok(pair);
        }
        bare
    }

    /// The type, and both sides of each equation.
    pub fn types(&self) -> impl Iterator<Item = &Type> {
        std::iter::once(&self.ty).chain(self.equations.iter().flat_map(Equation::sides))
    }

    pub fn show(&self, language: &Language) -> String {
        format!("{} | {}", language.notation.ty(&self.ty), language.notation.equations(&self.equations))
    }
}

/// The text without what only repeats the term that the constraints are of.
fn without_subject(text: &str) -> &str {
    if let Some(after_call) = after_call(text) {
        return after_call;
    }
    let (before, after) = split_at_turnstile(text);
    let has_turnstile = before.len() + after.len() < text.len();
    match after.rsplit_once(':') {
        Some((_term, constrained)) if has_turnstile => constrained,
        _ => text,
    }
}

/// What follows `I(…) =` or `collect(…) =`.
fn after_call(text: &str) -> Option<&str> {
    let (function, arguments) = text.split_once('(')?;
    if !["I", "𝓘", "ℐ", "𝐼", "collect", "Collect"].contains(&function.trim()) {
        return None;
    }
    let mut depth = 1;
    for (at, c) in arguments.char_indices() {
        match c {
            '(' => depth += 1,
            ')' if depth == 1 => return arguments[at + 1..].trim_start().strip_prefix('='),
            ')' => depth -= 1,
            _ => {}
        }
    }
    None
}

fn read_bare(parser: &mut TypeParser<'_>) -> Parse<ConstrainedType> {
    if is_at_label(parser) {
        skip_label(parser);
    }
    let ty = parser.ty()?;
    let is_separated = eat_bar(parser) || parser.eat_separator();
    if is_at_name_of_set(parser) {
        skip_label(parser);
    } else if !is_separated {
        return Err(parser.unexpected("`|` and then the constraints"));
    }
    let equations = if parser.token == Token::End { Vec::new() } else { parser.equations()? };
    Ok(ConstrainedType { ty, equations })
}

fn read_pair(parser: &mut TypeParser<'_>) -> Parse<ConstrainedType> {
    parser.expect(Sign::OpenRound, "`(`")?;
    let constrained = read_bare(parser)?;
    parser.expect(Sign::CloseRound, "`)`")?;
    Ok(constrained)
}

/// `C = {…}` names the set, but `X = [Nat]` is an equation.
fn is_at_name_of_set(parser: &TypeParser<'_>) -> bool {
    if !is_at_label(parser) {
        return false;
    }
    let mut ahead = parser.clone();
    skip_label(&mut ahead);
    ahead.at(Sign::OpenCurly)
        || ahead.at(Sign::Empty)
        || (ahead.at(Sign::OpenSquare) && parser.clone().equation().is_err())
}

/// Takes `|`, `⊣` or `-|`, together with a subscript that lists the fresh variables.
fn eat_bar(parser: &mut TypeParser<'_>) -> bool {
    if parser.token == Token::Stray('-') && parser.second() == Token::Sign(Sign::Bar) {
        parser.advance();
    }
    if !parser.at(Sign::Bar) && parser.token != Token::Stray('⊣') {
        return false;
    }
    let bar_end = parser.span.end;
    parser.skip_to(bar_end + subscript_length(&parser.text[bar_end..]));
    true
}

/// The length of the `_χ`, `_∅` or `_{X, Y}` that the text starts with.
fn subscript_length(text: &str) -> usize {
    let Some(subscript) = text.strip_prefix('_') else { return 0 };
    let after = match subscript.strip_prefix('{') {
        Some(inside) => inside.split_once('}').map_or(subscript, |(_, rest)| rest.trim_start_matches('}')),
        None => subscript.trim_start_matches(|c: char| c.is_alphanumeric() || c == '∅' || c == '\''),
    };
    text.len() - after.len()
}
