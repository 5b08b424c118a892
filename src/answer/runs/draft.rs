//! One step of a run, while its pieces are being gathered.

use rustc_hash::FxHashSet;

use super::pieces::{Group, has_relation};
use super::prose::Prose;
use crate::answer::Part;
use crate::base::Span;
use crate::syntax::types::substitution::Substitution;
use crate::syntax::types::{Equation, Type};
use crate::textbook::unification::Rule;

const COMPOSITION: [&str; 4] = ["∘", "°", "◦", "o"];
const UNION: [&str; 2] = ["∪", "U"];

#[derive(Default)]
pub struct Draft<'a> {
    pub span: Option<Span>,
    pub rules: Vec<Rule>,
    pub groups: Vec<Operand<'a>>,
    pub is_a_call: bool,
    pub is_inside_call: bool,
    /// Whether `=` and another set follow it on its row.
    pub is_equated: bool,
    pub is_the_result: bool,
    /// Prose that looks like an equation or a binding, and could not be read as one.
    pub unread: Option<Part<'a>>,
}

pub struct Operand<'a> {
    pub group: Group<'a>,
    /// Whether `∘` stands before it.
    pub is_composed: bool,
    pub is_an_argument: bool,
    pub gap_before: Gap,
    /// Whether `S =` or the like does. Some call the set so too.
    pub is_called_a_substitution: bool,
}

/// What stands between a group and the one before it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Gap {
    Nothing,
    Spaces,
    More,
}

impl<'a> Draft<'a> {
    fn reach_over(&mut self, part: Part<'_>) {
        let trimmed = part.narrowed(part.text.trim());
        if !trimmed.text.is_empty() {
            self.span = Some(self.span.map_or(trimmed.span(), |span| span.to(trimmed.span())));
        }
    }

    pub fn add_prose(&mut self, part: Part<'a>, prose: &Prose<'_>) {
        self.reach_over(part);
        self.rules.extend(prose.rules());
        if prose.opens_a_call() {
            self.is_a_call = true;
            self.is_inside_call = true;
        } else if part.text.contains(')') {
            self.is_inside_call = false;
        }
        if self.is_a_call {
            self.is_the_result = false;
        } else if self.groups.is_empty() && prose.announces_the_result() {
            // After the set, "mgu so far" would not be the result.
            self.is_the_result = true;
        }
        if has_relation(part.text) {
            self.unread = Some(part);
        }
    }

    pub fn add_group(&mut self, group: Group<'a>, before: &Prose<'_>) {
        self.reach_over(group.part);
        if before.is_only(&UNION)
            && let Some(last) = self.groups.last_mut()
            && last.group.absorb(&group)
        {
            return;
        }
        let gap_before = match before.text {
            "" => Gap::Nothing,
            text if text.trim().is_empty() => Gap::Spaces,
            _ => Gap::More,
        };
        self.groups.push(Operand {
            gap_before,
            is_an_argument: self.is_inside_call,
            group,
            is_composed: before.is_only(&COMPOSITION),
            is_called_a_substitution: before.ends_in_name_of_substitution(),
        });
    }

    pub fn is_a_composition(&self) -> bool {
        self.groups.len() > 1 && self.groups[1..].iter().all(|operand| operand.is_composed)
    }

    /// Whether two groups bind one variable. The steps of a run never do, and composing them would hide the second.
    pub fn has_rival_substitutions(&self) -> bool {
        let mut bound = FxHashSet::default();
        for substitution in self.groups.iter().filter_map(|operand| operand.group.as_substitution.as_ref()) {
            if !substitution.bindings().iter().all(|(variable, _)| bound.insert(variable)) {
                return true;
            }
        }
        false
    }

    /// The bindings, if the step is nothing but bindings without braces.
    pub fn bare_bindings(&self) -> Option<&Substitution> {
        match &self.groups[..] {
            [only] if !only.group.is_bracketed && self.rules.is_empty() => only.group.as_substitution.as_ref(),
            _ => None,
        }
    }

    /// Which group is a substitution that is yet to be applied to the set at `set`, as in `[X ↦ T]C` and `C{X := T}`.
    /// With a space between them it is more often just the step's binding, unless the two are one operand.
    pub fn position_of_pending(&self, set: usize) -> Option<usize> {
        let equations = self.groups[set].group.as_set.as_ref()?;
        for position in [set.checked_sub(1), Some(set + 1)].into_iter().flatten() {
            let Some(operand) = self.groups.get(position) else { continue };
            let (None, Some(substitution)) = (&operand.group.as_set, &operand.group.as_substitution) else { continue };
            let is_applied = match self.groups[position.max(set)].gap_before {
                Gap::Nothing => true,
                Gap::Spaces => operand.is_an_argument || self.is_equated,
                Gap::More => false,
            };
            if is_applied && !comes_from(substitution, equations) {
                return Some(position);
            }
        }
        None
    }

    /// Whether prose that has a group after it starts another step on the same row.
    pub fn is_ended_by(&self, prose: &Prose<'_>) -> bool {
        let bracketed = || self.groups.iter().filter(|operand| operand.group.is_bracketed);
        let has_a_set = bracketed().any(|operand| operand.group.as_set.is_some());
        if bracketed().next().is_none() {
            return false;
        }
        prose.is_only(&["="])
            || prose.opens_a_call()
            || (has_a_set && (prose.has_arrow() || prose.announces_the_result()))
    }
}

/// Whether one of the equations is still there to give a binding of the substitution.
fn comes_from(substitution: &Substitution, equations: &[Equation]) -> bool {
    substitution.bindings().iter().any(|(variable, ty)| {
        let equation = Equation::new(Type::variable(variable.clone()), ty.clone());
        equations.contains(&equation) || equations.contains(&equation.flipped())
    })
}

impl Group<'_> {
    /// Makes this group its union with the other, if they are both sets or both substitutions.
    fn absorb(&mut self, other: &Group<'_>) -> bool {
        let as_set = self.as_set.as_ref().zip(other.as_set.as_ref()).map(|(one, other)| [&one[..], other].concat());
        let mut as_substitution = None;
        if let (Some(one), Some(other)) = (&self.as_substitution, &other.as_substitution) {
            as_substitution = Some(one.bindings().iter().chain(other.bindings()).cloned().collect());
        }
        if as_set.is_none() && as_substitution.is_none() {
            return false;
        }
        self.as_set = as_set;
        self.as_substitution = as_substitution;
        true
    }
}
