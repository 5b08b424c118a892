//! Siegen: `solution(Γ, e, τ)`, cases (a) to (h), with new instances and Closure. `s₁ s₂` means `s₁` first.
//!
//! Each case builds its answer in `s`, one step after another. Above each arm stand its steps. Every step sees Γ and
//! the types with the substitutions of the steps before it applied, which the comments do not repeat.

use crate::base::limits::{Budget, Limit};
use crate::base::{Name, Span};
use crate::infer::ValueTest;
use crate::language::Language;
use crate::language::settings::LetRule;
use crate::syntax::terms::{Group, Literal, Pattern, PatternKind, Term, TermKind};
use crate::syntax::types::substitution::Substitution;
use crate::syntax::types::{Context, Equation, Scheme, Sort, Type};
use crate::textbook::unification::most_general_unifier;
use crate::textbook::{global_scheme, names_in_use, unbound_name};

#[derive(Debug)]
pub struct Solution {
    pub steps: Vec<Step>,
    pub goal: Type,
    /// The goal under the solution, unless a step failed.
    pub ty: Option<Type>,
}

/// What happened, and inside how many calls.
#[derive(Debug)]
pub struct Step {
    pub depth: usize,
    pub event: Event,
}

#[derive(Debug)]
pub enum Event {
    /// `solution(Γ, e, τ)` begins, by this case. `is_written` is false for a part of what a form or an operator means.
    Call {
        case: Case,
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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Case {
    Constant,
    Identifier,
    Application,
    If,
    Tuple,
    Abstraction,
    Rec,
    Let,
    LetRec,
    List,
    Annotation,
}

impl Case {
    fn of(term: &Term, context: &Context) -> Case {
        match &term.kind {
            TermKind::Variable(name) if context.contains(name) => Case::Identifier,
            TermKind::Variable(_) | TermKind::Global(_) | TermKind::Builtin(_) | TermKind::Literal(..) => {
                Case::Constant
            }
            TermKind::List(elements) if elements.is_empty() => Case::Constant,
            TermKind::List(_) => Case::List,
            TermKind::Apply(..) => Case::Application,
            TermKind::If(_) => Case::If,
            TermKind::Tuple(_) => Case::Tuple,
            TermKind::Lambda(..) => Case::Abstraction,
            TermKind::Rec(..) => Case::Rec,
            TermKind::Let(group, _) if group.is_recursive => Case::LetRec,
            TermKind::Let(..) => Case::Let,
            _ => Case::Annotation,
        }
    }

    /// Its letter in the notes, or a word if they do not have it.
    pub fn label(self) -> &'static str {
        match self {
            Case::Constant => "a",
            Case::Identifier => "b",
            Case::Application => "c",
            Case::If => "d",
            Case::Tuple => "e",
            Case::Abstraction => "f",
            Case::Rec => "g",
            Case::Let => "h",
            Case::LetRec => "h, g",
            Case::List => "list",
            Case::Annotation => "annotation",
        }
    }
}

pub fn solve(language: &Language, term: &Term, context: &Context) -> Result<Solution, Limit> {
    let next_name = Box::new(language.notation.fresh_variables(&names_in_use(term, context)));
    let mut solver = Solver { language, next_name, steps: Vec::new(), callers: Vec::new(), budget: Budget::default() };
    let unknowns = term.annotation_variables().into_iter().map(|name| (name.clone(), Type::variable(name))).collect();
    let gamma = Gamma { context: context.clone(), unknowns };
    let goal = solver.fresh();
    let ty = match solver.solution(&gamma, &term.expanded()?, &goal) {
        Ok(solution) => Some(solution.apply_within(&goal, &mut solver.budget)?),
        Err(Stop::Failed) => None,
        Err(Stop::Limit(limit)) => return Err(limit),
    };
    Ok(Solution { steps: solver.steps, goal, ty })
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
#[derive(Clone, Default)]
struct Gamma {
    context: Context,
    unknowns: Substitution,
}

impl Gamma {
    fn free_variables(&self) -> Vec<Name> {
        let mut free = self.context.free_variables();
        for (_, ty) in self.unknowns.bindings() {
            free.extend(ty.variables());
        }
        free
    }
}

struct Solver<'a> {
    language: &'a Language,
    next_name: Box<dyn FnMut(Sort) -> Name + 'a>,
    steps: Vec<Step>,
    /// The terms of the calls that have begun and not yet returned.
    callers: Vec<Span>,
    budget: Budget,
}

impl Solver<'_> {
    /// `solution(Γ, e, τ)`, with a note of where it begins and what it returns.
    fn solution(&mut self, gamma: &Gamma, term: &Term, goal: &Type) -> Result<Substitution, Stop> {
        if let TermKind::Infix(parts) = &term.kind {
            return self.solution(gamma, &as_applications(parts, term.span), goal);
        }
        self.budget.spend(10 * term.subterms().count() + 10 * gamma.context.len())?;
        let case = Case::of(term, &gamma.context);
        let is_written = self.callers.last() != Some(&term.span);
        self.note(Event::Call {
            case,
            context: gamma.context.clone(),
            term: term.clone(),
            is_written,
            goal: goal.clone(),
        });

        self.callers.push(term.span);
        let mut s = Substitution::default();
        self.solve_by_case(&mut s, gamma, term, goal)?;
        // These two return the unifier that they have just noted.
        if !matches!(case, Case::Constant | Case::Identifier) {
            self.note(Event::Return(s.clone()));
        }
        self.callers.pop();
        Ok(s)
    }

    fn solve_by_case(&mut self, s: &mut Substitution, gamma: &Gamma, term: &Term, goal: &Type) -> Result<(), Stop> {
        match &term.kind {
            // (a) c:    unify({τ = τ′}),  τ′ a new instance of the type of c
            // (b) id:   unify({τ = τ′}),  τ′ a new instance of Γ(id)
            TermKind::Variable(_) | TermKind::Global(_) | TermKind::Builtin(_) => {
                let scheme = self.scheme_of_name(gamma, term)?;
                self.then_unify_with_instance(s, goal, scheme)
            }
            // (a), for a numeral or a truth value.
            TermKind::Literal(literal, _) => {
                let scheme = self.language.literal(*literal).clone().closed();
                self.then_unify_with_instance(s, goal, scheme)
            }
            // (a), for [] :: ∀α. α list
            TermKind::List(elements) if elements.is_empty() => {
                let alpha = Type::variable(self.language.notation.variable(0, Sort::Ordinary));
                self.then_unify_with_instance(s, goal, Scheme::from(Type::list(alpha)).closed())
            }
            // (c) e₁ e₂:   solution(Γ, e₁, α → τ),  solution(Γ, e₂, α),  α new
            TermKind::Apply(function, argument) => {
                let alpha = self.fresh();
                self.then_solve(s, gamma, function, &Type::arrow(alpha.clone(), goal.clone()))?;
                self.then_solve(s, gamma, argument, &alpha)
            }
            // (d) if e₀ then e₁ else e₂:   solution(Γ, e₀, bool),  solution(Γ, e₁, τ),  solution(Γ, e₂, τ)
            TermKind::If(parts) => {
                let [condition, yes, no] = &**parts;
                self.then_solve(s, gamma, condition, &self.language.literal(Literal::Bool).body)?;
                self.then_solve(s, gamma, yes, goal)?;
                self.then_solve(s, gamma, no, goal)
            }
            // (e) (e₁, e₂):   solution(Γ, e₁, α₁),  solution(Γ, e₂, α₂),  unify({τ = α₁ * α₂}),  α₁ and α₂ new
            TermKind::Tuple(parts) => {
                let alphas: Vec<Type> = parts.iter().map(|_| self.fresh()).collect();
                for (part, alpha) in parts.iter().zip(&alphas) {
                    self.then_solve(s, gamma, part, alpha)?;
                }
                self.then_unify(s, goal, &Type::tuple(alphas))
            }
            // (f) λid. e:   solution(Γ[α₁/id], e, α₂),  unify({τ = α₁ → α₂}),  α₁ and α₂ new
            TermKind::Lambda(pattern, body) => {
                let mut inner = gamma.clone();
                let parameter = self.bind_pattern(s, pattern, None, &mut inner)?;
                let result = self.fresh();
                self.then_solve(s, &inner, body, &result)?;
                self.then_unify(s, goal, &Type::arrow(parameter, result))
            }
            // (g) rec id. e:   solution(Γ[τ/id], e, τ)
            TermKind::Rec(pattern, body) => {
                let mut inner = gamma.clone();
                self.bind_pattern(s, pattern, Some(goal), &mut inner)?;
                self.then_solve(s, &inner, body, goal)
            }
            // (h) let id = e₁ in e₂:   solution(Γ, e₁, α),  solution(Γ[Closure(α)/id], e₂, τ),  α new
            TermKind::Let(group, body) => {
                let inner = self.bind_group(s, gamma, group)?;
                self.then_solve(s, &inner, body, goal)
            }
            // Not in the notes. [e₁; …; eₙ]:   each solution(Γ, eᵢ, α),  unify({τ = α list}),  α new
            TermKind::List(elements) => {
                let alpha = self.fresh();
                for element in elements {
                    self.then_solve(s, gamma, element, &alpha)?;
                }
                self.then_unify(s, goal, &Type::list(alpha))
            }
            // Not in the notes. (e : τ′):   solution(Γ, e, τ′),  unify({τ = τ′})
            TermKind::Annotated(inner, scheme) => {
                let written = gamma.unknowns.apply_within(&scheme.body, &mut self.budget)?;
                self.then_solve(s, gamma, inner, &written)?;
                self.then_unify(s, goal, &written)
            }
            TermKind::Infix(_)
            | TermKind::Match(..)
            | TermKind::Cases(_)
            | TermKind::Construct(..)
            | TermKind::Select(_)
            | TermKind::Form(..) => unreachable!("the term is of the teaching grammar, with its forms expanded"),
        }
    }

    /// Γ(id), or else the type of the constant.
    fn scheme_of_name(&mut self, gamma: &Gamma, term: &Term) -> Result<Scheme, Stop> {
        if let TermKind::Variable(name) = &term.kind
            && let Some(scheme) = gamma.context.lookup(name)
        {
            return Ok(scheme.clone());
        }
        if let Some(scheme) = global_scheme(self.language, term) {
            return Ok(scheme);
        }
        self.note(Event::Unbound(unbound_name(term)));
        Err(Stop::Failed)
    }

    /// The first half of (h): solves the definitions, and gives Γ s with each name bound to the Closure of its type.
    fn bind_group(&mut self, s: &mut Substitution, gamma: &Gamma, group: &Group) -> Result<Gamma, Stop> {
        let mut with_names = gamma.clone();
        let mut alphas = Vec::new();
        for binding in &group.bindings {
            alphas.push(self.bind_pattern(s, &binding.pattern, None, &mut with_names)?);
        }
        let gamma_of_definitions = if group.is_recursive { &with_names } else { gamma };
        for (binding, alpha) in group.bindings.iter().zip(&alphas) {
            self.then_solve(s, gamma_of_definitions, &binding.value, alpha)?;
        }

        let mut inner = self.substituted(gamma, s)?;
        let mut kept_free = inner.free_variables();
        for alpha in self.monomorphic_types(gamma, group, &alphas) {
            kept_free.extend(s.apply_within(alpha, &mut self.budget)?.variables());
        }
        for (name, assumed) in with_names.context.after(gamma.context.len()).iter() {
            let ty = s.apply_within(&assumed.body, &mut self.budget)?;
            let scheme = closure(&ty, &kept_free);
            self.note(Event::Closure { name: name.clone(), ty, scheme: scheme.clone() });
            inner.context.assume(name.clone(), scheme);
        }
        Ok(inner)
    }

    /// Of the `types` of a group's definitions, those that the language's `let` rule does not generalise.
    fn monomorphic_types<'t>(&self, gamma: &Gamma, group: &Group, types: &'t [Type]) -> Vec<&'t Type> {
        match self.language.let_rule {
            LetRule::Poly => Vec::new(),
            LetRule::Mono => types.iter().collect(),
            LetRule::Value => {
                let mut value_test = ValueTest::new(self.language, gamma.context.names()).inside(group);
                let mut monomorphic = Vec::new();
                for (binding, ty) in group.bindings.iter().zip(types) {
                    if !value_test.is_value(&binding.value) {
                        monomorphic.push(ty);
                    }
                }
                monomorphic
            }
        }
    }

    /// Adds a pattern's names to Γ, and gives its type: the `known` one, its annotation, or else a new variable.
    fn bind_pattern(
        &mut self,
        s: &mut Substitution,
        pattern: &Pattern,
        known: Option<&Type>,
        gamma: &mut Gamma,
    ) -> Result<Type, Stop> {
        let ty = match &pattern.kind {
            PatternKind::Typed(inner, written) => {
                let written = gamma.unknowns.apply_within(written, &mut self.budget)?;
                self.bind_pattern(s, inner, Some(&written), gamma)?
            }
            PatternKind::Tuple(parts) => {
                let mut types = Vec::new();
                for part in parts {
                    types.push(self.bind_pattern(s, part, None, gamma)?);
                }
                Type::tuple(types)
            }
            _ => {
                let ty = known.cloned().unwrap_or_else(|| self.fresh());
                if let Some(name) = pattern.as_name() {
                    gamma.context.assume(name.clone(), ty.clone().into());
                }
                return Ok(ty);
            }
        };
        if let Some(known) = known {
            self.then_unify(s, known, &ty)?;
        }
        Ok(ty)
    }

    /// `s := s s′`, where `s′ = solution(Γ s, term, goal s)`.
    fn then_solve(&mut self, s: &mut Substitution, gamma: &Gamma, term: &Term, goal: &Type) -> Result<(), Stop> {
        let gamma = self.substituted(gamma, s)?;
        let goal = s.apply_within(goal, &mut self.budget)?;
        let next = self.solution(&gamma, term, &goal)?;
        *s = s.then(&next, &mut self.budget)?;
        Ok(())
    }

    /// `s := s s′`, where `s′ = unify({left s = right s})`.
    fn then_unify(&mut self, s: &mut Substitution, left: &Type, right: &Type) -> Result<(), Stop> {
        let equation = Equation::new(s.apply_within(left, &mut self.budget)?, s.apply_within(right, &mut self.budget)?);
        let unifier = most_general_unifier(std::slice::from_ref(&equation))?;
        self.note(Event::Unify { equation, unifier: unifier.clone() });
        let Some(unifier) = unifier else { return Err(Stop::Failed) };
        *s = s.then(&unifier, &mut self.budget)?;
        Ok(())
    }

    /// The same, with a new instance of `scheme` on the right.
    fn then_unify_with_instance(&mut self, s: &mut Substitution, goal: &Type, scheme: Scheme) -> Result<(), Stop> {
        let renaming: Substitution = scheme.bound.iter().map(|variable| (variable.clone(), self.fresh())).collect();
        let instance = renaming.apply(&scheme.body);
        if !scheme.bound.is_empty() {
            self.note(Event::Instance { scheme, ty: instance.clone() });
        }
        self.then_unify(s, goal, &instance)
    }

    /// Γ s
    fn substituted(&mut self, gamma: &Gamma, s: &Substitution) -> Result<Gamma, Limit> {
        let mut substituted = Gamma::default();
        for (name, scheme) in gamma.context.iter() {
            substituted.context.assume(name.clone(), s.apply_to_scheme(scheme, &mut self.budget)?);
        }
        for (name, ty) in gamma.unknowns.bindings() {
            substituted.unknowns.bind(name.clone(), s.apply_within(ty, &mut self.budget)?);
        }
        Ok(substituted)
    }

    fn fresh(&mut self) -> Type {
        Type::variable((self.next_name)(Sort::Ordinary))
    }

    fn note(&mut self, event: Event) {
        self.steps.push(Step { depth: self.callers.len(), event });
    }
}

/// Closure(τ) = ∀α₁ … αₙ. τ, for the variables α₁ … αₙ of τ that are not to be kept free.
fn closure(ty: &Type, kept_free: &[Name]) -> Scheme {
    let bound = ty.variables().into_iter().filter(|variable| !kept_free.contains(variable)).collect();
    Scheme { bound, ..ty.clone().into() }
}

/// `e₁ ⊕ e₂` as `(⊕) e₁ e₂`, since the notes have no case for operators.
fn as_applications(infix: &[Term; 3], span: Span) -> Term {
    let [operator, left, right] = infix.clone();
    let partial = Term::new(TermKind::Apply(Box::new(operator), Box::new(left)), span);
    Term::new(TermKind::Apply(Box::new(partial), Box::new(right)), span)
}
