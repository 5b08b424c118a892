//! The typing derivation of a term, from the types that the engine found for its parts.

use super::Shown;
use super::document::Tree;
use crate::ask::posed::Posed;
use crate::base::Name;
use crate::compare::Comparer;
use crate::infer::Inferred;
use crate::syntax::terms::{Kind, Pattern, Term};
use crate::syntax::types::Scheme;
use crate::syntax::types::substitution::Substitution;

struct Builder<'a> {
    shown: Shown<'a>,
    inferred: &'a Inferred,
    renaming: Substitution,
    context: Vec<(Name, Scheme)>,
}

pub fn tree(posed: &Posed, inferred: &Inferred) -> Tree {
    let term = posed.term.map_annotations(&|ty| inferred.unknowns.apply(ty));
    let context = posed.solved_context(inferred);
    // A definition stands for its name, whose type is an instance of the definition's. Show it by the same letters.
    let asked = |term: &Term| match &term.kind {
        Kind::Let(group, body) if group.is_top => inferred.binders.get(&body.span),
        _ => None,
    };
    let defined = term.subterms().find_map(asked);
    let renaming =
        defined.and_then(|own| Comparer::new(&posed.language).instance(own, &inferred.scheme)).unwrap_or_default();
    let mut tree =
        Builder { shown: Shown::new(posed, &term), inferred, renaming, context }.conclude(&term, &inferred.scheme);
    if asked(&term).is_some() {
        tree.premises.pop();
        tree.rule = "Definition".to_owned();
    }
    tree
}

impl Builder<'_> {
    fn conclude(&mut self, term: &Term, scheme: &Scheme) -> Tree {
        let notation = &self.shown.posed.language.notation;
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
            let is_own_definition = matches!(&term.kind, Kind::Let(_, body) if !std::ptr::eq(&**body, child.term));
            for (name, binder) in child.binders.into_iter().flat_map(Pattern::names) {
                // Inside its own definition a recursive name is not yet generalised.
                let shown = |scheme: &Scheme| {
                    if is_own_definition {
                        self.renaming.apply(&scheme.body).into()
                    } else {
                        scheme.map(|ty| self.renaming.apply(ty))
                    }
                };
                self.context.extend(self.inferred.binders.get(&binder).map(|scheme| (name.clone(), shown(scheme))));
            }
            // The `y -> …` of `fun x y -> …` is no term of its own in a real language.
            let is_a_fragment = !self.shown.posed.language.is_teaching()
                && matches!(&child.term.kind, Kind::Lambda(parameter, _) if parameter.span.start == child.term.span.start);
            match self.inferred.subterms.get(&child.term.span).filter(|_| !is_a_fragment) {
                Some(ty)
                    if child.term.span != term.span || matches!(&term.kind, Kind::Let(group, _) if group.is_top) =>
                {
                    premises.push(self.conclude(child.term, &self.renaming.apply(ty).into()));
                }
                _ => self.premises(child.term, premises),
            }
            self.context.truncate(outer);
        }
    }

    fn rule(&self, term: &Term) -> String {
        let capitalised = |word: &str| crate::ask::wording::sentence(word).trim_end_matches('.').to_owned();
        let name = match &term.kind {
            Kind::Variable(name) if self.context.iter().any(|(bound, _)| bound == name) => "Var",
            Kind::Variable(_) | Kind::Global(_) | Kind::Literal(..) | Kind::Select(_) => "Const",
            Kind::Lambda(..) | Kind::Cases(_) => "Abs",
            Kind::Apply(..) => {
                return term
                    .spine()
                    .0
                    .name()
                    .and_then(|name| name.strip_prefix('%'))
                    .map_or("T-App".to_owned(), |name| format!("T-{}", capitalised(name)));
            }
            Kind::Infix(_) | Kind::Construct(..) => "App",
            Kind::If(_) => "If",
            Kind::Let(group, _) if group.is_recursive && self.shown.posed.language.is_teaching() => "LetRec",
            Kind::Let(..) => "Let",
            Kind::Rec(..) => "Rec",
            Kind::Tuple(_) => "Tuple",
            Kind::List(_) => "List",
            Kind::Match(..) => "Match",
            Kind::Annotated(..) => "Annot",
            Kind::Form(form, ..) => {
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
