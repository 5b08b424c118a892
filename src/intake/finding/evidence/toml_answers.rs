//! Answer files in TOML: `1a = "answer"`, at the top or under `[answers]`.

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::base::text::{clip, join};
use crate::intake::finding::answers::{Answers, Stray};
use crate::intake::finding::candidate::Candidate;
use crate::intake::finding::labels::{Sign, read_label};
use crate::intake::finding::outline::{Outline, Slot};
use crate::question::AnswerForm;

const KEYS_ABOUT_THE_FILE: [&str; 6] = ["sheet", "variant", "name", "student", "id", "email"];
const DOUBLE_QUOTES: [char; 4] = ['"', '“', '”', '„'];

/// What a file's name says that it is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FileKind {
    Toml,
    Other,
}

struct Entry {
    /// With the names of the tables that it is in.
    key: String,
    line: u32,
    value: String,
    starts_on_next_line: bool,
}

impl FileKind {
    pub fn of(file_name: &str) -> FileKind {
        if file_name.to_ascii_lowercase().contains(".toml") { FileKind::Toml } else { FileKind::Other }
    }
}

/// The answers, or nothing if the text is not TOML that can be taken at its word.
pub fn read_toml<'a>(text: &str, outline: &Outline) -> Option<Answers<'a>> {
    let mut answers = Answers::none_yet(outline);
    for entry in entries(text)? {
        if let Some(slot) = slot_of_key(&entry.key, outline) {
            let keeps_its_columns = outline.subjects.get(slot.exercise).form == AnswerForm::Tree;
            let first_row = if entry.starts_on_next_line { "\n" } else { "" };
            let text = if keeps_its_columns {
                format!("{first_row}{}", entry.value)
            } else {
                entry.value.trim_start().to_owned()
            };
            answers.add_section(slot, &entry.key, Candidate::by_id(slot.exercise, entry.line, text.into()));
        } else if !KEYS_ABOUT_THE_FILE.contains(&entry.key.as_str()) {
            answers.strays.push(Stray { line: entry.line, id: entry.key });
        }
    }
    Some(answers)
}

fn slot_of_key(key: &str, outline: &Outline) -> Option<Slot> {
    if let Some(slot) = outline.slot(key) {
        return Some(slot);
    }
    let label = read_label(key, outline, None, Sign::Optional)?;
    if label.rest.is_empty() { label.slot } else { None }
}

/// Every value that is not a table, in the order of the lines.
fn entries(text: &str) -> Option<Vec<Entry>> {
    let root = DeTable::parse(text).ok()?;
    let line_ends: Vec<usize> = text.match_indices('\n').map(|(at, _)| at).collect();
    let mut entries = Vec::new();
    let mut unread_tables = vec![(String::new(), root.get_ref())];
    while let Some((prefix, table)) = unread_tables.pop() {
        for (own_key, value) in table {
            // A table's name is repeated in each of its keys, so it must stay short.
            let key = format!("{}{}", clip(&prefix, 100), own_key.get_ref());
            if let DeValue::Table(inner) = value.get_ref() {
                let inner_prefix = if key.eq_ignore_ascii_case("answers") { String::new() } else { key + "." };
                unread_tables.push((inner_prefix, inner));
            } else {
                let line = 1 + line_ends.partition_point(|end| *end < own_key.span().start) as u32;
                let opening = text.get(value.span()).and_then(|written| written.lines().next());
                let starts_on_next_line = matches!(opening, Some("'''" | "\"\"\""));
                entries.push(Entry { key, line, value: as_answer(value, text)?, starts_on_next_line });
            }
        }
    }
    entries.sort_by_key(|entry| entry.line);
    Some(entries)
}

fn as_answer(value: &Spanned<DeValue<'_>>, text: &str) -> Option<String> {
    if let Some(string) = value.get_ref().as_str() {
        // In `"\f. f"` TOML sees a form feed where the student wrote a λ.
        let has_lost_a_lambda = ["\t.", "\n.", "\r."].iter().any(|remains| string.contains(remains));
        if has_lost_a_lambda || string.contains(['\u{8}', '\u{c}', '\u{1b}']) {
            return Some(unquoted(text.get(value.span())?, FileKind::Toml));
        }
        return Some(string.trim_end().to_owned());
    }
    if let Some(items) = value.get_ref().as_array() {
        let lines: Vec<&str> = items.iter().filter_map(|item| item.get_ref().as_str()).collect();
        if !lines.is_empty() && lines.len() == items.len() {
            return Some(join(lines, "\n"));
        }
    }
    Some(text.get(value.span())?.to_owned())
}

/// A value from a line that was meant as TOML, without its quotes and any comment after them.
pub fn unquoted(value: &str, file_kind: FileKind) -> String {
    let value = without_comment(value).trim();
    match inside_quotes(value, file_kind) {
        Some(inner) => inner.trim().replace("\\\\", "\\").replace("\\\"", "\""),
        None => value.to_owned(),
    }
}

fn without_comment(value: &str) -> &str {
    match value.rsplit_once(" #") {
        Some((before, _)) if before.trim_end().ends_with(DOUBLE_QUOTES) => before,
        _ => value,
    }
}

fn inside_quotes(value: &str, file_kind: FileKind) -> Option<&str> {
    if let Some(inner) = between(value, "\"\"\"").or(between(value, "'''")) {
        return Some(inner);
    }
    let after_opening_quote = value.strip_prefix(DOUBLE_QUOTES);
    if let Some(inner) = after_opening_quote.and_then(|rest| rest.strip_suffix(DOUBLE_QUOTES)) {
        return Some(inner);
    }
    // A quote that was never closed, or never opened, is a slip only in a file that is plainly TOML.
    // Elsewhere single quotes, too, are more likely those of type variables.
    if file_kind != FileKind::Toml {
        return None;
    }
    if let Some(inner) = after_opening_quote.or(value.strip_suffix(DOUBLE_QUOTES))
        && !inner.contains(DOUBLE_QUOTES)
    {
        return Some(inner);
    }
    between(value, "'").filter(|inner| !inner.contains('\'') || inner.starts_with(['\'', '(']))
}

fn between<'a>(value: &'a str, quote: &str) -> Option<&'a str> {
    value.strip_prefix(quote)?.strip_suffix(quote)
}
