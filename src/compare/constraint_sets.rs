//! Whether two sets of constraints are the same up to order, sides, repeats, trivial equations and fresh names.

use std::collections::BTreeSet;

use crate::base::Name;
use crate::base::limits::{Budget, Limit};
use crate::syntax::types::{Equation, Head, Type};

/// The equations that say something, each once.
pub fn essential(equations: &[Equation]) -> Vec<Equation> {
    let mut distinct = BTreeSet::new();
    for equation in equations {
        if equation.left != equation.right {
            // The lesser way round stands for both.
            distinct.insert(equation.clone().min(equation.flipped()));
        }
    }
    distinct.into_iter().collect()
}

/// Looks for a one-to-one renaming, which leaves the `fixed` variables alone, from one type and set to the other.
pub fn are_same(
    (submitted_type, submitted_equations): (&Type, &[Equation]),
    (reference_type, reference_equations): (&Type, &[Equation]),
    fixed: &[Name],
    budget: &mut Budget,
) -> Result<bool, Limit> {
    let mut submitted = essential(submitted_equations);
    let mut reference = essential(reference_equations);
    if submitted.len() != reference.len() {
        return Ok(false);
    }
    let mut search = Search { renaming: Vec::new(), budget };
    for name in fixed {
        search.renaming.push(VariablePair { submitted: name.clone(), reference: name.clone() });
    }
    if !search.pair_types(submitted_type, reference_type)? {
        return Ok(false);
    }
    search.pair_sets(&mut submitted, &mut reference)
}

/// A backtracking search. A failed attempt may leave pairs behind, so whoever made it cuts the renaming back.
struct Search<'a> {
    renaming: Vec<VariablePair>,
    budget: &'a mut Budget,
}

struct VariablePair {
    submitted: Name,
    reference: Name,
}

/// A submitted equation, by its index, and all that it could be paired with.
struct Choice {
    index: usize,
    partners: Vec<Partner>,
}

/// An equation of the reference, by its index, and which way round it fits.
struct Partner {
    index: usize,
    orientation: Orientation,
}

#[derive(Clone, Copy)]
enum Orientation {
    AsWritten,
    Flipped,
}

impl Search<'_> {
    /// Pairs off the equations. If they cannot be, both sets are left as they were.
    fn pair_sets(&mut self, submitted: &mut Vec<Equation>, reference: &mut Vec<Equation>) -> Result<bool, Limit> {
        let Some(choice) = self.narrowest_choice(submitted, reference)? else { return Ok(true) };
        let equation = submitted.remove(choice.index);
        let settled = self.renaming.len();
        for Partner { index, orientation } in choice.partners {
            let partner = reference.remove(index);
            if self.pair_equations(&equation, &partner, orientation)? && self.pair_sets(submitted, reference)? {
                return Ok(true);
            }
            self.renaming.truncate(settled);
            reference.insert(index, partner);
        }
        submitted.insert(choice.index, equation);
        Ok(false)
    }

    /// The submitted equation that has the fewest partners, unless none is left.
    fn narrowest_choice(&mut self, submitted: &[Equation], reference: &[Equation]) -> Result<Option<Choice>, Limit> {
        let mut narrowest: Option<Choice> = None;
        for (index, equation) in submitted.iter().enumerate() {
            let partners = self.partners(equation, reference)?;
            if partners.len() <= 1 {
                return Ok(Some(Choice { index, partners }));
            }
            if narrowest.as_ref().is_none_or(|choice| partners.len() < choice.partners.len()) {
                narrowest = Some(Choice { index, partners });
            }
        }
        Ok(narrowest)
    }

    fn partners(&mut self, equation: &Equation, reference: &[Equation]) -> Result<Vec<Partner>, Limit> {
        let settled = self.renaming.len();
        let mut partners = Vec::new();
        for (index, candidate) in reference.iter().enumerate() {
            for orientation in [Orientation::AsWritten, Orientation::Flipped] {
                if self.pair_equations(equation, candidate, orientation)? {
                    partners.push(Partner { index, orientation });
                }
                self.renaming.truncate(settled);
            }
        }
        Ok(partners)
    }

    fn pair_equations(
        &mut self,
        submitted: &Equation,
        reference: &Equation,
        orientation: Orientation,
    ) -> Result<bool, Limit> {
        let (left, right) = match orientation {
            Orientation::AsWritten => (&reference.left, &reference.right),
            Orientation::Flipped => (&reference.right, &reference.left),
        };
        Ok(self.pair_types(&submitted.left, left)? && self.pair_types(&submitted.right, right)?)
    }

    fn pair_types(&mut self, submitted: &Type, reference: &Type) -> Result<bool, Limit> {
        // Looking a variable up takes longer as the renaming grows.
        self.budget.spend(1 + self.renaming.len() / 16)?;
        let heads_pair = match (&submitted.head, &reference.head) {
            (Head::Variable(submitted), Head::Variable(reference)) => self.pair_variables(submitted, reference),
            (submitted, reference) => submitted == reference,
        };
        if !heads_pair || submitted.arguments.len() != reference.arguments.len() {
            return Ok(false);
        }
        for (submitted, reference) in submitted.arguments.iter().zip(&reference.arguments) {
            if !self.pair_types(submitted, reference)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Pairs the two, unless either is paired with another already.
    fn pair_variables(&mut self, submitted: &Name, reference: &Name) -> bool {
        for pair in &self.renaming {
            if pair.submitted == *submitted || pair.reference == *reference {
                return pair.submitted == *submitted && pair.reference == *reference;
            }
        }
        self.renaming.push(VariablePair { submitted: submitted.clone(), reference: reference.clone() });
        true
    }
}
