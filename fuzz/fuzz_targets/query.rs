//! Any text is a query or an error. A query prints as one that parses to itself, and runs to an antichain.
#![no_main]

mod common;

use ccb_lattice::query::{Query, SimpleAnalyzer};

libfuzzer_sys::fuzz_target!(|source: &str| {
    match Query::parse(source) {
        Ok(query) => {
            for note in Query::notes(source, &SimpleAnalyzer).unwrap() {
                assert!(source.get(note.span()).is_some());
            }
            common::check_query(&query);
        }
        Err(error) => common::check_error(&error, source),
    }
});
