//! Spares a new thread most of its system calls for memory.

/// glibc grows a thread's heap a page at a time, with a system call for each, but never makes it inaccessible again.
/// So this asks for a large block that is never touched. The first request only teaches the allocator to serve blocks
/// of that size from the heap. With other allocators it does nothing.
pub fn widen() {
    for megabytes in [31, 30] {
        let mut block = Vec::<u8>::new();
        // Where memory is capped this may fail, and nothing is lost.
        let _ = block.try_reserve_exact(megabytes << 20);
        std::hint::black_box(block);
    }
}
