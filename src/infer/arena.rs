//! Types under construction: nodes in one table, joined by union-find, with a level on every variable.
//!
//! A variable's level is the depth of the outermost `let` that can see it, so generalising is a matter of comparing
//! levels, as in Kiselyov's `sound_eager`. Types share structure, so every walk visits a node once.

use rustc_hash::FxHashMap;

use crate::base::Name;
use crate::base::limits::{Budget, DEPTH, Limit};
use crate::syntax::types::Head;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Id(u32);

pub type Level = u32;

/// The level of a quantified variable.
pub const GENERIC: Level = Level::MAX;

#[derive(Clone, Debug)]
pub enum Node {
    Variable(Level),
    /// A variable that stands for every type, and so equals only itself.
    Rigid(Name, Level),
    Constructor(Head),
    /// One argument at a time, so that `f a` can match `Either e a`.
    Apply(Id, Id),
    Link(Id),
}

/// Why two types do not unify.
#[derive(Clone, Copy, Debug)]
pub enum Failure {
    Clash(Id, Id),
    Occurs { variable: Id, inside: Id },
    Escape { rigid: Id },
    Limit(Limit),
}

#[derive(Default)]
pub struct Arena {
    nodes: Vec<Node>,
    /// For each node, the last walk that visited it.
    visited: Vec<u32>,
    walks: u32,
    /// What the latest unification overwrote, so that it can be undone.
    overwritten: Vec<(Id, Node)>,
    is_unifying: bool,
    pub budget: Budget,
    /// Only a mistake that is made on purpose sets this.
    pub skips_occurs_check: bool,
}

/// An arrow takes two nodes, so the recursion here may go deeper than the written type does.
const NODES_PER_LEVEL: usize = 4;

impl From<Limit> for Failure {
    fn from(limit: Limit) -> Failure {
        Failure::Limit(limit)
    }
}

impl Arena {
    pub fn add(&mut self, node: Node) -> Id {
        self.nodes.push(node);
        self.visited.push(0);
        Id(self.nodes.len() as u32 - 1)
    }

    pub fn applied(&mut self, head: Head, arguments: &[Id]) -> Id {
        let mut applied = self.add(Node::Constructor(head));
        for argument in arguments {
            applied = self.add(Node::Apply(applied, *argument));
        }
        applied
    }

    pub fn node(&self, id: Id) -> &Node {
        &self.nodes[id.0 as usize]
    }

    pub fn set(&mut self, id: Id, node: Node) {
        let before = std::mem::replace(&mut self.nodes[id.0 as usize], node);
        if self.is_unifying {
            self.overwritten.push((id, before));
        }
    }

    /// The node that `id` is linked to in the end. The path is shortened on the way.
    pub fn find(&mut self, mut id: Id) -> Id {
        while let Node::Link(next) = *self.node(id) {
            if let Node::Link(after) = *self.node(next) {
                self.set(id, Node::Link(after));
            }
            id = next;
        }
        id
    }

    /// What is applied, and its arguments.
    pub fn spine(&mut self, id: Id) -> (Id, Vec<Id>) {
        let mut head = self.find(id);
        let mut arguments = Vec::new();
        while let Node::Apply(function, argument) = *self.node(head) {
            arguments.push(argument);
            head = self.find(function);
        }
        arguments.reverse();
        (head, arguments)
    }

    /// The arguments of `id`, if it is known to be made by `wanted`.
    pub fn arguments_of(&mut self, id: Id, wanted: &Head) -> Option<Vec<Id>> {
        let (head, arguments) = self.spine(id);
        match self.node(head) {
            Node::Constructor(head) if head == wanted => Some(arguments),
            _ => None,
        }
    }

    /// The level of `id`, if it is a variable that nothing has bound yet.
    pub fn level(&mut self, id: Id) -> Option<Level> {
        let id = self.find(id);
        if let Node::Variable(level) = *self.node(id) { Some(level) } else { None }
    }

    pub fn is_unknown(&mut self, id: Id) -> bool {
        self.level(id).is_some()
    }

    pub fn rigid_names(&self) -> Vec<Name> {
        let mut names = Vec::new();
        for node in &self.nodes {
            if let Node::Rigid(name, _) = node {
                names.push(name.clone());
            }
        }
        names
    }

    pub fn unify(&mut self, left: Id, right: Id) -> Result<(), Failure> {
        self.overwritten.clear();
        self.is_unifying = true;
        let outcome = self.unify_at(left, right, 0);
        self.is_unifying = false;
        outcome
    }

    /// Takes back the latest unification. Nothing may come between the two, since even `find` changes links.
    pub fn undo_unification(&mut self) {
        while let Some((id, before)) = self.overwritten.pop() {
            self.nodes[id.0 as usize] = before;
        }
    }

    /// Whether the two have different constructors in some place. Nothing is bound.
    pub fn clash(&mut self, left: Id, right: Id) -> bool {
        let outcome = self.unify(left, right);
        self.undo_unification();
        matches!(outcome, Err(Failure::Clash(..)))
    }

    fn unify_at(&mut self, left: Id, right: Id, depth: usize) -> Result<(), Failure> {
        let (left, right) = (self.find(left), self.find(right));
        self.budget.spend(1)?;
        DEPTH.check(depth / NODES_PER_LEVEL)?;
        match (self.node(left), self.node(right)) {
            _ if left == right => Ok(()),
            (&Node::Variable(level), _) => self.bind(left, level, right),
            (_, &Node::Variable(level)) => self.bind(right, level, left),
            (Node::Constructor(one), Node::Constructor(other)) if one == other => Ok(()),
            (&Node::Apply(function, argument), &Node::Apply(other_function, other_argument)) => {
                let functions = (self.find(function), self.find(other_function));
                self.unify_at(functions.0, functions.1, depth + 1).map_err(|failure| match failure {
                    // Different constructors: name the whole types, not their heads.
                    Failure::Clash(one, other) if (one, other) == functions => Failure::Clash(left, right),
                    failure => failure,
                })?;
                self.unify_at(argument, other_argument, depth + 1)?;
                // Join the two, or shared parts would be compared again and again.
                if !self.skips_occurs_check && self.find(left) != self.find(right) {
                    self.set(left, Node::Link(right));
                }
                Ok(())
            }
            _ => Err(Failure::Clash(left, right)),
        }
    }

    fn bind(&mut self, variable: Id, level: Level, ty: Id) -> Result<(), Failure> {
        let leaves = self.leaves(ty)?;
        if leaves.contains(&variable) {
            return if self.skips_occurs_check { Ok(()) } else { Err(Failure::Occurs { variable, inside: ty }) };
        }
        for leaf in leaves {
            match *self.node(leaf) {
                Node::Rigid(_, own) if own > level => return Err(Failure::Escape { rigid: leaf }),
                // Lower the level as well, or an enclosing `let` would generalise a variable that is still in scope.
                Node::Variable(own) => self.set(leaf, Node::Variable(own.min(level))),
                _ => {}
            }
        }
        self.set(variable, Node::Link(ty));
        Ok(())
    }

    /// The variables of a type, rigid or not, each once and from left to right.
    pub fn leaves(&mut self, ty: Id) -> Result<Vec<Id>, Limit> {
        self.walks += 1;
        let mut leaves = Vec::new();
        // The next node is kept out of `waiting`, so that a type of one node needs no allocation for it.
        let mut next = Some(ty);
        let mut waiting = Vec::new();
        while let Some(id) = next.take().or_else(|| waiting.pop()) {
            let id = self.find(id);
            if self.visited[id.0 as usize] == self.walks {
                continue;
            }
            self.visited[id.0 as usize] = self.walks;
            self.budget.spend(1)?;
            match *self.node(id) {
                Node::Variable(_) | Node::Rigid(..) => leaves.push(id),
                Node::Apply(function, argument) => {
                    waiting.push(argument);
                    next = Some(function);
                }
                Node::Constructor(_) | Node::Link(_) => {}
            }
        }
        Ok(leaves)
    }

    /// The variables of a type that were made inside `level` and that nothing outside has seen.
    pub fn deeper_than(&mut self, ty: Id, level: Level) -> Result<Vec<Id>, Limit> {
        let mut leaves = self.leaves(ty)?;
        leaves.retain(|leaf| matches!(*self.node(*leaf), Node::Variable(own) if own > level));
        Ok(leaves)
    }

    /// Moves the variables deeper than `level` out to it, so that leaving a definition there does not generalise them.
    pub fn pin(&mut self, ty: Id, level: Level) -> Result<(), Limit> {
        for variable in self.deeper_than(ty, level)? {
            self.set(variable, Node::Variable(level));
        }
        Ok(())
    }

    /// A copy with a new variable of `level` for each generic one. `copies` carries the choice from call to call.
    pub fn instantiate(&mut self, ty: Id, level: Level, copies: &mut FxHashMap<Id, Id>) -> Result<Id, Limit> {
        self.instantiate_at(ty, level, copies, 0)
    }

    fn instantiate_at(
        &mut self,
        ty: Id,
        level: Level,
        copies: &mut FxHashMap<Id, Id>,
        depth: usize,
    ) -> Result<Id, Limit> {
        let ty = self.find(ty);
        if let Some(copy) = copies.get(&ty) {
            return Ok(*copy);
        }
        self.budget.spend(1)?;
        DEPTH.check(depth / NODES_PER_LEVEL)?;
        let copy = match *self.node(ty) {
            Node::Variable(GENERIC) => self.add(Node::Variable(level)),
            Node::Apply(function, argument) => {
                let function = self.instantiate_at(function, level, copies, depth + 1)?;
                let argument = self.instantiate_at(argument, level, copies, depth + 1)?;
                self.add(Node::Apply(function, argument))
            }
            _ => return Ok(ty),
        };
        copies.insert(ty, copy);
        Ok(copy)
    }

    /// Whether the two are the same type already, with no variable left to bind.
    pub fn are_same(&mut self, left: Id, right: Id) -> Result<bool, Limit> {
        let mut waiting = vec![(left, right)];
        while let Some((left, right)) = waiting.pop() {
            self.budget.spend(1)?;
            let (left, right) = (self.find(left), self.find(right));
            match (self.node(left), self.node(right)) {
                _ if left == right => {}
                (Node::Constructor(one), Node::Constructor(other)) if one == other => {}
                (&Node::Apply(f, a), &Node::Apply(g, b)) => waiting.extend([(f, g), (a, b)]),
                _ => return Ok(false),
            }
        }
        Ok(true)
    }
}
