//! Misconceptions whose answers are the reference, rewritten.

use std::ops::Range;

use super::{Case, Prediction};
use crate::base::Span;
use crate::compare::diff::tokens;
use crate::compare::{Comparer, Relation};
use crate::syntax::types::printer::Notation;
use crate::syntax::types::substitution::Substitution;
use crate::syntax::types::{Head, Scheme, Sort, Type};

/// No student rearranges a type larger than this, and trying every way would be slow.
const MOST_NODES: usize = 200;
const MOST_ARGUMENTS_REORDERED: usize = 7;

/// The types that one way of rewriting makes of the reference. They are too many to list, so a test tells them.
pub struct Rearrangements {
    reference: Scheme,
    test: Test,
}

type Test = fn(comparer: &Comparer<'_>, submitted: &Scheme, reference: &Scheme) -> bool;

impl Rearrangements {
    pub fn contains(&self, submitted: &Scheme, comparer: &Comparer<'_>) -> bool {
        (self.test)(comparer, submitted, &self.reference)
    }
}

fn rearrangements(reference: &Scheme, test: Test) -> Vec<Prediction> {
    vec![Prediction::Rearranged(Rearrangements { reference: reference.clone(), test })]
}

/// The reference, if there is one and it is small enough to be rearranged.
pub fn small_reference<'a>(case: &Case<'a>) -> Option<&'a Scheme> {
    case.reference.filter(|reference| reference.body.size() <= MOST_NODES)
}

/// The scheme with another body, and the constraints that are still about it.
fn with_body(scheme: &Scheme, body: Type) -> Scheme {
    let mut predicates = Vec::new();
    for predicate in &scheme.predicates {
        if predicate.subject.variables().iter().all(|variable| body.mentions(variable)) {
            predicates.push(predicate.clone());
        }
    }
    Scheme { bound: Vec::new(), predicates, body }
}

fn is_tuple(ty: &Type) -> bool {
    matches!(ty.head, Head::Tuple(_))
}

/// `a → b → c` for `(a → b) → c`
pub fn missing_parentheses(case: &Case<'_>) -> Vec<Prediction> {
    let Some(reference) = small_reference(case) else { return Vec::new() };
    if !has_brackets_to_drop(&reference.body, &case.comparer.language.notation) {
        return Vec::new();
    }
    rearrangements(reference, lacks_only_brackets)
}

fn has_brackets_to_drop(ty: &Type, notation: &Notation) -> bool {
    let tuples: Vec<&Type> = ty.subtrees().filter(|subtree| is_tuple(subtree)).collect();
    if tuples.iter().any(|tuple| tuple.arguments.iter().any(is_tuple)) {
        return true;
    }
    let brackets_of_tuples = if notation.product == "," { tuples.len() } else { 0 };
    notation.ty(ty).matches('(').count() > brackets_of_tuples
}

fn lacks_only_brackets(comparer: &Comparer<'_>, submitted: &Scheme, reference: &Scheme) -> bool {
    // Printing both is slow, and brackets do not move the leaves.
    if submitted.body.size() > MOST_NODES || !comparer.same(&leaves(submitted), &leaves(reference)) {
        return false;
    }
    let submitted = Bracketing::of(submitted, comparer);
    let reference = Bracketing::of(reference, comparer);
    submitted.words == reference.words && submitted.brackets.iter().all(|pair| reference.brackets.contains(pair))
}

fn leaves(scheme: &Scheme) -> Scheme {
    Type::tuple(scheme.body.subtrees().filter(|ty| ty.arguments.is_empty()).cloned().collect()).into()
}

/// A printed type, with its round brackets set apart.
struct Bracketing {
    /// Every other token.
    words: Vec<String>,
    /// The words inside each pair of brackets.
    brackets: Vec<Range<usize>>,
}

impl Bracketing {
    fn of(scheme: &Scheme, comparer: &Comparer<'_>) -> Bracketing {
        let text = comparer.language.notation.scheme(&comparer.canonical(scheme));
        let mut words = Vec::new();
        let mut brackets = Vec::new();
        let mut still_open = Vec::new();
        for token in tokens(&text, Span::whole(&text)) {
            match token.of(&text) {
                "(" => still_open.push(words.len()),
                ")" => {
                    if let Some(start) = still_open.pop() {
                        brackets.push(start..words.len());
                    }
                }
                word => words.push(word.to_owned()),
            }
        }
        Bracketing { words, brackets }
    }
}

/// `b → c` or `c` for `a → b → c`
pub fn result_only(case: &Case<'_>) -> Vec<Prediction> {
    let Some(reference) = small_reference(case) else { return Vec::new() };
    let mut predictions = Vec::new();
    let mut function = &reference.body;
    while let Some((_, result)) = function.as_arrow() {
        predictions.push(Prediction::Exactly(with_body(reference, result.clone())));
        function = result;
    }
    predictions
}

/// `a × b → c` for `a → b → c`, or the other way round
pub fn curried_vs_tupled(case: &Case<'_>) -> Vec<Prediction> {
    let Some(reference) = small_reference(case) else { return Vec::new() };
    let curried_reference = curried(reference);
    let (parameters, _) = curried_reference.body.uncurried();
    if parameters.len() < 2 {
        return Vec::new();
    }
    rearrangements(reference, differs_only_in_currying)
}

fn differs_only_in_currying(comparer: &Comparer<'_>, submitted: &Scheme, reference: &Scheme) -> bool {
    let curried_submitted = curried(submitted);
    let curried_reference = curried(reference);
    comparer.same(&curried_submitted, &curried_reference)
        || comparer.same(&curried_submitted, reference)
        || comparer.same(submitted, &curried_reference)
}

/// The function that takes the parts of each tuple one at a time.
fn curried(scheme: &Scheme) -> Scheme {
    let (parameters, result) = scheme.body.uncurried();
    let mut one_at_a_time = Vec::new();
    for parameter in parameters {
        match parameter.head {
            Head::Tuple(2..) => one_at_a_time.extend_from_slice(&parameter.arguments),
            _ => one_at_a_time.push(parameter.clone()),
        }
    }
    with_body(scheme, Type::function(one_at_a_time, result.clone()))
}

/// `b → a → c` for `a → b → c`
pub fn swapped_arguments(case: &Case<'_>) -> Vec<Prediction> {
    let Some(reference) = small_reference(case) else { return Vec::new() };
    let parameters = Function::of(&reference.body).parameters;
    let are_all_alike = parameters.iter().all(|parameter| *parameter == parameters[0]);
    if are_all_alike || parameters.len() > MOST_ARGUMENTS_REORDERED {
        return Vec::new();
    }
    rearrangements(reference, differs_only_in_order)
}

fn differs_only_in_order(comparer: &Comparer<'_>, submitted: &Scheme, reference: &Scheme) -> bool {
    let search = OrderSearch {
        comparer,
        submitted,
        reference,
        submitted_function: Function::of(&submitted.body),
        reference_function: Function::of(&reference.body),
    };
    let parameters = &search.reference_function.parameters;
    if search.submitted_function.parameters.len() != parameters.len() || submitted.body.size() != reference.body.size()
    {
        return false;
    }
    search.completes(&mut Vec::new(), parameters)
}

/// A function's parameters, whether curried or the parts of a single tuple, and its result.
struct Function<'a> {
    parameters: Vec<&'a Type>,
    result: &'a Type,
    is_tupled: bool,
}

impl<'a> Function<'a> {
    fn of(ty: &'a Type) -> Function<'a> {
        let (parameters, result) = ty.uncurried();
        if let [only] = parameters[..]
            && is_tuple(only)
        {
            return Function { parameters: only.arguments.iter().collect(), result, is_tupled: true };
        }
        Function { parameters, result, is_tupled: false }
    }

    /// The type of a function like this one that takes other parameters.
    fn taking(&self, parameters: &[&Type]) -> Type {
        let parameters = parameters.iter().copied().cloned();
        if self.is_tupled {
            return Type::arrow(Type::tuple(parameters.collect()), self.result.clone());
        }
        Type::function(parameters, self.result.clone())
    }
}

/// Looks for an order of the reference's parameters that gives the submitted type.
struct OrderSearch<'a> {
    comparer: &'a Comparer<'a>,
    submitted: &'a Scheme,
    reference: &'a Scheme,
    submitted_function: Function<'a>,
    reference_function: Function<'a>,
}

impl<'a> OrderSearch<'a> {
    /// Whether the `unused` parameters can follow the `chosen` ones in such an order.
    fn completes(&self, chosen: &mut Vec<&'a Type>, unused: &[&'a Type]) -> bool {
        if !self.agrees_so_far(chosen) {
            return false;
        }
        if unused.is_empty() {
            let reordered = with_body(self.reference, self.reference_function.taking(chosen));
            return self.comparer.same(self.submitted, &reordered);
        }
        for index in 0..unused.len() {
            let mut rest = unused.to_vec();
            chosen.push(rest.remove(index));
            if self.completes(chosen, &rest) {
                return true;
            }
            chosen.pop();
        }
        false
    }

    /// Whether the two functions are the same if each takes only its first few parameters.
    fn agrees_so_far(&self, chosen: &[&Type]) -> bool {
        let as_many = &self.submitted_function.parameters[..chosen.len()];
        let submitted = Type::function(as_many.iter().copied().cloned(), self.submitted_function.result.clone());
        let reference = Type::function(chosen.iter().copied().cloned(), self.reference_function.result.clone());
        self.comparer.same(&submitted.into(), &reference.into())
    }
}

/// `a` for `[a]` in one place, or the other way round
pub fn list_vs_element(case: &Case<'_>) -> Vec<Prediction> {
    let Some(reference) = small_reference(case) else { return Vec::new() };
    let language = case.comparer.language;
    if language.is_teaching() && !language.grammar.style.list_literals {
        return Vec::new();
    }
    rearrangements(reference, differs_by_one_list)
}

fn differs_by_one_list(comparer: &Comparer<'_>, submitted: &Scheme, reference: &Scheme) -> bool {
    has_one_list_more(comparer, submitted, reference) || has_one_list_more(comparer, reference, submitted)
}

fn has_one_list_more(comparer: &Comparer<'_>, longer: &Scheme, shorter: &Scheme) -> bool {
    if longer.body.size() != shorter.body.size() + 1 {
        return false;
    }
    without_one_list(&longer.body).into_iter().any(|body| comparer.same(&with_body(longer, body), shorter))
}

/// The type with each one of its list constructors dropped in turn.
fn without_one_list(ty: &Type) -> Vec<Type> {
    let mut variants = Vec::new();
    if ty.head == Head::List {
        variants.extend_from_slice(&ty.arguments);
    }
    for (index, argument) in ty.arguments.iter().enumerate() {
        for changed in without_one_list(argument) {
            let mut variant = ty.clone();
            variant.arguments[index] = changed;
            variants.push(variant);
        }
    }
    variants
}

/// `a → Bool` for `Eq a => a → Bool`, or `'a` for `''a`
pub fn missing_constraint(case: &Case<'_>) -> Vec<Prediction> {
    let Some(reference) = small_reference(case) else { return Vec::new() };
    if unconstrained(reference, &case.comparer) == *reference {
        return Vec::new();
    }
    rearrangements(reference, lacks_only_constraints)
}

fn lacks_only_constraints(comparer: &Comparer<'_>, submitted: &Scheme, reference: &Scheme) -> bool {
    if !comparer.same(&unconstrained(submitted, comparer), &unconstrained(reference, comparer)) {
        return false;
    }
    let Some(renaming) = comparer.instance(submitted, reference) else { return false };
    let renamed = submitted.map(|ty| renaming.apply(ty));
    let kept = comparer.language.classes.simplify(&renamed.predicates);
    kept.iter().all(|predicate| reference.predicates.contains(predicate))
}

/// `Eq a => a → [a]` for `a → [a]`, `Ord` where `Eq` is enough, or `''a` for `'a`
pub fn needless_constraint(case: &Case<'_>) -> Vec<Prediction> {
    let Some(reference) = small_reference(case) else { return Vec::new() };
    let language = case.comparer.language;
    let has_constraints = language.grammar.types.higher_kinded || language.typing.equality.is_some();
    let variables = reference.body.variables();
    let has_a_variable =
        variables.iter().any(|name| !case.comparer.rigid.contains(name) && Sort::of(name) != Sort::Weak);
    if !has_constraints || !has_a_variable || reference.body.as_variable().is_some() {
        return Vec::new();
    }
    rearrangements(reference, adds_only_constraints)
}

fn adds_only_constraints(comparer: &Comparer<'_>, submitted: &Scheme, reference: &Scheme) -> bool {
    submitted.body.size() == reference.body.size()
        && comparer.same(&unconstrained(submitted, comparer), &unconstrained(reference, comparer))
        && matches!(comparer.relate(submitted, reference), Relation::TooSpecific(_))
}

/// The scheme's body alone, with a fresh ordinary variable for each equality variable.
fn unconstrained(scheme: &Scheme, comparer: &Comparer<'_>) -> Scheme {
    let variables = scheme.body.variables();
    let taken = [&variables[..], comparer.rigid].concat();
    let mut fresh = comparer.language.notation.fresh_variables(&taken);
    let mut renaming = Substitution::default();
    for variable in variables {
        if Sort::of(&variable) == Sort::Equality {
            renaming.bind(variable, Type::variable(fresh(Sort::Ordinary)));
        }
    }
    renaming.apply(&scheme.body).into()
}

/// `a → c` or `a → b → b → c` for `a → b → c`
pub fn argument_count(case: &Case<'_>) -> Vec<Prediction> {
    let Some(reference) = small_reference(case) else { return Vec::new() };
    if reference.body.as_arrow().is_none() {
        return Vec::new();
    }
    rearrangements(reference, differs_by_one_argument)
}

fn differs_by_one_argument(comparer: &Comparer<'_>, submitted: &Scheme, reference: &Scheme) -> bool {
    if submitted.body.size() > MOST_NODES || submitted.body.as_arrow().is_none() {
        return false;
    }
    if !matches!(comparer.relate(submitted, reference), Relation::Unrelated) {
        return false;
    }
    for (_, shorter) in without_one_parameter(reference) {
        if comparer.same(submitted, &shorter) {
            return true;
        }
    }
    for (extra, shorter) in without_one_parameter(submitted) {
        if comparer.same(&shorter, reference) && could_come_from(extra, &shorter.body) {
            return true;
        }
    }
    false
}

/// Each parameter in turn, with the function that takes only the others.
fn without_one_parameter(function: &Scheme) -> Vec<(&Type, Scheme)> {
    let (parameters, result) = function.body.uncurried();
    let mut variants = Vec::new();
    for index in 0..parameters.len() {
        let mut others = parameters.clone();
        let dropped = others.remove(index);
        variants.push((dropped, with_body(function, Type::function(others.into_iter().cloned(), result.clone()))));
    }
    variants
}

/// Whether the extra parameter is a variable, or is made only of what the rest of the type has too.
fn could_come_from(extra: &Type, rest: &Type) -> bool {
    extra.as_variable().is_some() || extra.subtrees().all(|part| rest.subtrees().any(|other| other.head == part.head))
}
