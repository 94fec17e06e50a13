//! Whatever parses as a literal prints as one that parses to the same value, and an error points into the text.
#![no_main]

use std::fmt::{Debug, Display};
use std::str::FromStr;

use ccb_lattice::{
    CriticalSet, Domain, ExtendedInterval, Interval, LiteralError, Position, Runs, RunsLattice,
};

fn read<T: FromStr<Err = LiteralError> + Display + Debug + PartialEq>(source: &str) -> Option<T> {
    let value =
        source.parse::<T>().inspect_err(|error| assert!(source.is_char_boundary(error.offset()))).ok()?;
    assert_eq!(value.to_string().parse::<T>().as_ref(), Ok(&value));
    Some(value)
}

/// The trip through the other normal form shows that what was read is canonical.
fn read_all<P: Position>(source: &str) {
    let lattice = RunsLattice::<P>::default();
    if let Some(antichain) = read::<Runs<P>>(source) {
        assert_eq!(lattice.from_critical(&lattice.critical(&antichain)), antichain);
    }
    if let Some(set) = read::<CriticalSet<P>>(source) {
        assert_eq!(lattice.critical(&lattice.from_critical(&set)), set);
    }
    read::<ExtendedInterval<P>>(source);
    read::<Interval<P>>(source);
    read::<Domain<P>>(source);
}

libfuzzer_sys::fuzz_target!(|source: &str| {
    read_all::<i64>(source);
    // The ends of a narrow type are easy to reach.
    read_all::<u8>(source);
});
