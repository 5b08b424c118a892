//! Errors and warnings about a teacher's files, shown as rustc shows its own.

use std::cell::RefCell;
use std::sync::Arc;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::Span;
use super::text::visible;

/// A file's name, as it should be shown, and its text.
#[derive(Debug, PartialEq, Eq)]
pub struct File {
    pub name: String,
    pub text: String,
}

/// A stretch of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub file: Arc<File>,
    pub span: Span,
}

/// A string that remembers where it was written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Text {
    pub value: String,
    pub place: Place,
}

/// Something wrong with the course or the call.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub place: Option<Place>,
    pub message: String,
    pub help: Option<String>,
    pub is_warning: bool,
}

/// Where errors gather, so that one run reports all of them.
#[derive(Debug, Default)]
pub struct Diagnostics(RefCell<Vec<Diagnostic>>);

impl Text {
    /// Text that is a whole "file" by itself, such as a term on the command line.
    pub fn standalone(name: &str, value: &str) -> Text {
        let file = Arc::new(File { name: name.to_owned(), text: value.to_owned() });
        Text { value: value.to_owned(), place: Place { file, span: Span::whole(value) } }
    }

    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        self.place.error(message)
    }

    /// An error at `inner`, a span of the string's value.
    pub fn error_at(&self, inner: Span, message: impl Into<String>) -> Diagnostic {
        let span = Span::new(self.file_offset(inner.start), self.file_offset(inner.end));
        Place { file: self.place.file.clone(), span }.error(message)
    }

    /// Follows the string's source through its quotes and escapes to where byte `offset` of its value was written.
    pub(super) fn file_offset(&self, offset: usize) -> usize {
        let source = self.place.span.of(&self.place.file.text);
        if source == self.value {
            return self.place.span.start + offset;
        }
        let has_escapes = source.starts_with('"');
        let mut rest = after_opening_quotes(source);
        for c in self.value.get(..offset).unwrap_or(&self.value).chars() {
            let mut written_length = c.len_utf8();
            if has_escapes {
                rest = after_line_continuations(rest);
                written_length = escape_length(rest).unwrap_or(written_length);
            }
            if c == '\n' && rest.starts_with("\r\n") {
                written_length = 2;
            }
            rest = rest.get(written_length..).unwrap_or("");
        }
        self.place.span.end - rest.len()
    }
}

/// The source of a TOML string from where its value starts. A line end straight after the quotes is not part of it.
fn after_opening_quotes(source: &str) -> &str {
    let has_triple_quotes = source.len() >= 6 && (source.starts_with("'''") || source.starts_with("\"\"\""));
    let quotes = if has_triple_quotes { 3 } else { 1 };
    let rest = source.get(quotes..).unwrap_or("");
    rest.strip_prefix('\n').or(rest.strip_prefix("\r\n")).unwrap_or(rest)
}

fn after_line_continuations(mut source: &str) -> &str {
    while source.starts_with("\\\n") || source.starts_with("\\\r\n") {
        source = source[1..].trim_start();
    }
    source
}

/// The length of the escape that `source` starts with, if it starts with one.
fn escape_length(source: &str) -> Option<usize> {
    match source.as_bytes() {
        [b'\\', b'u', ..] => Some(6),
        [b'\\', b'U', ..] => Some(10),
        [b'\\', b'x', ..] => Some(4),
        [b'\\', ..] => Some(2),
        _ => None,
    }
}

impl Place {
    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic { place: Some(self.clone()), ..Diagnostic::new(message) }
    }

    pub fn line(&self) -> usize {
        1 + Span::new(0, self.span.start).of(&self.file.text).matches('\n').count()
    }
}

impl Diagnostic {
    pub fn new(message: impl Into<String>) -> Diagnostic {
        Diagnostic { place: None, message: message.into(), help: None, is_warning: false }
    }

    pub fn help(self, help: impl Into<String>) -> Diagnostic {
        Diagnostic { help: Some(help.into()), ..self }
    }

    pub fn at(self, place: &Place) -> Diagnostic {
        Diagnostic { place: Some(place.clone()), ..self }
    }

    pub fn warning(self) -> Diagnostic {
        Diagnostic { is_warning: true, ..self }
    }

    pub fn render(&self, colour: bool) -> String {
        let level = if self.is_warning { Level::WARNING } else { Level::ERROR };
        let mut group = Group::with_title(level.primary_title(visible(&self.message)));
        if let Some(Place { file, span }) = &self.place {
            // The renderer panics on a span that is not on character boundaries.
            let start = character_boundary(&file.text, span.start);
            let end = character_boundary(&file.text, span.end.max(span.start));
            let marked = AnnotationKind::Primary.span(start..end);
            group = group.element(Snippet::source(&file.text).path(visible(&file.name)).annotation(marked));
        }
        if let Some(help) = &self.help {
            group = group.element(Level::HELP.message(visible(help)));
        }
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[group])
    }
}

/// The last boundary between characters that is not after `offset`.
fn character_boundary(text: &str, offset: usize) -> usize {
    (0..=offset).rev().find(|at| text.is_char_boundary(*at)).unwrap_or(0)
}

impl Diagnostics {
    pub fn add(&self, diagnostic: Diagnostic) {
        self.0.borrow_mut().push(diagnostic);
    }

    /// The value, or nothing once its error has been noted.
    pub fn note<T>(&self, result: Result<T, Diagnostic>) -> Option<T> {
        match result {
            Ok(value) => Some(value),
            Err(diagnostic) => {
                self.add(diagnostic);
                None
            }
        }
    }

    /// How many errors there are so far. Warnings do not count.
    pub fn errors(&self) -> usize {
        self.0.borrow().iter().filter(|diagnostic| !diagnostic.is_warning).count()
    }

    /// Every error once, in the order of the files.
    pub fn into_vec(self) -> Vec<Diagnostic> {
        let mut diagnostics = self.0.into_inner();
        diagnostics.sort_by_cached_key(|diagnostic| {
            diagnostic.place.as_ref().map(|place| (place.file.name.clone(), place.span))
        });
        diagnostics.dedup();
        diagnostics
    }
}
