//! Two jobs side by side, with no thread pool.

use std::sync::{Mutex, PoisonError};
use std::thread;

/// Runs both jobs: the second on a thread of its own if `threads` is above 1 and one can be started,
/// and otherwise after the first. So the first job must never wait for the second.
pub fn join<A, B: Send>(
    threads: usize,
    first: impl FnOnce() -> A,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if threads < 2 {
        return (first(), second());
    }
    // A thread that fails to start drops its closure, so the job waits here for whoever takes it.
    let waiting = Mutex::new(Some(second));
    let run_second = || {
        let job = waiting.lock().unwrap_or_else(PoisonError::into_inner).take();
        job.map(|job| job()).expect("the second job is taken once")
    };
    thread::scope(|scope| match thread::Builder::new().spawn_scoped(scope, run_second) {
        Ok(helper) => {
            (first(), helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        }
        Err(_) => (first(), run_second()),
    })
}
