//! A type that is given to the name that an exercise defines: `twice :: τ`, `val twice : τ = <fun>`.

use crate::base::text::strip_prefix_any_case;
use crate::intake::finding::candidate::{Candidate, Flaw, FoundBy};
use crate::intake::finding::labels::{Sign, read_label};
use crate::intake::finding::outline::Outline;
use crate::intake::finding::statements::{Says, Statements};
use crate::question::AnswerForm;

pub fn propose(statements: &Statements, outline: &Outline) -> Vec<Candidate<'static>> {
    let mut candidates = Vec::new();
    for (index, statement) in statements.all.iter().enumerate() {
        let names = statement.typed_names();
        for name in &names {
            if outline.subjects.named(name).is_empty() {
                candidates.extend(by_likeness(statements, index, name, outline));
            } else {
                candidates.extend(by_own_name(statements, index, name, outline));
            }
        }
        // Some write the parameters too: `swap (x, y) :: τ`.
        if let Says::Typing { subject, .. } = &statement.says
            && names.is_empty()
            && statement.restates.is_empty()
            && let Some((name, _)) = subject.split_once([' ', '('])
            && let [exercise] = outline.subjects.named(name)
        {
            candidates.extend(statements.candidate(index, *exercise, FoundBy::Guess));
        }
    }
    candidates
}

fn by_own_name(statements: &Statements, index: usize, name: &str, outline: &Outline) -> Option<Candidate<'static>> {
    let namesakes = outline.subjects.named(name);
    let definition = statements.definition_of(name, index);
    let restated = definition.map_or(&[][..], |definition| &definition.restates);
    if let Some(exercise) = namesakes.iter().find(|exercise| restated.contains(exercise)) {
        return statements.candidate(index, *exercise, FoundBy::Name);
    }
    // Only its definition can tell which of several exercises a name stands for.
    let [exercise] = namesakes else { return None };
    let mut candidate = statements.candidate(index, *exercise, FoundBy::Name)?;
    if definition.is_some() {
        candidate.flaw = candidate.flaw.or(Some(Flaw::IsOfAnotherDefinition));
    } else if name.len() <= 2 {
        candidate.flaw = candidate.flaw.or(Some(Flaw::MayBeChance));
    }
    Some(candidate)
}

/// A name that is like an exercise's name or id, such as `swap'`, `mySwap` or `ex1a`.
fn by_likeness(statements: &Statements, index: usize, name: &str, outline: &Outline) -> Option<Candidate<'static>> {
    if statements.definition_of(name, index).is_some_and(|definition| !definition.restates.is_empty()) {
        return None;
    }
    for exercise in outline.subjects.with_form(AnswerForm::Type) {
        if outline
            .subjects
            .get(exercise)
            .name
            .as_ref()
            .is_some_and(|own| is_variation_of(name, own) || is_misspelt(name, own))
        {
            return statements.candidate(index, exercise, FoundBy::Guess);
        }
    }
    let id = name.replace('_', "");
    let label = read_label(&id, outline, None, Sign::Optional)?;
    let exercise = label.slot?.exercise;
    if outline.subjects.get(exercise).form != AnswerForm::Type || name.len() < 2 {
        return None;
    }
    statements.candidate(index, exercise, FoundBy::Guess)
}

/// Shorter names that differ in a letter, as `foldl` and `foldr` do, are more likely two names.
fn is_misspelt(written: &str, name: &str) -> bool {
    name.len() > 5 && written.len().abs_diff(name.len()) < 2 && strsim::osa_distance(written, name) == 1
}

/// Whether `written` is `name` with what people add to dodge the library's own.
pub fn is_variation_of(written: &str, name: &str) -> bool {
    let unprefixed = strip_prefix_any_case(written, "my").unwrap_or(written).trim_start_matches('_');
    let Some(suffix) = strip_prefix_any_case(written, name).or(strip_prefix_any_case(unprefixed, name)) else {
        return false;
    };
    let may_add_digits = !name.ends_with(|c: char| c.is_ascii_digit());
    name.len() > 1 && suffix.chars().all(|c| "'’_".contains(c) || (c.is_ascii_digit() && may_add_digits))
}
