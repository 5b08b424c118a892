//! A type by itself or with a value, next to an exercise's term: beside it, on the line below, or on the line above.

use crate::intake::finding::candidate::{Candidate, FoundBy};
use crate::intake::finding::outline::Outline;
use crate::intake::finding::statements::{Says, Statement, Statements};

/// Enough for blank lines, and for the fences of two code blocks.
const MOST_LINES_APART: u32 = 5;

pub fn propose(statements: &Statements, outline: &Outline) -> Vec<Candidate<'static>> {
    let all = &statements.all;
    let mut candidates = Vec::new();
    // The last term that has been given a type from above.
    let mut typed_from_above = None;
    // The term that the statement before this one, a type, belongs to.
    let mut last_owner = None;
    for (index, statement) in all.iter().enumerate() {
        let earlier_owner = last_owner.take();
        if !statement.is_of_no_term() {
            continue;
        }
        let above = earlier_owner.or(index.checked_sub(1)).filter(|above| may_own_from_above(&all[*above], statement));
        let below =
            Some(index + 1).filter(|below| all.get(*below).is_some_and(|term| may_own_from_below(term, statement)));
        let is_beside_another = index > 0 && all[index - 1].last_line == statement.line && above.is_none();
        let owner = match (above, below) {
            _ if is_beside_another => continue,
            (Some(above), Some(below)) => {
                let gap_above = statement.line.saturating_sub(all[above].last_line);
                let gap_below = all[below].line.saturating_sub(statement.last_line);
                let has_a_type = typed_from_above == Some(above) || earlier_owner.is_some();
                if gap_above < gap_below || (gap_above == gap_below && !has_a_type) { above } else { below }
            }
            (Some(only), None) | (None, Some(only)) => only,
            (None, None) => continue,
        };
        if owner > index {
            typed_from_above = Some(owner);
            // Of two types in a row above a term, neither is nearer to the truth.
            if let Some(before) = index.checked_sub(1)
                && earlier_owner.is_none()
                && all[before].last_line + 1 == statement.line
                && matches!(all[before].says, Says::Answer(_))
            {
                add(statements, before, owner, outline, &mut candidates);
            }
        } else {
            last_owner = Some(owner);
        }
        add(statements, index, owner, outline, &mut candidates);
    }
    candidates
}

fn add(
    statements: &Statements,
    index: usize,
    owner: usize,
    outline: &Outline,
    candidates: &mut Vec<Candidate<'static>>,
) {
    let owner = &statements.all[owner];
    let mut exercises = owner.restates.clone();
    if exercises.is_empty()
        && let Some(name) = owner.defines.as_deref().or(owner.typed_names().first().copied())
        && let [exercise] = outline.subjects.named(name)
    {
        exercises.push(*exercise);
    }
    for exercise in exercises {
        candidates.extend(statements.candidate(index, exercise, FoundBy::Guess));
    }
}

fn may_own_from_above(term: &Statement, answer: &Statement) -> bool {
    if term.last_line == answer.line {
        return matches!(term.says, Says::Code | Says::Typing { .. });
    }
    matches!(term.says, Says::Code) && !answer.is_item && answer.line <= term.last_line + MOST_LINES_APART
}

fn may_own_from_below(term: &Statement, answer: &Statement) -> bool {
    matches!(term.says, Says::Code) && !term.is_item && term.line <= answer.last_line + MOST_LINES_APART
}
