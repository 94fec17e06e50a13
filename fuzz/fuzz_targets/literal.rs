//! Whatever parses as a literal prints as one that parses to the same value.
#![no_main]

use ccb_lattice::Runs;

libfuzzer_sys::fuzz_target!(|source: &str| {
    if let Ok(value) = source.parse::<Runs<i64>>() {
        assert_eq!(value.to_string().parse::<Runs<i64>>().as_ref(), Ok(&value));
    }
});
