//! Spares glibc's allocator system calls. Other allocators lose nothing by it.

fn touch(bytes: usize) {
    drop(std::hint::black_box(Vec::<u8>::with_capacity(bytes)));
}

/// Once it has freed one large block, glibc keeps up to twice that much spare. Otherwise it hands each
/// batch's memory back to the system, and faults it in again for the next.
pub fn keep_freed_memory() {
    touch(8 << 20);
}

/// A new thread's heap would otherwise grow by one system call for each page.
pub fn reserve_for_thread() {
    touch(7 << 20);
}
