//! Assesses each distinct answer of a class once.
//!
//! All workers share one table of assessments. Each also keeps its own table of marks in front of that, so that the
//! common case takes no lock that another thread wants and counts no reference that another thread counts.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use super::threads::Workers;
use crate::answer::cache_key::CacheKey;
use crate::course::{Course, QuestionAddress};
use crate::feedback::assessment::{Assessment, Verdict};
use crate::grading::marks::{Mark, MarkSource, assess};

/// It serves one course.
pub struct Cache<'a> {
    workers: &'a Workers,
    assessments: Mutex<Table<Assessment>>,
    marks_of_workers: Vec<Mutex<Table<Mark>>>,
}

/// One worker's hold on the cache, for as long as it takes to mark one student.
pub struct WorkerCache<'a> {
    assessments: &'a Mutex<Table<Assessment>>,
    marks: MutexGuard<'a, Table<Mark>>,
}

type Table<T> = FxHashMap<Key, Arc<T>>;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Key {
    question: QuestionAddress,
    /// A missing answer has none.
    answer: Option<CacheKey>,
}

impl<'a> Cache<'a> {
    pub fn new(workers: &'a Workers) -> Cache<'a> {
        let marks_of_workers = (0..workers.count()).map(|_| Mutex::default()).collect();
        Cache { workers, assessments: Mutex::default(), marks_of_workers }
    }

    pub fn for_this_worker(&self) -> WorkerCache<'_> {
        WorkerCache { assessments: &self.assessments, marks: lock(&self.marks_of_workers[self.workers.current()]) }
    }
}

impl MarkSource for WorkerCache<'_> {
    fn mark(&mut self, course: &Course, address: QuestionAddress, answer: Option<&str>) -> Arc<Mark> {
        let question = course.question(address);
        let key = Key { question: address, answer: answer.map(|answer| question.cache_key(answer)) };
        if let Some(mark) = self.marks.get(&key) {
            return mark.clone();
        }
        // The lock is not held while assessing, so two workers may both assess a new answer. They will agree.
        let known = lock(self.assessments).get(&key).cloned();
        let assessment = known.unwrap_or_else(|| Arc::new(assess(course, address, answer)));
        let mark = Arc::new(Mark::new(course, address, assessment.clone()));
        if holds_for_all_with_the_key(&assessment, &key) {
            lock(self.assessments).insert(key.clone(), assessment);
            self.marks.insert(key, mark.clone());
        }
        mark
    }
}

/// Why an answer cannot be read depends on exactly how it is written.
fn holds_for_all_with_the_key(assessment: &Assessment, key: &Key) -> bool {
    assessment.verdict != Verdict::Unreadable || key.answer.as_ref().is_none_or(CacheKey::is_exact)
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    // A panic on one student leaves the tables whole, since entries are only ever added.
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
