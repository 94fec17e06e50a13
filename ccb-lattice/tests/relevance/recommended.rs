//! The recommended ranking, beside its formula worked out directly.

use ccb_lattice::memory::MemoryIndex;
use ccb_lattice::search::{Hit, Search};

use crate::collection::{generator, random_text, random_union};

/// The score of each text for the union of `words`, or `None` where it has none of them.
fn by_definition(texts: &[String], words: &[&str]) -> Vec<Option<f64>> {
    let texts: Vec<Vec<&str>> = texts.iter().map(|text| text.split_whitespace().collect()).collect();
    let average = texts.iter().map(Vec::len).sum::<usize>() as f64 / texts.len() as f64;
    let matches = |word: &str, found: &str| {
        word.strip_suffix('*').map_or(word == found, |start| found.starts_with(start))
    };
    let idf = |word: &str| {
        let holders =
            texts.iter().filter(|text| text.iter().any(|found| matches(word, found))).count() as f64;
        (1.0 + (texts.len() as f64 - holders + 0.5) / (holders + 0.5)).ln()
    };
    let idfs = Vec::from_iter(words.iter().map(|word| idf(word)));
    let score = |text: &Vec<&str>| {
        let positions = |word| Vec::from_iter((0..text.len()).filter(|&at| matches(word, text[at])));
        let present = Vec::from_iter(
            words.iter().map(|word| positions(word)).zip(&idfs).filter(|(at, _)| !at.is_empty()),
        );
        let k = 1.2 * (0.25 + 0.75 * text.len() as f64 / average);
        let at_place = |place: &usize| {
            let part = |(at, idf): &(Vec<usize>, &f64)| {
                let (f, d) = (at.len() as f64, at.iter().map(|at| at.abs_diff(*place)).min().unwrap() as f64);
                2.2 * *idf * (f / (f + k) + 0.3 * 10.0 / (10.0 + at[0] as f64) + 0.27 * 10.0 / (10.0 + d))
            };
            present.iter().map(part).sum::<f64>()
        };
        present.iter().flat_map(|(at, _)| at).map(at_place).reduce(f64::max)
    };
    texts.iter().map(score).collect()
}

#[test]
fn scores_are_those_of_the_formula_and_skipping_changes_none() {
    let g = &mut generator();
    let texts: Vec<_> =
        (0..700).map(|number| random_text(g, if number % 9 == 0 { 90 } else { 12 })).collect();
    let index = MemoryIndex::from_texts(&texts).unwrap();
    for _ in 0..30 {
        let query = random_union(g);
        let mut words = Vec::from_iter(query.split(" OR "));
        words.sort_unstable();
        words.dedup();
        let (want, mut search) = (by_definition(&texts, &words), Search::new(&index, &query).unwrap());
        let all = search.top(usize::MAX).unwrap();
        assert_eq!(all.len(), want.iter().flatten().count(), "{query}");
        assert!(
            all.iter().all(|hit| (hit.score - want[hit.document as usize].unwrap()).abs() < 1e-9),
            "{query}"
        );
        assert!(
            all.is_sorted_by(|one, next| (one.score, next.document) > (next.score, one.document)),
            "{query}"
        );
        for count in [0, 1, 10, 100] {
            assert_eq!(search.top(count).unwrap(), all[..count.min(all.len())], "{query}");
        }
        for hit in all.iter().take(3) {
            let explanation = search.explain(hit.document).unwrap().unwrap();
            assert_eq!(explanation.score, hit.score);
            assert!(
                (explanation.terms.iter().map(|term| term.score()).sum::<f64>() - hit.score).abs() < 1e-9
            );
        }
        let odd = Vec::from_iter(all.iter().copied().filter(|hit| hit.document % 2 == 1).take(5));
        assert_eq!(search.with_filter(|document| document % 2 == 1).top(5).unwrap(), odd, "{query}");
    }
}

#[test]
fn shards_with_merged_statistics_score_as_one_index() {
    let g = &mut generator();
    let texts: Vec<_> = (0..300).map(|_| random_text(g, 20)).collect();
    let [whole, first, second] =
        [&texts[..], &texts[..70], &texts[70..]].map(|part| MemoryIndex::from_texts(part).unwrap());
    for _ in 0..20 {
        let query = random_union(g);
        let mut search = Search::new(&first, &query).unwrap();
        let mut statistics = search.statistics().unwrap();
        search.set_source(&second);
        statistics.merge(&search.statistics().unwrap()).unwrap();
        let mut search = search.with_statistics(statistics);
        let pairs =
            |hits: Vec<Hit>, base: u32| hits.into_iter().map(move |hit| (base + hit.document, hit.score));
        let mut merged = Vec::from_iter(pairs(search.top(10).unwrap(), 70));
        search.set_source(&first);
        merged.extend(pairs(search.top(10).unwrap(), 0));
        merged.sort_by(|one, other| other.1.total_cmp(&one.1).then(one.0.cmp(&other.0)));
        merged.truncate(10);
        assert_eq!(
            merged,
            Vec::from_iter(pairs(Search::new(&whole, &query).unwrap().top(10).unwrap(), 0)),
            "{query}"
        );
    }
}
