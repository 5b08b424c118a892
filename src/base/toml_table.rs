//! Reads a TOML table key by key, so that each bad value is its own error and the rest is still checked.

use std::sync::Arc;

use serde::de::DeserializeOwned;
use toml::Spanned;
use toml::de::{DeTable, DeValue, ValueDeserializer};

use super::Span;
use super::diagnostic::{Diagnostic, Diagnostics, File, Place, Text};
use super::text::nearest;

const USE_SINGLE_QUOTES: &str =
    r"between double quotes TOML reads a backslash as an escape; use single quotes, as in '\f. f'";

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
    let mut last_line = 0;
    for error in &errors {
        let place = Place { file: file.clone(), span: error.span().map(Span::from).unwrap_or_default() };
        // Further errors on one line follow from its first.
        if std::mem::replace(&mut last_line, place.line()) == place.line() {
            continue;
        }
        let diagnostic = place.error(format!("this is not valid TOML: {}", error.message()));
        let line = file.text.lines().nth(place.line() - 1).unwrap_or("");
        diagnostics.add(if line.contains('\\') && line.contains('"') {
            diagnostic.help(USE_SINGLE_QUOTES)
        } else if line.matches('\'').count() > 2 {
            diagnostic.help("text that holds an apostrophe needs double quotes, or three single ones: '''like this'''")
        } else if line.contains(['“', '”', '‘', '’']) {
            diagnostic.help("TOML needs straight quotes; this line has curly ones")
        } else if line.contains(|c: char| !c.is_ascii() && c.is_whitespace()) {
            diagnostic.help("this line has a no-break space, or another that is not a plain one; type its spaces again")
        } else if line.starts_with("```") {
            diagnostic.help("this line belongs to Markdown; remove it")
        } else {
            diagnostic
        });
    }
    errors.is_empty().then(|| read(Table { file, entries: root.get_ref(), span: Span::default(), diagnostics }))
}

impl<'a> Table<'a> {
    /// Notes an error for each key that is not among `known`.
    pub fn allow(&self, known: &[&str]) {
        for key in self.entries.keys().filter(|key| !known.contains(&key.get_ref().as_ref())) {
            let diagnostic = self.at(key.span().into()).error(format!("unknown key `{}`", key.get_ref()));
            let meant = nearest(key.get_ref(), known.iter().copied()).unwrap_or_default();
            self.diagnostics.add(diagnostic.help(format!("did you mean `{meant}`?")));
        }
    }

    pub fn has(&self, key: &str) -> bool {
        self.entries.contains_key(key)
    }

    /// Where the value of `key` stands, or else the table itself.
    pub fn place(&self, key: &str) -> Place {
        self.at(self.entries.get(key).map_or(self.span, |value| value.span().into()))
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
        let value = T::deserialize(ValueDeserializer::from(self.entries.get(key)?.clone()));
        self.diagnostics.note(value.map_err(|error| self.place(key).error(format!("`{key}`: {}", error.message()))))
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
        let texts: Vec<_> = self.array(key, "strings")?.iter().map(|item| self.as_text(key, item)).collect();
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
        let array = value.get_ref().as_array().ok_or_else(|| self.misfit(key, value, &format!("a list of {of}")));
        self.diagnostics.note(array).map(|array| &array[..])
    }

    fn as_table(&self, key: &str, value: &'a Spanned<DeValue<'a>>) -> Option<Table<'a>> {
        let entries =
            self.diagnostics.note(value.get_ref().as_table().ok_or_else(|| self.misfit(key, value, "a table")))?;
        Some(Table { entries, span: value.span().into(), ..*self })
    }

    fn as_text(&self, key: &str, value: &Spanned<DeValue<'_>>) -> Option<Text> {
        let string =
            self.diagnostics.note(value.get_ref().as_str().ok_or_else(|| self.misfit(key, value, "a string")))?;
        let text = Text { value: string.to_owned(), place: self.at(value.span().into()) };
        let Some((at, c)) = string.char_indices().find(|(_, c)| c.is_control() && !"\n\r\t".contains(*c)) else {
            return Some(text);
        };
        let name = if c == '\u{c}' { "a form feed" } else { "a control character" };
        let diagnostic = text.error_at(Span::new(at, at + c.len_utf8()), format!("`{key}` holds {name}"));
        self.diagnostics.add(diagnostic.help(USE_SINGLE_QUOTES));
        None
    }

    fn misfit(&self, key: &str, value: &Spanned<DeValue<'_>>, wanted: &str) -> Diagnostic {
        let found = value.get_ref().type_str();
        self.at(value.span().into()).error(format!("`{key}` must be {wanted}, but this is a TOML {found}"))
    }

    fn at(&self, span: Span) -> Place {
        Place { file: self.file.clone(), span }
    }
}
