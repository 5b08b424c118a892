//! Siegen: `solution(Γ, e, τ)`, cases (a) to (h), with new instances and Closure. `s1 s2` means `s1` first.

use super::unification::most_general_unifier;
use super::{global_scheme, names_in_use, unbound_name};
use crate::base::limits::{Budget, Limit};
use crate::base::{Name, Span};
use crate::infer::ValueTest;
use crate::language::Language;
use crate::language::settings::LetRule;
use crate::syntax::terms::{Group, Literal, Pattern, PatternKind, Term, TermKind};
use crate::syntax::types::Context;
use crate::syntax::types::substitution::Substitution;
use crate::syntax::types::{Equation, Scheme, Sort, Type};

#[derive(Debug)]
pub enum Event {
    /// `solution(Γ, e, τ)` begins, by this case. `is_written` is false for a part of what a form or an operator means.
    Call {
        case: &'static str,
        context: Context,
        term: Term,
        is_written: bool,
        goal: Type,
    },
    Instance {
        scheme: Scheme,
        ty: Type,
    },
    Unify {
        equation: Equation,
        unifier: Option<Substitution>,
    },
    Closure {
        name: Name,
        ty: Type,
        scheme: Scheme,
    },
    Unbound(Name),
    Return(Substitution),
}

#[derive(Debug)]
pub struct Solution {
    /// What happened, each with the depth of the call that it happened in.
    pub events: Vec<(usize, Event)>,
    pub goal: Type,
    /// The goal under the solution, unless a step failed.
    pub ty: Option<Type>,
}

pub fn solve(language: &Language, term: &Term, context: &Context) -> Result<Solution, Limit> {
    let next_name = Box::new(language.notation.fresh_variables(&names_in_use(term, context)));
    let mut solver = Solver { language, next_name, events: Vec::new(), callers: Vec::new(), budget: Budget::default() };
    let unknowns = term.annotation_variables().into_iter().map(|name| (name.clone(), Type::variable(name))).collect();
    let goal = solver.fresh();
    let ty = match solver.solution(&Gamma { names: context.clone(), unknowns }, &term.expanded()?, &goal) {
        Ok(solution) => Some(solution.apply_within(&goal, &mut solver.budget)?),
        Err(Stop::Failed) => None,
        Err(Stop::Limit(limit)) => return Err(limit),
    };
    Ok(Solution { events: solver.events, goal, ty })
}

enum Stop {
    Failed,
    Limit(Limit),
}

impl From<Limit> for Stop {
    fn from(limit: Limit) -> Stop {
        Stop::Limit(limit)
    }
}

/// Γ. What the variables of annotations stand for is part of it, so that Closure leaves them alone.
#[derive(Clone)]
struct Gamma {
    names: Context,
    unknowns: Substitution,
}

struct Solver<'a> {
    language: &'a Language,
    next_name: Box<dyn FnMut(Sort) -> Name + 'a>,
    events: Vec<(usize, Event)>,
    callers: Vec<Span>,
    budget: Budget,
}

impl Solver<'_> {
    fn solution(&mut self, gamma: &Gamma, term: &Term, goal: &Type) -> Result<Substitution, Stop> {
        if let TermKind::Infix(parts) = &term.kind {
            let [operator, left, right] = (**parts).clone();
            let partial = Term::new(TermKind::Apply(Box::new(operator), Box::new(left)), term.span);
            return self.solution(
                gamma,
                &Term::new(TermKind::Apply(Box::new(partial), Box::new(right)), term.span),
                goal,
            );
        }
        let assumed =
            gamma.names.iter().rfind(|(name, _)| matches!(&term.kind, TermKind::Variable(own) if own == *name));
        let case = match &term.kind {
            _ if assumed.is_some() => "b",
            TermKind::Variable(_) | TermKind::Global(_) | TermKind::Builtin(_) | TermKind::Literal(..) => "a",
            TermKind::List(elements) if elements.is_empty() => "a",
            TermKind::Apply(..) => "c",
            TermKind::If(_) => "d",
            TermKind::Tuple(_) => "e",
            TermKind::Lambda(..) => "f",
            TermKind::Rec(..) => "g",
            TermKind::Let(group, _) if group.is_recursive => "h, g",
            TermKind::Let(..) => "h",
            TermKind::List(_) => "list",
            _ => "annotation",
        };
        self.budget.spend(10 * term.subterms().count() + 10 * gamma.names.len())?;
        let is_written = self.callers.last() != Some(&term.span);
        self.note(Event::Call {
            case,
            context: gamma.names.clone(),
            term: term.clone(),
            is_written,
            goal: goal.clone(),
        });
        self.callers.push(term.span);
        let mut s = Substitution::default();
        match &term.kind {
            TermKind::Variable(_) | TermKind::Global(_) | TermKind::Builtin(_) => {
                let Some(scheme) =
                    assumed.map(|(_, scheme)| scheme.clone()).or_else(|| global_scheme(self.language, term))
                else {
                    self.note(Event::Unbound(unbound_name(term)));
                    return Err(Stop::Failed);
                };
                self.new_instance(&mut s, scheme, goal)?;
            }
            TermKind::Literal(literal, _) => {
                self.new_instance(&mut s, self.language.literal(*literal).clone().closed(), goal)?
            }
            TermKind::List(elements) if elements.is_empty() => {
                let element = Type::variable(self.language.notation.variable(0, Sort::Ordinary));
                self.new_instance(&mut s, Scheme::from(Type::list(element)).closed(), goal)?;
            }
            TermKind::Apply(function, argument) => {
                let alpha = self.fresh();
                self.then_solve(&mut s, gamma, function, &Type::arrow(alpha.clone(), goal.clone()))?;
                self.then_solve(&mut s, gamma, argument, &alpha)?;
            }
            TermKind::If(parts) => {
                self.then_solve(&mut s, gamma, &parts[0], &self.language.literal(Literal::Bool).body)?;
                self.then_solve(&mut s, gamma, &parts[1], goal)?;
                self.then_solve(&mut s, gamma, &parts[2], goal)?;
            }
            TermKind::Tuple(parts) => {
                let alphas: Vec<Type> = parts.iter().map(|_| self.fresh()).collect();
                parts.iter().zip(&alphas).try_for_each(|(part, alpha)| self.then_solve(&mut s, gamma, part, alpha))?;
                self.then_unify(&mut s, goal, &Type::tuple(alphas))?;
            }
            TermKind::Lambda(pattern, body) => {
                let mut inner = gamma.clone();
                let (from, to) = (self.bind(&mut s, pattern, None, &mut inner)?, self.fresh());
                self.then_solve(&mut s, &inner, body, &to)?;
                self.then_unify(&mut s, goal, &Type::arrow(from, to))?;
            }
            TermKind::Rec(pattern, body) => {
                let mut inner = gamma.clone();
                self.bind(&mut s, pattern, Some(goal), &mut inner)?;
                self.then_solve(&mut s, &inner, body, goal)?;
            }
            TermKind::Let(group, body) => {
                let inner = self.define(&mut s, gamma, group)?;
                self.then_solve(&mut s, &inner, body, goal)?;
            }
            TermKind::List(elements) => {
                let alpha = self.fresh();
                elements.iter().try_for_each(|element| self.then_solve(&mut s, gamma, element, &alpha))?;
                self.then_unify(&mut s, goal, &Type::list(alpha))?;
            }
            TermKind::Annotated(inner, scheme) => {
                let written = gamma.unknowns.apply_within(&scheme.body, &mut self.budget)?;
                self.then_solve(&mut s, gamma, inner, &written)?;
                self.then_unify(&mut s, goal, &written)?;
            }
            TermKind::Infix(_)
            | TermKind::Match(..)
            | TermKind::Cases(_)
            | TermKind::Construct(..)
            | TermKind::Select(_)
            | TermKind::Form(..) => {
                unreachable!("the term is of the teaching grammar, with its forms expanded")
            }
        }
        if !matches!(case, "a" | "b") {
            self.note(Event::Return(s.clone()));
        }
        self.callers.pop();
        Ok(s)
    }

    /// The first half of (h): Γ s₁ with each name bound to the Closure of its type.
    fn define(&mut self, s: &mut Substitution, gamma: &Gamma, group: &Group) -> Result<Gamma, Stop> {
        let mut own = gamma.clone();
        let alphas = group
            .bindings
            .iter()
            .map(|binding| self.bind(s, &binding.pattern, None, &mut own))
            .collect::<Result<Vec<_>, _>>()?;
        for (binding, alpha) in group.bindings.iter().zip(&alphas) {
            self.then_solve(s, if group.is_recursive { &own } else { gamma }, &binding.value, alpha)?;
        }
        let mut inner = self.under(gamma, s)?;
        let mut free: Vec<Name> = inner.names.iter().flat_map(|(_, scheme)| scheme.free_variables()).collect();
        free.extend(inner.unknowns.bindings().iter().flat_map(|(_, ty)| ty.variables()));
        for (binding, alpha) in group.bindings.iter().zip(&alphas) {
            let rule = self.language.let_rule;
            if rule == LetRule::Mono
                || rule == LetRule::Value
                    && !ValueTest::new(self.language, gamma.names.names()).inside(group).is_value(&binding.value)
            {
                free.extend(s.apply_within(alpha, &mut self.budget)?.variables());
            }
        }
        for (name, scheme) in own.names.after(gamma.names.len()).iter() {
            let ty = s.apply_within(&scheme.body, &mut self.budget)?;
            let scheme = Scheme {
                bound: ty.variables().into_iter().filter(|variable| !free.contains(variable)).collect(),
                ..ty.clone().into()
            };
            self.note(Event::Closure { name: name.clone(), ty, scheme: scheme.clone() });
            inner.names.assume(name.clone(), scheme);
        }
        Ok(inner)
    }

    /// Adds a pattern's names to Γ, and gives its type: the `known` one, its annotation, or else a new variable.
    fn bind(
        &mut self,
        s: &mut Substitution,
        pattern: &Pattern,
        known: Option<&Type>,
        gamma: &mut Gamma,
    ) -> Result<Type, Stop> {
        let own = match &pattern.kind {
            PatternKind::Typed(inner, written) => {
                let written = gamma.unknowns.apply_within(written, &mut self.budget)?;
                self.bind(s, inner, Some(&written), gamma)?
            }
            PatternKind::Tuple(parts) => {
                Type::tuple(parts.iter().map(|part| self.bind(s, part, None, gamma)).collect::<Result<_, _>>()?)
            }
            _ => {
                let ty = known.cloned().unwrap_or_else(|| self.fresh());
                if let Some(name) = pattern.as_name() {
                    gamma.names.assume(name.clone(), ty.clone().into());
                }
                return Ok(ty);
            }
        };
        known.map_or(Ok(()), |known| self.then_unify(s, known, &own))?;
        Ok(own)
    }

    /// Cases (a) and (b): unify the goal with a new instance.
    fn new_instance(&mut self, s: &mut Substitution, scheme: Scheme, goal: &Type) -> Result<(), Stop> {
        let ty = scheme
            .bound
            .iter()
            .map(|variable| (variable.clone(), self.fresh()))
            .collect::<Substitution>()
            .apply(&scheme.body);
        if !scheme.bound.is_empty() {
            self.note(Event::Instance { scheme, ty: ty.clone() });
        }
        self.then_unify(s, goal, &ty)
    }

    /// `s := s s′`, where `s′ = solution(Γ s, term, goal s)`.
    fn then_solve(&mut self, s: &mut Substitution, gamma: &Gamma, term: &Term, goal: &Type) -> Result<(), Stop> {
        let (gamma, goal) = (self.under(gamma, s)?, s.apply_within(goal, &mut self.budget)?);
        let next = self.solution(&gamma, term, &goal)?;
        *s = s.then(&next, &mut self.budget)?;
        Ok(())
    }

    /// `s := s s′`, where `s′ = unify({left s = right s})`.
    fn then_unify(&mut self, s: &mut Substitution, left: &Type, right: &Type) -> Result<(), Stop> {
        let equation = Equation::new(s.apply_within(left, &mut self.budget)?, s.apply_within(right, &mut self.budget)?);
        let unifier = most_general_unifier(std::slice::from_ref(&equation))?;
        self.note(Event::Unify { equation, unifier: unifier.clone() });
        *s = s.then(&unifier.ok_or(Stop::Failed)?, &mut self.budget)?;
        Ok(())
    }

    fn under(&mut self, gamma: &Gamma, s: &Substitution) -> Result<Gamma, Limit> {
        let mut applied = Gamma { names: Context::default(), unknowns: Substitution::default() };
        for (name, scheme) in gamma.names.iter() {
            applied.names.assume(name.clone(), s.apply_to_scheme(scheme, &mut self.budget)?);
        }
        for (name, ty) in gamma.unknowns.bindings() {
            applied.unknowns.bind(name.clone(), s.apply_within(ty, &mut self.budget)?);
        }
        Ok(applied)
    }

    fn fresh(&mut self) -> Type {
        Type::variable((self.next_name)(Sort::Ordinary))
    }

    fn note(&mut self, event: Event) {
        self.events.push((self.callers.len(), event));
    }
}
