//! Whether work with a slip in it is still recognisably the same problem.
//!
//! What counts is how much of the real work is still there, in the same places. Size alone is no evidence.

use rustc_hash::FxHashMap;
use similar::{Algorithm, capture_diff_slices, diff_ratio};

use super::slips::{differ_by_one_slip, sorted_leaves};
use crate::base::limits::{Budget, Limit};
use crate::base::{Name, Span};
use crate::syntax::terms::equivalence::correspondence;
use crate::syntax::terms::{Term, TermKind};
use crate::syntax::types::{Equation, Type};

/// Aligning two terms takes quadratic time, so larger ones that differ in shape are left to a person.
const MOST_NODES_ALIGNED: usize = 400;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Resemblance {
    AnotherProblem,
    /// Too far to follow, and too near to dismiss.
    Doubtful,
    /// Near enough to follow, but a person should see what that earns.
    SameProblem,
    OneSlip,
}

impl Resemblance {
    pub fn is_followed(self) -> bool {
        self >= Resemblance::SameProblem
    }
}

/// How many of their variables and base types two sets of equations have in the same places.
#[derive(Clone, Copy, Debug)]
pub struct Overlap {
    pub shared: usize,
    /// How many the larger set has.
    total: usize,
    /// Whether one set has the other's variables and base types in other places.
    is_rearranged: bool,
    /// Whether the submitted set is the other less one equation, and is not empty.
    lacks_just_one: bool,
    /// Whether one small slip accounts for all that differs.
    pub is_one_slip: bool,
}

impl Overlap {
    pub fn of(submitted: &[Equation], reference: &[Equation], budget: &mut Budget) -> Result<Overlap, Limit> {
        let submitted_leaves = sorted_leaves(submitted);
        let reference_leaves = sorted_leaves(reference);
        budget.spend(1 + submitted_leaves.len() * reference.len() + reference_leaves.len())?;

        let mut unpaired: Vec<&Equation> = reference.iter().collect();
        let mut inexact = Vec::new();
        let mut shared = 0;
        for equation in submitted {
            let flipped = equation.flipped();
            match unpaired.iter().position(|other| *other == equation || **other == flipped) {
                Some(index) => shared += sorted_leaves([unpaired.swap_remove(index)]).len(),
                None => inexact.push(equation),
            }
        }
        let lacks_just_one = inexact.is_empty() && unpaired.len() == 1;
        for equation in inexact {
            // Anyone can write `X = X`.
            if equation.left == equation.right {
                continue;
            }
            let best = (0..unpaired.len()).max_by_key(|index| shared_by_equations(equation, unpaired[*index]));
            if let Some(index) = best {
                shared += shared_by_equations(equation, unpaired.swap_remove(index));
            }
        }
        let is_rearranged = submitted_leaves == reference_leaves && submitted.len() == reference.len();
        Ok(Overlap {
            shared,
            total: submitted_leaves.len().max(reference_leaves.len()),
            is_rearranged: !submitted.is_empty() && is_rearranged,
            lacks_just_one: !submitted.is_empty() && lacks_just_one,
            is_one_slip: differ_by_one_slip(submitted, reference, budget)?,
        })
    }

    pub fn resemblance(self) -> Resemblance {
        // The one equation that is lacking may be nearly the whole problem.
        let keeps_little = self.lacks_just_one && 3 * self.shared < self.total;
        let keeps_most = 2 * self.shared > self.total || self.is_rearranged || (self.lacks_just_one && !keeps_little);
        if keeps_most && self.is_one_slip {
            Resemblance::OneSlip
        } else if 3 * self.shared > 2 * self.total || self.is_rearranged {
            // Half is too little here: whoever copies the variables that stand on the left has that much.
            Resemblance::SameProblem
        } else if keeps_most
            || keeps_little
            || (self.shared > 0 && (self.is_one_slip || 5 * self.shared >= 2 * self.total))
        {
            Resemblance::Doubtful
        } else {
            Resemblance::AnotherProblem
        }
    }

    /// In a set as small as `{X = Nat}`, one slip leaves only half. That is enough where there is other evidence.
    pub fn differs_in_one_place(self) -> bool {
        self.shared > 0 && self.shared + 1 == self.total
    }

    pub fn is_whole(self) -> bool {
        self.shared == self.total
    }

    pub fn is_greater_than(self, other: Overlap) -> bool {
        self.shared * other.total.max(1) > other.shared * self.total.max(1)
    }
}

fn shared_by_equations(one: &Equation, other: &Equation) -> usize {
    let straight = shared_by_types(&one.left, &other.left) + shared_by_types(&one.right, &other.right);
    let crossed = shared_by_types(&one.left, &other.right) + shared_by_types(&one.right, &other.left);
    straight.max(crossed)
}

/// How many variables and base types stand in the same places in both.
pub fn shared_by_types(one: &Type, other: &Type) -> usize {
    if one.head != other.head {
        return 0;
    }
    if one.arguments.is_empty() {
        return 1;
    }
    one.arguments.iter().zip(&other.arguments).map(|(one, other)| shared_by_types(one, other)).sum()
}

/// A slip in rectifying or annotating moves names about, and leaves the shape of the term. Forms must be expanded.
pub fn of_terms(submitted: &Term, original: &Term) -> Resemblance {
    if correspondence(submitted, original).is_some() {
        return Resemblance::OneSlip;
    }
    let submitted = Outline::of(submitted);
    let original = Outline::of(original);
    if submitted.shape == original.shape {
        let kept = submitted.leaves.iter().zip(&original.leaves).filter(|(one, other)| original.is_kept(one, other));
        let kept = kept.count();
        if 2 * kept > original.leaves.len() {
            return if kept + 1 >= original.leaves.len() { Resemblance::OneSlip } else { Resemblance::SameProblem };
        }
    }
    if submitted.shape.len().max(original.shape.len()) > MOST_NODES_ALIGNED {
        return Resemblance::Doubtful;
    }
    let operations = capture_diff_slices(Algorithm::Myers, &submitted.spelled, &original.spelled);
    if diff_ratio(&operations, submitted.spelled.len(), original.spelled.len()) > 0.7 {
        Resemblance::Doubtful
    } else {
        Resemblance::AnotherProblem
    }
}

/// A term as a row of nodes, parents first.
struct Outline {
    shape: Vec<Node>,
    /// The same, with each leaf named.
    spelled: Vec<(Node, Option<Leaf>)>,
    leaves: Vec<NamedLeaf>,
    binders: Vec<Name>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Node {
    Leaf,
    Lambda,
    Application,
    /// Any other construct, by how many parts it has.
    Other(usize),
}

#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Leaf {
    /// A variable, by the number of its binder.
    Bound(usize),
    Free(Name),
}

struct NamedLeaf {
    leaf: Leaf,
    name: Name,
}

impl Outline {
    fn of(term: &Term) -> Outline {
        let bound = term.bound_names();
        let numbers: FxHashMap<Span, usize> = bound.iter().enumerate().map(|(number, (_, at))| (*at, number)).collect();
        let binders_of_uses: FxHashMap<Span, Option<Span>> =
            term.uses().iter().map(|used| (used.span, used.binder)).collect();
        let binders = bound.iter().map(|(name, _)| (*name).clone()).collect();
        let mut outline = Outline { shape: Vec::new(), spelled: Vec::new(), leaves: Vec::new(), binders };
        for subterm in term.subterms() {
            let node = match &subterm.kind {
                TermKind::Annotated(..) => continue,
                TermKind::Lambda(..) => Node::Lambda,
                TermKind::Apply(..) => Node::Application,
                _ if subterm.children().is_empty() => Node::Leaf,
                _ => Node::Other(subterm.children().len()),
            };
            outline.shape.push(node);
            if node != Node::Leaf {
                outline.spelled.push((node, None));
                continue;
            }
            let name = match &subterm.kind {
                TermKind::Literal(_, word) => word.clone(),
                _ => subterm.name().cloned().unwrap_or_default(),
            };
            let binder = binders_of_uses.get(&subterm.span).copied().flatten();
            let leaf = match binder.and_then(|at| numbers.get(&at)) {
                Some(number) => Leaf::Bound(*number),
                None => Leaf::Free(name.clone()),
            };
            outline.spelled.push((node, Some(leaf.clone())));
            outline.leaves.push(NamedLeaf { leaf, name });
        }
        outline
    }

    /// Whether a leaf is the original one, or is what renaming its binder or its namesake badly makes of it.
    fn is_kept(&self, submitted: &NamedLeaf, original: &NamedLeaf) -> bool {
        match submitted.leaf {
            Leaf::Bound(number) => self.binders.get(number) == Some(&original.name),
            Leaf::Free(_) => submitted.name == original.name,
        }
    }
}
