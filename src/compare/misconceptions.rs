//! The misconceptions that can be named. Each predicts the answers of a student who holds it, and is named only
//! when the submitted answer is one of those. A wrong diagnosis is worse than none.

use super::{Comparer, misinferred, rearranged};
use crate::infer::Problem;
use crate::syntax::types::Scheme;

#[derive(Debug)]
pub struct Misconception {
    pub code: &'static str,
    /// A push in the right direction that does not give the answer away.
    pub nudge: &'static str,
    pub explanation: &'static str,
    /// The answers that it leads to. Those of judgments and unifiers are told by their own kind of question.
    predict: Option<fn(&Case<'_>) -> Vec<Prediction>>,
}

/// A term and its principal type, or `None` if it has no type.
pub struct Case<'a> {
    pub problem: Problem<'a>,
    pub reference: Option<&'a Scheme>,
    pub comparer: Comparer<'a>,
}

/// An answer, or a family of answers, that a misconception leads to.
pub enum Prediction {
    Untypable,
    Exactly(Scheme),
    /// Any type that passes the test, which is given the answer and then this scheme.
    Fitting(fn(&Comparer<'_>, &Scheme, &Scheme) -> bool, Scheme),
}

/// Every prediction for one exercise, in the order in which misconceptions are tried.
pub struct Predictions(Vec<(&'static Misconception, Prediction)>);

pub static ALL: &[Misconception] = &[
    Misconception {
        code: "missing-parentheses",
        nudge: "Check how your type groups: are brackets missing?",
        explanation: "Brackets are missing. An arrow groups to the right, and a constructor such as list binds tighter \
                      than a product or an arrow, so without them this is another type.",
        predict: Some(rearranged::missing_parentheses),
    },
    Misconception {
        code: "result-only",
        nudge: "Count the arguments that the term takes.",
        explanation: "This is the type of what the function returns. The type of the function itself also lists the \
                      arguments, each followed by an arrow.",
        predict: Some(rearranged::result_only),
    },
    Misconception {
        code: "curried-vs-tupled",
        nudge: "Does the term take its arguments one at a time, or together in a tuple?",
        explanation: "Taking arguments one at a time and taking one tuple of them are different types. Follow the way \
                      that the term binds them.",
        predict: Some(rearranged::curried_vs_tupled),
    },
    Misconception {
        code: "swapped-arguments",
        nudge: "Check the order of the arguments.",
        explanation: "The arguments have the right types but the wrong order. They go in the order in which the term binds them.",
        predict: Some(rearranged::swapped_arguments),
    },
    Misconception {
        code: "list-vs-element",
        nudge: "Check what is a list and what is an element of one.",
        explanation: "In one place a list and its element are mixed up. The head of a list is an element; its tail, and \
                      what you get by adding to it, are lists.",
        predict: Some(rearranged::list_vs_element),
    },
    Misconception {
        code: "missing-constraint",
        nudge: "Does every operation in the term work on every type?",
        explanation: "The shape is right, but a constraint is missing. The term uses an operation that only some types \
                      have, and its type must say so.",
        predict: Some(rearranged::missing_constraint),
    },
    Misconception {
        code: "misgrouped-application",
        nudge: "Put in the brackets that the applications leave out, and look again.",
        explanation: "This is the type that the term would have if `f g x` meant `f (g x)`. Application groups to the \
                      left: it means `(f g) x`.",
        predict: Some(misinferred::misgrouped_application),
    },
    Misconception {
        code: "monomorphic-let",
        nudge: "Recall this language's rule for `let`.",
        explanation: "This is the result if a name bound by `let` has a single type. In this language its type is \
                      generalised, and each use gets an instance of its own.",
        predict: Some(misinferred::monomorphic_let),
    },
    Misconception {
        code: "polymorphic-let",
        nudge: "Recall this language's rule for `let`.",
        explanation: "This is the result if every definition is generalised. This language does not generalise here, so \
                      all uses share one type.",
        predict: Some(misinferred::polymorphic_let),
    },
    Misconception {
        code: "skipped-occurs-check",
        nudge: "Write down the equation that each application gives, and solve them one by one.",
        explanation: "This skips the occurs check. A variable cannot equal a larger type that contains it, since that \
                      type would be infinite.",
        predict: Some(misinferred::skipped_occurs_check),
    },
    Misconception {
        code: "lambda-polymorphism",
        nudge: "Compare all the uses of each parameter.",
        explanation: "This lets a parameter have a different type at each use. A parameter has one type throughout the \
                      function's body, and here its uses disagree.",
        predict: Some(misinferred::lambda_polymorphism),
    },
    Misconception {
        code: "over-generalised",
        nudge: "Which variables may a `let` generalise?",
        explanation: "This generalises a variable that is still free in the context. A `let` may generalise only the \
                      variables that no enclosing parameter's type mentions.",
        predict: Some(misinferred::over_generalised),
    },
    Misconception {
        code: "uses-not-unified",
        nudge: "Check your type against every use of each parameter.",
        explanation: "Your type fits one use of a parameter but not all of them. Every use must agree, so the types that \
                      they need are unified.",
        predict: Some(misinferred::uses_not_unified),
    },
    Misconception {
        code: "bound-variable-in-context",
        nudge: "Which names are free in the term?",
        explanation: "The context lists a name that the term binds. Γ holds only the free names; a bound name's type goes \
                      on its λ.",
        predict: None,
    },
    Misconception {
        code: "lost-binding",
        nudge: "Apply your substitution to each equation and see what is left.",
        explanation: "A binding has been lost. Every variable that was eliminated on the way belongs in the unifier.",
        predict: None,
    },
    Misconception {
        code: "not-composed",
        nudge: "The bindings of a substitution apply all at once, not one after another.",
        explanation: "The bindings were collected but not composed. They apply all at once, so each later binding must be \
                      applied to the types in the earlier ones.",
        predict: None,
    },
];

pub fn named(code: &str) -> Option<&'static Misconception> {
    ALL.iter().find(|misconception| misconception.code == code)
}

impl Predictions {
    pub fn new(case: &Case<'_>) -> Predictions {
        let is_wrong = |prediction: &Prediction| match (prediction, case.reference) {
            (Prediction::Untypable, None) => false,
            (Prediction::Exactly(predicted), Some(reference)) => !case.comparer.same(predicted, reference),
            _ => true,
        };
        let of = |misconception: &'static Misconception| {
            let predictions = misconception.predict.map(|predict| predict(case)).unwrap_or_default();
            predictions.into_iter().filter(is_wrong).map(move |prediction| (misconception, prediction))
        };
        Predictions(ALL.iter().flat_map(of).collect())
    }

    /// The first misconception that predicts this wrong answer, where `None` is "untypable".
    pub fn diagnose(&self, answer: Option<&Scheme>, comparer: &Comparer<'_>) -> Option<&'static Misconception> {
        let fits = |prediction: &Prediction| match (prediction, answer) {
            (Prediction::Untypable, None) => true,
            (Prediction::Exactly(predicted), Some(answer)) => comparer.same(answer, predicted),
            (Prediction::Fitting(test, against), Some(answer)) => test(comparer, answer, against),
            _ => false,
        };
        self.0.iter().find(|(_, prediction)| fits(prediction)).map(|(misconception, _)| *misconception)
    }

    pub fn codes(&self) -> Vec<&'static str> {
        let mut codes: Vec<_> = self.0.iter().map(|(misconception, _)| misconception.code).collect();
        codes.dedup();
        codes
    }
}
