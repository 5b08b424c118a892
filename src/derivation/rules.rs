//! The declarative rules, one match arm each.
//!
//! A rule is kept as the types that its lines must have. Their variables, such as τ and ρ, stand for any types, but
//! for the same ones throughout a step. Every premise has the Γ of the conclusion, extended only as shown.

use super::goal::{Construct, NOBODY, Parts, Premise, hole, is_one_name};
use crate::base::{Name, Span};
use crate::infer::TypingProblem;
use crate::language::Language;
use crate::syntax::terms::{Literal, Pattern, PatternKind, Term, TermKind};
use crate::syntax::types::substitution::Substitution;
use crate::syntax::types::{Scheme, Type};

pub struct Rule {
    pub conclusion: Type,
    /// One for each premise of the goal.
    pub premises: Vec<Requirement>,
    /// A name or an operator, and the type that must be an instance of its scheme.
    pub instance: Option<(Source, Type)>,
}

pub struct Requirement {
    pub ty: Type,
    /// The type of each name that the rule binds in this premise.
    pub binders: Vec<Type>,
    /// Whether those may be generalised, as far as the rule's first premise allows.
    pub is_generalised: bool,
}

#[derive(Clone)]
pub enum Source {
    /// In Γ, under the name that the student has for the binder at this depth.
    Bound(usize),
    /// In Γ, or else in the language.
    Free {
        name: Name,
        in_language: Option<Scheme>,
    },
    Fixed {
        text: String,
        scheme: Scheme,
    },
}

/// The rule for a construct, unless the meaning of a form or its patterns allow none.
pub(super) fn rule(parts: &Parts, frame: &Term, language: &Language) -> Option<Rule> {
    let tau = || Type::variable("τ");
    let rho = || Type::variable("ρ");
    let required = parts.premises.iter().filter(|premise| !premise.is_optional).count();
    let numbered: Vec<Type> = (1..=required).map(numbered_variable).collect();
    let has_only_names = frame.patterns().into_iter().all(is_one_name);

    let rule = match parts.construct {
        // T-Var:     Γ ⊢ x : τ   if   τ is an instance of Γ(x)
        // T-Const:   Γ ⊢ c : τ   if   τ is an instance of the scheme that the language gives c
        Construct::Variable | Construct::LibraryName | Construct::Literal => match &parts.source {
            Some(source) => Rule { instance: Some((source.clone(), tau())), ..Rule::new(tau(), Vec::new()) },
            None => Rule::new(Type::tuple(Vec::new()), Vec::new()),
        },
        // T-Abs:   Γ ⊢ λx. M : τ → ρ   if   Γ, x : τ ⊢ M : ρ
        Construct::Abstraction if has_only_names => {
            Rule::new(Type::arrow(tau(), rho()), vec![under(vec![tau()], rho())])
        }
        // T-App:   Γ ⊢ M N : ρ   if   Γ ⊢ M : τ → ρ,  Γ ⊢ N : τ
        Construct::Application => Rule::new(rho(), vec![plain(Type::arrow(tau(), rho())), plain(tau())]),
        // Γ ⊢ M₁ ⊕ M₂ : ρ   if   Γ ⊢ M₁ : τ₁,  Γ ⊢ M₂ : τ₂,  τ₁ → τ₂ → ρ is an instance of the scheme of ⊕
        // It may also have the lines   Γ ⊢ (⊕) : τ₁ → τ₂ → ρ   and   Γ ⊢ (⊕) M₁ : τ₂ → ρ.
        Construct::Operator => {
            let mut premises: Vec<Requirement> = numbered.iter().cloned().map(plain).collect();
            for applied in 0..required {
                premises.push(plain(Type::function(numbered[applied..].to_vec(), rho())));
            }
            let instance = Some((parts.source.clone()?, Type::function(numbered, rho())));
            Rule { instance, ..Rule::new(rho(), premises) }
        }
        // T-If:   Γ ⊢ if M then N₁ else N₂ : τ   if   Γ ⊢ M : Bool,  Γ ⊢ N₁ : τ,  Γ ⊢ N₂ : τ
        Construct::If => {
            let boolean = language.literal(Literal::Bool).body.clone();
            Rule::new(tau(), vec![plain(boolean), plain(tau()), plain(tau())])
        }
        // T-Tuple:   Γ ⊢ (M₁, …, Mₙ) : τ₁ × … × τₙ   if   each Γ ⊢ Mᵢ : τᵢ
        Construct::Tuple => Rule::new(Type::tuple(numbered.clone()), numbered.into_iter().map(plain).collect()),
        // T-List:   Γ ⊢ [M₁, …, Mₙ] : τ list   if   each Γ ⊢ Mᵢ : τ
        Construct::List => Rule::new(Type::list(tau()), numbered.iter().map(|_| plain(tau())).collect()),
        // T-Let:   Γ ⊢ let x = M in N : ρ   if   Γ ⊢ M : τ,  Γ, x : ∀ᾱ. τ ⊢ N : ρ
        Construct::Let if has_only_names => {
            Rule::new(rho(), vec![plain(tau()), under(vec![tau()], rho()).generalised()])
        }
        // T-LetRec:   Γ ⊢ let rec f = M in N : ρ   if   Γ, f : τ ⊢ M : τ,  Γ, f : ∀ᾱ. τ ⊢ N : ρ
        Construct::LetRec if parts.premises.len() == required => {
            Rule::new(rho(), vec![under(vec![tau()], tau()), under(vec![tau()], rho()).generalised()])
        }
        // The same for a function, whose own line is optional:
        //     Γ ⊢ let rec f = λy. M in N : ρ   if   Γ, f : τ₁ → τ₂, y : τ₁ ⊢ M : τ₂,  Γ, f : ∀ᾱ. τ₁ → τ₂ ⊢ N : ρ
        Construct::LetRec => {
            let function = || Type::arrow(numbered_variable(1), numbered_variable(2));
            let definition = under(vec![function(), numbered_variable(1)], numbered_variable(2));
            Rule::new(
                rho(),
                vec![definition, under(vec![function()], rho()).generalised(), under(vec![function()], function())],
            )
        }
        // T-Rec:   Γ ⊢ rec x. M : τ   if   Γ, x : τ ⊢ M : τ
        Construct::Rec if has_only_names => Rule::new(tau(), vec![under(vec![tau()], tau())]),
        // A form, a `match`, or a binder with a pattern: each term in it, under the names bound there, at the type that
        // its meaning gives it.
        Construct::Form | Construct::Match | Construct::Abstraction | Construct::Let | Construct::Rec => {
            let mut rule = by_meaning(frame, &parts.premises, language)?;
            let is_generalising_match = parts.construct == Construct::Match && language.typing.generalise_match;
            for requirement in rule.premises.iter_mut().skip(1) {
                requirement.is_generalised = parts.construct == Construct::Let || is_generalising_match;
            }
            rule
        }
    };
    Some(rule)
}

/// Infers the type of `λh₁ … hₙ. F`, where F is the frame with each hole hᵢ applied to the names that are bound in it.
fn by_meaning(frame: &Term, premises: &[Premise], language: &Language) -> Option<Rule> {
    let nowhere = Span::default();
    let mut function = frame.clone();
    function.rewrite_patterns(&mut |pattern| {
        if is_one_name(pattern) {
            *pattern = pattern.without_annotation().clone();
        }
    });
    function.rewrite(&mut |node| {
        if let Some(index) = (0..premises.len()).find(|index| node.name() == Some(&hole(*index))) {
            let names = premises[index].binders.iter().map(|binder| match binder.name.as_str() {
                NOBODY => Term::unit(nowhere),
                _ => Term::variable(binder.name.clone(), nowhere),
            });
            *node = node.clone().applied_to(names);
        }
    });
    for index in (0..premises.len()).rev() {
        let parameter = Pattern::new(PatternKind::Name(hole(index)), nowhere);
        function = Term::new(TermKind::Lambda(parameter, Box::new(function)), nowhere);
    }
    let inferred = TypingProblem::new(language, &function).infer().ok()?.scheme.body;
    let renaming: Substitution = inferred.variables().into_iter().zip((1..).map(numbered_variable)).collect();
    let whole = renaming.apply(&inferred);

    let mut rest = &whole;
    let mut requirements = Vec::new();
    for premise in premises {
        let (mut ty, later) = rest.as_arrow()?;
        let mut binders = Vec::new();
        for _ in &premise.binders {
            let (binder, result) = ty.as_arrow()?;
            binders.push(binder.clone());
            ty = result;
        }
        requirements.push(under(binders, ty.clone()));
        rest = later;
    }
    Some(Rule::new(rest.clone(), requirements))
}

fn numbered_variable(number: usize) -> Type {
    Type::variable(format!("τ{number}"))
}

fn plain(ty: Type) -> Requirement {
    under(Vec::new(), ty)
}

fn under(binders: Vec<Type>, ty: Type) -> Requirement {
    Requirement { ty, binders, is_generalised: false }
}

impl Requirement {
    fn generalised(self) -> Requirement {
        Requirement { is_generalised: true, ..self }
    }
}

impl Rule {
    fn new(conclusion: Type, premises: Vec<Requirement>) -> Rule {
        Rule { conclusion, premises, instance: None }
    }

    /// For an optional line, whose type is checked by the rule of the line that it serves.
    pub(super) fn unconditional() -> Rule {
        Rule::new(Type::variable("τ"), Vec::new())
    }
}
