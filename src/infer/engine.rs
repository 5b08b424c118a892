//! The state of one inference, its course from the declarations to the result, and the steps that every rule takes.

use super::arena::{Arena, Id, Level, Node};
use super::classes::{Constraint, Undecided, WantedConstraint};
use super::equations::EquationLog;
use super::error::{Site, TypeError};
use super::let_binding::Claim;
use super::mistakes::Mistakes;
use super::selections::Selection;
use super::{Inferred, TypingProblem};
use crate::base::{Name, Span};
use crate::language::Language;
use crate::language::settings::LetRule;
use crate::syntax::terms::{Group, Term, TermKind};
use crate::syntax::types::Head;

pub type Typed<T> = Result<T, Box<TypeError>>;

pub struct Engine<'a> {
    pub problem: TypingProblem<'a>,
    pub language: &'a Language,
    pub let_rule: LetRule,
    pub arena: Arena,
    /// How many definitions the present subterm is inside.
    pub level: Level,
    /// Γ, innermost last. The first `declared` entries come from the language's declarations.
    pub scope: Vec<ScopeEntry>,
    pub declared: usize,
    /// Whether declarations are being typed. Like constants, they are polymorphic under any `let` rule.
    pub is_declaring: bool,
    /// The type variables that have names: first the context's, then those of annotations.
    pub named: Vec<NamedType>,
    /// In an open problem, the free names of the term that have been met.
    pub assumptions: Vec<NamedType>,
    pub wanted: Vec<WantedConstraint>,
    /// Constraints on rigid variables, which signatures have granted.
    pub given: Vec<Constraint>,
    pub selections: Vec<Selection>,
    /// The types of the subterms and binders, if the problem keeps its parts.
    pub subterms: Vec<(Span, Id)>,
    pub binders: Vec<ScopeEntry>,
    /// The terms whose types the value restriction has held back.
    pub restricted: Vec<Span>,
    pub equation_log: Option<EquationLog>,
    pub mistakes: Mistakes,
}

/// A name in scope.
#[derive(Clone)]
pub struct ScopeEntry {
    pub name: Name,
    pub binder: Span,
    pub ty: Id,
    /// Whether `ty` has quantified variables, so that each use needs a copy.
    pub is_generic: bool,
    pub constraints: Vec<Constraint>,
}

#[derive(Clone)]
pub struct NamedType {
    pub name: Name,
    pub ty: Id,
}

/// The type that a term must have, and why.
#[derive(Clone, Copy)]
pub struct Expected {
    pub ty: Id,
    pub site: Site,
}

impl Expected {
    /// What is expected of a part of the term, for the same reason.
    pub fn part(self, ty: Id) -> Expected {
        let site = match self.site {
            Site::Argument(function) => Site::InArgument(function),
            site => site,
        };
        Expected { ty, site }
    }
}

impl<'a> Engine<'a> {
    pub fn new(problem: TypingProblem<'a>) -> Engine<'a> {
        Engine {
            problem,
            language: problem.language,
            let_rule: problem.language.let_rule,
            arena: Arena::default(),
            level: 0,
            scope: Vec::new(),
            declared: 0,
            is_declaring: false,
            named: Vec::new(),
            assumptions: Vec::new(),
            wanted: Vec::new(),
            given: Vec::new(),
            selections: Vec::new(),
            subterms: Vec::new(),
            binders: Vec::new(),
            restricted: Vec::new(),
            equation_log: None,
            mistakes: Mistakes::default(),
        }
    }

    /// Brings all the language's declarations into scope. This comes before [`Engine::type_term`].
    pub fn type_declarations(&mut self) -> Typed<()> {
        for (_, groups) in &self.language.definitions {
            if let Err(mut error) = self.declare(groups) {
                // Whoever reports the error has only the text of the term.
                error.span = self.problem.term.span;
                return Err(error);
            }
        }
        self.subterms.clear();
        self.binders.clear();
        self.restricted.clear();
        Ok(())
    }

    /// Brings the names that one entry of `declarations` defines into scope.
    pub fn declare(&mut self, groups: &[Group]) -> Typed<()> {
        for group in groups {
            // Only a term can have its forms expanded, so the group is put in one.
            let nothing = Box::new(Term::unit(Span::default()));
            let expanded = Term::new(TermKind::Let(group.clone(), nothing), Span::default()).expanded()?;
            if let TermKind::Let(group, _) = &expanded.kind {
                self.is_declaring = true;
                self.bind_group(group, None)?;
                self.is_declaring = false;
            }
            // Places in a declaration's text must not be taken for places in the term.
            for entry in &mut self.scope[self.declared..] {
                entry.binder = Span::default();
            }
            self.declared = self.scope.len();
        }
        Ok(())
    }

    /// Types the problem's term: first the definitions that it starts with, then what is left.
    pub fn type_term(&mut self) -> Typed<Inferred> {
        self.start_making_the_mistake();
        self.assume_context()?;

        let expanded;
        let mut term = self.problem.term;
        if !self.language.grammar.forms.is_empty() {
            expanded = term.expanded()?;
            term = &expanded;
        }
        let mut claimed = match self.problem.claim {
            Some(claim) => Some(self.claimed(claim)?),
            None => None,
        };
        while let TermKind::Let(group, body) = &term.kind {
            // A claim about `let f = … in f` is refuted best inside the definition of `f`.
            if let Some(binder) = binder_of(body, group)
                && let Some(expected) = claimed.take()
            {
                self.bind_group(group, Some(Claim { binder, expected }))?;
            } else if group.is_top {
                self.bind_group(group, None)?;
            } else {
                break;
            }
            term = body;
        }
        self.type_result(term, claimed)
    }

    /// Types the term whose type is asked for, as if it were the definition of a name.
    fn type_result(&mut self, term: &Term, claimed: Option<Expected>) -> Typed<Inferred> {
        self.level += 1;
        let scoped = self.scope_annotations_of_term(term);
        let expected = match claimed {
            Some(expected) => expected,
            None => Expected { ty: self.fresh(), site: Site::Free },
        };
        self.check(term, expected)?;
        self.level -= 1;

        self.resolve_selections()?;
        self.release_annotations(&scoped, 0)?;
        if self.shows_weak_variables() && !self.value_test().is_value(term) {
            self.restrict(expected.ty, term.span)?;
        }
        self.check_annotations_are_general(&scoped, term.span)?;

        let mut constraints = self.settle_constraints(0, &[expected.ty], Undecided::DecideNow)?;
        for wanted in self.wanted.drain(..) {
            constraints.push(wanted.into_constraint());
        }
        Ok(self.export_result(expected.ty, &constraints)?)
    }

    pub fn fresh(&mut self) -> Id {
        self.arena.add(Node::Variable(self.level))
    }

    /// Γ := Γ, entries
    pub fn extend_scope(&mut self, entries: Vec<ScopeEntry>) {
        if self.problem.keeps_parts {
            self.binders.extend(entries.iter().cloned());
        }
        self.scope.extend(entries);
    }

    /// What the second of several alternatives is held to: if nothing was expected, it is the first that decides.
    pub fn after_first(&mut self, expected: Expected, site: Site) -> Expected {
        if self.arena.is_unknown(expected.ty) { Expected { site, ..expected } } else { expected }
    }

    /// Makes the expected type one built by `head`, and gives its arguments.
    pub fn take_apart(&mut self, head: Head, arity: usize, expected: Expected, span: Span) -> Typed<Vec<Id>> {
        if let Some(parts) = self.arena.arguments_of(expected.ty, &head)
            && parts.len() == arity
        {
            return Ok(parts);
        }
        let parts: Vec<Id> = (0..arity).map(|_| self.fresh()).collect();
        let found = self.arena.applied(head, &parts);
        self.expect(found, expected, span)?;
        Ok(parts)
    }

    /// Whether `ty` cannot be one built by `head`, whatever its parts are.
    pub fn rules_out(&mut self, head: &Head, arity: usize, ty: Id) -> bool {
        if self.arena.is_unknown(ty) || self.arena.arguments_of(ty, head).is_some() {
            return false;
        }
        let parts: Vec<Id> = (0..arity).map(|_| self.fresh()).collect();
        let built = self.arena.applied(head.clone(), &parts);
        self.arena.clash(ty, built)
    }

    /// Unifies the type that was found at `span` with the one that was expected there.
    pub fn expect(&mut self, found: Id, expected: Expected, span: Span) -> Typed<()> {
        self.log_equation(found, expected, span)?;
        let Err(failure) = self.arena.unify(expected.ty, found) else { return Ok(()) };
        self.arena.undo_unification();
        let cause = self.cause_of(failure, found, expected.ty, span)?;
        Err(Box::new(TypeError { site: expected.site, ..*TypeError::at(span, cause) }))
    }
}

/// Where the group binds `body`, if that is only a name.
fn binder_of(body: &Term, group: &Group) -> Option<Span> {
    let name = body.name()?;
    let binding = group.bindings.iter().find(|binding| binding.pattern.as_name() == Some(name))?;
    Some(binding.pattern.span)
}
