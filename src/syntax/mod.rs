//! Terms and types as text and as trees: lexers, parsers and printers. Nothing here infers a type.

pub mod characters;
pub mod terms;
pub mod types;

use crate::base::Span;
use crate::base::diagnostic::{Diagnostic, Text};
use crate::base::escapes::swallowed_lambda;
use crate::base::limits::Limit;
use crate::base::text::clip;

/// Why some text could not be read, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub span: Span,
    pub cause: String,
    pub help: Option<String>,
    /// The same parsers read a course and an answer, and a student cannot follow advice to change the course.
    pub help_for_teacher: Option<&'static str>,
}

pub type Parse<T> = Result<T, SyntaxError>;

impl SyntaxError {
    pub fn new(span: Span, cause: impl Into<String>) -> SyntaxError {
        SyntaxError { span, cause: cause.into(), help: None, help_for_teacher: None }
    }

    pub fn limit(span: Span, limit: Limit) -> SyntaxError {
        SyntaxError::new(span, format!("this is past {limit}"))
    }

    /// "expected `)`, but found `]`", where `found` is a span of `text`.
    pub fn expected(expected: &str, found: Span, text: &str) -> SyntaxError {
        let token = found.of(text);
        if token.is_empty() {
            return SyntaxError::new(found, format!("expected {expected}, but it ends here"));
        }
        SyntaxError::new(found, format!("expected {expected}, but found `{}`", clip(token, 40)))
    }

    pub fn help(self, help: impl Into<String>) -> SyntaxError {
        SyntaxError { help: Some(help.into()), ..self }
    }

    /// The error as a diagnostic about the course file that `text` came from.
    pub fn within(self, text: &Text) -> Diagnostic {
        if let Some(diagnostic) = swallowed_lambda(text, self.span) {
            return diagnostic;
        }
        let help = self.help_for_teacher.map(str::to_owned).or(self.help);
        Diagnostic { help, ..text.error_at(self.span, self.cause) }
    }
}
