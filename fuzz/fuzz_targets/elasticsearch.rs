//! Any text is a rule or an error. A rule is a query like any other.
#![no_main]

mod common;

use ccb_lattice::query::IntervalsRule;

libfuzzer_sys::fuzz_target!(|source: &str| {
    match IntervalsRule::parse(source) {
        Ok(rule) => common::check_query(&rule.query),
        Err(error) => common::check_error(&error, source),
    }
});
