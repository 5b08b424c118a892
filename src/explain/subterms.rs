//! Prints the subterms of one term by their spans, as they were written, and the contexts that they stand in.

use rustc_hash::FxHashMap;

use crate::base::Span;
use crate::base::text::{clip, one_line};
use crate::infer::given::GivenTerm;
use crate::language::Language;
use crate::syntax::terms::Term;
use crate::syntax::types::Context;

const MOST_TERM_CHARACTERS: usize = 400;
const MOST_CONTEXT_CHARACTERS: usize = 60;
const MOST_CONTEXT_ENTRIES: usize = 8;

pub struct SubtermPrinter<'a> {
    language: &'a Language,
    source: &'a str,
    /// The outermost subterm at each span. Those inside it with the same span were not written by anyone.
    subterms: FxHashMap<Span, &'a Term>,
}

impl<'a> SubtermPrinter<'a> {
    /// `term` is the given one, perhaps renamed or annotated.
    pub fn new(given: &'a GivenTerm, term: &'a Term) -> SubtermPrinter<'a> {
        let mut subterms = FxHashMap::default();
        for subterm in term.subterms() {
            subterms.entry(subterm.span).or_insert(subterm);
        }
        SubtermPrinter { language: &given.language, source: &given.text.value, subterms }
    }

    pub fn at(&self, span: Span) -> String {
        let text = match self.subterms.get(&span) {
            Some(term) if self.language.is_teaching() => self.language.term_printer().term(term),
            _ => one_line(span.of(self.source)),
        };
        clip(&text, MOST_TERM_CHARACTERS).into_owned()
    }

    /// A context. A long one is cut down to its last entries, which are the ones that have changed.
    pub fn context(&self, context: &Context) -> String {
        let mut omitted = context.len().saturating_sub(MOST_CONTEXT_ENTRIES);
        loop {
            let text = self.language.notation.context(&context.after(omitted));
            let is_last_entry = omitted + 1 >= context.len();
            if is_last_entry || text.chars().count() <= MOST_CONTEXT_CHARACTERS {
                return if omitted > 0 { format!("…, {text}") } else { text };
            }
            omitted += 1;
        }
    }
}
