//! A term in its context, as an exercise or the command line gives it.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::error::{Cause, TypeError, unbound_help};
use super::{Inferred, TypingProblem};
use crate::base::diagnostic::{Diagnostics, Text};
use crate::base::limits::Budget;
use crate::base::{Name, Span};
use crate::language::settings::Unbound;
use crate::language::{Language, qualified_name_of};
use crate::syntax::terms::{Pattern, PatternKind, Term, TermKind};
use crate::syntax::types::Context;

pub struct GivenTerm {
    pub language: Arc<Language>,
    pub text: Text,
    pub term: Term,
    pub context: Context,
    /// The context's variables are unknowns, and free names are part of the question.
    pub is_open: bool,
}

/// A type, or the reason that there is none.
pub type Outcome = Result<Inferred, Box<TypeError>>;

impl GivenTerm {
    /// Reads the term and each entry of its context, and notes an error for any that cannot be read.
    pub fn read(
        language: &Arc<Language>,
        text: &Text,
        entries: &[Text],
        is_open: bool,
        diagnostics: &Diagnostics,
    ) -> Option<GivenTerm> {
        let mut language = language.clone();
        for entry in entries {
            if entry.value.trim_start().starts_with('(') {
                Arc::make_mut(&mut language).add_operator_of(entry);
            } else if let Some(name) = qualified_name_of(entry) {
                Arc::make_mut(&mut language).grammar.qualified_names.push(name);
            }
        }
        let (language, term) = diagnostics.note(language.read_term(&text.value).map_err(|error| error.within(text)))?;
        let mut context = Context::default();
        for entry in entries {
            if let Some((name, scheme)) = diagnostics.note(language.read_assumption(entry)) {
                context.assume(name, scheme);
            }
        }
        if context.len() < entries.len() {
            return None;
        }
        Some(GivenTerm { language, text: text.clone(), term, context, is_open })
    }

    pub fn problem(&self) -> TypingProblem<'_> {
        TypingProblem {
            context: &self.context,
            is_open: self.is_open,
            ..TypingProblem::new(&self.language, &self.term)
        }
    }

    /// Infers the type. Running into a limit is an error, since then nobody knows whether there is one.
    pub fn infer(&self, keeps_parts: bool, diagnostics: &Diagnostics) -> Option<Outcome> {
        let outcome = TypingProblem { keeps_parts, ..self.problem() }.infer();
        if let Err(error) = &outcome
            && let Cause::Limit(_) = error.cause
        {
            diagnostics.add(error.diagnostic(&self.text, &self.language));
            return None;
        }
        Some(outcome)
    }

    /// The names that neither the term, the context nor the language defines.
    pub fn unbound(&self) -> Vec<(&Name, Span)> {
        let mut names: Vec<(&Name, Span)> = self.term.free_names().iter().map(|free| (free.name, free.span)).collect();
        if !self.language.is_teaching() {
            for term in self.term.subterms() {
                if let TermKind::Construct(name, _) | TermKind::Global(name) = &term.kind {
                    names.push((name, term.span));
                }
                for pattern in term.patterns() {
                    add_constructors(pattern, &mut names);
                }
            }
        }
        names.retain(|(name, _)| !self.language.defines(name) && !self.context.contains(name));
        names
    }

    /// Notes an error for each unbound name. Inference alone might stop at a clash before it came to a misspelt one.
    pub fn require_closed(&self, diagnostics: &Diagnostics) -> Option<()> {
        let unbound = self.unbound();
        if unbound.is_empty() {
            return Some(());
        }
        let mut nearby: Vec<&str> = self.term.bound_names().iter().map(|(name, _)| name.as_str()).collect();
        nearby.extend(self.context.names().map(Name::as_str));
        for (name, span) in unbound {
            let error = self.text.error_at(span, format!("`{name}` is not defined"));
            diagnostics.add(error.help(unbound_help(name, &self.language, nearby.iter().copied())));
        }
        None
    }

    /// The same, unless the language says that an unbound name makes a term untypable.
    pub fn require_closed_by_default(&self, diagnostics: &Diagnostics) -> Option<()> {
        match self.language.unbound {
            Unbound::Error => self.require_closed(diagnostics),
            Unbound::Untypable => Some(()),
        }
    }

    /// Every name in the term, free or bound.
    pub fn names(&self) -> Vec<Name> {
        let mut names: Vec<Name> = self.term.free_names().iter().map(|free| free.name.clone()).collect();
        names.extend(self.term.bound_names().iter().map(|(name, _)| (*name).clone()));
        names
    }

    /// The variables that the question has named: the context's, and in an open question also those of annotations.
    pub fn variables(&self) -> Vec<Name> {
        let mut names = self.context.free_variables();
        if self.is_open {
            names.extend(self.term.annotation_variables());
        }
        let mut seen = FxHashSet::default();
        names.retain(|name| seen.insert(name.clone()));
        names
    }

    /// The exercise's context with its unknowns solved, and then the types of the free names.
    pub fn solved_context(&self, inferred: &Inferred) -> Context {
        let mut context = self.context.map(|scheme| {
            let solved = inferred.unknowns.apply_to_scheme(scheme, &mut Budget::default());
            solved.unwrap_or_else(|_| scheme.clone())
        });
        for (name, ty) in &inferred.assumptions {
            context.assume(name.clone(), ty.clone().into());
        }
        context
    }

    /// The question as the student sees it.
    pub fn statement(&self) -> String {
        let term = self.text.value.trim();
        if self.context.is_empty() {
            return term.to_owned();
        }
        let notation = &self.language.notation;
        format!("{} {} {term}", notation.context(&self.context), notation.turnstile)
    }
}

fn add_constructors<'a>(pattern: &'a Pattern, found: &mut Vec<(&'a Name, Span)>) {
    if let PatternKind::Construct(name, _) = &pattern.kind {
        found.push((name, pattern.span));
    }
    for part in pattern.parts() {
        add_constructors(part, found);
    }
}
