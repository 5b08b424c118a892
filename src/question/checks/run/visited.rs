//! The sets that a run has been at. Coming to one again earns nothing.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::syntax::types::Equation;

/// For each set, the least size that it was written in. To take out a repeat is progress, and to add one is not.
#[derive(Default)]
pub struct Visited(FxHashMap<BTreeSet<Equation>, usize>);

impl Visited {
    pub fn add(&mut self, equations: &[Equation]) {
        let least = self.0.entry(equations.iter().cloned().collect()).or_insert(usize::MAX);
        *least = size(equations).min(*least);
    }

    pub fn contains(&self, equations: &[Equation]) -> bool {
        let set: BTreeSet<Equation> = equations.iter().cloned().collect();
        self.0.get(&set).is_some_and(|least| *least <= size(equations))
    }
}

fn size(equations: &[Equation]) -> usize {
    equations.iter().map(Equation::size).sum()
}
