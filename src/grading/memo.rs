//! Judges each distinct answer once.
//!
//! All threads share one table of assessments. Each also keeps its own table in front of that, so that the common
//! case takes no lock that another thread wants and counts no reference that another thread counts.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use super::results::Mark;
use crate::answer::cache_key::CacheKey;
use crate::course::Course;
use crate::course::points::Points;
use crate::feedback::assessment::{Assessment, Verdict};
use crate::question::Question;

/// The question's address in the course, and the answer's key if there is an answer.
type Table<T> = FxHashMap<([u32; 3], Option<CacheKey>), Arc<T>>;

pub struct Memo<'c> {
    course: &'c Course,
    shared: Mutex<Table<Assessment>>,
    threads: Vec<Mutex<Own>>,
}

/// Aligned so that no two threads write to one cache line.
#[derive(Default)]
#[repr(align(128))]
struct Own {
    marks: Table<Mark>,
}

/// One thread's hold on the memo, for as long as it takes to mark one student.
pub struct Session<'a> {
    memo: &'a Memo<'a>,
    own: MutexGuard<'a, Own>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    // A panic on one student leaves the tables whole, since entries are only ever added.
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<'c> Memo<'c> {
    pub fn new(course: &'c Course, threads: usize) -> Memo<'c> {
        Memo { course, shared: Mutex::default(), threads: (0..threads).map(|_| Mutex::default()).collect() }
    }

    pub fn session(&self) -> Session<'_> {
        Session {
            memo: self,
            own: lock(&self.threads[rayon::current_thread_index().unwrap_or(0) % self.threads.len()]),
        }
    }
}

impl Session<'_> {
    /// The mark for an answer, or for none. `address` is different for each question of the course.
    pub fn mark(&mut self, address: [u32; 3], question: &Question, points: Points, answer: Option<&str>) -> Arc<Mark> {
        let Own { marks } = &mut *self.own;
        let key = (address, answer.map(|answer| question.cache_key(answer)));
        let is_exact = key.1.as_ref().is_none_or(CacheKey::is_exact);
        if let Some(mark) = marks.get(&key) {
            return mark.clone();
        }
        let known = lock(&self.memo.shared).get(&key).cloned();
        let assessment = known
            .unwrap_or_else(|| Arc::new(answer.map_or_else(Assessment::missing, |answer| question.assess(answer))));
        let mark = Arc::new(Mark {
            score: points.times(self.memo.course.credit.share(&assessment)),
            assessment: assessment.clone(),
        });
        // Why an answer cannot be read depends on exactly how it is written.
        if is_exact || assessment.verdict != Verdict::Unreadable {
            lock(&self.memo.shared).insert(key.clone(), assessment);
            marks.insert(key.clone(), mark.clone());
        }
        mark
    }
}
