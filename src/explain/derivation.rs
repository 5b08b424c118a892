//! The typing derivation of a term, from the types that the engine found for its parts.

use super::subterms::SubtermPrinter;
use crate::base::tree::Tree;
use crate::compare::Comparer;
use crate::infer::Inferred;
use crate::infer::given::GivenTerm;
use crate::language::Language;
use crate::syntax::terms::forms::Form;
use crate::syntax::terms::scope::Child;
use crate::syntax::terms::{Pattern, Term, TermKind};
use crate::syntax::types::substitution::Substitution;
use crate::syntax::types::{Context, Scheme, Type};

pub fn tree(given: &GivenTerm, inferred: &Inferred) -> Tree {
    let term = given.term.map_annotations(&|ty| inferred.unknowns.apply(ty));
    let mut builder = Builder {
        language: &given.language,
        printer: SubtermPrinter::new(given, &term),
        inferred,
        renaming: renaming_of_definition(&term, inferred, &given.language),
        context: given.solved_context(inferred),
    };
    let mut tree = builder.conclude(&term, &inferred.scheme);
    if scheme_of_definition(&term, inferred).is_some() {
        // The last premise is for the name that the definition stands for, which nobody wrote.
        tree.premises.pop();
        tree.rule = "Definition".to_owned();
    }
    tree
}

/// A definition stands for its name, whose type is an instance of the definition's. This gives both the same letters.
fn renaming_of_definition(term: &Term, inferred: &Inferred, language: &Language) -> Substitution {
    let Some(defined) = term.subterms().find_map(|subterm| scheme_of_definition(subterm, inferred)) else {
        return Substitution::default();
    };
    Comparer::new(language).instance(defined, &inferred.scheme).unwrap_or_default()
}

/// If the term is a top-level definition that stands for its own name, the scheme of that name.
fn scheme_of_definition<'a>(term: &Term, inferred: &'a Inferred) -> Option<&'a Scheme> {
    match &term.kind {
        TermKind::Let(group, body) if group.is_top => inferred.binders.get(&body.span),
        _ => None,
    }
}

struct Builder<'a> {
    language: &'a Language,
    printer: SubtermPrinter<'a>,
    inferred: &'a Inferred,
    renaming: Substitution,
    context: Context,
}

impl<'a> Builder<'a> {
    fn conclude(&mut self, term: &Term, scheme: &Scheme) -> Tree {
        let notation = &self.language.notation;
        let context = self.printer.context(&self.context);
        let subject = self.printer.at(term.span);
        let conclusion = format!("{context} {} {subject} : {}", notation.turnstile, notation.scheme(scheme));
        let mut premises = Vec::new();
        self.add_premises(term, &mut premises);
        Tree::new(conclusion, format!("T-{}", self.rule_name(term)), premises)
    }

    /// The derivations of the written subterms, looking through the nodes that a parser made up.
    fn add_premises(&mut self, term: &Term, premises: &mut Vec<Tree>) {
        for child in term.children() {
            let outer = self.context.len();
            self.assume_binders(term, &child);
            match self.type_if_written(term, child.term) {
                Some(ty) => premises.push(self.conclude(child.term, &self.renaming.apply(ty).into())),
                None => self.add_premises(child.term, premises),
            }
            self.context.truncate(outer);
        }
    }

    /// Adds the names that `parent` binds in its child to the context.
    fn assume_binders(&mut self, parent: &Term, child: &Child<'_>) {
        let is_definition = matches!(&parent.kind, TermKind::Let(_, body) if !std::ptr::eq(&**body, child.term));
        for (name, binder) in child.binders.iter().copied().flat_map(Pattern::names) {
            let Some(scheme) = self.inferred.binders.get(&binder) else { continue };
            // Inside its own definition a recursive name is not yet generalised.
            let shown = if is_definition {
                self.renaming.apply(&scheme.body).into()
            } else {
                scheme.map(|ty| self.renaming.apply(ty))
            };
            self.context.assume(name.clone(), shown);
        }
    }

    /// The type of `child`, unless it is not a term that someone wrote.
    fn type_if_written(&self, parent: &Term, child: &Term) -> Option<&'a Type> {
        // The `y -> …` of `fun x y -> …` is no term of its own in a real language.
        if !self.language.is_teaching()
            && let TermKind::Lambda(parameter, _) = &child.kind
            && parameter.span.start == child.span.start
        {
            return None;
        }
        // Every top-level definition has the span of the whole program, and is written all the same.
        let is_in_definition = matches!(&parent.kind, TermKind::Let(group, _) if group.is_top);
        if child.span == parent.span && !is_in_definition {
            return None;
        }
        self.inferred.subterms.get(&child.span)
    }

    /// What follows the `T-` in the name of the rule.
    fn rule_name(&self, term: &Term) -> String {
        let name = match &term.kind {
            TermKind::Variable(name) if self.context.contains(name) => "Var",
            TermKind::Variable(_)
            | TermKind::Global(_)
            | TermKind::Builtin(_)
            | TermKind::Literal(..)
            | TermKind::Select(_) => "Const",
            TermKind::Lambda(..) | TermKind::Cases(_) => "Abs",
            TermKind::Apply(..) => {
                let (head, _) = term.spine();
                match head.as_builtin() {
                    Some(builtin) => return capitalised(builtin.name()),
                    None => "App",
                }
            }
            TermKind::Infix(_) | TermKind::Construct(..) => "App",
            TermKind::If(_) => "If",
            TermKind::Let(group, _) if group.is_recursive && self.language.is_teaching() => "LetRec",
            TermKind::Let(..) => "Let",
            TermKind::Rec(..) => "Rec",
            TermKind::Tuple(_) => "Tuple",
            TermKind::List(_) => "List",
            TermKind::Match(..) => "Match",
            TermKind::Annotated(..) => "Annot",
            TermKind::Form(form, ..) => return name_of_form(form),
        };
        name.to_owned()
    }
}

/// The word that a form starts with, or else all its signs.
fn name_of_form(form: &Form) -> String {
    match form.tokens().next() {
        Some(first) if first.starts_with(char::is_alphabetic) => capitalised(first),
        _ => form.tokens().collect(),
    }
}

fn capitalised(word: &str) -> String {
    crate::feedback::sentence(word).trim_end_matches('.').to_owned()
}
