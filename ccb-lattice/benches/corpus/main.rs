//! Times queries on a corpus with a document per line and words separated by spaces.
//!
//!     cargo bench -p ccb-lattice --bench corpus -- [--portable|--sse4|--avx2|--by-document] CORPUS QUERIES
//!
//! For each query it prints, separated by tabs: the query, the matching documents, the witnesses, the sum of
//! 3·left + right over them, and the best time in milliseconds. It reads the witnesses through
//! `Matches::for_each_witness`, or with `--by-document` through `Matches::next_match`.
//!
//! `--operators CORPUS WORD,WORD` times single operators beside the generic completion and beside copying.
//!
//! With the feature `with-tantivy-0_27`, `--tantivy` times the same on an index, and `--phrases` times quoted
//! phrases beside Tantivy's own. `--relevance` times the ten best of a union of words beside Tantivy's BM25.

mod decoded;
mod operators;
#[cfg(feature = "with-tantivy-0_27")]
mod relevance;
#[cfg(feature = "with-tantivy-0_27")]
mod tantivy;
mod timing;

use std::error::Error;
use std::path::Path;
use std::process::ExitCode;

use ccb_lattice::Backend;
use ccb_lattice::query::Query;

use crate::decoded::Reading;

const USAGE: &str = "\
usage: cargo bench -p ccb-lattice --bench corpus -- [--portable|--sse4|--avx2|--by-document] CORPUS QUERIES
       cargo bench -p ccb-lattice --bench corpus -- --tantivy|--phrases|--relevance CORPUS QUERIES
       cargo bench -p ccb-lattice --bench corpus -- --operators CORPUS WORD,WORD";

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::from(2)
        }
    }
}

fn run() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    let (mode, corpus, queries) = match &arguments[..] {
        // A bare `cargo bench` or `cargo test --all-targets` has no corpus to give.
        [] => {
            eprintln!("{USAGE}");
            return Ok(());
        }
        [corpus, queries] => (None, read(corpus)?, read(queries)?),
        [mode, corpus, words] if mode == "--operators" => return operators::run(&read(corpus)?, words),
        [mode, corpus, queries] => (Some(mode.as_str()), read(corpus)?, read(queries)?),
        _ => return Err(USAGE.into()),
    };
    let queries = queries.lines().filter(|line| !line.trim().is_empty()).map(Case::parse);
    let queries = queries.collect::<Result<Vec<_>, _>>()?;
    match mode {
        None => decoded::run(&corpus, &queries, Backend::detect(), Reading::ByWitness),
        Some("--by-document") => decoded::run(&corpus, &queries, Backend::detect(), Reading::ByDocument),
        #[cfg(feature = "with-tantivy-0_27")]
        Some("--tantivy") => tantivy::run(&corpus, &queries),
        #[cfg(feature = "with-tantivy-0_27")]
        Some("--phrases") => tantivy::run_phrases(&corpus, &queries),
        #[cfg(feature = "with-tantivy-0_27")]
        Some("--relevance") => relevance::run(&corpus, &queries),
        #[cfg(not(feature = "with-tantivy-0_27"))]
        Some("--tantivy" | "--phrases" | "--relevance") => {
            Err("this mode needs `--features with-tantivy-0_27`".into())
        }
        Some(mode) => {
            let backend = Backend::available().find(|backend| mode == format!("--{backend}"));
            decoded::run(
                &corpus,
                &queries,
                backend.ok_or(format!("{mode} is no mode of this CPU\n{USAGE}"))?,
                Reading::ByWitness,
            )
        }
    }
}

/// A query as it was written, and parsed.
struct Case<'a> {
    text: &'a str,
    query: Query,
}

impl<'a> Case<'a> {
    fn parse(text: &'a str) -> Result<Self, String> {
        Ok(Self { text, query: Query::parse(text).map_err(|error| error.render(text))? })
    }
}

/// Cargo runs a benchmark in its package's folder, so a relative path is taken from the shell's.
fn read(path: &str) -> Result<String, String> {
    let full = Path::new(&std::env::var_os("PWD").unwrap_or_default()).join(path);
    std::fs::read_to_string(full).map_err(|error| format!("{path}: {error}"))
}
