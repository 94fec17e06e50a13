//! Collections of texts, as a user's own postings and in memory. `@pair` is the words two by two.

use std::cell::RefCell;
use std::collections::BTreeMap;

use ccb_lattice::memory::MemoryIndex;
use ccb_lattice::query::{Plan, Term};
use ccb_lattice::search::{Engine, Postings, SearchError};
use ccb_lattice::{Dense, Interval};

use crate::document::positions_of;

pub(crate) type Posting = (u32, Vec<u32>);

#[derive(Default)]
pub(crate) struct Index {
    pub(crate) words: BTreeMap<String, Vec<Posting>>,
    pub(crate) lengths: Vec<u32>,
    pub(crate) deleted: Vec<u32>,
    /// The documents whose positions were read, once for each word.
    pub(crate) read: RefCell<Vec<u32>>,
    /// Reading this document fails.
    pub(crate) broken: Option<u32>,
}

impl Index {
    /// The words stand `step` positions apart.
    pub(crate) fn new(texts: &[String], step: u32) -> Self {
        let mut index = Self::default();
        for (document, text) in (0..).zip(texts) {
            index.lengths.push(crate::document::length(text) * step);
            for (position, word) in (0..).zip(text.split_whitespace()) {
                let postings = index.words.entry(word.to_owned()).or_default();
                if postings.last().is_none_or(|last| last.0 != document) {
                    postings.push((document, Vec::new()));
                }
                postings.last_mut().unwrap().1.push(position * step);
            }
        }
        index
            .words
            .insert("@".to_owned(), (0..texts.len() as u32).map(|document| (document, vec![])).collect());
        index
    }
}

pub(crate) fn pairs(length: u32) -> impl Iterator<Item = Interval<u32>> {
    (0..length / 2).map(|pair| Interval::new(2 * pair, 2 * pair + 1).unwrap())
}

impl Postings for Index {
    type List<'a> = &'a [Posting];
    type Error = std::fmt::Error;

    fn documents(&self) -> u32 {
        self.lengths.len() as u32
    }

    fn length(&self, document: u32) -> Result<u32, Self::Error> {
        Ok(self.lengths[document as usize])
    }

    fn word_from(&self, start: &str) -> Result<Option<String>, Self::Error> {
        Ok(self.words.range(start.to_owned()..).map(|(word, _)| word.clone()).find(|word| word != "@"))
    }

    fn open(&self, word: &str) -> Result<Option<&[Posting]>, Self::Error> {
        Ok(self.words.get(word).map(Vec::as_slice))
    }

    fn frequency(&self, list: &&[Posting]) -> u32 {
        list.len() as u32
    }

    fn seek(&self, list: &mut &[Posting], document: u32) -> Result<Option<u32>, Self::Error> {
        *list = &list[list.iter().take_while(|posting| posting.0 < document).count()..];
        Ok(list.first().map(|posting| posting.0))
    }

    fn positions(&self, list: &mut &[Posting], out: &mut Vec<u32>) -> Result<(), Self::Error> {
        self.read.borrow_mut().push(list[0].0);
        out.extend(&list[0].1);
        if self.broken == Some(list[0].0) { Err(std::fmt::Error) } else { Ok(()) }
    }

    fn open_region(&self, name: &str) -> Result<Option<&[Posting]>, Self::Error> {
        if name == "pair" { self.open("@") } else { Ok(None) }
    }

    fn regions(&self, list: &mut &[Posting], out: &mut Vec<Interval<u32>>) -> Result<(), Self::Error> {
        out.extend(pairs(self.lengths[list[0].0 as usize]));
        Ok(())
    }

    fn is_deleted(&self, document: u32) -> bool {
        self.deleted.contains(&document)
    }
}

/// The words stand `step` positions apart. There are regions only if that is 1.
pub(crate) fn in_memory(texts: &[String], step: u32) -> MemoryIndex {
    let mut index = MemoryIndex::new();
    for text in texts {
        let length = crate::document::length(text);
        index.add_at(length * step, (0..length).map(|at| at * step).zip(text.split_whitespace())).unwrap();
        index.add_regions("pair", pairs(if step == 1 { length } else { 0 })).unwrap();
    }
    index
}

pub(crate) type Found = Vec<(u32, Dense<u32>)>;

pub(crate) fn matches<P: Postings>(
    engine: &mut Engine,
    index: &P,
    plan: &Plan,
) -> Result<Found, SearchError<P::Error>> {
    let (mut all, mut matches) = (Vec::new(), engine.search(index, plan)?);
    while let Some(found) = matches.next_match()? {
        all.push((found.document, found.witnesses.to_dense()));
    }
    Ok(all)
}

/// The matches that evaluating each text alone gives.
pub(crate) fn one_by_one(texts: &[String], step: u32, plan: &Plan) -> Found {
    let (mut evaluator, mut known) = (ccb_lattice::query::Evaluator::new(), BTreeMap::new());
    let mut run = |text: &str| {
        let spread = |term: &Term| match positions_of(term, text) {
            words if step > 1 => Dense::minimized(words.lefts().iter().map(|at| at * step)),
            value => value,
        };
        let positions: Vec<_> = plan.terms().iter().map(spread).collect();
        let length = crate::document::length(text) * step;
        evaluator.run(plan, length, |term| positions[term.index()].view()).unwrap().to_dense()
    };
    let all = (0..)
        .zip(texts)
        .map(|(document, text)| (document, known.entry(text).or_insert_with(|| run(text)).clone()));
    all.filter(|(_, witnesses)| !witnesses.is_bottom()).collect()
}
