//! Appending lanes to a vector without a branch.

use super::isa::Register;

/// The most values that one push stores. A push stores whole registers, however few of their lanes it keeps.
const MAX_STORE: usize = 64;

/// Writes whole registers into the spare capacity of a vector, and sets its length when dropped.
pub(super) struct Sink<'a> {
    values: &'a mut Vec<u32>,
    next: *mut u32,
}

impl<'a> Sink<'a> {
    /// Empties `values`, and makes room to keep `room` values.
    #[inline(always)]
    pub(super) fn new(values: &'a mut Vec<u32>, room: usize) -> Self {
        values.clear();
        values.reserve(room + MAX_STORE);
        let next = values.as_mut_ptr();
        Self { values, next }
    }

    /// Keeps the first `count` lanes of the registers.
    ///
    /// # Safety
    /// The registers hold `count` lanes or more, and all counts together are at most the room asked for.
    #[inline(always)]
    pub(super) unsafe fn push<R: Register, const N: usize>(&mut self, registers: [R; N], count: usize) {
        const { assert!(N * R::LANES <= MAX_STORE) };
        debug_assert!(count <= N * R::LANES && self.written() + MAX_STORE <= self.values.capacity());
        // SAFETY: `MAX_STORE` values are reserved beyond the room.
        unsafe {
            for (index, lanes) in registers.into_iter().enumerate() {
                lanes.store(self.next.add(index * R::LANES));
            }
            self.next = self.next.add(count);
        }
    }

    #[inline(always)]
    fn written(&self) -> usize {
        (self.next.addr() - self.values.as_ptr().addr()) / size_of::<u32>()
    }
}

impl Drop for Sink<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        // SAFETY: `push` has written every value before `next`, within the capacity.
        unsafe { self.values.set_len(self.written()) }
    }
}
