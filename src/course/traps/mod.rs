//! Traps: exercises that are in order, but probably do not ask what their teacher meant. Only `lint` looks for them.

mod joined_letters;
mod library_names;

use self::joined_letters::joined_letters;
use self::library_names::LibraryNames;
use super::Course;
use super::sheet::{Exercise, Languages, Sheet};
use super::task::marked_definition;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Text};
use crate::base::text::{clip, join, one_line};
use crate::infer::TypingProblem;
use crate::infer::error::Cause;
use crate::infer::given::GivenTerm;
use crate::language::settings::{Settings, Unbound};
use crate::question::{Question, Subject};

struct Search<'a> {
    course: &'a Course,
    languages: Languages,
    library_names: LibraryNames,
    found: Vec<Diagnostic>,
}

/// A warning for each trap in the course.
pub fn traps(course: &Course) -> Vec<Diagnostic> {
    let mut search =
        Search { course, languages: Languages::default(), library_names: LibraryNames::default(), found: Vec::new() };
    for sheet in &course.sheets {
        for exercise in &sheet.exercises {
            search.found.extend(pool_with_one_answer(exercise));
            for (question, text) in exercise.questions.iter().zip(exercise.term.iter().chain(&exercise.variants)) {
                search.examine(sheet, exercise, question, text);
            }
        }
    }
    search.found.into_iter().map(Diagnostic::warning).collect()
}

impl Search<'_> {
    fn examine(&mut self, sheet: &Sheet, exercise: &Exercise, question: &Question, text: &Text) {
        let (Subject::Term(given) | Subject::Tree { given, .. }) = question.subject() else {
            if let Some(given) = GivenTerm::read(question.language(), text, &[], true, &Diagnostics::default()) {
                self.found.extend(joined_letters(&given));
            }
            return;
        };
        self.found.extend(unnamed_definition(exercise, given));
        self.found.extend(joined_letters(given));
        // Whoever wrote down that the term is untypable is not surprised by it.
        if !exercise.has_expected {
            self.examine_numerals([&self.course.language, &sheet.language, &exercise.language], given);
            self.examine_unbound_names(given);
        }
    }

    fn examine_numerals(&mut self, layers: [&Settings; 3], given: &GivenTerm) {
        let Some(numerals) = layers.iter().rev().find_map(|layer| layer.numerals.as_ref()) else { return };
        let Err(error) = given.problem().infer() else { return };
        let dialect = Settings::for_dialect(&given.language.dialect);
        let Some(usual) = self.languages.resolve(&[&dialect], &Diagnostics::default()) else { return };
        let language = given.language.with_numerals_of(&usual);
        let with_usual_numerals = TypingProblem { language: &language, ..given.problem() };
        if with_usual_numerals.infer().is_err() {
            return;
        }
        let message = format!("this term is untypable only because of `numerals = \"{}\"`", numerals.value);
        let help = "give the function that gets the number another type in `constants`, or set other `numerals` for this \
                    exercise; if it is meant, write `expected = \"untypable\"`";
        self.found.push(given.text.error_at(error.span, message).help(help));
    }

    fn examine_unbound_names(&mut self, given: &GivenTerm) {
        if given.is_open || given.language.unbound != Unbound::Untypable || !lacks_only_names(given) {
            return;
        }
        let bound = given.term.bound_names();
        for (name, span) in given.unbound() {
            let is_out_of_its_scope = bound.iter().any(|(other, _)| *other == name);
            if is_out_of_its_scope {
                continue;
            }
            let Some(advice) = self.library_names.advice(name, &given.language) else { continue };
            let message = format!("this term is untypable only because `{name}` is not defined");
            let help = format!("{advice} If it is meant, write `expected = \"untypable\"`");
            self.found.push(given.text.error_at(span, message).help(help));
            return;
        }
    }
}

/// Whether nothing is known to be wrong with the term once its unbound names may have any type.
fn lacks_only_names(given: &GivenTerm) -> bool {
    let Ok(any_type) = given.language.read_scheme("forall a. a") else { return false };
    let mut context = given.context.clone();
    for (name, _) in given.unbound() {
        context.assume(name.clone(), any_type.clone());
    }
    let problem = TypingProblem { context: &context, ..given.problem() };
    match problem.infer() {
        Ok(_) => true,
        // A context cannot stand in for a constructor.
        Err(error) => matches!(error.cause, Cause::Unbound(_)),
    }
}

fn unnamed_definition(exercise: &Exercise, given: &GivenTerm) -> Option<Diagnostic> {
    let marked = marked_definition(&given.term)?;
    let prompt = exercise.prompt.as_deref().unwrap_or("");
    if mentions(prompt, marked.name) && !marked.others.iter().any(|other| mentions(prompt, other)) {
        return None;
    }
    let others = join(marked.others.iter().take(5).map(|other| format!("`{other}`")), ", ");
    let message = format!("this term has several definitions, and only `{}` is marked, not {others}", marked.name);
    let help = "the kit tells students so. If it is meant, name only that one in `prompt`, or move the others to \
                `declarations`";
    Some(given.text.error_at(marked.span, message).help(help))
}

fn mentions(prompt: &str, name: &str) -> bool {
    if prompt.contains(&format!("`{name}`")) {
        return true;
    }
    let mut words = prompt.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '\'');
    name != "a" && words.any(|word| word == name)
}

fn pool_with_one_answer(exercise: &Exercise) -> Option<Diagnostic> {
    let [first, others @ ..] = &exercise.questions[..] else { return None };
    if others.is_empty() || !others.iter().all(|other| other.assess(&first.reference).is_correct()) {
        return None;
    }
    let answer = one_line(&first.reference);
    let message = format!("every variant in this pool has the same answer, `{}`, so copying works", clip(&answer, 60));
    Some(exercise.variants.first()?.error(message).help("add variants that have other answers"))
}
