//! Finding the documents that may match, from the rarest lists and without any position.

use std::ops::Range;

use super::{Among, Lists};
use crate::algebra::dense::{Dense, DenseRef, Workspace};
use crate::algebra::operator::Operator;
use crate::retrieval::eval::Evaluator;
use crate::retrieval::plan::{Plan, Requirement, TermId};

/// The leaders have about this many documents in a window.
const WINDOW: u64 = 1 << 11;

/// But this many for each list, to pay for the visit.
const WINDOW_PER_LIST: u64 = 1 << 3;

/// No window reaches further, in case all the documents of a rare leader stand together.
const LONGEST_WINDOW: u64 = 1 << 20;

#[derive(Debug)]
pub(super) struct Candidates {
    /// Those of the present window, in order.
    pub(super) window: Vec<u32>,
    /// The first document after it that may match.
    pub(super) next: u32,
    /// The documents of the leaders.
    #[cfg(feature = "with-tantivy-0_27")]
    pub(super) most: u32,
    /// How many documents a window spans.
    span: u32,
    /// Every match is in one of these lists. `None` if it need not be in any.
    leaders: Option<Vec<usize>>,
    /// Every match is in each of these. The rarest is first.
    needed: Vec<usize>,
    /// The whole requirement, if those two do not say it all, and the other lists that it asks about.
    sieve: Option<(Plan, Vec<usize>)>,
    scouts: Vec<ListDocuments>,
    workspace: Workspace<u32>,
    kept: Dense<u32>,
}

/// What is known of the documents of one list.
#[derive(Clone, Debug, Default)]
struct ListDocuments {
    holders: Vec<u32>,
    /// There is no other before this one.
    next: u32,
}

/// Some terms, one of which every match has.
struct Cover {
    terms: Vec<TermId>,
    documents: u64,
}

impl Cover {
    /// The rarest for `requirement`, if there is any.
    fn of(requirement: &Requirement, frequency: &impl Fn(TermId) -> u64) -> Option<Self> {
        let mut cover = Self { terms: Vec::new(), documents: 0 };
        match requirement {
            Requirement::Always => return None,
            Requirement::Never => {}
            &Requirement::Term(term) => cover.terms.push(term),
            Requirement::All(parts) => {
                return parts
                    .iter()
                    .filter_map(|part| Self::of(part, frequency))
                    .min_by_key(|cover| cover.documents);
            }
            Requirement::Any(parts) => {
                for part in parts {
                    cover.terms.extend(Self::of(part, frequency)?.terms);
                }
                cover.terms.sort_unstable();
                cover.terms.dedup();
            }
        }
        cover.documents = cover.terms.iter().map(|&term| frequency(term)).sum();
        Some(cover)
    }
}

impl Candidates {
    pub(super) fn new(plan: &Plan, starts: &[usize], lists: &impl Lists) -> Self {
        let lists_of = |term: TermId| starts[term.index()]..starts[term.index() + 1];
        let frequency = |term| lists_of(term).map(|list| u64::from(lists.frequency(list))).sum();
        let requirement = plan.requirement();
        let cover = Cover::of(&requirement, &frequency);
        let leads =
            |term: TermId| cover.as_ref().is_some_and(|cover| cover.terms.binary_search(&term).is_ok());
        let parts = if let Requirement::All(parts) = &requirement {
            parts
        } else {
            std::slice::from_ref(&requirement)
        };
        let (mut needed, mut others, mut needs_sieve) = (Vec::new(), Vec::new(), false);
        for part in parts {
            match *part {
                Requirement::Term(term) if !leads(term) && lists_of(term).len() == 1 => {
                    needed.push(lists_of(term).start)
                }
                _ if cover.as_ref().is_none_or(|cover| {
                    cover.terms.iter().all(|&term| part.is_met(&|other| other == term))
                }) => {}
                _ => needs_sieve = true,
            }
        }
        if needs_sieve {
            let terms = (0..plan.terms().len()).map(TermId).filter(|&term| !leads(term));
            others.extend(terms.flat_map(lists_of).filter(|list| !needed.contains(list)));
        }
        needed.sort_unstable_by_key(|&list| lists.frequency(list));
        let (count, documents) = (starts.last().copied().unwrap_or(0), u64::from(lists.documents()));
        let led = cover.as_ref().map_or(documents, |cover| cover.documents.min(documents));
        let span = WINDOW.max(WINDOW_PER_LIST * count as u64).saturating_mul(documents) / led.max(1);
        Self {
            window: Vec::new(),
            next: 0,
            #[cfg(feature = "with-tantivy-0_27")]
            most: led as u32,
            span: span.clamp(1, LONGEST_WINDOW) as u32,
            leaders: cover.map(|cover| cover.terms.into_iter().flat_map(lists_of).collect()),
            needed,
            sieve: needs_sieve.then(|| (plan.candidates(), others)),
            scouts: vec![ListDocuments::default(); count],
            workspace: Workspace::new(),
            kept: Dense::bottom(),
        }
    }

    /// Moves to the next window that has a candidate in `wanted`. `false` if there is none.
    pub(super) fn find<L: Lists>(
        &mut self,
        starts: &[usize],
        lists: &mut L,
        evaluator: &mut Evaluator,
        wanted: Range<u32>,
    ) -> Result<bool, L::Error> {
        let end = wanted.end.min(lists.documents());
        self.window.clear();
        self.next = self.next.max(wanted.start);
        while self.window.is_empty() && self.next < end {
            let range = self.next..end.min(self.next.saturating_add(self.span));
            self.next = range.end;
            self.lead(lists, range)?;
            lists.drop_deleted(&mut self.window);
            self.narrow(starts, lists, evaluator)?;
        }
        Ok(!self.window.is_empty())
    }

    /// Makes the leaders' documents in `range` the window.
    fn lead<L: Lists>(&mut self, lists: &mut L, range: Range<u32>) -> Result<(), L::Error> {
        let Some(leaders) = &self.leaders else {
            self.window.extend(range);
            return Ok(());
        };
        for &list in leaders {
            self.scouts[list].look(lists, list, Among::All(range.clone()), range.end)?;
        }
        let scouts = || leaders.iter().map(|&list| &self.scouts[list]);
        self.next = self.next.max(scouts().map(|scout| scout.next).min().unwrap_or(u32::MAX));
        if let [only] = leaders[..] {
            self.window.extend_from_slice(&self.scouts[only].holders);
        } else {
            let all: Vec<_> =
                scouts().map(ListDocuments::view).filter(|holders| !holders.is_bottom()).collect();
            self.workspace.join_all(&all, &mut self.kept);
            self.window.extend_from_slice(self.kept.lefts());
        }
        Ok(())
    }

    /// Keeps the part of the window that meets the requirement.
    fn narrow<L: Lists>(
        &mut self,
        starts: &[usize],
        lists: &mut L,
        evaluator: &mut Evaluator,
    ) -> Result<(), L::Error> {
        for &list in &self.needed {
            let (Some(&last), scout) = (self.window.last(), &mut self.scouts[list]) else { return Ok(()) };
            scout.look(lists, list, Among::These(&self.window), last + 1)?;
            self.next = self.next.max(scout.next);
            self.workspace.binary(
                Operator::Intersection,
                &DenseRef::points(&self.window),
                &scout.view(),
                &mut self.kept,
            );
            std::mem::swap(&mut self.window, &mut self.kept.lefts);
        }
        let (Some((sieve, others)), Some(&last)) = (&self.sieve, self.window.last()) else { return Ok(()) };
        for &list in others {
            self.scouts[list].look(lists, list, Among::These(&self.window), last + 1)?;
        }
        let holders = |term: TermId| {
            self.scouts[starts[term.index()]..starts[term.index() + 1]].iter().map(ListDocuments::view)
        };
        // The sieve only saves work, so a memory limit that stops it is no error.
        if let Ok(met) = evaluator.run_nested(sieve, u32::MAX, holders) {
            self.workspace.binary(
                Operator::Intersection,
                &DenseRef::points(&self.window),
                &met,
                &mut self.kept,
            );
            std::mem::swap(&mut self.window, &mut self.kept.lefts);
        }
        Ok(())
    }
}

impl ListDocuments {
    /// Finds the holders `among` some documents, which lie before `end`.
    #[inline]
    fn look<L: Lists>(
        &mut self,
        lists: &mut L,
        list: usize,
        among: Among<'_>,
        end: u32,
    ) -> Result<(), L::Error> {
        self.holders.clear();
        if self.next < end {
            self.next = lists.holders(list, among, &mut self.holders)?;
        }
        Ok(())
    }

    fn view(&self) -> DenseRef<'_, u32> {
        DenseRef::points(&self.holders)
    }
}
