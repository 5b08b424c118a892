//! `λxy. xy` as books write it, where each letter is a variable. Here it is the identity.

use crate::base::diagnostic::Diagnostic;
use crate::base::{Name, Span};
use crate::infer::given::GivenTerm;
use crate::syntax::terms::{Term, TermKind};

/// Variables as books take them, one after another.
const RUNS: [&str; 6] = ["abcd", "fgh", "mnsz", "pqr", "uvwxyz", "mnfx"];

pub fn joined_letters(given: &GivenTerm) -> Option<Diagnostic> {
    if !given.language.is_teaching() {
        return None;
    }
    let (name, span) = joined_binder(&given.term).or_else(|| joined_use(given))?;
    let letters: Vec<String> = name.chars().map(String::from).collect();
    let message = format!("`{name}` is read as one variable, not as {}", letters.len());
    let help = format!("write `{}` with spaces, or give the one variable another name", letters.join(" "));
    Some(given.text.error_at(span, message).help(help))
}

/// A λ's variable that looks like several, where its body bears that out.
fn joined_binder(term: &Term) -> Option<(&Name, Span)> {
    for subterm in term.subterms() {
        let TermKind::Lambda(pattern, body) = &subterm.kind else { continue };
        let Some(name) = pattern.as_name() else { continue };
        if !looks_like_several_variables(name) {
            continue;
        }
        let uses_its_letters =
            body.free_names().iter().any(|free| free.name != name && free.name.chars().all(|c| name.contains(c)));
        if uses_its_letters || head_under_lambdas(body).name() == Some(name) {
            return Some((name, pattern.span));
        }
    }
    None
}

/// A name that is not defined, but each of whose letters is a bound variable, as in `λf. λx. fx`.
fn joined_use(given: &GivenTerm) -> Option<(&Name, Span)> {
    let unbound = given.unbound();
    if unbound.is_empty() {
        return None;
    }
    let mut letters = String::new();
    for (name, _) in given.term.bound_names() {
        if name.chars().count() == 1 || looks_like_several_variables(name) {
            letters.push_str(name);
        }
    }
    unbound.into_iter().find(|(name, _)| name.chars().count() > 1 && name.chars().all(|c| letters.contains(c)))
}

fn looks_like_several_variables(name: &str) -> bool {
    if name.len() < 2 || name == "ns" {
        return false;
    }
    if RUNS.iter().any(|run| run.contains(name)) {
        return true;
    }
    // Functions and then their arguments, as in `fgx`.
    let arguments = name.trim_start_matches(['f', 'g', 'h']);
    !arguments.is_empty() && ("xyz".contains(arguments) || arguments == "yx")
}

fn head_under_lambdas(mut term: &Term) -> &Term {
    while let TermKind::Lambda(_, body) = &term.kind {
        term = body;
    }
    term.spine().0
}
