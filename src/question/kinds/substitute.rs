//! `ask = "substitute"`: apply a substitution to a type, or work a composition out into one substitution.

use std::sync::Arc;

use crate::answer::spelling::{parser_for, unwrapped};
use crate::base::Name;
use crate::base::limits::Budget;
use crate::base::toml_table::Table;
use crate::compare::Comparer;
use crate::compare::diff::diff;
use crate::compare::misconceptions::Diagnosis;
use crate::feedback::assessment::{Assessment, Finding};
use crate::feedback::{Feedback, FeedbackLevel};
use crate::language::Language;
use crate::question::kinds::unify::{canonical, read_substitution};
use crate::question::{QuestionKind, Rubric, Setup, Subject};
use crate::syntax::Parse;
use crate::syntax::types::parser::TypeParser;
use crate::syntax::types::substitution::Substitution;
use crate::syntax::types::{Scheme, variables_of};

pub static KIND: QuestionKind = QuestionKind {
    name: "substitute",
    keys: &["substitution", "type"],
    task: "Apply the substitution to the type. If there is no type, work the composition out into one substitution.",
    sample: "Y -> Y -> Z",
    build,
};

struct Substitute {
    language: Arc<Language>,
    statement: String,
    substitution: Substitution,
    /// The result, if there is a type to apply it to.
    applied: Option<Scheme>,
    variables: Vec<Name>,
}

enum Flaw {
    Type(Scheme, Scheme),
    Binding(Name),
}

fn build(setup: &Setup<'_>) -> Option<Box<dyn Rubric>> {
    let (language, diagnostics) = (setup.language, setup.table.diagnostics);
    let text = setup.table.required("substitution", Table::text)?;
    let substitution = diagnostics
        .note(read_substitution(&text.value, &text.value, language).map_err(|error| error.within(&text)))?
        .meaning;
    let (mut statement, mut applied) = (text.value.trim().to_owned(), None);
    if let Some(ty) = setup.table.text("type") {
        let scheme = diagnostics.note(language.read_scheme(&ty.value).map_err(|error| error.within(&ty)))?;
        applied = Some(setup.within_limits("type", substitution.apply_to_scheme(&scheme, &mut Budget::default()))?);
        statement = format!("{statement} applied to {}", ty.value.trim());
    }
    let bindings = substitution.bindings();
    let mut variables =
        variables_of(bindings.iter().map(|(_, ty)| ty).chain(applied.iter().map(|scheme| &scheme.body)));
    variables.extend(bindings.iter().map(|(variable, _)| variable.clone()));
    Some(Box::new(Substitute { language: language.clone(), statement, substitution, applied, variables }))
}

impl Rubric for Substitute {
    fn language(&self) -> &Language {
        &self.language
    }

    fn statement(&self) -> String {
        self.statement.clone()
    }

    fn reference(&self) -> String {
        let notation = &self.language.notation;
        // In a course whose lists of pairs apply in turn, only braces say "all at once".
        let at_once = crate::syntax::types::printer::Notation { binding: "{X := T}".to_owned(), ..notation.clone() };
        let notation = if self.language.working.composition.pairs_in_turn { &at_once } else { notation };
        self.applied
            .as_ref()
            .map_or_else(|| notation.substitution(&self.substitution), |scheme| notation.scheme(scheme))
    }

    fn assess(&self, answer: &str) -> Parse<Assessment> {
        let (language, part) = (&*self.language, unwrapped(answer));
        let Some(wanted) = &self.applied else {
            let written = read_substitution(part, answer, language)?;
            let mut variables =
                self.substitution.bindings().iter().chain(written.meaning.bindings()).map(|(variable, _)| variable);
            let (theirs, ours) = (written.meaning.essential(), self.substitution.essential());
            return Ok(match variables.find(|variable| theirs.get(variable) != ours.get(variable)) {
                _ if !written.is_worked_out => {
                    Assessment::wrong("This is still a composition. Work it out into one substitution.")
                }
                None => Assessment::correct(),
                Some(variable) => {
                    let assessment =
                        Assessment::wrong(Flaw::Binding(variable.clone())).written_as(canonical(&theirs, language));
                    let agreeing =
                        theirs.bindings().iter().filter(|(variable, ty)| ours.get(variable) == Some(ty)).count();
                    let settled = theirs
                        .bindings()
                        .iter()
                        .take(64)
                        .try_fold(theirs.clone(), |so_far, _| so_far.then(&theirs, &mut Budget::default()));
                    match settled {
                        _ if agreeing == theirs.bindings().len() && agreeing + 1 == ours.bindings().len() => {
                            assessment.diagnosed(Diagnosis::LostBinding)
                        }
                        Ok(settled) if settled == ours => assessment.diagnosed(Diagnosis::NotComposed),
                        _ => assessment,
                    }
                }
            });
        };
        let submitted = parser_for(part, answer, language).all(TypeParser::scheme)?;
        // Only quantified variables may be renamed, and the quantifier may be left out if they are not.
        let (free, has_same_free) = (wanted.free_variables(), submitted.free_variables() == wanted.free_variables());
        let is_right = match submitted.bound.is_empty() {
            true => submitted.body == wanted.body,
            false => has_same_free && Comparer { language, rigid: &free }.same(&submitted, wanted),
        };
        let canonical = language.notation.scheme(&submitted);
        Ok(if is_right {
            Assessment::correct()
        } else {
            Assessment::wrong(Flaw::Type(submitted, wanted.clone())).written_as(canonical)
        })
    }

    fn subject(&self) -> Subject<'_> {
        let notation = &self.language.notation;
        let bindings = self.substitution.bindings().iter();
        Subject::Other(bindings.map(|(variable, ty)| format!("{variable} ↦ {}", notation.ty(ty))).collect())
    }

    fn variables(&self) -> Option<&[Name]> {
        Some(&self.variables)
    }
}

impl Finding for Flaw {
    fn word(&self, feedback: &mut Feedback<'_>) {
        match self {
            Flaw::Type(submitted, wanted) => {
                if feedback.level == FeedbackLevel::Full && wanted.bound.is_empty() && submitted.bound.is_empty() {
                    let difference = diff(submitted, wanted, &feedback.language.notation);
                    feedback.show("yours", &difference.submitted.text, &difference.submitted.marks);
                    feedback.reveal("expected", &difference.reference.text, &difference.reference.marks);
                } else {
                    feedback.yours(&[]);
                }
                feedback.hint("Replace each free variable once, leave quantified ones alone, and rename nothing else.");
            }
            Flaw::Binding(variable) => {
                feedback.yours(&[]);
                feedback.hint(format!("Follow {variable} through the substitutions, one after another."));
            }
        }
    }
}
