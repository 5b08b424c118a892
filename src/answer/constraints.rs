//! An answer that should be a type with its constraints, `τ | {σ = τ, …}`.
//!
//! The notes also write `(τ | E)`, `(T, C)` and `T |_χ C`, after `I(Γ | M) =`, `collect(Γ, e) =` or `Γ ⊢ t :`.

use super::Part;
use super::judgments::split_at_turnstile;
use super::labels::{Call, after_label, is_at_label, skip_label, split_call, without_pair_of_names};
use super::words::{Word, words};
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
        if let Some((ty, equations)) = split_at_headings(part.text).or(split_after_set(part.text)) {
            let ty = part.narrowed(ty).unwrapped().type_parser(language).all(TypeParser::ty)?;
            let equations = part.narrowed(equations).unwrapped().type_parser(language).all(TypeParser::equations)?;
            return Ok(ConstrainedType { ty, equations });
        }
        let text = outermost_call(part.text).unwrap_or(part.text);
        let part = part.narrowed(without_pair_of_names(without_subject(text)));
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
    if let Some(call) = call_of_algorithm(text) {
        return call.result;
    }
    let (before, after) = split_at_turnstile(text);
    let has_turnstile = before.len() + after.len() < text.len();
    match after.rsplit_once(':') {
        Some((_term, constrained)) if has_turnstile => constrained,
        _ => text,
    }
}

/// The text as `I(…) = …` or `collect(…) = …`.
fn call_of_algorithm(text: &str) -> Option<Call<'_>> {
    let call = split_call(text)?;
    if ["I", "𝓘", "ℐ", "𝐼", "collect", "Collect"].contains(&call.function) { Some(call) } else { None }
}

/// Of several lines `I(Γ | M) = …`, the one about the whole term: that which calls it `M₀`, or else has the longest.
fn outermost_call(text: &str) -> Option<&str> {
    let mut calls: Vec<(usize, &str)> = Vec::new();
    for line in text.lines() {
        let line = line.trim().trim_end_matches([',', ';']);
        let line = line.strip_prefix("where ").or(line.strip_prefix("donde ")).unwrap_or(line);
        let (_context, term) = call_of_algorithm(line)?.arguments.split_once('|')?;
        let is_the_whole = ["M", "M0", "M₀", "M_0"].contains(&term.trim());
        calls.push((if is_the_whole { usize::MAX } else { term.trim().chars().count() }, line));
    }
    calls.sort_unstable();
    match calls[..] {
        [.., (shorter, _), (longest, line)] if shorter < longest => Some(line),
        _ => None,
    }
}

/// The two halves of `Type: … Constraints: …`, in whichever order they stand.
fn split_at_headings(text: &str) -> Option<(&str, &str)> {
    let mut headings = words(text);
    headings.retain(|word| text[word.span.end..].starts_with(':'));
    let [first, second] = &headings[..] else { return None };
    if !text[..first.span.start].trim().is_empty() {
        return None;
    }
    let after_first = text[first.span.end + 1..second.span.start].trim_end().trim_end_matches(',');
    let after_second = &text[second.span.end + 1..];
    if names_the_type(first) && names_the_set(second) {
        Some((after_first, after_second))
    } else if names_the_set(first) && names_the_type(second) {
        Some((after_second, after_first))
    } else {
        None
    }
}

/// Whether the text is `Type: …`, with the constraints still to come.
pub(super) fn is_only_the_type(text: &str) -> bool {
    words(text).first().is_some_and(names_the_type) && !text.contains(['=', '≟', '{'])
}

fn names_the_type(word: &Word) -> bool {
    word.is_any(&["type", "tipo", "typ", "t", "τ"])
}

fn names_the_set(word: &Word) -> bool {
    word.is_any(&["c", "e"]) || word.starts_with_any(&["constraint", "restric", "equation", "ecuacion", "vincol"])
}

/// The type and the set of `E = {…}, τ = …`.
fn split_after_set(text: &str) -> Option<(&str, &str)> {
    let rest = after_label(text)?.trim_start();
    if !rest.starts_with('{') {
        return None;
    }
    let (set, labelled_type) = rest.split_at(rest.rfind('}')? + 1);
    Some((after_label(labelled_type.trim_start_matches([',', ';']))?, set))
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
