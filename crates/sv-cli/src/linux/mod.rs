//! How the process deals with its limits on Linux.

mod allocator;
mod cores;
mod exhaustion;

#[global_allocator]
static ALLOCATOR: allocator::HugePages = allocator::HugePages;

/// Must come first in `main`, since new threads inherit the cores that they may use.
pub(crate) fn prepare() {
    cores::widen();
    allocator::keep_freed_memory();
    exhaustion::watch();
    // SAFETY: ignoring a signal has no preconditions. A write beyond `ulimit -f` then fails like any
    // other, and its unfinished file is removed.
    unsafe { libc::signal(libc::SIGXFSZ, libc::SIG_IGN) };
}
