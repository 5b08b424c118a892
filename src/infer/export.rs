//! Turns nodes of the arena into plain types, with variables named as the course names them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Inferred;
use super::arena::{Arena, GENERIC, Id, Node};
use super::classes::{Constraint, WantedConstraint};
use super::engine::{Engine, NamedType, ScopeEntry};
use super::import::is_blank;
use crate::base::Name;
use crate::base::limits::{DEPTH, Limit, TYPE_NODES};
use crate::language::Language;
use crate::language::dialect::WeakNames;
use crate::syntax::types::{Head, Predicate, Scheme, Sort, Type};

/// The names that variables have been given so far.
pub type Names = FxHashMap<Id, Name>;

impl Engine<'_> {
    /// All that inference found, given the type of the term. Variables are named in the order in which they are
    /// exported, so the order here is the order in which a judgment is read.
    pub fn export_result(&mut self, ty: Id, constraints: &[Constraint]) -> Result<Inferred, Limit> {
        let fixed = self.fixed_variables();
        let unknowns = if self.problem.is_open { std::mem::take(&mut self.named) } else { Vec::new() };
        let assumptions = std::mem::take(&mut self.assumptions);
        let binders = std::mem::take(&mut self.binders);
        let subterms = std::mem::take(&mut self.subterms);
        let loose_uses = std::mem::take(&mut self.mistakes.loose_uses);

        let mut exporter = Exporter::for_result(self, fixed);
        exporter.note_constraints(constraints);
        for entry in &binders {
            exporter.note_constraints(&entry.constraints);
        }
        let mut inferred = Inferred {
            assumptions: exporter.named_types(assumptions)?,
            scheme: exporter.scheme(ty, constraints)?,
            unknowns: exporter.named_types(unknowns)?.into_iter().collect(),
            binders: FxHashMap::default(),
            subterms: FxHashMap::default(),
            loose_uses: Vec::new(),
        };
        for entry in &binders {
            inferred.binders.insert(entry.binder, exporter.scheme_of_entry(entry)?);
        }
        for (span, ty) in subterms {
            inferred.subterms.insert(span, exporter.ty(ty)?);
        }
        for ty in loose_uses {
            inferred.loose_uses.push(exporter.ty(ty)?);
        }
        Ok(inferred)
    }

    /// A type as a message shows it, with the constraints that are wanted of its variables. It goes on from `names`.
    pub fn export_constrained(&mut self, ty: Id, names: &mut Names) -> Result<Scheme, Limit> {
        let mut constraints = self.wanted_of(ty)?;
        constraints.retain(|constraint| !self.is_overloading(&constraint.class));
        let mut exporter = Exporter::for_error(self, std::mem::take(names));
        let scheme = exporter.scheme(ty, &constraints)?;
        *names = exporter.into_names();
        Ok(scheme)
    }

    /// The rigid variables of the context, which keep their names in the result.
    fn fixed_variables(&self) -> Vec<NamedType> {
        if self.problem.is_open {
            return Vec::new();
        }
        let free = self.problem.context.free_variables();
        self.named.iter().filter(|variable| free.contains(&variable.name)).cloned().collect()
    }
}

pub struct Exporter<'a> {
    arena: &'a mut Arena,
    language: &'a Language,
    purpose: Purpose,
    names: Names,
    next_name: Box<dyn FnMut(Sort) -> Name + 'a>,
    given_out: FxHashSet<Name>,
    weak_so_far: usize,
    /// The variables that range over equality types only.
    equality: FxHashSet<Id>,
    /// The usual letter for each variable whose class has one.
    letters: FxHashMap<Id, Name>,
    /// The nodes so far of the type that is being exported.
    size: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    /// Every rigid variable keeps the name that it was written with.
    Equations,
    /// The same, unless another variable in the message has that name.
    Error,
    Result,
    /// A result in which the variables that the value restriction left over are marked.
    ResultWithWeakVariables,
}

impl<'a> Exporter<'a> {
    pub fn for_equations(engine: &'a mut Engine<'_>) -> Exporter<'a> {
        let taken = engine.arena.rigid_names();
        Exporter::new(engine, &taken, Purpose::Equations)
    }

    /// Goes on from `names`. A name that the question has written is given to no other variable.
    pub fn for_error(engine: &'a mut Engine<'_>, mut names: Names) -> Exporter<'a> {
        let rigid: FxHashSet<Name> = engine.arena.rigid_names().into_iter().collect();
        let mut taken = engine.problem.term.annotation_variables();
        for NamedType { name, ty } in &engine.named {
            if engine.arena.is_unknown(*ty) && !is_blank(name) && !rigid.contains(name) {
                names.entry(engine.arena.find(*ty)).or_insert(name.clone());
            }
            taken.push(name.clone());
        }
        taken.extend(rigid);
        taken.extend(names.values().cloned());
        let constraints: Vec<Constraint> =
            engine.wanted.iter().cloned().map(WantedConstraint::into_constraint).collect();
        let mut exporter = Exporter { names, ..Exporter::new(engine, &taken, Purpose::Error) };
        exporter.note_constraints(&constraints);
        exporter
    }

    fn for_result(engine: &'a mut Engine<'_>, fixed: Vec<NamedType>) -> Exporter<'a> {
        let purpose = if engine.shows_weak_variables() { Purpose::ResultWithWeakVariables } else { Purpose::Result };
        let taken: Vec<Name> = fixed.iter().map(|variable| variable.name.clone()).collect();
        let mut exporter = Exporter::new(engine, &taken, purpose);
        for variable in fixed {
            exporter.names.insert(variable.ty, variable.name);
        }
        exporter
    }

    fn new(engine: &'a mut Engine<'_>, taken: &[Name], purpose: Purpose) -> Exporter<'a> {
        Exporter {
            arena: &mut engine.arena,
            language: engine.language,
            purpose,
            names: FxHashMap::default(),
            next_name: Box::new(engine.language.notation.fresh_variables(taken)),
            given_out: taken.iter().cloned().collect(),
            weak_so_far: 0,
            equality: FxHashSet::default(),
            letters: FxHashMap::default(),
            size: 0,
        }
    }

    /// Goes on from the names that an earlier exporter gave.
    pub fn continuing(mut self, names: Names) -> Exporter<'a> {
        for _ in 0..names.len() {
            (self.next_name)(Sort::Ordinary);
        }
        Exporter { names, ..self }
    }

    pub fn into_names(self) -> Names {
        self.names
    }

    pub fn ty(&mut self, id: Id) -> Result<Type, Limit> {
        self.size = 0;
        let ty = self.ty_at_depth(id, 0)?;
        self.arena.budget.spend(self.size)?;
        Ok(ty)
    }

    fn ty_at_depth(&mut self, id: Id, depth: usize) -> Result<Type, Limit> {
        self.size += 1;
        TYPE_NODES.check(self.size)?;
        DEPTH.check(depth)?;
        let (head, arguments) = self.arena.spine(id);
        let head = match self.arena.node(head) {
            Node::Constructor(head) => head.clone(),
            Node::Rigid(name, _) if self.purpose == Purpose::Equations => Head::Variable(name.clone()),
            Node::Rigid(name, _) if self.purpose == Purpose::Error => {
                Head::Variable(self.name_of_rigid(head, name.clone()))
            }
            _ => Head::Variable(self.name_of(head)),
        };
        let mut exported = Vec::with_capacity(arguments.len());
        for argument in arguments {
            exported.push(self.ty_at_depth(argument, depth + 1)?);
        }
        Ok(Type::new(head, exported))
    }

    fn named_types(&mut self, named: Vec<NamedType>) -> Result<Vec<(Name, Type)>, Limit> {
        let mut exported = Vec::new();
        for NamedType { name, ty } in named {
            exported.push((name, self.ty(ty)?));
        }
        Ok(exported)
    }

    /// A type with the constraints on its own variables. Equality shows in the names of variables instead.
    fn scheme(&mut self, ty: Id, constraints: &[Constraint]) -> Result<Scheme, Limit> {
        let body = self.ty(ty)?;
        let mut predicates = Vec::new();
        for constraint in constraints {
            if self.is_equality(constraint) {
                continue;
            }
            let subject = self.ty(constraint.subject)?;
            if subject.variables().iter().any(|variable| body.mentions(variable)) {
                predicates.push(Predicate { class: constraint.class.clone(), subject });
            }
        }
        self.arena.budget.spend(predicates.len() * predicates.len())?;
        predicates.sort();
        Ok(Scheme { bound: Vec::new(), predicates: self.language.classes.simplify(&predicates), body })
    }

    fn scheme_of_entry(&mut self, entry: &ScopeEntry) -> Result<Scheme, Limit> {
        let mut scheme = self.scheme(entry.ty, &entry.constraints)?;
        if entry.is_generic {
            for variable in self.arena.deeper_than(entry.ty, GENERIC - 1)? {
                scheme.bound.push(self.name_of(variable));
            }
        }
        Ok(scheme)
    }

    /// Notes what the constraints say of how their variables are to be named.
    fn note_constraints(&mut self, constraints: &[Constraint]) {
        for constraint in constraints {
            let variable = self.arena.find(constraint.subject);
            if let Some(class) = self.language.classes.get(&constraint.class)
                && let Some(letter) = &class.letter
            {
                self.letters.insert(variable, letter.clone());
            }
            if self.is_equality(constraint) {
                self.equality.insert(variable);
            }
        }
    }

    fn is_equality(&self, constraint: &Constraint) -> bool {
        Some(&constraint.class) == self.language.typing.equality.as_ref()
    }

    /// Two signatures may each have a variable of their own under one name. The one that comes later gets a prime.
    fn name_of_rigid(&mut self, variable: Id, written: Name) -> Name {
        if let Some(name) = self.names.get(&variable) {
            return name.clone();
        }
        let mut name = written;
        while self.names.values().any(|other| *other == name) {
            name = format!("{name}'").into();
        }
        self.names.insert(variable, name.clone());
        name
    }

    fn name_of(&mut self, variable: Id) -> Name {
        if let Some(name) = self.names.get(&variable) {
            return name.clone();
        }
        let mut attempt = 0;
        loop {
            let name = self.candidate_name(variable, attempt);
            if self.given_out.insert(name.clone()) {
                self.names.insert(variable, name.clone());
                return name;
            }
            attempt += 1;
        }
    }

    /// The next name to try for a variable, after `attempt` others turned out to be taken.
    fn candidate_name(&mut self, variable: Id, attempt: usize) -> Name {
        if self.purpose == Purpose::ResultWithWeakVariables && self.arena.level(variable) == Some(0) {
            return self.next_weak_name();
        }
        if let Some(letter) = self.letters.get(&variable) {
            return if attempt == 0 { letter.clone() } else { format!("{letter}{attempt}").into() };
        }
        let sort = if self.equality.contains(&variable) { Sort::Equality } else { Sort::Ordinary };
        (self.next_name)(sort)
    }

    fn next_weak_name(&mut self) -> Name {
        match self.language.typing.weak {
            Some(WeakNames::Numbered) => {
                self.weak_so_far += 1;
                format!("'_weak{}", self.weak_so_far).into()
            }
            Some(WeakNames::Lettered) | None => (self.next_name)(Sort::Weak),
        }
    }
}
