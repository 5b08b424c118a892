//! Walks over terms, and what follows from where names are bound.

use rustc_hash::{FxHashMap, FxHashSet};

use super::forms::Form;
use super::{Clause, Group, Pattern, PatternKind, Term, TermKind};
use crate::base::{Name, Span};
use crate::syntax::types::{Type, variables_of};

/// A subterm, with the patterns whose names are in scope in it but not in its parent.
pub struct Child<'a> {
    pub term: &'a Term,
    pub binders: Vec<&'a Pattern>,
}

/// An occurrence of a variable, and the place that binds it unless it is free.
pub struct Use<'a> {
    pub name: &'a Name,
    pub span: Span,
    pub binder: Option<Span>,
}

/// A node's own patterns, and its subterms.
#[derive(Default)]
struct PartsMut<'a> {
    patterns: Vec<&'a mut Pattern>,
    terms: Vec<&'a mut Term>,
}

/// For each name in scope, the places that bind it, innermost last.
type Scope<'a> = FxHashMap<&'a Name, Vec<Span>>;

impl Term {
    /// The subterms just below this node, from left to right.
    pub fn children(&self) -> Vec<Child<'_>> {
        match &self.kind {
            TermKind::Variable(_)
            | TermKind::Global(_)
            | TermKind::Builtin(_)
            | TermKind::Literal(..)
            | TermKind::Select(_)
            | TermKind::Construct(_, None) => Vec::new(),
            TermKind::Lambda(pattern, body) | TermKind::Rec(pattern, body) => {
                vec![Child { term: body, binders: vec![pattern] }]
            }
            TermKind::Apply(function, argument) => vec![Child::plain(function), Child::plain(argument)],
            TermKind::Infix(parts) | TermKind::If(parts) => parts.iter().map(Child::plain).collect(),
            TermKind::Tuple(parts) | TermKind::List(parts) => parts.iter().map(Child::plain).collect(),
            TermKind::Annotated(inner, _) | TermKind::Construct(_, Some(inner)) => vec![Child::plain(inner)],
            TermKind::Match(subject, clauses) => {
                let mut children = vec![Child::plain(subject)];
                children.extend(clauses.iter().map(Child::of_clause));
                children
            }
            TermKind::Cases(clauses) => clauses.iter().map(Child::of_clause).collect(),
            TermKind::Let(group, body) => children_of_let(group, body),
            TermKind::Form(form, names, terms) => children_of_form(form, names, terms),
        }
    }

    fn parts_mut(&mut self) -> PartsMut<'_> {
        let mut parts = PartsMut::default();
        match &mut self.kind {
            TermKind::Variable(_)
            | TermKind::Global(_)
            | TermKind::Builtin(_)
            | TermKind::Literal(..)
            | TermKind::Select(_)
            | TermKind::Construct(_, None) => {}
            TermKind::Lambda(pattern, body) | TermKind::Rec(pattern, body) => {
                parts.patterns.push(pattern);
                parts.terms.push(body);
            }
            TermKind::Apply(function, argument) => {
                parts.terms.push(function);
                parts.terms.push(argument);
            }
            TermKind::Infix(terms) | TermKind::If(terms) => parts.terms.extend(terms.iter_mut()),
            TermKind::Tuple(terms) | TermKind::List(terms) => parts.terms.extend(terms),
            TermKind::Annotated(inner, _) | TermKind::Construct(_, Some(inner)) => parts.terms.push(inner),
            TermKind::Match(subject, clauses) => {
                parts.terms.push(subject);
                parts.add_clauses(clauses);
            }
            TermKind::Cases(clauses) => parts.add_clauses(clauses),
            TermKind::Let(group, body) => {
                for binding in &mut group.bindings {
                    parts.patterns.push(&mut binding.pattern);
                    parts.terms.push(&mut binding.value);
                }
                parts.terms.push(body);
            }
            TermKind::Form(_, names, terms) => {
                parts.patterns.extend(names);
                parts.terms.extend(terms);
            }
        }
        parts
    }

    /// The patterns that this node itself holds.
    pub fn patterns(&self) -> Vec<&Pattern> {
        match &self.kind {
            TermKind::Let(group, _) => group.bindings.iter().map(|binding| &binding.pattern).collect(),
            TermKind::Form(_, names, _) => names.iter().collect(),
            _ => self.children().into_iter().flat_map(|child| child.binders).collect(),
        }
    }

    /// Every subterm, parents first and then from left to right.
    pub fn subterms(&self) -> impl Iterator<Item = &Term> {
        let mut waiting = vec![self];
        std::iter::from_fn(move || {
            let next = waiting.pop()?;
            waiting.extend(next.children().iter().rev().map(|child| child.term));
            Some(next)
        })
    }

    /// Changes every subterm, children first.
    pub fn rewrite(&mut self, change: &mut impl FnMut(&mut Term)) {
        for child in self.parts_mut().terms {
            child.rewrite(change);
        }
        change(self);
        self.update_depth();
    }

    /// Changes every pattern in the term, and every pattern inside those.
    pub fn rewrite_patterns(&mut self, change: &mut impl FnMut(&mut Pattern)) {
        for child in self.parts_mut().terms {
            child.rewrite_patterns(change);
        }
        for pattern in self.parts_mut().patterns {
            pattern.rewrite(change);
        }
    }

    /// The term with `change` applied to each type written in it.
    pub fn map_annotations(&self, change: &impl Fn(&Type) -> Type) -> Term {
        let mut term = self.clone();
        term.rewrite_patterns(&mut |pattern| {
            if let PatternKind::Typed(_, ty) = &mut pattern.kind {
                *ty = change(ty);
            }
        });
        term.rewrite(&mut |term| {
            if let TermKind::Annotated(_, scheme) = &mut term.kind {
                *scheme = scheme.map(change);
            }
        });
        term
    }

    /// The types written on this node and in its own patterns.
    pub fn own_annotations(&self) -> Vec<&Type> {
        let mut types: Vec<&Type> = self.patterns().into_iter().flat_map(Pattern::annotations).collect();
        match &self.kind {
            TermKind::Annotated(_, scheme) => types.push(&scheme.body),
            TermKind::Let(group, _) => {
                for binding in &group.bindings {
                    if let Some(signature) = &binding.signature {
                        types.push(&signature.body);
                    }
                }
            }
            _ => {}
        }
        types
    }

    /// The type variables written anywhere in the term.
    pub fn annotation_variables(&self) -> Vec<Name> {
        variables_of(self.subterms().flat_map(Term::own_annotations))
    }

    /// Every occurrence of a variable, from left to right.
    pub fn uses(&self) -> Vec<Use<'_>> {
        let mut uses = Vec::new();
        self.collect_uses(&mut Scope::default(), &mut uses);
        uses
    }

    fn collect_uses<'a>(&'a self, scope: &mut Scope<'a>, uses: &mut Vec<Use<'a>>) {
        if let TermKind::Variable(name) = &self.kind {
            let binder = scope.get(name).and_then(|binders| binders.last().copied());
            uses.push(Use { name, span: self.span, binder });
        }
        for child in self.children() {
            let names: Vec<_> = child.binders.into_iter().flat_map(Pattern::names).collect();
            for (name, span) in &names {
                scope.entry(name).or_default().push(*span);
            }
            child.term.collect_uses(scope, uses);
            for (name, _) in names {
                scope.entry(name).or_default().pop();
            }
        }
    }

    /// The first occurrence of each free name, constants included.
    pub fn free_names(&self) -> Vec<Use<'_>> {
        let mut seen = FxHashSet::default();
        let mut free = Vec::new();
        for occurrence in self.uses() {
            if occurrence.binder.is_none() && seen.insert(occurrence.name) {
                free.push(occurrence);
            }
        }
        free
    }

    /// Every place that binds a name, in the order of the text.
    pub fn bound_names(&self) -> Vec<(&Name, Span)> {
        let mut names: Vec<_> = self.subterms().flat_map(Term::patterns).flat_map(Pattern::names).collect();
        names.sort_by_key(|(_, span)| *span);
        names
    }

    /// The term with the binders at the given places renamed, together with their uses.
    pub fn rename_bound(&self, names: &FxHashMap<Span, Name>) -> Term {
        let mut renamed_uses: FxHashMap<Span, &Name> = FxHashMap::default();
        for occurrence in self.uses() {
            if let Some(binder) = occurrence.binder
                && let Some(new_name) = names.get(&binder)
            {
                renamed_uses.insert(occurrence.span, new_name);
            }
        }
        let mut term = self.clone();
        term.rewrite(&mut |term| {
            if let TermKind::Variable(name) = &mut term.kind
                && let Some(&new_name) = renamed_uses.get(&term.span)
            {
                *name = new_name.clone();
            }
        });
        term.rewrite_patterns(&mut |pattern| {
            if let PatternKind::Name(name) = &mut pattern.kind
                && let Some(new_name) = names.get(&pattern.span)
            {
                *name = new_name.clone();
            }
        });
        term
    }

    /// The place where a definition first refers to itself, directly or through its group.
    pub fn recursion(&self) -> Option<Span> {
        let uses = self.uses();
        self.subterms().find_map(|term| term.first_recursive_use(&uses))
    }

    /// The first of `uses` by which the values that this node defines refer to the names that it binds.
    fn first_recursive_use(&self, uses: &[Use<'_>]) -> Option<Span> {
        let values: Vec<&Term> = match &self.kind {
            TermKind::Let(group, _) if group.is_recursive => {
                group.bindings.iter().map(|binding| &binding.value).collect()
            }
            TermKind::Rec(_, body) => vec![body],
            _ => return None,
        };
        let own_names = self.patterns().into_iter().flat_map(Pattern::names);
        let own_binders: Vec<Span> = own_names.map(|(_, span)| span).collect();
        let inside: FxHashSet<Span> = values.into_iter().flat_map(Term::subterms).map(|inner| inner.span).collect();
        for occurrence in uses {
            let Some(binder) = occurrence.binder else { continue };
            if inside.contains(&occurrence.span) && own_binders.contains(&binder) {
                return Some(occurrence.span);
            }
        }
        None
    }
}

impl<'a> Child<'a> {
    fn plain(term: &'a Term) -> Child<'a> {
        Child { term, binders: Vec::new() }
    }

    fn of_clause(clause: &'a Clause) -> Child<'a> {
        Child { term: &clause.body, binders: clause.patterns.iter().collect() }
    }
}

/// The body sees every name. The values see those with signatures, and the others too if the group is recursive.
fn children_of_let<'a>(group: &'a Group, body: &'a Term) -> Vec<Child<'a>> {
    let declared: Vec<&Pattern> = group.signatures.iter().map(|(pattern, _)| pattern).collect();
    let mut all = declared.clone();
    all.extend(group.bindings.iter().map(|binding| &binding.pattern));
    let seen_by_values = if group.is_recursive { &all } else { &declared };

    let mut children = Vec::new();
    for binding in &group.bindings {
        children.push(Child { term: &binding.value, binders: seen_by_values.clone() });
    }
    children.push(Child { term: body, binders: all });
    children
}

fn children_of_form<'a>(form: &Form, names: &'a [Pattern], terms: &'a [Term]) -> Vec<Child<'a>> {
    let mut children = Vec::new();
    for (term, scope) in terms.iter().zip(&form.scopes) {
        let binders = scope.iter().map(|hole| &names[*hole]).collect();
        children.push(Child { term, binders });
    }
    children
}

impl<'a> PartsMut<'a> {
    fn add_clauses(&mut self, clauses: &'a mut [Clause]) {
        for clause in clauses {
            self.patterns.extend(&mut clause.patterns);
            self.terms.push(&mut clause.body);
        }
    }
}

impl Pattern {
    pub fn parts(&self) -> &[Pattern] {
        match &self.kind {
            PatternKind::Wildcard | PatternKind::Name(_) | PatternKind::Literal(_) => &[],
            PatternKind::Tuple(parts) | PatternKind::List(parts) | PatternKind::Construct(_, parts) => parts,
            PatternKind::Alias(parts) | PatternKind::Or(parts) => &**parts,
            PatternKind::Typed(inner, _) => std::slice::from_ref(inner),
        }
    }

    fn rewrite(&mut self, change: &mut impl FnMut(&mut Pattern)) {
        let parts: &mut [Pattern] = match &mut self.kind {
            PatternKind::Wildcard | PatternKind::Name(_) | PatternKind::Literal(_) => &mut [],
            PatternKind::Tuple(parts) | PatternKind::List(parts) | PatternKind::Construct(_, parts) => parts,
            PatternKind::Alias(parts) | PatternKind::Or(parts) => &mut **parts,
            PatternKind::Typed(inner, _) => std::slice::from_mut(inner),
        };
        for part in parts {
            part.rewrite(change);
        }
        change(self);
    }

    /// The names that the pattern binds. Both sides of an or-pattern bind the same ones, so they count once.
    pub fn names(&self) -> Vec<(&Name, Span)> {
        match &self.kind {
            PatternKind::Name(name) => vec![(name, self.span)],
            PatternKind::Or(sides) => sides[0].names(),
            _ => self.parts().iter().flat_map(Pattern::names).collect(),
        }
    }

    pub fn annotations(&self) -> Vec<&Type> {
        let mut types = Vec::new();
        if let Some(ty) = self.annotation() {
            types.push(ty);
        }
        for part in self.parts() {
            types.extend(part.annotations());
        }
        types
    }
}
