//! Any text is a query or an error. A query prints as one that parses to itself, and runs to an antichain.
#![no_main]

use ccb_lattice::DenseRef;
use ccb_lattice::query::Query;
use ccb_lattice::rank::SnippetOptions;
use ccb_lattice::text::Searcher;

const TEXTS: [&str; 2] = ["", "a b a c. B a a 4\nb c ab é\n\nc c a 東 b! a b c a b"];

libfuzzer_sys::fuzz_target!(|source: &str| {
    let query = match Query::parse(source) {
        Ok(query) => query,
        Err(error) => {
            assert!(source.get(error.span()).is_some());
            assert_eq!(error.render(source).lines().count(), 3);
            return;
        }
    };
    let printed = query.to_string();
    assert_eq!(Query::parse(&printed).as_ref(), Ok(&query), "printed as {printed}");
    if let Some(hidden) = query.hidden_alternative() {
        assert!(hidden.to_string().contains(&hidden.rewrite.to_string()));
    }

    let Ok(searcher) = Searcher::new(&query) else { return };
    let mut searcher = searcher.with_memory_limit(64 << 20);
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
});
