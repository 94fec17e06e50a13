//! Stored queries: matches each incoming document against 10,000 of them, by indexing the queries.
//!
//! A query is filed under some terms of which every match must have one. A document then runs only the queries that
//! are filed under its terms. For comparison, the first documents also run every query.
//!
//! ```sh
//! cargo run --release --example alerts --features patterns [FILE]
//! ```
//!
//! Each line of FILE is a document. Without one, the text is random. The queries are made from the documents' words.

use std::collections::HashMap;
use std::error::Error;
use std::time::Instant;

use ccb_lattice::DenseRef;
use ccb_lattice::query::{Evaluator, Plan, Requirement, RunError, Term, TermId, WordMatcher};

const QUERIES: usize = 10_000;
const COMPARED_DOCUMENTS: usize = 500;

/// The number of a term among those of all the stored queries.
type Key = usize;

struct Alert {
    plan: Plan,
    requirement: Requirement,
    /// For each term of the plan.
    keys: Vec<Key>,
}

/// The terms of all the queries, and where each stands in the document at hand.
#[derive(Default)]
struct Terms {
    keys: HashMap<Term, Key>,
    patterns: Vec<(WordMatcher, Key)>,
    /// The terms that each word matches. Words repeat, so each meets the patterns once. A service would bound this.
    by_word: HashMap<String, Vec<Key>>,
    positions: Vec<Vec<u32>>,
    present: Vec<Key>,
}

impl Terms {
    fn add(&mut self, plan: &Plan, id: TermId) -> Result<Key, Box<dyn Error>> {
        let term = &plan.terms()[id.index()];
        if let Some(&key) = self.keys.get(term) {
            return Ok(key);
        }
        let key = self.positions.len();
        if !matches!(term, Term::Word(_)) {
            self.patterns.push((plan.word_matcher(id)?, key));
        }
        self.keys.insert(term.clone(), key);
        self.positions.push(Vec::new());
        self.by_word.clear();
        Ok(key)
    }

    fn locate(&mut self, words: &[String]) {
        self.present.drain(..).for_each(|key| self.positions[key].clear());
        for (position, word) in (0..).zip(words) {
            if !self.by_word.contains_key(word) {
                let patterns =
                    self.patterns.iter().filter(|(pattern, _)| pattern.matches(word)).map(|&(_, key)| key);
                let keys = patterns.chain(self.keys.get(&Term::Word(word.clone())).copied()).collect();
                self.by_word.insert(word.clone(), keys);
            }
            for &key in &self.by_word[word] {
                if self.positions[key].is_empty() {
                    self.present.push(key);
                }
                self.positions[key].push(position);
            }
        }
    }
}

#[derive(Default)]
struct Alerts {
    alerts: Vec<Alert>,
    terms: Terms,
    /// The alerts that are filed under each term.
    filed: HashMap<Key, Vec<usize>>,
    /// Those that may match without any of their terms, as `NOT spam` does.
    unfiled: Vec<usize>,
    evaluator: Evaluator,
}

impl Alerts {
    fn add(&mut self, query: &str) -> Result<(), Box<dyn Error>> {
        let plan = Plan::new(&query.parse()?)?;
        let keys = plan.term_ids().map(|id| self.terms.add(&plan, id)).collect::<Result<Vec<_>, _>>()?;
        let (requirement, number) = (plan.requirement(), self.alerts.len());
        match triggers(&requirement, &plan) {
            Some(terms) => {
                terms.iter().for_each(|term| self.filed.entry(keys[term.index()]).or_default().push(number))
            }
            None => self.unfiled.push(number),
        }
        self.alerts.push(Alert { plan, requirement, keys });
        Ok(())
    }

    /// The numbers of the alerts that match a document.
    fn matching(&mut self, words: &[String]) -> Result<Vec<usize>, RunError> {
        self.terms.locate(words);
        let filed = self.terms.present.iter().filter_map(|key| self.filed.get(key)).flatten();
        let mut candidates: Vec<usize> = filed.chain(&self.unfiled).copied().collect();
        candidates.sort_unstable();
        candidates.dedup();
        candidates.retain(|&number| {
            let Alert { requirement, keys, .. } = &self.alerts[number];
            requirement.is_met(&|term| !self.terms.positions[keys[term.index()]].is_empty())
        });
        self.run(candidates, words.len())
    }

    /// The same without the index.
    fn matching_by_running_all(&mut self, words: &[String]) -> Result<Vec<usize>, RunError> {
        self.terms.locate(words);
        self.run(0..self.alerts.len(), words.len())
    }

    fn run(
        &mut self,
        numbers: impl IntoIterator<Item = usize>,
        words: usize,
    ) -> Result<Vec<usize>, RunError> {
        let mut matching = Vec::new();
        for number in numbers {
            let Alert { plan, keys, .. } = &self.alerts[number];
            let positions = |term: TermId| {
                DenseRef::from_positions(&self.terms.positions[keys[term.index()]])
                    .expect("positions increase")
            };
            if !self.evaluator.run(plan, words as u32, positions)?.is_bottom() {
                matching.push(number);
            }
        }
        Ok(matching)
    }
}

/// Terms of which every match has one, or `None` if a match needs none. Long words are preferred, as the rarer ones.
fn triggers(requirement: &Requirement, plan: &Plan) -> Option<Vec<TermId>> {
    let rarity =
        |term: &TermId| if let Term::Word(word) = &plan.terms()[term.index()] { word.len() } else { 0 };
    match requirement {
        Requirement::Always => None,
        Requirement::Never => Some(Vec::new()),
        Requirement::Term(term) => Some(vec![*term]),
        Requirement::Any(parts) => {
            Some(parts.iter().map(|part| triggers(part, plan)).collect::<Option<Vec<_>>>()?.concat())
        }
        Requirement::All(parts) => parts
            .iter()
            .filter_map(|part| triggers(part, plan))
            .max_by_key(|terms| terms.iter().map(rarity).min()),
    }
}

/// A linear congruential generator, so that every run has the same data.
struct Random(u64);

impl Random {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % limit
    }

    /// One of 16,384 words, the short ones far more often.
    fn word(&mut self) -> String {
        let bits = self.below(15);
        let rank = self.below(1 << bits);
        let syllables = ["ba", "de", "fi", "go", "ku", "la", "mo", "ni", "po", "tu"];
        rank.to_string().bytes().map(|digit| syllables[usize::from(digit - b'0')]).collect()
    }

    /// A query of words from `vocabulary`. One in five has a pattern.
    fn query(&mut self, vocabulary: &[&String]) -> String {
        let [a, b, c] = [(); 3].map(|()| vocabulary[self.below(vocabulary.len())]);
        match self.below(20) {
            0 => format!("{a}* {b}"),
            1 => format!("near(5, *{}, {b})", &a[1..]),
            2 => format!("{a}~1 < {b}"),
            3 => format!("/{a}(s|ed)?/ NOT {b}"),
            4..8 => format!("\"{a} {b}\""),
            8..12 => format!("near(10, {a}, {b} OR {c})"),
            12..16 => format!("{a} {b} NOT {c}"),
            _ => format!("maxwidth(30, {a} < {b}) OR {c}"),
        }
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut random = Random(1);
    let words = |line: &str| {
        line.split(|c: char| !c.is_alphanumeric())
            .filter(|word| !word.is_empty())
            .map(str::to_lowercase)
            .collect()
    };
    let documents: Vec<Vec<String>> = match std::env::args_os().nth(1) {
        Some(path) => std::fs::read_to_string(path)?.lines().map(words).collect(),
        None => (0..20_000).map(|_| (0..50).map(|_| random.word()).collect()).collect(),
    };
    let mut vocabulary: Vec<&String> =
        documents.iter().flatten().filter(|word| word.len() > 3 && word.is_ascii()).collect();
    vocabulary.sort_unstable();
    vocabulary.dedup();
    if vocabulary.is_empty() {
        return Err("the file has no word of four ASCII letters to make queries from".into());
    }
    let mut alerts = Alerts::default();
    for _ in 0..QUERIES {
        alerts.add(&random.query(&vocabulary))?;
    }
    println!(
        "{QUERIES} queries with {} patterns, {} documents",
        alerts.terms.patterns.len(),
        documents.len()
    );

    let mut timed = |label: &str, documents: &[Vec<String>], matching: fn(&mut Alerts, &[String]) -> _| {
        let start = Instant::now();
        let found: Result<Vec<Vec<usize>>, RunError> =
            documents.iter().map(|it| matching(&mut alerts, it)).collect();
        println!(
            "{label:>24}: {:7.1} µs a document",
            start.elapsed().as_secs_f64() * 1e6 / documents.len() as f64
        );
        found
    };
    timed("indexed, new words", &documents, Alerts::matching)?;
    let indexed = timed("indexed, known words", &documents, Alerts::matching)?;
    let compared = &documents[..documents.len().min(COMPARED_DOCUMENTS)];
    let all = timed("all queries, known words", compared, Alerts::matching_by_running_all)?;
    assert_eq!(all, indexed[..all.len()], "the index loses no match");
    println!("{} alerts were raised", indexed.iter().map(Vec::len).sum::<usize>());
    Ok(())
}
