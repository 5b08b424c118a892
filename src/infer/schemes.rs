//! Brings written types into the arena: constants, the context, annotations and signatures.

use rustc_hash::FxHashMap;

use super::arena::{GENERIC, Id, Level, Node};
use super::engine::{Engine, Expected, ScopeEntry, Typed};
use super::error::Site;
use super::predicates::WantedPredicate;
use crate::base::limits::Limit;
use crate::base::{Name, Span};
use crate::language::dialect::AnnotationScope;
use crate::language::settings::Annotations;
use crate::syntax::terms::Term;
use crate::syntax::types::{Head, Scheme, Sort, Type};

/// What to make of a variable that has no node yet.
#[derive(Clone, Copy)]
pub enum Fresh {
    Variable(Level),
    Rigid(Level),
}

/// The level of a top-level definition's own variables. An annotation's variables live there, so that the definition
/// generalises them and no `let` inside it does.
const TOP: Level = 1;

impl Engine<'_> {
    fn import(&mut self, ty: &Type, names: &mut Vec<(Name, Id)>, fresh: Fresh) -> Result<Id, Limit> {
        self.arena.budget.spend(1 + names.len() / 16)?;
        let mut id = match &ty.head {
            Head::Variable(name) => {
                names.iter().rfind(|(known, _)| known == name).map(|(_, id)| *id).unwrap_or_else(|| {
                    let id = self.named_variable(name, fresh);
                    names.push((name.clone(), id));
                    id
                })
            }
            head => self.arena.add(Node::Constructor(head.clone())),
        };
        for argument in &ty.arguments {
            let argument = self.import(argument, names, fresh)?;
            id = self.arena.add(Node::Apply(id, argument));
        }
        Ok(id)
    }

    pub fn named_variable(&mut self, name: &Name, fresh: Fresh) -> Id {
        self.arena.add(match fresh {
            Fresh::Rigid(level) if !name.starts_with('%') => Node::Rigid(name.clone(), level),
            Fresh::Variable(level) | Fresh::Rigid(level) => Node::Variable(level),
        })
    }

    /// A scheme's body and its constraints, among them those that the names of its new variables imply.
    fn import_scheme(
        &mut self,
        scheme: &Scheme,
        names: &mut Vec<(Name, Id)>,
        fresh: Fresh,
    ) -> Result<(Id, Vec<(Name, Id)>), Limit> {
        let known = names.len();
        let ty = self.import(&scheme.body, names, fresh)?;
        let mut predicates = Vec::new();
        for predicate in &scheme.predicates {
            predicates.push((predicate.class.clone(), self.import(&predicate.subject, names, fresh)?));
        }
        predicates.extend(names[known..].iter().filter_map(|(name, id)| Some((self.class_implied_by(name)?, *id))));
        Ok((ty, predicates))
    }

    pub fn class_implied_by(&self, variable: &str) -> Option<Name> {
        self.language.typing.equality.clone().filter(|_| Sort::of(variable) == Sort::Equality)
    }

    /// A new instance of a scheme whose variables are all quantified.
    pub fn instance_of(&mut self, scheme: &Scheme, span: Span) -> Typed<Id> {
        let (ty, predicates) = self.import_scheme(scheme, &mut Vec::new(), Fresh::Variable(self.level))?;
        self.wanted.extend(predicates.into_iter().map(|(class, subject)| WantedPredicate { class, subject, span }));
        Ok(ty)
    }

    pub fn instantiate(&mut self, entry: &ScopeEntry, span: Span) -> Typed<Id> {
        if !entry.is_generic {
            return Ok(entry.ty);
        }
        let mut copies = FxHashMap::default();
        for (class, subject) in &entry.predicates {
            let subject = self.arena.instantiate(*subject, self.level, &mut copies, 0)?;
            self.wanted.push(WantedPredicate { class: class.clone(), subject, span });
        }
        Ok(self.arena.instantiate(entry.ty, self.level, &mut copies, 0)?)
    }

    pub fn assume_context(&mut self) -> Typed<()> {
        let fresh = if self.problem.is_open { Fresh::Variable(0) } else { Fresh::Rigid(0) };
        for (name, scheme) in self.problem.context.iter() {
            for variable in scheme.free_variables() {
                if !self.named.iter().any(|(known, _)| *known == variable) {
                    let id = self.named_variable(&variable, fresh);
                    self.given.extend(self.class_implied_by(&variable).map(|class| (class, id)));
                    self.named.push((variable, id));
                }
            }
            let mut names = self.named.iter().filter(|(free, _)| !scheme.bound.contains(free)).cloned().collect();
            let (ty, mut predicates) = self.import_scheme(scheme, &mut names, Fresh::Variable(GENERIC))?;
            let is_generic = !scheme.bound.is_empty();
            if !is_generic {
                self.given.append(&mut predicates);
            }
            self.scope.push(ScopeEntry { name: name.clone(), binder: Span::default(), ty, is_generic, predicates });
        }
        Ok(())
    }

    /// A claimed type, with its variables rigid. Those that the context names are the context's.
    pub fn claimed(&mut self, claim: &Scheme) -> Typed<Expected> {
        let (ty, predicates) = self.import_scheme(claim, &mut self.named.clone(), Fresh::Rigid(0))?;
        self.given.extend(predicates);
        Ok(Expected { ty, site: Site::Claim })
    }

    /// The type that an annotation stands for, in which one name is one variable throughout the definition.
    pub fn annotation(&mut self, ty: &Type) -> Typed<Id> {
        let is_rigid = self.language.annotations == Annotations::Rigid;
        let mut names = std::mem::take(&mut self.named);
        // Each `_` is unknown here only, so an enclosing `let` may generalise it.
        let blanks = ty.variables().into_iter().filter(|name| name.starts_with('%'));
        let blanks: Vec<_> = blanks.map(|name| (name, self.fresh())).collect();
        names.extend(blanks);
        let imported = self.import_scheme(
            &ty.clone().into(),
            &mut names,
            if is_rigid { Fresh::Rigid(0) } else { Fresh::Variable(TOP) },
        );
        self.named = names;
        let (ty, predicates) = imported?;
        match is_rigid {
            true => self.given.extend(predicates),
            false => self.wanted.extend(predicates.into_iter().map(|(class, subject)| WantedPredicate {
                class,
                subject,
                span: Span::default(),
            })),
        }
        Ok(ty)
    }

    /// The entry for a name whose type is declared.
    pub fn declared_entry(&mut self, name: &Name, binder: Span, scheme: &Scheme) -> Typed<ScopeEntry> {
        let (ty, predicates) = self.import_scheme(scheme, &mut Vec::new(), Fresh::Variable(GENERIC))?;
        Ok(ScopeEntry { name: name.clone(), binder, ty, is_generic: true, predicates })
    }

    /// Checks that `term` has the declared type whatever its variables are, and gives a new instance of it.
    pub fn check_signature(&mut self, term: &Term, scheme: &Scheme) -> Typed<Id> {
        if !self.signatures_are_rigid() {
            let ty = self.instance_of(scheme, term.span)?;
            return self.check(term, Expected { ty, site: Site::Annotation }).map(|()| ty);
        }
        self.prove_signature(term, scheme)?;
        self.instance_of(scheme, term.span)
    }

    pub fn signatures_are_rigid(&self) -> bool {
        self.language.annotations == Annotations::Rigid
            || self.language.typing.annotation_scope != AnnotationScope::Annotation
    }

    pub fn prove_signature(&mut self, term: &Term, scheme: &Scheme) -> Typed<()> {
        let first_wanted = self.wanted.len();
        self.level += 1;
        let (ty, predicates) = self.import_scheme(scheme, &mut Vec::new(), Fresh::Rigid(self.level))?;
        self.given.extend(predicates);
        self.check(term, Expected { ty, site: Site::Annotation })?;
        self.level -= 1;
        self.settle(first_wanted, &[], false).map(drop)
    }
}
