//! Constraint generation, `Γ ⊢ t : T | C`. Buenos Aires, Florence and Porto Alegre agree on the rules that they share,
//! so those stand here once; each course's file says which it has, what it calls them, and where it departs.
//!
//! A constant that is written with its arguments, as in `succ(M)`, `hd e` or `a + b`, has the obvious rule: take a new
//! instance of its type, and equate each argument's type with its parameter's.

use std::rc::Rc;

use super::{global_scheme, names_in_use, unbound_name};
use crate::base::limits::{Budget, DEPTH, Limit};
use crate::base::{Name, Span};
use crate::infer::ValueTest;
use crate::language::settings::LetRule;
use crate::language::{ConstantKind, Language};
use crate::syntax::terms::{Builtin, Group, Literal, Pattern, PatternKind, Term, TermKind};
use crate::syntax::types::Context;
use crate::syntax::types::substitution::Substitution;
use crate::syntax::types::{Equation, Scheme, Sort, Type};

/// What sets one course's generation apart.
pub struct Rules {
    /// What the notes call the rule for a construct, if they have one.
    pub name: fn(&Construct) -> Option<&'static str>,
    /// Whether a rule's own equations come before those of its premises.
    pub own_first: bool,
    /// The type and equations for a constant with arguments of these types, where the obvious rule is not the notes'.
    pub special: fn(&Construct, &[Type]) -> Option<Typed>,
}

/// A type, and the equations under which a term has it.
type Typed = (Type, Vec<Equation>);

pub static NO_NOTES: Rules = Rules { name: |_| None, own_first: false, special: |_, _| None };

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Construct {
    Variable,
    Truth(bool),
    Numeral,
    Abstraction {
        is_annotated: bool,
    },
    Application,
    If,
    Let,
    LetRec,
    /// A `let` whose definition is typed anew at each use.
    LetPoly,
    Pair,
    Nil,
    Cons,
    Raise,
    Try,
    /// A constant with this many arguments.
    Constant(Name, usize),
    Other(&'static str),
}

/// One use of a rule, and the uses above it.
#[derive(Clone, Debug)]
pub struct Derivation {
    pub construct: Construct,
    pub span: Span,
    /// The names that the term has bound so far.
    pub bound: Context,
    pub ty: Type,
    pub fresh: Vec<Name>,
    pub equations: Vec<Equation>,
    pub premises: Vec<Derivation>,
}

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
    let expanded = term.expanded()?;
    let next_name = Box::new(language.notation.fresh_variables(&names_in_use(term, context)));
    let mut generator = Generator { language, rules, context, next_name, budget: Budget::default(), depth: 0 };
    let derivation = generator.term(&expanded, &Vec::new())?;
    let (mut equations, mut follows_notes) = (Vec::new(), true);
    derivation.gather(rules, &mut equations, &mut follows_notes);
    Ok(Generated { derivation, equations, follows_notes })
}

impl Derivation {
    fn gather(&self, rules: &Rules, equations: &mut Vec<Equation>, follows_notes: &mut bool) {
        *follows_notes &= (rules.name)(&self.construct).is_some();
        equations.extend(self.equations.iter().filter(|_| rules.own_first).cloned());
        self.premises.iter().for_each(|premise| premise.gather(rules, equations, follows_notes));
        equations.extend(self.equations.iter().filter(|_| !rules.own_first).cloned());
    }
}

type Scope<'t> = Vec<(Name, Meaning<'t>)>;

#[derive(Clone)]
enum Meaning<'t> {
    Type(Type),
    /// Defined by this polymorphic group, in this scope.
    Definition(&'t Group, Rc<Scope<'t>>),
}

struct Generator<'a> {
    language: &'a Language,
    rules: &'a Rules,
    context: &'a Context,
    next_name: Box<dyn FnMut(Sort) -> Name + 'a>,
    budget: Budget,
    depth: usize,
}

impl Generator<'_> {
    fn term<'t>(&mut self, term: &'t Term, scope: &Scope<'t>) -> Result<Derivation, Stopped> {
        DEPTH.check(self.depth / 2)?;
        self.budget.spend(50 + 10 * scope.len())?;
        let typed = |(name, meaning): &(Name, Meaning<'_>)| {
            if let Meaning::Type(ty) = meaning { Some((name.clone(), ty.clone().into())) } else { None }
        };
        let mut rule = Derivation {
            construct: Construct::Variable,
            span: term.span,
            bound: scope.iter().filter_map(typed).collect(),
            ty: Type::tuple(Vec::new()),
            fresh: Vec::new(),
            equations: Vec::new(),
            premises: Vec::new(),
        };
        self.depth += 1;
        (rule.construct, rule.ty) = self.conclude(term, scope, &mut rule)?;
        self.depth -= 1;
        self.budget.spend(rule.ty.size())?;
        Ok(rule)
    }

    fn conclude<'t>(
        &mut self,
        term: &'t Term,
        scope: &Scope<'t>,
        rule: &mut Derivation,
    ) -> Result<(Construct, Type), Stopped> {
        if let Some((constant, arguments)) = self.primitive(term, scope) {
            return self.constant(constant, &arguments, scope, rule);
        }
        Ok(match &term.kind {
            TermKind::Variable(name) => match scope.iter().rfind(|(bound, _)| bound == name) {
                Some((_, Meaning::Type(ty))) => (Construct::Variable, ty.clone()),
                Some((_, Meaning::Definition(group, outer))) => {
                    let copy = self.group(group, outer, rule)?;
                    let Some((_, Meaning::Type(ty))) = copy.into_iter().rfind(|(bound, _)| bound == name) else {
                        return Err(Stopped::Unbound(name.clone()));
                    };
                    (Construct::LetPoly, ty)
                }
                None => match self.context.lookup(name) {
                    Some(scheme) if scheme.bound.is_empty() => (Construct::Variable, scheme.body.clone()),
                    Some(scheme) => (Construct::Other("instance"), self.instance(scheme, rule)),
                    None => self.constant(term, &[], scope, rule)?,
                },
            },
            TermKind::Global(_) | TermKind::Builtin(_) => self.constant(term, &[], scope, rule)?,
            TermKind::Literal(literal, word) => {
                let construct = if *literal == Literal::Bool {
                    Construct::Truth(word.eq_ignore_ascii_case("true"))
                } else {
                    Construct::Numeral
                };
                (construct, self.instance(&self.language.literal(*literal).clone().closed(), rule))
            }
            TermKind::Lambda(pattern, body) => {
                let mut inner = scope.clone();
                let from = self.pattern(pattern, &mut inner, rule);
                let construct = match pattern.as_name() {
                    Some(_) => Construct::Abstraction { is_annotated: pattern.annotation().is_some() },
                    None => Construct::Other("abs"),
                };
                (construct, Type::arrow(from, self.premise(body, &inner, rule)?))
            }
            TermKind::Apply(function, argument) => {
                let function = self.premise(function, scope, rule)?;
                (Construct::Application, self.application(function, argument, scope, rule)?)
            }
            TermKind::Infix(parts) => {
                let operator = self.premise(&parts[0], scope, rule)?;
                let partial = self.application(operator, &parts[1], scope, rule)?;
                (Construct::Other("app"), self.application(partial, &parts[2], scope, rule)?)
            }
            TermKind::If(parts) => {
                let (condition, yes) = (self.premise(&parts[0], scope, rule)?, self.premise(&parts[1], scope, rule)?);
                let no = self.premise(&parts[2], scope, rule)?;
                let truth = self.language.literal(Literal::Bool).body.clone();
                rule.equations.extend([Equation::new(condition, truth), Equation::new(yes.clone(), no)]);
                (Construct::If, yes)
            }
            TermKind::Let(group, body) => {
                let (mut inner, outer) = (self.group(group, scope, rule)?, scope.len());
                let mut construct = if group.is_recursive { Construct::LetRec } else { Construct::Let };
                for binding in group.bindings.iter().filter(|binding| self.generalises(&binding.value, group, scope)) {
                    let meaning = Meaning::Definition(group, Rc::new(scope.clone()));
                    let is_its_own = |name: &Name| binding.pattern.names().iter().any(|(own, _)| *own == name);
                    inner[outer..]
                        .iter_mut()
                        .filter(|(name, _)| is_its_own(name))
                        .for_each(|entry| entry.1 = meaning.clone());
                    construct = Construct::LetPoly;
                }
                let is_plain =
                    matches!(&group.bindings[..], [only] if matches!(only.pattern.kind, PatternKind::Name(_)));
                (
                    if is_plain || construct == Construct::LetPoly { construct } else { Construct::Other("let") },
                    self.premise(body, &inner, rule)?,
                )
            }
            TermKind::Rec(pattern, body) => {
                let mut inner = scope.clone();
                let (own, found) = (self.pattern(pattern, &mut inner, rule), self.premise(body, &inner, rule)?);
                rule.equations.push(Equation::new(own.clone(), found));
                (Construct::Other("rec"), own)
            }
            TermKind::Tuple(parts) => {
                let types = parts.iter().map(|part| self.premise(part, scope, rule)).collect::<Result<_, _>>()?;
                (if parts.len() == 2 { Construct::Pair } else { Construct::Other("tuple") }, Type::tuple(types))
            }
            TermKind::List(elements) => {
                let element = self.fresh(rule);
                for part in elements {
                    let found = self.premise(part, scope, rule)?;
                    rule.equations.push(Equation::new(found, element.clone()));
                }
                (if elements.is_empty() { Construct::Nil } else { Construct::Other("list") }, Type::list(element))
            }
            TermKind::Annotated(inner, scheme) => {
                let found = self.premise(inner, scope, rule)?;
                rule.equations.push(Equation::new(found, scheme.body.clone()));
                (Construct::Other("annotation"), scheme.body.clone())
            }
            TermKind::Match(..)
            | TermKind::Cases(_)
            | TermKind::Construct(..)
            | TermKind::Select(_)
            | TermKind::Form(..) => {
                unreachable!("the term is of the teaching grammar, with its forms expanded")
            }
        })
    }

    fn generalises(&self, value: &Term, group: &Group, scope: &Scope<'_>) -> bool {
        match self.language.let_rule {
            LetRule::Mono => false,
            LetRule::Poly => true,
            LetRule::Value => {
                let bound = self.context.names().chain(scope.iter().map(|(name, _)| name));
                ValueTest::new(self.language, bound).inside(group).is_value(value)
            }
        }
    }

    fn premise<'t>(&mut self, term: &'t Term, scope: &Scope<'t>, rule: &mut Derivation) -> Result<Type, Stopped> {
        let premise = self.term(term, scope)?;
        let ty = premise.ty.clone();
        rule.premises.push(premise);
        Ok(ty)
    }

    fn application<'t>(
        &mut self,
        function: Type,
        argument: &'t Term,
        scope: &Scope<'t>,
        rule: &mut Derivation,
    ) -> Result<Type, Stopped> {
        let (argument, result) = (self.premise(argument, scope, rule)?, self.fresh(rule));
        rule.equations.push(Equation::new(function, Type::arrow(argument, result.clone())));
        Ok(result)
    }

    /// The scope after a group whose names each have one type.
    fn group<'t>(&mut self, group: &'t Group, scope: &Scope<'t>, rule: &mut Derivation) -> Result<Scope<'t>, Stopped> {
        let mut inner = scope.clone();
        let types: Vec<Type> =
            group.bindings.iter().map(|binding| self.pattern(&binding.pattern, &mut inner, rule)).collect();
        for (binding, ty) in group.bindings.iter().zip(types) {
            let found = self.premise(&binding.value, if group.is_recursive { &inner } else { scope }, rule)?;
            rule.equations.push(Equation::new(ty, found));
        }
        Ok(inner)
    }

    fn pattern(&mut self, pattern: &Pattern, scope: &mut Scope<'_>, rule: &mut Derivation) -> Type {
        let ty = match &pattern.kind {
            PatternKind::Typed(inner, ty) if matches!(inner.kind, PatternKind::Name(_) | PatternKind::Wildcard) => {
                ty.clone()
            }
            PatternKind::Typed(inner, ty) => {
                let found = self.pattern(inner, scope, rule);
                rule.equations.push(Equation::new(found, ty.clone()));
                return ty.clone();
            }
            PatternKind::Tuple(parts) => {
                Type::tuple(parts.iter().map(|part| self.pattern(part, scope, rule)).collect())
            }
            _ => self.fresh(rule),
        };
        scope.extend(pattern.as_name().map(|name| (name.clone(), Meaning::Type(ty.clone()))));
        ty
    }

    /// The constant and its arguments, if the term is one that is written together with them.
    fn primitive<'t>(&self, term: &'t Term, scope: &Scope<'t>) -> Option<(&'t Term, Vec<&'t Term>)> {
        let (head, arguments) = term.spine();
        if arguments.is_empty() {
            return None;
        }
        let scheme = match &head.kind {
            TermKind::Variable(name) if scope.iter().any(|(bound, _)| bound == name) || self.context.contains(name) => {
                return None;
            }
            TermKind::Variable(name) | TermKind::Global(name) => &self.language.constants.get(name)?.scheme,
            TermKind::Builtin(builtin) => self.language.builtins.get(builtin)?,
            _ => return None,
        };
        let is_prefix = head.name().is_some_and(|name| self.language.grammar.style.prefixes.contains(name));
        let is_one_construct = matches!(term.kind, TermKind::Infix(_))
            || head.span == term.span
            || arguments.len() == 1 && is_prefix
            || (self.rules.name)(&self.construct_of(head, arguments.len())).is_some();
        let has_room = scheme.body.uncurried().0.len() >= arguments.len();
        (is_one_construct && has_room).then_some((head, arguments))
    }

    /// Which construct a constant is, when it is written with this many arguments.
    fn construct_of(&self, constant: &Term, arguments: usize) -> Construct {
        if constant.as_builtin() == Some(Builtin::Try) && arguments == 2 {
            return Construct::Try;
        }
        let Some(name) = constant.name() else { return Construct::Other("built-in") };
        let is_declared = self.language.declared_names().any(|declared| declared == name);
        match self.language.constants.get(name).map(|found| found.kind) {
            Some(ConstantKind::Cons) if arguments == 2 && !is_declared => Construct::Cons,
            Some(ConstantKind::Raise) if arguments == 0 && !is_declared => Construct::Raise,
            _ => Construct::Constant(name.clone(), arguments),
        }
    }

    fn constant<'t>(
        &mut self,
        constant: &Term,
        arguments: &[&'t Term],
        scope: &Scope<'t>,
        rule: &mut Derivation,
    ) -> Result<(Construct, Type), Stopped> {
        let scheme = global_scheme(self.language, constant).ok_or_else(|| Stopped::Unbound(unbound_name(constant)))?;
        let types =
            arguments.iter().map(|argument| self.premise(argument, scope, rule)).collect::<Result<Vec<_>, _>>()?;
        let construct = self.construct_of(constant, arguments.len());
        if let Some((ty, equations)) = (self.rules.special)(&construct, &types) {
            rule.equations.extend(equations);
            return Ok((construct, ty));
        }
        let mut ty = self.instance(&scheme, rule);
        for argument in types {
            let (parameter, result) = match ty.as_arrow() {
                Some((parameter, result)) => (parameter.clone(), result.clone()),
                None => return Err(Stopped::Unbound(unbound_name(constant))),
            };
            rule.equations.push(Equation::new(argument, parameter));
            ty = result;
        }
        Ok((construct, ty))
    }

    fn instance(&mut self, scheme: &Scheme, rule: &mut Derivation) -> Type {
        scheme
            .bound
            .iter()
            .map(|variable| (variable.clone(), self.fresh(rule)))
            .collect::<Substitution>()
            .apply(&scheme.body)
    }

    fn fresh(&mut self, rule: &mut Derivation) -> Type {
        let name = (self.next_name)(Sort::Ordinary);
        rule.fresh.push(name.clone());
        Type::variable(name)
    }
}
