//! Any text is a query or an error. A query prints as one that parses to itself, and runs to an antichain.
//! A lenient or plain query always plans.
#![no_main]

mod common;

use ccb_lattice::query::{Plan, Query, SimpleAnalyzer};

libfuzzer_sys::fuzz_target!(|source: &str| {
    let lenient = Query::parse_lenient(source, &SimpleAnalyzer, |_| true);
    lenient.ignored.iter().for_each(|error| common::check_error(error, source));
    assert!(Plan::new(&lenient.query).is_ok() && Plan::new(&Query::plain(source)).is_ok());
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
