//! What must hold of a query or an error, whichever syntax it came from.

use ccb_lattice::DenseRef;
use ccb_lattice::memory::MemoryIndex;
use ccb_lattice::query::{Limits, ParseError, Query};
use ccb_lattice::relevance::SnippetOptions;
use ccb_lattice::search::Search;
use ccb_lattice::text::Searcher;

const TEXTS: [&str; 2] = ["", "a b a c. B a a 4\nb c ab é\n\nc c a 東 b! a b c a b"];
const MEMORY_LIMIT: usize = 64 << 20;

pub fn check_error(error: &ParseError, source: &str) {
    assert!(source.get(error.span()).is_some());
    assert_eq!(error.render(source).lines().count(), 3);
}

pub fn check_query(query: &Query) {
    let printed = query.to_string();
    assert_eq!(Query::parse(&printed).as_ref(), Ok(query), "printed as {printed}");
    if let Some(hidden) = query.hidden_alternative() {
        assert!(hidden.to_string().contains(&hidden.with_any.to_string()));
    }
    search_index(query);
    search_text(query);
}

/// A batch finds as many documents as searching each alone does.
fn search_index(query: &Query) {
    let count = |texts: &[&str]| {
        let index = MemoryIndex::from_texts(texts).unwrap();
        let search = Search::for_query(&index, query).ok()?;
        search.with_limits(Limits::default().with_memory(MEMORY_LIMIT)).count().ok()
    };
    let texts = ["a b ab", "", "b a c é", "c"];
    let apart: Option<u32> = texts.iter().map(|text| count(&[text])).sum();
    if let (Some(together), Some(apart)) = (count(&texts), apart) {
        assert_eq!(together, apart);
    }
}

fn search_text(query: &Query) {
    let Ok(searcher) = Searcher::new(query) else { return };
    let mut searcher = searcher.with_memory_limit(MEMORY_LIMIT);
    for text in TEXTS {
        let Ok(mut document) = searcher.search(text) else { continue };
        let witnesses = document.witnesses();
        assert!(DenseRef::from_ends(witnesses.lefts(), witnesses.rights()).is_ok());
        assert!(witnesses.rights().iter().all(|&right| right < document.word_count()));
        let Ok(snippets) = document.snippets(3, SnippetOptions::default().with_max_words(4)) else {
            continue;
        };
        assert_eq!(snippets.is_empty(), witnesses.lefts().is_empty());
        for snippet in snippets {
            let witness = snippet.bytes();
            assert!(snippet.highlights().all(|word| witness.start <= word.start && word.end <= witness.end));
        }
    }
}
