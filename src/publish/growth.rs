//! Grows a random term one construct at a time, keeping it typable at each step, so that any size can be reached.
//! A term that is to have no type loses it at the last step, and so fails for one reason only.
//!
//! A seed must always give the same sheet, so every throw of the dice stays, in its order, even if it goes unused.

use std::sync::Arc;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use super::sketch::{Construct, Occurrence, Sketch};
use crate::compare::misconceptions::Diagnosis;
use crate::infer::TypingProblem;
use crate::language::Language;

/// Ranges are taken from the raw words here, so that a seed gives the same sheet in every version.
pub struct Dice(ChaCha8Rng);

impl Dice {
    pub fn new(seed: u64) -> Dice {
        Dice(ChaCha8Rng::seed_from_u64(seed))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        (self.0.next_u64() % bound.max(1) as u64) as usize
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }
}

/// What a term is to be like.
#[derive(Clone, Copy)]
pub struct Goal {
    pub size: usize,
    pub is_typable: bool,
    pub expose: Option<Diagnosis>,
}

const MOST_PARAMETERS: usize = 3;
const TRIES_FOR_EACH_NODE: usize = 12;

/// Of each row, the first that the language has is used.
const OPERATORS: [&[&str]; 4] = [&["+"], &["<"], &["::", ":"], &["==", "="]];
const FUNCTIONS: [&[&str]; 6] =
    [&["succ"], &["isZero", "iszero"], &["not"], &["fst", "π1"], &["hd", "head", "List.hd"], &["snd", "π2"]];

/// The text of a term that meets the goal, if this attempt comes to one.
pub fn grow(language: &Arc<Language>, goal: Goal, dice: &mut Dice) -> Option<String> {
    let most_parameters = MOST_PARAMETERS.min(goal.size / 3 + 1).min(goal.size.saturating_sub(1));
    let parameters = 1 + dice.below(most_parameters);
    let mut sketch = any_name(parameters, dice);
    for _ in 0..parameters {
        sketch = Sketch::lambda(sketch);
    }

    for _ in 0..goal.size * TRIES_FOR_EACH_NODE {
        if sketch.size() >= goal.size {
            break;
        }
        let grown = grow_once(&sketch, language, goal, dice);
        if grown.size() > goal.size {
            continue;
        }
        let should_be_typable = goal.is_typable || grown.size() < goal.size;
        if is_typable(&grown, language) == should_be_typable {
            sketch = grown;
        }
    }

    let ignorable_parameters = if parameters > 1 { 1 } else { 0 };
    if sketch.size() != goal.size || !sketch.is_natural(0, ignorable_parameters) {
        return None;
    }
    Some(sketch.text(language))
}

fn is_typable(sketch: &Sketch, language: &Arc<Language>) -> bool {
    let Ok((_, term)) = language.read_term(&sketch.text(language)) else { return false };
    TypingProblem::new(language, &term).infer().is_ok()
}

/// The sketch with something larger in place of one of its names.
fn grow_once(sketch: &Sketch, language: &Language, goal: Goal, dice: &mut Dice) -> Sketch {
    let is_about_let =
        matches!(goal.expose, Some(Diagnosis::MonomorphicLet | Diagnosis::PolymorphicLet | Diagnosis::OverGeneralised));
    let mut grown = sketch.clone();
    let mut occurrences = grown.occurrences(0);
    let Occurrence { name, scope } = occurrences.swap_remove(dice.below(occurrences.len()));
    let material = Material::draw(name.clone(), scope, dice);
    if is_about_let && !sketch.has(Construct::Let) {
        *name = sprout_let(material, dice);
    } else {
        *name = sprout(material, language, dice);
    }
    grown
}

/// The leaves from which the replacement for a name is built.
struct Material {
    /// The name that is replaced. Every replacement has it inside.
    name: Sketch,
    /// Two names that are in scope.
    one: Sketch,
    other: Sketch,
    /// The name that a binder put here would bind.
    new: Sketch,
    /// A name that would be in scope under such a binder.
    inner: Sketch,
    number: Sketch,
    truth: Sketch,
}

impl Material {
    fn draw(name: Sketch, scope: usize, dice: &mut Dice) -> Material {
        let one = any_name(scope, dice);
        let other = any_name(scope, dice);
        let inner = any_name(scope + 1, dice);
        let number = Sketch::leaf(Construct::Number(1 + dice.below(3)));
        let truth = Sketch::leaf(Construct::Truth(dice.below(2) == 0));
        Material { name, one, other, new: Sketch::leaf(Construct::Name(scope)), inner, number, truth }
    }
}

fn any_name(scope: usize, dice: &mut Dice) -> Sketch {
    Sketch::leaf(Construct::Name(dice.below(scope)))
}

/// Any construct, with applications the likeliest. A function stands in for what the language lacks.
fn sprout(material: Material, language: &Language, dice: &mut Dice) -> Sketch {
    let Material { name, one, other, new, inner, number, truth } = material;
    let operators = defined(&OPERATORS, language);
    let has_pairs = language.grammar.style.list_literals || !language.is_teaching();
    match dice.below(20) {
        0..5 => Sketch::apply(one, name),
        5..8 => Sketch::apply(name, one),
        8 => Sketch::apply(name, dice.pick(&[number, truth])),
        9 | 10 => {
            let body = if dice.below(2) == 0 { Sketch::apply(new, name) } else { Sketch::apply(name, new) };
            Sketch::lambda(body)
        }
        11 => Sketch::node(Construct::If, [one, name, dice.pick(&[other, number])]),
        12 | 13 if has_pairs => Sketch::node(Construct::Pair, [name, one]),
        14 | 15 if !operators.is_empty() => {
            let operator = dice.pick(&operators);
            let operand = dice.pick(&[one, number]);
            Sketch::node(Construct::Operator(operator), [name, operand])
        }
        12..17 => Sketch::node(Construct::Function(dice.pick(&defined(&FUNCTIONS, language))), [name]),
        17 => Sketch::node(Construct::Let, [Sketch::apply(one, name), new]),
        _ => Sketch::node(Construct::Let, [Sketch::lambda(inner), Sketch::apply(new, name)]),
    }
}

/// A `let` whose type depends on what is generalised.
fn sprout_let(material: Material, dice: &mut Dice) -> Sketch {
    let Material { name, new, inner, number, .. } = material;
    match dice.below(3) {
        // let new = name in new
        0 => Sketch::node(Construct::Let, [name, new]),
        // let new = λx. x in (new name) (new number)
        1 => {
            let identity = Sketch::lambda(new.clone());
            let body = Sketch::apply(Sketch::apply(new.clone(), name), Sketch::apply(new, number));
            Sketch::node(Construct::Let, [identity, body])
        }
        // let new = λx. inner in new name
        _ => Sketch::node(Construct::Let, [Sketch::lambda(inner), Sketch::apply(new, name)]),
    }
}

fn defined(rows: &[&[&'static str]], language: &Language) -> Vec<&'static str> {
    let mut names = Vec::new();
    for row in rows {
        if let Some(name) = row.iter().find(|name| language.defines(name)) {
            names.push(*name);
        }
    }
    names
}
