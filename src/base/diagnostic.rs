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
    fn file_offset(&self, offset: usize) -> usize {
        let source = self.place.span.of(&self.place.file.text);
        if source == self.value {
            return self.place.span.start + offset;
        }
        let quotes =
            if source.len() >= 6 && (source.starts_with("'''") || source.starts_with("\"\"\"")) { 3 } else { 1 };
        let mut rest = source.get(quotes..).unwrap_or("");
        rest = rest.strip_prefix('\n').or(rest.strip_prefix("\r\n")).unwrap_or(rest);
        for c in self.value.get(..offset).unwrap_or(&self.value).chars() {
            let has_escapes = source.starts_with('"');
            while has_escapes && (rest.starts_with("\\\n") || rest.starts_with("\\\r\n")) {
                rest = rest[1..].trim_start();
            }
            let written = match rest.as_bytes() {
                [b'\\', b'u', ..] if has_escapes => 6,
                [b'\\', b'U', ..] if has_escapes => 10,
                [b'\\', b'x', ..] if has_escapes => 4,
                [b'\\', ..] if has_escapes => 2,
                [b'\r', b'\n', ..] if c == '\n' => 2,
                _ => c.len_utf8(),
            };
            rest = rest.get(written..).unwrap_or("");
        }
        self.place.span.end - rest.len()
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
            let boundary = |at: usize| (0..=at).rev().find(|at| file.text.is_char_boundary(*at)).unwrap_or(0);
            let marked = AnnotationKind::Primary.span(boundary(span.start)..boundary(span.end.max(span.start)));
            group = group.element(Snippet::source(&file.text).path(visible(&file.name)).annotation(marked));
        }
        if let Some(help) = &self.help {
            group = group.element(Level::HELP.message(visible(help)));
        }
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[group])
    }
}

impl Diagnostics {
    pub fn add(&self, diagnostic: Diagnostic) {
        self.0.borrow_mut().push(diagnostic);
    }

    /// The value, or nothing once its error has been noted.
    pub fn note<T>(&self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|diagnostic| self.add(diagnostic)).ok()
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
