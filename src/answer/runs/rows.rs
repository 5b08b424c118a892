//! The rows of text in a run, and whether the numbers in front of them count lines or name rules.

use super::prose::Prose;
use crate::answer::Part;
use crate::base::Span;
use crate::base::text::strip_prefix_any_case;
use crate::textbook::unification::Rule;

/// A set may run on over this many rows. Past that, its bracket is taken to be one that was never closed.
const MOST_ROWS_JOINED: usize = 50;

const WORDS_FOR_A_STEP: [&str; 7] = ["step", "line", "paso", "passo", "schritt", "étape", "etapa"];

pub struct Row<'a> {
    number: Option<Number>,
    /// All that follows the number.
    pub text: Part<'a>,
}

#[derive(Clone, Copy)]
struct Number {
    value: usize,
    /// As in `3.`, `3)` or `(3)`.
    is_punctuated: bool,
    /// As in `Step 3`, or before the name of another rule.
    is_plainly_no_rule: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Numbering {
    Lines,
    Rules,
}

impl Numbering {
    pub fn other(self) -> Numbering {
        match self {
            Numbering::Lines => Numbering::Rules,
            Numbering::Rules => Numbering::Lines,
        }
    }
}

impl Row<'_> {
    /// The rule that the row's number names, if numbers name rules.
    pub fn rule(&self, numbering: Numbering) -> Option<Rule> {
        match numbering {
            Numbering::Lines => None,
            Numbering::Rules => Rule::numbered(self.number?.value),
        }
    }
}

/// The rows of the answer. One that leaves a bracket open, or ends in a sign that needs more, runs on into the next.
pub fn split(answer: Part<'_>) -> Vec<Row<'_>> {
    let lines: Vec<&str> = answer.text.lines().collect();
    let mut rows = Vec::new();
    let mut first = 0;
    while first < lines.len() {
        let last = last_line_of_row(&lines, first);
        let span = Span::locate(lines[first], answer.text).to(Span::locate(lines[last], answer.text));
        let row = answer.narrowed(span.of(answer.text)).unwrapped();
        if !row.text.is_empty() {
            rows.push(split_number(row));
        }
        first = last + 1;
    }
    rows
}

fn last_line_of_row(lines: &[&str], first: usize) -> usize {
    let mut opened = 0;
    let mut closed = 0;
    for last in first..lines.len().min(first + MOST_ROWS_JOINED) {
        opened += lines[last].matches(['{', '[', '(']).count();
        closed += lines[last].matches(['}', ']', ')']).count();
        let runs_on = lines.get(last + 1).is_some_and(|next| {
            lines[last].trim_end().ends_with(['∘', '°', '∪', '=']) || next.trim_start().starts_with(['∘', '°', '∪'])
        });
        // The `)` of `1)` closes nothing.
        if last == first && starts_with_closed_number(lines[first]) {
            closed -= 1;
        }
        if last > first && starts_with_closed_number(lines[last]) {
            break;
        }
        if closed >= opened && !runs_on {
            return last;
        }
    }
    first
}

fn starts_with_closed_number(line: &str) -> bool {
    let line = line.trim_start();
    let after_digits = line.trim_start_matches(|c: char| c.is_ascii_digit());
    after_digits.len() < line.len() && after_digits.starts_with(')')
}

fn split_number(row: Part<'_>) -> Row<'_> {
    let after_word = WORDS_FOR_A_STEP.iter().find_map(|word| strip_prefix_any_case(row.text, word));
    let text = after_word.unwrap_or(row.text).trim_start();
    let opened = text.strip_prefix('(').unwrap_or(text);
    let after_digits = opened.trim_start_matches(|c: char| c.is_ascii_digit());
    let Ok(value) = opened[..opened.len() - after_digits.len()].parse() else {
        return Row { number: None, text: row };
    };
    let rest = after_digits.trim_start_matches([')', '.', ':']);
    let opening = rest.split(['{', '[']).next().unwrap_or(rest);
    let own_rule = Rule::numbered(value);
    let is_plainly_no_rule = after_word.is_some()
        || own_rule.is_none()
        || Prose::new(opening).rules().iter().any(|rule| Some(*rule) != own_rule);
    let number = Number { value, is_punctuated: rest.len() < after_digits.len(), is_plainly_no_rule };
    Row { number: Some(number), text: row.narrowed(rest) }
}

/// What the numbers are, and whether they could as well be the other thing.
pub fn numbering(rows: &[Row<'_>]) -> (Numbering, bool) {
    let numbers: Vec<Number> = rows.iter().filter_map(|row| row.number).collect();
    let Some(first) = numbers.first() else { return (Numbering::Rules, false) };
    let are_punctuated = numbers.iter().all(|number| number.is_punctuated);
    let rise_by = |steps: &[usize]| {
        numbers
            .windows(2)
            .all(|pair| pair[1].value.checked_sub(pair[0].value).is_some_and(|rise| steps.contains(&rise)))
    };
    let count_up = first.value <= 1 && rise_by(&[1]);
    // Someone who numbers lines may skip a number, or use one twice.
    let nearly_count_up = first.value <= 2 && rise_by(&[0, 1, 2]);
    if nearly_count_up && numbers.iter().any(|number| number.is_plainly_no_rule) {
        (Numbering::Lines, false)
    } else if count_up {
        (Numbering::Lines, !are_punctuated && numbers.len() < 3)
    } else {
        (Numbering::Rules, nearly_count_up && are_punctuated)
    }
}
