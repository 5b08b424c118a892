//! Whether one line follows from its premises by its declarative rule.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::drawing::{Drawing, Judgment};
use super::fault::{Difference, Fault, Hindrance, Place};
use super::goal::{Binder, Goal, NOBODY};
use super::rules::Source;
use super::schemes::{Generalisation, difference, is_instance};
use crate::base::{Name, Span};
use crate::compare::Comparer;
use crate::language::Language;
use crate::language::settings::{Annotations, LetRule};
use crate::syntax::terms::Pattern;
use crate::syntax::types::substitution::Substitution;
use crate::syntax::types::{Scheme, Type, variables_of};

/// Which rules a tree is made of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rules {
    Declarative,
    WithConstraints,
}

/// A line that is about the term of its goal.
#[derive(Clone)]
pub struct Stated<'a> {
    /// Its index in the drawing.
    pub line: usize,
    pub judgment: &'a Judgment,
    /// What the student calls the names that the rule below it has bound.
    pub names: Vec<Name>,
    /// The patterns of its term, one for each of the goal's.
    pub patterns: Vec<&'a Pattern>,
}

pub struct Step<'a> {
    pub language: &'a Language,
    pub drawing: &'a Drawing,
    pub goal: &'a Goal,
    /// What the student calls the names that are bound around the goal.
    pub scope: &'a [Name],
    pub conclusion: &'a Stated<'a>,
    /// One for each of the goal's. Only an optional one may be absent.
    pub premises: &'a [Option<Stated<'a>>],
}

/// What the steps that hold have settled for the whole tree. A step that fails leaves it as it was.
#[derive(Default)]
pub struct Settled {
    /// The variables of the exercise's context.
    pub rigid: Vec<Name>,
    /// What the variables in the exercise's annotations stand for.
    pub annotations: Substitution,
    /// The variables that a line below the present one generalises. No annotation's variable may stand for them.
    pub generalised: Vec<Name>,
    /// Those that the last step's `let` generalises, which count only above its definition.
    pub generalised_by_let: Vec<Name>,
    /// With constraints, the variables that are not fresh any more.
    pub used: FxHashSet<Name>,
}

impl Step<'_> {
    pub fn check(&self, settled: &mut Settled) -> Result<(), Fault> {
        self.check_contexts()?;
        self.check_annotations_agree()?;
        let rule = &self.goal.rule;
        let mut types = Substitution::default();

        for (index, premise) in self.stated_premises() {
            let place = || Place::Premise(self.goal.premises[index].goal.text.clone());
            let may_be_a_scheme = index == 0 && rule.premises.get(1).is_some_and(|next| next.is_generalised);
            if !premise.judgment.scheme.bound.is_empty() && !may_be_a_scheme {
                return Err(Fault::Quantifier(place()));
            }
            self.fit(&rule.premises[index].ty, &premise.judgment.scheme.body, place, &mut types)?;
            if !rule.premises[index].is_generalised {
                self.fit_monomorphic_binders(index, premise, &mut types)?;
            }
        }
        let scheme = &self.conclusion.judgment.scheme;
        self.fit(&rule.conclusion, &scheme.body, || Place::Conclusion, &mut types)?;
        let generalised_by_let = self.check_generalised_binders(&types)?;

        match &rule.instance {
            Some((source, _)) if self.goal.premises.is_empty() => self.check_instance(source, scheme)?,
            Some((source, ty)) => self.check_instance(source, &types.apply(ty).into())?,
            None => {}
        }
        let generalised = self.check_quantifier()?;
        settled.annotations = self.with_annotations(&types, &generalised, settled)?;
        settled.generalised.extend(generalised);
        settled.generalised_by_let = generalised_by_let;
        Ok(())
    }

    /// Gen and Inst, whose one premise is about the same term:
    ///     Γ ⊢ M : ∀ᾱ. τ   if   Γ ⊢ M : τ
    ///     Γ ⊢ M : σ′      if   Γ ⊢ M : σ,  σ ⪰ σ′
    ///
    /// It gives the variables ᾱ.
    pub fn check_gen_or_inst(&self, premise: &Stated<'_>) -> Result<Vec<Name>, Fault> {
        if self.language.let_rule == LetRule::Mono {
            return Err(Fault::RepeatsItsPremise);
        }
        self.check_context(&self.goal.text, premise.judgment, &[])?;
        let above = &premise.judgment.scheme;
        let below = &self.conclusion.judgment.scheme;
        if is_instance(above, below, self.language) {
            return Ok(Vec::new());
        }
        if below.bound.is_empty() {
            return Err(Fault::NoInstanceOfPremise(Box::new(above.clone())));
        }
        self.generalisation(&above.body, self.goal).check(&above.body, below, Place::Conclusion)
    }

    pub(super) fn stated_premises(&self) -> impl Iterator<Item = (usize, &Stated<'_>)> {
        self.premises.iter().enumerate().filter_map(|(index, premise)| Some((index, premise.as_ref()?)))
    }

    pub(super) fn check_contexts(&self) -> Result<(), Fault> {
        for (index, premise) in self.stated_premises() {
            self.check_context(&self.goal.premises[index].goal.text, premise.judgment, &premise.names)?;
        }
        Ok(())
    }

    fn check_context(&self, subterm: &str, premise: &Judgment, bound: &[Name]) -> Result<(), Fault> {
        let fault =
            |name: Name, difference: Difference| Fault::Context { premise: subterm.to_owned(), name, difference };
        if let Some(name) = bound.iter().find(|name| *name != NOBODY && !premise.context.contains_key(*name)) {
            return Err(fault(name.clone(), Difference::Lacks));
        }
        let own = &self.conclusion.judgment.context;
        if Rc::ptr_eq(own, &premise.context) {
            return Ok(());
        }
        match difference(own, &premise.context, bound, self.language) {
            Some((name, difference)) => Err(fault(name, difference)),
            None => Ok(()),
        }
    }

    /// Extends `types` so that `required` is `found`.
    fn fit(
        &self,
        required: &Type,
        found: &Type,
        place: impl Fn() -> Place,
        types: &mut Substitution,
    ) -> Result<(), Fault> {
        let known = types.bindings().len();
        if Comparer::new(self.language).matches(required, found, types) {
            return Ok(());
        }
        let before: Substitution = types.bindings()[..known].iter().cloned().collect();
        Err(Fault::OtherType {
            place: place(),
            required: Box::new(before.apply(required)),
            found: Box::new(found.clone().into()),
        })
    }

    /// The names that the rule binds in a premise and that can be seen there: each with its position and its scheme.
    pub(super) fn visible_binders<'s>(&self, premise: &'s Stated<'_>) -> Vec<(usize, &'s Name, &'s Scheme)> {
        let mut visible = Vec::new();
        for (position, name) in premise.names.iter().enumerate() {
            if let Some(scheme) = premise.judgment.context.get(name)
                && !premise.names[position + 1..].contains(name)
            {
                visible.push((position, name, scheme));
            }
        }
        visible
    }

    fn fit_monomorphic_binders(
        &self,
        index: usize,
        premise: &Stated<'_>,
        types: &mut Substitution,
    ) -> Result<(), Fault> {
        for (position, name, scheme) in self.visible_binders(premise) {
            let place = || Place::Binder(name.clone());
            if !scheme.bound.is_empty() {
                return Err(Fault::Quantifier(place()));
            }
            self.fit(&self.goal.rule.premises[index].binders[position], &scheme.body, place, types)?;
        }
        Ok(())
    }

    fn check_generalised_binders(&self, types: &Substitution) -> Result<Vec<Name>, Fault> {
        let mut generalised = Vec::new();
        let requirements = &self.goal.rule.premises;
        for (index, premise) in self.stated_premises() {
            if !requirements[index].is_generalised {
                continue;
            }
            // What `let rec` generalises is the function, whose own line comes last.
            let defined =
                if self.goal.premises.last().is_some_and(|last| last.is_optional) { requirements.len() - 1 } else { 0 };
            let defined_type = types.apply(&requirements[defined].ty);
            let generalisation = self.generalisation(&defined_type, &self.goal.premises[defined].goal);
            for (position, name, scheme) in self.visible_binders(premise) {
                let ty = types.apply(&requirements[index].binders[position]);
                generalised.extend(generalisation.check(&ty, scheme, Place::Binder(name.clone()))?);
            }
        }
        Ok(generalised)
    }

    fn generalisation<'s>(&'s self, of: &'s Type, goal: &Goal) -> Generalisation<'s> {
        Generalisation {
            language: self.language,
            context: &self.conclusion.judgment.context,
            of,
            is_value: goal.is_value,
        }
    }

    fn check_instance(&self, source: &Source, needed: &Scheme) -> Result<(), Fault> {
        let context = &self.conclusion.judgment.context;
        let (text, scheme) = match source {
            Source::Bound(level) => (self.scope[*level].as_str(), context.get(&self.scope[*level])),
            Source::Free { name, in_language } => (name.as_str(), context.get(name).or(in_language.as_ref())),
            Source::Fixed { text, scheme } => (text.as_str(), Some(scheme)),
        };
        let Some(scheme) = scheme else { return Err(Fault::NotInContext(text.into())) };
        if is_instance(scheme, needed, self.language) {
            return Ok(());
        }
        Err(Fault::NoInstance {
            of: text.to_owned(),
            scheme: Box::new(scheme.clone()),
            needed: Box::new(needed.clone()),
        })
    }

    /// A line may generalise its own type, wherever a line for Gen could.
    fn check_quantifier(&self) -> Result<Vec<Name>, Fault> {
        let scheme = &self.conclusion.judgment.scheme;
        let is_looked_up = self.goal.premises.is_empty() && self.language.let_rule != LetRule::Mono;
        if scheme.bound.is_empty() || is_looked_up {
            return Ok(Vec::new());
        }
        self.generalisation(&scheme.body, self.goal).check(&scheme.body, scheme, Place::Conclusion)
    }

    /// Holds each binder's type to its annotations, and gives what the variables in the exercise's now stand for.
    fn with_annotations(
        &self,
        types: &Substitution,
        generalised: &[Name],
        settled: &Settled,
    ) -> Result<Substitution, Fault> {
        let mut annotations = settled.annotations.clone();
        let comparer = Comparer { language: self.language, rigid: &settled.rigid };
        for (premise, requirement) in self.goal.required().zip(&self.goal.rule.premises) {
            for (binder, ty) in premise.binders.iter().zip(&requirement.binders) {
                if binder.name == NOBODY && requirement.binders.len() > 1 {
                    continue;
                }
                let found = types.apply(ty);
                self.check_own_annotation(binder, &found)?;
                let Some(annotation) = &binder.annotation else { continue };
                let fits = comparer.matches(annotation, &found, &mut annotations);
                if !fits
                    || (self.language.annotations == Annotations::Rigid && !is_a_renaming(&annotations, &settled.rigid))
                {
                    return Err(Fault::Annotation {
                        name: binder.name.clone(),
                        annotation: Box::new(annotation.clone()),
                        found: Box::new(found),
                    });
                }
                // A variable of an annotation is one type throughout the term.
                let meanings =
                    variables_of(annotation.variables().iter().filter_map(|variable| annotations.get(variable)));
                let is_generalised =
                    |variable: &Name| generalised.contains(variable) || settled.generalised.contains(variable);
                if let Some(variable) = meanings.into_iter().find(is_generalised) {
                    return Err(Fault::NotGeneralisable { variable, hindrance: Hindrance::InAnnotation });
                }
            }
        }
        Ok(annotations)
    }

    /// An annotation that the student has filled in is the binder's type.
    pub(super) fn check_own_annotation(&self, binder: &Binder, found: &Type) -> Result<(), Fault> {
        match self.conclusion.pattern_of(binder, self.goal).and_then(Pattern::annotation) {
            Some(own) if own != found && Some(own) != binder.annotation.as_ref() => Err(Fault::Annotation {
                name: binder.name.clone(),
                annotation: Box::new(own.clone()),
                found: Box::new(found.clone()),
            }),
            _ => Ok(()),
        }
    }

    /// Annotations may be dropped or filled in from one line to the next, but not changed.
    pub(super) fn check_annotations_agree(&self) -> Result<(), Fault> {
        let own: FxHashMap<_, _> = self.conclusion.own_annotations(self.goal).collect();
        if own.is_empty() {
            return Ok(());
        }
        for (index, premise) in self.stated_premises() {
            let goal = &self.goal.premises[index].goal;
            if premise.own_annotations(goal).any(|(span, ty)| own.get(&span).is_some_and(|other| *other != ty)) {
                return Err(Fault::OtherAnnotation(goal.text.clone()));
            }
        }
        Ok(())
    }
}

/// Whether each variable stands for a variable of its own, which is none of those that are `taken`.
fn is_a_renaming(substitution: &Substitution, taken: &[Name]) -> bool {
    let mut seen: FxHashSet<&Name> = taken.iter().collect();
    substitution.bindings().iter().all(|(_, ty)| ty.as_variable().is_some_and(|variable| seen.insert(variable)))
}

impl<'a> Stated<'a> {
    /// What the student wrote for one of the goal's binders.
    pub fn pattern_of(&self, binder: &Binder, goal: &Goal) -> Option<&'a Pattern> {
        let position = goal.patterns.iter().position(|given| given.span == binder.pattern_span)?;
        self.patterns.get(position).copied()
    }

    /// The annotations that are not the exercise's, by the place of their pattern in the exercise.
    fn own_annotations(&self, goal: &Goal) -> impl Iterator<Item = (Span, &Type)> {
        goal.patterns.iter().zip(&self.patterns).filter_map(|(given, written)| {
            let annotation = written.annotation()?;
            if given.annotation.as_ref() == Some(annotation) { None } else { Some((given.span, annotation)) }
        })
    }
}
