//! The lines of an answer file that are about the file, such as `sheet: hw1` and `variant = "k3x9"`.

use crate::base::text::{is_blank, lines_of, strip_prefix_any_case};

/// The value on the first line of `text` that gives one for `key`.
pub fn header<'a>(text: &'a str, key: &str) -> Option<&'a str> {
    lines_of(text).find_map(|line| value_on(line, key))
}

/// Whether the line names the sheet or gives the variant code.
pub fn is_header(line: &str) -> bool {
    value_on(line, "sheet").is_some() || value_on(line, "variant").is_some()
}

/// Whether the line is a header, or says who wrote the file or when.
pub fn is_about_the_file(line: &str) -> bool {
    const OTHER_KEYS: [&str; 4] = ["name: ", "student: ", "date: ", "email: "];
    is_header(line) || OTHER_KEYS.iter().any(|key| strip_prefix_any_case(line, key).is_some())
}

fn value_on<'a>(line: &'a str, key: &str) -> Option<&'a str> {
    let after_key = strip_prefix_any_case(line.trim_start_matches([' ', '\t', '*', '-', '(']), key)?;
    let mut value = after_key.trim_start_matches([' ', '*']).strip_prefix([':', '='])?;
    if let Some((before_comment, _)) = value.split_once(" #") {
        value = before_comment;
    }
    let value = value.trim_end().trim_end_matches("*)").trim_matches(|c: char| is_blank(c) || "\"'`*“”‘’".contains(c));
    if value.is_empty() { None } else { Some(value) }
}
