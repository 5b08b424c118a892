//! The blank answer file as source code, with the definitions in place.

use super::kit::Assigned;
use crate::base::diagnostic::Diagnostic;
use crate::course::Course;
use crate::course::sheet::Sheet;
use crate::course::task::conditions;
use crate::question::{AnswerForm, Question, Subject};
use crate::syntax::terms::equivalence::Definition;
use crate::syntax::terms::grammar::Family;

const HOW_TO_ANSWER: &str = "Leave the lines above as they are. Write each answer in the comment that has its id.\n\
                             A signature or a definition may also go under that comment, as code.\n\
                             Comments that start as this one does are never answers.";

/// The language that a file is written in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SourceLanguage {
    Haskell,
    Ocaml,
    Sml,
}

impl SourceLanguage {
    pub fn of_sheet(sheet: &Sheet) -> Result<SourceLanguage, Diagnostic> {
        let mut families = Vec::new();
        for exercise in &sheet.exercises {
            families.push(exercise.questions[0].language().grammar.style.family);
        }
        families.dedup();
        match families[..] {
            [Family::Haskell] => Ok(SourceLanguage::Haskell),
            [Family::Ocaml] => Ok(SourceLanguage::Ocaml),
            [Family::Sml] => Ok(SourceLanguage::Sml),
            _ => Err(Diagnostic::new(format!("the answers to {} cannot be a source file", sheet.name))
                .help("for that, all its exercises must be in Haskell, all in OCaml, or all in Standard ML")),
        }
    }

    pub fn extension(self) -> &'static str {
        match self {
            SourceLanguage::Haskell => "hs",
            SourceLanguage::Ocaml => "ml",
            SourceLanguage::Sml => "sml",
        }
    }

    fn comment(self, line: &str) -> String {
        if self == SourceLanguage::Haskell {
            return format!("-- {line}\n");
        }
        // ML's comments nest, so one inside the line is spaced out.
        format!("(* {} *)\n", line.replace("(*", "( *").replace("*)", "* )"))
    }

    /// Comments that are passed over when the answers are read.
    fn remarks(self, text: &str) -> String {
        text.lines().map(|line| self.comment(&format!("# {line}"))).collect()
    }
}

pub(super) fn blank_source(
    course: &Course,
    sheet: &Sheet,
    assigned: &[Assigned<'_>],
    code: Option<&str>,
    language: SourceLanguage,
) -> String {
    let mut text = language.comment(&format!("sheet: {}", sheet.name));
    if let Some(code) = code {
        text.push_str(&language.comment(&format!("variant: {code}")));
    }
    text.push_str(&format!("\n{}", language.remarks(HOW_TO_ANSWER)));
    for declaration in course.language.declarations.iter().chain(&sheet.language.declarations) {
        text.push_str(&format!("\n{}\n", declaration.value.trim()));
    }
    let mut last_task = "";
    for Assigned { exercise, question } in assigned {
        text.push('\n');
        if question.kind.task != last_task {
            text.push_str(&language.remarks(question.kind.task));
        }
        last_task = question.kind.task;
        for declaration in &exercise.language.declarations {
            text.push_str(&language.remarks(&format!("assume: {}", declaration.value.trim())));
        }
        text.push_str(&language.remarks(&conditions(question).join("\n")));
        let definition = definition_in(question);
        if definition.is_none() {
            text.push_str(&language.remarks(&format!("given: {}", question.statement)));
        }
        text.push_str(&language.comment(&format!("{}: ", exercise.id)));
        if let Some(definition) = definition {
            text.push_str(&format!("{definition}\n"));
        }
    }
    text
}

/// The definition whose type is asked for. An expression, or a term with a context, cannot stand in a source file.
fn definition_in(question: &Question) -> Option<&str> {
    let Subject::Term(given) = question.subject() else { return None };
    let is_a_definition = Definition::of(&given.term).name.is_some() && given.context.is_empty();
    if is_a_definition && question.answer_form() == AnswerForm::Type { Some(given.text.value.trim()) } else { None }
}
