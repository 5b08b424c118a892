//! Sorts Haskell's definitions, which may stand in any order, into groups that can be typed one after another.

use rustc_hash::FxHashMap;

use crate::syntax::terms::{Binding, Group, signatures_of};

/// The smallest recursive groups, each after those that it uses.
pub fn in_dependency_order(bindings: Vec<Binding>) -> Vec<Group> {
    let components = strongly_connected_components(dependencies(&bindings));
    let signatures = signatures_of(&bindings);

    let mut ungrouped: Vec<Option<Binding>> = bindings.into_iter().map(Some).collect();
    let mut groups = Vec::new();
    for component in components {
        let mut members = Vec::new();
        for index in component {
            members.push(ungrouped[index].take().expect("each binding is in one component"));
        }
        groups.push(Group::new(true, members));
    }
    // From the first group on, the signatures are in scope in all of them.
    if let Some(first) = groups.first_mut() {
        first.signatures = signatures;
    }
    groups
}

/// For each binding, the indices of those that it uses. A use of a name with a signature does not count, since its
/// type is known from the start.
fn dependencies(bindings: &[Binding]) -> Vec<Vec<usize>> {
    let mut index_by_name = FxHashMap::default();
    for (index, binding) in bindings.iter().enumerate() {
        if binding.signature.is_none() {
            for (name, _) in binding.pattern.names() {
                index_by_name.insert(name, index);
            }
        }
    }
    let mut dependencies = Vec::new();
    for binding in bindings {
        let free_names = binding.value.free_names();
        let used = free_names.iter().filter_map(|free| index_by_name.get(free.name).copied());
        dependencies.push(used.collect());
    }
    dependencies
}

/// The components of the graph with these `edges` from each node. Each comes after all that it leads to.
fn strongly_connected_components(edges: Vec<Vec<usize>>) -> Vec<Vec<usize>> {
    let nodes = edges.len();
    let mut search = Search { edges, state: vec![State::New; nodes], stack: Vec::new(), components: Vec::new() };
    for node in 0..nodes {
        search.visit(node);
    }
    search.components
}

/// Tarjan's search for strongly connected components.
struct Search {
    edges: Vec<Vec<usize>>,
    state: Vec<State>,
    stack: Vec<usize>,
    components: Vec<Vec<usize>>,
}

#[derive(Clone, Copy)]
enum State {
    New,
    OnStack { place: usize },
    Done,
}

impl Search {
    /// The lowest place on the stack that `node` reaches.
    fn visit(&mut self, node: usize) -> usize {
        match self.state[node] {
            State::OnStack { place } => return place,
            State::Done => return usize::MAX,
            State::New => {}
        }
        let place = self.stack.len();
        self.state[node] = State::OnStack { place };
        self.stack.push(node);
        let mut lowest = place;
        for next in std::mem::take(&mut self.edges[node]) {
            lowest = lowest.min(self.visit(next));
        }
        // Nothing from here on leads further back, so it is a component.
        if lowest == place {
            let mut members = self.stack.split_off(place);
            members.sort_unstable();
            for member in &members {
                self.state[*member] = State::Done;
            }
            self.components.push(members);
        }
        lowest
    }
}
