//! `ask = "inference"`: the whole algorithm in five stages, which weigh the same.
//!
//! Each stage is judged from the student's own stage before it. Where that is missing, or is a slip that left less
//! than half of the work, the stage is judged from the reference instead.

use super::constraints::{Constrained, Wanted};
use crate::answer::no_solution::NoSolution;
use crate::answer::spelling::unwrapped;
use crate::base::limits::Budget;
use crate::base::text::{join, strip_prefix_any_case};
use crate::base::{Name, Span};
use crate::compare::misconceptions::Diagnosis;
use crate::feedback::Feedback;
use crate::feedback::assessment::{Assessment, Finding, Verdict};
use crate::language::Language;
use crate::question::given::GivenTerm;
use crate::question::judgments::{Judgment, Stated};
use crate::question::kinds::rectify;
use crate::question::kinds::unify::Solved;
use crate::question::{QuestionKind, Rubric, Setup, Subject};
use crate::syntax::terms::Term;
use crate::syntax::terms::equivalence::{correspondence, keeps_annotations};
use crate::syntax::types::Context;
use crate::syntax::types::substitution::Substitution;
use crate::syntax::{Parse, SyntaxError};
use crate::textbook::buenos_aires::{self, lambda_binders};

pub static KIND: QuestionKind = QuestionKind {
    name: "inference",
    keys: &["term", "variants"],
    task: "Run the inference algorithm: rectify, annotate, generate the constraints, unify them, and give the judgment.",
    sample: "rectify: \\z. g z\nannotate: g : X1 |- \\z : X2. g z\nconstraints: X2 -> X3 | {X1 = X2 -> X3}\nunify: {X1 := X2 -> X3}\n\
             judgment: g : X2 -> X3 |- \\z : X2. g z : X2 -> X3",
    build,
};

const STAGES: [&str; 5] = ["rectify", "annotate", "constraints", "unify", "judgment"];

struct Inference {
    given: GivenTerm,
    reference: Work,
}

/// What the stages so far have produced.
#[derive(Clone)]
struct Work {
    rectified: Term,
    context: Context,
    annotated: Term,
    constrained: Constrained,
    unifier: Option<Substitution>,
}

/// For each stage: its text, what would have followed from the stage before, and its assessment.
struct Findings(Vec<(String, String, Assessment)>);

fn build(setup: &Setup<'_>) -> Option<Box<dyn Rubric>> {
    let given = setup.posed_for_working(true)?;
    let rectified = buenos_aires::rectify(&given.term, &given.language);
    let (context, annotated) = buenos_aires::annotate(&rectified, &Default::default(), &given.language);
    let constrained = Wanted::for_exercise(&given, &annotated, &context, setup)?.constrained;
    let unifier = setup.within_limits("term", Solved::new(constrained.equations.clone(), &given.language))?.run.unifier;
    let reference = Work { rectified, context, annotated, constrained, unifier };
    setup.within_limits("term", reference.judgment())?;
    Some(Box::new(Inference { given, reference }))
}

impl Work {
    /// S(Γ) ⊢ S(M) : S(τ)
    fn judgment(&self) -> Result<Option<Judgment>, crate::base::limits::Limit> {
        let Some(unifier) = &self.unifier else { return Ok(None) };
        let written = self
            .annotated
            .subterms()
            .flat_map(Term::own_annotations)
            .chain(self.context.iter().map(|(_, scheme)| &scheme.body));
        let mut budget = Budget::default();
        written.chain([&self.constrained.ty]).try_for_each(|ty| unifier.apply_within(ty, &mut budget).map(drop))?;
        let before = Judgment {
            context: self.context.clone(),
            term: self.annotated.clone(),
            ty: self.constrained.ty.clone(),
            binders: Default::default(),
        };
        Ok(Some(before.under(unifier)))
    }

    fn show(&self, stage: usize, language: &Language) -> String {
        let (notation, printer) = (&language.notation, language.term_printer());
        match stage {
            0 => printer.term(&self.rectified),
            1 => {
                format!("{} {} {}", notation.context(&self.context), notation.turnstile, printer.term(&self.annotated))
            }
            2 => self.constrained.show(language),
            3 => self.unifier.as_ref().map_or("no unifier".to_owned(), |unifier| notation.substitution(unifier)),
            _ => self.judgment().ok().flatten().map_or("untypable".to_owned(), |judgment| judgment.show(language)),
        }
    }
}

/// The text of each stage. Of a stage that is given twice, the last counts, and the flag is set.
fn split_stages(answer: &str) -> Parse<([String; 5], bool)> {
    let (mut texts, mut present, mut is_repeated) = (<[String; 5]>::default(), None, false);
    for line in answer.lines().filter(|line| !line.trim().is_empty()) {
        let (label, rest) = line.split_once(':').unwrap_or(("", line));
        let label = label.rsplit('.').next().unwrap_or(label).trim();
        match (STAGES.iter().position(|stage| strip_prefix_any_case(label, stage) == Some("")), present) {
            (Some(stage), _) => {
                is_repeated |= !texts[stage].is_empty() && texts[stage] != rest.trim();
                (texts[stage], present) = (rest.trim().to_owned(), Some(stage));
            }
            (None, Some(stage)) => texts[stage] = format!("{}\n{line}", texts[stage]).trim_start().to_owned(),
            (None, None) => {
                let error = SyntaxError::new(Span::locate(line, answer), "this line does not say which stage it is");
                return Err(error.help(format!("start each stage with its name and a colon: {}", join(STAGES, ", "))));
            }
        }
    }
    Ok((texts, is_repeated))
}

impl Inference {
    /// Judges one stage from `work`, and records in it what the next stage is to follow from.
    fn stage(&self, stage: usize, text: &str, work: &mut Work) -> Parse<Assessment> {
        let language = self.language();
        let is_half_of = |left: usize, real: usize| 2 * left >= real;
        match stage {
            0 => {
                let (assessment, term) = rectify::assess(&self.given.term, text, language)?;
                if is_half_of(term.subterms().count(), self.given.term.subterms().count()) {
                    work.rectified = term;
                }
                Ok(assessment)
            }
            1 => {
                let stated = Stated::read(unwrapped(text), text, false, language)?;
                let term =
                    stated.term.ok_or_else(|| SyntaxError::new(Span::whole(text), "the annotated term is missing"))?;
                let assessment = self.assess_annotation(&stated.context, &term, &work.rectified)?;
                if is_half_of(term.subterms().count(), work.rectified.subterms().count()) {
                    // Names that the student gave no type stay free to be called anything in the next stage.
                    (work.context, work.annotated) = (stated.context, term);
                }
                Ok(assessment)
            }
            2 => {
                let constrained = Constrained::read(text, language)?;
                let wanted = self.constraints_of(work).or_else(|_| self.constraints_of(&self.reference))?;
                let assessment = wanted.assess(&constrained, language)?;
                let steps = |constrained: &Constrained| {
                    Solved::new(constrained.equations.clone(), language).map(|solved| solved.run.steps.len())
                };
                let essential = |all: &Constrained| Constrained {
                    equations: crate::compare::constraint_sets::essential(&all.equations),
                    ty: all.ty.clone(),
                };
                if assessment.verdict == Verdict::Correct
                    || is_half_of(steps(&constrained)?, steps(&essential(&wanted.constrained))?)
                {
                    work.constrained = constrained;
                }
                Ok(assessment)
            }
            3 => {
                let solved = Solved::new(work.constrained.equations.clone(), language)?;
                let (assessment, unifier) = solved.assess_text(unwrapped(text), text, false, language)?;
                let size = |unifier: &Option<Substitution>| {
                    unifier.as_ref().map_or(0, |found| found.essential().bindings().len())
                };
                let leaves_enough = is_half_of(size(&unifier), size(&solved.run.unifier))
                    && (unifier.is_some() || solved.run.unifier.is_none());
                if assessment.verdict == Verdict::Correct || leaves_enough {
                    work.unifier = unifier;
                }
                Ok(assessment)
            }
            _ => match (NoSolution::read(unwrapped(text), text, language)?, work.judgment()?) {
                (Some(_), None) => Ok(Assessment::correct()),
                (None, Some(wanted)) => {
                    let stated = Stated::read(unwrapped(text), text, true, language)?;
                    let assessment = wanted.assess(&stated, false, language)?;
                    // A name that Γ₀ lacked may have been put right since.
                    match self.reference.judgment()?.filter(|_| work.context.len() < self.reference.context.len()) {
                        Some(whole) if stated.context.len() > work.context.len() => {
                            whole.assess(&stated, false, language)
                        }
                        _ => Ok(assessment),
                    }
                }
                _ => Ok(Assessment::wrong("A term has a type exactly when its constraints have a unifier.")),
            },
        }
    }

    /// The constraints of the annotated term. A free name that Γ₀ lacks gets an unknown that may be called anything.
    fn constraints_of(&self, work: &Work) -> Parse<Wanted> {
        let (context, _) = buenos_aires::annotate(&work.annotated, &work.context, self.language());
        let wanted = Wanted::new(&self.given, &work.annotated, &context);
        let own: Vec<Name> =
            context.after(work.context.len()).iter().flat_map(|(_, scheme)| scheme.variables()).collect();
        wanted
            .map(|wanted| wanted.freeing(&own))
            .map_err(|_| SyntaxError::new(Span::default(), "the constraints of this term are past a limit"))
    }

    /// Makes the stages from `stage` on follow from those before, as the algorithm would have it.
    fn carry_on(&self, stage: usize, work: &mut Work) -> Parse<()> {
        let language = self.language();
        match stage {
            1 => {
                (work.context, work.annotated) = buenos_aires::annotate(&work.rectified, &Default::default(), language)
            }
            2 => work.constrained = self.constraints_of(work)?.constrained,
            3 => work.unifier = Solved::new(work.constrained.equations.clone(), language)?.run.unifier,
            _ => {}
        }
        Ok(())
    }

    fn assess_annotation(&self, context: &Context, term: &Term, rectified: &Term) -> Parse<Assessment> {
        let (theirs, ours) = (term.expanded()?, rectified.expanded()?);
        let Some(pairs) = correspondence(&theirs, &ours) else {
            return Ok(Assessment::wrong("With its annotations erased, this must be your rectified term."));
        };
        let mut free: Vec<&Name> =
            term.free_names().iter().map(|free| free.name).filter(|name| !self.language().defines(name)).collect();
        let mut listed: Vec<&Name> = context.iter().map(|(name, _)| name).collect();
        free.sort();
        listed.sort();
        let given = self.given.term.annotation_variables();
        let added =
            pairs.iter().filter(|(_, ours)| ours.annotation().is_none()).filter_map(|(theirs, _)| theirs.annotation());
        let mut seen: Vec<&Name> = given.iter().collect();
        let mut unknowns = added.chain(context.iter().map(|(_, scheme)| &scheme.body));
        let are_fresh = unknowns.all(|ty| {
            let is_new = ty.as_variable().is_some_and(|name| !seen.contains(&name));
            seen.extend(ty.as_variable());
            is_new
        });
        Ok(if free != listed {
            let assessment = Assessment::wrong("Γ₀ must give a type to each free name of the term, and to no other.");
            let lists_bound = listed
                .iter()
                .any(|name| !free.contains(name) && term.bound_names().iter().any(|(bound, _)| bound == name));
            if lists_bound { assessment.diagnosed(Diagnosis::BoundVariableInContext) } else { assessment }
        } else if lambda_binders(term).iter().any(|(_, is_annotated)| !is_annotated) {
            Assessment::wrong("Every λ needs an annotation.")
        } else if !keeps_annotations(&pairs) {
            Assessment::wrong("The annotations that the term has already must stay as they are.")
        } else if !are_fresh {
            Assessment::wrong("At this stage each type must be a fresh unknown, different from all the others.")
        } else {
            Assessment::correct()
        })
    }
}

impl Rubric for Inference {
    fn language(&self) -> &Language {
        &self.given.language
    }

    fn statement(&self) -> String {
        self.given.statement()
    }

    fn reference(&self) -> String {
        join(
            STAGES
                .iter()
                .enumerate()
                .map(|(stage, name)| format!("{name}: {}", self.reference.show(stage, self.language()))),
            "\n",
        )
    }

    fn assess(&self, answer: &str) -> Parse<Assessment> {
        let (texts, is_repeated) = split_stages(answer)?;
        let (mut work, mut stages) = (self.reference.clone(), Vec::new());
        for (stage, text) in texts.into_iter().enumerate() {
            self.carry_on(stage, &mut work)?;
            let expected = work.show(stage, self.language());
            let assessment = if text.is_empty() {
                Assessment::missing()
            } else {
                self.stage(stage, &text, &mut work).unwrap_or_else(Assessment::unreadable)
            };
            stages.push((text, expected, assessment));
        }
        let assessments = || STAGES.iter().zip(stages.iter().map(|(.., assessment)| assessment));
        let parts: Vec<_> = assessments().map(|(name, assessment)| ((*name).to_owned(), assessment.verdict)).collect();
        let earned = parts.iter().filter(|(_, verdict)| *verdict == Verdict::Correct).count();
        let doubt =
            assessments().find_map(|(name, assessment)| Some(format!("{name}: {}", assessment.doubt.as_ref()?).into()));
        // Fresh variables are the student's to name, so a unifier can only be checked against their own constraints.
        let lacks_constraints =
            matches!((parts[2].1, parts[3].1), (Verdict::Missing, Verdict::Wrong | Verdict::TooSpecific));
        let doubt = doubt.or(is_repeated.then_some("a stage is given twice; the last one was graded".into()));
        let doubt = doubt
            .or(lacks_constraints.then_some("the unifier was checked without the student's own constraints".into()));
        Ok(Assessment { doubt, ..Assessment::in_parts(earned, STAGES.len(), parts, Findings(stages)) })
    }

    fn subject(&self) -> Subject<'_> {
        Subject::Term(&self.given)
    }

    fn stages(&self) -> &'static [&'static str] {
        &STAGES
    }
}

impl Finding for Findings {
    fn word(&self, feedback: &mut Feedback<'_>) {
        for (name, (text, expected, assessment)) in
            STAGES.iter().zip(&self.0).filter(|(_, (.., assessment))| assessment.verdict != Verdict::Correct)
        {
            feedback.state(format!("The stage `{name}` is {}.", assessment.verdict.words()));
            feedback.about_part(text, expected, |feedback| assessment.finding.word(feedback));
        }
    }
}
