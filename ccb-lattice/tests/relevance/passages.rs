//! The passages of the front door, held to their definition.

use std::collections::BTreeSet;

use ccb_lattice::memory::MemoryIndex;
use ccb_lattice::search::{Search, SearchError};

use crate::interval;
use crate::prose::{Prose, QUERIES};
use crate::random::check;

/// The guide's formula for the words from `left` to `right`. Each document is shorter than a stretch.
fn score(documents: &[Vec<&str>], document: usize, left: u32, right: u32, terms: &[&str]) -> f64 {
    let term_score = |term: &&str| {
        let n = documents.iter().filter(|words| words.contains(term)).count() as f64;
        let idf = (1.0 + (documents.len() as f64 - n + 0.5) / (n + 0.5)).ln();
        let places = || (0..).zip(&documents[document]).filter(|&(_, word)| word == term).map(|(at, _)| at);
        let inside = places().filter(|at| (left..=right).contains(at)).count() as f64;
        let before =
            places().filter(|&at| at < left).map(|at| 30.0 / f64::from(30 + left - at)).fold(0.0, f64::max);
        let after =
            places().filter(|&at| at > right).map(|at| 15.0 / f64::from(15 + at - right)).fold(0.0, f64::max);
        let f = inside / (0.25 + 0.75 * f64::from(right - left + 1) / 25.0) + before + after;
        2.2 * idf * f / (f + 1.2)
    };
    terms.iter().map(term_score).sum()
}

#[test]
fn the_sentences_with_the_best_scores_are_shown() {
    fn property(prose: Prose) {
        let (terms, index) = (["hot", "pot", "cold"], prose.index());
        let documents: Vec<Vec<&str>> = prose.documents.iter().map(|sentences| sentences.concat()).collect();
        let passages = Search::new(&index, QUERIES[0]).unwrap().passages(prose.budget).unwrap();
        let (mut least_shown, mut best_left_out, mut available, mut cut) = (f64::INFINITY, 0.0f64, 0, 0);
        let mut best_in = vec![0.0f64; passages.len()];
        for (document, words) in documents.iter().enumerate() {
            let has_term = |words: &[&str]| words.iter().any(|word| terms.contains(word));
            available += if has_term(words) { words.len() } else { 0 };
            for sentence in prose.sentences(document) {
                let (left, right) = (sentence.left(), sentence.right());
                let score = score(&documents, document, left, right, &terms);
                let place = passages.iter().position(|it| {
                    it.document as usize == document && it.excerpt.interval().overlaps(sentence)
                });
                cut += place
                    .iter()
                    .filter(|&&place| !passages[place].excerpt.interval().contains(sentence))
                    .count();
                let is_match = has_term(&words[left as usize..=right as usize]);
                match place {
                    Some(place) => {
                        least_shown = least_shown.min(score);
                        best_in[place] = best_in[place].max(if is_match { score } else { 0.0 });
                    }
                    None if is_match => best_left_out = best_left_out.max(score),
                    None => {}
                }
            }
        }
        assert!(best_left_out <= least_shown + 1e-9 && cut <= 1);
        assert!(passages.iter().zip(best_in).all(|(passage, best)| (passage.score - best).abs() < 1e-9));
        let shown: u128 = passages.iter().map(|passage| passage.excerpt.interval().width()).sum();
        assert_eq!(shown as usize, available.min(prose.budget));
    }
    check(300, property as fn(_));
}

#[test]
fn passages_are_in_order_and_apart_and_cut_no_witness() {
    fn property(prose: Prose) {
        let indexes = [prose.index(), MemoryIndex::from_texts(prose.texts()).unwrap()];
        for (index, query) in indexes.iter().flat_map(|index| QUERIES.map(|query| (index, query))) {
            let mut search = Search::new(index, query).unwrap();
            let (passages, mut shown) = (search.passages(prose.budget).unwrap(), BTreeSet::new());
            assert!(passages.is_sorted_by(|a, b| a.score >= b.score));
            for passage in &passages {
                let own = passage.excerpt.interval();
                assert!(
                    (own.left()..=own.right()).all(|position| shown.insert((passage.document, position)))
                );
                let trace = search.trace(passage.document).unwrap().unwrap();
                let touched =
                    Vec::from_iter(trace.witnesses().intervals().filter(|witness| witness.overlaps(own)));
                assert!(
                    !touched.is_empty() && touched.iter().all(|&witness| own.contains(witness)),
                    "{query}"
                );
            }
            assert!(shown.len() <= prose.budget);
        }
    }
    check(150, property as fn(_));
}

#[test]
fn a_passage_of_a_long_text_stays_near_the_match() {
    let text = format!("{}hot pot {}", "x ".repeat(1000), "x ".repeat(998));
    let index = MemoryIndex::from_texts([&text, "hot pot"]).unwrap();
    let mut search = Search::new(&index, r#""hot pot""#).unwrap().with_filter(|document| document == 0);
    // The segments have 50 words, and those within 100 words of the phrase are its context.
    let passages = search.passages(usize::MAX).unwrap();
    assert_eq!(Vec::from_iter(passages.iter().map(|it| it.excerpt.interval())), [interval(900, 1149)]);
    let short = &search.passages(3).unwrap()[0];
    assert_eq!(search.passage_text(short, &text).unwrap().to_html(), "<b>hot pot</b> x");
    assert!(matches!(search.passage_text(short, "another text"), Err(SearchError::Snippet(_))));
    assert_eq!(search.passages(1), Ok(vec![]));
}

#[test]
fn snippets_of_the_recommended_ranking_follow_the_same_scores() {
    fn property(prose: Prose) {
        let (terms, index) = (["hot", "pot", "cold"], prose.index());
        let documents: Vec<Vec<&str>> = prose.documents.iter().map(|sentences| sentences.concat()).collect();
        let mut search =
            Search::new(&index, QUERIES[0]).unwrap().with_snippets(usize::MAX, Default::default());
        let excerpts = search.excerpts(0).unwrap();
        let scores = excerpts
            .iter()
            .map(|it| score(&documents, 0, it.interval().left(), it.interval().right(), &terms));
        assert!(scores.is_sorted_by(|a, b| a + 1e-9 >= *b));
        let mut marked: Vec<u32> =
            excerpts.iter().flat_map(|excerpt| excerpt.highlights()).copied().collect();
        marked.sort_unstable();
        assert!(
            marked
                .into_iter()
                .eq((0..).zip(&documents[0]).filter(|(_, word)| terms.contains(word)).map(|(at, _)| at))
        );
    }
    check(200, property as fn(_));
}
