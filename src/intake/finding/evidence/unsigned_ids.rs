//! An id with only a space before a type, as in `2a [a] -> a` and in the row `1   twice   τ` of a table.

use crate::intake::finding::labels::Label;
use crate::intake::finding::outline::{Outline, Slot};
use crate::question::AnswerForm;

/// `open` is the answer that the line stands under, which may be working that numbers its own steps.
pub fn label_without_sign<'a>(line: &'a str, open: Option<Slot>, outline: &Outline) -> Option<Label<'a>> {
    let subjects = &outline.subjects;
    let (id, rest) = line.split_once(' ')?;
    let slot = outline.slot(id).filter(|_| id.starts_with(|c: char| c.is_ascii_digit()))?;
    let asks_for_a_type = |slot: Slot| subjects.get(slot.exercise).form == AnswerForm::Type;
    if !asks_for_a_type(slot) || !open.is_none_or(asks_for_a_type) {
        return None;
    }
    let mut rest = rest.trim_start();
    if let Some((cell, last_cell)) = rest.split_once("  ")
        && (subjects.named(cell).contains(&slot.exercise) || subjects.restated_by(cell).contains(&slot.exercise))
    {
        rest = last_cell.trim_start();
    }
    let label = Label { id, slot: Some(slot), rest, is_assignment: false };
    if subjects.is_plainly_an_answer(rest) { Some(label) } else { None }
}
