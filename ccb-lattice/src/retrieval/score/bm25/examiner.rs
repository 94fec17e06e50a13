//! Which occurrences of a document take part in its match.

use std::sync::Arc;

use super::Bm25Scorer;
use super::best_place::PlaceFinder;
use super::condition::{Clause, Condition, Scored, scored_terms};
use super::evidence::{Counted, Evidence, Tally};
use super::selection::BestPassages;
use crate::algebra::dense::DenseRef;
use crate::algebra::interval::Interval;
use crate::retrieval::eval::{Evaluator, RunError};
use crate::retrieval::plan::{Plan, TermId};
use crate::retrieval::snippet::{Excerpt, SnippetOptions};

/// Finds the [`Evidence`] and the excerpts of one document after another, for one plan.
///
/// An occurrence of a [scored term](scored_terms) counts where it takes part in the match:
///
/// - Under `AND`, `OR`, `any` and `atleast`, all occurrences count, unless the operator fails. So `a` adds nothing
///   to `(a AND b) OR c` in a document without `b`.
/// - Under any other operator, those count that lie in a witness of the outermost such operator. So the words of a
///   phrase count where they form it, and `contained_in(a, @title)` counts `a` in titles.
///
/// Clone it for each thread. Once its buffers have grown, it allocates only to sort hundreds of occurrences.
#[derive(Clone, Debug)]
pub struct Examiner {
    condition: Arc<Condition>,
    scored: Arc<[TermId]>,
    found: Findings,
    tallies: Vec<Tally>,
    evidence: Evidence,
    place_finder: PlaceFinder,
    repeats: Vec<Repeats>,
}

/// How often the term at this place of the query stands where it stands already.
#[derive(Clone, Copy, Debug)]
struct Repeats {
    place: u32,
    count: u32,
}

/// How much of each kind the [`Findings`] have.
#[derive(Clone, Copy, Default)]
struct Sizes {
    free: usize,
    witnesses: usize,
    occurrences: usize,
}

/// What the conditions that hold have contributed.
#[derive(Clone, Debug, Default)]
struct Findings {
    /// The terms that count wherever they stand.
    free: Vec<Scored>,
    /// Those of the clauses.
    witnesses: Vec<Interval<u32>>,
    occurrences: Vec<Counted>,
}

impl Examiner {
    /// An examiner for the documents of `plan`.
    pub fn new(plan: &Plan) -> Self {
        let scored = scored_terms(plan);
        Self {
            condition: Arc::new(Condition::of(plan, &scored)),
            tallies: vec![Tally::default(); scored.len()],
            scored: scored.into(),
            found: Findings::default(),
            evidence: Evidence::default(),
            place_finder: PlaceFinder::default(),
            repeats: Vec::new(),
        }
    }

    /// The evidence in a document, or `None` if it does not match.
    ///
    /// `words` and `layers` are as for [`Evaluator::run_nested`]; a term's one antichain is `[positions]`. Takes the
    /// time of running the plan and of sorting the occurrences that count.
    ///
    /// # Errors
    /// As for `run_nested`.
    pub fn examine<'p, L: IntoIterator<Item = DenseRef<'p, u32>>>(
        &mut self,
        evaluator: &mut Evaluator,
        words: u32,
        layers: impl Fn(TermId) -> L,
    ) -> Result<Option<&Evidence>, RunError> {
        Ok(self.find(evaluator, words, layers, |_| 0)?.then(|| self.evidence()))
    }

    /// Whether a document matches. If so, it keeps the occurrences that count.
    ///
    /// `repeats` tells how often the index has a term at a position where it has it already, as it may among n-grams.
    /// Those add to the term's frequency.
    pub(crate) fn find<'p, L: IntoIterator<Item = DenseRef<'p, u32>>>(
        &mut self,
        evaluator: &mut Evaluator,
        words: u32,
        layers: impl Fn(TermId) -> L,
        repeats: impl Fn(TermId) -> u32,
    ) -> Result<bool, RunError> {
        let found = &mut self.found;
        found.truncate(Sizes::default());
        let holds = Visit { evaluator, words, layers: &layers, found }.holds(&self.condition, true);
        if holds != Ok(true) {
            found.truncate(Sizes::default());
            return holds;
        }
        found.free.sort_unstable();
        found.free.dedup();
        self.repeats.clear();
        for &Scored { place, term } in &found.free {
            self.repeats
                .extend(Some(Repeats { place, count: repeats(term) }).filter(|repeats| repeats.count > 0));
            for layer in layers(term) {
                found.occurrences.extend(layer.lefts().iter().map(|&position| Counted::new(position, place)));
            }
        }
        // This sort merges the runs that it finds.
        found.occurrences.sort();
        found.occurrences.dedup();
        Ok(true)
    }

    /// The terms that can add to a score, in the order of the query.
    #[inline]
    pub(crate) fn scored_terms(&self) -> &[TermId] {
        &self.scored
    }

    /// Visits the occurrences that count in the document that was found last, from left to right. Each is the index of
    /// its term among the [scored ones](Self::scored_terms), and its position.
    pub(crate) fn for_each_counted(&self, mut visit: impl FnMut(usize, u32)) {
        self.found.occurrences.iter().for_each(|counted| visit(counted.place() as usize, counted.position()));
    }

    /// The witnesses of that document's positional operands, in no order.
    pub(crate) fn witnesses(&self) -> &[Interval<u32>] {
        &self.found.witnesses
    }

    /// What [`Bm25`](super::Bm25) needs of the document that was found last.
    pub(crate) fn evidence(&mut self) -> &Evidence {
        self.evidence.gather(&self.found.occurrences, &mut self.tallies);
        self.with_repeats()
    }

    /// What the recommended model needs of it.
    pub(crate) fn best_place(&mut self, scorer: &Bm25Scorer) -> &Evidence {
        self.place_finder.gather(&self.found.occurrences, scorer, &mut self.evidence);
        self.with_repeats()
    }

    fn with_repeats(&mut self) -> &Evidence {
        for &Repeats { place, count } in &self.repeats {
            if let Ok(index) = self.evidence.terms.binary_search_by_key(&place, |term| term.place) {
                let frequency = &mut self.evidence.terms[index].frequency;
                *frequency = frequency.saturating_add(count);
            }
        }
        &self.evidence
    }

    /// Up to `count` passages of the document examined last that do not overlap, best first.
    ///
    /// The best has the most terms that none before it shows, then the most terms, then the fewest words. With a
    /// `scorer`, a term weighs its idf. A passage has at most `options.max_words` words, unless it is one witness of
    /// a clause, such as `a < b`, which is never cut.
    ///
    /// Takes about `max_words` steps for each occurrence that counts.
    pub fn excerpts(
        &self,
        count: usize,
        options: SnippetOptions,
        scorer: Option<&Bm25Scorer>,
    ) -> Vec<Excerpt> {
        let Findings { free, witnesses, occurrences } = &self.found;
        let is_free = |place| free.binary_search_by_key(&place, |term| term.place).is_ok();
        let lone = occurrences.iter().filter(|occurrence| is_free(occurrence.place()));
        let atoms = lone.map(|occurrence| occurrence.position().into()).chain(witnesses.iter().copied());
        let weights = self.scored.iter().map(|&term| scorer.map_or(1.0, |scorer| scorer.idf(term)));
        let best = BestPassages::new(atoms, occurrences, weights, options.max_words).take(count);
        best.map(|excerpt| if options.whole_phrases { excerpt.with_phrases_in(witnesses) } else { excerpt })
            .collect()
    }
}

impl Findings {
    fn sizes(&self) -> Sizes {
        Sizes { free: self.free.len(), witnesses: self.witnesses.len(), occurrences: self.occurrences.len() }
    }

    fn truncate(&mut self, Sizes { free, witnesses, occurrences }: Sizes) {
        self.free.truncate(free);
        self.witnesses.truncate(witnesses);
        self.occurrences.truncate(occurrences);
    }
}

struct Visit<'a, F> {
    evaluator: &'a mut Evaluator,
    words: u32,
    layers: &'a F,
    found: &'a mut Findings,
}

impl<'p, L: IntoIterator<Item = DenseRef<'p, u32>>, F: Fn(TermId) -> L> Visit<'_, F> {
    /// If it holds and `contributes`, its findings are added.
    fn holds(&mut self, condition: &Condition, contributes: bool) -> Result<bool, RunError> {
        match condition {
            &Condition::Present(term) => Ok(self.has(term)),
            &Condition::Scored(scored) => {
                let holds = self.has(scored.term);
                self.found.free.extend(holds.then_some(scored));
                Ok(holds)
            }
            Condition::Clause(clause) => self.clause(clause, contributes),
            Condition::Not(inner) => Ok(!self.holds(inner, false)?),
            Condition::AtLeast(needed, parts) => {
                let Some(mut spare) = parts.len().checked_sub(*needed) else { return Ok(false) };
                let sizes = self.found.sizes();
                for part in parts {
                    if !self.holds(part, contributes)? {
                        if spare == 0 {
                            self.found.truncate(sizes);
                            return Ok(false);
                        }
                        spare -= 1;
                    }
                }
                Ok(true)
            }
        }
    }

    fn has(&self, term: TermId) -> bool {
        (self.layers)(term).into_iter().any(|layer| !layer.is_bottom())
    }

    fn clause(&mut self, clause: &Clause, contributes: bool) -> Result<bool, RunError> {
        if !clause.requirement.is_met(&|term| self.has(clause.terms[term.index()])) {
            return Ok(false);
        }
        let layers = |term: TermId| (self.layers)(clause.terms[term.index()]);
        let witnesses = self.evaluator.run_nested(&clause.plan, self.words, layers)?;
        if contributes && witnesses.size() > 0 {
            self.found.witnesses.extend(witnesses);
            for &Scored { place, term } in &clause.scored {
                for layer in (self.layers)(term) {
                    let inside = covered(layer.lefts(), witnesses);
                    self.found.occurrences.extend(inside.map(|position| Counted::new(position, place)));
                }
            }
        }
        Ok(!witnesses.is_bottom())
    }
}

/// Those of the increasing `positions` that lie in a witness.
fn covered(positions: &[u32], witnesses: DenseRef<'_, u32>) -> impl Iterator<Item = u32> {
    let mut next = 0;
    positions.iter().copied().filter(move |&position| {
        next = crate::algebra::dense::gallop(witnesses.rights(), next, |&right| right < position);
        witnesses.lefts().get(next).is_some_and(|&left| left <= position)
    })
}
