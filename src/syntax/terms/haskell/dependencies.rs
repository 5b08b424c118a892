//! Sorts Haskell's definitions, which may stand in any order, into groups that can be typed one after another.

use rustc_hash::FxHashMap;

use crate::syntax::terms::{Binding, Group};

/// The smallest recursive groups, each after those that it uses. A use of a name with a signature does not count
/// while sorting, since its type is known from the start.
pub fn in_dependency_order(bindings: Vec<Binding>) -> Vec<Group> {
    let inferred = bindings.iter().enumerate().filter(|(_, binding)| binding.signature.is_none());
    let definer: FxHashMap<_, _> = inferred
        .flat_map(|(index, binding)| binding.pattern.names().into_iter().map(move |(name, _)| (name, index)))
        .collect();
    let uses = |binding: &Binding| {
        binding.value.free_names().iter().filter_map(|found| definer.get(found.name).copied()).collect()
    };
    let mut search = Search {
        uses: bindings.iter().map(uses).collect(),
        state: vec![State::New; bindings.len()],
        ..Search::default()
    };
    for index in 0..bindings.len() {
        search.visit(index);
    }

    let signatures =
        bindings.iter().filter_map(|binding| Some((binding.pattern.clone(), binding.signature.clone()?))).collect();
    let mut bindings: Vec<Option<Binding>> = bindings.into_iter().map(Some).collect();
    let group =
        |members: &Vec<usize>| Group::new(true, members.iter().filter_map(|index| bindings[*index].take()).collect());
    let mut groups: Vec<Group> = search.components.iter().map(group).collect();
    if let Some(first) = groups.first_mut() {
        first.signatures = signatures;
    }
    groups
}

/// Tarjan's search for strongly connected components.
#[derive(Default)]
struct Search {
    uses: Vec<Vec<usize>>,
    state: Vec<State>,
    stack: Vec<usize>,
    components: Vec<Vec<usize>>,
}

#[derive(Clone, Copy)]
enum State {
    New,
    OnStack(usize),
    Done,
}

impl Search {
    /// The lowest place on the stack that `node` reaches.
    fn visit(&mut self, node: usize) -> usize {
        match self.state[node] {
            State::OnStack(place) => return place,
            State::Done => return usize::MAX,
            State::New => {}
        }
        let place = self.stack.len();
        self.state[node] = State::OnStack(place);
        self.stack.push(node);
        let lowest =
            std::mem::take(&mut self.uses[node]).into_iter().map(|used| self.visit(used)).fold(place, usize::min);
        if lowest == place {
            let mut members = self.stack.split_off(place);
            members.sort_unstable();
            members.iter().for_each(|member| self.state[*member] = State::Done);
            self.components.push(members);
        }
        lowest
    }
}
