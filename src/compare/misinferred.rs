//! Misconceptions whose answers come from running inference with one rule wrong.

use rustc_hash::FxHashMap;

use super::Comparer;
use super::misconceptions::{Case, Prediction};
use crate::base::Span;
use crate::infer::error::Cause;
use crate::infer::{Inferred, Mistake, TypingProblem};
use crate::language::settings::LetRule;
use crate::syntax::terms::{Pattern, Term, TermKind};
use crate::syntax::types::{Head, Scheme, Type};
use crate::textbook::unification::most_general_unifier;

/// How many variations of one term are tried for one misconception.
const MOST_TRIES: usize = 24;

fn with(case: &Case<'_>, mistake: Mistake) -> Option<Inferred> {
    TypingProblem { mistake: Some(mistake), ..case.problem }.infer().ok()
}

fn has_let(case: &Case<'_>) -> bool {
    case.problem.term.subterms().any(|term| matches!(&term.kind, TermKind::Let(group, _) if !group.is_top))
}

pub fn misgrouped_application(case: &Case<'_>) -> Vec<Prediction> {
    let is_chain = |term: &Term| matches!(&term.kind, TermKind::Apply(inner, _) if matches!(inner.kind, TermKind::Apply(..)) && inner.span != term.span);
    fn regroup(term: &mut Term, all_the_way: bool) {
        let TermKind::Apply(inner, last) = &term.kind else { return };
        let TermKind::Apply(function, middle) = &inner.kind else { return };
        let mut argument = Term::new(TermKind::Apply(middle.clone(), last.clone()), middle.span.to(last.span));
        // In a chain that has been regrouped so far, the new argument goes innermost.
        if all_the_way && middle.span.end == inner.span.end {
            regroup(&mut argument, true);
        }
        term.kind = TermKind::Apply(function.clone(), Box::new(argument));
    }
    let sites: Vec<Span> =
        case.problem.term.subterms().filter(|term| is_chain(term)).map(|term| term.span).take(MOST_TRIES).collect();
    let choices = sites.iter().map(Some).chain((sites.len() > 1).then_some(None));
    let predict = |site: Option<&Span>| {
        let mut term = case.problem.term.clone();
        term.rewrite(&mut |term| {
            if sites.contains(&term.span) && site.is_none_or(|site| *site == term.span) {
                regroup(term, site.is_none());
            }
        });
        Some(Prediction::Exactly(TypingProblem { term: &term, ..case.problem }.infer().ok()?.scheme))
    };
    choices.filter_map(predict).collect()
}

pub fn monomorphic_let(case: &Case<'_>) -> Vec<Prediction> {
    if case.problem.language.let_rule == LetRule::Mono || !has_let(case) {
        return Vec::new();
    }
    let polymorphic = with(case, Mistake::Let(LetRule::Poly));
    match (TypingProblem { mistake: Some(Mistake::Let(LetRule::Mono)), ..case.problem }).infer() {
        // Then the difference is the value restriction's, not this misconception's.
        Ok(found) if polymorphic.is_some_and(|other| case.comparer.same(&found.scheme, &other.scheme)) => Vec::new(),
        Ok(found) => vec![Prediction::Exactly(found.scheme)],
        Err(error) if matches!(error.cause, Cause::Limit(_)) => Vec::new(),
        Err(_) => vec![Prediction::Untypable],
    }
}

pub fn polymorphic_let(case: &Case<'_>) -> Vec<Prediction> {
    let applies = case.problem.language.let_rule != LetRule::Poly;
    applies
        .then(|| with(case, Mistake::Let(LetRule::Poly)))
        .flatten()
        .map(|found| Prediction::Exactly(found.scheme))
        .into_iter()
        .collect()
}

pub fn over_generalised(case: &Case<'_>) -> Vec<Prediction> {
    let applies = case.problem.language.let_rule != LetRule::Mono && has_let(case);
    applies
        .then(|| with(case, Mistake::OverGeneralise))
        .flatten()
        .map(|found| Prediction::Exactly(found.scheme))
        .into_iter()
        .collect()
}

pub fn skipped_occurs_check(case: &Case<'_>) -> Vec<Prediction> {
    let found = case.reference.is_none().then(|| with(case, Mistake::SkipOccursCheck)).flatten();
    found.map(|found| plausible(case, found)).into_iter().collect()
}

pub fn lambda_polymorphism(case: &Case<'_>) -> Vec<Prediction> {
    if case.reference.is_some() {
        return Vec::new();
    }
    let predict = |(binder, _): (Span, Vec<Span>)| {
        let found = with(case, Mistake::LooseUses { binder, kept: None })?;
        let agree = found
            .loose_uses
            .windows(2)
            .map(|pair| crate::syntax::types::Equation::new(pair[0].clone(), pair[1].clone()));
        matches!(most_general_unifier(&agree.collect::<Vec<_>>()), Ok(None)).then(|| plausible(case, found))
    };
    parameters_used_twice(case.problem.term).into_iter().filter_map(predict).collect()
}

/// Any type with at least the shape that the forgiving run found, made only of constructors that the term has to do with.
fn plausible(case: &Case<'_>, found: Inferred) -> Prediction {
    let literals = case.problem.term.subterms().filter_map(|term| match &term.kind {
        TermKind::Literal(literal, _) => Some(case.problem.language.literal(*literal).body.clone()),
        TermKind::Builtin(builtin) => Some(case.problem.language.builtins.get(builtin)?.body.clone()),
        _ => Some(case.problem.language.constants.get(term.name()?)?.scheme.body.clone()),
    });
    let involved = Type::tuple(literals.chain(found.loose_uses).collect());
    Prediction::Fitting(is_plausible, Type::tuple(vec![found.scheme.body, involved]).into())
}

fn is_plausible(_: &Comparer<'_>, answer: &Scheme, shape_and_involved: &Scheme) -> bool {
    fn has_shape(ty: &Type, shape: &Type) -> bool {
        match (&ty.head, &shape.head) {
            (_, Head::Variable(_)) => true,
            (own, wanted) => {
                own == wanted && ty.arguments.iter().zip(&shape.arguments).all(|(ty, shape)| has_shape(ty, shape))
            }
        }
    }
    let [shape, involved] = &shape_and_involved.body.arguments[..] else { return false };
    let known: Vec<&Head> =
        std::iter::once(shape).chain(&involved.arguments).flat_map(Type::subtrees).map(|ty| &ty.head).collect();
    has_shape(&answer.body, shape)
        && answer
            .body
            .subtrees()
            .all(|ty| matches!(ty.head, Head::Variable(_) | Head::Arrow) || known.contains(&&ty.head))
}

pub fn uses_not_unified(case: &Case<'_>) -> Vec<Prediction> {
    let Some(reference) = case.reference else { return Vec::new() };
    let leading = leading_parameters(case.problem.term);
    let tries = parameters_used_twice(case.problem.term)
        .into_iter()
        .flat_map(|(binder, uses)| uses.into_iter().map(move |kept| (binder, kept)));
    let predict = |(binder, kept): (Span, Span)| {
        let loose = with(case, Mistake::LooseUses { binder, kept: Some(kept) })?.scheme;
        let is_leading = leading.iter().any(|pattern| pattern.span.contains(binder));
        let parameters = reference.body.uncurried().0.into_iter().take(if is_leading { leading.len() } else { 0 });
        let facts =
            Type::tuple(vec![loose.body.clone(), reference.body.clone(), Type::tuple(parameters.cloned().collect())]);
        let is_looser = !case.comparer.same(&loose.body.into(), &reference.body.clone().into());
        is_looser.then(|| Prediction::Fitting(fits_one_use_only, facts.into()))
    };
    tries.take(MOST_TRIES).filter_map(predict).collect()
}

/// `facts` holds the type with one use kept, the reference, and the reference's parameters if the name is among them.
fn fits_one_use_only(comparer: &Comparer<'_>, answer: &Scheme, facts: &Scheme) -> bool {
    let [loose, reference, parameters] = &facts.body.arguments[..] else { return false };
    let is_instance = |general: &Type, specific: &Type| {
        comparer.instance(&general.clone().into(), &specific.clone().into()).is_some()
    };
    let claimed =
        Type::tuple(answer.body.uncurried().0.into_iter().take(parameters.arguments.len()).cloned().collect());
    // If the parameters' types suit every use, the mistake is in the result and has another cause.
    let suits_every_use = !parameters.arguments.is_empty() && is_instance(parameters, &claimed);
    is_instance(loose, &answer.body)
        && is_instance(&answer.body, reference)
        && !is_instance(reference, &answer.body)
        && !suits_every_use
}

/// The patterns of the λs that the term, or the definition that it stands for, starts with.
fn leading_parameters(term: &Term) -> Vec<&Pattern> {
    match &term.kind {
        TermKind::Lambda(pattern, body) => std::iter::once(pattern).chain(leading_parameters(body)).collect(),
        TermKind::Cases(clauses) => clauses[0].patterns.iter().chain(leading_parameters(&clauses[0].body)).collect(),
        TermKind::Let(group, body) => {
            let asked =
                group.bindings.iter().find(|binding| body.name().is_some() && binding.pattern.as_name() == body.name());
            leading_parameters(asked.map_or(body, |binding| &binding.value))
        }
        _ => Vec::new(),
    }
}

/// Each λ-bound name that is used more than once: its binder, and its uses.
fn parameters_used_twice(term: &Term) -> Vec<(Span, Vec<Span>)> {
    let mut uses = FxHashMap::<Span, Vec<Span>>::default();
    term.uses().iter().for_each(|found| uses.entry(found.binder.unwrap_or_default()).or_default().push(found.span));
    let functions = term.subterms().filter(|term| matches!(term.kind, TermKind::Lambda(..) | TermKind::Cases(_)));
    let binders = functions.flat_map(Term::patterns).flat_map(Pattern::names);
    binders
        .filter_map(|(_, binder)| Some((binder, uses.remove(&binder).filter(|uses| uses.len() > 1)?)))
        .take(MOST_TRIES)
        .collect()
}
