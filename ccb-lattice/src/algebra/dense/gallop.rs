//! Searching a sorted slice from a known place.

/// [`partition_point`](slice::partition_point) from `start` on, in time logarithmic in the distance to the answer.
#[inline]
pub(crate) fn gallop<T>(items: &[T], mut start: usize, before: impl Fn(&T) -> bool) -> usize {
    let mut stride = 1;
    while items.get(start + stride - 1).is_some_and(&before) {
        start += stride;
        stride *= 2;
    }
    start + items[start..items.len().min(start + stride - 1)].partition_point(before)
}
