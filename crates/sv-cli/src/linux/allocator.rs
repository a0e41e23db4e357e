//! The system's allocator, with huge pages for large arrays and with freed memory kept at hand.
//!
//! A walk on a large model jumps about in arrays of many megabytes, and misses the processor's table
//! of small pages at nearly every step. Most Linux systems hand out huge pages only on request.

use std::alloc::{GlobalAlloc, Layout, System};

const HUGE_PAGE: usize = 2 << 20;

/// A smaller block is not worth the clearing of a huge page.
const LARGE: usize = HUGE_PAGE / 4;

/// Has glibc keep freed blocks for the next stage of a solve, and grow its heap by whole huge pages.
/// Otherwise each stage pays the kernel again for fresh memory, up to a quarter of a quick solve.
pub(super) fn keep_freed_memory() {
    #[cfg(target_env = "gnu")]
    for (setting, bytes) in [
        (libc::M_MMAP_THRESHOLD, 32 << 20),
        (libc::M_TRIM_THRESHOLD, 256 << 20),
        (libc::M_TOP_PAD, 2 * HUGE_PAGE as libc::c_int),
    ] {
        // SAFETY: no other thread is allocating yet, and a setting that is refused changes nothing.
        unsafe { libc::mallopt(setting, bytes) };
    }
}

pub(super) struct HugePages;

/// Asks for huge pages under a block from [`System`]. It is a hint, so a refusal changes nothing.
/// A null block is noted as a failure.
///
/// # Safety
///
/// `block` is null, or a live allocation of `size` bytes from [`System`].
#[inline]
unsafe fn advise(block: *mut u8, size: usize) -> *mut u8 {
    if block.is_null() {
        super::exhaustion::note_failure();
    } else if size >= LARGE {
        // SAFETY: the block came from `malloc`, and the advice leaves the contents of pages alone,
        // its neighbours' too. It covers all of the block's mapping, since one that is split cannot be
        // moved to grow.
        unsafe {
            let lead = block.addr() % HUGE_PAGE;
            let length =
                (lead + libc::malloc_usable_size(block.cast())).next_multiple_of(HUGE_PAGE);
            libc::madvise(block.wrapping_sub(lead).cast(), length, libc::MADV_HUGEPAGE);
        }
    }
    block
}

// SAFETY: each method passes its arguments to `System` and returns its block, so it has the same
// contract. `advise` neither allocates nor unwinds.
unsafe impl GlobalAlloc for HugePages {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as above.
        unsafe { advise(System.alloc(layout), layout.size()) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as above.
        unsafe { advise(System.alloc_zeroed(layout), layout.size()) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as above.
        unsafe { advise(System.realloc(block, layout, size), size) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { System.dealloc(block, layout) }
    }
}

#[cfg(test)]
mod tests {
    use super::LARGE;

    #[test]
    fn large_blocks_start_zeroed_and_keep_their_contents_as_they_grow_and_shrink() {
        let mut bytes = vec![0_u8; LARGE + 1];
        assert!(bytes.iter().all(|&byte| byte == 0));
        bytes.fill(7);
        bytes.resize(3 * LARGE, 9);
        bytes.truncate(LARGE + 2);
        bytes.shrink_to_fit();
        assert!(bytes[..=LARGE].iter().all(|&byte| byte == 7) && bytes[LARGE + 1] == 9);
    }
}
