//! Where two types differ, as stretches of their printed text.

use similar::{Algorithm, DiffTag, capture_diff_slices};

use super::Comparer;
use crate::base::{Name, Span};
use crate::syntax::types::printer::{Notation, Printed, Variables};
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
    /// The first two subtrees that stand in the same place and differ.
    pub parting: Option<(Type, Type)>,
}

/// Aligning tokens takes quadratic time, so longer stretches are underlined whole.
const MOST_TOKENS_ALIGNED: usize = 400;

impl Comparer<'_> {
    /// A renaming of the reference into the submitted type's variables, so that only real differences remain.
    pub fn renaming_into(&self, submitted: &Scheme, reference: &Scheme) -> Substitution {
        let mut pairs = Vec::new();
        pair_variables(&submitted.body, &reference.body, &mut pairs);
        let (mut renaming, mut used) = (Substitution::default(), rustc_hash::FxHashSet::default());
        for (theirs, ours) in pairs {
            let is_free = !self.rigid.contains(ours) && !self.rigid.contains(theirs) && renaming.get(ours).is_none();
            if is_free && Sort::of(ours) == Sort::of(theirs) && used.insert(theirs) {
                renaming.bind(ours.clone(), Type::variable(theirs.clone()));
            }
        }
        let mut taken = submitted.variables();
        let variables = taken.first().and_then(style_of).unwrap_or(self.language.notation.variables);
        let notation = Notation { variables, ..self.language.notation.clone() };
        taken.extend_from_slice(self.rigid);
        let mut fresh = notation.fresh_variables(&taken);
        for variable in reference.variables().into_iter().filter(|variable| !self.rigid.contains(variable)) {
            let keeps_its_name = Sort::of(&variable) == Sort::Weak && !taken.contains(&variable);
            if renaming.get(&variable).is_none() && !keeps_its_name {
                renaming.bind(variable.clone(), Type::variable(fresh(Sort::of(&variable))));
            }
        }
        renaming
    }
}

fn pair_variables<'a>(submitted: &'a Type, reference: &'a Type, pairs: &mut Vec<(&'a Name, &'a Name)>) {
    match (&submitted.head, &reference.head) {
        (Head::Variable(theirs), Head::Variable(ours)) => pairs.push((theirs, ours)),
        (theirs, ours) if theirs == ours => {}
        // A stray list or a lost arrow still leaves variables that the student meant as ours.
        _ => {
            let leaf = |ty: &'a Type| ty.subtrees().find_map(Type::as_variable);
            let is_wrapped = |ty: &Type| ty.arguments.len() == 1 || ty.as_arrow().is_some();
            let both_are_compound = !submitted.arguments.is_empty() && !reference.arguments.is_empty();
            if both_are_compound
                || is_wrapped(submitted) != is_wrapped(reference) && submitted.size().abs_diff(reference.size()) == 1
            {
                pairs.extend(leaf(submitted).zip(leaf(reference)));
            }
            return;
        }
    }
    submitted.arguments.iter().zip(&reference.arguments).for_each(|(theirs, ours)| pair_variables(theirs, ours, pairs));
}

fn style_of(variable: &Name) -> Option<Variables> {
    Some(match variable.chars().next()? {
        '\'' => Variables::Quoted,
        'X' if variable.len() > 1 => Variables::Numbered,
        'A'..='Z' => Variables::Capitals,
        'a'..='z' => Variables::Letters,
        'α'..='ω' => Variables::Greek,
        _ => return None,
    })
}

/// Compares two schemes whose variables have been brought into line.
pub fn diff(submitted: &Scheme, reference: &Scheme, notation: &Notation) -> Diff {
    let side = |own: &Scheme, other: &Scheme| {
        let printed = notation.laid_out(own);
        let lone = own
            .predicates
            .iter()
            .zip(&printed.predicates)
            .filter(|(predicate, _)| !other.predicates.contains(predicate));
        Side { marks: lone.map(|(_, span)| *span).collect(), printed, next: 0 }
    };
    let mut walk = Walk { sides: [side(submitted, reference), side(reference, submitted)], parting: None };
    walk.compare(&submitted.body, &reference.body);
    let [submitted, reference] = walk.sides.map(|side| Marked { text: side.printed.text, marks: side.marks });
    Diff { submitted, reference, parting: walk.parting }
}

struct Side {
    printed: Printed,
    marks: Vec<Span>,
    /// The number of the subtree that the walk has come to.
    next: usize,
}

struct Walk {
    sides: [Side; 2],
    parting: Option<(Type, Type)>,
}

impl Walk {
    fn compare(&mut self, submitted: &Type, reference: &Type) {
        let agrees = submitted.head == reference.head && submitted.arguments.len() == reference.arguments.len();
        let spans = self.sides.each_ref().map(|side| side.printed.subtrees[side.next]);
        if agrees && !is_shifted(submitted, reference) {
            self.sides.iter_mut().for_each(|side| side.next += 1);
            return submitted
                .arguments
                .iter()
                .zip(&reference.arguments)
                .for_each(|(left, right)| self.compare(left, right));
        }
        self.parting.get_or_insert_with(|| (submitted.clone(), reference.clone()));
        self.sides[0].next += submitted.size();
        self.sides[1].next += reference.size();
        let both_are_compound = !submitted.arguments.is_empty() && !reference.arguments.is_empty();
        if !(both_are_compound && self.align(spans)) {
            self.sides.iter_mut().zip(spans).for_each(|(side, span)| side.marks.push(span));
        }
    }

    /// Marks only the tokens that the two stretches do not share, if they share most of them.
    fn align(&mut self, spans: [Span; 2]) -> bool {
        let places = [0, 1].map(|side| tokens(&self.sides[side].printed.text, spans[side]));
        if places.iter().any(|tokens| tokens.len() > MOST_TOKENS_ALIGNED) {
            return false;
        }
        let [old, new] = [0, 1]
            .map(|side| places[side].iter().map(|span| span.of(&self.sides[side].printed.text)).collect::<Vec<_>>());
        let operations = capture_diff_slices(Algorithm::Myers, &old, &new);
        if similar::diff_ratio(&operations, old.len(), new.len()) < 0.5 {
            return false;
        }
        for operation in operations.iter().filter(|operation| operation.tag() != DiffTag::Equal) {
            for (side, range) in [operation.old_range(), operation.new_range()].into_iter().enumerate() {
                self.sides[side].marks.extend(places[side][range].iter().copied().reduce(Span::to));
            }
        }
        true
    }
}

/// Whether two functions take different numbers of arguments from the start, so that comparing them place by place
/// would mark everything after the first.
fn is_shifted(left: &Type, right: &Type) -> bool {
    let ((left_parameters, left_result), (right_parameters, right_result)) = (left.uncurried(), right.uncurried());
    let shorter_result = if left_parameters.len() < right_parameters.len() { left_result } else { right_result };
    let could_be_an_instance = shorter_result.as_variable().is_some() && left_result != right_result;
    left_parameters.len() != right_parameters.len()
        && left_parameters.first() != right_parameters.first()
        && !could_be_an_instance
}

/// The words and signs of a printed type.
pub fn tokens(text: &str, within: Span) -> Vec<Span> {
    let is_bracket = |c: char| "()[],".contains(c);
    let (mut tokens, mut joins) = (Vec::<Span>::new(), false);
    for (offset, c) in within.of(text).char_indices() {
        let span = Span::new(within.start + offset, within.start + offset + c.len_utf8());
        match tokens.last_mut() {
            _ if c == ' ' => {}
            Some(last) if joins && !is_bracket(c) => *last = last.to(span),
            _ => tokens.push(span),
        }
        joins = c != ' ' && !is_bracket(c);
    }
    tokens
}
