//! `ask = "derivation"`: a typing derivation, marked line by line.

use std::sync::Arc;

use super::QuestionKind;
use crate::answer::no_solution::NoSolution;
use crate::answer::trees::{mentions_that_there_is_no_tree, read_drawing, says_there_is_no_tree};
use crate::base::limits::{Limit, TREE_BYTES};
use crate::base::text::{clip, join};
use crate::base::tree::Tree;
use crate::base::{Name, Span};
use crate::derivation::drawing::{Drawing, Line};
use crate::derivation::goal::{Goal, Unsupported};
use crate::derivation::model;
use crate::derivation::steps::Rules;
use crate::feedback::assessment::Assessment;
use crate::feedback::derivations::WholeTree;
use crate::infer::given::GivenTerm;
use crate::language::Language;
use crate::question::checks::derivation::{RootType, Task};
use crate::question::checks::unifier::with_doubt_of;
use crate::question::{AnswerForm, Rubric, Setup, Subject};
use crate::syntax::terms::grammar::Family;
use crate::syntax::types::Type;
use crate::syntax::{Parse, SyntaxError};
use crate::textbook::algorithm_of;
use crate::textbook::constraints::generate;

pub static KIND: QuestionKind = QuestionKind {
    name: "derivation",
    keys: &["term", "variants", "context", "type", "principal", "constraints"],
    task: "Give a typing derivation, or write `untypable`. Indent each premise under its conclusion, or draw bars.",
    sample: "⊢ λf. f 0 : (Int → a) → a   (T-Abs)\n  \
               f : Int → a ⊢ f 0 : a   (T-App)\n    \
                 f : Int → a ⊢ f : Int → a   (T-Var)\n    \
                 f : Int → a ⊢ 0 : Int   (T-Const)",
    build,
};

struct Derivation {
    task: Task,
    /// The model answer, if there is a derivation.
    model: Option<Tree>,
    is_principal: bool,
    variables: Vec<Name>,
}

fn build(setup: &Setup<'_>) -> Option<Box<dyn Rubric>> {
    check_keys(setup)?;
    let given = setup.term_in_context()?;
    given.require_closed_by_default(setup.diagnostics())?;
    let goal = goal_of(&given, setup)?;
    let mut task = Task { given, goal, rules: Rules::Declarative, root_type: RootType::Any };
    let model = if setup.flag("constraints", false) {
        task.rules = Rules::WithConstraints;
        Some(model_with_constraints(&task, setup)?)
    } else {
        declarative_model(&mut task, setup)?
    };
    let question =
        Derivation { variables: task.given.variables(), task, model, is_principal: setup.flag("principal", false) };
    question.check_model(setup)?;
    Some(Box::new(question))
}

fn check_keys(setup: &Setup<'_>) -> Option<()> {
    let language = setup.language;
    let has_constraints = setup.flag("constraints", false);
    let has_a_type = setup.table.has("type");
    let is_principal = setup.flag("principal", false);
    let (key, message) = if !language.is_teaching() && language.grammar.style.family != Family::Ocaml {
        ("ask", format!("a derivation cannot be set in `{}`; it needs a teaching dialect or `ocaml`", language.dialect))
    } else if has_constraints && !language.is_teaching() {
        ("constraints", "`constraints` needs one of the five teaching dialects".to_owned())
    } else if has_constraints && (has_a_type || is_principal) {
        ("constraints", "`constraints` cannot go with `type` or `principal`".to_owned())
    } else if has_a_type && setup.table.has("principal") {
        ("principal", "`principal` cannot go with `type`".to_owned())
    } else {
        return Some(());
    };
    setup.diagnostics().add(setup.table.place(key).error(message));
    None
}

fn goal_of(given: &GivenTerm, setup: &Setup<'_>) -> Option<Goal> {
    let error = match Goal::of(&given.term, &given.text.value, &given.context, &given.language) {
        Ok(goal) => return Some(goal),
        Err(Unsupported::Limit(limit)) => given.text.error(format!("the derivation of this term is past {limit}")),
        Err(Unsupported::Construct(span)) => {
            let message = format!("a derivation has no rule for `{}`", clip(span.of(&given.text.value), 40));
            given.text.error_at(span, message).help(
                "there are rules for names, literals, functions, application, operators, `if`, tuples, lists, \
                 `let … in`, `let rec … in`, `match` and the course's forms",
            )
        }
    };
    setup.diagnostics().add(error);
    None
}

/// Also sets what the root's type must be.
fn declarative_model(task: &mut Task, setup: &Setup<'_>) -> Option<Option<Tree>> {
    let Task { given, goal, root_type, .. } = task;
    let mut asked: Option<Type> = None;
    if let Some(text) = setup.table.text("type") {
        let scheme = given.language.read_scheme(&text.value).map_err(|error| error.within(&text));
        asked = Some(setup.diagnostics().note(scheme)?.body);
    }
    let mut model = None;
    if let Ok(inferred) = given.infer(true, setup.diagnostics())? {
        model = model::declarative(goal, given, &inferred, asked.as_ref());
        if setup.flag("principal", false) {
            *root_type =
                RootType::Principal(model::ordinary_names(given, &inferred, None).apply(&inferred.scheme.body));
        }
    }
    if let Some(asked) = asked {
        *root_type = RootType::Given(asked);
    }
    Some(model)
}

fn model_with_constraints(Task { given, goal, .. }: &Task, setup: &Setup<'_>) -> Option<Tree> {
    let generated = generate(&given.language, algorithm_of(&given.language).rules(), &given.term, &given.context).ok();
    let derivation =
        generated.map(|generated| generated.derivation).filter(|derivation| !derivation.copies_a_definition());
    let tree = derivation.and_then(|derivation| model::with_constraints(goal, given, &derivation));
    if tree.is_none() {
        let error = given.text.error("the rules with constraints give no tree for this term");
        setup.diagnostics().add(error.help("they cover no polymorphic `let`; set `let = \"mono\"`, or leave it out"));
    }
    tree
}

impl Derivation {
    /// An exercise whose own model answer is not correct could only mark students wrongly.
    fn check_model(&self, setup: &Setup<'_>) -> Option<()> {
        let reference = self.reference();
        let error =
            match TREE_BYTES.check(reference.len()).map_err(SyntaxError::from).and_then(|()| self.assess(&reference)) {
                Ok(assessment) if assessment.is_correct() => return Some(()),
                Ok(_) => "the derivation of this term needs more than the rules that are checked".to_owned(),
                Err(error) => format!("the derivation of this term cannot be set: {}", error.cause),
            };
        setup.diagnostics().add(self.task.given.text.error(error));
        None
    }

    fn assess_no_tree(&self, no_solution: NoSolution, has_a_tree: bool) -> Assessment {
        match &self.model {
            None => with_doubt_of(no_solution, Assessment::correct()),
            Some(_) if has_a_tree => Assessment::wrong(WholeTree::Exists)
                .doubted("a row says that there is no type, so the tree was ignored"),
            Some(_) => with_doubt_of(no_solution, Assessment::wrong(WholeTree::Exists).written_as("untypable")),
        }
    }

    fn read_tree(&self, answer: &str) -> Parse<Drawing> {
        let mut drawing = read_drawing(answer, &self.task.given)?;
        if drawing.roots.is_empty() {
            let error = SyntaxError::new(Span::default(), "no derivation was found here");
            return Err(error.help("write each line as `Γ ⊢ M : τ`, with its premises indented under it"));
        }
        let judgments = || drawing.lines.iter().filter_map(Line::judgment);
        let constrained = judgments().filter(|judgment| judgment.constraints.is_some()).count();
        let error = match self.task.rules {
            Rules::Declarative if 2 * constrained > judgments().count() => {
                "this tree has constraints, and none are asked for"
            }
            Rules::WithConstraints if constrained == 0 => "no line of this tree is `Γ ⊢ M : T | C`, with constraints",
            Rules::WithConstraints => return Ok(drawing),
            Rules::Declarative => {
                drawing.refuse_constraints();
                return Ok(drawing);
            }
        };
        Err(SyntaxError::new(Span::default(), error))
    }
}

impl Rubric for Derivation {
    fn language(&self) -> &Arc<Language> {
        &self.task.given.language
    }

    fn answer_form(&self) -> AnswerForm {
        AnswerForm::Tree
    }

    fn size_limit(&self) -> Limit {
        TREE_BYTES
    }

    fn statement(&self) -> String {
        self.task.given.statement()
    }

    fn reference(&self) -> String {
        match &self.model {
            Some(tree) => join(tree.outline().iter().map(|row| format!("{}   ({})", row.text, row.rule)), "\n"),
            None => "untypable".to_owned(),
        }
    }

    fn assess(&self, answer: &str) -> Parse<Assessment> {
        let drawing = self.read_tree(answer);
        let has_a_tree =
            drawing.as_ref().is_ok_and(|drawing| drawing.lines.iter().any(|line| !line.premises.is_empty()));
        // Every term has a tree with constraints, so after one the word is only about solving them.
        let is_a_remark = has_a_tree && self.task.rules == Rules::WithConstraints;
        let verdict_in_words = if is_a_remark { Ok(None) } else { says_there_is_no_tree(answer, self.language()) };
        let is_doubted_in_words = !is_a_remark && (verdict_in_words.is_err() || mentions_that_there_is_no_tree(answer));
        match verdict_in_words {
            Ok(Some(no_solution)) => return Ok(self.assess_no_tree(no_solution, has_a_tree)),
            Err(error) if !has_a_tree => return Err(error),
            Ok(None) | Err(_) => {}
        }
        let drawing = drawing?;
        let assessment = match self.model {
            // Two trees that differ only in their indentation are two answers.
            Some(_) => self.task.assess(&drawing, answer)?.written_as(answer.trim_matches('\n').trim_end()),
            None => Assessment::wrong(WholeTree::DoesNotExist).without_credit(),
        };
        if is_doubted_in_words || (self.model.is_none() && drawing.may_be_stuck(answer)) {
            return Ok(assessment.doubted("something beside the tree may say that there is no derivation"));
        }
        Ok(assessment)
    }

    fn subject(&self) -> Subject<'_> {
        match &self.model {
            Some(tree) => Subject::Tree { given: &self.task.given, tree },
            None => Subject::Term(&self.task.given),
        }
    }

    fn conditions(&self) -> Vec<String> {
        let sentence = match (&self.task.root_type, self.task.rules) {
            (_, Rules::WithConstraints) => "Use the rules with constraints: each line is `Γ ⊢ M : T | C`.".to_owned(),
            (RootType::Given(ty), _) => format!("Its root must have the type `{}`.", self.language().notation.ty(ty)),
            _ if self.is_principal => "Its root must have the principal type.".to_owned(),
            _ => "Its root may have any type that the term has.".to_owned(),
        };
        vec![sentence]
    }

    fn variables(&self) -> &[Name] {
        &self.variables
    }

    fn term_names(&self) -> Vec<Name> {
        self.task.given.names()
    }

    fn has_parts(&self) -> bool {
        self.model.is_some()
    }
}
