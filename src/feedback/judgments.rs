//! Feedback on a judgment `Γ ⊢ M : τ`.

use super::assessment::Finding;
use super::diagnoses::Circumstance;
use super::{Feedback, differences};
use crate::base::Name;
use crate::base::text::join;
use crate::compare::diff::diff;
use crate::compare::{Comparer, Relation};
use crate::infer::error::TypeError;
use crate::syntax::types::{Scheme, Type};
use crate::textbook::judgment::Judgment;

pub enum JudgmentFinding {
    /// The student says that the term has no type, and it has one.
    HasAType,
    /// The student gives a judgment for a term that has no type.
    HasNoType {
        error: Box<TypeError>,
        term: String,
    },
    FreeNameMissing(Name),
    UnknownName(Name),
    /// It is free in the term, but the context that the judgment follows from has no type for it.
    NameNotAnnotated(Name),
    BoundNameInContext(Name),
    QuantifierInContext,
    GivenTypeChanged,
    OtherTerm,
    NotAnnotated,
    TypesDiffer {
        pairs: Vec<TypePair>,
        reference: Box<Judgment>,
    },
}

/// The two types that stand at one place of the submitted judgment and of the reference.
#[derive(Clone)]
pub struct TypePair {
    pub place: TypePlace,
    pub submitted: Type,
    pub reference: Type,
}

#[derive(Clone)]
pub enum TypePlace {
    Assumption(Name),
    /// The annotation of this pattern.
    Annotation(String),
    Conclusion,
}

/// All the submitted types as one, and all the reference's, so that one renaming must serve for them all.
pub fn as_rows(pairs: &[TypePair]) -> (Scheme, Scheme) {
    let submitted = Type::tuple(pairs.iter().map(|pair| pair.submitted.clone()).collect());
    let reference = Type::tuple(pairs.iter().map(|pair| pair.reference.clone()).collect());
    (submitted.into(), reference.into())
}

impl Finding for JudgmentFinding {
    fn word(&self, feedback: &mut Feedback<'_>) {
        feedback.show_answer();
        match self {
            JudgmentFinding::HasAType => {
                feedback.hint("Give each name a type variable, and solve the equations again.")
            }
            JudgmentFinding::HasNoType { error, term } => {
                if feedback.gives_hints() {
                    feedback.show_public("term", term, &[error.span]);
                    feedback
                        .hint_or_reveal("Look closely at the marked part.", error.describe(term, feedback.language));
                }
            }
            JudgmentFinding::FreeNameMissing(name) => feedback.hint_or_reveal(
                "Every free name needs a type in the context.",
                format!("`{name}` is free in the term, so the context must give its type."),
            ),
            JudgmentFinding::UnknownName(name) => {
                feedback.hint(format!("`{name}` is not free in the term, so it does not belong in the context."));
            }
            JudgmentFinding::NameNotAnnotated(name) => {
                feedback.hint(format!(
                    "The type of `{name}` does not follow from your earlier stages, which give it none."
                ));
            }
            JudgmentFinding::BoundNameInContext(name) => feedback.hint(format!("`{name}` is bound in the term.")),
            JudgmentFinding::QuantifierInContext => {
                feedback.hint("A `∀` in the context makes that name polymorphic, which it is not here.");
            }
            JudgmentFinding::GivenTypeChanged => {
                feedback.hint("The context must keep the types that the exercise gives.")
            }
            JudgmentFinding::OtherTerm => {
                feedback.hint("The term in your judgment is not the exercise's term, even up to bound names.");
            }
            JudgmentFinding::NotAnnotated => feedback.hint("The term must be written out, with a type on every λ."),
            JudgmentFinding::TypesDiffer { pairs, reference } => word_types(pairs, reference, feedback),
        }
    }
}

fn word_types(pairs: &[TypePair], judgment: &Judgment, feedback: &mut Feedback<'_>) {
    let language = feedback.language;
    let comparer = Comparer::new(language);
    let (submitted, reference) = as_rows(pairs);
    let mut renaming = comparer.renaming_into(&submitted, &reference);
    // The expected judgment may have variables in places that the student left out.
    let taken = [submitted.variables(), renaming.apply(&reference.body).variables()].concat();
    let others = [judgment.context.free_variables(), judgment.term.annotation_variables()].concat();
    comparer.name_the_rest(&mut renaming, &others, &taken);
    if let Some(conclusion) = pairs.last() {
        feedback.circumstance = Circumstance::of_types(&conclusion.submitted, &conclusion.reference, &comparer);
    }
    feedback.reveal_text("expected", &judgment.under(&renaming).show(language), &[]);

    let differing: Vec<&TypePair> =
        pairs.iter().filter(|pair| pair.submitted != renaming.apply(&pair.reference)).collect();
    feedback.hint(format!("Look at {}.", join(differing.iter().map(|pair| pair.place.describe()), " and ")));
    if feedback.may_reveal()
        && let Some(first) = differing.first()
    {
        let renamed = renaming.apply(&first.reference);
        let difference = diff(&first.submitted.clone().into(), &renamed.into(), &language.notation);
        feedback.show_public("you have", &difference.submitted.text, &difference.submitted.marks);
        feedback.reveal_text("should be", &difference.reference.text, &difference.reference.marks);
    }

    match comparer.relate(&submitted, &reference.map(|ty| renaming.apply(ty))) {
        Relation::TooSpecific(substitution) => {
            let bindings = differences::bindings(&comparer, &substitution);
            feedback.reveal(format!("Yours is the expected judgment with {bindings}."));
        }
        Relation::TooGeneral(substitution) => {
            let bindings = differences::bindings(&comparer, &substitution);
            feedback.reveal(format!("Yours becomes the expected judgment only with {bindings}."));
        }
        Relation::Same | Relation::Unrelated => {}
    }
}

impl TypePlace {
    fn describe(&self) -> String {
        match self {
            TypePlace::Assumption(name) => format!("the type of {name}"),
            TypePlace::Annotation(pattern) => format!("the annotation of {pattern}"),
            TypePlace::Conclusion => "the type".to_owned(),
        }
    }
}
