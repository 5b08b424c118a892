//! Answer files in TOML: `1a = "answer"`, at the top or under `[answers]`.

use toml::de::{DeTable, DeValue};

use crate::base::text::{clip, join};

/// Each key with its line and its value, or nothing if the text is not TOML that can be taken at its word.
pub fn read(text: &str) -> Option<Vec<(String, u32, String)>> {
    let line_ends: Vec<usize> = text.match_indices('\n').map(|(at, _)| at).collect();
    let root = DeTable::parse(text).ok()?;
    let (mut entries, mut waiting) = (Vec::new(), vec![(String::new(), root.get_ref())]);
    while let Some((prefix, table)) = waiting.pop() {
        for (key, value) in table {
            let line = 1 + line_ends.partition_point(|end| *end < key.span().start) as u32;
            // A table's name is repeated in each of its keys, so it must stay short.
            let id = format!("{}{}", clip(&prefix, 100), key.get_ref());
            match value.get_ref() {
                DeValue::Table(inner) => {
                    waiting.push((if id.eq_ignore_ascii_case("answers") { String::new() } else { id + "." }, inner))
                }
                // In `"\f. f"` TOML sees a form feed where the student wrote a λ.
                DeValue::String(string) if string.contains(['\u{8}', '\u{c}', '\u{1b}']) => {
                    entries.push((id, line, unquoted(text.get(value.span())?, true)))
                }
                DeValue::String(string) => entries.push((id, line, string.trim().to_owned())),
                DeValue::Array(lines) if !lines.is_empty() && lines.iter().all(|line| line.get_ref().is_str()) => {
                    entries.push((id, line, join(lines.iter().filter_map(|line| line.get_ref().as_str()), "\n")));
                }
                _ => entries.push((id, line, text.get(value.span())?.to_owned())),
            }
        }
    }
    entries.sort_by_key(|(_, line, _)| *line);
    Some(entries)
}

/// A value from a line that was meant as TOML, without its quotes and any comment after them.
pub fn unquoted(value: &str, is_named_toml: bool) -> String {
    const QUOTES: [char; 4] = ['"', '“', '”', '„'];
    let value = value
        .rsplit_once(" #")
        .filter(|(before, _)| before.trim_end().ends_with(QUOTES))
        .map_or(value, |(before, _)| before)
        .trim();
    let between = |quote: &str| value.strip_prefix(quote)?.strip_suffix(quote);
    let in_double_quotes = value.strip_prefix(QUOTES).and_then(|rest| rest.strip_suffix(QUOTES));
    // A quote that was never closed, or never opened, is a slip only in a file that is plainly TOML.
    let with_one_quote = || {
        value.strip_prefix(QUOTES).or(value.strip_suffix(QUOTES)).filter(|rest| is_named_toml && !rest.contains(QUOTES))
    };
    let in_single_quotes =
        || between("'").filter(|inner| is_named_toml && (!inner.contains('\'') || inner.starts_with(['\'', '('])));
    let inner =
        between("\"\"\"").or(between("'''")).or(in_double_quotes).or_else(with_one_quote).or_else(in_single_quotes);
    inner.map_or(value.to_owned(), |inner| inner.trim().replace("\\\\", "\\").replace("\\\"", "\""))
}
