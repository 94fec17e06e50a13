//! Sets of small numbers, one bit for each.

use core::cmp::Ordering;
use core::{fmt, iter};

use smallvec::SmallVec;

use crate::{Bottom, Difference, Finite, Implication, JoinSemilattice, MeetSemilattice, Poset, Top};

type Bits = SmallVec<[u64; 2]>;

/// A set of numbers, as one bit for each up to its greatest. [`BitSets`] orders them by inclusion.
///
/// Members below 128 need no allocation. `Ord` compares two sets as binary numbers. With the feature
/// `serde`, a set is stored as its `u64` words, the lowest first: `{0, 2, 64}` is `[5, 1]`.
///
/// ```
/// use order_core::BitSet;
///
/// let mut states = BitSet::from([3, 200]);
/// assert!(states.insert(7) && states.remove(200));
/// assert!(states.iter().eq([3, 7]));
/// assert!(states.is_subset(&(0..10).collect()));
/// ```
#[derive(Default, PartialEq, Eq, Hash)]
pub struct BitSet {
    /// The last word is never zero, so equal sets have equal words.
    words: Bits,
}

impl BitSet {
    /// The empty set.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of members.
    pub fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Whether there are no members.
    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    /// Whether `member` is in the set.
    #[inline]
    pub fn contains(&self, member: usize) -> bool {
        self.word(member / 64) >> (member % 64) & 1 == 1
    }

    /// Adds `member`, and says whether it is new. The set then takes at least `member / 8` bytes.
    #[inline]
    pub fn insert(&mut self, member: usize) -> bool {
        let is_new = !self.contains(member);
        if self.words.len() <= member / 64 {
            self.words.resize(member / 64 + 1, 0);
        }
        self.words[member / 64] |= 1 << (member % 64);
        is_new
    }

    /// Removes `member`, and says whether it was there.
    pub fn remove(&mut self, member: usize) -> bool {
        let was_there = self.contains(member);
        if was_there {
            self.words[member / 64] ^= 1 << (member % 64);
            self.trim();
        }
        was_there
    }

    /// The members, ascending.
    pub fn iter(&self) -> impl Iterator<Item = usize> + Clone {
        self.words.iter().enumerate().flat_map(|(index, &word)| {
            iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)))
                .take_while(|&rest| rest != 0)
                .map(move |rest| index * 64 + rest.trailing_zeros() as usize)
        })
    }

    /// Whether every member is in `other` too.
    #[inline]
    pub fn is_subset(&self, other: &Self) -> bool {
        self.words.len() <= other.words.len()
            && iter::zip(&self.words, &other.words).all(|(a, b)| a & !b == 0)
    }

    /// Whether no member is in `other` too.
    #[inline]
    pub fn is_disjoint(&self, other: &Self) -> bool {
        iter::zip(&self.words, &other.words).all(|(a, b)| a & b == 0)
    }

    #[inline]
    fn word(&self, index: usize) -> u64 {
        self.words.get(index).copied().unwrap_or(0)
    }

    fn trim(&mut self) {
        while self.words.last() == Some(&0) {
            self.words.pop();
        }
    }

    fn from_words(words: Bits) -> Self {
        let mut set = Self { words };
        set.trim();
        set
    }

    fn combine(&self, other: &Self, operation: impl Fn(u64, u64) -> u64) -> Self {
        let indices = 0..self.words.len().max(other.words.len());
        Self::from_words(indices.map(|index| operation(self.word(index), other.word(index))).collect())
    }
}

impl Clone for BitSet {
    // A derived clone would copy the words one at a time.
    #[inline]
    fn clone(&self) -> Self {
        Self { words: Bits::from_slice(&self.words) }
    }
}

impl Ord for BitSet {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let by_words = || self.words.iter().rev().cmp(other.words.iter().rev());
        self.words.len().cmp(&other.words.len()).then_with(by_words)
    }
}

impl PartialOrd for BitSet {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Debug for BitSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}

impl Extend<usize> for BitSet {
    fn extend<I: IntoIterator<Item = usize>>(&mut self, members: I) {
        members.into_iter().for_each(|member| _ = self.insert(member));
    }
}

impl FromIterator<usize> for BitSet {
    fn from_iter<I: IntoIterator<Item = usize>>(members: I) -> Self {
        let mut set = Self::new();
        set.extend(members);
        set
    }
}

impl<const N: usize> From<[usize; N]> for BitSet {
    fn from(members: [usize; N]) -> Self {
        Self::from_iter(members)
    }
}

// Words and not members, so that a short input cannot ask for a large allocation.
#[cfg(feature = "serde")]
impl serde::Serialize for BitSet {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(&self.words)
    }
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for BitSet {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Self::from_words(alloc::vec::Vec::deserialize(deserializer)?.into()))
    }
}

/// The subsets of `0..n` by inclusion, for an n known at run time: a finite Boolean algebra.
///
/// Each operation takes O(n / 64) time. Up to n = 65,536 the order has [masks](Poset::mask_words), so
/// wide antichains of sets are indexed.
///
/// ```
/// use order_core::prelude::*;
/// use order_core::{BitSet, BitSets};
///
/// let sets = BitSets::below(200);
/// assert_eq!(sets.join(&BitSet::from([1]), &BitSet::from([150])), BitSet::from([1, 150]));
/// assert_eq!(sets.negation(&BitSet::from([1])).len(), 199);
/// assert!(!sets.is_element(&BitSet::from([200])));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BitSets {
    end: usize,
}

impl BitSets {
    /// The sets whose members are less than `end`.
    #[must_use]
    pub const fn below(end: usize) -> Self {
        Self { end }
    }
}

impl Poset for BitSets {
    type Element = BitSet;

    #[inline]
    fn leq(&self, a: &BitSet, b: &BitSet) -> bool {
        a.is_subset(b)
    }

    #[inline]
    fn is_element(&self, value: &BitSet) -> bool {
        value
            .words
            .last()
            .is_none_or(|last| value.words.len() * 64 - last.leading_zeros() as usize <= self.end)
    }

    #[inline]
    fn compare_storage(&self, a: &BitSet, b: &BitSet) -> Ordering {
        a.cmp(b)
    }

    #[inline]
    fn mask_words(&self) -> Option<usize> {
        // Every mask is as long as the bound, however short the set.
        (self.end <= 1 << 16).then(|| self.end.div_ceil(64))
    }

    #[inline]
    fn write_mask(&self, a: &BitSet, mask: &mut [u64]) {
        iter::zip(mask, &a.words).for_each(|(word, own)| *word = *own);
    }
}

impl Finite for BitSets {
    /// In ascending order.
    fn elements(&self) -> impl Iterator<Item = BitSet> {
        iter::successors(Some(BitSet::new()), |set| {
            let carry = (0..self.end).find(|&member| !set.contains(member))?;
            Some(set.iter().skip(carry).chain([carry]).collect())
        })
    }
}

impl JoinSemilattice for BitSets {
    fn join(&self, a: &BitSet, b: &BitSet) -> BitSet {
        a.combine(b, |a, b| a | b)
    }
}

impl MeetSemilattice for BitSets {
    fn meet(&self, a: &BitSet, b: &BitSet) -> BitSet {
        a.combine(b, |a, b| a & b)
    }
}

impl Top for BitSets {
    fn top(&self) -> BitSet {
        let full = iter::repeat_n(u64::MAX, self.end / 64);
        BitSet::from_words(full.chain([(1 << (self.end % 64)) - 1]).collect())
    }
}

impl Bottom for BitSets {
    fn bottom(&self) -> BitSet {
        BitSet::new()
    }
}

impl Implication for BitSets {
    fn implies(&self, a: &BitSet, b: &BitSet) -> BitSet {
        self.difference(&self.top(), &self.difference(a, b))
    }
}

impl Difference for BitSets {
    fn difference(&self, a: &BitSet, b: &BitSet) -> BitSet {
        a.combine(b, |a, b| a & !b)
    }
}
