//! Walks over terms, and what follows from where names are bound.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Clause, Pattern, PatternKind, Term, TermKind};
use crate::base::{Name, Span};
use crate::syntax::types::Type;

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

impl Term {
    pub fn children(&self) -> Vec<Child<'_>> {
        fn plain<'a>(terms: impl IntoIterator<Item = &'a Term>) -> Vec<Child<'a>> {
            terms.into_iter().map(|term| Child { term, binders: Vec::new() }).collect()
        }
        fn of_clauses(clauses: &[Clause]) -> impl Iterator<Item = Child<'_>> {
            clauses.iter().map(|clause| Child { term: &clause.body, binders: clause.patterns.iter().collect() })
        }
        match &self.kind {
            TermKind::Variable(_)
            | TermKind::Global(_)
            | TermKind::Builtin(_)
            | TermKind::Literal(..)
            | TermKind::Select(_) => Vec::new(),
            TermKind::Lambda(pattern, body) | TermKind::Rec(pattern, body) => {
                vec![Child { term: body, binders: vec![pattern] }]
            }
            TermKind::Apply(function, argument) => plain([&**function, argument]),
            TermKind::Infix(parts) | TermKind::If(parts) => plain(&**parts),
            TermKind::Tuple(parts) | TermKind::List(parts) => plain(parts),
            TermKind::Annotated(term, _) => plain([&**term]),
            TermKind::Construct(_, argument) => plain(argument.as_deref()),
            TermKind::Match(subject, clauses) => plain([&**subject]).into_iter().chain(of_clauses(clauses)).collect(),
            TermKind::Cases(clauses) => of_clauses(clauses).collect(),
            TermKind::Let(group, body) => {
                let declared = || group.signatures.iter().map(|(pattern, _)| pattern);
                let all = || declared().chain(group.bindings.iter().map(|binding| &binding.pattern)).collect();
                let inside = || if group.is_recursive { all() } else { declared().collect() };
                let values = group.bindings.iter().map(|binding| Child { term: &binding.value, binders: inside() });
                values.chain([Child { term: body, binders: all() }]).collect()
            }
            TermKind::Form(form, names, terms) => {
                let binders = |scope: &Vec<usize>| scope.iter().map(|hole| &names[*hole]).collect();
                terms.iter().zip(&form.scopes).map(|(term, scope)| Child { term, binders: binders(scope) }).collect()
            }
        }
    }

    /// The node's own patterns, and its subterms.
    fn parts_mut(&mut self) -> (Vec<&mut Pattern>, Vec<&mut Term>) {
        fn of_clauses(clauses: &mut [Clause]) -> (Vec<&mut Pattern>, Vec<&mut Term>) {
            let (patterns, bodies): (Vec<_>, _) = clauses.iter_mut().map(|c| (&mut c.patterns, &mut c.body)).unzip();
            (patterns.into_iter().flatten().collect(), bodies)
        }
        match &mut self.kind {
            TermKind::Variable(_)
            | TermKind::Global(_)
            | TermKind::Builtin(_)
            | TermKind::Literal(..)
            | TermKind::Select(_) => (Vec::new(), Vec::new()),
            TermKind::Lambda(pattern, body) | TermKind::Rec(pattern, body) => (vec![pattern], vec![body]),
            TermKind::Apply(function, argument) => (Vec::new(), vec![function, argument]),
            TermKind::Infix(parts) | TermKind::If(parts) => (Vec::new(), parts.iter_mut().collect()),
            TermKind::Tuple(parts) | TermKind::List(parts) => (Vec::new(), parts.iter_mut().collect()),
            TermKind::Annotated(term, _) => (Vec::new(), vec![term]),
            TermKind::Construct(_, argument) => (Vec::new(), argument.as_deref_mut().into_iter().collect()),
            TermKind::Cases(clauses) => of_clauses(clauses),
            TermKind::Match(subject, clauses) => {
                let (patterns, mut terms) = of_clauses(clauses);
                terms.insert(0, subject);
                (patterns, terms)
            }
            TermKind::Let(group, body) => {
                let (patterns, mut terms): (_, Vec<_>) =
                    group.bindings.iter_mut().map(|b| (&mut b.pattern, &mut b.value)).unzip();
                terms.push(body);
                (patterns, terms)
            }
            TermKind::Form(_, names, terms) => (names.iter_mut().collect(), terms.iter_mut().collect()),
        }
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
        self.parts_mut().1.into_iter().for_each(|child| child.rewrite(change));
        change(self);
        self.depth = self.parts_mut().1.iter().map(|child| child.depth + 1).max().unwrap_or(0);
    }

    /// Changes every pattern in the term, and every pattern inside those.
    pub fn rewrite_patterns(&mut self, change: &mut impl FnMut(&mut Pattern)) {
        self.rewrite(&mut |term| term.parts_mut().0.into_iter().for_each(|pattern| pattern.rewrite(change)));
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
                types.extend(group.bindings.iter().filter_map(|b| Some(&b.signature.as_ref()?.body)))
            }
            _ => {}
        }
        types
    }

    /// The type variables written anywhere in the term.
    pub fn annotation_variables(&self) -> Vec<Name> {
        crate::syntax::types::variables_of(self.subterms().flat_map(Term::own_annotations))
    }

    /// Every occurrence of a variable, from left to right.
    pub fn uses(&self) -> Vec<Use<'_>> {
        fn walk<'a>(term: &'a Term, scope: &mut FxHashMap<&'a Name, Vec<Span>>, uses: &mut Vec<Use<'a>>) {
            if let TermKind::Variable(name) = &term.kind {
                uses.push(Use {
                    name,
                    span: term.span,
                    binder: scope.get(name).and_then(|binders| binders.last().copied()),
                });
            }
            for child in term.children() {
                let names: Vec<_> = child.binders.into_iter().flat_map(Pattern::names).collect();
                names.iter().for_each(|(name, span)| scope.entry(name).or_default().push(*span));
                walk(child.term, scope, uses);
                for (name, _) in names {
                    scope.entry(name).or_default().pop();
                }
            }
        }
        let mut uses = Vec::new();
        walk(self, &mut FxHashMap::default(), &mut uses);
        uses
    }

    /// The first occurrence of each free name, constants included.
    pub fn free_names(&self) -> Vec<Use<'_>> {
        let mut seen = FxHashSet::default();
        self.uses().into_iter().filter(|found| found.binder.is_none() && seen.insert(found.name)).collect()
    }

    /// Every place that binds a name, in the order of the text.
    pub fn bound_names(&self) -> Vec<(&Name, Span)> {
        let mut names: Vec<_> = self.subterms().flat_map(Term::patterns).flat_map(Pattern::names).collect();
        names.sort_by_key(|(_, span)| *span);
        names
    }

    /// The term with the binders at the given places renamed, together with their uses.
    pub fn rename_bound(&self, names: &FxHashMap<Span, Name>) -> Term {
        let uses: FxHashMap<Span, &Name> =
            self.uses().iter().filter_map(|found| Some((found.span, names.get(&found.binder?)?))).collect();
        let mut term = self.clone();
        term.rewrite(&mut |term| {
            if let (TermKind::Variable(name), Some(new)) = (&mut term.kind, uses.get(&term.span)) {
                *name = (*new).clone();
            }
        });
        term.rewrite_patterns(&mut |pattern| {
            if let (PatternKind::Name(name), Some(new)) = (&mut pattern.kind, names.get(&pattern.span)) {
                *name = new.clone();
            }
        });
        term
    }

    /// The place where a definition first refers to itself, directly or through its group.
    pub fn recursion(&self) -> Option<Span> {
        let uses = self.uses();
        self.subterms().find_map(|term| {
            let own: Vec<Span> = term.patterns().into_iter().flat_map(Pattern::names).map(|(_, span)| span).collect();
            let values = match &term.kind {
                TermKind::Let(group, _) if group.is_recursive => {
                    group.bindings.iter().map(|binding| &binding.value).collect()
                }
                TermKind::Rec(_, body) => vec![&**body],
                _ => return None,
            };
            let inside: FxHashSet<Span> = values.into_iter().flat_map(Term::subterms).map(|inner| inner.span).collect();
            let refers_back =
                |found: &&Use<'_>| inside.contains(&found.span) && found.binder.is_some_and(|at| own.contains(&at));
            uses.iter().find(refers_back).map(|found| found.span)
        })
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
        parts.iter_mut().for_each(|part| part.rewrite(change));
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
        self.annotation().into_iter().chain(self.parts().iter().flat_map(Pattern::annotations)).collect()
    }
}
