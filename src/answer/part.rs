//! A stretch of an answer that remembers its place, so that errors point into the whole answer.

use super::wrappers::unwrapped;
use crate::base::Span;
use crate::language::Language;
use crate::syntax::terms::Term;
use crate::syntax::terms::grammar::Role;
use crate::syntax::types::parser::TypeParser;
use crate::syntax::{Parse, SyntaxError};

#[derive(Clone, Copy, Debug)]
pub struct Part<'a> {
    answer: &'a str,
    pub text: &'a str,
}

impl<'a> Part<'a> {
    pub fn whole(answer: &'a str) -> Part<'a> {
        Part { answer, text: answer }
    }

    /// Another part of the same answer. `text` must be a slice of that answer.
    pub fn narrowed(self, text: &'a str) -> Part<'a> {
        Part { answer: self.answer, text }
    }

    /// The part without quotes or emphasis around it, a final stop, or a comment after it.
    pub fn unwrapped(self) -> Part<'a> {
        self.narrowed(unwrapped(self.text))
    }

    pub fn span(self) -> Span {
        Span::locate(self.text, self.answer)
    }

    pub fn error(self, cause: impl Into<String>) -> SyntaxError {
        SyntaxError::new(self.span(), cause)
    }

    pub fn type_parser(self, language: &'a Language) -> TypeParser<'a> {
        TypeParser::new(self.answer, self.span(), &language.grammar.types)
    }

    /// Reads the part as a term. The spans inside the term are those of the part, not of the answer.
    pub fn read_term(self, language: &Language) -> Parse<Term> {
        let term = language.grammar.parse(self.text, Role::Term).and_then(|program| program.into_term(self.text));
        term.map_err(|error| SyntaxError { span: error.span.shifted(self.span().start), ..error })
    }
}
