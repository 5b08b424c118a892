//! `ask = "steps"`: a unification run, step by step. Any legal order is right.

use std::sync::Arc;

use super::QuestionKind;
use crate::answer::runs;
use crate::base::Name;
use crate::feedback::assessment::Assessment;
use crate::language::Language;
use crate::question::checks::run;
use crate::question::checks::unifier::SolvedEquations;
use crate::question::{AnswerForm, Rubric, Setup, Subject};
use crate::syntax::Parse;

pub static KIND: QuestionKind = QuestionKind {
    name: "steps",
    keys: &["equations"],
    task: "Unify step by step: on each line a rule and the set that results, and then the most general unifier or the failure.",
    sample: "decompose {X1 = X2, X3 = X1}\neliminate {X1 := X2} {X3 = X2}\neliminate {X3 := X2} {}\nmgu {X1 := X2, X3 := X2}",
    build,
};

struct Steps {
    language: Arc<Language>,
    solved: SolvedEquations,
}

fn build(setup: &Setup<'_>) -> Option<Box<dyn Rubric>> {
    let solved = setup.within_limits("equations", SolvedEquations::new(setup.equations()?, setup.language))?;
    Some(Box::new(Steps { language: setup.language.clone(), solved }))
}

impl Rubric for Steps {
    fn language(&self) -> &Arc<Language> {
        &self.language
    }

    fn answer_form(&self) -> AnswerForm {
        AnswerForm::Working
    }

    fn statement(&self) -> String {
        self.language.notation.equations(&self.solved.equations)
    }

    fn reference(&self) -> String {
        let notation = &self.language.notation;
        let mut lines = Vec::new();
        for step in &self.solved.run.steps {
            let rule = step.rule.name();
            let remaining = notation.equations(&step.remaining);
            if step.rule.fails() {
                lines.push(format!("{rule}: fail"));
            } else if let Some((variable, ty)) = &step.binding {
                lines.push(format!("{rule} {{{variable} := {}}} {remaining}", notation.ty(ty)));
            } else {
                lines.push(format!("{rule} {remaining}"));
            }
        }
        if let Some(unifier) = &self.solved.run.unifier {
            lines.push(format!("mgu {}", notation.substitution(unifier)));
        }
        lines.join("\n")
    }

    fn assess(&self, answer: &str) -> Parse<Assessment> {
        let readings = runs::read(answer, &self.solved.equations, &self.language)?;
        let assessment = run::assess(&readings.likeliest, &self.solved, &self.language)?;
        if let Some(reading) = &readings.equally_likely {
            let other = run::assess(reading, &self.solved, &self.language)?;
            if other.earns_more_than(&assessment) || assessment.earns_more_than(&other) {
                return Ok(assessment
                    .doubted("its numbers may count the lines or name the rules, and the mark depends on which"));
            }
        }
        if let Some(reading) = &readings.less_likely
            && !assessment.is_correct()
            && run::assess(reading, &self.solved, &self.language)?.earns_more_than(&assessment)
        {
            return Ok(
                assessment.doubted("it would earn more if each line had the set first and the substitution last")
            );
        }
        let mut misfits = 0;
        for reading in &readings.with_lone_rules {
            if assessment.earns_more_than(&run::assess(reading, &self.solved, &self.language)?) {
                misfits += 1;
            }
        }
        if misfits > 0 && misfits == readings.with_lone_rules.len() {
            return Ok(
                assessment.doubted("a rule on a line of its own does not fit its step, and was not counted against it")
            );
        }
        Ok(assessment)
    }

    fn subject(&self) -> Subject<'_> {
        Subject::Equations(&self.solved.equations)
    }

    fn has_parts(&self) -> bool {
        true
    }

    fn variables(&self) -> &[Name] {
        &self.solved.variables
    }
}
