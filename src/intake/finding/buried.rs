//! Ids that stand inside a line before what looks like an answer, as in `Nr. 2: int` and `2 a -> a`. They, and
//! answers behind a `#`, are never graded, only pointed out.

use super::answers::{Answers, Stray};
use super::labels::{Sign, read_label};
use super::outline::{Outline, Slot};
use crate::base::Span;
use crate::base::text::is_blank;

const MOST_STRAYS: usize = 100;
const MOST_WORDS_SEARCHED: usize = 200;

/// One word of a line.
struct Word<'a> {
    /// How many words come before it.
    position: usize,
    text: &'a str,
    before: &'a str,
    after: &'a str,
}

/// Adds a stray for each line in which the id of a missing answer is buried.
pub fn note_buried_ids(text: &str, outline: &Outline, answers: &mut Answers<'_>) {
    let is_answered = answers.answered();
    if !is_answered.contains(&false) {
        return;
    }
    for (number, line) in (1..).zip(text.split('\n')) {
        if answers.strays.len() >= MOST_STRAYS {
            return;
        }
        let is_comment = line.trim_start().starts_with('#');
        if is_comment || answers.strays.iter().any(|stray| stray.line == number) {
            continue;
        }
        if let Some(id) = first_missing_id(line, outline, &is_answered) {
            answers.strays.push(Stray { line: number, id: id.to_owned() });
        }
    }
}

/// The first line on which a missing answer may stand behind `# `, where it is not read.
pub fn first_answer_in_a_remark(text: &str, outline: &Outline, is_answered: &[bool]) -> Option<u32> {
    let subjects = &outline.subjects;
    for (number, line) in (1..).zip(text.split('\n')) {
        let content = line.trim().trim_start_matches(['-', '(', '*', ' ']).trim_end_matches("*)");
        let Some(remark) = content.strip_prefix("# ").map(str::trim) else { continue };
        let holds_an_answer = if let Some(given) = remark.strip_prefix("given:") {
            subjects.is_added_to_a_term(given, is_answered)
        } else if let Some(label) = read_label(remark, outline, None, Sign::Required) {
            label.slot.is_some_and(|slot| !is_answered[slot.exercise]) && subjects.mentions_an_answer(label.rest)
        } else {
            subjects.is_plainly_an_answer(remark) && !subjects.is_stated(remark)
        };
        if holds_an_answer {
            return Some(number);
        }
    }
    None
}

fn first_missing_id<'a>(line: &'a str, outline: &Outline, is_answered: &[bool]) -> Option<&'a str> {
    let words = line.split(is_blank).filter(|word| !word.is_empty());
    for (position, text) in words.take(MOST_WORDS_SEARCHED).enumerate() {
        let span = Span::locate(text, line);
        let word = Word { position, text, before: line[..span.start].trim_end(), after: line[span.end..].trim_start() };
        if word.could_label_an_answer()
            && let Some(slot) = slot_of(word.id(), outline)
            && !is_answered[slot.exercise]
        {
            return Some(word.id());
        }
    }
    None
}

impl<'a> Word<'a> {
    fn id(&self) -> &'a str {
        self.text.trim_end_matches([':', ')', '.'])
    }

    fn has_sign(&self) -> bool {
        self.text.ends_with(':') || (self.position == 0 && self.id().len() < self.text.len())
    }

    fn could_label_an_answer(&self) -> bool {
        let has_sign = self.has_sign();
        let is_near_the_start = self.position < 3 && !self.before.contains([':', '(', '=']);
        let starts_a_clause = has_sign && self.before.ends_with([',', ';', '.']);
        if !is_near_the_start && !starts_a_clause {
            return false;
        }
        // A step of unification starts with its rule's number, and a term may start with a name.
        let is_part_of_working = self.after.starts_with(['{', '∅', ':', '=', '-', '→']);
        let is_a_name = !has_sign && !self.id().contains(|c: char| c.is_ascii_digit());
        if is_part_of_working || is_a_name {
            return false;
        }
        let labels_the_line = has_sign && self.position == 0 && !self.after.is_empty();
        let continues_a_list = has_sign && self.before.ends_with([',', ';']);
        let is_before_a_type = ["->", "→", "untyp"].iter().any(|mark| self.after.contains(mark));
        labels_the_line || continues_a_list || is_before_a_type
    }
}

/// The slot of `id` as it stands, without its dots, or of the number that it ends in.
fn slot_of(id: &str, outline: &Outline) -> Option<Slot> {
    if let Some(slot) = outline.slot(id) {
        return Some(slot);
    }
    if let Some(slot) = outline.slot(&id.replace('.', "")) {
        return Some(slot);
    }
    let final_number = id.rsplit(|c: char| !c.is_ascii_digit() && c != '.').next()?;
    outline.slot(final_number)
}
