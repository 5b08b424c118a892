//! What one answer earns, before any override.

use std::sync::Arc;

use crate::course::points::Points;
use crate::course::{Course, QuestionAddress};
use crate::feedback::assessment::Assessment;

/// An assessment and what it earns, shared by all who gave that answer.
pub struct Mark {
    pub assessment: Arc<Assessment>,
    pub score: Points,
}

/// Gives the mark for an answer, or for none. The host's remembers answers, since a class repeats itself.
pub trait MarkSource {
    fn mark(&mut self, course: &Course, address: QuestionAddress, answer: Option<&str>) -> Arc<Mark>;
}

/// Assesses every answer afresh.
#[cfg_attr(not(test), allow(dead_code, reason = "the command line marks through its cache"))]
pub struct Uncached;

impl MarkSource for Uncached {
    fn mark(&mut self, course: &Course, address: QuestionAddress, answer: Option<&str>) -> Arc<Mark> {
        let assessment = assess(course, address, answer);
        Arc::new(Mark::new(course, address, Arc::new(assessment)))
    }
}

impl Mark {
    pub fn new(course: &Course, address: QuestionAddress, assessment: Arc<Assessment>) -> Mark {
        let score = course.exercise(address).points.times(course.credit.share(&assessment));
        Mark { assessment, score }
    }
}

pub fn assess(course: &Course, address: QuestionAddress, answer: Option<&str>) -> Assessment {
    match answer {
        Some(answer) => course.credit.with_doubt(course.question(address).assess(answer)),
        None => Assessment::missing(),
    }
}
