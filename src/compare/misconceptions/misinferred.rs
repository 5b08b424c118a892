//! Misconceptions whose answers come from running inference with one rule wrong.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Case, Prediction};
use crate::base::Span;
use crate::compare::Comparer;
use crate::infer::error::{Cause, TypeError};
use crate::infer::{Inferred, Mistake, TypingProblem};
use crate::language::settings::LetRule;
use crate::syntax::terms::{Group, Pattern, Term, TermKind};
use crate::syntax::types::{Equation, Head, Scheme, Type};
use crate::textbook::unification::most_general_unifier;

/// How many variations of one term are tried for one misconception.
const MOST_TRIES: usize = 24;

fn infer_with(case: &Case<'_>, mistake: Mistake) -> Result<Inferred, Box<TypeError>> {
    TypingProblem { mistake: Some(mistake), ..case.problem }.infer()
}

/// The type that inference finds with this mistake, if it finds one.
fn type_found_with(case: &Case<'_>, mistake: Mistake) -> Vec<Prediction> {
    match infer_with(case, mistake) {
        Ok(found) => vec![Prediction::Exactly(found.scheme)],
        Err(_) => Vec::new(),
    }
}

/// `f g x` is read as `f (g x)`, in one place or in all.
pub fn misgrouped_application(case: &Case<'_>) -> Vec<Prediction> {
    let chains = case.problem.term.subterms().filter(|term| is_application_chain(term));
    let chains: Vec<Span> = chains.map(|chain| chain.span).take(MOST_TRIES).collect();
    let mut misread_terms = Vec::new();
    for chain in &chains {
        misread_terms.push(regrouped(case.problem.term, &[*chain], Regrouping::LastArgument));
    }
    if chains.len() > 1 {
        misread_terms.push(regrouped(case.problem.term, &chains, Regrouping::WholeChain));
    }
    let mut predictions = Vec::new();
    for term in &misread_terms {
        if let Ok(found) = (TypingProblem { term, ..case.problem }).infer() {
            predictions.push(Prediction::Exactly(found.scheme));
        }
    }
    predictions
}

/// Whether the term was written as `f g x`. A parser gives the applications that it makes up all one span.
fn is_application_chain(term: &Term) -> bool {
    let TermKind::Apply(inner, _) = &term.kind else { return false };
    matches!(inner.kind, TermKind::Apply(..)) && inner.span != term.span
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Regrouping {
    /// `f g h x` becomes `f g (h x)`.
    LastArgument,
    /// `f g h x` becomes `f (g (h x))`.
    WholeChain,
}

fn regrouped(term: &Term, chains: &[Span], regrouping: Regrouping) -> Term {
    let mut term = term.clone();
    term.rewrite(&mut |subterm| {
        if chains.contains(&subterm.span) {
            regroup(subterm, regrouping);
        }
    });
    term
}

/// Turns `(function middle) last` into `function (middle last)`.
fn regroup(term: &mut Term, regrouping: Regrouping) {
    let TermKind::Apply(inner, last) = &term.kind else { return };
    let TermKind::Apply(function, middle) = &inner.kind else { return };
    let mut argument = Term::new(TermKind::Apply(middle.clone(), last.clone()), middle.span.to(last.span));
    // In a chain that has been regrouped so far, the new argument goes innermost.
    if regrouping == Regrouping::WholeChain && middle.span.end == inner.span.end {
        regroup(&mut argument, regrouping);
    }
    term.kind = TermKind::Apply(function.clone(), Box::new(argument));
}

/// `let` generalises nothing, in a language where it should.
pub fn monomorphic_let(case: &Case<'_>) -> Vec<Prediction> {
    if !has_generalising_let(case) {
        return Vec::new();
    }
    let monomorphic = match infer_with(case, Mistake::Let(LetRule::Mono)) {
        Ok(found) => found.scheme,
        Err(error) if matches!(error.cause, Cause::Limit(_)) => return Vec::new(),
        Err(_) => return vec![Prediction::Untypable],
    };
    // If generalising everything gives this type too, any difference is the value restriction's.
    if let Ok(polymorphic) = infer_with(case, Mistake::Let(LetRule::Poly))
        && case.comparer.same(&monomorphic, &polymorphic.scheme)
    {
        return Vec::new();
    }
    vec![Prediction::Exactly(monomorphic)]
}

/// `let` generalises every definition, in a language where it should not.
pub fn polymorphic_let(case: &Case<'_>) -> Vec<Prediction> {
    if case.problem.language.let_rule == LetRule::Poly {
        return Vec::new();
    }
    type_found_with(case, Mistake::Let(LetRule::Poly))
}

/// `let` also generalises the variables that are free in the context.
pub fn over_generalised(case: &Case<'_>) -> Vec<Prediction> {
    if !has_generalising_let(case) {
        return Vec::new();
    }
    type_found_with(case, Mistake::OverGeneralise)
}

fn has_generalising_let(case: &Case<'_>) -> bool {
    let is_inner_let = |term: &Term| matches!(&term.kind, TermKind::Let(group, _) if !group.is_top);
    case.problem.language.let_rule != LetRule::Mono && case.problem.term.subterms().any(is_inner_let)
}

/// A term is given a type although that type would be infinite.
pub fn skipped_occurs_check(case: &Case<'_>) -> Vec<Prediction> {
    if case.reference.is_some() {
        return Vec::new();
    }
    let Ok(found) = infer_with(case, Mistake::SkipOccursCheck) else { return Vec::new() };
    vec![Prediction::Plausible(PlausibleTypes::new(case, found))]
}

/// A term is given a type although the uses of one parameter disagree.
pub fn lambda_polymorphism(case: &Case<'_>) -> Vec<Prediction> {
    if case.reference.is_some() {
        return Vec::new();
    }
    let mut predictions = Vec::new();
    for parameter in parameters_used_twice(case.problem.term) {
        if let Ok(found) = infer_with(case, Mistake::LooseUses { binder: parameter.binder, kept: None })
            && have_no_unifier(&found.loose_uses)
        {
            predictions.push(Prediction::Plausible(PlausibleTypes::new(case, found)));
        }
    }
    predictions
}

fn have_no_unifier(types: &[Type]) -> bool {
    let mut equations = Vec::new();
    for pair in types.windows(2) {
        equations.push(Equation::new(pair[0].clone(), pair[1].clone()));
    }
    matches!(most_general_unifier(&equations), Ok(None))
}

/// The types that a student might make up for a term that has none.
pub struct PlausibleTypes {
    /// What inference found when it forgave the error. A plausible type has at least this shape.
    shape: Type,
    /// The constructors that the term has to do with. A plausible type has no others, except the arrow.
    constructors: FxHashSet<Head>,
}

impl PlausibleTypes {
    fn new(case: &Case<'_>, found: Inferred) -> PlausibleTypes {
        let language = case.problem.language;
        let mut involved = vec![&found.scheme.body];
        involved.extend(&found.loose_uses);
        for term in case.problem.term.subterms() {
            if let TermKind::Literal(literal, _) = &term.kind {
                involved.push(&language.literal(*literal).body);
            } else if let Some(builtin) = term.as_builtin()
                && let Some(scheme) = language.builtins.get(&builtin)
            {
                involved.push(&scheme.body);
            } else if let Some(name) = term.name()
                && let Some(constant) = language.constants.get(name)
            {
                involved.push(&constant.scheme.body);
            }
        }
        let constructors = involved.into_iter().flat_map(Type::subtrees).map(|ty| ty.head.clone()).collect();
        PlausibleTypes { shape: found.scheme.body, constructors }
    }

    pub fn contains(&self, submitted: &Scheme) -> bool {
        has_shape(&submitted.body, &self.shape) && submitted.body.subtrees().all(|ty| self.allows(&ty.head))
    }

    fn allows(&self, head: &Head) -> bool {
        matches!(head, Head::Variable(_) | Head::Arrow) || self.constructors.contains(head)
    }
}

/// Whether the type has a constructor wherever the shape has one, and the same one.
fn has_shape(ty: &Type, shape: &Type) -> bool {
    if matches!(shape.head, Head::Variable(_)) {
        return true;
    }
    ty.head == shape.head && ty.arguments.iter().zip(&shape.arguments).all(|(ty, shape)| has_shape(ty, shape))
}

/// A parameter's type is taken from one of its uses, and the others are never checked against it.
pub fn uses_not_unified(case: &Case<'_>) -> Vec<Prediction> {
    let Some(reference) = case.reference else { return Vec::new() };
    let mut predictions = Vec::new();
    let mut tries = 0;
    for parameter in parameters_used_twice(case.problem.term) {
        for kept in &parameter.uses {
            if tries == MOST_TRIES {
                return predictions;
            }
            tries += 1;
            if let Some(types) = OneUseTypes::new(case, &reference.body, &parameter, *kept) {
                predictions.push(Prediction::OneUse(types));
            }
        }
    }
    predictions
}

/// The too general types that suit one use of a parameter, but not all of them.
pub struct OneUseTypes {
    /// The term's type if only that use counts.
    loose: Type,
    reference: Type,
    /// The reference's types for the parameters that the term starts with.
    leading_parameters: Vec<Type>,
    /// Which of them this one is.
    position: usize,
    /// Whether that use and another both apply it, so that they can disagree about the other parameters' types too.
    is_applied_twice: bool,
}

impl OneUseTypes {
    /// The types for the parameter's use at `kept`, unless the other uses add nothing to it. Only a parameter that
    /// the term starts with has its type in the answer.
    fn new(case: &Case<'_>, reference: &Type, parameter: &Parameter, kept: Span) -> Option<OneUseTypes> {
        let binder = parameter.binder;
        let patterns = leading_patterns(case.problem.term);
        let position = patterns.iter().position(|pattern| pattern.span.contains(binder))?;
        let loose = infer_with(case, Mistake::LooseUses { binder, kept: Some(kept) }).ok()?.scheme.body;
        if case.comparer.same(&loose.clone().into(), &reference.clone().into()) {
            return None;
        }
        let applied = applied_uses(case.problem.term, parameter);
        Some(OneUseTypes {
            loose,
            reference: reference.clone(),
            leading_parameters: first_parameters(reference, patterns.len()),
            position,
            is_applied_twice: applied.len() > 1 && applied.contains(&kept),
        })
    }

    pub fn contains(&self, submitted: &Scheme, comparer: &Comparer<'_>) -> bool {
        let submitted = &submitted.body;
        let suits_the_one_use = comparer.has_instance(&self.loose, submitted);
        let is_too_general =
            comparer.has_instance(submitted, &self.reference) && !comparer.has_instance(&self.reference, submitted);
        // If the parameters' types suit every use, the mistake is in the result and has another cause.
        suits_the_one_use && is_too_general && !self.suits_every_use(submitted, comparer)
    }

    fn suits_every_use(&self, submitted: &Type, comparer: &Comparer<'_>) -> bool {
        let claimed = first_parameters(submitted, self.leading_parameters.len());
        if !self.is_applied_twice
            && let (Some(required), Some(claimed)) =
                (self.leading_parameters.get(self.position), claimed.get(self.position))
        {
            return comparer.has_instance(required, claimed);
        }
        // As one product, the parameters are matched under one substitution.
        comparer.has_instance(&Type::tuple(self.leading_parameters.clone()), &Type::tuple(claimed))
    }
}

fn applied_uses(term: &Term, parameter: &Parameter) -> Vec<Span> {
    let uses: FxHashSet<Span> = parameter.uses.iter().copied().collect();
    let mut applied = Vec::new();
    for subterm in term.subterms() {
        if let TermKind::Apply(function, _) = &subterm.kind
            && uses.contains(&function.span)
        {
            applied.push(function.span);
        }
    }
    applied
}

fn first_parameters(function: &Type, count: usize) -> Vec<Type> {
    let (parameters, _) = function.uncurried();
    parameters.into_iter().take(count).cloned().collect()
}

/// The patterns of the λs that the term, or the definition that it stands for, starts with.
fn leading_patterns(mut term: &Term) -> Vec<&Pattern> {
    let mut patterns = Vec::new();
    loop {
        match &term.kind {
            TermKind::Lambda(pattern, body) => {
                patterns.push(pattern);
                term = body;
            }
            TermKind::Cases(clauses) => {
                patterns.extend(&clauses[0].patterns);
                term = &clauses[0].body;
            }
            TermKind::Let(group, body) => term = definition_named_by(body, group).unwrap_or(body),
            _ => return patterns,
        }
    }
}

/// The `e` of `let f = e in f`.
fn definition_named_by<'a>(body: &Term, group: &'a Group) -> Option<&'a Term> {
    let name = body.name()?;
    let binding = group.bindings.iter().find(|binding| binding.pattern.as_name() == Some(name))?;
    Some(&binding.value)
}

/// A λ-bound name.
struct Parameter {
    binder: Span,
    uses: Vec<Span>,
}

/// The first few parameters that are used more than once.
fn parameters_used_twice(term: &Term) -> Vec<Parameter> {
    let mut uses_by_binder = FxHashMap::<Span, Vec<Span>>::default();
    for found in term.uses() {
        uses_by_binder.entry(found.binder.unwrap_or_default()).or_default().push(found.span);
    }
    let functions = term.subterms().filter(|term| matches!(term.kind, TermKind::Lambda(..) | TermKind::Cases(_)));
    let mut parameters = Vec::new();
    for (_, binder) in functions.flat_map(Term::patterns).flat_map(Pattern::names) {
        let uses = uses_by_binder.remove(&binder).unwrap_or_default();
        if uses.len() > 1 {
            parameters.push(Parameter { binder, uses });
        }
    }
    parameters.truncate(MOST_TRIES);
    parameters
}
