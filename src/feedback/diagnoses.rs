//! What each misconception is told.

use crate::compare::Comparer;
use crate::compare::misconceptions::Diagnosis;
use crate::language::Language;
use crate::language::settings::LetRule;
use crate::syntax::types::{Head, Scheme, Type};

/// One misconception can show in several ways, and what is true of one would be false of another.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Circumstance {
    Plain,
    /// The two types take the same arguments, and each result is the other's pair turned round.
    PairTurnedRound,
    /// The two types take the same arguments, and differ otherwise in their results.
    OtherResult,
    /// Each type takes a single tuple, and the two tuples differ.
    OtherTuple,
    FewerArguments,
    MoreArguments,
    /// The answer is a composition of substitutions, and no unifier.
    Composition,
}

impl Circumstance {
    pub fn of_types(submitted: &Type, reference: &Type, comparer: &Comparer<'_>) -> Circumstance {
        let (submitted_parameters, submitted_result) = submitted.uncurried();
        let (reference_parameters, _) = reference.uncurried();
        if submitted_parameters.len() < reference_parameters.len() {
            return Circumstance::FewerArguments;
        }
        if submitted_parameters.len() > reference_parameters.len() {
            return Circumstance::MoreArguments;
        }
        let unit = Type::tuple(Vec::new());
        if !comparer.same(&function(&submitted_parameters, unit.clone()), &function(&reference_parameters, unit)) {
            let takes_one_tuple = matches!(reference_parameters[..], [Type { head: Head::Tuple(_), .. }]);
            return if takes_one_tuple { Circumstance::OtherTuple } else { Circumstance::Plain };
        }
        let mut turned = submitted_result.clone();
        turned.arguments.reverse();
        let is_a_pair = turned.head == Head::Tuple(2);
        if is_a_pair && comparer.same(&function(&submitted_parameters, turned), &reference.clone().into()) {
            return Circumstance::PairTurnedRound;
        }
        Circumstance::OtherResult
    }

    fn is_about_the_result(self) -> bool {
        matches!(self, Circumstance::PairTurnedRound | Circumstance::OtherResult)
    }
}

fn function(parameters: &[&Type], result: Type) -> Scheme {
    Type::function(parameters.iter().copied().cloned(), result).into()
}

/// A push in the right direction that does not give the answer away.
pub fn nudge(diagnosis: Diagnosis, circumstance: Circumstance, language: &Language) -> &'static str {
    match diagnosis {
        Diagnosis::MissingParentheses => "Check how your type groups: are brackets missing?",
        Diagnosis::ResultOnly => "Count the arguments that the term takes.",
        Diagnosis::CurriedVsTupled => "Does the term take its arguments one at a time, or together in a tuple?",
        Diagnosis::SwappedArguments if circumstance.is_about_the_result() => {
            "Follow each argument to its place in the result."
        }
        Diagnosis::SwappedArguments if circumstance == Circumstance::OtherTuple => {
            "Check the order of the parts of the argument."
        }
        Diagnosis::SwappedArguments => "Check the order of the arguments.",
        Diagnosis::ListVsElement => "Check what is a list and what is an element of one.",
        Diagnosis::MissingConstraint => "Does every operation in the term work on every type?",
        Diagnosis::MisgroupedApplication => "Put in the brackets that the applications leave out, and look again.",
        Diagnosis::MonomorphicLet => "Recall this language's rule for `let`.",
        Diagnosis::PolymorphicLet if language.let_rule == LetRule::Value => "Recall the value restriction.",
        Diagnosis::PolymorphicLet => "Recall this language's rule for `let`.",
        Diagnosis::SkippedOccursCheck => {
            "Write down the equation that each application gives, and solve them one by one."
        }
        Diagnosis::LambdaPolymorphism => "Compare all the uses of each parameter.",
        Diagnosis::OverGeneralised => "Which variables may a `let` generalise?",
        Diagnosis::UsesNotUnified => "Check your type against every use of each parameter.",
        Diagnosis::BoundVariableInContext => "Which names are free in the term?",
        Diagnosis::LostBinding if circumstance == Circumstance::Composition => {
            "Check every variable that any of the substitutions replaces."
        }
        Diagnosis::LostBinding => "Apply your substitution to each equation and see what is left.",
        Diagnosis::NotComposed if language.working.composition.pairs_in_turn => {
            "Apply your substitution to each variable. Is any variable that it replaces still there?"
        }
        Diagnosis::NotComposed => "The bindings of a substitution apply all at once, not one after another.",
        Diagnosis::VariablesKeptApart => "At each application, compare what the function needs with what it is given.",
        Diagnosis::NeedlessConstraint => "For each constraint, find the operation in the term that needs it.",
        Diagnosis::ArgumentCount => "Count the arguments that the term takes.",
    }
}

pub fn explanation(diagnosis: Diagnosis, circumstance: Circumstance, language: &Language) -> &'static str {
    match diagnosis {
        Diagnosis::MissingParentheses => {
            "Brackets are missing. An arrow groups to the right, and a constructor such as list binds tighter \
             than a product or an arrow, so without them this is another type."
        }
        Diagnosis::ResultOnly => {
            "This is the type of what is left once the function has been given one or more arguments. The type of \
             the function itself lists every argument, each followed by an arrow."
        }
        Diagnosis::CurriedVsTupled => {
            "Taking arguments one at a time and taking one tuple of them are different types. Check which of \
             the two the term does."
        }
        Diagnosis::SwappedArguments if circumstance == Circumstance::PairTurnedRound => {
            "The two parts of the pair in the result have changed places. Follow each argument to its place there."
        }
        Diagnosis::SwappedArguments if circumstance == Circumstance::OtherResult => {
            "The result has the right shape, but takes a type from another argument than the term does. Follow each \
             argument to its place in the result."
        }
        Diagnosis::SwappedArguments if circumstance == Circumstance::OtherTuple => {
            "The function takes one tuple, whose parts have the right types but have changed places. Check what the \
             term does with each part."
        }
        Diagnosis::SwappedArguments => {
            "The arguments have the right types but the wrong order. They go in the order in which the function takes \
             them."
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
        Diagnosis::PolymorphicLet if language.let_rule == LetRule::Value => {
            "This is the result if every type is generalised, as it would be without the value restriction."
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
        Diagnosis::LostBinding if circumstance == Circumstance::Composition => {
            "A binding has been lost. The composition needs one for every variable that it changes, whichever of the \
             substitutions does so."
        }
        Diagnosis::LostBinding => {
            "A binding has been lost. Every variable that was eliminated on the way belongs in the unifier."
        }
        Diagnosis::NotComposed if language.working.composition.pairs_in_turn => {
            "The bindings were collected but not composed: the type in one still has a variable that another replaces. \
             Put that variable's type in its place. In a list of pairs, a pair does not reach the types of later ones."
        }
        Diagnosis::NotComposed => {
            "The bindings were collected but not composed. They apply all at once, so each later binding must be \
             applied to the types in the earlier ones."
        }
        Diagnosis::VariablesKeptApart => {
            "Two of your variables must be one. An application makes the type that the function needs equal to the \
             type of its argument, and that joins them."
        }
        Diagnosis::NeedlessConstraint => {
            "The shape is right, but a constraint asks for more than the term uses. A principal type has only the \
             constraints that the term's operations need."
        }
        Diagnosis::ArgumentCount if circumstance == Circumstance::FewerArguments => {
            "Yours takes one argument too few. Each argument that the term takes has a type and an arrow of its own, \
             even one that is not named or not used."
        }
        Diagnosis::ArgumentCount if circumstance == Circumstance::MoreArguments => {
            "Yours takes one argument too many. The type lists only the arguments that the term still waits for."
        }
        Diagnosis::ArgumentCount => "Yours takes one argument more or fewer than the term does.",
    }
}
