//! Whether constraints that are not right are still recognisably this term's, and what their variables stand for.

use super::{Agreement, ReferenceConstraints};
use crate::answer::constraints::ConstrainedType;
use crate::base::limits::{Budget, Limit};
use crate::compare::constraint_sets::essential;
use crate::compare::embedding::Embedding;
use crate::compare::resemblance::{Overlap, Resemblance, shared_by_types};
use crate::compare::slips::differ_by_one_slip;
use crate::language::Language;
use crate::syntax::types::substitution::Substitution;
use crate::syntax::types::{Equation, Sort, Type, variables_of};

/// Constraints that agree with the real ones in fewer places than this could have been written without seeing the term.
const LEAST_EVIDENCE: usize = 4;

/// What is trusted first to tell which of the student's variables is which.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Guide {
    Type,
    Equations,
}

impl ReferenceConstraints {
    /// The names that the student seems to have for the reference's variables. Those that they do not have get names
    /// that they do not use.
    pub fn likeliest_names(&self, submitted: &ConstrainedType, language: &Language) -> Result<Substitution, Limit> {
        let by_type = self.names_by(Guide::Type, submitted, language)?;
        let by_equations = self.names_by(Guide::Equations, submitted, language)?;
        let is_nearer = self.resemblance(submitted, &by_equations)? > self.resemblance(submitted, &by_type)?;
        Ok(if is_nearer { by_equations } else { by_type })
    }

    fn names_by(&self, guide: Guide, submitted: &ConstrainedType, language: &Language) -> Result<Substitution, Limit> {
        let required = essential(&self.constrained.equations);
        let mut budget = Budget::default();
        let mut embedding = Embedding::new(&self.fixed, &[], &mut budget);
        let has_the_type = guide == Guide::Type && embedding.add_type(&self.constrained.ty, &submitted.ty)?;
        if !embedding.add_all_but_one(&required, &submitted.equations)? {
            if !has_the_type {
                embedding.add_what_fits(&self.constrained.ty, &submitted.ty);
            }
            for equation in &required {
                embedding.add_nearest(equation, &submitted.equations)?;
            }
        }
        if !has_the_type {
            embedding.add_what_fits(&self.constrained.ty, &submitted.ty);
        }
        let mut names = embedding.into_substitution();
        let mut taken = variables_of(submitted.types());
        taken.extend_from_slice(&self.fixed);
        let mut fresh = language.notation.fresh_variables(&taken);
        for variable in variables_of(self.constrained.types()) {
            if names.get(&variable).is_none() {
                names.bind(variable, Type::variable(fresh(Sort::Ordinary)));
            }
        }
        Ok(names)
    }

    /// Whether constraints that are not right are still recognisably those of this term. `names` are the
    /// [`Self::likeliest_names`].
    pub(super) fn resemblance(&self, submitted: &ConstrainedType, names: &Substitution) -> Result<Resemblance, Limit> {
        let overlap = self.overlap(submitted, names)?;
        let has_the_type = names.apply(&self.constrained.ty) == submitted.ty;
        if has_the_type && overlap.differs_in_one_place() {
            return Ok(Resemblance::OneSlip);
        }
        // Where the rules are the student's to choose, theirs may look unlike ours.
        let least = if self.follows_notes { Resemblance::AnotherProblem } else { Resemblance::Doubtful };
        Ok(overlap.resemblance().max(least))
    }

    /// The same, as far as there is evidence for it. Later stages are paid for on the strength of this.
    /// `is_annotated` is whether the student has tied an unknown to each λ of the term.
    pub fn proven_resemblance(
        &self,
        submitted: &ConstrainedType,
        names: &Substitution,
        is_annotated: bool,
        language: &Language,
    ) -> Result<Resemblance, Limit> {
        let mut resemblance = self.resemblance(submitted, names)?;
        // `{Nat = Bool}` is one place from many a small set, and leaves nothing to do after it.
        if let [only] = &submitted.equations[..]
            && only.left != only.right
            && variables_of(only.sides()).is_empty()
        {
            resemblance = resemblance.min(Resemblance::SameProblem);
        }
        let overlap = self.overlap(submitted, names)?;
        let ty = names.apply(&self.constrained.ty);
        if is_annotated && resemblance == Resemblance::AnotherProblem {
            return self.resemblance_apart_from_equations(submitted, &ty, language);
        }
        if is_annotated && (ty == submitted.ty || overlap.is_whole()) {
            return Ok(resemblance);
        }
        // A variable that may be called anything agrees with the first place where it is looked for.
        let written = variables_of(submitted.types());
        let mut agreed_by_naming = 0;
        for (variable, image) in names.bindings() {
            if !self.fixed.contains(variable) && image.as_variable().is_some_and(|name| written.contains(name)) {
                agreed_by_naming += 1;
            }
        }
        let evidence = (overlap.shared + shared_by_types(&ty, &submitted.ty)).saturating_sub(agreed_by_naming);
        let is_one_slip = ty == submitted.ty && overlap.differs_in_one_place();
        if evidence + usize::from(is_one_slip) >= LEAST_EVIDENCE {
            Ok(resemblance)
        } else if evidence == 0 && self.follows_notes {
            Ok(Resemblance::AnotherProblem)
        } else {
            Ok(resemblance.min(Resemblance::Doubtful))
        }
    }

    /// The equations tell nothing if the term has none, or if the student's own rules name every part.
    fn resemblance_apart_from_equations(
        &self,
        submitted: &ConstrainedType,
        ty: &Type,
        language: &Language,
    ) -> Result<Resemblance, Limit> {
        let written = essential(&submitted.equations).len();
        let generated = essential(&self.constrained.equations).len();
        if written > generated && self.agreement(submitted, language)? == Agreement::SameSolution {
            return Ok(Resemblance::Doubtful);
        }
        if written > 0 || generated > 0 {
            return Ok(Resemblance::AnotherProblem);
        }
        let overlap = Overlap::of(&[as_equation(&submitted.ty)], &[as_equation(ty)], &mut Budget::default())?;
        let invents_a_variable = submitted.ty.variables().iter().any(|variable| !self.fixed.contains(variable));
        let at_most = if invents_a_variable { Resemblance::Doubtful } else { Resemblance::OneSlip };
        Ok(if shared_by_types(ty, &submitted.ty) == 0 {
            Resemblance::AnotherProblem
        } else {
            overlap.resemblance().min(at_most)
        })
    }

    fn overlap(&self, submitted: &ConstrainedType, names: &Substitution) -> Result<Overlap, Limit> {
        let mut budget = Budget::default();
        let renamed: Vec<Equation> =
            self.constrained.equations.iter().map(|equation| equation.map(|ty| names.apply(ty))).collect();
        let mut reference = essential(&renamed);
        let mut written = essential(&submitted.equations);
        let mut overlap = Overlap::of(&written, &reference, &mut budget)?;
        // A slip in the type counts as one in an equation does.
        reference.push(as_equation(&names.apply(&self.constrained.ty)));
        written.push(as_equation(&submitted.ty));
        overlap.is_one_slip = differ_by_one_slip(&written, &reference, &mut budget)?;
        Ok(overlap)
    }
}

/// The type in a form in which it can be compared as the equations are.
fn as_equation(ty: &Type) -> Equation {
    Equation::new(Type::tuple(Vec::new()), ty.clone())
}
