//! Whether two terms are the same up to bound names and annotations.

use std::mem::{Discriminant, discriminant};

use super::{Builtin, Literal, Pattern, PatternKind, Term, TermKind};
use crate::base::Name;

/// One node of a term, less all that α-equivalence ignores.
#[derive(PartialEq, Eq, Hash)]
enum Mark {
    Node {
        kind: Discriminant<TermKind>,
        children: usize,
    },
    Application {
        arguments: usize,
    },
    CompoundPattern {
        parts: usize,
    },
    Binder,
    /// A variable, by the depth of its binder.
    Bound(usize),
    /// A variable that is bound around the term, by the depth of its binder.
    Outer(usize),
    Free(Name),
    /// The name that a recursive definition calls itself by.
    Itself,
    Selection(usize),
    Builtin(Builtin),
}

/// A term as a row of marks, parents first. Equivalent terms have the same row.
#[derive(Default)]
struct Skeleton<'a, 's> {
    marks: Vec<Mark>,
    patterns: Vec<&'a Pattern>,
    scope: Vec<&'a Name>,
    /// The names that are bound around the term.
    outer_scope: &'s [Name],
    own_name: Option<&'a Name>,
}

/// All that equivalent terms have in common, by which a term can be looked up.
#[derive(PartialEq, Eq, Hash)]
pub struct Shape(Vec<Mark>);

impl Shape {
    pub fn size(&self) -> usize {
        self.0.len()
    }

    /// Whether the two differ in just one name or constant.
    pub fn is_nearly(&self, other: &Shape) -> bool {
        self.size() == other.size() && self.0.iter().zip(&other.0).filter(|(own, other)| own != other).count() == 1
    }
}

/// The shape of a term, and its patterns in an order that is the same for all terms of that shape.
pub struct Silhouette<'a> {
    pub shape: Shape,
    pub patterns: Vec<&'a Pattern>,
}

impl<'a> Silhouette<'a> {
    /// For a term around which these names are bound, outermost first. Forms must be expanded.
    pub fn under(scope: &[Name], term: &'a Term) -> Silhouette<'a> {
        let mut skeleton = Skeleton { outer_scope: scope, ..Skeleton::default() };
        skeleton.add_term(term);
        Silhouette { shape: Shape(skeleton.marks), patterns: skeleton.patterns }
    }
}

/// What a program stands for: one of its definitions, or else the expression that it ends in.
pub struct Definition {
    pub name: Option<Name>,
    pub shape: Shape,
}

impl Definition {
    pub fn of(program: &Term) -> Definition {
        let mut groups = Vec::new();
        let mut result = program;
        while let TermKind::Let(group, body) = &result.kind
            && group.is_top
        {
            groups.push(group);
            result = body;
        }
        for group in groups.iter().rev() {
            for binding in &group.bindings {
                let name = binding.pattern.as_name();
                if name.is_some() && name == result.name() {
                    let own_name = if group.is_recursive { name } else { None };
                    let mut skeleton = Skeleton { own_name, ..Skeleton::default() };
                    skeleton.add_term(&binding.value);
                    return Definition { name: name.cloned(), shape: Shape(skeleton.marks) };
                }
            }
        }
        Definition { name: None, shape: Shape(Skeleton::of(result).marks) }
    }
}

/// The patterns that stand in the same place in the two terms, if the terms are equivalent. Forms must be expanded.
pub fn correspondence<'a>(left: &'a Term, right: &'a Term) -> Option<Vec<(&'a Pattern, &'a Pattern)>> {
    let left = Skeleton::of(left);
    let right = Skeleton::of(right);
    if left.marks != right.marks {
        return None;
    }
    Some(left.patterns.into_iter().zip(right.patterns).collect())
}

/// Whether, in a [`correspondence`], the left term has each annotation of the right one.
pub fn keeps_annotations(pairs: &[(&Pattern, &Pattern)]) -> bool {
    for (left, right) in pairs {
        if right.annotation().is_some() && left.annotation() != right.annotation() {
            return false;
        }
    }
    true
}

impl<'a, 's> Skeleton<'a, 's> {
    fn of(term: &'a Term) -> Skeleton<'a, 's> {
        let mut skeleton = Skeleton::default();
        skeleton.add_term(term);
        skeleton
    }

    fn add_term(&mut self, term: &'a Term) {
        match &term.kind {
            TermKind::Annotated(inner, _) => self.add_term(inner),
            TermKind::Variable(name) => self.add_variable(name),
            // `0` and `zero` are two spellings of one constant, and so are `[]` and `nil`.
            TermKind::Literal(Literal::Int, digits) if digits == "0" => self.marks.push(Mark::Free("zero".into())),
            TermKind::List(elements) if elements.is_empty() => self.marks.push(Mark::Free("nil".into())),
            TermKind::Global(name) | TermKind::Literal(_, name) => self.marks.push(Mark::Free(name.clone())),
            TermKind::Builtin(builtin) => self.marks.push(Mark::Builtin(*builtin)),
            TermKind::Apply(..) | TermKind::Infix(_) => self.add_application(term),
            TermKind::Select(position) => self.marks.push(Mark::Selection(*position)),
            TermKind::Construct(name, None) => self.marks.push(Mark::Free(name.clone())),
            TermKind::Construct(name, Some(argument)) => {
                self.marks.extend([Mark::Application { arguments: 1 }, Mark::Free(name.clone())]);
                self.add_term(argument);
            }
            TermKind::Form(form, ..) => {
                self.marks.push(Mark::Free(form.syntax.as_str().into()));
                self.add_node(term);
            }
            _ => self.add_node(term),
        }
    }

    fn add_variable(&mut self, name: &Name) {
        if let Some(depth) = self.scope.iter().rposition(|bound| *bound == name) {
            self.marks.push(Mark::Bound(depth));
        } else if let Some(depth) = self.outer_scope.iter().rposition(|bound| bound == name) {
            self.marks.push(Mark::Outer(depth));
        } else if self.own_name == Some(name) {
            self.marks.push(Mark::Itself);
        } else if name == ":" {
            self.marks.push(Mark::Free("::".into()));
        } else {
            self.marks.push(Mark::Free(name.clone()));
        }
    }

    /// `x + y` and `(+) x y` get the same marks.
    fn add_application(&mut self, term: &'a Term) {
        let (head, arguments) = term.spine();
        self.marks.push(Mark::Application { arguments: arguments.len() });
        self.add_term(head);
        for argument in arguments {
            self.add_term(argument);
        }
    }

    fn add_node(&mut self, term: &'a Term) {
        let children = term.children();
        self.marks.push(Mark::Node { kind: discriminant(&term.kind), children: children.len() });
        for pattern in term.patterns() {
            self.add_pattern(pattern);
        }
        for child in children {
            let outer_scope = self.scope.len();
            for pattern in child.binders {
                self.bind(pattern);
            }
            self.add_term(child.term);
            self.scope.truncate(outer_scope);
        }
    }

    fn add_pattern(&mut self, pattern: &'a Pattern) {
        self.patterns.push(pattern);
        if let PatternKind::Construct(name, _) = &pattern.without_annotation().kind {
            self.marks.push(Mark::Free(name.clone()));
        }
        let parts = pattern.without_annotation().parts();
        if parts.is_empty() {
            self.marks.push(Mark::Binder);
        } else {
            self.marks.push(Mark::CompoundPattern { parts: parts.len() });
        }
        for part in parts {
            self.add_pattern(part);
        }
    }

    fn bind(&mut self, pattern: &'a Pattern) {
        // A `_` takes a place too, so that it equals a name that is never used.
        static NOBODY: Name = Name::new_static("_");
        match &pattern.kind {
            PatternKind::Name(name) => self.scope.push(name),
            PatternKind::Wildcard => self.scope.push(&NOBODY),
            _ => {
                for part in pattern.parts() {
                    self.bind(part);
                }
            }
        }
    }
}
