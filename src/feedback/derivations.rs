//! Feedback on a derivation: which of the student's lines are at fault, and what their rules required.

use super::Feedback;
use super::assessment::Finding;
use crate::base::Span;
use crate::base::text::{clip, count, one_line, visible};
use crate::base::tree::Tree;
use crate::derivation::drawing::Drawing;
use crate::derivation::fault::{Difference, Fault, Hindrance, Place};

const MOST_REMARKS_SHOWN: usize = 5;
const MOST_LINES_DRAWN: usize = 200;
const MOST_CHARACTERS_DRAWN: usize = 200;

pub struct TreeFinding {
    pub remarks: Vec<Remark>,
    pub earned: usize,
    pub total: usize,
    /// The student's tree, unless it is too large to draw.
    pub tree: Option<Tree>,
}

/// About one line that earns nothing.
pub struct Remark {
    /// The line, or if it is absent, the one that lacks it.
    pub span: Span,
    pub subterm: String,
    pub rule: String,
    pub trouble: Trouble,
}

pub enum Trouble {
    Absent,
    OtherTerm,
    Elided,
    Unreadable(String),
    Misnamed,
    Fault(Fault),
}

/// The answer is wrong as a whole: about whether there is a derivation, or of what.
pub enum WholeTree {
    Exists,
    DoesNotExist,
    IsOfAnotherTerm,
}

impl Finding for WholeTree {
    fn word(&self, feedback: &mut Feedback<'_>) {
        feedback.show_answer();
        let truth = match self {
            WholeTree::Exists => "There is a derivation.",
            WholeTree::DoesNotExist => "There is no derivation, so some step of any tree must fail.",
            WholeTree::IsOfAnotherTerm => {
                return feedback.hint("This is a derivation for another term. Compare its root with the exercise.");
            }
        };
        feedback
            .hint_or_reveal("Go through the rules from the root up, and see whether each can be made to hold.", truth);
    }
}

impl Finding for TreeFinding {
    fn word(&self, feedback: &mut Feedback<'_>) {
        let TreeFinding { earned, total, .. } = *self;
        if feedback.gives_hints()
            && let Some(tree) = &self.tree
        {
            feedback.draw(tree.clone());
        }
        // A line that cannot be read is pointed out at every level. One that only lacks a premise adds nothing to that.
        let mut remarks: Vec<&Remark> = self.remarks.iter().collect();
        remarks.retain(|remark| match remark.trouble {
            Trouble::Unreadable(_) | Trouble::Elided => true,
            Trouble::Fault(Fault::LacksAPremise) => false,
            _ => feedback.gives_hints(),
        });
        remarks.sort_by_key(|remark| remark.span);
        if !feedback.may_reveal() {
            remarks.dedup_by_key(|remark| remark.span);
        }
        let mut shown = None;
        for remark in remarks.iter().take(MOST_REMARKS_SHOWN) {
            if shown.replace(remark.span) != Some(remark.span) {
                feedback.show_public("yours", &one_line(remark.span.of(feedback.answer)), &[]);
            }
            remark.word(feedback);
        }
        if remarks.len() > MOST_REMARKS_SHOWN {
            feedback.hint(format!("There are {} besides.", count(remarks.len() - MOST_REMARKS_SHOWN, "more fault")));
        }
        if !self.remarks.iter().all(|remark| matches!(remark.trouble, Trouble::Fault(Fault::NotPrincipal))) {
            let verb = if earned == 1 { "counts" } else { "count" };
            feedback.hint(format!("Of the {} that the tree needs, {earned} {verb}.", count(total, "line")));
        }
        feedback.keep_reference_last();
    }
}

impl Remark {
    fn word(&self, feedback: &mut Feedback<'_>) {
        let Remark { span, subterm, rule, trouble } = self;
        let subterm = clip(subterm, 80);
        let line = format!("Line {}", feedback.line_of(*span));
        let only_the_place = format!("{line} is at fault.");
        match trouble {
            Trouble::Unreadable(cause) => feedback.say_with_verdict(format!("{line} cannot be read: {cause}.")),
            Trouble::Elided => {
                feedback.say_with_verdict(format!("{line} is abbreviated; write it in full, or name its context."))
            }
            Trouble::Absent => feedback.hint_or_reveal(
                format!("{line} lacks a premise."),
                format!("{line} lacks the premise for `{subterm}`."),
            ),
            Trouble::OtherTerm => {
                feedback.hint_or_reveal(only_the_place, format!("{line} should be about `{subterm}`."))
            }
            Trouble::Misnamed => feedback
                .hint_or_reveal(only_the_place, format!("{line} names another construct's rule; this one is {rule}.")),
            Trouble::Fault(fault) => {
                let reason = describe(fault, rule, feedback);
                feedback.hint_or_reveal(only_the_place, format!("{line}: {reason}."));
            }
        }
    }
}

fn describe(fault: &Fault, rule: &str, feedback: &Feedback<'_>) -> String {
    let notation = &feedback.language.notation;
    match fault {
        Fault::LacksAPremise => format!("{rule} needs another premise"),
        Fault::SparePremise(place) => format!("{rule} has no use for the premise on line {}", feedback.line_of(*place)),
        Fault::RepeatsItsPremise => {
            "its premise is about the same term, and here no rule generalises or instantiates".to_owned()
        }
        Fault::OtherType { place, required, found } => {
            let [required, found] = [notation.ty(required), notation.scheme(found)];
            format!("{rule} requires {} to be {required}, but it is {found}", describe_place(place))
        }
        Fault::Quantifier(place) => format!("{rule} allows no quantifier in {}", describe_place(place)),
        Fault::Context { premise, name, difference } => {
            let verb = match difference {
                Difference::Lacks => "lacks",
                Difference::Adds => "adds",
                Difference::Changes => "changes the type of",
            };
            let premise = clip(premise, 80);
            format!(
                "under {rule} a premise has this line's context and what the rule binds, but that for `{premise}` {verb} `{name}`"
            )
        }
        Fault::NoInstanceOfPremise(scheme) => format!("Inst requires an instance of {}", notation.scheme(scheme)),
        Fault::NotInContext(name) => format!("{rule} requires `{name}` to be in the context"),
        Fault::NoInstance { of, scheme, needed } => {
            let [scheme_text, needed] = [notation.scheme(scheme), notation.scheme(needed)];
            let relation = if scheme.bound.is_empty() { "not" } else { "which has no instance" };
            format!("{rule} takes the type of `{}`, and that is {scheme_text}, {relation} {needed}", clip(of, 80))
        }
        Fault::NotGeneralisable { variable, hindrance } => {
            let reason = match hindrance {
                Hindrance::MonomorphicLet => "here `let` is monomorphic",
                Hindrance::InAnnotation => {
                    return format!(
                        "{variable} stands for a variable of an annotation, so no line below may generalise it"
                    );
                }
                Hindrance::FreeInContext => "it is free in the context",
                Hindrance::NotAValue => "the value restriction forbids it for a term that is not a value",
            };
            format!("{rule} may not generalise {variable}, since {reason}")
        }
        Fault::Annotation { name, annotation, found } => {
            format!(
                "{rule} requires `{name}` to fit its annotation {}, but it has {}",
                notation.ty(annotation),
                notation.ty(found)
            )
        }
        Fault::OtherAnnotation(premise) => format!("its premise for `{}` has another annotation", clip(premise, 80)),
        Fault::Equations(added) | Fault::TrivialEquations(added) => {
            format!(
                "{rule} adds {}, so the set must be just that, or that with all the equations of the premises",
                notation.equations(added)
            )
        }
        Fault::NotFresh(variable) => format!("{rule} requires a fresh variable, and {variable} is in use already"),
        Fault::RootContext => "the root must have the exercise's context".to_owned(),
        Fault::RootType => "the root does not have the type that is asked for".to_owned(),
        Fault::NotPrincipal => "the term has this type, but also a more general one".to_owned(),
    }
}

fn describe_place(place: &Place) -> String {
    match place {
        Place::Conclusion => "this line's type".to_owned(),
        Place::Premise(subterm) => format!("the type of `{}`", clip(subterm, 80)),
        Place::Binder(name) => format!("the type of `{name}` in the premise's context"),
    }
}

/// The tree under `root` as the student wrote it, with the lines marked that have remarks.
pub fn marked_tree(drawing: &Drawing, root: usize, answer: &str, remarks: &[Remark]) -> Option<Tree> {
    if remarks.is_empty() {
        return None;
    }
    let mut room = MOST_LINES_DRAWN;
    marked_subtree(drawing, root, answer, remarks, &mut room)
}

fn marked_subtree(drawing: &Drawing, index: usize, answer: &str, remarks: &[Remark], room: &mut usize) -> Option<Tree> {
    *room = room.checked_sub(1)?;
    let line = &drawing.lines[index];
    let mut premises = Vec::new();
    for premise in &line.premises {
        premises.push(marked_subtree(drawing, *premise, answer, remarks, room)?);
    }
    let shown = |text: &str| visible(&clip(&one_line(text), MOST_CHARACTERS_DRAWN)).into_owned();
    Some(Tree {
        conclusion: shown(line.span.of(answer)),
        rule: shown(line.rule.as_deref().unwrap_or("")),
        is_faulty: remarks.iter().any(|remark| remark.span == line.span),
        premises,
    })
}
