//! Whether two sets of constraints are the same up to order, sides, repeats, trivial equations and fresh names.

use std::collections::BTreeSet;

use crate::base::Name;
use crate::base::limits::{Budget, Limit};
use crate::syntax::types::{Equation, Head, Type};

/// The equations that say something, each once.
pub fn essential(equations: &[Equation]) -> Vec<Equation> {
    let oriented = equations
        .iter()
        .filter(|equation| equation.left != equation.right)
        .map(|equation| equation.clone().min(equation.flipped()));
    oriented.collect::<BTreeSet<_>>().into_iter().collect()
}

/// Looks for a one-to-one renaming, which leaves the `fixed` variables alone, from one type and set to the other.
pub fn are_same(
    theirs: (&Type, &[Equation]),
    ours: (&Type, &[Equation]),
    fixed: &[Name],
    budget: &mut Budget,
) -> Result<bool, Limit> {
    let (mut their_set, mut our_set) = (essential(theirs.1), essential(ours.1));
    let mut search = Search { pairs: fixed.iter().map(|name| (name.clone(), name.clone())).collect(), budget };
    Ok(their_set.len() == our_set.len()
        && search.pair(theirs.0, ours.0)?
        && search.pair_sets(&mut their_set, &mut our_set)?)
}

struct Search<'a> {
    pairs: Vec<(Name, Name)>,
    budget: &'a mut Budget,
}

impl Search<'_> {
    /// Pairs off the equations, always going on with the one that has the fewest partners left.
    fn pair_sets(&mut self, theirs: &mut Vec<Equation>, ours: &mut Vec<Equation>) -> Result<bool, Limit> {
        let mut best: Option<(usize, Vec<(usize, bool)>)> = None;
        for (index, equation) in theirs.iter().enumerate() {
            let mut partners = Vec::new();
            for (other, flipped) in (0..ours.len()).flat_map(|other| [(other, false), (other, true)]) {
                let known = self.pairs.len();
                partners.extend(self.pair_equations(equation, &ours[other], flipped)?.then_some((other, flipped)));
                self.pairs.truncate(known);
            }
            let is_forced = partners.len() <= 1;
            if best.as_ref().is_none_or(|(_, fewest)| partners.len() < fewest.len()) {
                best = Some((index, partners));
            }
            if is_forced {
                break;
            }
        }
        let Some((index, partners)) = best else { return Ok(true) };
        let (equation, known) = (theirs.remove(index), self.pairs.len());
        for (other, flipped) in partners {
            let partner = ours.remove(other);
            if self.pair_equations(&equation, &partner, flipped)? && self.pair_sets(theirs, ours)? {
                return Ok(true);
            }
            self.pairs.truncate(known);
            ours.insert(other, partner);
        }
        theirs.insert(index, equation);
        Ok(false)
    }

    fn pair_equations(&mut self, theirs: &Equation, ours: &Equation, flipped: bool) -> Result<bool, Limit> {
        let (left, right) = if flipped { (&ours.right, &ours.left) } else { (&ours.left, &ours.right) };
        Ok(self.pair(&theirs.left, left)? && self.pair(&theirs.right, right)?)
    }

    fn pair(&mut self, theirs: &Type, ours: &Type) -> Result<bool, Limit> {
        self.budget.spend(1 + self.pairs.len() / 16)?;
        let heads_pair = match (&theirs.head, &ours.head) {
            (Head::Variable(one), Head::Variable(other)) => {
                match self.pairs.iter().find(|(left, right)| left == one || right == other) {
                    Some((left, right)) => left == one && right == other,
                    None => {
                        self.pairs.push((one.clone(), other.clone()));
                        true
                    }
                }
            }
            (one, other) => one == other,
        };
        if !heads_pair || theirs.arguments.len() != ours.arguments.len() {
            return Ok(false);
        }
        for (theirs, ours) in theirs.arguments.iter().zip(&ours.arguments) {
            if !self.pair(theirs, ours)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
