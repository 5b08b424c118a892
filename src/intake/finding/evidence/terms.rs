//! A type that is given to an exercise's term, or to its definition under another name: `[True] :: τ`, `twice' :: τ`.

use super::names::is_variation_of;
use crate::intake::finding::candidate::{Candidate, Flaw, FoundBy};
use crate::intake::finding::outline::Outline;
use crate::intake::finding::statements::{Says, Statements};

pub fn propose(statements: &Statements, outline: &Outline) -> Vec<Candidate<'static>> {
    let mut candidates = Vec::new();
    for (index, statement) in statements.all.iter().enumerate() {
        if !matches!(statement.says, Says::Typing { .. }) {
            continue;
        }
        let names = statement.typed_names();
        if statement.defines.is_none() {
            add(statements, index, None, &statement.restates, outline, &mut candidates);
        }
        for name in names {
            if let Some(definition) = statements.definition_of(name, index) {
                add(statements, index, Some(name), &definition.restates, outline, &mut candidates);
            }
        }
    }
    candidates
}

/// Proposes the statement at `index` for the exercises that were restated, perhaps under a `name`.
fn add(
    statements: &Statements,
    index: usize,
    name: Option<&str>,
    exercises: &[usize],
    outline: &Outline,
    candidates: &mut Vec<Candidate<'static>>,
) {
    for exercise in exercises {
        let own_name = outline.subjects.get(*exercise).name.as_deref();
        if name.is_some() && name == own_name {
            continue;
        }
        let Some(mut candidate) = statements.candidate(index, *exercise, FoundBy::Term) else { continue };
        // Another function of the same file may have the same definition, and a narrower type on purpose.
        let is_unrelated_name = name.zip(own_name).is_some_and(|(name, own)| !is_variation_of(name, own));
        if is_unrelated_name || exercises.len() > 1 {
            candidate.flaw = candidate.flaw.or(Some(Flaw::MayBeChance));
        }
        candidates.push(candidate);
    }
}
