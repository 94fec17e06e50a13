use std::ops::{Bound, RangeBounds};

use super::{WordSet, WordSetCompiler};
use crate::retrieval::plan::Term;

/// All words of up to `length` letters, sorted.
fn words(letters: &str, length: usize) -> Vec<String> {
    let mut all = vec![String::new()];
    for _ in 0..length {
        all = letters.chars().flat_map(|c| all.iter().map(move |rest| format!("{c}{rest}"))).collect();
        all.push(String::new());
    }
    all.sort();
    all
}

#[derive(Default)]
struct Walk {
    members: Vec<String>,
    look_ups: usize,
}

fn walk(set: &WordSet, dictionary: &[String]) -> Walk {
    let mut walk = Walk::default();
    let mut reader = super::dictionary::DictionaryWalk::new(set);
    while let Some(start) = reader.take_start() {
        let _ = dictionary[dictionary.partition_point(|word| *word < start)..].iter().try_for_each(|word| {
            walk.look_ups += 1;
            reader.read(word).map_continue(|belongs| walk.members.extend(belongs.then(|| word.clone())))
        });
    }
    walk
}

fn assert_members(term: &Term, dictionary: &[String], belongs: impl Fn(&str) -> bool) {
    let set = WordSetCompiler::default().compile(term, false).unwrap();
    let want: Vec<&String> = dictionary.iter().filter(|word| belongs(word)).collect();
    assert!(walk(&set, dictionary).members.iter().eq(want.iter().copied()), "{term:?}");
    assert!(dictionary.iter().filter(|word| set.contains(word.as_bytes())).eq(want), "{term:?}");
}

fn chars(word: &str) -> Vec<char> {
    word.chars().collect()
}

fn is_within(edits: u8, swaps: bool, a: &[char], b: &[char]) -> bool {
    let spend = |a: Option<&[char]>, b: Option<&[char]>| {
        edits > 0 && a.zip(b).is_some_and(|(a, b)| is_within(edits - 1, swaps, a, b))
    };
    match (a, b) {
        ([], []) => true,
        ([x, a @ ..], [y, b @ ..]) if x == y => is_within(edits, swaps, a, b),
        ([p, q, a @ ..], [r, s, b @ ..]) if swaps && (p, q) == (s, r) && spend(Some(a), Some(b)) => true,
        _ => spend(a.get(1..), Some(b)) || spend(Some(a), b.get(1..)) || spend(a.get(1..), b.get(1..)),
    }
}

#[test]
fn fuzzy_words_follow_the_definition() {
    // The last two letters start with the same byte.
    let dictionary = words("a語éè", 5);
    for word in words("aéè", 3).into_iter().chain(["aéèa".into(), "é語aèé".into()]) {
        for (edits, prefix_length, transpositions) in
            [(0, 0, true), (1, 0, true), (2, 0, true), (2, 0, false), (1, 1, false), (2, 2, true)]
        {
            let letters = chars(&word);
            let (prefix, rest) = letters.split_at(letters.len().min(prefix_length));
            let term = Term::Fuzzy { word: word.clone(), edits, prefix_length, transpositions };
            assert_members(&term, &dictionary, |other| {
                chars(other)
                    .strip_prefix(prefix)
                    .is_some_and(|other| is_within(edits, transpositions, rest, other))
            });
        }
    }
}

#[test]
fn wildcards_follow_the_definition() {
    fn fits(pattern: &[char], word: &[char]) -> bool {
        match (pattern, word) {
            (['*', rest @ ..], _) => (0..=word.len()).any(|skipped| fits(rest, &word[skipped..])),
            ([p, rest @ ..], [c, word @ ..]) => (p == c || *p == '?') && fits(rest, word),
            _ => pattern.is_empty() && word.is_empty(),
        }
    }
    let dictionary = words("a\néक𝄞", 4);
    for pattern in words("aé*?", 3) {
        assert_members(&Term::Wildcard(pattern.clone()), &dictionary, |word| {
            fits(&chars(&pattern), &chars(word))
        });
    }
    assert_members(&Term::Wildcard(r"\*?\\".into()), &words("*a\\", 3), |word| {
        word.len() == 3 && word.starts_with('*') && word.ends_with('\\')
    });
}

#[test]
fn ranges_prefixes_and_words_follow_the_order() {
    let (dictionary, ends) = (words("abé", 3), words("aé", 2));
    let bounds = ends.iter().flat_map(|end| [Bound::Included(end.clone()), Bound::Excluded(end.clone())]);
    let bounds: Vec<_> = bounds.chain([Bound::Unbounded]).collect();
    for range in bounds.iter().flat_map(|low| bounds.iter().map(|high| (low.clone(), high.clone()))) {
        let (low, high) = range.clone();
        assert_members(&Term::Range { low, high }, &dictionary, |word| range.contains(&word.to_owned()));
    }
    for end in &ends {
        assert_members(&Term::Prefix(end.clone()), &dictionary, |word| word.starts_with(end));
        assert_members(&Term::Word(end.clone()), &dictionary, |word| word == end);
    }
}

#[test]
fn a_regex_is_matched_whole_also_where_the_walk_gives_up() {
    let dictionary = words("a-é", 4);
    assert_members(&Term::Regex("a|aé+?".into()), &dictionary, |word| {
        word.strip_prefix('a').is_some_and(|rest| rest.chars().all(|c| c == 'é'))
    });
    assert_members(&Term::Regex(r"é\b.".into()), &dictionary, |word| word == "é-");
}

#[test]
fn a_walk_reads_few_words_of_a_large_dictionary() {
    let dictionary = words("abcdefgh", 5);
    let fuzzy = Term::Fuzzy { word: "faced".into(), edits: 1, prefix_length: 0, transpositions: true };
    for term in [fuzzy, Term::Wildcard("f?ce*".into()), Term::Regex("[bf]aced?".into())] {
        let Walk { look_ups, .. } =
            walk(&WordSetCompiler::default().compile(&term, false).unwrap(), &dictionary);
        assert!(look_ups < dictionary.len() / 50, "{term:?} took {look_ups}");
    }
}
