//! Works out an application as a student would: the function's type, and then one argument after another.

use super::TypingProblem;
use super::arena::Id;
use super::engine::{Engine, Expected, Typed};
use super::error::Site;
use super::export::Names;
use crate::base::{Name, Span};
use crate::syntax::terms::{Group, Term, TermKind};
use crate::syntax::types::{Head, Scheme, Type, variables_of};

const MOST_ARGUMENTS: usize = 6;
/// How many times a name is followed to its definition.
const MOST_NAMES_FOLLOWED: usize = 8;

/// The steps of an application. All its types share one naming of variables.
pub struct Application {
    pub function: Span,
    pub function_type: Scheme,
    pub arguments: Vec<Argument>,
    /// The result as the function's own type gives it, before any argument is looked at.
    pub promised: Option<Type>,
    pub result: Type,
}

/// An argument, with both types as they are before they are made equal.
pub struct Argument {
    pub span: Span,
    pub needed: Scheme,
    pub found: Scheme,
    /// What making them equal decides.
    pub bindings: Vec<(Name, Type)>,
}

impl Application {
    /// The variables of the steps, in order of appearance.
    pub fn variables(&self) -> Vec<Name> {
        let mut types: Vec<&Type> = self.function_type.types().collect();
        for argument in &self.arguments {
            types.extend(argument.needed.types().chain(argument.found.types()));
        }
        variables_of(types)
    }
}

impl TypingProblem<'_> {
    /// The steps, if the type that is asked for is that of a written application, perhaps under definitions.
    pub fn application(self) -> Option<Application> {
        let expanded = self.term.expanded().ok()?;
        let (groups, term) = asked_about(&expanded)?;
        let (function, arguments) = term.spine();
        if arguments.is_empty() || arguments.len() > MOST_ARGUMENTS {
            return None;
        }
        if function.span == term.span || function.as_builtin().is_some() {
            return None;
        }
        let mut engine = Engine::new(self);
        engine.type_declarations().ok()?;
        engine.assume_context().ok()?;
        for group in groups {
            engine.bind_group(group, None).ok()?;
        }
        engine.level += 1;
        engine.work_out(function, &arguments, term.span)
    }
}

/// The term that the type is asked of, and the definitions that it sees. For `let v = e in v` it is `e`.
fn asked_about(mut term: &Term) -> Option<(Vec<&Group>, &Term)> {
    let mut groups: Vec<&Group> = Vec::new();
    for _ in 0..MOST_NAMES_FOLLOWED {
        while let TermKind::Let(group, body) = &term.kind {
            groups.push(group);
            term = body;
        }
        let TermKind::Variable(name) = &term.kind else { return Some((groups, term)) };
        let position = groups.iter().rposition(|group| binds(group, name))?;
        let group = groups[position];
        let binding = group.bindings.iter().find(|binding| binding.pattern.as_name() == Some(name))?;
        if binding.signature.is_some() || binding.pattern.annotation().is_some() {
            return None;
        }
        groups.truncate(if group.is_recursive { position + 1 } else { position });
        term = &binding.value;
    }
    None
}

fn binds(group: &Group, name: &Name) -> bool {
    group.bindings.iter().flat_map(|binding| binding.pattern.names()).any(|(bound, _)| bound == name)
}

impl Engine<'_> {
    fn work_out(&mut self, function: &Term, arguments: &[&Term], whole: Span) -> Option<Application> {
        let mut names = Names::default();
        let mut remaining = self.infer(function).ok()?;
        let function_type = self.export_if_sayable(remaining, &mut names)?;
        let mut promised = Some(&function_type.body);
        let mut steps = Vec::new();
        for argument in arguments {
            promised = promised.and_then(Type::as_arrow).map(|(_, result)| result);
            let halves = self.take_apart(Head::Arrow, 2, freely(remaining), whole).ok()?;
            remaining = halves[1];
            if argument.span != whole {
                steps.push(self.pass(argument, halves[0], &mut names)?);
                continue;
            }
            // An infix operator may take its operands as a pair that nobody wrote.
            let TermKind::Tuple(operands) = &argument.kind else { return None };
            let width = operands.len();
            let parameters = self.take_apart(Head::Tuple(width), width, freely(halves[0]), whole).ok()?;
            for (operand, parameter) in operands.iter().zip(parameters) {
                steps.push(self.pass(operand, parameter, &mut names)?);
            }
        }
        let promised = promised.cloned();
        let result = self.export_constrained(remaining, &mut names).ok()?.body;
        Some(Application { function: function.span, function_type, arguments: steps, promised, result })
    }

    fn pass(&mut self, argument: &Term, parameter: Id, names: &mut Names) -> Option<Argument> {
        let argument_type = self.infer(argument).ok()?;
        let needed = self.export_if_sayable(parameter, names)?;
        let found = self.export_if_sayable(argument_type, names)?;
        let bindings = self.bindings_of_unifying(argument_type, parameter, names).ok()?;
        Some(Argument { span: argument.span, needed, found, bindings })
    }

    fn bindings_of_unifying(&mut self, found: Id, needed: Id, names: &mut Names) -> Typed<Vec<(Name, Type)>> {
        let both = self.arena.applied(Head::Tuple(2), &[needed, found]);
        let variables = self.arena.leaves(both)?;
        self.expect(found, freely(needed), Span::default())?;
        let mut bindings = Vec::new();
        for variable in variables {
            if self.arena.find(variable) != variable
                && let Some(name) = names.get(&variable).cloned()
            {
                bindings.push((name, self.export_constrained(variable, names)?.body));
            }
        }
        Ok(bindings)
    }

    /// The type, unless it waits for overloading or a selection to be decided, which no written type can say.
    fn export_if_sayable(&mut self, ty: Id, names: &mut Names) -> Option<Scheme> {
        self.reduce_wanted(0).ok()?;
        let wanted = self.wanted_of(ty).ok()?;
        if !self.selections.is_empty() || wanted.iter().any(|constraint| self.is_overloading(&constraint.class)) {
            return None;
        }
        self.export_constrained(ty, names).ok()
    }
}

fn freely(ty: Id) -> Expected {
    Expected { ty, site: Site::Free }
}
