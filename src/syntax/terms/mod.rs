//! The one core term that every surface syntax is lowered to.
//!
//! A node that a parser makes up has the span of the construct that it stands for. So a node whose span equals its
//! parent's was not written by anyone, and explanations leave it out.

mod builtin;
mod datatypes;
pub mod equivalence;
pub mod forms;
pub mod grammar;
mod haskell;
mod lexer;
mod ocaml;
mod operators;
mod parser;
pub mod printer;
pub mod scope;
mod sml;
mod teaching;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use self::builtin::Builtin;
use self::forms::Form;
use self::grammar::Grammar;
use super::types::{Scheme, Type};
use super::{Parse, SyntaxError};
use crate::base::{Name, Span};

/// How the error begins for a name from a module that is not known.
pub const OTHER_MODULES: &str = "modules other than the library's own";

#[derive(Clone, Debug)]
pub struct Term {
    pub kind: TermKind,
    pub span: Span,
    /// How many levels lie below this node.
    depth: usize,
}

#[derive(Clone, Debug)]
pub enum TermKind {
    Variable(Name),
    /// A constant that no binder can capture.
    Global(Name),
    Builtin(Builtin),
    Literal(Literal, Name),
    Lambda(Pattern, Box<Term>),
    Apply(Box<Term>, Box<Term>),
    /// The operator, then its two operands.
    Infix(Box<[Term; 3]>),
    If(Box<[Term; 3]>),
    Let(Group, Box<Term>),
    /// `rec x. e`
    Rec(Pattern, Box<Term>),
    Tuple(Vec<Term>),
    List(Vec<Term>),
    Match(Box<Term>, Vec<Clause>),
    /// A function by cases. Every clause has the same number of patterns.
    Cases(Vec<Clause>),
    Annotated(Box<Term>, Scheme),
    /// A constructor that is not a function, and so must have exactly its arguments.
    Construct(Name, Option<Box<Term>>),
    /// The function `#n` on tuples.
    Select(usize),
    /// A course's own syntax, with what stands in its name holes and its term holes.
    Form(Arc<Form>, Vec<Pattern>, Vec<Term>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Literal {
    Int,
    Float,
    Char,
    String,
    Bool,
}

#[derive(Clone, Debug)]
pub struct Clause {
    pub patterns: Vec<Pattern>,
    pub body: Term,
}

/// Bindings that are generalised together.
#[derive(Clone, Debug)]
pub struct Group {
    pub is_recursive: bool,
    /// Whether it is a definition at the top of a program, where overloading is settled.
    pub is_top: bool,
    /// In Standard ML, the declarations up to the next `;` may still decide what is overloaded in this one.
    pub is_open_ended: bool,
    pub bindings: Vec<Binding>,
    /// Names whose types are declared. They are in scope here and below, and each is checked where it is bound.
    pub signatures: Vec<(Pattern, Scheme)>,
}

#[derive(Clone, Debug)]
pub struct Binding {
    pub pattern: Pattern,
    pub value: Term,
    /// A type that the value must have for every choice of its variables.
    pub signature: Option<Scheme>,
}

#[derive(Clone, Debug)]
pub struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum PatternKind {
    Wildcard,
    Name(Name),
    Literal(Literal),
    Tuple(Vec<Pattern>),
    List(Vec<Pattern>),
    Construct(Name, Vec<Pattern>),
    /// A pattern, then a name for all that it matches.
    Alias(Box<[Pattern; 2]>),
    Or(Box<[Pattern; 2]>),
    Typed(Box<Pattern>, Type),
}

/// A datatype, or with `is_extension` more constructors for the type of exceptions.
#[derive(Clone, Debug)]
pub struct Datatype {
    pub name: Name,
    pub parameters: Vec<Name>,
    pub variants: Vec<Variant>,
    pub deriving: Vec<Name>,
    pub is_extension: bool,
    pub span: Span,
}

/// One alternative of a datatype.
#[derive(Clone, Debug)]
pub struct Variant {
    pub constructor: Name,
    pub fields: Vec<Type>,
}

/// Declarations, and the term whose type is asked for.
#[derive(Debug, Default)]
pub struct Program {
    pub datatypes: Vec<Datatype>,
    pub groups: Vec<Group>,
    pub result: Option<Term>,
    /// The grammar after the program, if it declares types or operators.
    pub grammar: Option<Grammar>,
}

impl Term {
    pub fn new(kind: TermKind, span: Span) -> Term {
        let mut term = Term { kind, span, depth: 0 };
        term.update_depth();
        term
    }

    fn update_depth(&mut self) {
        let depths = self.children().into_iter().map(|child| child.term.depth + 1);
        self.depth = depths.max().unwrap_or(0);
    }

    pub fn variable(name: Name, span: Span) -> Term {
        Term::new(TermKind::Variable(name), span)
    }

    pub fn global(name: &str, span: Span) -> Term {
        Term::new(TermKind::Global(name.into()), span)
    }

    pub fn builtin(builtin: Builtin, span: Span) -> Term {
        Term::new(TermKind::Builtin(builtin), span)
    }

    /// This term applied to `arguments`. Every application has its span, as they all stand for one construct.
    pub fn applied_to(self, arguments: impl IntoIterator<Item = Term>) -> Term {
        let span = self.span;
        let mut applied = self;
        for argument in arguments {
            applied = Term::new(TermKind::Apply(Box::new(applied), Box::new(argument)), span);
        }
        applied
    }

    pub fn conditional(condition: Term, yes: Term, no: Term, span: Span) -> Term {
        Term::new(TermKind::If(Box::new([condition, yes, no])), span)
    }

    pub fn unit(span: Span) -> Term {
        Term::new(TermKind::Tuple(Vec::new()), span)
    }

    pub fn name(&self) -> Option<&Name> {
        match &self.kind {
            TermKind::Variable(name) | TermKind::Global(name) => Some(name),
            _ => None,
        }
    }

    pub fn as_builtin(&self) -> Option<Builtin> {
        if let TermKind::Builtin(builtin) = self.kind { Some(builtin) } else { None }
    }

    /// What is applied, and all that it is applied to.
    pub fn spine(&self) -> (&Term, Vec<&Term>) {
        let mut head = self;
        let mut arguments = Vec::new();
        loop {
            match &head.kind {
                TermKind::Apply(function, argument) => {
                    arguments.push(&**argument);
                    head = function;
                }
                TermKind::Infix(parts) => {
                    let [operator, left, right] = &**parts;
                    arguments.push(right);
                    arguments.push(left);
                    head = operator;
                }
                _ => break,
            }
        }
        arguments.reverse();
        (head, arguments)
    }
}

impl Group {
    pub fn new(is_recursive: bool, bindings: Vec<Binding>) -> Group {
        Group { is_recursive, is_top: false, is_open_ended: false, bindings, signatures: Vec::new() }
    }

    /// The first name that the group binds, as a term.
    pub fn first_name(&self) -> Option<Term> {
        first_name_of(&self.bindings)
    }

    /// Whether it is `let () = …`, which defines nothing, and for which the toplevel prints nothing.
    fn is_statement(&self) -> bool {
        self.bindings.iter().all(|binding| binding.pattern.is_unit())
    }
}

fn first_name_of(bindings: &[Binding]) -> Option<Term> {
    let (name, span) = bindings.iter().flat_map(|binding| binding.pattern.names()).next()?;
    Some(Term::variable(name.clone(), span))
}

/// The signatures that `bindings` have, as [`Group::signatures`] holds them.
fn signatures_of(bindings: &[Binding]) -> Vec<(Pattern, Scheme)> {
    let mut signatures = Vec::new();
    for binding in bindings {
        if let Some(scheme) = &binding.signature {
            signatures.push((binding.pattern.clone(), scheme.clone()));
        }
    }
    signatures
}

impl Binding {
    pub fn new(pattern: Pattern, value: Term) -> Binding {
        Binding { pattern, value, signature: None }
    }
}

impl Pattern {
    pub fn new(kind: PatternKind, span: Span) -> Pattern {
        Pattern { kind, span }
    }

    pub fn typed(self, ty: Type) -> Pattern {
        let span = self.span;
        Pattern::new(PatternKind::Typed(Box::new(self), ty), span)
    }

    pub fn annotation(&self) -> Option<&Type> {
        if let PatternKind::Typed(_, ty) = &self.kind { Some(ty) } else { None }
    }

    pub fn without_annotation(&self) -> &Pattern {
        if let PatternKind::Typed(inner, _) = &self.kind { inner.without_annotation() } else { self }
    }

    /// The name, if the pattern is only that, perhaps with a type.
    pub fn as_name(&self) -> Option<&Name> {
        if let PatternKind::Name(name) = &self.without_annotation().kind { Some(name) } else { None }
    }

    fn is_unit(&self) -> bool {
        matches!(&self.kind, PatternKind::Tuple(parts) if parts.is_empty())
    }
}

impl Datatype {
    /// The fields of all its variants.
    pub fn fields(&self) -> impl Iterator<Item = &Type> {
        self.variants.iter().flat_map(|variant| &variant.fields)
    }
}

impl Program {
    /// The program as one term. If it ends in a definition, it stands for the first name that this binds.
    pub fn into_term(mut self, text: &str) -> Parse<Term> {
        let span = Span::whole(text);
        let Some(mut term) = self.take_result() else {
            return Err(SyntaxError::new(span, "there is no term or definition here"));
        };
        for group in self.groups.into_iter().rev() {
            term = Term::new(TermKind::Let(group, Box::new(term)), span);
        }
        Ok(term)
    }

    /// The term whose type is asked for.
    fn take_result(&mut self) -> Option<Term> {
        if let Some(result) = self.result.take() {
            return Some(result);
        }
        let last_definition = self.groups.iter().rfind(|group| !group.is_statement());
        if let Some(name) = last_definition.and_then(Group::first_name) {
            return Some(name);
        }
        // There is no name to ask about, as in `let _ = e`, so the question is about `e`.
        let mut last_group = self.groups.pop()?;
        let last_binding = last_group.bindings.pop()?;
        Some(last_binding.value)
    }
}
