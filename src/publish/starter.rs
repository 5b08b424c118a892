//! A small course that works as it stands.

use std::sync::Arc;

use super::generate::{Drawn, Wish, as_toml, draw};
use super::{Files, answer_lines};
use crate::base::diagnostic::Diagnostic;
use crate::course::CONFIG_NAME;
use crate::language::Language;

pub fn course(language: &Arc<Language>) -> Result<Files, Diagnostic> {
    let exercises = draw(language, &Wish { count: 5, seed: 1, size: 8, untypable: 0.2, expose: None, variants: 1 })?;
    let config = format!(
        "title = \"Programming Languages\"\n\n[language]\ndialect = \"{}\"\n\n\
         # The share of the points for an answer that is not correct. Any verdict that is not listed earns 0.\n\
         [credit]\ntoo-specific = 0.5\n",
        language.dialect
    );
    let sheet = format!(
        "title = \"Homework 1\"\n\n# Put terms in single quotes, so that TOML leaves a backslash alone.\n\
         # `expected` is optional: the answer is always inferred, and yours is checked against it.\n{}",
        as_toml(&exercises)
    );
    Ok(vec![
        (CONFIG_NAME.to_owned(), config),
        ("exercises/hw1.toml".to_owned(), sheet),
        ("submissions/example-student/hw1.txt".to_owned(), example_answers(&exercises)),
    ])
}

/// The example student gives up on the first term that has a type, so that the first run shows some feedback.
fn example_answers(exercises: &[Drawn]) -> String {
    let missed = exercises.iter().position(|exercise| exercise.answer != "untypable");
    let mut text = String::new();
    for (index, exercise) in exercises.iter().enumerate() {
        let answer = if Some(index) == missed { "untypable" } else { &exercise.answer };
        text.push_str(&answer_lines(&(index + 1).to_string(), answer));
        text.push('\n');
    }
    text
}
