//! What a toplevel replied when it was given an exercise's term: `- : τ = …`, `val it = … : τ`, `it :: τ`.

use crate::intake::finding::candidate::{Candidate, FoundBy};
use crate::intake::finding::outline::Outline;
use crate::intake::finding::statements::{Says, Statements};

/// A warning may come between a phrase and its reply.
const MOST_LINES_BETWEEN: u32 = 6;

pub fn propose(statements: &Statements, _outline: &Outline) -> Vec<Candidate<'static>> {
    let mut candidates = Vec::new();
    let mut phrase = None;
    for (index, statement) in statements.all.iter().enumerate() {
        let is_reply = matches!(statement.says, Says::Reply(_)) || statement.typed_names() == ["it"];
        if !is_reply {
            if !matches!(statement.says, Says::Other) || statement.is_item {
                phrase = Some(index);
            }
            continue;
        }
        let Some(phrase_index) = phrase.take() else { continue };
        let phrase = &statements.all[phrase_index];
        if !matches!(phrase.says, Says::Code) || statement.line > phrase.last_line + MOST_LINES_BETWEEN {
            continue;
        }
        // What stands between the two may be another phrase.
        let is_sure = phrase_index + 1 == index && phrase.restates.len() == 1;
        let found_by = if is_sure { FoundBy::Term } else { FoundBy::Guess };
        for exercise in &phrase.restates {
            candidates.extend(statements.candidate(index, *exercise, found_by));
        }
    }
    candidates
}
