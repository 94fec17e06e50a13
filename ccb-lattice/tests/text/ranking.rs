//! The searcher ranks as the front door does, and stops at its limits.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

#[cfg(feature = "markup")]
use ccb_lattice::markup::{Builder, MarkupError, Reader};
use ccb_lattice::memory::MemoryIndex;
use ccb_lattice::query::{Limits, RunError};
use ccb_lattice::relevance::{Bm25, Ranking, SnippetOptions};
use ccb_lattice::search::Search;
use ccb_lattice::text::{ReadOptions, SearchError, Searcher, WordOptions};

fn searcher(query: &str) -> Searcher {
    Searcher::for_markup(&query.parse().unwrap(), WordOptions::default()).unwrap()
}

#[test]
fn scores_explanations_and_snippets_are_those_of_the_front_door() {
    let texts =
        ["hot pease porridge in the pot", "cold tea", "some like it hot and some like it cold", "pot"];
    let (index, query) = (MemoryIndex::from_texts(texts).unwrap(), r#"hot OR cold OR "the pot""#);
    for ranking in [Ranking::Relevance, Ranking::Bm25(Bm25::default())] {
        let mut searcher = searcher(query);
        for text in texts {
            assert!(matches!(searcher.search(text).unwrap().score(), Err(SearchError::NoRanking)));
        }
        let statistics = searcher.take_statistics();
        assert!(self::searcher("tea").with_ranking(ranking, &statistics).is_err());
        let mut searcher = searcher.with_ranking(ranking, &statistics).unwrap();
        let options = SnippetOptions::default();
        let mut search = Search::new(&index, query).unwrap().with_ranking(ranking).with_snippets(3, options);
        let hits = search.top(10).unwrap();
        assert_eq!(hits.len(), 3);
        for hit in hits {
            let text = texts[hit.document as usize];
            let mut document = searcher.search(text).unwrap();
            assert_eq!(document.score().unwrap(), hit.score);
            assert_eq!(document.explain().unwrap(), search.explain(hit.document).unwrap());
            assert_eq!(
                document.best_snippets(3, options).unwrap(),
                search.snippets(hit.document, text).unwrap()
            );
        }
    }
}

#[test]
fn the_expansion_limit_counts_each_word_of_each_pattern_once() {
    let limited =
        |most| searcher("po* OR /p.t/ OR pease").with_limits(Limits::default().with_expansion(most));
    let text = "Pease porridge, PORRIDGE in the pot, in the pit";
    assert!(limited(4).search(text).unwrap().is_match());
    let mut searcher = limited(3);
    for _ in 0..2 {
        assert!(matches!(searcher.search(text), Err(SearchError::Run(RunError::TooManyWords(3)))));
    }
}

/// Cancels the search while it reads, and notes how far the format then got.
#[cfg(feature = "markup")]
struct Cancelling<R> {
    format: R,
    flag: Arc<AtomicBool>,
    text_length: std::sync::Mutex<usize>,
}

#[cfg(feature = "markup")]
impl<R: Reader> Reader for Cancelling<R> {
    fn read(&self, source: &str, out: &mut Builder) -> Result<(), MarkupError> {
        self.flag.store(true, Ordering::Relaxed);
        let outcome = self.format.read(source, out);
        *self.text_length.lock().unwrap() = out.text().len();
        outcome
    }
}

#[cfg(feature = "markup")]
#[test]
fn a_cancellation_stops_each_format_inside_a_document() {
    use ccb_lattice::markup::Format;
    let many = |part: &str| part.repeat(5000);
    for (format, source) in [
        (Format::Html, many("<p>hot")),
        (Format::Xml, format!("<a>{}</a>", many("<p>hot</p>"))),
        (Format::Markdown, many("hot\n\n")),
        (Format::Json, format!("[{}1]", many("\"hot\","))),
        (Format::Subtitles, many("00:00:01,000 --> 00:00:02,000\nhot\n\n")),
    ] {
        let reader = Cancelling { format, flag: Arc::default(), text_length: Default::default() };
        let mut searcher =
            searcher("hot").with_limits(Limits::default().with_cancellation(Arc::clone(&reader.flag)));
        let mut documents = searcher.read(source.as_bytes(), ReadOptions::default()).with_markup(&reader);
        assert!(matches!(documents.next_match(), Err(SearchError::Run(RunError::Cancelled))), "{format}");
        assert!(*reader.text_length.lock().unwrap() < 1000, "{format}");
    }
}

#[test]
fn a_cancellation_ends_an_endless_stream() {
    struct Endless(Arc<AtomicBool>);
    impl std::io::Read for Endless {
        fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
            self.0.store(true, Ordering::Relaxed);
            buffer.fill(b' ');
            Ok(buffer.len())
        }
    }
    let flag = Arc::default();
    let mut searcher = searcher("hot").with_limits(Limits::default().with_cancellation(Arc::clone(&flag)));
    let mut documents = searcher.read(Endless(flag), ReadOptions::default());
    assert!(matches!(documents.next_match(), Err(SearchError::Run(RunError::Cancelled))));
}
