//! The typing rules for terms, one match arm each.
//!
//! `check` pushes the type that is expected down into a term, together with the reason that it is expected. So a
//! failure is found at the smallest subterm that causes it.

use rustc_hash::FxHashMap;

use super::arena::{Arena, Failure, Id, Level, Node};
use super::error::{Cause, Site, TypeError};
use super::export::Exporter;
use super::predicates::{Selection, WantedPredicate};
use super::{Inferred, Mistake, TypingProblem};
use crate::base::limits::Limit;
use crate::base::{Name, Span};
use crate::language::Language;
use crate::language::dialect::AnnotationScope;
use crate::language::settings::LetRule;
use crate::syntax::terms::{Binding, Clause, Group, Literal, Term, TermKind};
use crate::syntax::types::{Equation, Head};

pub type Typed<T> = Result<T, Box<TypeError>>;

pub struct Engine<'a> {
    pub problem: TypingProblem<'a>,
    pub language: &'a Language,
    pub let_rule: LetRule,
    pub arena: Arena,
    pub level: Level,
    /// Names in scope, innermost last. The first `declared` come from the language's declarations.
    pub scope: Vec<ScopeEntry>,
    pub declared: usize,
    /// Whether declarations are being typed. Like constants, they are polymorphic under any `let` rule.
    pub is_declaring: bool,
    /// The type variables that have names: first the context's, then those of annotations.
    pub named: Vec<(Name, Id)>,
    pub assumptions: Vec<(Name, Id)>,
    pub wanted: Vec<WantedPredicate>,
    /// Constraints on rigid variables, which signatures have granted.
    pub given: Vec<(Name, Id)>,
    pub selections: Vec<Selection>,
    pub subterms: Vec<(Span, Id)>,
    pub binders: Vec<ScopeEntry>,
    pub loose_uses: Vec<Id>,
    pub equations: Option<Vec<(Span, Equation)>>,
    /// The names of variables in `equations`, which stay the same from one to the next.
    equation_names: FxHashMap<Id, Name>,
}

/// A name in scope.
#[derive(Clone)]
pub struct ScopeEntry {
    pub name: Name,
    pub binder: Span,
    pub ty: Id,
    pub is_generic: bool,
    pub predicates: Vec<(Name, Id)>,
}

/// The type that a term must have, and why.
#[derive(Clone, Copy)]
pub struct Expected {
    pub ty: Id,
    pub site: Site,
}

impl Expected {
    /// What is expected of a part of the term, for the same reason.
    fn part(self, ty: Id) -> Expected {
        Expected {
            ty,
            site: if let Site::Argument(function) = self.site { Site::InArgument(function) } else { self.site },
        }
    }
}

impl<'a> Engine<'a> {
    pub fn new(problem: TypingProblem<'a>) -> Engine<'a> {
        let mut arena = Arena::default();
        arena.skips_occurs_check = matches!(problem.mistake, Some(Mistake::SkipOccursCheck));
        Engine {
            problem,
            language: problem.language,
            let_rule: if let Some(Mistake::Let(rule)) = problem.mistake { rule } else { problem.language.let_rule },
            arena,
            level: 0,
            scope: Vec::new(),
            declared: 0,
            is_declaring: false,
            named: Vec::new(),
            assumptions: Vec::new(),
            wanted: Vec::new(),
            given: Vec::new(),
            selections: Vec::new(),
            subterms: Vec::new(),
            binders: Vec::new(),
            loose_uses: Vec::new(),
            equations: None,
            equation_names: FxHashMap::default(),
        }
    }

    pub fn run(&mut self) -> Typed<Inferred> {
        let (problem, equations) = (self.problem, self.equations.take());
        let in_declarations = |mut error: Box<TypeError>| {
            error.span = problem.term.span;
            error
        };
        // Declarations are typed as they are meant, whatever rule is being got wrong in the term.
        let let_rule = std::mem::replace(&mut self.let_rule, self.language.let_rule);
        self.problem.mistake = None;
        self.language.definitions.iter().try_for_each(|(_, groups)| self.define(groups)).map_err(in_declarations)?;
        (self.problem, self.let_rule, self.equations) = (problem, let_rule, equations);
        self.subterms.clear();
        self.binders.clear();
        self.assume_context()?;

        let expanded;
        let mut term = problem.term;
        if !self.language.grammar.forms.is_empty() {
            expanded = term.expanded()?;
            term = &expanded;
        }
        let mut claim = problem.claim.map(|claim| self.claimed(claim)).transpose()?;
        while let TermKind::Let(group, body) = &term.kind {
            // A claim about `let f = … in f` is refuted best inside the definition of `f`.
            let is_asked = |binding: &&Binding| body.name().is_some() && binding.pattern.as_name() == body.name();
            let asked =
                group.bindings.iter().find(is_asked).and_then(|binding| Some((binding.pattern.span, claim.take()?)));
            if !group.is_top && asked.is_none() {
                break;
            }
            self.group(group, asked)?;
            term = body;
        }
        let (ty, predicates) = self.top_term(term, claim)?;
        self.finish(ty, &predicates)
    }

    /// Brings the names that declarations define into scope.
    pub fn define(&mut self, groups: &[Group]) -> Typed<()> {
        for group in groups {
            let nothing = Box::new(Term::unit(Span::default()));
            let expanded = Term::new(TermKind::Let(group.clone(), nothing), Span::default()).expanded()?;
            if let TermKind::Let(group, _) = &expanded.kind {
                self.is_declaring = true;
                self.group(group, None)?;
                self.is_declaring = false;
            }
            // Places in a declaration's text must not be taken for places in the term.
            self.scope[self.declared..].iter_mut().for_each(|entry| entry.binder = Span::default());
            self.declared = self.scope.len();
        }
        Ok(())
    }

    pub fn infer(&mut self, term: &Term) -> Typed<Id> {
        let ty = self.fresh();
        self.check(term, Expected { ty, site: Site::Free })?;
        Ok(ty)
    }

    pub fn check(&mut self, term: &Term, expected: Expected) -> Typed<()> {
        let span = term.span;
        match &term.kind {
            TermKind::Variable(name) => {
                let found = self.variable(name, span, self.scope.len())?;
                self.expect(found, expected, span)?;
            }
            TermKind::Global(name) => {
                let found = self.variable(name, span, self.declared)?;
                self.expect(found, expected, span)?;
            }
            TermKind::Builtin(builtin) => {
                let Some(scheme) = self.language.builtins.get(builtin) else {
                    return Err(TypeError::at(span, Cause::Unbound(builtin.spelling())));
                };
                let found = self.instance_of(scheme, span)?;
                self.expect(found, expected, span)?;
            }
            TermKind::Literal(literal, _) => {
                let found = self.instance_of(self.language.literal(*literal), span)?;
                self.expect(found, expected, span)?;
            }
            TermKind::Lambda(pattern, body) => {
                let (from, to) = self.as_function(expected, span, pattern.span)?;
                let outer = self.scope.len();
                self.bind_patterns(std::slice::from_ref(pattern), &[from])?;
                self.check(body, to)?;
                self.scope.truncate(outer);
            }
            TermKind::Cases(clauses) => {
                let (mut parameters, mut result) = (Vec::new(), expected);
                for pattern in &clauses[0].patterns {
                    let (from, to) = self.as_function(result, span, pattern.span)?;
                    parameters.push(from);
                    result = to;
                }
                self.clauses(clauses, &parameters, result)?;
            }
            TermKind::Apply(function, argument) => {
                let ty = self.infer(function)?;
                let result = self.apply(ty, function.span, argument)?;
                self.expect(result, expected, span)?;
            }
            TermKind::Infix(parts) => {
                let [operator, left, right] = &**parts;
                let ty = self.infer(operator)?;
                let partial = self.apply(ty, operator.span, left)?;
                let result = self.apply(partial, operator.span, right)?;
                self.expect(result, expected, span)?;
            }
            TermKind::Construct(name, argument) => {
                let written = argument
                    .as_deref()
                    .map(|term| if let TermKind::Tuple(parts) = &term.kind { parts.len().max(1) } else { 1 });
                self.check_fields(name, written.unwrap_or(0), span)?;
                let mut ty = self.variable(name, span, 0)?;
                if let Some(argument) = argument {
                    ty = self.apply(ty, Span::new(span.start, span.start + name.len()), argument)?;
                }
                self.expect(ty, expected, span)?;
            }
            TermKind::If(parts) => {
                let [condition, yes, no] = &**parts;
                let ty = self.instance_of(self.language.literal(Literal::Bool), span)?;
                self.check(condition, Expected { ty, site: Site::Condition })?;
                let later = self.after_first(expected, Site::Branch);
                self.check(yes, expected)?;
                self.check(no, later)?;
            }
            TermKind::Let(group, body) => {
                let outer = self.scope.len();
                self.group(group, None)?;
                self.check(body, expected)?;
                self.scope.truncate(outer);
            }
            TermKind::Rec(pattern, body) => {
                let outer = self.scope.len();
                self.bind_patterns(std::slice::from_ref(pattern), &[expected.ty])?;
                let expected = self.after_first(expected, Site::Recursion(pattern.span));
                self.check(body, expected)?;
                self.scope.truncate(outer);
            }
            TermKind::Tuple(parts) => {
                let types = self.take_apart(Head::Tuple(parts.len()), parts.len(), expected, span)?;
                parts.iter().zip(types).try_for_each(|(part, ty)| self.check(part, expected.part(ty)))?;
            }
            TermKind::List(elements) => {
                let first = expected.part(self.take_apart(Head::List, 1, expected, span)?[0]);
                let later = self.after_first(first, Site::Element);
                elements
                    .iter()
                    .enumerate()
                    .try_for_each(|(index, element)| self.check(element, if index == 0 { first } else { later }))?;
            }
            TermKind::Match(subject, clauses) if self.language.typing.generalise_match => {
                self.generalising_match(subject, clauses, expected)?
            }
            TermKind::Match(subject, clauses) => {
                let ty = self.infer(subject)?;
                self.clauses(clauses, &[ty], expected)?;
            }
            TermKind::Annotated(inner, scheme) => {
                let found = if self.language.typing.annotation_scope == AnnotationScope::Annotation {
                    self.check_signature(inner, scheme)?
                } else {
                    let ty = self.annotation(&scheme.body)?;
                    self.check(inner, Expected { ty, site: Site::Annotation })?;
                    ty
                };
                self.expect(found, expected, span)?;
            }
            TermKind::Select(position) => {
                let (tuple, part) = self.as_function(expected, span, span)?;
                self.selections.push(Selection { tuple, position: *position, part: part.ty, span });
            }
            TermKind::Form(..) => self.check(&term.expanded()?, expected)?,
        }
        if self.problem.keeps_parts {
            self.subterms.push((span, expected.ty));
        }
        Ok(())
    }

    /// The type of applying a function of type `ty`, written at `function`, to `argument`.
    fn apply(&mut self, ty: Id, function: Span, argument: &Term) -> Typed<Id> {
        let (from, to) = match self.arena.arguments_of(ty, &Head::Arrow).as_deref() {
            Some(&[from, to]) => (from, to),
            _ => {
                let (from, to) = (self.fresh(), self.fresh());
                let arrow = self.arena.applied(Head::Arrow, &[from, to]);
                self.expect(ty, Expected { ty: arrow, site: Site::Applied }, function)?;
                (from, to)
            }
        };
        self.check(argument, Expected { ty: from, site: Site::Argument(function) })?;
        self.select()?;
        Ok(to)
    }

    fn clauses(&mut self, clauses: &[Clause], parameters: &[Id], mut result: Expected) -> Typed<()> {
        let later = self.after_first(result, Site::Clause);
        for clause in clauses {
            let outer = self.scope.len();
            self.bind_patterns(&clause.patterns, parameters)?;
            self.check(&clause.body, std::mem::replace(&mut result, later))?;
            self.scope.truncate(outer);
        }
        Ok(())
    }

    /// A new instance of the name's type, looking at the first `visible` names in scope and then at the constants.
    pub fn variable(&mut self, name: &Name, span: Span, visible: usize) -> Typed<Id> {
        self.arena.budget.spend(1 + visible / 16)?;
        if let Some(entry) = self.scope[..visible].iter().rfind(|entry| entry.name == *name).cloned() {
            if matches!(self.problem.mistake, Some(Mistake::LooseUses { binder, kept }) if binder == entry.binder && kept != Some(span))
            {
                let loose = self.arena.add(Node::Variable(0));
                self.loose_uses.push(loose);
                return Ok(loose);
            }
            return self.instantiate(&entry, span);
        } else if let Some(constant) = self.language.constants.get(name) {
            return self.instance_of(&constant.scheme, span);
        } else if !self.problem.is_open {
            return Err(TypeError::at(span, Cause::Unbound(name.clone())));
        }
        if let Some((_, ty)) = self.assumptions.iter().find(|(free, _)| free == name) {
            return Ok(*ty);
        }
        let ty = self.arena.add(Node::Variable(0));
        self.assumptions.push((name.clone(), ty));
        Ok(ty)
    }

    pub fn fresh(&mut self) -> Id {
        self.arena.add(Node::Variable(self.level))
    }

    /// What the second of several alternatives is held to: if nothing was expected, it is the first that decides.
    pub fn after_first(&mut self, expected: Expected, site: Site) -> Expected {
        if self.arena.level(expected.ty).is_some() { Expected { site, ..expected } } else { expected }
    }

    /// The type of the `parameter` of the function at `span`, and what is expected of its body.
    fn as_function(&mut self, expected: Expected, span: Span, parameter: Span) -> Typed<(Id, Expected)> {
        let parts = self.take_apart(Head::Arrow, 2, expected, span).map_err(|error| match error.cause {
            Cause::Clash { expected, .. } => {
                Box::new(TypeError { span: parameter, site: error.site, cause: Cause::ExtraParameter(expected) })
            }
            _ => error,
        })?;
        Ok((parts[0], expected.part(parts[1])))
    }

    /// Makes the expected type one built by `head`, and gives its arguments.
    pub fn take_apart(&mut self, head: Head, arity: usize, expected: Expected, span: Span) -> Typed<Vec<Id>> {
        if let Some(parts) = self.arena.arguments_of(expected.ty, &head).filter(|parts| parts.len() == arity) {
            return Ok(parts);
        }
        let parts: Vec<Id> = (0..arity).map(|_| self.fresh()).collect();
        let found = self.arena.applied(head, &parts);
        self.expect(found, expected, span)?;
        Ok(parts)
    }

    /// Unifies the type that was found at `span` with the one that was expected there.
    pub fn expect(&mut self, found: Id, expected: Expected, span: Span) -> Typed<()> {
        if self.equations.is_some() {
            self.note_equation(found, expected, span)?;
        }
        let Err(failure) = self.arena.unify(expected.ty, found) else { return Ok(()) };
        let mut exporter = Exporter::for_message(self);
        let (found, wanted) = (exporter.ty(found)?, exporter.ty(expected.ty)?);
        let cause = match failure {
            Failure::Clash(right, left) => {
                Cause::Clash { found, expected: wanted, parts: [exporter.ty(left)?, exporter.ty(right)?] }
            }
            Failure::Occurs { variable, inside } => Cause::Occurs {
                found,
                expected: wanted,
                variable: exporter.ty(variable)?,
                inside: exporter.ty(inside)?,
            },
            Failure::Escape { rigid } => Cause::Escape(exporter.ty(rigid)?),
            Failure::Limit(limit) => Cause::Limit(limit),
        };
        Err(Box::new(TypeError { span, site: expected.site, cause }))
    }

    fn note_equation(&mut self, found: Id, expected: Expected, span: Span) -> Result<(), Limit> {
        // Naming the type of a subterm is not yet a constraint on it.
        let is_new =
            self.arena.level(expected.ty).is_some() && !self.equation_names.contains_key(&self.arena.find(expected.ty));
        if is_new && matches!(expected.site, Site::Free | Site::Pattern) {
            return Ok(());
        }
        let names = std::mem::take(&mut self.equation_names);
        let mut exporter = Exporter::for_message(self).continuing(names);
        let equation = Equation::new(exporter.ty(found)?, exporter.ty(expected.ty)?);
        self.equation_names = exporter.into_names();
        self.arena.budget.spend(equation.size() + self.equation_names.len())?;
        self.equations.get_or_insert_default().push((span, equation));
        Ok(())
    }
}
