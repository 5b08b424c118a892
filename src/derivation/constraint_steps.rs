//! Whether a line `Γ ⊢ M : T | C` is what the course's rule makes of the student's own premises.
//!
//! The rules are those of [`crate::textbook::constraints`]. They are run on the goal's frame, whose holes have the types
//! that the student gave to the premises.

use std::collections::BTreeSet;

use super::drawing::Judgment;
use super::fault::{Fault, Place};
use super::goal::hole;
use super::rules::Source;
use super::schemes::is_free_in;
use super::steps::{Settled, Step};
use crate::base::Name;
use crate::compare::Comparer;
use crate::syntax::terms::Term;
use crate::syntax::types::substitution::Substitution;
use crate::syntax::types::{Context, Equation, Scheme, Type, variables_of};
use crate::textbook::algorithm_of;
use crate::textbook::constraints::{Generated, generate};

/// Equations in no order, each with its sides in a fixed one.
type EquationSet = BTreeSet<Equation>;

/// What the student calls the rule's fresh variables, as far as is known.
struct Naming<'a> {
    comparer: Comparer<'a>,
    names: Substitution,
}

impl Step<'_> {
    pub fn check_with_constraints(&self, settled: &mut Settled) -> Result<(), Fault> {
        self.check_contexts()?;
        self.check_annotations_agree()?;
        let generated = self.generate()?;
        let fresh: Vec<Name> = generated.derivation.all_fresh_variables().into_iter().cloned().collect();
        let mut others = variables_of(generated.derivation.all_types());
        others.retain(|variable| !fresh.contains(variable));
        let comparer = Comparer { language: self.language, rigid: &others };
        let mut naming = Naming { comparer, names: Substitution::default() };

        for (index, premise) in self.stated_premises() {
            let given = &self.goal.premises[index];
            let Some(derived) = generated.derivation.at(given.goal.span) else { continue };
            for (position, name, scheme) in self.visible_binders(premise) {
                let binder = &given.binders[position];
                let Some(required) = derived.bound.lookup(&binder.name) else { continue };
                naming.fit(&required.body, scheme, Place::Binder(name.clone()))?;
                self.check_own_annotation(binder, &scheme.body)?;
            }
            naming.fit(&derived.ty, &premise.judgment.scheme, Place::Premise(given.goal.text.clone()))?;
        }
        let of_binders = naming.names.bindings().len();
        naming.fit(&generated.derivation.ty, &self.conclusion.judgment.scheme, Place::Conclusion)?;
        self.check_equations(&generated.equations, &mut naming)?;

        let mut made = Vec::new();
        for (position, (_, name)) in naming.names.bindings().iter().enumerate() {
            let Some(name) = name.as_variable() else { continue };
            let is_in_premises = position >= of_binders && self.premises_mention(name);
            let is_in_context = is_free_in(&self.conclusion.judgment.context, name);
            if is_in_premises || is_in_context || settled.used.contains(name) || made.contains(name) {
                return Err(Fault::NotFresh(name.clone()));
            }
            made.push(name.clone());
        }
        settled.used.extend(made);
        Ok(())
    }

    /// Whether the course's notes have a rule for this step.
    pub fn is_in_the_notes(&self) -> bool {
        self.generate().map_or(true, |generated| generated.follows_notes)
    }

    fn generate(&self) -> Result<Generated, Fault> {
        let mut context = Context::default();
        for (index, premise) in self.stated_premises() {
            context.assume(hole(index), premise.judgment.scheme.body.clone().into());
        }
        let mut frame = &self.goal.frame;
        let renamed: Term;
        let mut name = frame.name().cloned().unwrap_or_default();
        if let Some((Source::Bound(level), _)) = &self.goal.rule.instance
            && self.goal.premises.is_empty()
        {
            name = self.scope[*level].clone();
            renamed = Term::variable(name.clone(), frame.span);
            frame = &renamed;
        }
        if let Some(scheme) = self.conclusion.judgment.context.get(&name) {
            context.assume(name.clone(), scheme.clone());
        }
        generate(self.language, algorithm_of(self.language).rules(), frame, &context)
            .map_err(|_| Fault::NotInContext(name))
    }

    /// C is what the rule adds, alone or together with all the equations so far.
    fn check_equations(&self, added: &[Equation], naming: &mut Naming<'_>) -> Result<(), Fault> {
        let written = set_of([self.conclusion.judgment]);
        let of_premises = set_of(self.stated_premises().map(|(_, premise)| premise.judgment));
        for equation in added {
            // A new equation is likelier to be the rule's than one that a premise has already.
            let mut candidates = written.difference(&of_premises).chain(written.intersection(&of_premises));
            let _is_written = candidates.any(|candidate| naming.fit_equation(equation, candidate));
        }
        let added: Vec<Equation> = added.iter().map(|equation| equation.map(|side| naming.names.apply(side))).collect();
        let own: EquationSet = added.iter().map(ordered).collect();
        if written == own || written == &own | &of_premises {
            return Ok(());
        }
        let above = self.drawing.lines_above(self.conclusion.line);
        let so_far = &own | &set_of(above.iter().filter_map(|line| line.judgment()));
        if written == so_far {
            return Ok(());
        }
        let is_nearly = |right: &EquationSet| written.symmetric_difference(right).all(|odd| odd.left == odd.right);
        if is_nearly(&own) || is_nearly(&(&own | &of_premises)) || is_nearly(&so_far) {
            return Err(Fault::TrivialEquations(added));
        }
        Err(Fault::Equations(added))
    }

    fn premises_mention(&self, variable: &Name) -> bool {
        self.stated_premises().any(|(_, premise)| {
            let Judgment { scheme, constraints, .. } = premise.judgment;
            let mut sides = constraints.iter().flatten().flat_map(Equation::sides);
            scheme.body.mentions(variable) || sides.any(|side| side.mentions(variable))
        })
    }
}

impl Naming<'_> {
    fn fit(&mut self, required: &Type, found: &Scheme, place: Place) -> Result<(), Fault> {
        if !found.bound.is_empty() {
            return Err(Fault::Quantifier(place));
        }
        if self.extend(required, &found.body) {
            return Ok(());
        }
        Err(Fault::OtherType { place, required: Box::new(self.names.apply(required)), found: Box::new(found.clone()) })
    }

    fn fit_equation(&mut self, required: &Equation, found: &Equation) -> bool {
        let as_pair = |equation: &Equation| Type::tuple(vec![equation.left.clone(), equation.right.clone()]);
        self.extend(&as_pair(required), &as_pair(found)) || self.extend(&as_pair(required), &as_pair(&found.flipped()))
    }

    /// Takes the names that make `required` into `found`, if there are such. A fresh variable stands only for a variable.
    fn extend(&mut self, required: &Type, found: &Type) -> bool {
        let mut names = self.names.clone();
        let fits = self.comparer.matches(required, found, &mut names)
            && names.bindings().iter().all(|(_, name)| name.as_variable().is_some());
        if fits {
            self.names = names;
        }
        fits
    }
}

fn set_of<'a>(judgments: impl IntoIterator<Item = &'a Judgment>) -> EquationSet {
    judgments.into_iter().flat_map(|judgment| judgment.constraints.iter().flatten()).map(ordered).collect()
}

fn ordered(equation: &Equation) -> Equation {
    if equation.left <= equation.right { equation.clone() } else { equation.flipped() }
}
