//! Fresh exercises: random terms, kept if they are distinct, look natural, and are what was wished for.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::growth::{Dice, grow};
use super::toml_string;
use crate::base::diagnostic::Diagnostic;
use crate::base::text::join;
use crate::compare::Comparer;
use crate::compare::misconceptions::{Case, Diagnosis, Predictions};
use crate::infer::TypingProblem;
use crate::language::Language;
use crate::syntax::terms::Term;
use crate::syntax::types::Scheme;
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
    ask: &'static str,
    /// The pool of terms, or the equations of a unification.
    given: Vec<String>,
    /// The answer for the first of the pool.
    pub answer: String,
}

/// A type longer than this is tedious, not instructive.
const MOST_TYPE_NODES: usize = 40;
const TRIES_FOR_A_NEW_TYPE: usize = 60;
const MOST_TRIES: usize = 4000;

pub fn sheet(language: &Arc<Language>, wish: &Wish) -> Result<String, Diagnostic> {
    let exercises = draw(language, wish)?;
    let head =
        format!("title = \"Exercises (seed {})\"\n\n[language]\ndialect = \"{}\"\n", wish.seed, language.dialect);
    Ok(head + &join(exercises.iter().enumerate().map(|(index, exercise)| exercise.as_toml(index + 1)), ""))
}

pub fn draw(language: &Arc<Language>, wish: &Wish) -> Result<Vec<Drawn>, Diagnostic> {
    let mut dice = Dice::new(wish.seed);
    let ask = match wish.expose {
        Some(Diagnosis::BoundVariableInContext) => "judgment",
        Some(Diagnosis::LostBinding | Diagnosis::NotComposed) => "unify",
        _ => "type",
    };
    let untypable = match wish.expose {
        None => (wish.count as f64 * wish.untypable).round() as usize,
        Some(Diagnosis::SkippedOccursCheck | Diagnosis::LambdaPolymorphism) => wish.count,
        Some(Diagnosis::PolymorphicLet) if language.is_teaching() => wish.count,
        Some(_) => 0,
    };
    if ask != "type" && !language.is_teaching() || ask == "unify" && wish.variants > 1 {
        return Err(Diagnostic::new(format!(
            "that misconception needs `ask = \"{ask}\"`, which takes a teaching dialect, and for `unify` no --variants"
        )));
    }
    let (mut terms, mut answers, mut untypable_left) = (FxHashSet::default(), FxHashSet::default(), untypable);
    let mut one = |is_typable: bool, dice: &mut Dice| {
        (0..MOST_TRIES).find_map(|tries| {
            let text = grow(language, wish.size, is_typable, wish.expose, dice)?;
            let (given, answer) = examine(language, &text, ask, wish.expose)?;
            let is_new = !terms.contains(&given)
                && (answers.insert(answer.clone())
                    || !is_typable
                    || tries >= TRIES_FOR_A_NEW_TYPE
                    || terms.len() > 300);
            (is_new && terms.insert(given.clone())).then_some((given, answer))
        })
    };
    let exercise = |index: usize| {
        let is_typable = dice.below(wish.count - index) >= untypable_left;
        untypable_left -= usize::from(!is_typable);
        let pool: Vec<_> = (0..wish.variants).map(|_| one(is_typable, &mut dice)).collect::<Option<_>>()?;
        Some(Drawn { ask, answer: pool[0].1.clone(), given: pool.into_iter().flat_map(|(given, _)| given).collect() })
    };
    (0..wish.count).map(exercise).collect::<Option<_>>().ok_or_else(|| {
        let kind = wish.expose.map_or(String::new(), |diagnosis| format!(" that expose `{}`", diagnosis.code()));
        let diagnostic = Diagnostic::new(format!(
            "not enough distinct terms of size {}{kind} could be found in {}",
            wish.size, language.dialect
        ));
        diagnostic
            .help("try a larger --size or a smaller --count; and not every misconception can arise in every dialect")
    })
}

/// What an exercise made of this term gives and what its answer is, if it is a good one.
fn examine(
    language: &Arc<Language>,
    text: &str,
    ask: &str,
    expose: Option<Diagnosis>,
) -> Option<(Vec<String>, String)> {
    let (_, term) = language.read_term(text).ok()?;
    let (problem, notation) = (TypingProblem::new(language, &term), &language.notation);
    let reference = problem.infer().ok().map(|inferred| inferred.scheme);
    let answer = reference.as_ref().map_or("untypable".to_owned(), |scheme| notation.scheme(scheme));
    let exposes = |code: Diagnosis| {
        Predictions::new(&Case { problem, reference: reference.as_ref(), comparer: Comparer::new(language) })
            .diagnoses()
            .contains(&code)
    };
    match ask {
        _ if reference.as_ref().is_some_and(|scheme: &Scheme| scheme.body.size() > MOST_TYPE_NODES) => None,
        "unify" => equations(language, &term),
        "judgment" => Some((vec![text.to_owned()], format!("∅ ⊢ {answer}"))),
        _ => expose.is_none_or(exposes).then(|| (vec![text.to_owned()], answer)),
    }
}

/// The term's constraints, if solving them takes several bindings that must be composed.
fn equations(language: &Language, term: &Term) -> Option<(Vec<String>, String)> {
    let (algorithm, (context, term)) =
        (algorithm_of(language), buenos_aires::annotate(term, &Default::default(), language));
    let mut equations = generate(language, algorithm.rules(), &term, &context).ok()?.equations;
    equations.retain(|equation| equation.left != equation.right);
    let run = run(&equations, algorithm.strategy(), &mut Default::default()).ok()?;
    let unifier = run.unifier.as_ref().filter(|unifier| **unifier != run.bindings().into_iter().collect())?;
    Some((
        equations.iter().map(|equation| language.notation.equation(equation)).collect(),
        language.notation.substitution(unifier),
    ))
}

impl Drawn {
    pub fn as_toml(&self, id: usize) -> String {
        let list = || join(self.given.iter().map(|item| format!("  {},\n", toml_string(item))), "");
        let ask = if self.ask == "type" { String::new() } else { format!("ask = \"{}\"\n", self.ask) };
        let expected = format!("expected = {}\n", toml_string(&self.answer));
        let body = match &self.given[..] {
            _ if self.ask == "unify" => format!("equations = [\n{}]\n{expected}", list()),
            [term] => format!("term = {}\n{expected}", toml_string(term)),
            _ => format!("variants = [\n{}]\n", list()),
        };
        format!("\n[[exercise]]\nid = \"{id}\"\n{ask}{body}")
    }
}
