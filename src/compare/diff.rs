//! Where two types differ, as stretches of their printed text.

use rustc_hash::FxHashSet;
use similar::{Algorithm, DiffTag, capture_diff_slices};

use super::Comparer;
use crate::base::{Name, Span};
use crate::syntax::types::printer::{Notation, Printed};
use crate::syntax::types::substitution::Substitution;
use crate::syntax::types::{Head, Scheme, Sort, Type};

/// A printed type, with the parts to underline.
#[derive(Clone, Debug, Default)]
pub struct Marked {
    pub text: String,
    pub marks: Vec<Span>,
}

#[derive(Debug)]
pub struct Diff {
    pub submitted: Marked,
    pub reference: Marked,
    /// The first two subtrees that stand in the same place and differ, if possible by more than a variable's sort.
    pub parting: Option<(Type, Type)>,
}

/// Aligning tokens takes quadratic time, so longer stretches are underlined whole.
const MOST_TOKENS_ALIGNED: usize = 400;

impl Comparer<'_> {
    /// A renaming of the reference into the submitted type's variables, so that only real differences remain.
    pub fn renaming_into(&self, submitted: &Scheme, reference: &Scheme) -> Substitution {
        let mut renaming = self.renaming_by_place(&submitted.body, &reference.body);
        self.name_the_rest(&mut renaming, &reference.variables(), &submitted.variables());
        renaming
    }

    /// Gives variables of the reference the names that stand in their places in the submitted type, one to one.
    fn renaming_by_place(&self, submitted: &Type, reference: &Type) -> Substitution {
        let mut pairs = Vec::new();
        pair_variables(submitted, reference, &mut pairs);
        let mut renaming = Substitution::default();
        let mut used = FxHashSet::default();
        for VariablePair { submitted, reference } in pairs {
            let is_rigid = self.rigid.contains(submitted) || self.rigid.contains(reference);
            let is_paired = used.contains(submitted) || renaming.get(reference).is_some();
            if is_rigid || is_paired || Sort::of(submitted) != Sort::of(reference) {
                continue;
            }
            used.insert(submitted);
            renaming.bind(reference.clone(), Type::variable(submitted.clone()));
        }
        renaming
    }
}

/// Two variables that stand in the same place.
struct VariablePair<'a> {
    submitted: &'a Name,
    reference: &'a Name,
}

fn pair_variables<'a>(submitted: &'a Type, reference: &'a Type, pairs: &mut Vec<VariablePair<'a>>) {
    if let (Head::Variable(submitted), Head::Variable(reference)) = (&submitted.head, &reference.head) {
        pairs.push(VariablePair { submitted, reference });
    } else if submitted.head != reference.head {
        if is_near_miss(submitted, reference)
            && let Some(submitted) = first_variable(submitted)
            && let Some(reference) = first_variable(reference)
        {
            pairs.push(VariablePair { submitted, reference });
        }
        return;
    }
    for (submitted, reference) in submitted.arguments.iter().zip(&reference.arguments) {
        pair_variables(submitted, reference, pairs);
    }
}

/// A stray list or a lost arrow still leaves variables that the student meant as the reference's.
fn is_near_miss(submitted: &Type, reference: &Type) -> bool {
    if is_compound(submitted) && is_compound(reference) {
        return true;
    }
    let is_wrapped = |ty: &Type| ty.arguments.len() == 1 || ty.as_arrow().is_some();
    is_wrapped(submitted) != is_wrapped(reference) && submitted.size().abs_diff(reference.size()) == 1
}

fn is_compound(ty: &Type) -> bool {
    !ty.arguments.is_empty()
}

fn first_variable(ty: &Type) -> Option<&Name> {
    ty.subtrees().find_map(Type::as_variable)
}

/// Compares two schemes whose variables have been brought into line.
pub fn diff(submitted: &Scheme, reference: &Scheme, notation: &Notation) -> Diff {
    let mut walk = Walk {
        submitted: Side::new(submitted, reference, notation),
        reference: Side::new(reference, submitted, notation),
        parting: None,
    };
    walk.compare(&submitted.body, &reference.body);
    Diff { submitted: walk.submitted.into_marked(), reference: walk.reference.into_marked(), parting: walk.parting }
}

/// A walk over both types at once, in the order of [`Type::subtrees`].
struct Walk {
    submitted: Side,
    reference: Side,
    parting: Option<(Type, Type)>,
}

impl Walk {
    fn compare(&mut self, submitted: &Type, reference: &Type) {
        let agrees = submitted.head == reference.head && submitted.arguments.len() == reference.arguments.len();
        if !agrees || is_shifted(submitted, reference) {
            self.mark_difference(submitted, reference);
            return;
        }
        self.submitted.next += 1;
        self.reference.next += 1;
        for (submitted, reference) in submitted.arguments.iter().zip(&reference.arguments) {
            self.compare(submitted, reference);
        }
    }

    fn mark_difference(&mut self, submitted: &Type, reference: &Type) {
        let replaces_parting = match &self.parting {
            Some((one, other)) => differ_only_in_sort(one, other) && !differ_only_in_sort(submitted, reference),
            None => true,
        };
        if replaces_parting {
            self.parting = Some((submitted.clone(), reference.clone()));
        }
        let submitted_span = self.submitted.pass_over(submitted);
        let reference_span = self.reference.pass_over(reference);
        if is_compound(submitted)
            && is_compound(reference)
            && let Some(unshared) = self.unshared_tokens(submitted_span, reference_span)
        {
            self.submitted.marks.extend(unshared.submitted);
            self.reference.marks.extend(unshared.reference);
        } else {
            self.submitted.marks.push(submitted_span);
            self.reference.marks.push(reference_span);
        }
    }

    /// The runs of tokens that the two stretches do not share, if they share most of them.
    fn unshared_tokens(&self, submitted_span: Span, reference_span: Span) -> Option<Unshared> {
        let submitted = tokens(&self.submitted.printed.text, submitted_span);
        let reference = tokens(&self.reference.printed.text, reference_span);
        if submitted.len() > MOST_TOKENS_ALIGNED || reference.len() > MOST_TOKENS_ALIGNED {
            return None;
        }
        let operations =
            capture_diff_slices(Algorithm::Myers, &self.submitted.texts(&submitted), &self.reference.texts(&reference));
        if similar::diff_ratio(&operations, submitted.len(), reference.len()) < 0.5 {
            return None;
        }
        let mut unshared = Unshared::default();
        for operation in operations {
            if operation.tag() == DiffTag::Equal {
                continue;
            }
            if let Some(run) = covering(&submitted[operation.old_range()]) {
                unshared.submitted.push(run);
            }
            if let Some(run) = covering(&reference[operation.new_range()]) {
                unshared.reference.push(run);
            }
        }
        Some(unshared)
    }
}

fn differ_only_in_sort(one: &Type, other: &Type) -> bool {
    let (Some(one), Some(other)) = (one.as_variable(), other.as_variable()) else { return false };
    Sort::of(one) != Sort::of(other)
}

#[derive(Default)]
struct Unshared {
    submitted: Vec<Span>,
    reference: Vec<Span>,
}

fn covering(tokens: &[Span]) -> Option<Span> {
    Some(tokens.first()?.to(*tokens.last()?))
}

struct Side {
    printed: Printed,
    marks: Vec<Span>,
    /// The number of the subtree that the walk has come to.
    next: usize,
}

impl Side {
    /// Prints the scheme, and marks its constraints that the `other` one lacks.
    fn new(scheme: &Scheme, other: &Scheme, notation: &Notation) -> Side {
        let printed = notation.laid_out(scheme);
        let mut marks = Vec::new();
        for (predicate, span) in scheme.predicates.iter().zip(&printed.predicates) {
            if !other.predicates.contains(predicate) {
                marks.push(*span);
            }
        }
        Side { printed, marks, next: 0 }
    }

    /// Moves past the whole subtree that the walk has come to, and says where it is printed.
    fn pass_over(&mut self, subtree: &Type) -> Span {
        let span = self.printed.subtrees[self.next];
        self.next += subtree.size();
        span
    }

    fn texts(&self, tokens: &[Span]) -> Vec<&str> {
        tokens.iter().map(|token| token.of(&self.printed.text)).collect()
    }

    fn into_marked(self) -> Marked {
        Marked { text: self.printed.text, marks: self.marks }
    }
}

/// Whether two functions take different numbers of arguments from the start, so that comparing them place by place
/// would mark everything after the first.
fn is_shifted(submitted: &Type, reference: &Type) -> bool {
    let (submitted_parameters, submitted_result) = submitted.uncurried();
    let (reference_parameters, reference_result) = reference.uncurried();
    if submitted_parameters.len() == reference_parameters.len() {
        return false;
    }
    if submitted_parameters.first() == reference_parameters.first() {
        return false;
    }
    let shorter_result =
        if submitted_parameters.len() < reference_parameters.len() { submitted_result } else { reference_result };
    let could_be_an_instance = shorter_result.as_variable().is_some() && submitted_result != reference_result;
    !could_be_an_instance
}

/// The words and signs of a printed type. Each bracket and comma is a token by itself.
pub fn tokens(text: &str, within: Span) -> Vec<Span> {
    let mut tokens: Vec<Span> = Vec::new();
    let mut is_after_word = false;
    for (offset, c) in within.of(text).char_indices() {
        let span = Span::new(offset, offset + c.len_utf8()).shifted(within.start);
        let is_in_word = !" ()[],".contains(c);
        if is_in_word
            && is_after_word
            && let Some(word) = tokens.last_mut()
        {
            word.end = span.end;
        } else if c != ' ' {
            tokens.push(span);
        }
        is_after_word = is_in_word;
    }
    tokens
}
