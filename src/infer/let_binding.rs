//! `let`: infer the definitions one level down, generalise what stayed there, and extend the context.
//!
//! ```text
//! Γ ⊢ e₁ : τ₁     Γ, x : Closure(τ₁) ⊢ e₂ : τ        Γ, f : τ₁ ⊢ e₁ : τ₁     Γ, f : Closure(τ₁) ⊢ e₂ : τ
//! ───────────────────────────────────────────        ───────────────────────────────────────────────────
//!         Γ ⊢ let x = e₁ in e₂ : τ                              Γ ⊢ let rec f = e₁ in e₂ : τ
//! ```
//!
//! Closure quantifies the variables that are not free in Γ. The steps for signatures, annotations, selections and
//! class constraints do nothing in a term that has none.

use super::arena::Id;
use super::classes::Undecided;
use super::engine::{Engine, Expected, NamedType, ScopeEntry, Typed};
use super::error::Site;
use crate::base::Span;
use crate::language::settings::LetRule;
use crate::syntax::terms::{Binding, Clause, Group, Term};

/// A type that the binding at `binder` is claimed to have.
#[derive(Clone, Copy)]
pub struct Claim {
    pub binder: Span,
    pub expected: Expected,
}

/// A group whose types are inferred, and not yet generalised.
struct InferredGroup<'t> {
    definitions: Vec<Definition<'t>>,
    /// The names that the patterns of the definitions bind.
    entries: Vec<ScopeEntry>,
    /// The variables of annotations that belong to this group.
    scoped: Vec<NamedType>,
    /// How many type variables had names before the group.
    outer_named: usize,
    /// Where the group's own class constraints start among the wanted ones.
    first_wanted: usize,
}

struct Definition<'t> {
    value: &'t Term,
    expected: Expected,
}

impl Engine<'_> {
    /// Types the group and brings its names into scope.
    pub fn bind_group(&mut self, group: &Group, claim: Option<Claim>) -> Typed<()> {
        self.assume_signatures(group)?;
        let inferred = self.infer_group(group, claim)?;
        let generalised = self.generalise_group(group, inferred)?;
        self.extend_with_group(group, generalised)
    }

    /// Γ ⊢ e₁ : τ₁, for each binding that has no signature to prove.
    fn infer_group<'t>(&mut self, group: &'t Group, claim: Option<Claim>) -> Typed<InferredGroup<'t>> {
        let outer_scope = self.scope.len();
        let outer_named = self.named.len();
        // A definition at the top also settles what earlier ones left undecided.
        let first_wanted = if group.is_top { 0 } else { self.wanted.len() };

        self.level += 1;
        let scoped = self.scope_annotations_of_group(group);
        let mut definitions = Vec::new();
        let mut entries = Vec::new();
        for binding in &group.bindings {
            if self.signature_to_prove(binding).is_none() {
                let expected = self.expected_of_definition(binding, group, claim)?;
                self.check_pattern(&binding.pattern, expected.ty, &mut entries)?;
                definitions.push(Definition { value: &binding.value, expected });
            }
        }
        if group.is_recursive {
            self.scope.extend(entries.iter().cloned());
        }
        for definition in &definitions {
            self.check(definition.value, definition.expected)?;
        }
        self.scope.truncate(outer_scope);
        self.level -= 1;
        Ok(InferredGroup { definitions, entries, scoped, outer_named, first_wanted })
    }

    /// τ₁: a new variable, unless a claim or a flexible signature says more.
    fn expected_of_definition(&mut self, binding: &Binding, group: &Group, claim: Option<Claim>) -> Typed<Expected> {
        let pattern = &binding.pattern;
        let ty = match &binding.signature {
            Some(scheme) => self.instance_of(scheme, pattern.span)?,
            None => self.fresh(),
        };
        if let Some(claim) = claim
            && claim.binder == pattern.span
        {
            return Ok(claim.expected);
        }
        let site = if pattern.annotation().is_some() {
            Site::Annotation
        } else if pattern.as_name().is_none() {
            Site::Bound(pattern.span)
        } else if group.is_recursive {
            Site::Recursion(pattern.span)
        } else {
            Site::Free
        };
        Ok(Expected { ty, site })
    }

    /// x : Closure(τ₁), for each name, as far as the language's `let` rule allows.
    fn generalise_group(&mut self, group: &Group, inferred: InferredGroup<'_>) -> Typed<Vec<ScopeEntry>> {
        let InferredGroup { definitions, mut entries, scoped, outer_named, first_wanted } = inferred;
        self.resolve_selections()?;
        self.release_annotations(&scoped, first_wanted)?;
        self.apply_let_rule(group, &definitions)?;
        if let Some(first) = group.bindings.first() {
            self.check_annotations_are_general(&scoped, first.pattern.span)?;
        }

        let undecided = if group.is_top && !group.is_open_ended { Undecided::DecideNow } else { Undecided::MayWait };
        let constraints = self.settle_constraints(first_wanted, &types_of(&entries), undecided)?;
        self.over_generalise_by_mistake(&mut entries)?;
        self.generalise(&mut entries, &constraints)?;

        // The variables of annotations that have just been quantified are no longer known by their names.
        if group.is_top || !scoped.is_empty() {
            self.named.truncate(outer_named);
        }
        Ok(entries)
    }

    /// Pins the variables that may not be generalised: under a monomorphic `let` all, and under the value restriction
    /// those of the definitions that are not values.
    fn apply_let_rule(&mut self, group: &Group, definitions: &[Definition<'_>]) -> Typed<()> {
        match self.let_rule {
            LetRule::Poly => {}
            LetRule::Mono if group.is_top && self.is_declaring => {}
            LetRule::Mono => {
                for definition in definitions {
                    self.arena.pin(definition.expected.ty, self.level)?;
                }
            }
            LetRule::Value => {
                for definition in self.non_values(group, definitions) {
                    self.restrict(definition.expected.ty, definition.value.span)?;
                }
            }
        }
        Ok(())
    }

    fn non_values<'d, 't>(&self, group: &Group, definitions: &'d [Definition<'t>]) -> Vec<&'d Definition<'t>> {
        let mut value_test = self.value_test().inside(group);
        let mut non_values = Vec::new();
        for definition in definitions {
            if !value_test.is_value(definition.value) {
                non_values.push(definition);
            }
        }
        non_values
    }

    /// Γ, x : Closure(τ₁). The bindings with signatures are proved last, and see the others only if they are recursive.
    fn extend_with_group(&mut self, group: &Group, generalised: Vec<ScopeEntry>) -> Typed<()> {
        if group.is_recursive {
            self.extend_scope(generalised);
            let signed = self.prove_signatures(group)?;
            self.extend_scope(signed);
        } else {
            let signed = self.prove_signatures(group)?;
            self.extend_scope(generalised);
            self.extend_scope(signed);
        }
        Ok(())
    }

    /// A `match` that takes the three steps of `let`, so that the names in its patterns are polymorphic.
    pub fn check_generalising_match(&mut self, subject: &Term, clauses: &[Clause], result: Expected) -> Typed<()> {
        let first_wanted = self.wanted.len();
        let mut entries_by_clause = self.infer_match(subject, clauses)?;
        let mut expected_of_next = result;
        let expected_of_later = self.after_first(result, Site::Clause);

        for entries in &mut entries_by_clause {
            let constraints = self.settle_constraints(first_wanted, &types_of(entries), Undecided::MayWait)?;
            self.generalise(entries, &constraints)?;
        }

        for (clause, entries) in clauses.iter().zip(entries_by_clause) {
            let outer_scope = self.scope.len();
            self.extend_scope(entries);
            self.check(&clause.body, expected_of_next)?;
            self.scope.truncate(outer_scope);
            expected_of_next = expected_of_later;
        }
        Ok(())
    }

    /// The names that each clause binds. Every pattern may narrow the subject's type, so all come before any body.
    fn infer_match(&mut self, subject: &Term, clauses: &[Clause]) -> Typed<Vec<Vec<ScopeEntry>>> {
        self.level += 1;
        let subject_type = self.infer(subject)?;
        self.level -= 1;
        match self.let_rule {
            LetRule::Mono => self.arena.pin(subject_type, self.level)?,
            LetRule::Value if !self.value_test().is_value(subject) => self.restrict(subject_type, subject.span)?,
            LetRule::Poly | LetRule::Value => {}
        }

        self.level += 1;
        let mut entries_by_clause = Vec::new();
        for clause in clauses {
            let mut entries = Vec::new();
            self.check_pattern(&clause.patterns[0], subject_type, &mut entries)?;
            entries_by_clause.push(entries);
        }
        self.level -= 1;
        Ok(entries_by_clause)
    }
}

fn types_of(entries: &[ScopeEntry]) -> Vec<Id> {
    entries.iter().map(|entry| entry.ty).collect()
}
