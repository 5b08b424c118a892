//! Holds a submitted term to the original: the same up to bound names, and with no name bound twice.

use crate::feedback::assessment::Assessment;
use crate::feedback::rectification::RectificationFinding;
use crate::syntax::Parse;
use crate::syntax::terms::Term;
use crate::syntax::terms::equivalence::{correspondence, keeps_annotations};
use crate::textbook::buenos_aires::unrectified;

/// `offset` is where the submitted term starts in the answer.
pub fn assess(submitted: &Term, offset: usize, original: &Term) -> Parse<Assessment> {
    if !is_a_renaming(&submitted.expanded()?, &original.expanded()?) {
        return Ok(Assessment::wrong(RectificationFinding::OtherTerm));
    }
    if let Some((name, binder)) = unrectified(submitted).first() {
        let finding = RectificationFinding::Repeated { name: (*name).clone(), binder: binder.shifted(offset) };
        return Ok(Assessment::wrong(finding));
    }
    Ok(Assessment::correct())
}

/// Whether the terms differ only in their bound names. Annotations that the original lacks do no harm.
fn is_a_renaming(submitted: &Term, original: &Term) -> bool {
    correspondence(submitted, original).is_some_and(|patterns| keeps_annotations(&patterns))
}
