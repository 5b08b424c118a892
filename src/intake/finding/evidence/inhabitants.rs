//! Where an exercise asks for a term: the definition that has its id for a name, or its type for a signature.

use crate::intake::finding::candidate::{Candidate, FoundBy};
use crate::intake::finding::outline::Outline;
use crate::intake::finding::statements::{Statement, Statements};
use crate::intake::formats::comments::Role;
use crate::question::AnswerForm;

pub fn propose(statements: &Statements, outline: &Outline) -> Vec<Candidate<'static>> {
    let exercises: Vec<usize> = outline.subjects.with_form(AnswerForm::Term).collect();
    let mut candidates = Vec::new();
    for (index, statement) in statements.all.iter().enumerate() {
        if let Some(slot) = statement.defines.as_ref().and_then(|name| outline.slot(name))
            && exercises.contains(&slot.exercise)
        {
            candidates.push(candidate(statement, slot.exercise, FoundBy::Name));
        }
        // A signature stands just above its definition. Any further off, many signatures could claim one long text.
        let Some(definition) = statements.all.get(index + 1) else { continue };
        let Some(answer) = statement.answer() else { continue };
        if definition.defines.as_deref().is_none_or(|name| statement.typed_names() != [name]) {
            continue;
        }
        for exercise in &exercises {
            let subject = outline.subjects.get(*exercise);
            if subject.is_its_type(&answer.text) {
                candidates.push(candidate(definition, *exercise, FoundBy::Guess));
            }
        }
    }
    candidates
}

fn candidate(definition: &Statement, exercise: usize, found_by: FoundBy) -> Candidate<'static> {
    Candidate {
        found_by,
        is_in_comment: definition.role == Role::Comment,
        ..Candidate::by_id(exercise, definition.line, definition.text.clone().into())
    }
}
