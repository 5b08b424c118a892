//! Turns nodes of the arena into plain types, with variables named as the course names them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Inferred;
use super::arena::{Arena, GENERIC, Id, Node};
use super::engine::{Engine, ScopeEntry, Typed};
use crate::base::Name;
use crate::base::limits::{DEPTH, Limit, TYPE_NODES};
use crate::language::Language;
use crate::language::dialect::WeakNames;
use crate::syntax::types::{Head, Predicate, Scheme, Sort, Type};

pub struct Exporter<'a> {
    arena: &'a mut Arena,
    language: &'a Language,
    names: FxHashMap<Id, Name>,
    next_name: Box<dyn FnMut(Sort) -> Name + 'a>,
    /// Whether every rigid variable keeps the name that it was written with.
    keeps_rigid_names: bool,
    shows_weak: bool,
    weak_so_far: usize,
    equality: FxHashSet<Id>,
    /// The usual letter for each variable whose class has one.
    letters: FxHashMap<Id, Name>,
    given_out: FxHashSet<Name>,
    size: usize,
}

impl<'a> Exporter<'a> {
    fn new(engine: &'a mut Engine<'_>, taken: &[Name], keeps_rigid_names: bool) -> Exporter<'a> {
        Exporter {
            shows_weak: engine.shows_weak_variables() && !keeps_rigid_names,
            arena: &mut engine.arena,
            language: engine.language,
            names: FxHashMap::default(),
            next_name: Box::new(engine.language.notation.fresh_variables(taken)),
            keeps_rigid_names,
            weak_so_far: 0,
            equality: FxHashSet::default(),
            letters: FxHashMap::default(),
            given_out: taken.iter().cloned().collect(),
            size: 0,
        }
    }

    pub fn for_message(engine: &'a mut Engine<'_>) -> Exporter<'a> {
        let taken = engine.arena.rigid_names();
        Exporter::new(engine, &taken, true)
    }

    /// Goes on from the names that an earlier exporter gave.
    pub fn continuing(mut self, names: FxHashMap<Id, Name>) -> Exporter<'a> {
        names.iter().for_each(|_| drop((self.next_name)(Sort::Ordinary)));
        Exporter { names, ..self }
    }

    pub fn into_names(self) -> FxHashMap<Id, Name> {
        self.names
    }

    pub fn ty(&mut self, id: Id) -> Result<Type, Limit> {
        self.size = 0;
        let ty = self.at_depth(id, 0)?;
        self.arena.budget.spend(self.size)?;
        Ok(ty)
    }

    fn at_depth(&mut self, id: Id, depth: usize) -> Result<Type, Limit> {
        self.size += 1;
        TYPE_NODES.check(self.size)?;
        DEPTH.check(depth)?;
        let (head, arguments) = self.arena.spine(id);
        let head = match self.arena.node(head) {
            Node::Constructor(head) => head.clone(),
            Node::Rigid(name, _) if self.keeps_rigid_names => Head::Variable(name.clone()),
            _ => Head::Variable(self.name(head)),
        };
        Ok(Type::new(
            head,
            arguments.into_iter().map(|argument| self.at_depth(argument, depth + 1)).collect::<Result<_, _>>()?,
        ))
    }

    fn name(&mut self, variable: Id) -> Name {
        if let Some(name) = self.names.get(&variable) {
            return name.clone();
        }
        let is_weak = self.shows_weak && self.arena.level(variable) == Some(0);
        let sort = if self.equality.contains(&variable) { Sort::Equality } else { Sort::Ordinary };
        let mut tries = 0..;
        let name = loop {
            let name = match (self.language.typing.weak, self.letters.get(&variable), tries.next()) {
                (Some(WeakNames::Numbered), ..) if is_weak => {
                    self.weak_so_far += 1;
                    format!("'_weak{}", self.weak_so_far).into()
                }
                _ if is_weak => (self.next_name)(Sort::Weak),
                (_, Some(letter), Some(number @ 1..)) => format!("{letter}{number}").into(),
                (_, Some(letter), _) => letter.clone(),
                (_, None, _) => (self.next_name)(sort),
            };
            if self.given_out.insert(name.clone()) {
                break name;
            }
        };
        self.names.insert(variable, name.clone());
        name
    }

    fn note_constraints(&mut self, predicates: &[(Name, Id)]) {
        for (class, subject) in predicates {
            let letter = self.language.classes.get(class).and_then(|class| class.letter.clone());
            self.letters.extend(letter.map(|letter| (self.arena.find(*subject), letter)));
            if Some(class) == self.language.typing.equality.as_ref() {
                self.equality.insert(self.arena.find(*subject));
            }
        }
    }

    /// A type with the constraints on its own variables, in the order of those variables.
    fn scheme(&mut self, ty: Id, constraints: &[(Name, Id)]) -> Result<Scheme, Limit> {
        let body = self.ty(ty)?;
        let mut predicates = Vec::new();
        for (class, subject) in
            constraints.iter().filter(|(class, _)| Some(class) != self.language.typing.equality.as_ref())
        {
            predicates.push(Predicate { class: class.clone(), subject: self.ty(*subject)? });
        }
        predicates.retain(|predicate| predicate.subject.variables().iter().any(|variable| body.mentions(variable)));
        self.arena.budget.spend(predicates.len() * predicates.len())?;
        predicates.sort();
        Ok(Scheme { bound: Vec::new(), predicates: self.language.classes.simplify(&predicates), body })
    }

    fn binder(&mut self, entry: &ScopeEntry) -> Result<Scheme, Limit> {
        let mut scheme = self.scheme(entry.ty, &entry.predicates)?;
        if entry.is_generic {
            scheme.bound = self
                .arena
                .deeper_than(entry.ty, GENERIC - 1)?
                .into_iter()
                .map(|variable| self.name(variable))
                .collect();
        }
        Ok(scheme)
    }
}

impl Engine<'_> {
    pub fn finish(&mut self, ty: Id, predicates: &[(Name, Id)]) -> Typed<Inferred> {
        let (problem, named) = (self.problem, std::mem::take(&mut self.named));
        let of_context = |name: &Name| problem.context.free_variables().contains(name);
        let fixed: Vec<(Name, Id)> =
            named.iter().filter(|(name, _)| !problem.is_open && of_context(name)).cloned().collect();
        let (assumptions, loose_uses) = (std::mem::take(&mut self.assumptions), std::mem::take(&mut self.loose_uses));
        let (subterms, binders) = (std::mem::take(&mut self.subterms), std::mem::take(&mut self.binders));

        let mut exporter = Exporter::new(self, &fixed.iter().map(|(name, _)| name.clone()).collect::<Vec<_>>(), false);
        exporter.names.extend(fixed.into_iter().map(|(name, id)| (id, name)));
        exporter.note_constraints(predicates);
        binders.iter().for_each(|entry| exporter.note_constraints(&entry.predicates));
        let with_name = |exporter: &mut Exporter<'_>, (name, id): (Name, Id)| Ok::<_, Limit>((name, exporter.ty(id)?));
        Ok(Inferred {
            assumptions: assumptions
                .into_iter()
                .map(|pair| with_name(&mut exporter, pair))
                .collect::<Result<_, _>>()?,
            scheme: exporter.scheme(ty, predicates)?,
            unknowns: named
                .into_iter()
                .filter(|_| problem.is_open)
                .map(|pair| with_name(&mut exporter, pair))
                .collect::<Result<_, _>>()?,
            binders: binders
                .iter()
                .map(|entry| Ok::<_, Limit>((entry.binder, exporter.binder(entry)?)))
                .collect::<Result<_, _>>()?,
            subterms: subterms
                .into_iter()
                .map(|(span, id)| Ok::<_, Limit>((span, exporter.ty(id)?)))
                .collect::<Result<_, _>>()?,
            loose_uses: loose_uses.into_iter().map(|id| exporter.ty(id)).collect::<Result<_, _>>()?,
        })
    }
}
