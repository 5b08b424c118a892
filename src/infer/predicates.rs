//! Class constraints: reducing them to constraints on variables, and defaulting the variables that nothing decides.

use super::arena::{Id, Node};
use super::engine::{Engine, Expected, ScopeEntry, Typed};
use super::error::{Cause, Site, TypeError};
use super::export::Exporter;
use crate::base::{Name, Span};
use crate::language::classes::{Class, head_named};
use crate::syntax::types::{Head, Predicate};

/// A constraint that the subterm at `span` needs.
#[derive(Clone)]
pub struct WantedPredicate {
    pub class: Name,
    pub subject: Id,
    pub span: Span,
}

/// A use of `#n` on a tuple whose width may not be known yet.
pub struct Selection {
    pub tuple: Id,
    pub position: usize,
    pub part: Id,
    pub span: Span,
}

impl Engine<'_> {
    /// Deals with the constraints wanted since `first`, on leaving a definition whose names have `types`. Gives those
    /// that are to be quantified with the types; those about outer variables stay wanted.
    pub fn settle(&mut self, first: usize, types: &[Id], is_top: bool) -> Typed<Vec<(Name, Id)>> {
        self.select()?;
        self.postpone_selections(is_top)?;
        if self.wanted.len() <= first {
            return Ok(Vec::new());
        }
        self.reduce_wanted(first)?;
        let pending = self.wanted[first..].to_vec();
        for wanted in pending {
            if self.class(&wanted).is_some_and(|class| class.overloading) {
                match is_top {
                    true => drop(self.default(wanted.subject, first)),
                    false => self.arena.move_deeper(wanted.subject, self.level, self.level)?,
                }
            }
        }
        let mut visible = Vec::new();
        for ty in types {
            visible.extend(self.arena.deeper_than(*ty, self.level)?);
        }
        self.default_hidden(first, &visible)?;

        let mut quantified = Vec::new();
        for wanted in self.wanted.split_off(first) {
            let (head, _) = self.arena.spine(wanted.subject);
            let is_rigid = matches!(self.arena.node(head), Node::Rigid(_, level) if *level > self.level || is_top);
            if is_rigid {
                return Err(self.unsolved(&wanted, Cause::NoInstance));
            } else if self.arena.deeper_than(wanted.subject, self.level)?.is_empty() {
                self.wanted.push(wanted);
            } else {
                quantified.push((wanted.class, wanted.subject));
            }
        }
        Ok(quantified)
    }

    /// Names that are defined together share their constraints. So at each use of one, the variables that only the
    /// others' types hold must be able to take a default.
    pub fn check_unambiguous(&mut self, entry: &ScopeEntry, predicates: &[(Name, Id)]) -> Typed<()> {
        let first = self.wanted.len();
        self.level += 1;
        let used = self.instantiate(
            &ScopeEntry { predicates: predicates.to_vec(), is_generic: true, ..entry.clone() },
            entry.binder,
        )?;
        self.level -= 1;
        let visible = self.arena.deeper_than(used, self.level)?;
        self.default_hidden(first, &visible)?;
        self.wanted.truncate(first);
        Ok(())
    }

    /// Defaults each constrained variable of this definition that is not among the `visible` ones.
    fn default_hidden(&mut self, first: usize, visible: &[Id]) -> Typed<()> {
        loop {
            self.reduce_wanted(first)?;
            let (mut stuck, mut has_defaulted) = (None, false);
            let pending = self.wanted[first..].to_vec();
            for wanted in pending {
                for variable in self.arena.deeper_than(wanted.subject, self.level)? {
                    self.arena.budget.spend((visible.len() + self.wanted.len() - first) / 8)?;
                    if !visible.contains(&variable) {
                        has_defaulted |= self.default(variable, first);
                        stuck.get_or_insert_with(|| wanted.clone());
                    }
                }
            }
            match stuck {
                None => return Ok(()),
                Some(wanted) if !has_defaulted => return Err(self.unsolved(&wanted, Cause::Ambiguous)),
                Some(_) => {}
            }
        }
    }

    /// Gives `variable` the first default type that is in all its classes, if one of them allows that.
    fn default(&mut self, variable: Id, first: usize) -> bool {
        let (variable, language) = (self.arena.find(variable), self.language);
        let classes: Vec<Name> = self.wanted[first..]
            .iter()
            .filter(|w| self.arena.find(w.subject) == variable)
            .map(|w| w.class.clone())
            .collect();
        let fits = |head: &Head| {
            classes.iter().all(|class| language.classes.instance(class, head).is_some_and(|needs| needs.is_empty()))
        };
        let may_default = self.arena.level(variable).is_some()
            && classes.iter().any(|class| language.classes.get(class).is_some_and(|c| c.defaulting));
        let chosen = language.typing.defaults.iter().map(|name| head_named(name)).find(fits).filter(|_| may_default);
        chosen.map(|head| self.arena.set(variable, Node::Constructor(head))).is_some()
    }

    /// Replaces each constraint since `first` by those on variables that it comes down to, each once.
    pub fn reduce_wanted(&mut self, first: usize) -> Typed<()> {
        let mut waiting = self.wanted.split_off(first);
        waiting.reverse();
        let mut seen = rustc_hash::FxHashSet::default();
        while let Some(wanted) = waiting.pop() {
            self.arena.budget.spend(1)?;
            if !seen.insert((wanted.class.clone(), self.arena.find(wanted.subject))) {
                continue;
            }
            let (head, arguments) = self.arena.spine(wanted.subject);
            match self.arena.node(head).clone() {
                Node::Constructor(head) => {
                    let needs = self.language.classes.instance(&wanted.class, &head);
                    let needs = needs.ok_or_else(|| self.unsolved(&wanted, Cause::NoInstance))?;
                    let part = |(class, subject): (Option<Name>, Id)| {
                        Some(WantedPredicate { class: class?, subject, span: wanted.span })
                    };
                    waiting.extend(needs.into_iter().zip(arguments).rev().filter_map(part));
                }
                Node::Rigid(..) if self.is_given(&wanted)? => {}
                Node::Rigid(..) if arguments.is_empty() => return Err(self.unsolved(&wanted, Cause::NoInstance)),
                _ => self.wanted.push(wanted),
            }
        }
        Ok(())
    }

    fn is_given(&mut self, wanted: &WantedPredicate) -> Typed<bool> {
        for (class, subject) in &self.given {
            if self.language.classes.implies(class, &wanted.class) && self.arena.are_same(*subject, wanted.subject)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Asks for the constraint that a name like `''a` implies.
    pub fn want_implied(&mut self, name: &Name, subject: Id) {
        self.wanted.extend(self.class_implied_by(name).map(|class| WantedPredicate {
            class,
            subject,
            span: Span::default(),
        }));
    }

    /// Carries out each selection whose tuple is known.
    pub fn select(&mut self) -> Typed<()> {
        self.arena.budget.spend(self.selections.len())?;
        while let Some(index) = self.selections.iter().position(|selection| self.arena.level(selection.tuple).is_none())
        {
            self.arena.budget.spend(self.selections.len())?;
            let Selection { tuple, position, part, span } = self.selections.remove(index);
            let (head, parts) = self.arena.spine(tuple);
            let found =
                parts.get(position - 1).filter(|_| matches!(self.arena.node(head), Node::Constructor(Head::Tuple(_))));
            let found = *found.ok_or_else(|| TypeError::at(span, Cause::NoSuchPart(position)))?;
            self.expect(found, Expected { ty: part, site: Site::Free }, span)?;
        }
        Ok(())
    }

    /// Keeps the types of the selections that must wait from being generalised. None can wait past the top.
    fn postpone_selections(&mut self, is_top: bool) -> Typed<()> {
        for selection in &self.selections {
            if is_top {
                return Err(TypeError::at(selection.span, Cause::UnknownWidth));
            }
            if let Some(level) = self.arena.level(selection.tuple).map(|level| level.min(self.level)) {
                self.arena.move_deeper(selection.tuple, level, level)?;
                self.arena.move_deeper(selection.part, level, level)?;
            }
        }
        Ok(())
    }

    fn class(&self, wanted: &WantedPredicate) -> Option<&Class> {
        self.language.classes.get(&wanted.class)
    }

    fn unsolved(&mut self, wanted: &WantedPredicate, cause: fn(Predicate) -> Cause) -> Box<TypeError> {
        match Exporter::for_message(self).ty(wanted.subject) {
            Ok(subject) => TypeError::at(wanted.span, cause(Predicate { class: wanted.class.clone(), subject })),
            Err(limit) => limit.into(),
        }
    }
}
