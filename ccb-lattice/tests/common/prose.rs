//! Random documents of short sentences, for the tests of passages.

use ccb_lattice::Interval;
use ccb_lattice::memory::MemoryIndex;
use quickcheck::{Arbitrary, Gen};

use crate::random::{below, pick};

/// Queries with and without positional witnesses.
pub(crate) const QUERIES: [&str; 6] = [
    "hot OR pot OR cold",
    r#""hot pot" OR cold"#,
    "hot < cold",
    "near(2, pot, tea)",
    "hot AND NOT cold",
    "po* OR old",
];

#[derive(Clone, Debug)]
pub(crate) struct Prose {
    /// The words of each sentence of each document.
    pub(crate) documents: Vec<Vec<Vec<&'static str>>>,
    pub(crate) budget: usize,
}

impl Arbitrary for Prose {
    fn arbitrary(g: &mut Gen) -> Self {
        let words = ["hot", "pot", "cold", "tea", "some", "like", "the", "nine", "days", "old", "pease"];
        let sentence = |g: &mut Gen| (0..=below(g, 8)).map(|_| pick(g, &words)).collect();
        let document = |g: &mut Gen| (0..=below(g, 10)).map(|_| sentence(g)).collect();
        Self { documents: (0..=below(g, 4)).map(|_| document(g)).collect(), budget: below(g, 50) }
    }
}

impl Prose {
    pub(crate) fn texts(&self) -> Vec<String> {
        let sentence = |words: &Vec<&str>| format!("“{}!”", words.join(" "));
        self.documents
            .iter()
            .map(|sentences| Vec::from_iter(sentences.iter().map(sentence)).join(" "))
            .collect()
    }

    pub(crate) fn sentences(&self, document: usize) -> Vec<Interval<u32>> {
        let mut end = 0;
        let interval = |words: &Vec<&str>| {
            end += words.len() as u32;
            Interval::new(end - words.len() as u32, end - 1).unwrap()
        };
        self.documents[document].iter().map(interval).collect()
    }

    pub(crate) fn index(&self) -> MemoryIndex {
        let mut index = MemoryIndex::new();
        for (document, text) in self.texts().iter().enumerate() {
            index.add_text(text).unwrap();
            index.add_regions("sentence", self.sentences(document)).unwrap();
        }
        index
    }
}
