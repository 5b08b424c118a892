//! Misconceptions whose answers are the reference, rewritten.

use super::Comparer;
use super::diff::tokens;
use super::misconceptions::{Case, Prediction};
use crate::base::Span;
use crate::syntax::types::{Head, Predicate, Scheme, Sort, Type};

/// No student rearranges a type larger than this, and trying every way would be slow.
const MOST_NODES: usize = 200;
const MOST_ARGUMENTS_REORDERED: usize = 7;

type Test = fn(&Comparer<'_>, &Scheme, &Scheme) -> bool;

/// The prediction "passes `test` against the reference", if the reference is one to which that can happen.
fn fitting(case: &Case<'_>, can_happen: impl FnOnce(&Scheme) -> bool, test: Test) -> Vec<Prediction> {
    let reference = case.reference.filter(|reference| reference.body.size() <= MOST_NODES && can_happen(reference));
    reference.map(|reference| Prediction::Fitting(test, reference.clone())).into_iter().collect()
}

/// The scheme with another body, and the constraints that are still about it.
fn with_body(scheme: &Scheme, body: Type) -> Scheme {
    let is_kept = |predicate: &&Predicate| predicate.subject.variables().iter().all(|variable| body.mentions(variable));
    Scheme { bound: Vec::new(), predicates: scheme.predicates.iter().filter(is_kept).cloned().collect(), body }
}

pub fn missing_parentheses(case: &Case<'_>) -> Vec<Prediction> {
    let has_droppable = |reference: &Scheme| {
        let tuples = reference.body.subtrees().filter(|ty| matches!(ty.head, Head::Tuple(_))).count();
        let tuples_in_brackets = if case.comparer.language.notation.product == "," { tuples } else { 0 };
        let nests_tuples = reference
            .body
            .subtrees()
            .flat_map(|ty| ty.arguments.iter().map(move |part| [ty, part]))
            .any(|pair| pair.iter().all(|ty| matches!(ty.head, Head::Tuple(_))));
        nests_tuples || case.comparer.language.notation.ty(&reference.body).matches('(').count() > tuples_in_brackets
    };
    fitting(case, has_droppable, |comparer, answer, reference| {
        if answer.body.size() > MOST_NODES {
            return false;
        }
        let [(words, brackets), (all_words, all_brackets)] =
            [answer, reference].map(|scheme| bracketing(comparer, scheme));
        words == all_words && brackets.iter().all(|pair| all_brackets.contains(pair))
    })
}

/// A printed type as its tokens other than round brackets, and the run of tokens inside each pair of those.
fn bracketing(comparer: &Comparer<'_>, scheme: &Scheme) -> (Vec<String>, Vec<(usize, usize)>) {
    let text = comparer.language.notation.scheme(&comparer.canonical(scheme));
    let (mut words, mut pairs, mut open) = (Vec::new(), Vec::new(), Vec::new());
    for token in tokens(&text, Span::whole(&text)) {
        match token.of(&text) {
            "(" => open.push(words.len()),
            ")" => pairs.extend(open.pop().map(|start| (start, words.len()))),
            word => words.push(word.to_owned()),
        }
    }
    (words, pairs)
}

pub fn result_only(case: &Case<'_>) -> Vec<Prediction> {
    let Some(reference) = case.reference.filter(|reference| reference.body.size() <= MOST_NODES) else {
        return Vec::new();
    };
    let results = std::iter::successors(Some(&reference.body), |ty| Some(ty.as_arrow()?.1)).skip(1);
    results.map(|result| Prediction::Exactly(with_body(reference, result.clone()))).collect()
}

pub fn curried_vs_tupled(case: &Case<'_>) -> Vec<Prediction> {
    fn curried(scheme: &Scheme) -> Scheme {
        let (parameters, result) = scheme.body.uncurried();
        let parts =
            |ty: &Type| if matches!(ty.head, Head::Tuple(2..)) { ty.arguments.clone() } else { vec![ty.clone()] };
        with_body(scheme, Type::function(parameters.into_iter().flat_map(parts).collect::<Vec<_>>(), result.clone()))
    }
    let has_several = |reference: &Scheme| curried(reference).body.uncurried().0.len() > 1;
    fitting(case, has_several, |comparer, answer, reference| {
        let (answer_curried, reference_curried) = (curried(answer), curried(reference));
        comparer.same(&answer_curried, &reference_curried)
            || comparer.same(&answer_curried, reference)
            || comparer.same(answer, &reference_curried)
    })
}

pub fn swapped_arguments(case: &Case<'_>) -> Vec<Prediction> {
    /// The arguments, whether curried or the parts of a single tuple, and the result.
    fn arguments(ty: &Type) -> (Vec<&Type>, &Type, bool) {
        match ty.uncurried() {
            (parameters, result) if parameters.len() == 1 && matches!(parameters[0].head, Head::Tuple(_)) => {
                (parameters[0].arguments.iter().collect(), result, true)
            }
            (parameters, result) => (parameters, result, false),
        }
    }
    /// Extends `chosen` by each unused argument that keeps the two rows the same so far.
    fn reorders(
        comparer: &Comparer<'_>,
        wanted: &[&Type],
        chosen: &mut Vec<Type>,
        unused: &[&Type],
        whole: &dyn Fn(&[Type]) -> bool,
    ) -> bool {
        let so_far = Type::tuple(wanted[..chosen.len()].iter().map(|ty| (*ty).clone()).collect());
        if !comparer.same(&so_far.into(), &Type::tuple(chosen.clone()).into()) {
            return false;
        }
        unused.is_empty() && whole(&chosen[1..])
            || (0..unused.len()).any(|index| {
                let mut rest = unused.to_vec();
                chosen.push(rest.remove(index).clone());
                let found = reorders(comparer, wanted, chosen, &rest, whole);
                chosen.pop();
                found
            })
    }
    let can_differ = |reference: &Scheme| {
        let (parameters, ..) = arguments(&reference.body);
        parameters.len() <= MOST_ARGUMENTS_REORDERED && parameters.iter().any(|parameter| *parameter != parameters[0])
    };
    fitting(case, can_differ, |comparer, answer, reference| {
        let ((theirs, their_result, _), (ours, result, is_tupled)) =
            (arguments(&answer.body), arguments(&reference.body));
        let whole = |order: &[Type]| {
            let parameters = if is_tupled { vec![Type::tuple(order.to_vec())] } else { order.to_vec() };
            comparer.same(answer, &with_body(reference, Type::function(parameters, result.clone())))
        };
        let wanted: Vec<&Type> = std::iter::once(their_result).chain(theirs).collect();
        wanted.len() == ours.len() + 1
            && answer.body.size() == reference.body.size()
            && reorders(comparer, &wanted, &mut vec![result.clone()], &ours, &whole)
    })
}

pub fn list_vs_element(case: &Case<'_>) -> Vec<Prediction> {
    /// The type with each one of its list constructors dropped in turn.
    fn unlisted(ty: &Type) -> Vec<Type> {
        let mut variants: Vec<Type> = ty.arguments.iter().filter(|_| ty.head == Head::List).cloned().collect();
        for (index, argument) in ty.arguments.iter().enumerate() {
            variants.extend(unlisted(argument).into_iter().map(|changed| {
                let mut whole = ty.clone();
                whole.arguments[index] = changed;
                whole
            }));
        }
        variants
    }
    let has_lists = case.comparer.language.grammar.style.list_literals || !case.comparer.language.is_teaching();
    fitting(
        case,
        |_| has_lists,
        |comparer, answer, reference| {
            [(answer, reference), (reference, answer)].into_iter().any(|(longer, shorter)| {
                longer.body.size() == shorter.body.size() + 1
                    && unlisted(&longer.body).into_iter().any(|body| comparer.same(&with_body(longer, body), shorter))
            })
        },
    )
}

pub fn missing_constraint(case: &Case<'_>) -> Vec<Prediction> {
    fn unconstrained(scheme: &Scheme) -> Scheme {
        scheme
            .body
            .replace(&|name| (Sort::of(name) == Sort::Equality).then(|| Type::variable(format!("={name}"))))
            .into()
    }
    let is_constrained = |reference: &Scheme| unconstrained(reference) != *reference;
    fitting(case, is_constrained, |comparer, answer, reference| {
        comparer.same(&unconstrained(answer), &unconstrained(reference))
            && comparer.instance(answer, reference).is_some_and(|renaming| {
                let kept = comparer.language.classes.simplify(&answer.map(|ty| renaming.apply(ty)).predicates);
                kept.iter().all(|predicate| reference.predicates.contains(predicate))
            })
    })
}
