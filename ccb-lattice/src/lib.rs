//! Antichains of intervals.
