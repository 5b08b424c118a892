//! The typing derivation of a term, from the types that the engine found for its parts.

use super::Shown;
use super::document::Tree;
use crate::compare::Comparer;
use crate::infer::Inferred;
use crate::question::given::GivenTerm;
use crate::syntax::terms::{Pattern, Term, TermKind};
use crate::syntax::types::Context;
use crate::syntax::types::Scheme;
use crate::syntax::types::substitution::Substitution;

struct Builder<'a> {
    shown: Shown<'a>,
    inferred: &'a Inferred,
    renaming: Substitution,
    context: Context,
}

pub fn tree(given: &GivenTerm, inferred: &Inferred) -> Tree {
    let term = given.term.map_annotations(&|ty| inferred.unknowns.apply(ty));
    let context = given.solved_context(inferred);
    // A definition stands for its name, whose type is an instance of the definition's. Show it by the same letters.
    let asked = |term: &Term| match &term.kind {
        TermKind::Let(group, body) if group.is_top => inferred.binders.get(&body.span),
        _ => None,
    };
    let defined = term.subterms().find_map(asked);
    let renaming =
        defined.and_then(|own| Comparer::new(&given.language).instance(own, &inferred.scheme)).unwrap_or_default();
    let mut tree =
        Builder { shown: Shown::new(given, &term), inferred, renaming, context }.conclude(&term, &inferred.scheme);
    if asked(&term).is_some() {
        tree.premises.pop();
        tree.rule = "Definition".to_owned();
    }
    tree
}

impl Builder<'_> {
    fn conclude(&mut self, term: &Term, scheme: &Scheme) -> Tree {
        let notation = &self.shown.given.language.notation;
        let conclusion = format!(
            "{} {} {} : {}",
            self.shown.context(&self.context),
            notation.turnstile,
            self.shown.at(term.span),
            notation.scheme(scheme)
        );
        let mut premises = Vec::new();
        self.premises(term, &mut premises);
        Tree { conclusion, rule: self.rule(term), premises }
    }

    /// The derivations of the written subterms, looking through the nodes that a parser made up.
    fn premises(&mut self, term: &Term, premises: &mut Vec<Tree>) {
        for child in term.children() {
            let outer = self.context.len();
            let is_own_definition = matches!(&term.kind, TermKind::Let(_, body) if !std::ptr::eq(&**body, child.term));
            for (name, binder) in child.binders.into_iter().flat_map(Pattern::names) {
                // Inside its own definition a recursive name is not yet generalised.
                let shown = |scheme: &Scheme| {
                    if is_own_definition {
                        self.renaming.apply(&scheme.body).into()
                    } else {
                        scheme.map(|ty| self.renaming.apply(ty))
                    }
                };
                if let Some(scheme) = self.inferred.binders.get(&binder) {
                    self.context.assume(name.clone(), shown(scheme));
                }
            }
            // The `y -> …` of `fun x y -> …` is no term of its own in a real language.
            let is_a_fragment = !self.shown.given.language.is_teaching()
                && matches!(&child.term.kind, TermKind::Lambda(parameter, _) if parameter.span.start == child.term.span.start);
            match self.inferred.subterms.get(&child.term.span).filter(|_| !is_a_fragment) {
                Some(ty)
                    if child.term.span != term.span
                        || matches!(&term.kind, TermKind::Let(group, _) if group.is_top) =>
                {
                    premises.push(self.conclude(child.term, &self.renaming.apply(ty).into()));
                }
                _ => self.premises(child.term, premises),
            }
            self.context.truncate(outer);
        }
    }

    fn rule(&self, term: &Term) -> String {
        let capitalised = |word: &str| crate::feedback::sentence(word).trim_end_matches('.').to_owned();
        let name = match &term.kind {
            TermKind::Variable(name) if self.context.iter().any(|(bound, _)| bound == name) => "Var",
            TermKind::Variable(_)
            | TermKind::Global(_)
            | TermKind::Builtin(_)
            | TermKind::Literal(..)
            | TermKind::Select(_) => "Const",
            TermKind::Lambda(..) | TermKind::Cases(_) => "Abs",
            TermKind::Apply(..) => {
                return term
                    .spine()
                    .0
                    .as_builtin()
                    .map_or("T-App".to_owned(), |builtin| format!("T-{}", capitalised(builtin.name())));
            }
            TermKind::Infix(_) | TermKind::Construct(..) => "App",
            TermKind::If(_) => "If",
            TermKind::Let(group, _) if group.is_recursive && self.shown.given.language.is_teaching() => "LetRec",
            TermKind::Let(..) => "Let",
            TermKind::Rec(..) => "Rec",
            TermKind::Tuple(_) => "Tuple",
            TermKind::List(_) => "List",
            TermKind::Match(..) => "Match",
            TermKind::Annotated(..) => "Annot",
            TermKind::Form(form, ..) => {
                return format!(
                    "T-{}",
                    form.tokens()
                        .next()
                        .filter(|first| first.starts_with(char::is_alphabetic))
                        .map_or(form.tokens().collect(), capitalised)
                );
            }
        };
        format!("T-{name}")
    }
}
