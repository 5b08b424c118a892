//! Whether one small slip turns one set of equations into another.

use crate::base::limits::{Budget, Limit};
use crate::syntax::types::{Equation, Head, Type};
use crate::textbook::unification::Rule;

/// What two types have at a place where they part.
#[derive(PartialEq, Eq)]
struct Difference<'a> {
    submitted: &'a Type,
    reference: &'a Type,
}

impl Difference<'_> {
    /// `Nat` for `Bool`, `X` for `[X]` and `[Y]` for `X` are small. `Nat` for `X → Y` throws the equation away.
    fn is_small(&self) -> bool {
        let Difference { submitted, reference } = *self;
        submitted.as_variable().is_some()
            || reference.as_variable().is_some()
            || submitted.arguments == reference.arguments
            || submitted.arguments.contains(reference)
            || reference.arguments.contains(submitted)
    }
}

/// One small slip leaves out an equation, adds one, changes one place, has one variable wherever something else
/// belongs, or puts the right parts together wrongly. The order of the equations and of their sides does not count.
pub fn differ_by_one_slip(submitted: &[Equation], reference: &[Equation], budget: &mut Budget) -> Result<bool, Limit> {
    budget.spend((1 + submitted.len()) * (1 + reference.iter().map(Equation::size).sum::<usize>()))?;
    let added = only_in(submitted, reference);
    let mut lacking = only_in(reference, submitted);
    if added.is_empty() {
        return Ok(lacking.len() <= 1);
    }
    if let ([only], []) = (&added[..], &lacking[..]) {
        // Anyone can end a problem by adding a clash to it.
        return Ok(!Rule::without_swap(only).fails());
    }
    if added.len() != lacking.len() {
        return Ok(false);
    }
    if is_rearranged(&added, &lacking) {
        return Ok(true);
    }
    let mut all = Vec::new();
    for equation in added {
        let nearest = (0..lacking.len()).min_by_key(|index| differences(equation, lacking[*index]).len());
        if let Some(index) = nearest {
            all.extend(differences(equation, lacking.swap_remove(index)));
        }
    }
    if let [only] = &all[..] {
        return Ok(only.is_small());
    }
    Ok(all.iter().all(|one| *one == all[0] && one.submitted.as_variable().is_some()))
}

/// The equations of `one` that `other` lacks, each once.
fn only_in<'a>(one: &'a [Equation], other: &[Equation]) -> Vec<&'a Equation> {
    let mut found = Vec::new();
    for equation in one {
        if !other.contains(equation) && !other.contains(&equation.flipped()) {
            found.push(equation);
        }
    }
    found.sort();
    found.dedup();
    found
}

/// Whether two equations have exchanged some parts, or each has its own in another order or with other brackets.
fn is_rearranged(added: &[&Equation], lacking: &[&Equation]) -> bool {
    if added.len() <= 2 {
        return sorted_leaves(added.iter().copied()) == sorted_leaves(lacking.iter().copied());
    }
    let [mut added, mut lacking] = [added, lacking]
        .map(|equations| equations.iter().map(|equation| sorted_leaves([*equation])).collect::<Vec<_>>());
    added.sort();
    lacking.sort();
    added == lacking
}

/// Where two equations differ, taken the way round in which that is at fewer places.
fn differences<'a>(submitted: &'a Equation, reference: &'a Equation) -> Vec<Difference<'a>> {
    let mut straight = Vec::new();
    add_differences(&submitted.left, &reference.left, &mut straight);
    add_differences(&submitted.right, &reference.right, &mut straight);
    let mut crossed = Vec::new();
    add_differences(&submitted.left, &reference.right, &mut crossed);
    add_differences(&submitted.right, &reference.left, &mut crossed);
    if crossed.len() < straight.len() { crossed } else { straight }
}

fn add_differences<'a>(submitted: &'a Type, reference: &'a Type, found: &mut Vec<Difference<'a>>) {
    if submitted.head == reference.head && submitted.arguments.len() == reference.arguments.len() {
        for (submitted, reference) in submitted.arguments.iter().zip(&reference.arguments) {
            add_differences(submitted, reference, found);
        }
        return;
    }
    found.push(Difference { submitted, reference });
}

/// The variables and base types of the equations, as often as each occurs.
pub fn sorted_leaves<'a>(equations: impl IntoIterator<Item = &'a Equation>) -> Vec<&'a Head> {
    let mut leaves = Vec::new();
    for equation in equations {
        for ty in equation.left.subtrees().chain(equation.right.subtrees()) {
            if ty.arguments.is_empty() {
                leaves.push(&ty.head);
            }
        }
    }
    leaves.sort();
    leaves
}
