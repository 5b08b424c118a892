//! Class constraints: reducing them to constraints on variables, and defaulting the variables that nothing decides.
//!
//! A use of a name *wants* the constraints of its scheme, and a signature *gives* those that it states. Standard ML's
//! equality types and overloaded operators are classes too. `first` is where a definition's own wanted constraints
//! start.

use rustc_hash::FxHashSet;

use super::arena::{Id, Node};
use super::engine::{Engine, NamedType, ScopeEntry, Typed};
use super::error::{Cause, TypeError};
use super::export::{Exporter, Names};
use crate::base::limits::Limit;
use crate::base::{Name, Span};
use crate::language::classes::head_named;
use crate::syntax::types::{Head, Predicate, Sort};

/// `class subject`, as in `Eq a`: a [`Predicate`] whose type is in the arena.
#[derive(Clone)]
pub struct Constraint {
    pub class: Name,
    pub subject: Id,
}

/// A constraint that the subterm at `span` needs.
#[derive(Clone)]
pub struct WantedConstraint {
    class: Name,
    subject: Id,
    span: Span,
}

/// What happens to the overloading and the selections that a definition has left undecided.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Undecided {
    /// The code around the definition, or after it, may still decide.
    MayWait,
    DecideNow,
}

impl WantedConstraint {
    pub fn into_constraint(self) -> Constraint {
        Constraint { class: self.class, subject: self.subject }
    }
}

impl Engine<'_> {
    /// Deals with the constraints wanted since `first`, on leaving a definition whose names have `types`. Gives those
    /// that are to be quantified with the types; those about outer variables stay wanted.
    pub fn settle_constraints(&mut self, first: usize, types: &[Id], undecided: Undecided) -> Typed<Vec<Constraint>> {
        self.resolve_selections()?;
        self.postpone_selections(undecided)?;
        if self.wanted.len() <= first {
            return Ok(Vec::new());
        }
        self.reduce_wanted(first)?;
        self.settle_overloading(first, undecided)?;
        let mut visible = Vec::new();
        for ty in types {
            visible.extend(self.arena.deeper_than(*ty, self.level)?);
        }
        self.default_hidden(first, &visible)?;
        self.take_quantified(first, undecided)
    }

    pub fn want(&mut self, constraint: Constraint, span: Span) {
        self.wanted.push(WantedConstraint { class: constraint.class, subject: constraint.subject, span });
    }

    /// The constraint that a name like `''a` puts on its variable.
    pub fn implied_constraint(&self, variable: &NamedType) -> Option<Constraint> {
        let class = self.language.typing.equality.as_ref()?;
        if Sort::of(&variable.name) != Sort::Equality {
            return None;
        }
        Some(Constraint { class: class.clone(), subject: variable.ty })
    }

    /// Replaces each constraint since `first` by those on variables that it comes down to, each once.
    pub fn reduce_wanted(&mut self, first: usize) -> Typed<()> {
        let mut waiting = self.wanted.split_off(first);
        waiting.reverse();
        let mut seen = FxHashSet::default();
        while let Some(wanted) = waiting.pop() {
            self.arena.budget.spend(1)?;
            if !seen.insert((wanted.class.clone(), self.arena.find(wanted.subject))) {
                continue;
            }
            let (head, arguments) = self.arena.spine(wanted.subject);
            match self.arena.node(head).clone() {
                // An instance such as `Eq a => Eq [a]` passes the constraint on to the arguments.
                Node::Constructor(head) => {
                    let Some(needs) = self.language.classes.instance(&wanted.class, &head) else {
                        return Err(self.unsolved(&wanted, Cause::NoInstance));
                    };
                    for (need, subject) in needs.into_iter().zip(arguments).rev() {
                        if let Some(class) = need {
                            waiting.push(WantedConstraint { class, subject, span: wanted.span });
                        }
                    }
                }
                Node::Rigid(..) => {
                    if self.is_given(&wanted)? {
                        continue;
                    }
                    if arguments.is_empty() {
                        return Err(self.unsolved(&wanted, Cause::NoInstance));
                    }
                    // Once its arguments are known, it may yet turn out to be a given one.
                    self.wanted.push(wanted);
                }
                Node::Variable(_) | Node::Apply(..) | Node::Link(_) => self.wanted.push(wanted),
            }
        }
        Ok(())
    }

    fn is_given(&mut self, wanted: &WantedConstraint) -> Typed<bool> {
        for given in &self.given {
            if self.language.classes.implies(&given.class, &wanted.class)
                && self.arena.are_same(given.subject, wanted.subject)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// An overloaded operator has one type in the end, so its variable is never generalised.
    fn settle_overloading(&mut self, first: usize, undecided: Undecided) -> Typed<()> {
        let pending = self.wanted[first..].to_vec();
        for wanted in pending {
            if !self.is_overloading(&wanted.class) {
                continue;
            }
            match undecided {
                Undecided::MayWait => self.arena.pin(wanted.subject, self.level)?,
                Undecided::DecideNow => {
                    self.try_to_default(wanted.subject, first);
                }
            }
        }
        Ok(())
    }

    pub fn is_overloading(&self, class: &str) -> bool {
        self.language.classes.get(class).is_some_and(|class| class.overloading)
    }

    /// Gives the overloaded variables of `ty` their default types, since no written type can say "overloaded".
    pub fn default_overloading_in(&mut self, ty: Id) -> Result<(), Limit> {
        for constraint in self.wanted_of(ty)? {
            if self.is_overloading(&constraint.class) {
                self.try_to_default(constraint.subject, 0);
            }
        }
        Ok(())
    }

    /// Defaults the constrained variables that only the inside of the subterm at `span` knows of, as if it stood
    /// alone. Those in the `shared` types and in Γ are known outside it. This is for an inference that has failed.
    pub fn default_hidden_in(&mut self, span: Span, shared: &[Id]) -> Typed<()> {
        self.wanted.sort_by_key(|wanted| span.contains(wanted.span));
        let first = self.wanted.partition_point(|wanted| !span.contains(wanted.span));
        if first == self.wanted.len() || !self.selections.is_empty() {
            return Ok(());
        }
        let mut types = shared.to_vec();
        types.extend(self.scope[self.declared..].iter().map(|entry| entry.ty));
        types.extend(self.named.iter().map(|variable| variable.ty));
        let mut visible = Vec::new();
        for ty in types {
            visible.extend(self.arena.leaves(ty)?);
        }
        self.level = self.level.saturating_sub(1);
        self.default_hidden(first, &visible)
    }

    /// The wanted constraints that mention a variable of `ty`.
    pub fn wanted_of(&mut self, ty: Id) -> Result<Vec<Constraint>, Limit> {
        let variables: FxHashSet<Id> = self.arena.leaves(ty)?.into_iter().collect();
        let mut constraints = Vec::new();
        for wanted in &self.wanted {
            if self.arena.leaves(wanted.subject)?.iter().any(|variable| variables.contains(variable)) {
                constraints.push(wanted.clone().into_constraint());
            }
        }
        Ok(constraints)
    }

    /// Takes the constraints on the definition's own variables out of the wanted ones.
    fn take_quantified(&mut self, first: usize, undecided: Undecided) -> Typed<Vec<Constraint>> {
        let mut quantified = Vec::new();
        for wanted in self.wanted.split_off(first) {
            let (head, _) = self.arena.spine(wanted.subject);
            if let Node::Rigid(_, level) = *self.arena.node(head)
                && (level > self.level || undecided == Undecided::DecideNow)
            {
                return Err(self.unsolved(&wanted, Cause::NoInstance));
            }
            if self.arena.deeper_than(wanted.subject, self.level)?.is_empty() {
                self.wanted.push(wanted);
            } else {
                quantified.push(wanted.into_constraint());
            }
        }
        Ok(quantified)
    }

    /// Names that are defined together share their constraints. So at each use of one, the variables that only the
    /// others' types hold must be able to take a default.
    pub fn check_unambiguous(&mut self, entry: &ScopeEntry, shared: &[Constraint]) -> Typed<()> {
        let first = self.wanted.len();
        let with_shared = ScopeEntry { constraints: shared.to_vec(), is_generic: true, ..entry.clone() };
        self.level += 1;
        let used = self.instantiate(&with_shared, entry.binder)?;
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
            let mut first_hidden = None;
            let mut has_defaulted = false;
            let pending = self.wanted[first..].to_vec();
            for wanted in &pending {
                for variable in self.arena.deeper_than(wanted.subject, self.level)? {
                    self.arena.budget.spend((visible.len() + pending.len()) / 8)?;
                    if visible.contains(&variable) {
                        continue;
                    }
                    if first_hidden.is_none() {
                        first_hidden = Some(wanted);
                    }
                    if self.try_to_default(variable, first) {
                        has_defaulted = true;
                    }
                }
            }
            let Some(first_hidden) = first_hidden else { return Ok(()) };
            if !has_defaulted {
                return Err(self.unsolved(first_hidden, Cause::Ambiguous));
            }
        }
    }

    /// Gives `variable` the first default type that is in all its classes, if one of them allows that. Tells if it did.
    fn try_to_default(&mut self, variable: Id, first: usize) -> bool {
        let variable = self.arena.find(variable);
        if !self.arena.is_unknown(variable) {
            return false;
        }
        let mut classes = Vec::new();
        for wanted in &self.wanted[first..] {
            if self.arena.find(wanted.subject) == variable {
                classes.push(wanted.class.clone());
            }
        }
        let Some(head) = self.default_type(&classes) else { return false };
        self.arena.set(variable, Node::Constructor(head));
        true
    }

    fn default_type(&self, classes: &[Name]) -> Option<Head> {
        let known = &self.language.classes;
        let allows_defaulting = |class: &Name| known.get(class).is_some_and(|class| class.defaulting);
        if !classes.iter().any(allows_defaulting) {
            return None;
        }
        for name in &self.language.typing.defaults {
            let head = head_named(name);
            let has_instance = |class: &Name| known.instance(class, &head).is_some_and(|needs| needs.is_empty());
            if classes.iter().all(has_instance) {
                return Some(head);
            }
        }
        None
    }

    fn unsolved(&mut self, wanted: &WantedConstraint, cause: fn(Predicate) -> Cause) -> Box<TypeError> {
        match Exporter::for_error(self, Names::default()).ty(wanted.subject) {
            Ok(subject) => TypeError::at(wanted.span, cause(Predicate { class: wanted.class.clone(), subject })),
            Err(limit) => limit.into(),
        }
    }
}
