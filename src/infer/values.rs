//! The value restriction: which terms may be generalised, and what happens to the types of the others.

use rustc_hash::FxHashSet;

use super::arena::{Id, Node};
use super::engine::Engine;
use crate::base::limits::Limit;
use crate::language::Language;
use crate::syntax::terms::{Term, TermKind};

/// Whether evaluating the term plainly cannot make a mutable cell that its result holds.
pub fn is_value(language: &Language, term: &Term) -> bool {
    let relaxed = language.typing.relaxed;
    let children_are = || term.children().iter().all(|child| is_value(language, child.term));
    match &term.kind {
        TermKind::Variable(_)
        | TermKind::Global(_)
        | TermKind::Literal(..)
        | TermKind::Lambda(..)
        | TermKind::Cases(_)
        | TermKind::Select(_) => true,
        TermKind::Tuple(_)
        | TermKind::List(_)
        | TermKind::Annotated(..)
        | TermKind::Construct(..)
        | TermKind::Rec(..) => children_are(),
        TermKind::Let(..) | TermKind::Match(..) => relaxed && children_are(),
        // A condition cannot end up in the result. A `when` guard counts all the same.
        TermKind::If(parts) if parts[2].name().is_some_and(|name| name == "%next") => relaxed && children_are(),
        TermKind::If(parts) => relaxed && is_value(language, &parts[1]) && is_value(language, &parts[2]),
        TermKind::Apply(..) | TermKind::Infix(_) => {
            let (head, arguments) = term.spine();
            let all_are = || arguments.iter().all(|argument| is_value(language, argument));
            match (head.name().map(|name| name.as_str()), &arguments[..]) {
                (Some("%sequence"), [_, last]) => relaxed && is_value(language, last),
                (Some("raise" | "%assert" | "%absurd" | "%emptyArray"), [_]) => relaxed && all_are(),
                (Some("::" | ":" | "cons" | "left" | "right"), _) if language.is_teaching() => all_are(),
                (Some("ref") | None, _) => false,
                (Some(name), _) => {
                    language.constants.get(name).is_some_and(|found| found.fields.is_some()) && all_are()
                }
            }
        }
        TermKind::Form(..) => false,
    }
}

impl Engine<'_> {
    /// Pins the variables of a non-value's type to the present level. Relaxed, it spares those that are only covariant.
    pub fn restrict(&mut self, ty: Id) -> Result<(), Limit> {
        if !self.language.typing.relaxed {
            return self.arena.move_deeper(ty, self.level, self.level);
        }
        let (mut waiting, mut seen) = (vec![ty], FxHashSet::default());
        while let Some(ty) = waiting.pop() {
            let (head, arguments) = self.arena.spine(ty);
            let Node::Constructor(head) = self.arena.node(head).clone() else { continue };
            for (index, argument) in arguments.into_iter().enumerate() {
                if !self.language.is_covariant(&head, index) {
                    self.arena.move_deeper(argument, self.level, self.level)?;
                } else if seen.insert(self.arena.find(argument)) {
                    waiting.push(argument);
                }
            }
        }
        Ok(())
    }
}
