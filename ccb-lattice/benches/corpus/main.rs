//! Times queries on a corpus with a document per line and words separated by spaces.
//!
//!     cargo bench -p ccb-lattice --bench corpus -- [FLAG] CORPUS QUERIES
//!
//! For each query it prints, separated by tabs: the query, the matching documents, the witnesses, the sum of
//! 3·left + right over them, and the best time in milliseconds. [`USAGE`] lists the flags.

#[cfg(feature = "with-tantivy-0_27")]
mod composed;
mod decoded;
mod operators;
mod own;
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
use ccb_lattice::search::PostingsSource;

use crate::decoded::{Reading, in_memory};
use crate::own::OwnIndex;

const USAGE: &str = "\
usage: cargo bench -p ccb-lattice --bench corpus -- [FLAG] CORPUS QUERIES

Without a flag it reads each witness from a MemoryIndex.
  --own               from flat arrays behind Source
  --own-postings      from the same arrays behind Postings
  --by-document       a document at a time
  --count             only counts the documents
  --limited           under a deadline and a cancellation flag
  --deadlines         prints how late the ten best stop
  --portable, --sse4, --avx2   with those kernels
  --operators         times single operators on two words: give WORD,WORD for QUERIES

With --features with-tantivy-0_27:
  --tantivy           from a Tantivy index of one segment in memory
  --tantivy-cached    the same, with a cache as large as the index
  --tantivy-mapped, --tantivy-mapped-cached   the same two on several segments in memory-mapped files
  --phrases           quoted phrases beside Tantivy's own
  --relevance         the ten best of a union of words beside Tantivy's BM25
  --composed          the same with a range filter, with a count and on two fields
  --snippets          the snippets of the ten best beside finding them";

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
    let (corpus, queries, fastest) = (&corpus[..], &queries[..], Backend::detect());
    let on_memory = |backend, reading| decoded::run(&in_memory(corpus)?, queries, backend, reading);
    match mode {
        None => on_memory(fastest, Reading::ByWitness),
        Some("--by-document") => on_memory(fastest, Reading::ByDocument),
        Some("--count") => on_memory(fastest, Reading::Count),
        Some("--limited") => on_memory(fastest, Reading::Limited),
        Some("--deadlines") => decoded::run_deadlines(&in_memory(corpus)?, queries),
        Some("--own") => decoded::run(&OwnIndex::new(corpus), queries, fastest, Reading::ByWitness),
        Some("--own-postings") => {
            decoded::run(&PostingsSource::new(&OwnIndex::new(corpus)), queries, fastest, Reading::ByWitness)
        }
        #[cfg(feature = "with-tantivy-0_27")]
        Some(mode @ ("--tantivy" | "--tantivy-cached" | "--tantivy-mapped" | "--tantivy-mapped-cached")) => {
            let storage =
                if mode.contains("mapped") { tantivy::Storage::Mapped } else { tantivy::Storage::Memory };
            let collection = tantivy::Collection::new(corpus, storage)?;
            tantivy::run(&if mode.ends_with("cached") { collection.cached()? } else { collection }, queries)
        }
        #[cfg(feature = "with-tantivy-0_27")]
        Some("--phrases") => tantivy::run_phrases(corpus, queries),
        #[cfg(feature = "with-tantivy-0_27")]
        Some("--relevance") => relevance::run(corpus, queries),
        #[cfg(feature = "with-tantivy-0_27")]
        Some("--composed") => composed::run(corpus, queries),
        #[cfg(feature = "with-tantivy-0_27")]
        Some("--snippets") => relevance::run_snippets(corpus, queries),
        Some(mode) => {
            let backend = Backend::available().find(|backend| mode == format!("--{backend}"));
            on_memory(
                backend.ok_or(format!("{mode} is no flag of this build on this CPU\n{USAGE}"))?,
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
