//! An answer that should be a judgment `Γ ⊢ M : τ`, or an annotated term in its context, `Γ ⊢ M`.

use rustc_hash::FxHashSet;

use super::Part;
use super::labels::after_label;
use super::words::{Word, words};
use crate::compare::Comparer;
use crate::language::Language;
use crate::syntax::Parse;
use crate::syntax::terms::Term;
use crate::syntax::types::parser::TypeParser;
use crate::syntax::types::{Context, Type};

const TURNSTILES: [&str; 7] = ["⊢", "|-", "|–", "|−", "▷", "|>", "⊳"];

/// A judgment as a student wrote it. The term may be left out.
#[derive(Clone)]
pub struct SubmittedJudgment {
    pub context: Context,
    pub term: Option<Term>,
    pub ty: Type,
}

/// Γ₀ and M₀.
#[derive(Clone)]
pub struct AnnotatedTerm {
    pub context: Context,
    pub term: Term,
}

impl SubmittedJudgment {
    /// Reads a judgment about the `given` term, for which a letter such as `M` may stand.
    pub fn read(part: Part<'_>, given: &Term, language: &Language) -> Parse<SubmittedJudgment> {
        let (before, after) = split_context(without_schema(part.text));
        let context = read_context(part.narrowed(before), language)?;
        let (term_text, type_text) = match after.rsplit_once(':') {
            Some((term, ty)) => (term.strip_suffix(':').unwrap_or(term), ty),
            None => after.split_at(0),
        };
        let ty = part.narrowed(type_text).type_parser(language).all(TypeParser::scheme)?.body;
        let mut term = None;
        if !term_text.trim().is_empty() && !stands_for(term_text, given) {
            term = Some(part.narrowed(term_text).read_term(language)?);
        }
        Ok(SubmittedJudgment { context, term, ty })
    }

    /// Whether τ and each type in Γ is a bare variable.
    pub fn has_only_variables(&self) -> bool {
        self.ty.as_variable().is_some() && self.context.types().all(|ty| ty.as_variable().is_some())
    }

    /// Whether the types are as before any inference: variables that are all different, and arrows between those of τ.
    pub fn has_only_fresh_variables(&self) -> bool {
        let (parameters, result) = self.ty.uncurried();
        let mut annotations = self.term.iter().flat_map(Term::subterms).flat_map(Term::own_annotations);
        if annotations.any(|ty| ty.as_variable().is_none()) {
            return false;
        }
        let mut seen = FxHashSet::default();
        let mut types = self.context.types().chain(parameters).chain([result]);
        types.all(|ty| ty.as_variable().is_some_and(|variable| seen.insert(variable)))
    }

    /// Γ and τ in a form that is the same whatever the order of Γ and the names of the variables.
    pub fn canonical(&self, language: &Language) -> String {
        let mut assumptions: Vec<_> = self.context.iter().collect();
        assumptions.sort_by_key(|(name, _)| *name);
        let mut row: Vec<Type> = assumptions.iter().map(|(_, scheme)| scheme.body.clone()).collect();
        row.push(self.ty.clone());
        let renamed = Comparer::new(language).canonical(&Type::tuple(row).into()).body.arguments;

        let mut context = Context::default();
        for ((name, _), ty) in assumptions.iter().zip(&renamed) {
            context.assume((*name).clone(), ty.clone().into());
        }
        let notation = &language.notation;
        format!("{} {} {}", notation.context(&context), notation.turnstile, notation.ty(&renamed[assumptions.len()]))
    }
}

impl AnnotatedTerm {
    pub fn read(part: Part<'_>, language: &Language) -> Parse<AnnotatedTerm> {
        let (before, after) = split_at_labels(part.text).unwrap_or(split_context(part.text));
        let context = read_context(part.narrowed(before), language)?;
        if after.trim().is_empty() {
            return Err(part.error("the annotated term is missing"));
        }
        Ok(AnnotatedTerm { context, term: part.narrowed(after).read_term(language)? })
    }

    pub fn show(&self, language: &Language) -> String {
        let notation = &language.notation;
        let term = language.term_printer().term(&self.term);
        format!("{} {} {term}", notation.context(&self.context), notation.turnstile)
    }
}

pub fn has_turnstile(text: &str) -> bool {
    TURNSTILES.iter().any(|turnstile| text.contains(turnstile))
}

/// What stands before the first turnstile, and after it. Without one, Γ is empty.
pub(super) fn split_at_turnstile(text: &str) -> (&str, &str) {
    let splits = TURNSTILES.iter().filter_map(|turnstile| text.split_once(turnstile));
    splits.min_by_key(|(before, _)| before.len()).unwrap_or(text.split_at(0))
}

/// Γ and the rest, also where Γ is named and is spelled out before or after, or is said to be empty.
fn split_context(text: &str) -> (&str, &str) {
    let (before, after) = split_at_turnstile(text);
    // Γ = {…}, Γ ⊢ …
    if let Some((name, _)) = before.split_once('=')
        && is_a_context_name(name.trim())
        && let Some(definition) = before.trim_end().strip_suffix(name.trim())
        && definition.trim_end_matches(' ').ends_with(['\n', ',', ';', '}', '∅'])
    {
        return (without_conjunction(definition), after);
    }
    if !before.trim().is_empty() && !is_a_context_name(before.trim()) {
        return (before, after);
    }
    let words = words(after);
    for (index, word) in words.iter().enumerate().skip(1) {
        let (front, back) = after.split_at(word.span.start);
        // Γ ⊢ … where Γ = {…}
        let is_defined_here = back.split_once('=').is_some_and(|(name, _)| is_a_context_name(name.trim()));
        if is_a_context_name(word.span.of(after)) && is_defined_here {
            return (back, without_conjunction(front));
        }
        if word.is_any(&["with", "in", "con", "en"]) && says_context_is_empty(&words[index + 1..]) {
            return (&text[..0], without_conjunction(front));
        }
    }
    (before, after)
}

fn is_a_context_name(name: &str) -> bool {
    ["Γ", "G", "Gamma"].contains(&name.trim_end_matches(['0', '₀', '_']))
}

fn says_context_is_empty(words: &[Word]) -> bool {
    let phrase = match words {
        [article, rest @ ..] if article.is_any(&["the", "an", "el", "un"]) => rest,
        _ => words,
    };
    let [first, second] = phrase else { return false };
    (first.text == "empty" && second.is_any(&["context", "environment"]))
        || (first.text == "contexto" && second.text == "vacio")
}

/// The text without the notes' `S(Γ₀) ⊢ S(M₀) : S(τ)` in front of the judgment itself.
fn without_schema(text: &str) -> &str {
    match text.split_once(['=', '\n']) {
        Some((schema, rest)) if schema.starts_with("S(Γ") && schema.matches("S(").count() == 3 => {
            rest.trim_start().trim_start_matches('=')
        }
        _ => text,
    }
}

/// The two halves of `Γ₀ = …, M₀ = …`, in whichever order they stand.
fn split_at_labels(text: &str) -> Option<(&str, &str)> {
    let mut context_start = None;
    let mut term_start = None;
    for word in words(text) {
        if !text[word.span.end..].trim_start_matches(['_', '0', ' ']).starts_with('=') {
            continue;
        }
        match word.span.of(text).trim_end_matches(['0', '₀']) {
            "Γ" | "G" | "Gamma" => context_start = context_start.or(Some(word.span.start)),
            "M" => term_start = term_start.or(Some(word.span.start)),
            _ => {}
        }
    }
    let (context, term) = match (context_start, term_start?) {
        (Some(context), term) if term < context => (&text[context..], &text[term..context]),
        (_, term) => text.split_at(term),
    };
    Some((without_conjunction(context), without_conjunction(after_label(term)?)))
}

fn without_conjunction(text: &str) -> &str {
    let mut text = text.trim_end();
    for conjunction in [" and", " with", " where", "\nwhere", " con", " donde"] {
        text = text.strip_suffix(conjunction).unwrap_or(text).trim_end();
    }
    text.trim_end_matches([',', ';', '⊢'])
}

/// Whether the text only points at the exercise's term, as the `M` of `Γ ⊢ M : τ` does.
fn stands_for(text: &str, given: &Term) -> bool {
    let text = text.trim();
    let bare = text.strip_prefix("S(").and_then(|rest| rest.strip_suffix(')')).unwrap_or(text);
    let letter = bare.trim_end_matches(|c: char| c.is_numeric() || c == '_' || c == '\'');
    let is_a_name_itself = given.name().is_some();
    !is_a_name_itself && ["M", "N", "U", "P", "t", "e", "term", "expr"].contains(&letter)
}

fn read_context(part: Part<'_>, language: &Language) -> Parse<Context> {
    let mut context = Context::default();
    let part = part.narrowed(after_label(part.text).unwrap_or(part.text));
    for (name, scheme) in part.type_parser(language).all(TypeParser::context)?.iter() {
        context.assume(language.grammar.spelling(name.clone()), scheme.clone());
    }
    Ok(context)
}
