//! What each misconception is told.

use crate::compare::misconceptions::Diagnosis;

/// A push in the right direction that does not give the answer away.
pub fn nudge(diagnosis: Diagnosis) -> &'static str {
    match diagnosis {
        Diagnosis::MissingParentheses => "Check how your type groups: are brackets missing?",
        Diagnosis::ResultOnly => "Count the arguments that the term takes.",
        Diagnosis::CurriedVsTupled => "Does the term take its arguments one at a time, or together in a tuple?",
        Diagnosis::SwappedArguments => "Check the order of the arguments.",
        Diagnosis::ListVsElement => "Check what is a list and what is an element of one.",
        Diagnosis::MissingConstraint => "Does every operation in the term work on every type?",
        Diagnosis::MisgroupedApplication => "Put in the brackets that the applications leave out, and look again.",
        Diagnosis::MonomorphicLet => "Recall this language's rule for `let`.",
        Diagnosis::PolymorphicLet => "Recall this language's rule for `let`.",
        Diagnosis::SkippedOccursCheck => {
            "Write down the equation that each application gives, and solve them one by one."
        }
        Diagnosis::LambdaPolymorphism => "Compare all the uses of each parameter.",
        Diagnosis::OverGeneralised => "Which variables may a `let` generalise?",
        Diagnosis::UsesNotUnified => "Check your type against every use of each parameter.",
        Diagnosis::BoundVariableInContext => "Which names are free in the term?",
        Diagnosis::LostBinding => "Apply your substitution to each equation and see what is left.",
        Diagnosis::NotComposed => "The bindings of a substitution apply all at once, not one after another.",
    }
}

pub fn explanation(diagnosis: Diagnosis) -> &'static str {
    match diagnosis {
        Diagnosis::MissingParentheses => {
            "Brackets are missing. An arrow groups to the right, and a constructor such as list binds tighter \
             than a product or an arrow, so without them this is another type."
        }
        Diagnosis::ResultOnly => {
            "This is the type of what the function returns. The type of the function itself also lists the \
             arguments, each followed by an arrow."
        }
        Diagnosis::CurriedVsTupled => {
            "Taking arguments one at a time and taking one tuple of them are different types. Follow the way \
             that the term binds them."
        }
        Diagnosis::SwappedArguments => {
            "The arguments have the right types but the wrong order. They go in the order in which the term binds them."
        }
        Diagnosis::ListVsElement => {
            "In one place a list and its element are mixed up. The head of a list is an element; its tail, and \
             what you get by adding to it, are lists."
        }
        Diagnosis::MissingConstraint => {
            "The shape is right, but a constraint is missing. The term uses an operation that only some types \
             have, and its type must say so."
        }
        Diagnosis::MisgroupedApplication => {
            "This is the type that the term would have if `f g x` meant `f (g x)`. Application groups to the \
             left: it means `(f g) x`."
        }
        Diagnosis::MonomorphicLet => {
            "This is the result if a name bound by `let` has a single type. In this language its type is \
             generalised, and each use gets an instance of its own."
        }
        Diagnosis::PolymorphicLet => {
            "This is the result if every definition is generalised. This language does not generalise here, so \
             all uses share one type."
        }
        Diagnosis::SkippedOccursCheck => {
            "This skips the occurs check. A variable cannot equal a larger type that contains it, since that \
             type would be infinite."
        }
        Diagnosis::LambdaPolymorphism => {
            "This lets a parameter have a different type at each use. A parameter has one type throughout the \
             function's body, and here its uses disagree."
        }
        Diagnosis::OverGeneralised => {
            "This generalises a variable that is still free in the context. A `let` may generalise only the \
             variables that no enclosing parameter's type mentions."
        }
        Diagnosis::UsesNotUnified => {
            "Your type fits one use of a parameter but not all of them. Every use must agree, so the types that \
             they need are unified."
        }
        Diagnosis::BoundVariableInContext => {
            "The context lists a name that the term binds. Γ holds only the free names; a bound name's type goes \
             on its λ."
        }
        Diagnosis::LostBinding => {
            "A binding has been lost. Every variable that was eliminated on the way belongs in the unifier."
        }
        Diagnosis::NotComposed => {
            "The bindings were collected but not composed. They apply all at once, so each later binding must be \
             applied to the types in the earlier ones."
        }
    }
}
