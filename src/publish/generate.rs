//! Fresh exercises: random terms, kept if they are distinct, look natural, and are what was wished for.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::growth::{Dice, Goal, grow};
use super::toml_string;
use crate::base::diagnostic::Diagnostic;
use crate::base::limits::Budget;
use crate::compare::Comparer;
use crate::compare::misconceptions::{Case, Diagnosis, Predictions};
use crate::infer::TypingProblem;
use crate::language::Language;
use crate::syntax::terms::Term;
use crate::syntax::types::Context;
use crate::syntax::types::substitution::Substitution;
use crate::textbook::constraints::generate;
use crate::textbook::unification::run;
use crate::textbook::{algorithm_of, buenos_aires};

pub struct Wish {
    pub count: usize,
    pub seed: u64,
    /// How many names, constants and constructs each term has.
    pub size: usize,
    /// The share of the exercises that have no type.
    pub untypable: f64,
    pub expose: Option<Diagnosis>,
    pub variants: usize,
}

pub struct Drawn {
    ask: Ask,
    /// The pool of terms, or the equations of a unification.
    given: Vec<String>,
    /// The answer for the first of the pool.
    pub answer: String,
}

/// The kinds of question that can be generated.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Ask {
    Type,
    Judgment,
    Unify,
}

/// A type longer than this is tedious, not instructive.
const MOST_TYPE_NODES: usize = 40;
/// Terms should differ in their types too, but only until new types become hard to find.
const TRIES_FOR_A_NEW_TYPE: usize = 60;
const MOST_TERMS_WITH_NEW_TYPES: usize = 300;
const MOST_TRIES: usize = 4000;

pub fn sheet(language: &Arc<Language>, wish: &Wish) -> Result<String, Diagnostic> {
    let exercises = as_toml(&draw(language, wish)?);
    let title = format!("Exercises (seed {})", wish.seed);
    Ok(format!("title = \"{title}\"\n\n[language]\ndialect = \"{}\"\n{exercises}", language.dialect))
}

pub fn draw(language: &Arc<Language>, wish: &Wish) -> Result<Vec<Drawn>, Diagnostic> {
    let ask = Ask::exposing(wish.expose);
    if !ask.is_possible(language, wish) {
        return Err(Diagnostic::new(format!(
            "that misconception needs `ask = \"{}\"`, which takes a teaching dialect, and for `unify` no --variants",
            ask.name()
        )));
    }
    let dice = Dice::new(wish.seed);
    let mut generator =
        Generator { language, wish, ask, dice, seen_given: FxHashSet::default(), seen_answers: FxHashSet::default() };
    let spread = Spread::of(untypable_count(language, wish), wish);
    let mut untypable_left = spread.exercises;
    let mut exercises = Vec::new();
    for index in 0..wish.count {
        // Each of the remaining places is as likely as any other to get an untypable term.
        let is_typable = generator.dice.below(wish.count - index) >= untypable_left;
        let mut untypable_variants = 0;
        if !is_typable {
            untypable_left -= 1;
            untypable_variants = spread.variants_in_each;
        }
        let Some(exercise) = generator.pool(untypable_variants) else { return Err(too_few_terms(language, wish)) };
        exercises.push(exercise);
    }
    Ok(exercises)
}

fn untypable_count(language: &Language, wish: &Wish) -> usize {
    match wish.expose {
        None => (wish.count as f64 * wish.untypable).round() as usize,
        Some(Diagnosis::SkippedOccursCheck | Diagnosis::LambdaPolymorphism) => wish.count,
        Some(Diagnosis::PolymorphicLet) if language.is_teaching() => wish.count,
        Some(_) => 0,
    }
}

/// Where the untypable terms go. No pool is made only of them, since its answer could be copied.
struct Spread {
    exercises: usize,
    variants_in_each: usize,
}

impl Spread {
    /// A spread that gives a student about `untypable` such terms.
    fn of(untypable: usize, wish: &Wish) -> Spread {
        if wish.variants <= 1 {
            return Spread { exercises: untypable, variants_in_each: 1 };
        }
        let terms = untypable * wish.variants;
        let variants_in_each = terms.div_ceil(wish.count).clamp(wish.variants / 2, wish.variants - 1);
        Spread { exercises: terms.div_ceil(variants_in_each).min(wish.count), variants_in_each }
    }
}

fn too_few_terms(language: &Language, wish: &Wish) -> Diagnostic {
    let kind = match wish.expose {
        Some(diagnosis) => format!(" that expose `{}`", diagnosis.code()),
        None => String::new(),
    };
    let message =
        format!("not enough distinct terms of size {}{kind} could be found in {}", wish.size, language.dialect);
    Diagnostic::new(message)
        .help("try a larger --size or a smaller --count; and not every misconception can arise in every dialect")
}

impl Ask {
    /// The kind of question in which the misconception can show.
    fn exposing(diagnosis: Option<Diagnosis>) -> Ask {
        match diagnosis {
            Some(Diagnosis::BoundVariableInContext) => Ask::Judgment,
            Some(Diagnosis::LostBinding | Diagnosis::NotComposed) => Ask::Unify,
            _ => Ask::Type,
        }
    }

    fn is_possible(self, language: &Language, wish: &Wish) -> bool {
        match self {
            Ask::Type => true,
            Ask::Judgment => language.is_teaching(),
            Ask::Unify => language.is_teaching() && wish.variants <= 1,
        }
    }

    /// The value of `ask` in a sheet.
    fn name(self) -> &'static str {
        match self {
            Ask::Type => "type",
            Ask::Judgment => "judgment",
            Ask::Unify => "unify",
        }
    }
}

struct Generator<'a> {
    language: &'a Arc<Language>,
    wish: &'a Wish,
    ask: Ask,
    dice: Dice,
    seen_given: FxHashSet<Vec<String>>,
    seen_answers: FxHashSet<String>,
}

impl Generator<'_> {
    /// An exercise with all its variants, of which so many are `untypable`. They never all have the same answer.
    fn pool(&mut self, untypable: usize) -> Option<Drawn> {
        let mut goal = Goal { size: self.wish.size, is_typable: untypable == 0, expose: self.wish.expose };
        let mut pool = self.new_exercise(goal, None)?;
        let mut has_one_answer = true;
        for index in 1..self.wish.variants {
            if index == untypable {
                // A misconception that calls for untypable terms cannot show in the others.
                goal = Goal { is_typable: true, expose: None, ..goal };
            }
            let must_differ = has_one_answer && index + 1 == self.wish.variants;
            let variant = self.new_exercise(goal, if must_differ { Some(&pool.answer) } else { None })?;
            has_one_answer &= variant.answer == pool.answer;
            pool.given.extend(variant.given);
        }
        Some(pool)
    }

    /// An exercise of one term, unlike all before it, and not with the `unwanted_answer`.
    fn new_exercise(&mut self, goal: Goal, unwanted_answer: Option<&str>) -> Option<Drawn> {
        for tries in 0..MOST_TRIES {
            let Some(text) = grow(self.language, goal, &mut self.dice) else { continue };
            let Some(exercise) = self.examine(text, goal) else { continue };
            if self.seen_given.contains(&exercise.given) || unwanted_answer == Some(&exercise.answer) {
                continue;
            }
            let needs_new_answer =
                goal.is_typable && tries < TRIES_FOR_A_NEW_TYPE && self.seen_given.len() <= MOST_TERMS_WITH_NEW_TYPES;
            if needs_new_answer && self.seen_answers.contains(&exercise.answer) {
                continue;
            }
            self.seen_given.insert(exercise.given.clone());
            self.seen_answers.insert(exercise.answer.clone());
            return Some(exercise);
        }
        None
    }

    /// The exercise made of this term, if it is a good one.
    fn examine(&self, text: String, goal: Goal) -> Option<Drawn> {
        let language = self.language;
        let (_, term) = language.read_term(&text).ok()?;
        let problem = TypingProblem::new(language, &term);
        let reference = problem.infer().ok().map(|inferred| inferred.scheme);
        let answer = match &reference {
            Some(scheme) if scheme.body.size() > MOST_TYPE_NODES => return None,
            Some(scheme) => language.notation.scheme(scheme),
            None => "untypable".to_owned(),
        };
        match self.ask {
            Ask::Unify => unification(language, &term),
            Ask::Judgment => Some(Drawn { ask: Ask::Judgment, given: vec![text], answer: format!("∅ ⊢ {answer}") }),
            Ask::Type => {
                let case = Case { problem, reference: reference.as_ref(), comparer: Comparer::new(language) };
                if let Some(diagnosis) = goal.expose
                    && !Predictions::new(&case).diagnoses().contains(&diagnosis)
                {
                    return None;
                }
                Some(Drawn { ask: Ask::Type, given: vec![text], answer })
            }
        }
    }
}

/// The exercise of solving the term's constraints, if that takes several bindings that must be composed.
fn unification(language: &Language, term: &Term) -> Option<Drawn> {
    let algorithm = algorithm_of(language);
    let (context, term) = buenos_aires::annotate(term, &Context::default(), language);
    let mut equations = generate(language, algorithm.rules(), &term, &context).ok()?.equations;
    equations.retain(|equation| equation.left != equation.right);
    let run = run(&equations, algorithm.strategy(), &mut Budget::default()).ok()?;
    let unifier = run.unifier.as_ref()?;
    let uncomposed: Substitution = run.bindings().into_iter().collect();
    if *unifier == uncomposed {
        return None;
    }
    let given = equations.iter().map(|equation| language.notation.equation(equation)).collect();
    Some(Drawn { ask: Ask::Unify, given, answer: language.notation.substitution(unifier) })
}

/// The exercises as tables of a sheet, numbered from 1.
pub fn as_toml(exercises: &[Drawn]) -> String {
    let mut text = String::new();
    for (index, exercise) in exercises.iter().enumerate() {
        text.push_str(&format!("\n[[exercise]]\nid = \"{}\"\n", index + 1));
        if exercise.ask != Ask::Type {
            text.push_str(&format!("ask = \"{}\"\n", exercise.ask.name()));
        }
        let expected = toml_string(&exercise.answer);
        let keys = match (exercise.ask, &exercise.given[..]) {
            (Ask::Unify, equations) => format!("equations = {}\nexpected = {expected}\n", toml_list(equations)),
            (Ask::Type | Ask::Judgment, [term]) => format!("term = {}\nexpected = {expected}\n", toml_string(term)),
            (Ask::Type | Ask::Judgment, pool) => format!("variants = {}\n", toml_list(pool)),
        };
        text.push_str(&keys);
    }
    text
}

fn toml_list(items: &[String]) -> String {
    let mut lines = String::new();
    for item in items {
        lines.push_str(&format!("  {},\n", toml_string(item)));
    }
    format!("[\n{lines}]")
}
