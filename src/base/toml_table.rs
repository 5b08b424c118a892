//! Reads a TOML table key by key, so that each bad value is its own error and the rest is still checked.

use std::sync::Arc;

use serde::de::DeserializeOwned;
use toml::Spanned;
use toml::de::{DeTable, DeValue, ValueDeserializer};

use super::Span;
use super::diagnostic::{Diagnostic, Diagnostics, File, Place, Text};
use super::escapes::USE_SINGLE_QUOTES;
use super::text::likely_meant;

/// One table of a TOML file. A getter that meets a bad value notes the error and returns nothing.
#[derive(Clone, Copy)]
pub struct Table<'a> {
    file: &'a Arc<File>,
    entries: &'a DeTable<'a>,
    span: Span,
    pub diagnostics: &'a Diagnostics,
}

/// Parses `file` and hands its top table to `read`.
pub fn read_file<T>(file: &Arc<File>, diagnostics: &Diagnostics, read: impl FnOnce(Table<'_>) -> T) -> Option<T> {
    let (root, errors) = DeTable::parse_recoverable(&file.text);
    if errors.is_empty() {
        return Some(read(Table { file, entries: root.get_ref(), span: Span::default(), diagnostics }));
    }
    let mut last_line_number = 0;
    for error in &errors {
        let place = Place { file: file.clone(), span: error.span().map(Span::from).unwrap_or_default() };
        let line_number = place.line();
        // Further errors on one line follow from its first.
        if line_number == last_line_number {
            continue;
        }
        last_line_number = line_number;
        let mut diagnostic = place.error(format!("this is not valid TOML: {}", error.message()));
        let line = file.text.lines().nth(line_number - 1).unwrap_or("");
        if let Some(help) = help_for_invalid_line(line) {
            diagnostic = diagnostic.help(help);
        }
        diagnostics.add(diagnostic);
    }
    None
}

fn help_for_invalid_line(line: &str) -> Option<&'static str> {
    if line.contains('\\') && line.contains('"') {
        Some(USE_SINGLE_QUOTES)
    } else if line.matches('\'').count() > 2 {
        Some("text that holds an apostrophe needs double quotes, or three single ones: '''like this'''")
    } else if line.contains(['“', '”', '‘', '’']) {
        Some("TOML needs straight quotes; this line has curly ones")
    } else if line.contains(|c: char| !c.is_ascii() && c.is_whitespace()) {
        Some("this line has a no-break space, or another that is not a plain one; type its spaces again")
    } else if line.starts_with("```") {
        Some("this line belongs to Markdown; remove it")
    } else {
        None
    }
}

impl<'a> Table<'a> {
    /// Notes an error for each key that is not among `known`.
    pub fn allow(&self, known: &[&str]) {
        for key in self.entries.keys().filter(|key| !known.contains(&key.get_ref().as_ref())) {
            let diagnostic = self.at(key.span().into()).error(format!("unknown key `{}`", key.get_ref()));
            let help = match likely_meant(key.get_ref(), known.iter().copied()) {
                Some(meant) => format!("did you mean `{meant}`?"),
                None => format!("the keys here are {}", known.join(", ")),
            };
            self.diagnostics.add(diagnostic.help(help));
        }
    }

    pub fn has(&self, key: &str) -> bool {
        self.entries.contains_key(key)
    }

    /// Where the value of `key` stands, or else the table itself.
    pub fn place(&self, key: &str) -> Place {
        match self.entries.get(key) {
            Some(value) => self.at(value.span().into()),
            None => self.at(self.span),
        }
    }

    pub fn missing(&self, key: &str) -> Diagnostic {
        self.at(self.span).error(format!("the key `{key}` is missing here"))
    }

    /// Notes an error if `key` is absent, and passes its value on.
    pub fn required<T>(&self, key: &str, get: impl FnOnce(&Self, &str) -> Option<T>) -> Option<T> {
        if !self.has(key) {
            self.diagnostics.add(self.missing(key));
        }
        get(self, key)
    }

    pub fn get<T: DeserializeOwned>(&self, key: &str) -> Option<T> {
        let value = self.entries.get(key)?.clone();
        match T::deserialize(ValueDeserializer::from(value)) {
            Ok(value) => Some(value),
            Err(error) => {
                self.diagnostics.add(self.place(key).error(format!("`{key}`: {}", error.message())));
                None
            }
        }
    }

    pub fn text(&self, key: &str) -> Option<Text> {
        self.as_text(key, self.entries.get(key)?)
    }

    /// A string, or an integer as its digits.
    pub fn label(&self, key: &str) -> Option<Text> {
        match self.entries.get(key)?.get_ref() {
            DeValue::Integer(_) => Some(Text { value: self.get::<i64>(key)?.to_string(), place: self.place(key) }),
            _ => self.text(key),
        }
    }

    pub fn texts(&self, key: &str) -> Option<Vec<Text>> {
        // Every item is looked at before any is given up on, so that each bad one is reported.
        let texts: Vec<Option<Text>> = self.array(key, "strings")?.iter().map(|item| self.as_text(key, item)).collect();
        texts.into_iter().collect()
    }

    pub fn table(&self, key: &str) -> Option<Table<'a>> {
        self.as_table(key, self.entries.get(key)?)
    }

    pub fn tables(&self, key: &str) -> Vec<Table<'a>> {
        let items = self.array(key, &format!("tables, each under [[{key}]]")).unwrap_or_default();
        items.iter().filter_map(|item| self.as_table(key, item)).collect()
    }

    fn array(&self, key: &str, of: &str) -> Option<&'a [Spanned<DeValue<'a>>]> {
        let value = self.entries.get(key)?;
        let Some(array) = value.get_ref().as_array() else {
            self.note_wrong_type(key, value, &format!("a list of {of}"));
            return None;
        };
        Some(&array[..])
    }

    fn as_table(&self, key: &str, value: &'a Spanned<DeValue<'a>>) -> Option<Table<'a>> {
        let Some(entries) = value.get_ref().as_table() else {
            self.note_wrong_type(key, value, "a table");
            return None;
        };
        Some(Table { entries, span: value.span().into(), ..*self })
    }

    fn as_text(&self, key: &str, value: &Spanned<DeValue<'_>>) -> Option<Text> {
        let Some(string) = value.get_ref().as_str() else {
            self.note_wrong_type(key, value, "a string");
            return None;
        };
        let text = Text { value: string.to_owned(), place: self.at(value.span().into()) };
        let Some((at, c)) = string.char_indices().find(|(_, c)| c.is_control() && !"\n\r\t".contains(*c)) else {
            return Some(text);
        };
        let name = if c == '\u{c}' { "a form feed" } else { "a control character" };
        let diagnostic = text.error_at(Span::new(at, at + c.len_utf8()), format!("`{key}` holds {name}"));
        self.diagnostics.add(diagnostic.help(USE_SINGLE_QUOTES));
        None
    }

    fn note_wrong_type(&self, key: &str, value: &Spanned<DeValue<'_>>, required: &str) {
        let found = value.get_ref().type_str();
        let message = format!("`{key}` must be {required}, but this is a TOML {found}");
        self.diagnostics.add(self.at(value.span().into()).error(message));
    }

    fn at(&self, span: Span) -> Place {
        Place { file: self.file.clone(), span }
    }
}
