//! Finds the equations that the rules generate among a student's, whatever the student has called the fresh variables.

use crate::base::Name;
use crate::base::limits::{Budget, Limit};
use crate::syntax::types::substitution::Substitution;
use crate::syntax::types::{Equation, Head, Type};

/// What each of the reference's variables has turned out to be in the student's work.
pub struct Embedding<'a> {
    /// Variables that may stand for any type. The others each stand for a variable of their own.
    wildcards: &'a [Name],
    images: Vec<(Name, Type)>,
    budget: &'a mut Budget,
}

impl<'a> Embedding<'a> {
    /// The `fixed` variables stand for themselves.
    pub fn new(fixed: &[Name], wildcards: &'a [Name], budget: &'a mut Budget) -> Embedding<'a> {
        let images = fixed.iter().map(|name| (name.clone(), Type::variable(name.clone()))).collect();
        Embedding { wildcards, images, budget }
    }

    /// Takes the submitted type for the reference's if it can be, and otherwise changes nothing.
    pub fn add_type(&mut self, reference: &Type, submitted: &Type) -> Result<bool, Limit> {
        let known = self.images.len();
        let fits = self.matches(reference, submitted)?;
        if !fits {
            self.images.truncate(known);
        }
        Ok(fits)
    }

    /// Whether each of the reference's equations is among the submitted ones, or says nothing and so may be left out.
    /// If not, nothing is changed.
    pub fn add_equations(&mut self, reference: &[Equation], submitted: &[Equation]) -> Result<bool, Limit> {
        // Going on with the equation that has the fewest ways left keeps the search short.
        let mut fewest: Option<(usize, Vec<Equation>)> = None;
        for (index, equation) in reference.iter().enumerate() {
            let ways = self.ways_to_match(equation, submitted)?;
            let is_forced = ways.len() <= 1;
            if fewest.as_ref().is_none_or(|(_, others)| ways.len() < others.len()) {
                fewest = Some((index, ways));
            }
            if is_forced {
                break;
            }
        }
        let Some((index, ways)) = fewest else { return Ok(true) };
        let mut rest = reference.to_vec();
        let equation = rest.remove(index);
        self.budget.spend(rest.len())?;
        let known = self.images.len();
        for way in ways {
            if self.matches_equation(&equation, &way)? && self.add_equations(&rest, submitted)? {
                return Ok(true);
            }
            self.images.truncate(known);
        }
        Ok(false)
    }

    /// The same, but one of the reference's equations may be absent. That one is then taken for the nearest.
    pub fn add_all_but_one(&mut self, reference: &[Equation], submitted: &[Equation]) -> Result<bool, Limit> {
        if self.add_equations(reference, submitted)? {
            return Ok(true);
        }
        for index in 0..reference.len() {
            let mut others = reference.to_vec();
            let absent = others.remove(index);
            if self.add_equations(&others, submitted)? {
                self.add_nearest(&absent, submitted)?;
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn ways_to_match(&mut self, equation: &Equation, submitted: &[Equation]) -> Result<Vec<Equation>, Limit> {
        let mut candidates: Vec<Equation> = submitted.iter().flat_map(|one| [one.clone(), one.flipped()]).collect();
        for side in equation.sides() {
            if let Some(image) = self.image_of(side) {
                candidates.push(Equation::new(image.clone(), image));
            }
        }
        let known = self.images.len();
        let mut ways = Vec::new();
        for candidate in candidates {
            if self.matches_equation(equation, &candidate)? && !ways.contains(&candidate) {
                ways.push(candidate);
            }
            self.images.truncate(known);
        }
        Ok(ways)
    }

    fn matches_equation(&mut self, reference: &Equation, submitted: &Equation) -> Result<bool, Limit> {
        Ok(self.matches(&reference.left, &submitted.left)? && self.matches(&reference.right, &submitted.right)?)
    }

    fn matches(&mut self, reference: &Type, submitted: &Type) -> Result<bool, Limit> {
        self.budget.spend(1 + self.images.len() / 16)?;
        if let Some(variable) = reference.as_variable() {
            return Ok(self.take_for(variable, submitted));
        }
        if reference.head != submitted.head || reference.arguments.len() != submitted.arguments.len() {
            return Ok(false);
        }
        for (reference, submitted) in reference.arguments.iter().zip(&submitted.arguments) {
            if !self.matches(reference, submitted)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn take_for(&mut self, variable: &Name, submitted: &Type) -> bool {
        if let Some(image) = self.image_of_variable(variable) {
            return image == submitted;
        }
        let is_taken = self.images.iter().any(|(other, image)| image == submitted && !self.wildcards.contains(other));
        if !self.wildcards.contains(variable) && (submitted.as_variable().is_none() || is_taken) {
            return false;
        }
        self.images.push((variable.clone(), submitted.clone()));
        true
    }

    fn image_of_variable(&self, variable: &Name) -> Option<&Type> {
        self.images.iter().find(|(known, _)| known == variable).map(|(_, image)| image)
    }

    /// The type in the student's terms, if all its variables are known.
    fn image_of(&self, ty: &Type) -> Option<Type> {
        if ty.variables().iter().any(|variable| self.image_of_variable(variable).is_none()) {
            return None;
        }
        Some(ty.replace(&|variable| self.image_of_variable(variable).cloned()))
    }

    /// Takes the variables of two types for one another wherever they stand in the same place, and are not yet taken.
    pub fn add_what_fits(&mut self, reference: &Type, submitted: &Type) {
        if let Some(variable) = reference.as_variable() {
            self.take_for(variable, submitted);
        } else if reference.head == submitted.head {
            for (reference, submitted) in reference.arguments.iter().zip(&submitted.arguments) {
                self.add_what_fits(reference, submitted);
            }
        }
    }

    /// The same for an equation and the submitted one, either way round, that then agrees with it in the most places.
    pub fn add_nearest(&mut self, reference: &Equation, submitted: &[Equation]) -> Result<(), Limit> {
        let known = self.images.len();
        let mut nearest: Option<(usize, Equation)> = None;
        for candidate in submitted.iter().flat_map(|one| [one.clone(), one.flipped()]) {
            self.budget.spend(reference.size() * (1 + known / 16))?;
            self.add_what_fits(&reference.left, &candidate.left);
            self.add_what_fits(&reference.right, &candidate.right);
            let agreement =
                self.agreement(&reference.left, &candidate.left) + self.agreement(&reference.right, &candidate.right);
            self.images.truncate(known);
            if nearest.as_ref().is_none_or(|(best, _)| agreement > *best) {
                nearest = Some((agreement, candidate));
            }
        }
        if let Some((_, candidate)) = nearest {
            self.add_what_fits(&reference.left, &candidate.left);
            self.add_what_fits(&reference.right, &candidate.right);
        }
        Ok(())
    }

    fn agreement(&self, reference: &Type, submitted: &Type) -> usize {
        match &reference.head {
            Head::Variable(variable) if self.image_of_variable(variable) == Some(submitted) => 1,
            Head::Variable(_) => 0,
            head if *head != submitted.head => 0,
            _ => {
                1 + reference
                    .arguments
                    .iter()
                    .zip(&submitted.arguments)
                    .map(|(one, other)| self.agreement(one, other))
                    .sum::<usize>()
            }
        }
    }

    /// The reference's variables in the student's terms, as far as they are known.
    pub fn into_substitution(self) -> Substitution {
        self.images.into_iter().collect()
    }
}
