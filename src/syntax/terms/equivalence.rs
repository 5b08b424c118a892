//! Whether two terms are the same up to bound names and annotations.

use super::{Builtin, Literal, Pattern, PatternKind, Term, TermKind};
use crate::base::Name;

/// One node of a term, less all that α-equivalence ignores.
#[derive(PartialEq, Eq)]
enum Mark {
    Node(std::mem::Discriminant<TermKind>, usize),
    Application(usize),
    Tuple(usize),
    Binder,
    /// A variable, by the depth of its binder.
    Bound(usize),
    Free(Name),
    Builtin(Builtin),
}

#[derive(Default)]
struct Skeleton<'a> {
    marks: Vec<Mark>,
    patterns: Vec<&'a Pattern>,
    scope: Vec<&'a Name>,
}

/// The patterns that stand in the same place in the two terms, if the terms are equivalent. Forms must be expanded.
pub fn correspondence<'a>(left: &'a Term, right: &'a Term) -> Option<Vec<(&'a Pattern, &'a Pattern)>> {
    let [left, right] = [left, right].map(|term| {
        let mut skeleton = Skeleton::default();
        skeleton.term(term);
        skeleton
    });
    (left.marks == right.marks).then(|| left.patterns.into_iter().zip(right.patterns).collect())
}

/// Whether, in a [`correspondence`], the left term has each annotation of the right one.
pub fn keeps_annotations(pairs: &[(&Pattern, &Pattern)]) -> bool {
    pairs.iter().all(|(left, right)| right.annotation().is_none_or(|ty| left.annotation() == Some(ty)))
}

impl<'a> Skeleton<'a> {
    fn term(&mut self, term: &'a Term) {
        match &term.kind {
            TermKind::Annotated(inner, _) => self.term(inner),
            TermKind::Variable(name) if self.scope.contains(&name) => {
                self.marks.extend(self.scope.iter().rposition(|bound| *bound == name).map(Mark::Bound))
            }
            TermKind::Literal(Literal::Int, digits) if digits == "0" => self.marks.push(Mark::Free("zero".into())),
            TermKind::Variable(name) if name == ":" => self.marks.push(Mark::Free("::".into())),
            TermKind::List(elements) if elements.is_empty() => self.marks.push(Mark::Free("nil".into())),
            TermKind::Variable(name) | TermKind::Global(name) | TermKind::Literal(_, name) => {
                self.marks.push(Mark::Free(name.clone()))
            }
            TermKind::Builtin(builtin) => self.marks.push(Mark::Builtin(*builtin)),
            TermKind::Apply(..) | TermKind::Infix(_) => {
                let (head, arguments) = term.spine();
                self.marks.push(Mark::Application(arguments.len()));
                std::iter::once(head).chain(arguments).for_each(|part| self.term(part));
            }
            kind => {
                let children = term.children();
                self.marks.push(Mark::Node(std::mem::discriminant(kind), children.len()));
                term.patterns().into_iter().for_each(|pattern| self.pattern(pattern));
                for child in children {
                    let outer = self.scope.len();
                    child.binders.into_iter().for_each(|pattern| self.bind(pattern));
                    self.term(child.term);
                    self.scope.truncate(outer);
                }
            }
        }
    }

    fn pattern(&mut self, pattern: &'a Pattern) {
        self.patterns.push(pattern);
        let bare = pattern.without_annotation();
        self.marks.push(if bare.parts().is_empty() { Mark::Binder } else { Mark::Tuple(bare.parts().len()) });
        bare.parts().iter().for_each(|part| self.pattern(part));
    }

    fn bind(&mut self, pattern: &'a Pattern) {
        // A `_` takes a place too, so that it equals a name that is never used.
        static NOBODY: Name = Name::new_static("_");
        match &pattern.kind {
            PatternKind::Name(name) => self.scope.push(name),
            PatternKind::Wildcard => self.scope.push(&NOBODY),
            _ => pattern.parts().iter().for_each(|part| self.bind(part)),
        }
    }
}
