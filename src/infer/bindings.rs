//! `let`: typing a group of bindings one level down, and generalising what stayed there.

use super::Mistake;
use super::arena::{GENERIC, Id, Node};
use super::engine::{Engine, Expected, ScopeEntry, Typed};
use super::error::{Cause, Site, TypeError};
use super::schemes::Fresh;
use crate::base::{Name, Span};
use crate::language::dialect::AnnotationScope;
use crate::language::settings::{Annotations, LetRule};
use crate::syntax::terms::{Binding, Clause, Group, Term, TermKind};
use crate::syntax::types::{Type, variables_of};

impl Engine<'_> {
    /// Types the group and brings its names into scope. `claim` holds the binding at that place to a type.
    pub fn group(&mut self, group: &Group, claim: Option<(Span, Expected)>) -> Typed<()> {
        let is_signed = |binding: &&Binding| binding.signature.is_some() && self.signatures_are_rigid();
        let (signed, inferred): (Vec<&Binding>, Vec<&Binding>) = group.bindings.iter().partition(is_signed);
        for (pattern, scheme) in &group.signatures {
            let entries = pattern.as_name().map(|name| self.declared_entry(name, pattern.span, scheme)).transpose()?;
            self.scope.extend(entries);
        }
        let (outer, named) = (self.scope.len(), self.named.len());
        let first_wanted = if group.is_top { 0 } else { self.wanted.len() };

        self.level += 1;
        let written = group.bindings.iter().flat_map(|binding| binding.pattern.annotations());
        let scoped = self.scope_annotations(
            written.chain(group.bindings.iter().flat_map(|binding| unguarded(self, &binding.value))).collect(),
        );
        let (mut entries, mut types) = (Vec::new(), Vec::new());
        for binding in &inferred {
            let claimed = claim.filter(|(at, _)| *at == binding.pattern.span).map(|(_, claimed)| claimed);
            let site = match binding.pattern.as_name() {
                _ if binding.pattern.annotation().is_some() => Site::Annotation,
                Some(_) if group.is_recursive => Site::Recursion(binding.pattern.span),
                Some(_) => Site::Free,
                None => Site::Bound(binding.pattern.span),
            };
            let ty = match &binding.signature {
                Some(scheme) => self.instance_of(scheme, binding.pattern.span)?,
                None => self.fresh(),
            };
            types.push(claimed.unwrap_or(Expected { ty, site }));
            self.pattern(&binding.pattern, claimed.map_or(ty, |claimed| claimed.ty), &mut entries)?;
        }
        if group.is_recursive {
            self.scope.extend(entries.iter().cloned());
        }
        inferred.iter().zip(&types).try_for_each(|(binding, expected)| self.check(&binding.value, *expected))?;
        self.scope.truncate(outer);
        self.level -= 1;

        self.release(&scoped, first_wanted)?;
        for (binding, expected) in inferred.iter().zip(&types) {
            match self.let_rule {
                LetRule::Mono if !(group.is_top && self.is_declaring) => {
                    self.arena.move_deeper(expected.ty, self.level, self.level)?
                }
                LetRule::Value if !self.value_test().inside(group).is_value(&binding.value) => {
                    self.restrict(expected.ty)?
                }
                LetRule::Mono | LetRule::Poly | LetRule::Value => {}
            }
        }
        self.check_released(
            &scoped,
            group.bindings.first().map_or_else(Span::default, |binding| binding.pattern.span),
        )?;
        self.generalise(&mut entries, first_wanted, group.is_top && !group.is_open_ended)?;
        if group.is_top || !scoped.is_empty() {
            self.named.truncate(named);
        }

        let mut declared = Vec::new();
        if group.is_recursive {
            self.bring_into_scope(std::mem::take(&mut entries));
        }
        for binding in signed {
            let (Some(name), Some(scheme)) = (binding.pattern.as_name(), &binding.signature) else { continue };
            declared.push(self.declared_entry(name, binding.pattern.span, scheme)?);
            let hidden = self.scope.len();
            if group.is_recursive {
                self.scope.extend(declared.last().cloned());
            }
            self.prove_signature(&binding.value, scheme)?;
            self.scope.truncate(hidden);
        }
        entries.extend(declared);
        self.bring_into_scope(entries);
        Ok(())
    }

    /// The whole term, typed as if it were the definition of a name.
    pub fn top_term(&mut self, term: &Term, claim: Option<Expected>) -> Typed<(Id, Vec<(Name, Id)>)> {
        self.level += 1;
        let scoped = self.scope_annotations(unguarded(self, term));
        let expected = claim.unwrap_or_else(|| Expected { ty: self.fresh(), site: Site::Free });
        self.check(term, expected)?;
        self.level -= 1;
        self.release(&scoped, 0)?;
        if self.shows_weak_variables() && !self.value_test().is_value(term) {
            self.restrict(expected.ty)?;
        }
        self.check_released(&scoped, term.span)?;
        let mut predicates = self.settle(0, &[expected.ty], true)?;
        predicates.extend(self.wanted.drain(..).map(|wanted| (wanted.class, wanted.subject)));
        Ok((expected.ty, predicates))
    }

    pub fn shows_weak_variables(&self) -> bool {
        self.language.typing.weak.is_some() && self.let_rule == LetRule::Value && !self.problem.is_open
    }

    /// A `match` that generalises the names in its patterns as `let` would.
    pub fn generalising_match(&mut self, subject: &Term, clauses: &[Clause], mut result: Expected) -> Typed<()> {
        let first_wanted = self.wanted.len();
        self.level += 1;
        let ty = self.infer(subject)?;
        self.level -= 1;
        match self.let_rule {
            LetRule::Mono => self.arena.move_deeper(ty, self.level, self.level)?,
            LetRule::Value if !self.value_test().is_value(subject) => self.restrict(ty)?,
            LetRule::Poly | LetRule::Value => {}
        }
        self.level += 1;
        let mut bound = vec![Vec::new(); clauses.len()];
        clauses
            .iter()
            .zip(&mut bound)
            .try_for_each(|(clause, entries)| self.pattern(&clause.patterns[0], ty, entries).map(drop))?;
        self.level -= 1;
        let later = self.after_first(result, Site::Clause);
        let mistake = self.problem.mistake.take_if(|mistake| matches!(mistake, Mistake::OverGeneralise));
        bound.iter_mut().try_for_each(|entries| self.generalise(entries, first_wanted, false))?;
        self.problem.mistake = self.problem.mistake.or(mistake);
        for (clause, entries) in clauses.iter().zip(bound) {
            let outer = self.scope.len();
            self.bring_into_scope(entries);
            self.check(&clause.body, std::mem::replace(&mut result, later))?;
            self.scope.truncate(outer);
        }
        Ok(())
    }

    /// Quantifies the variables that only these names' types hold, together with the constraints on them.
    fn generalise(&mut self, entries: &mut [ScopeEntry], first_wanted: usize, is_top: bool) -> Typed<()> {
        let types: Vec<Id> = entries.iter().map(|entry| entry.ty).collect();
        let predicates = self.settle(first_wanted, &types, is_top)?;
        for entry in &mut *entries {
            if matches!(self.problem.mistake, Some(Mistake::OverGeneralise)) {
                let copies = self
                    .arena
                    .deeper_than(entry.ty, 0)?
                    .into_iter()
                    .map(|old| (old, self.arena.add(Node::Variable(GENERIC))));
                let mut copies = copies.collect();
                entry.ty = self.arena.instantiate(entry.ty, GENERIC, &mut copies, 0)?;
            }
            let own = self.arena.deeper_than(entry.ty, self.level)?;
            for (class, subject) in &predicates {
                if self.arena.deeper_than(*subject, self.level)?.iter().all(|variable| own.contains(variable)) {
                    entry.predicates.push((class.clone(), *subject));
                }
            }
            entry.is_generic = !own.is_empty();
            own.into_iter().for_each(|variable| self.arena.set(variable, Node::Variable(GENERIC)));
        }
        let lacks_some = |entry: &&ScopeEntry| entry.predicates.len() < predicates.len();
        entries.iter().filter(lacks_some).try_for_each(|entry| self.check_unambiguous(entry, &predicates))
    }

    pub fn bring_into_scope(&mut self, entries: Vec<ScopeEntry>) {
        if self.problem.keeps_parts {
            self.binders.extend(entries.iter().cloned());
        }
        self.scope.extend(entries);
    }

    /// Where declarations scope annotations: makes the new variables in these types rigid for this declaration.
    fn scope_annotations(&mut self, written: Vec<&Type>) -> Vec<(Name, Id)> {
        if !self.scopes_annotations() {
            return Vec::new();
        }
        let mut scoped = Vec::new();
        for name in variables_of(written) {
            if !self.named.iter().any(|(known, _)| *known == name) {
                let id = self.named_variable(&name, Fresh::Rigid(self.level));
                self.given.extend(self.class_implied_by(&name).map(|class| (class, id)));
                scoped.push((name, id));
            }
        }
        self.named.extend(scoped.iter().cloned());
        scoped
    }

    fn scopes_annotations(&self) -> bool {
        self.language.typing.annotation_scope == AnnotationScope::Declaration
            && self.language.annotations == Annotations::Rigid
    }

    /// Once their declaration has been checked, its rigid variables become ordinary ones to be generalised.
    fn release(&mut self, scoped: &[(Name, Id)], first_wanted: usize) -> Typed<()> {
        self.select()?;
        if !scoped.is_empty() {
            self.reduce_wanted(first_wanted)?;
        }
        for (name, id) in scoped {
            self.arena.set(*id, Node::Variable(self.level + 1));
            self.want_implied(name, *id);
        }
        Ok(())
    }

    fn check_released(&mut self, scoped: &[(Name, Id)], span: Span) -> Typed<()> {
        match scoped.iter().find(|(_, id)| self.arena.level(*id).is_some_and(|level| level <= self.level)) {
            Some((name, _)) => Err(TypeError::at(span, Cause::Escape(Type::variable(name.clone())))),
            None => Ok(()),
        }
    }
}

/// The annotations in `term` that are outside any declaration inside it.
fn unguarded<'t>(engine: &Engine<'_>, term: &'t Term) -> Vec<&'t Type> {
    match &term.kind {
        _ if !engine.scopes_annotations() => Vec::new(),
        TermKind::Let(_, body) => unguarded(engine, body),
        _ => term
            .own_annotations()
            .into_iter()
            .chain(term.children().iter().flat_map(|child| unguarded(engine, child.term)))
            .collect(),
    }
}
