use std::cmp::Reverse;
use std::collections::BTreeSet;

use ccb_lattice::Interval;
use ccb_lattice::relevance::SnippetOptions;

use crate::collection::*;
use crate::interval;

/// Each excerpt with its highlights, for passages of up to five words.
fn shown(query: &str, text: &str) -> Vec<String> {
    let excerpts =
        examine(&plan(query), text).1.excerpts(9, SnippetOptions::default().with_max_words(5), None);
    excerpts.iter().map(|excerpt| format!("{} {:?}", excerpt.interval(), excerpt.highlights())).collect()
}

#[test]
fn a_passage_with_all_the_words_comes_before_lone_words() {
    let text = "a x x x x x b x x x x x c x a b";
    assert_eq!(shown("a OR b OR c", text), ["[12..15] [12, 14, 15]", "[0] [0]", "[6] [6]"]);
}

#[test]
fn a_word_that_is_not_shown_yet_comes_before_repeats() {
    assert_eq!(shown("a OR b OR c", "a b a b x x x x x c"), ["[0..1] [0, 1]", "[9] [9]", "[2..3] [2, 3]"]);
}

#[test]
fn the_witness_of_a_clause_is_never_cut() {
    assert_eq!(shown("\"a b a\"", "b a b a"), ["[1..3] [1, 2, 3]"]);
    assert_eq!(shown("a < b", "a x x x x x x b a"), ["[0..7] [0, 7]"]);
    assert_eq!(shown("\"a b\" OR c", "a x a b c"), ["[2..4] [2, 3, 4]"]);
}

#[test]
fn a_passage_without_words_is_shown_only_for_a_match_without_any() {
    assert_eq!(shown("@title", "x x x x"), ["[0..2] []"]);
    assert_eq!(shown("@title a", "x x x x x x a"), ["[6] [6]"]);
    assert!(shown("NOT a", "b").is_empty() && shown("a b", "a").is_empty());
}

#[test]
fn with_a_scorer_a_rare_word_outweighs_two_common_ones() {
    let (plan, text) = (plan("a OR b OR c"), "a b x x x x c");
    let (scorer, options) =
        (scorer(&plan, &[text, "a b", "a b"]), SnippetOptions::default().with_max_words(3));
    assert_eq!(examine(&plan, text).1.excerpts(1, options, Some(&scorer))[0].interval(), interval(6, 6));
}

#[test]
fn each_excerpt_is_the_best_of_all_intervals_that_are_left() {
    let (g, plan) = (&mut generator(), plan("a OR b OR c OR d"));
    for max_words in (1..=8).cycle().take(120) {
        let text = random_text(g, 25);
        let words: Vec<_> = text.split_whitespace().collect();
        let terms_in = |passage: Interval<u32>| -> BTreeSet<&str> {
            let inside = &words[passage.left() as usize..=passage.right() as usize];
            inside.iter().copied().filter(|word| ["a", "b", "c", "d"].contains(word)).collect()
        };
        let all =
            (0..length(&text)).flat_map(|left| (left..length(&text)).map(move |right| interval(left, right)));
        let mut left: Vec<_> = all
            .filter(|&passage| passage.width() <= max_words.into() && !terms_in(passage).is_empty())
            .collect();
        let (mut seen, mut expected) = (BTreeSet::new(), Vec::new());
        while let Some(&best) = left.iter().max_by_key(|&&passage| {
            let terms = terms_in(passage);
            (terms.difference(&seen).count(), terms.len(), Reverse((passage.width(), passage.left())))
        }) {
            seen.extend(terms_in(best));
            left.retain(|passage| !passage.overlaps(best));
            expected.push(best);
        }
        let options = SnippetOptions::default().with_max_words(max_words);
        let excerpts = examine(&plan, &text).1.excerpts(usize::MAX, options, None);
        assert_eq!(excerpts.iter().map(|excerpt| excerpt.interval()).collect::<Vec<_>>(), expected, "{text}");
    }
}
