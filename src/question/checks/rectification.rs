//! Holds a submitted term to the original: the same up to bound names, and with no name bound twice.

use crate::answer::terms::RectifiedTerm;
use crate::feedback::assessment::Assessment;
use crate::feedback::rectification::RectificationFinding;
use crate::syntax::Parse;
use crate::syntax::terms::Term;
use crate::syntax::terms::equivalence::{correspondence, keeps_annotations};
use crate::textbook::buenos_aires::unrectified;

pub fn assess(submitted: &RectifiedTerm, original: &Term) -> Parse<Assessment> {
    if !is_a_renaming(&submitted.term.expanded()?, &original.expanded()?) {
        return Ok(Assessment::wrong(RectificationFinding::OtherTerm));
    }
    if let Some((name, binder)) = unrectified(&submitted.term).first() {
        let binder = submitted.offset.map(|offset| binder.shifted(offset));
        let finding = RectificationFinding::Repeated { name: (*name).clone(), binder };
        return Ok(Assessment::wrong(finding));
    }
    Ok(Assessment::correct())
}

/// Whether the terms differ only in their bound names. Annotations that the original lacks do no harm.
fn is_a_renaming(submitted: &Term, original: &Term) -> bool {
    correspondence(submitted, original).is_some_and(|patterns| keeps_annotations(&patterns))
}
