//! The value restriction: which terms may be generalised, and what happens to the types of the others.

use rustc_hash::FxHashSet;

use super::arena::{Id, Node};
use super::engine::Engine;
use crate::base::limits::Limit;
use crate::base::{Name, Span};
use crate::language::settings::LetRule;
use crate::language::{ConstantKind, Language};
use crate::syntax::terms::{Builtin, Group, Term, TermKind};

/// Tells values from other terms at one place in a program. The place matters, since `left v` is a value only where
/// `left` is still the language's constructor.
pub struct ValueTest<'a> {
    language: &'a Language,
    /// The names from `declarations`, which hide a constant even from the meaning of a form.
    declared: Vec<&'a Name>,
    /// The names from the context, and from the binders around the place.
    bound: Vec<&'a Name>,
}

impl<'a> ValueTest<'a> {
    /// For a place that sees all the language's declarations, and the `bound` names.
    pub fn new(language: &'a Language, bound: impl IntoIterator<Item = &'a Name>) -> ValueTest<'a> {
        ValueTest { language, declared: language.declared_names().collect(), bound: bound.into_iter().collect() }
    }

    /// Moves to the definitions of a group that stands here. Those of a recursive one see its names.
    pub fn inside(mut self, group: &'a Group) -> ValueTest<'a> {
        if group.is_recursive {
            for binding in &group.bindings {
                self.bound.extend(binding.pattern.names().into_iter().map(|(name, _)| name));
            }
        }
        self
    }

    /// Whether evaluating the term plainly cannot make a mutable cell that its result holds.
    pub fn is_value(&mut self, term: &'a Term) -> bool {
        let has_compound_values = self.language.typing.compound_values;
        match &term.kind {
            TermKind::Variable(_)
            | TermKind::Global(_)
            | TermKind::Builtin(_)
            | TermKind::Literal(..)
            | TermKind::Lambda(..)
            | TermKind::Cases(_)
            | TermKind::Select(_) => true,
            TermKind::Tuple(_)
            | TermKind::List(_)
            | TermKind::Annotated(..)
            | TermKind::Construct(..)
            | TermKind::Rec(..) => self.children_are_values(term),
            TermKind::Let(..) | TermKind::Match(..) => has_compound_values && self.children_are_values(term),
            TermKind::If(parts) => has_compound_values && self.conditional_is_value(parts),
            TermKind::Apply(..) | TermKind::Infix(_) => self.application_is_value(term),
            TermKind::Form(..) => false,
        }
    }

    fn children_are_values(&mut self, term: &'a Term) -> bool {
        for child in term.children() {
            let outer = self.bound.len();
            for pattern in child.binders {
                self.bound.extend(pattern.names().into_iter().map(|(name, _)| name));
            }
            let is_value = self.is_value(child.term);
            self.bound.truncate(outer);
            if !is_value {
                return false;
            }
        }
        true
    }

    /// A condition cannot end up in the result, so it may be any term. A `when` guard counts all the same.
    fn conditional_is_value(&mut self, [condition, yes, no]: &'a [Term; 3]) -> bool {
        let is_guard = no.as_builtin() == Some(Builtin::Next);
        if is_guard && !self.is_value(condition) {
            return false;
        }
        self.is_value(yes) && self.is_value(no)
    }

    fn application_is_value(&mut self, term: &'a Term) -> bool {
        let has_compound_values = self.language.typing.compound_values;
        let (head, arguments) = term.spine();
        if let Some(builtin) = head.as_builtin() {
            return match (builtin, &arguments[..]) {
                (Builtin::Sequence, [_, last]) => has_compound_values && self.is_value(last),
                (Builtin::Assert | Builtin::Absurd | Builtin::EmptyArray, [only]) => {
                    has_compound_values && self.is_value(only)
                }
                _ => false,
            };
        }
        match self.constant_kind(head) {
            Some(ConstantKind::Constructor | ConstantKind::Cons) => {
                arguments.into_iter().all(|argument| self.is_value(argument))
            }
            Some(ConstantKind::Raise) => has_compound_values && arguments.len() == 1 && self.is_value(arguments[0]),
            Some(ConstantKind::Ordinary | ConstantKind::Ref) | None => false,
        }
    }

    /// The kind of the constant that `head` names, unless it is no name or something hides the constant.
    fn constant_kind(&self, head: &Term) -> Option<ConstantKind> {
        let name = head.name()?;
        let constant = self.language.constants.get(name)?;
        let is_captured = matches!(head.kind, TermKind::Variable(_)) && self.bound.contains(&name);
        if is_captured || self.declared.contains(&name) {
            return None;
        }
        Some(constant.kind)
    }
}

impl Engine<'_> {
    /// The test for a term that stands where the engine now is.
    pub fn value_test(&self) -> ValueTest<'_> {
        let (declared, bound) = self.scope.split_at(self.declared);
        ValueTest {
            language: self.language,
            declared: declared.iter().map(|entry| &entry.name).collect(),
            bound: bound.iter().map(|entry| &entry.name).collect(),
        }
    }

    /// Pins the variables of a non-value's type to the present level. A dialect may spare those that are only
    /// covariant, since no cell can be written through them.
    pub fn restrict(&mut self, ty: Id, non_value: Span) -> Result<(), Limit> {
        if !self.arena.deeper_than(ty, self.level)?.is_empty() {
            self.restricted.push(non_value);
        }
        if !self.language.typing.generalise_covariant {
            return self.arena.pin(ty, self.level);
        }
        let mut waiting = vec![ty];
        let mut seen = FxHashSet::default();
        while let Some(ty) = waiting.pop() {
            let (head, arguments) = self.arena.spine(ty);
            let Node::Constructor(head) = self.arena.node(head).clone() else { continue };
            for (index, argument) in arguments.into_iter().enumerate() {
                if !self.language.is_covariant(&head, index) {
                    self.arena.pin(argument, self.level)?;
                } else if seen.insert(self.arena.find(argument)) {
                    waiting.push(argument);
                }
            }
        }
        Ok(())
    }

    /// Whether the result marks the variables that the restriction has pinned, as in `'_weak1`.
    pub fn shows_weak_variables(&self) -> bool {
        self.language.typing.weak.is_some() && self.let_rule == LetRule::Value && !self.problem.is_open
    }
}

#[cfg(test)]
mod tests;
