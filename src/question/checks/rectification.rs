//! Holds a submitted term to the original: the same up to bound names, and with no name bound twice.

use crate::answer::terms::{RectifiedTerm, may_be_misread};
use crate::feedback::assessment::Assessment;
use crate::feedback::rectification::RectificationFinding;
use crate::infer::given::GivenTerm;
use crate::syntax::Parse;
use crate::syntax::terms::Term;
use crate::syntax::terms::equivalence::{correspondence, keeps_annotations};
use crate::textbook::buenos_aires::unrectified;

pub fn assess(submitted: &RectifiedTerm, given: &GivenTerm) -> Parse<Assessment> {
    if !is_a_renaming(&submitted.term.expanded()?, &given.term.expanded()?) {
        return Ok(doubted_if_misread(Assessment::wrong(RectificationFinding::OtherTerm), &submitted.term, given));
    }
    if let Some((name, binder)) = unrectified(&submitted.term).first() {
        let binder = submitted.offset.map(|offset| binder.shifted(offset));
        let finding = RectificationFinding::Repeated { name: (*name).clone(), binder };
        return Ok(Assessment::wrong(finding));
    }
    Ok(Assessment::correct())
}

/// The assessment of a term that is not the exercise's, flagged if that may be due to how it was read.
pub fn doubted_if_misread(assessment: Assessment, submitted: &Term, given: &GivenTerm) -> Assessment {
    if may_be_misread(submitted, given) {
        return assessment
            .doubted("the term has names that the exercise's lacks, which may be words or names run together");
    }
    assessment
}

/// Whether the terms differ only in their bound names. Annotations that the original lacks do no harm.
fn is_a_renaming(submitted: &Term, original: &Term) -> bool {
    correspondence(submitted, original).is_some_and(|patterns| keeps_annotations(&patterns))
}
