//! Constraint generation, `Γ ⊢ t : T | C`. Buenos Aires, Florence and Porto Alegre agree on the rules that they share,
//! so those stand here once; each course's file says which it has, what it calls them, and where it departs.
//!
//! Above each arm stands its rule, with its names in the notes: Buenos Aires' case of I, Florence's CT rule, and the
//! construct in Porto Alegre's `collect`. The premises are left out: each subterm tᵢ has `Γ ⊢ tᵢ : Tᵢ | Cᵢ`.

mod constants;
pub mod prescribed;

use std::rc::Rc;

use super::courses::Rules;
use super::derivation::{Construct, Derivation};
use super::names_in_use;
use crate::base::Name;
use crate::base::limits::{Budget, DEPTH, Limit};
use crate::infer::ValueTest;
use crate::language::Language;
use crate::language::settings::LetRule;
use crate::syntax::terms::{Binding, Group, Literal, Pattern, PatternKind, Term, TermKind};
use crate::syntax::types::substitution::Substitution;
use crate::syntax::types::{Context, Equation, Scheme, Sort, Type};

#[derive(Clone, Debug)]
pub struct Generated {
    pub derivation: Derivation,
    pub equations: Vec<Equation>,
    /// Whether the notes have a rule for every construct in the term.
    pub follows_notes: bool,
}

#[derive(Debug)]
pub enum Stopped {
    Unbound(Name),
    Limit(Limit),
}

impl From<Limit> for Stopped {
    fn from(limit: Limit) -> Stopped {
        Stopped::Limit(limit)
    }
}

pub fn generate(language: &Language, rules: &Rules, term: &Term, context: &Context) -> Result<Generated, Stopped> {
    let derivation = Generator::new(language, rules, term, context).derive(&term.expanded()?, &Vec::new())?;
    let equations = derivation.all_equations(rules.order);
    let follows_notes = derivation.follows_notes(rules);
    Ok(Generated { derivation, equations, follows_notes })
}

struct Generator<'a> {
    language: &'a Language,
    rules: &'a Rules,
    /// The part of Γ that was given. What the term binds is in a [`Scope`].
    context: &'a Context,
    next_name: Box<dyn FnMut(Sort) -> Name + 'a>,
    budget: Budget,
    depth: usize,
    /// Whether a construct that the notes have no rule for gets a fresh variable in place of its type.
    hides_unruled_types: bool,
}

/// The names that the term has bound, innermost last.
type Scope<'t> = Vec<BoundName<'t>>;

#[derive(Clone)]
struct BoundName<'t> {
    name: Name,
    meaning: Meaning<'t>,
}

#[derive(Clone)]
enum Meaning<'t> {
    Type(Type),
    /// Defined by this polymorphic group, in this scope.
    Definition(&'t Group, Rc<Scope<'t>>),
}

/// What one use of a rule has gathered so far.
#[derive(Default)]
struct RuleUse {
    fresh: Vec<Name>,
    equations: Vec<Equation>,
    premises: Vec<Derivation>,
}

impl RuleUse {
    fn equate(&mut self, left: Type, right: Type) {
        self.equations.push(Equation::new(left, right));
    }
}

/// Which rule applied to a term, and the type that it gave.
struct Conclusion {
    construct: Construct,
    ty: Type,
}

type Concluded = Result<Conclusion, Stopped>;

impl<'a> Generator<'a> {
    fn new(language: &'a Language, rules: &'a Rules, term: &Term, context: &'a Context) -> Generator<'a> {
        let next_name = Box::new(language.notation.fresh_variables(&names_in_use(term, context)));
        Generator {
            language,
            rules,
            context,
            next_name,
            budget: Budget::default(),
            depth: 0,
            hides_unruled_types: false,
        }
    }

    fn derive<'t>(&mut self, term: &'t Term, scope: &Scope<'t>) -> Result<Derivation, Stopped> {
        DEPTH.check(self.depth / 2)?;
        self.budget.spend(50 + 10 * scope.len())?;
        let mut rule = RuleUse::default();
        self.depth += 1;
        let Conclusion { construct, mut ty } = self.conclude(term, scope, &mut rule)?;
        if self.hides_unruled_types && (self.rules.name)(&construct).is_none() {
            ty = self.fresh(&mut rule);
        }
        self.depth -= 1;
        self.budget.spend(ty.size())?;
        let RuleUse { fresh, equations, premises } = rule;
        Ok(Derivation { construct, span: term.span, bound: monomorphic_names(scope), ty, fresh, equations, premises })
    }

    fn conclude<'t>(&mut self, term: &'t Term, scope: &Scope<'t>, rule: &mut RuleUse) -> Concluded {
        // I(8) to I(10), CT-Succ, CT-Pred, CT-IsZero, binop, cons, hd, tl, isempty, try. For example:
        //     Γ ⊢ succ t₁ : Nat | C₁ ∪ {T₁ = Nat}
        let (head, arguments) = term.spine();
        if self.is_constant_with_arguments(term, head, arguments.len(), scope) {
            return self.constant(head, &arguments, scope, rule);
        }
        match &term.kind {
            // I(3), CT-Var, id:   Γ ⊢ x : T | {},  where x : T is in Γ
            TermKind::Variable(name) => self.variable(term, name, scope, rule),
            // I(7), nil, raise:   Γ ⊢ c : T | {},  where T is the type of c with fresh variables
            TermKind::Global(_) | TermKind::Builtin(_) => self.constant(term, &[], scope, rule),
            // I(1), I(2), CT-True, CT-False, bval:   Γ ⊢ true : Bool | {}
            // I(7), CT-Zero, nval:                   Γ ⊢ 0 : Nat | {}
            TermKind::Literal(literal, word) => Ok(self.literal(*literal, word, rule)),
            // I(6), CT-Abs:    Γ ⊢ λx : T. t₁ : T → T₁ | C₁,  with x : T in Γ for t₁
            // CT-AbsInf, fn:   Γ ⊢ λx. t₁ : X → T₁ | C₁,  with x : X in Γ for t₁,  X fresh
            TermKind::Lambda(pattern, body) => self.abstraction(pattern, body, scope, rule),
            // I(5), CT-App, app:   Γ ⊢ t₁ t₂ : X | C₁ ∪ C₂ ∪ {T₁ = T₂ → X},  X fresh
            TermKind::Apply(function, argument) => {
                let function_type = self.premise(function, scope, rule)?;
                let ty = self.apply(function_type, argument, scope, rule)?;
                Ok(Conclusion { construct: Construct::Application, ty })
            }
            // For an operator t₀ that is no constant, the same rule twice:
            //     Γ ⊢ t₁ t₀ t₂ : Y | C₀ ∪ C₁ ∪ C₂ ∪ {T₀ = T₁ → X, X = T₂ → Y},  X and Y fresh
            TermKind::Infix(parts) => self.infix(parts, scope, rule),
            // I(4), CT-If, if:   Γ ⊢ if t₁ then t₂ else t₃ : T₂ | C₁ ∪ C₂ ∪ C₃ ∪ {T₁ = Bool, T₂ = T₃}
            TermKind::If(parts) => self.conditional(parts, scope, rule),
            // let:      Γ ⊢ let x = t₁ in t₂ : T₂ | C₁ ∪ C₂ ∪ {X = T₁},  with x : X in Γ for t₂,  X fresh
            // letrec:   the same, with x : X in Γ for t₁ too
            TermKind::Let(group, body) => self.let_in(group, body, scope, rule),
            // Not in the notes:   Γ ⊢ rec x. t₁ : X | C₁ ∪ {X = T₁},  with x : X in Γ for t₁,  X fresh
            TermKind::Rec(pattern, body) => self.recursion(pattern, body, scope, rule),
            // pair:   Γ ⊢ (t₁, t₂) : T₁ × T₂ | C₁ ∪ C₂
            TermKind::Tuple(parts) => self.tuple(parts, scope, rule),
            // nil, for n = 0:   Γ ⊢ [t₁, …, tₙ] : X list | C₁ ∪ … ∪ Cₙ ∪ {T₁ = X, …, Tₙ = X},  X fresh
            TermKind::List(elements) => self.list(elements, scope, rule),
            // Not in the notes:   Γ ⊢ (t₁ : T) : T | C₁ ∪ {T₁ = T}
            TermKind::Annotated(inner, scheme) => {
                let found = self.premise(inner, scope, rule)?;
                rule.equate(found, scheme.body.clone());
                Ok(Conclusion { construct: Construct::Other, ty: scheme.body.clone() })
            }
            TermKind::Match(..)
            | TermKind::Cases(_)
            | TermKind::Construct(..)
            | TermKind::Select(_)
            | TermKind::Form(..) => unreachable!("the term is of the teaching grammar, with its forms expanded"),
        }
    }

    /// Looks for the name among those that the term binds, then in the context, and then among the constants.
    fn variable<'t>(&mut self, term: &Term, name: &Name, scope: &Scope<'t>, rule: &mut RuleUse) -> Concluded {
        match meaning_in(scope, name) {
            Some(Meaning::Type(ty)) => Ok(Conclusion { construct: Construct::Variable, ty: ty.clone() }),
            Some(Meaning::Definition(group, outer)) => self.copy_of_definition(name, group, outer, rule),
            None => match self.context.lookup(name) {
                Some(scheme) => {
                    let construct = if scheme.bound.is_empty() { Construct::Variable } else { Construct::Other };
                    Ok(Conclusion { construct, ty: self.instance(scheme, rule) })
                }
                None => self.constant(term, &[], scope, rule),
            },
        }
    }

    /// A polymorphic name is typed as if its definition stood in its place, with fresh variables each time.
    fn copy_of_definition<'t>(
        &mut self,
        name: &Name,
        group: &'t Group,
        outer: &Scope<'t>,
        rule: &mut RuleUse,
    ) -> Concluded {
        let copy = self.bind_group(group, outer, rule)?;
        let Some(Meaning::Type(ty)) = meaning_in(&copy, name) else { return Err(Stopped::Unbound(name.clone())) };
        Ok(Conclusion { construct: Construct::LetPoly, ty: ty.clone() })
    }

    fn literal(&mut self, literal: Literal, word: &str, rule: &mut RuleUse) -> Conclusion {
        let construct = match literal {
            Literal::Bool => Construct::Truth(word.eq_ignore_ascii_case("true")),
            Literal::Int | Literal::Float | Literal::Char | Literal::String => Construct::Numeral,
        };
        let scheme = self.language.literal(literal).clone().closed();
        Conclusion { construct, ty: self.instance(&scheme, rule) }
    }

    fn abstraction<'t>(
        &mut self,
        pattern: &Pattern,
        body: &'t Term,
        scope: &Scope<'t>,
        rule: &mut RuleUse,
    ) -> Concluded {
        let mut inner = scope.clone();
        let parameter_type = self.bind_pattern(pattern, &mut inner, rule);
        let body_type = self.premise(body, &inner, rule)?;
        let construct = match pattern.as_name() {
            Some(_) => Construct::Abstraction { is_annotated: pattern.annotation().is_some() },
            None => Construct::Other,
        };
        Ok(Conclusion { construct, ty: Type::arrow(parameter_type, body_type) })
    }

    /// The X of the rule for application, given T₁ and t₂.
    fn apply<'t>(
        &mut self,
        function_type: Type,
        argument: &'t Term,
        scope: &Scope<'t>,
        rule: &mut RuleUse,
    ) -> Result<Type, Stopped> {
        let argument_type = self.premise(argument, scope, rule)?;
        let result = self.fresh(rule);
        rule.equate(function_type, Type::arrow(argument_type, result.clone()));
        Ok(result)
    }

    fn infix<'t>(&mut self, parts: &'t [Term; 3], scope: &Scope<'t>, rule: &mut RuleUse) -> Concluded {
        let [operator, left, right] = parts;
        let operator_type = self.premise(operator, scope, rule)?;
        let partial = self.apply(operator_type, left, scope, rule)?;
        let ty = self.apply(partial, right, scope, rule)?;
        Ok(Conclusion { construct: Construct::Other, ty })
    }

    fn conditional<'t>(&mut self, parts: &'t [Term; 3], scope: &Scope<'t>, rule: &mut RuleUse) -> Concluded {
        let [condition, yes, no] = parts;
        let condition_type = self.premise(condition, scope, rule)?;
        let yes_type = self.premise(yes, scope, rule)?;
        let no_type = self.premise(no, scope, rule)?;
        rule.equate(condition_type, self.language.literal(Literal::Bool).body.clone());
        rule.equate(yes_type.clone(), no_type);
        Ok(Conclusion { construct: Construct::If, ty: yes_type })
    }

    /// The definitions are typed here in any case, so that an error in one that is never used still shows.
    fn let_in<'t>(&mut self, group: &'t Group, body: &'t Term, scope: &Scope<'t>, rule: &mut RuleUse) -> Concluded {
        let mut inner = self.bind_group(group, scope, rule)?;
        let polymorphic = self.polymorphic_bindings(group, scope);
        for binding in &polymorphic {
            let definition = Meaning::Definition(group, Rc::new(scope.clone()));
            let names = binding.pattern.names();
            for bound in &mut inner[scope.len()..] {
                if names.iter().any(|(name, _)| **name == bound.name) {
                    bound.meaning = definition.clone();
                }
            }
        }
        let ty = self.premise(body, &inner, rule)?;

        let binds_one_name = matches!(&group.bindings[..], [only] if matches!(only.pattern.kind, PatternKind::Name(_)));
        let construct = if !polymorphic.is_empty() {
            Construct::LetPoly
        } else if !binds_one_name {
            Construct::Other
        } else if group.is_recursive {
            Construct::LetRec
        } else {
            Construct::Let
        };
        Ok(Conclusion { construct, ty })
    }

    /// The bindings that the language's `let` rule generalises.
    fn polymorphic_bindings<'t>(&self, group: &'t Group, scope: &Scope<'_>) -> Vec<&'t Binding> {
        match self.language.let_rule {
            LetRule::Mono => Vec::new(),
            LetRule::Poly => group.bindings.iter().collect(),
            LetRule::Value => {
                let in_scope = self.context.names().chain(scope.iter().map(|bound| &bound.name));
                let mut value_test = ValueTest::new(self.language, in_scope).inside(group);
                group.bindings.iter().filter(|binding| value_test.is_value(&binding.value)).collect()
            }
        }
    }

    fn recursion<'t>(&mut self, pattern: &Pattern, body: &'t Term, scope: &Scope<'t>, rule: &mut RuleUse) -> Concluded {
        let mut inner = scope.clone();
        let ty = self.bind_pattern(pattern, &mut inner, rule);
        let body_type = self.premise(body, &inner, rule)?;
        rule.equate(ty.clone(), body_type);
        Ok(Conclusion { construct: Construct::Other, ty })
    }

    fn tuple<'t>(&mut self, parts: &'t [Term], scope: &Scope<'t>, rule: &mut RuleUse) -> Concluded {
        let mut types = Vec::new();
        for part in parts {
            types.push(self.premise(part, scope, rule)?);
        }
        let construct = if parts.len() == 2 { Construct::Pair } else { Construct::Other };
        Ok(Conclusion { construct, ty: Type::tuple(types) })
    }

    fn list<'t>(&mut self, elements: &'t [Term], scope: &Scope<'t>, rule: &mut RuleUse) -> Concluded {
        let element_type = self.fresh(rule);
        for element in elements {
            let found = self.premise(element, scope, rule)?;
            rule.equate(found, element_type.clone());
        }
        let construct = if elements.is_empty() { Construct::Nil } else { Construct::Other };
        Ok(Conclusion { construct, ty: Type::list(element_type) })
    }

    /// Derives `Γ ⊢ tᵢ : Tᵢ | Cᵢ` as a premise of the rule, and gives Tᵢ.
    fn premise<'t>(&mut self, term: &'t Term, scope: &Scope<'t>, rule: &mut RuleUse) -> Result<Type, Stopped> {
        let premise = self.derive(term, scope)?;
        let ty = premise.ty.clone();
        rule.premises.push(premise);
        Ok(ty)
    }

    /// The scope after a group whose names each have one type.
    fn bind_group<'t>(
        &mut self,
        group: &'t Group,
        scope: &Scope<'t>,
        rule: &mut RuleUse,
    ) -> Result<Scope<'t>, Stopped> {
        let mut inner = scope.clone();
        let mut types = Vec::new();
        for binding in &group.bindings {
            types.push(self.bind_pattern(&binding.pattern, &mut inner, rule));
        }
        let scope_of_definitions = if group.is_recursive { &inner } else { scope };
        for (binding, ty) in group.bindings.iter().zip(types) {
            let found = self.premise(&binding.value, scope_of_definitions, rule)?;
            rule.equate(ty, found);
        }
        Ok(inner)
    }

    /// Adds a pattern's names to the scope, and gives its type. A name has its annotation, or else a fresh variable.
    fn bind_pattern(&mut self, pattern: &Pattern, scope: &mut Scope<'_>, rule: &mut RuleUse) -> Type {
        let ty = match &pattern.kind {
            PatternKind::Typed(inner, written) => {
                if !matches!(inner.kind, PatternKind::Name(_) | PatternKind::Wildcard) {
                    let found = self.bind_pattern(inner, scope, rule);
                    rule.equate(found, written.clone());
                    return written.clone();
                }
                written.clone()
            }
            PatternKind::Tuple(parts) => {
                let mut types = Vec::new();
                for part in parts {
                    types.push(self.bind_pattern(part, scope, rule));
                }
                Type::tuple(types)
            }
            _ => self.fresh(rule),
        };
        if let Some(name) = pattern.as_name() {
            scope.push(BoundName { name: name.clone(), meaning: Meaning::Type(ty.clone()) });
        }
        ty
    }

    /// The scheme's body with a fresh variable for each quantified one.
    fn instance(&mut self, scheme: &Scheme, rule: &mut RuleUse) -> Type {
        let renaming: Substitution = scheme.bound.iter().map(|variable| (variable.clone(), self.fresh(rule))).collect();
        renaming.apply(&scheme.body)
    }

    fn fresh(&mut self, rule: &mut RuleUse) -> Type {
        let name = (self.next_name)(Sort::Ordinary);
        rule.fresh.push(name.clone());
        Type::variable(name)
    }
}

fn meaning_in<'s, 't>(scope: &'s Scope<'t>, name: &Name) -> Option<&'s Meaning<'t>> {
    let bound = scope.iter().rfind(|bound| bound.name == *name)?;
    Some(&bound.meaning)
}

/// The part of the scope that can be written as a context. A polymorphic name has a definition in place of a type.
fn monomorphic_names(scope: &Scope<'_>) -> Context {
    let mut context = Context::default();
    for bound in scope {
        if let Meaning::Type(ty) = &bound.meaning {
            context.assume(bound.name.clone(), ty.clone().into());
        }
    }
    context
}
