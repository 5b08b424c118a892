//! `ask = "substitute"`: apply a substitution to a type, or work a composition out into one substitution.

use std::sync::Arc;

use super::QuestionKind;
use crate::answer::Part;
use crate::answer::substitutions::{self, canonical};
use crate::base::Name;
use crate::base::limits::Budget;
use crate::base::toml_table::Table;
use crate::compare::Comparer;
use crate::compare::misconceptions::Diagnosis;
use crate::feedback::assessment::Assessment;
use crate::feedback::substitutions::SubstitutionFinding;
use crate::language::Language;
use crate::question::checks::unifier::applied_to_itself;
use crate::question::{Rubric, Setup, Subject};
use crate::syntax::Parse;
use crate::syntax::types::parser::TypeParser;
use crate::syntax::types::substitution::Substitution;
use crate::syntax::types::{Scheme, Type, variables_of};

pub static KIND: QuestionKind = QuestionKind {
    name: "substitute",
    keys: &["substitution", "type"],
    task: "Apply the substitution to the type. If there is no type, work the composition out into one substitution.",
    sample: "Y -> Y -> Z",
    build,
};

const NO_QUANTIFIER: &str = "it leaves out the quantifier, and is otherwise right";

struct Substitute {
    language: Arc<Language>,
    statement: String,
    substitution: Substitution,
    /// The bindings that can be copied from the question.
    given_bindings: Vec<(Name, Type)>,
    /// The type to apply it to, if there is one.
    applied: Option<Applied>,
    variables: Vec<Name>,
}

struct Applied {
    given: Scheme,
    result: Scheme,
}

fn build(setup: &Setup<'_>) -> Option<Box<dyn Rubric>> {
    let language = setup.language;
    let text = setup.table.required("substitution", Table::text)?;
    let written = substitutions::read(Part::whole(&text.value), language).map_err(|error| error.within(&text));
    let substitution = setup.diagnostics().note(written)?.meaning;
    let mut statement = text.value.trim().to_owned();
    let mut applied = None;
    if let Some(ty) = setup.table.text("type") {
        let scheme = setup.diagnostics().note(language.read_scheme(&ty.value).map_err(|error| error.within(&ty)))?;
        let result = setup.within_limits("type", substitution.apply_to_scheme(&scheme, &mut Budget::default()))?;
        applied = Some(Applied { given: scheme, result });
        statement = format!("{statement} applied to {}", ty.value.trim());
    }
    let mut types: Vec<&Type> = substitution.bindings().iter().map(|(_, ty)| ty).collect();
    if let Some(applied) = &applied {
        types.extend(applied.result.types());
    }
    let mut variables = variables_of(types);
    variables.extend(substitution.bindings().iter().map(|(variable, _)| variable.clone()));
    let given_bindings = substitutions::bindings_as_written(&text.value, language);
    Some(Box::new(Substitute {
        language: language.clone(),
        statement,
        substitution,
        given_bindings,
        applied,
        variables,
    }))
}

impl Substitute {
    /// The answer may repeat the given type first, with a sign after it that may also be read as a function's arrow.
    fn assess_application(&self, part: Part<'_>, applied: &Applied) -> Parse<Assessment> {
        let as_one_type = self.assess_type(part, &applied.result);
        if as_one_type.as_ref().is_ok_and(Assessment::is_correct) {
            return as_one_type;
        }
        let mut endings = Vec::new();
        if let Some(after) = substitutions::after_given(part, &applied.given, &self.language) {
            if !after.may_be_an_arrow {
                return self.assess_type(after.result, &applied.result);
            }
            endings.push(after.result);
        }
        endings.extend(substitutions::after_last_sign(part.text).map(|text| part.narrowed(text)));
        let assessment = as_one_type?;
        for ending in endings {
            if self.assess_type(ending, &applied.result).is_ok_and(|other| other.is_correct()) {
                return Ok(
                    assessment.doubted("it ends with the right type, and what stands before that may be working")
                );
            }
        }
        Ok(assessment)
    }

    /// Only quantified variables may be renamed. Whether the quantifier may be left out is for a person to say.
    fn assess_type(&self, part: Part<'_>, reference: &Scheme) -> Parse<Assessment> {
        let language = &*self.language;
        let part = part.narrowed(substitutions::without_application(part.text));
        let submitted = part.type_parser(language).all(TypeParser::scheme)?;
        let free = reference.free_variables();
        let is_right = if submitted.bound.is_empty() {
            let classes = &language.classes;
            submitted.body == reference.body
                && submitted.predicates.iter().all(|predicate| classes.entails(&reference.predicates, predicate))
                && reference.predicates.iter().all(|predicate| classes.entails(&submitted.predicates, predicate))
        } else {
            submitted.free_variables() == free && Comparer { language, rigid: &free }.same(&submitted, reference)
        };
        let lacks_the_quantifier = submitted.bound.is_empty() && reference.variables().len() > free.len();
        if is_right {
            let assessment = Assessment::correct();
            return Ok(if lacks_the_quantifier { assessment.doubted(NO_QUANTIFIER) } else { assessment });
        }
        let is_otherwise_right =
            lacks_the_quantifier && Comparer { language, rigid: &free }.same(&submitted, reference);
        let canonical = language.notation.scheme(&submitted);
        let finding = SubstitutionFinding::OtherType { submitted, reference: reference.clone() };
        let assessment = Assessment::wrong(finding).written_as(canonical);
        Ok(if is_otherwise_right { assessment.doubted(NO_QUANTIFIER) } else { assessment })
    }

    fn assess_composition(&self, part: Part<'_>) -> Parse<Assessment> {
        let written = substitutions::read(part, &self.language)?;
        if !written.is_worked_out {
            return Ok(Assessment::wrong(SubstitutionFinding::StillAComposition));
        }
        let submitted = written.meaning.essential();
        let reference = self.substitution.essential();
        for (variable, _) in self.substitution.bindings().iter().chain(submitted.bindings()) {
            if submitted.get(variable) != reference.get(variable) {
                let assessment = Assessment::wrong(SubstitutionFinding::OtherBinding(variable.clone()));
                let mut assessment = Assessment { diagnosis: diagnose(&submitted, &reference), ..assessment };
                if submitted.bindings().iter().all(|binding| self.given_bindings.contains(binding)) {
                    // To copy them all is the very misconception, though it takes no work.
                    assessment.is_a_stock_answer = true;
                    if assessment.diagnosis != Some(Diagnosis::NotComposed) {
                        assessment = assessment.without_credit();
                    }
                }
                return Ok(assessment.written_as(canonical(&submitted, &self.language)));
            }
        }
        Ok(Assessment::correct())
    }
}

fn diagnose(submitted: &Substitution, reference: &Substitution) -> Option<Diagnosis> {
    let all_agree = submitted.bindings().iter().all(|(variable, ty)| reference.get(variable) == Some(ty));
    if all_agree && !submitted.bindings().is_empty() && submitted.bindings().len() + 1 == reference.bindings().len() {
        return Some(Diagnosis::LostBinding);
    }
    let composed = applied_to_itself(submitted, &mut Budget::default()).ok()?;
    if composed == *reference { Some(Diagnosis::NotComposed) } else { None }
}

impl Rubric for Substitute {
    fn language(&self) -> &Arc<Language> {
        &self.language
    }

    fn statement(&self) -> String {
        self.statement.clone()
    }

    fn reference(&self) -> String {
        let mut notation = self.language.notation.clone();
        if let Some(applied) = &self.applied {
            return notation.scheme(&applied.result);
        }
        // In a course whose lists of pairs apply in turn, only braces say "all at once".
        if self.language.working.composition.pairs_in_turn {
            notation.binding = "{X := T}".to_owned();
        }
        notation.substitution(&self.substitution)
    }

    fn assess(&self, answer: &str) -> Parse<Assessment> {
        let part = Part::whole(answer).unwrapped();
        match &self.applied {
            Some(applied) => self.assess_application(part, applied),
            None => self.assess_composition(part),
        }
    }

    fn subject(&self) -> Subject<'_> {
        let mut lines = Vec::new();
        for (variable, ty) in self.substitution.bindings() {
            lines.push(format!("{variable} ↦ {}", self.language.notation.ty(ty)));
        }
        Subject::Other(lines)
    }

    fn variables(&self) -> &[Name] {
        &self.variables
    }
}
