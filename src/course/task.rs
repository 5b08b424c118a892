//! What a student is told about a question, besides its statement.

use rustc_hash::FxHashSet;

use crate::base::{Name, Span};
use crate::question::{Question, Subject};
use crate::syntax::terms::{Term, TermKind};

/// Ends what a kit says about a language, if constants or declarations follow.
pub const YOU_MAY_ASSUME: &str = "You may assume:";
pub const THE_LANGUAGE_IS: &str = "The language is";
pub const HERE_LET_IS: &str = "Here `let` is";

/// The one of a term's several definitions that a question is about.
pub struct MarkedDefinition<'a> {
    pub name: &'a Name,
    pub span: Span,
    pub others: Vec<&'a Name>,
}

/// The sentences that follow the task of the question's kind.
pub fn conditions(question: &Question) -> Vec<String> {
    let mut sentences = question.conditions();
    if let Subject::Term(given) = question.subject()
        && let Some(marked) = marked_definition(&given.term)
    {
        sentences.push(format!("The question is about `{}`.", marked.name));
    }
    sentences
}

/// Which definition the term stands for, if it defines several names and ends in no expression of its own.
pub fn marked_definition(term: &Term) -> Option<MarkedDefinition<'_>> {
    let mut defined = Vec::new();
    let mut result = term;
    while let TermKind::Let(group, body) = &result.kind
        && group.is_top
    {
        defined.extend(group.bindings.iter().flat_map(|binding| binding.pattern.names()));
        result = body;
    }
    // A result that nobody wrote has the span of the name where it is defined.
    let (name, span) = *defined.iter().find(|(name, span)| result.name() == Some(name) && result.span == *span)?;
    let mut seen = FxHashSet::from_iter([name]);
    let mut others = Vec::new();
    for (other, _) in defined {
        if seen.insert(other) {
            others.push(other);
        }
    }
    if others.is_empty() { None } else { Some(MarkedDefinition { name, span, others }) }
}
