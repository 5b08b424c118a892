//! Threads whose stacks are large enough for all that the limits allow.

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::base::diagnostic::Diagnostic;
use crate::base::limits::STACK_BYTES;

/// The threads that grade a class.
pub enum Workers {
    ThisThread,
    Pool(ThreadPool),
}

/// Does the work on a thread of its own, since the caller's stack may be too small for what the limits allow.
pub fn on_a_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T, Diagnostic> {
    std::thread::scope(|scope| {
        let worker = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
        let worker = worker.map_err(|error| Diagnostic::new(format!("cannot start a thread: {error}")))?;
        worker.join().map_err(|_| Diagnostic::new("this is a bug in typegrade; please report it"))
    })
}

impl Workers {
    /// A pool of `jobs` threads, or else one for each core.
    pub fn pool(jobs: Option<usize>) -> Result<Workers, Diagnostic> {
        match ThreadPoolBuilder::new().num_threads(jobs.unwrap_or(0)).stack_size(STACK_BYTES).build() {
            Ok(pool) => Ok(Workers::Pool(pool)),
            Err(error) => {
                Err(Diagnostic::new(format!("cannot start the threads: {error}")).help("try a smaller --jobs"))
            }
        }
    }

    pub fn count(&self) -> usize {
        match self {
            Workers::ThisThread => 1,
            Workers::Pool(pool) => pool.current_num_threads(),
        }
    }

    /// Which of the workers is running the caller, from 0.
    pub fn current(&self) -> usize {
        match self {
            Workers::ThisThread => 0,
            Workers::Pool(pool) => pool.current_thread_index().unwrap_or(0),
        }
    }

    /// The outcomes are in the order of the items, whichever was worked on first.
    pub fn map<T: Send, U: Send>(&self, items: &mut [T], work: impl Fn(&mut T) -> U + Sync + Send) -> Vec<U> {
        match self {
            Workers::ThisThread => items.iter_mut().map(work).collect(),
            Workers::Pool(pool) => pool.install(|| items.par_iter_mut().map(work).collect()),
        }
    }
}
