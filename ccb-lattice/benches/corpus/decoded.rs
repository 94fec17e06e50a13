//! The evaluator on positions that were decoded, and checked, beforehand.

use std::collections::HashMap;
use std::error::Error;

use ccb_lattice::query::{Evaluator, Plan, RunError, Term};
use ccb_lattice::{Backend, DenseError, DenseRef};

use crate::Case;
use crate::timing::{Tally, report};

/// A word's positions, one document after another.
#[derive(Default)]
struct Occurrences {
    documents: Vec<u32>,
    starts: Vec<usize>,
    positions: Vec<u32>,
}

/// The same as antichains.
struct Postings<'a> {
    documents: DenseRef<'a, u32>,
    positions: Vec<DenseRef<'a, u32>>,
}

impl Occurrences {
    fn postings(&self) -> Result<Postings<'_>, DenseError> {
        let ends = self.starts.iter().skip(1).copied().chain([self.positions.len()]);
        let positions = self
            .starts
            .iter()
            .zip(ends)
            .map(|(&start, end)| DenseRef::from_positions(&self.positions[start..end]));
        Ok(Postings {
            documents: DenseRef::from_positions(&self.documents)?,
            positions: positions.collect::<Result<_, _>>()?,
        })
    }
}

impl<'a> Postings<'a> {
    /// The positions in `document`, searching from `cursor` on.
    #[inline]
    fn seek(&self, cursor: &mut usize, document: u32) -> &DenseRef<'a, u32> {
        let documents = self.documents.lefts();
        let Some(&next) = documents.get(*cursor).filter(|&&next| next <= document) else {
            return &DenseRef::BOTTOM;
        };
        // It is here if the list skips no document on the way, as those of common words seldom do.
        let farthest = *cursor + (document - next) as usize;
        if documents.get(farthest) == Some(&document) {
            *cursor = farthest;
        } else {
            *cursor += documents[*cursor..].iter().take_while(|&&next| next < document).count();
        }
        if documents.get(*cursor) != Some(&document) {
            return &DenseRef::BOTTOM;
        }
        *cursor += 1;
        &self.positions[*cursor - 1]
    }
}

pub(crate) fn run(corpus: &str, cases: &[Case<'_>], backend: Backend) -> Result<(), Box<dyn Error>> {
    let plans = cases.iter().map(|case| Plan::new(&case.query)).collect::<Result<Vec<_>, _>>()?;
    let mut index: HashMap<&str, Occurrences> = HashMap::new();
    for term in plans.iter().flat_map(Plan::terms) {
        index.entry(word_of(term)?).or_default();
    }
    let lengths = decode(corpus, &mut index)?;
    let collection = u32::try_from(lengths.len())?;

    for (case, plan) in cases.iter().zip(&plans) {
        let mut postings = Vec::new();
        for term in plan.terms() {
            postings.push(index[word_of(term)?].postings()?);
        }
        let candidates = plan.candidates();
        let (mut finder, mut evaluator) =
            (Evaluator::new().with_backend(backend), Evaluator::new().with_backend(backend));
        let (mut cursors, mut positions) = (vec![0; postings.len()], vec![&DenseRef::BOTTOM; postings.len()]);
        report(case.text, || -> Result<Tally, RunError> {
            let mut tally = Tally::default();
            cursors.fill(0);
            for &document in
                finder.run(&candidates, collection, |term| postings[term.index()].documents)?.lefts()
            {
                for ((list, cursor), positions) in postings.iter().zip(&mut cursors).zip(&mut positions) {
                    *positions = list.seek(cursor, document);
                }
                tally.add(evaluator.run(plan, lengths[document as usize], |term| *positions[term.index()])?);
            }
            Ok(tally)
        })?;
    }
    Ok(())
}

fn word_of(term: &Term) -> Result<&str, String> {
    if let Term::Word(word) = term { Ok(word) } else { Err(format!("only words are indexed, not {term:?}")) }
}

/// Fills in the words that `index` has, and returns the length of each document.
fn decode(corpus: &str, index: &mut HashMap<&str, Occurrences>) -> Result<Vec<u32>, Box<dyn Error>> {
    let mut lengths = Vec::new();
    for line in corpus.lines() {
        let (document, mut position) = (u32::try_from(lengths.len())?, 0u32);
        for word in line.split_ascii_whitespace() {
            if let Some(list) = index.get_mut(word) {
                if list.documents.last() != Some(&document) {
                    list.documents.push(document);
                    list.starts.push(list.positions.len());
                }
                list.positions.push(position);
            }
            position = position.checked_add(1).ok_or("a document has too many words")?;
        }
        lengths.push(position);
    }
    Ok(lengths)
}
