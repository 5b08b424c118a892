//! Holds Γ₀ and M₀ to the rectified term: a fresh unknown for each free name and each λ.

use rustc_hash::FxHashSet;

use super::judgment::binds;
use super::rectification::doubted_if_misread;
use crate::answer::judgments::AnnotatedTerm;
use crate::base::Name;
use crate::compare::misconceptions::Diagnosis;
use crate::feedback::assessment::Assessment;
use crate::feedback::stages::StageFinding;
use crate::infer::given::GivenTerm;
use crate::syntax::Parse;
use crate::syntax::terms::Term;
use crate::syntax::terms::equivalence::{correspondence, keeps_annotations};
use crate::syntax::types::Type;
use crate::textbook::buenos_aires::lambda_binders;

pub fn assess(submitted: &AnnotatedTerm, rectified: &Term, given: &GivenTerm) -> Parse<Assessment> {
    let submitted_term = submitted.term.expanded()?;
    let rectified_term = rectified.expanded()?;
    let Some(patterns) = correspondence(&submitted_term, &rectified_term) else {
        return Ok(doubted_if_misread(Assessment::wrong(StageFinding::AnnotatesOtherTerm), &submitted.term, given));
    };

    let mut free: Vec<&Name> = submitted.term.free_names().iter().map(|free| free.name).collect();
    free.retain(|name| !given.language.defines(name));
    free.sort();
    let mut listed: Vec<&Name> = submitted.context.names().collect();
    listed.sort();
    if free != listed {
        let assessment = Assessment::wrong(StageFinding::OtherNamesInContext);
        if listed.iter().any(|name| !free.contains(name) && binds(&submitted.term, name)) {
            return Ok(assessment.diagnosed(Diagnosis::BoundVariableInContext));
        }
        return Ok(assessment);
    }

    if lambda_binders(&submitted.term).iter().any(|(_, is_annotated)| !is_annotated) {
        return Ok(Assessment::wrong(StageFinding::LambdaNotAnnotated));
    }
    if !keeps_annotations(&patterns) {
        return Ok(Assessment::wrong(StageFinding::GivenAnnotationChanged));
    }

    let mut added: Vec<&Type> = submitted.context.types().collect();
    for (submitted, original) in &patterns {
        if original.annotation().is_none()
            && let Some(annotation) = submitted.annotation()
        {
            added.push(annotation);
        }
    }
    if !are_fresh(&added, given.term.annotation_variables()) {
        return Ok(Assessment::wrong(StageFinding::UnknownsNotFresh));
    }
    Ok(Assessment::correct())
}

/// What a student has put in the places where fresh unknowns belong.
pub struct Choices {
    places: usize,
    /// How many different unknowns stand there.
    unknowns: usize,
    pub has_a_known_type: bool,
}

impl Choices {
    pub fn of(submitted: &AnnotatedTerm, given: &GivenTerm) -> Choices {
        let mut types: Vec<&Type> = submitted.term.subterms().flat_map(Term::own_annotations).collect();
        for original in given.term.subterms().flat_map(Term::own_annotations) {
            if let Some(index) = types.iter().position(|ty| *ty == original) {
                types.swap_remove(index);
            }
        }
        let free: FxHashSet<&Name> = submitted.term.free_names().iter().map(|free| free.name).collect();
        for (name, scheme) in submitted.context.iter() {
            if free.contains(name) {
                types.push(&scheme.body);
            }
        }
        let unknowns: FxHashSet<&Name> = types.iter().filter_map(|ty| ty.as_variable()).collect();
        let has_a_known_type = types.iter().any(|ty| ty.as_variable().is_none());
        Choices { places: types.len(), unknowns: unknowns.len(), has_a_known_type }
    }

    /// With types of the student's choosing for several unknowns, or for the only one, it may be a far easier problem.
    pub fn has_at_most_one_slip(&self) -> bool {
        self.places == 0 || (self.unknowns > 0 && self.unknowns + 1 >= self.places)
    }
}

/// Whether each type is a variable that is neither `taken` nor one of the others.
fn are_fresh(types: &[&Type], mut taken: Vec<Name>) -> bool {
    for ty in types {
        match ty.as_variable() {
            Some(variable) if !taken.contains(variable) => taken.push(variable.clone()),
            _ => return false,
        }
    }
    true
}
