//! From the occurrences that count to each term's frequency, closeness and lead, which [`Bm25`](super::Bm25) defines.

use smallvec::SmallVec;

/// Two terms are close up to this many positions apart.
const MAX_DISTANCE: u32 = 7;

/// An occurrence is paired with at most this many before it. That keeps the time linear, and changes a result only
/// where more than nine terms match one word.
const MAX_PARTNERS: usize = 64;

/// What one document shows for one query. An [`Examiner`](super::Examiner) finds it, without any statistics.
///
/// It takes 24 bytes for each term that counts, so a stream can keep that of each match until it knows the
/// statistics. The default is that of a match with no word.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Evidence {
    /// The terms that count, sorted by their places in the query.
    pub(super) terms: SmallVec<[TermEvidence; 1]>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct TermEvidence {
    pub(super) place: u32,
    pub(super) frequency: u32,
    pub(super) closeness: f64,
    /// 0 if no other term counts.
    pub(super) lead: u64,
}

/// An occurrence that counts. They sort by position, and then by the term's place in the query.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Counted(u64);

impl Counted {
    #[inline]
    pub(super) fn new(position: u32, place: u32) -> Self {
        Self(u64::from(position) << 32 | u64::from(place))
    }

    #[inline]
    pub(super) fn position(self) -> u32 {
        (self.0 >> 32) as u32
    }

    #[inline]
    pub(super) fn place(self) -> u32 {
        self.0 as u32
    }
}

/// A term's state in the sweep over a document. Every field is 0 between documents.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tally {
    frequency: u32,
    /// The position of its last occurrence so far.
    latest: u32,
    closeness: f64,
}

impl Evidence {
    /// Takes increasing `occurrences`, and a tally for each place.
    pub(super) fn gather(&mut self, occurrences: &[Counted], tallies: &mut [Tally]) {
        self.terms.clear();
        let mut done = 0;
        for group in occurrences.chunk_by(|one, next| one.position() == next.position()) {
            // Terms that match the same word are no pair, so the whole group is paired before any of it is tallied.
            group.iter().for_each(|&occurrence| pair(occurrence, &occurrences[..done], tallies));
            for occurrence in group {
                let (place, position) = (occurrence.place(), occurrence.position());
                let tally = &mut tallies[place as usize];
                if tally.frequency == 0 {
                    self.terms.push(TermEvidence {
                        place,
                        lead: u64::from(position) + 1,
                        ..TermEvidence::default()
                    });
                }
                (tally.frequency, tally.latest) = (tally.frequency.saturating_add(1), position);
            }
            done += group.len();
        }
        // A lead needs two terms, so the first term to appear has the lead of the second.
        let second = self.terms.get(1).map_or(0, |term| term.lead);
        self.terms.iter_mut().take(1).for_each(|first| first.lead = second);
        self.terms.sort_unstable_by_key(|term| term.place);
        for term in &mut self.terms {
            let tally = std::mem::take(&mut tallies[term.place as usize]);
            (term.frequency, term.closeness) = (tally.frequency, tally.closeness);
        }
    }
}

/// Credits the witnesses of two terms that end at `right`: those with neither term in between.
#[inline]
fn pair(right: Counted, before: &[Counted], tallies: &mut [Tally]) {
    // A pair is minimal only if the left term is at its latest occurrence, and the right term has not occurred since
    // then.
    let from = right.position().saturating_sub(MAX_DISTANCE).max(tallies[right.place() as usize].latest);
    for left in before.iter().rev().take(MAX_PARTNERS).take_while(|left| left.position() >= from) {
        if left.place() != right.place() && tallies[left.place() as usize].latest == left.position() {
            let credit = credit(right.position() - left.position(), right.place().abs_diff(left.place()));
            tallies[left.place() as usize].closeness += credit;
            tallies[right.place() as usize].closeness += credit;
        }
    }
}

/// What one witness adds to the closeness of both its terms.
#[inline]
pub(super) fn credit(distance: u32, distance_in_query: u32) -> f64 {
    1.0 / (f64::from(distance * distance) * f64::from(distance_in_query))
}
