//! A set of small numbers, one bit for each.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::hash::{Hash, Hasher};
use core::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, BitXor, BitXorAssign, Sub, SubAssign};
use core::{array, fmt, iter};

/// The words that are stored in the set itself: as many as fill 64 bytes beside a `Vec`.
const INLINE: usize = 5;

/// A set of numbers, as one bit for each up to its greatest. [`BitSets`](crate::BitSets) orders them by
/// inclusion.
///
/// | Set | New | In place |
/// |---|---|---|
/// | union | `&a \| &b` | `a \|= &b` |
/// | intersection | `&a & &b` | `a &= &b` |
/// | difference | `&a - &b` | `a -= &b` |
/// | symmetric difference | `&a ^ &b` | `a ^= &b` |
///
/// Each takes O(n / 64) time for members below n, and an owned `a` on the left is reused. Members below
/// 320 need no allocation. With the feature `serde`, a set is stored as its `u64` words, the lowest first:
/// `{0, 2, 64}` is `[5, 1]`.
///
/// ```
/// use order_core::BitSet;
///
/// let mut states = BitSet::from([3, 200]);
/// assert!(states.insert(7) && states.remove(200));
/// states |= &BitSet::from([1, 3]);
/// assert!(states.iter().eq([1, 3, 7]));
/// assert_eq!(&states - &BitSet::from([3, 4]), BitSet::from([1, 7]));
/// assert!(states.is_subset(&(0..10).collect()));
/// ```
///
/// # `<=` is not inclusion
///
/// `Ord` compares two sets as binary numbers, so that they can be sorted. Under [`partial`](crate::partial)
/// or [`natural`](crate::natural) any two are thus comparable, and an antichain keeps just one. For
/// inclusion, use [`is_subset`](Self::is_subset) and the order [`BitSets`](crate::BitSets).
///
/// ```
/// use order_core::{BitSet, BitSets, Poset, partial};
///
/// let (a, b) = (BitSet::from([0]), BitSet::from([1]));
/// assert!(a <= b && partial().leq(&a, &b));
/// assert!(!a.is_subset(&b) && !BitSets::below(2).leq(&a, &b));
/// ```
#[derive(Default, PartialEq, Eq)]
pub struct BitSet {
    /// Always all there, zero or not: a loop of fixed length has no branch to mispredict.
    low: [u64; INLINE],
    /// The further words. The last is never zero, so equal sets have equal words.
    high: Vec<u64>,
}

impl BitSet {
    /// The empty set.
    #[must_use]
    #[inline]
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of members.
    #[inline]
    pub fn len(&self) -> usize {
        self.low.iter().chain(&self.high).map(|word| word.count_ones() as usize).sum()
    }

    /// Whether there are no members.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.low.iter().fold(0, |any, word| any | word) == 0 && self.high.is_empty()
    }

    /// Whether `member` is in the set.
    #[inline]
    pub fn contains(&self, member: usize) -> bool {
        self.word(member / 64).is_some_and(|word| word >> (member % 64) & 1 == 1)
    }

    /// Adds `member`, and says whether it is new. The set then takes at least `member / 8` bytes.
    #[inline]
    pub fn insert(&mut self, member: usize) -> bool {
        let is_new = !self.contains(member);
        *self.word_mut(member / 64) |= 1 << (member % 64);
        is_new
    }

    /// Removes `member`, and says whether it was there.
    #[inline]
    pub fn remove(&mut self, member: usize) -> bool {
        let was_there = self.contains(member);
        if was_there {
            *self.word_mut(member / 64) ^= 1 << (member % 64);
            self.trim();
        }
        was_there
    }

    /// The members, ascending.
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = usize> + Clone {
        let (mut index, mut rest) = (0, self.low[0]);
        iter::from_fn(move || {
            while rest == 0 {
                rest = self.word(index + 1)?;
                index += 1;
            }
            let member = index * 64 + rest.trailing_zeros() as usize;
            rest &= rest - 1;
            Some(member)
        })
    }

    /// Whether every member is in `other` too.
    #[inline]
    pub fn is_subset(&self, other: &Self) -> bool {
        self.high.len() <= other.high.len() && self.all_clear(other, |a, b| a & !b)
    }

    /// Whether no member is in `other` too.
    #[inline]
    pub fn is_disjoint(&self, other: &Self) -> bool {
        self.all_clear(other, |a, b| a & b)
    }

    /// The set with these words, the lowest first.
    pub(super) fn from_words(words: impl IntoIterator<Item = u64>) -> Self {
        let mut words = words.into_iter().fuse();
        let mut set = Self { low: array::from_fn(|_| words.next().unwrap_or(0)), high: words.collect() };
        set.trim();
        set
    }

    /// The words, the lowest first. Some of the last may be zero.
    #[inline]
    pub(super) fn words(&self) -> impl Iterator<Item = u64> {
        self.low.iter().chain(&self.high).copied()
    }

    /// One more than the greatest member, or 0 for the empty set.
    #[inline]
    pub(super) fn end(&self) -> usize {
        let words = self.used_words();
        self.word(words.wrapping_sub(1)).map_or(0, |last| words * 64 - last.leading_zeros() as usize)
    }

    /// The number of words up to the last that is not zero.
    #[inline]
    fn used_words(&self) -> usize {
        match self.high.len() {
            0 => self.low.iter().rposition(|&word| word != 0).map_or(0, |last| last + 1),
            high => INLINE + high,
        }
    }

    #[inline]
    fn word(&self, index: usize) -> Option<u64> {
        self.low.get(index).or_else(|| self.high.get(index - INLINE)).copied()
    }

    #[inline]
    fn word_mut(&mut self, index: usize) -> &mut u64 {
        let Some(index) = index.checked_sub(INLINE) else { return &mut self.low[index] };
        if self.high.len() <= index {
            self.high.resize(index + 1, 0);
        }
        &mut self.high[index]
    }

    #[inline]
    fn trim(&mut self) {
        while self.high.pop_if(|word| *word == 0).is_some() {}
    }

    /// Whether `operation` gives zero on each pair of words that both sets have.
    #[inline]
    fn all_clear(&self, other: &Self, operation: impl Fn(u64, u64) -> u64) -> bool {
        (0..INLINE).fold(0, |any, index| any | operation(self.low[index], other.low[index])) == 0
            && iter::zip(&self.high, &other.high).all(|(&a, &b)| operation(a, b) == 0)
    }

    /// The set whose words are the `operation` of those of `self` and `other`. Allocates at most once.
    #[inline]
    fn combine(&self, other: &Self, operation: impl Fn(u64, u64) -> u64) -> Self {
        let low = array::from_fn(|index| operation(self.low[index], other.low[index]));
        if self.high.is_empty() && other.high.is_empty() {
            return Self { low, high: Vec::new() };
        }
        Self { low, high: self.combine_high(other, operation) }
    }

    fn combine_high(&self, other: &Self, operation: impl Fn(u64, u64) -> u64) -> Vec<u64> {
        let high = |set: &Self, index| set.high.get(index).copied().unwrap_or(0);
        let word = |index| operation(high(self, index), high(other, index));
        let last = (0..self.high.len().max(other.high.len())).rfind(|&index| word(index) != 0);
        last.map_or(Vec::new(), |last| (0..last + 1).map(word).collect())
    }

    /// [`combine`](Self::combine), in place. Allocates only if the result is longer than `self`.
    #[inline]
    fn combine_assign(&mut self, other: &Self, operation: impl Fn(u64, u64) -> u64) {
        self.low = array::from_fn(|index| operation(self.low[index], other.low[index]));
        let (keeps_own, takes_others) = (operation(1, 0) == 1, operation(0, 1) == 1);
        if !keeps_own {
            self.high.truncate(other.high.len());
        }
        if other.high.is_empty() {
            return;
        }
        iter::zip(&mut self.high, &other.high).for_each(|(a, &b)| *a = operation(*a, b));
        if takes_others && self.high.len() < other.high.len() {
            self.high.extend_from_slice(&other.high[self.high.len()..]);
        }
        // A union keeps the last word of the longer set.
        if !(keeps_own && takes_others && operation(1, 1) == 1) {
            self.trim();
        }
    }
}

/// Implements a set operator in its three forms, from what it does to two words.
macro_rules! operator {
    ($Trait:ident::$method:ident, $Assign:ident::$assign:ident, $on_words:expr) => {
        impl $Trait<&BitSet> for &BitSet {
            type Output = BitSet;

            #[inline]
            fn $method(self, other: &BitSet) -> BitSet {
                self.combine(other, $on_words)
            }
        }

        impl $Trait<&BitSet> for BitSet {
            type Output = BitSet;

            #[inline]
            fn $method(mut self, other: &BitSet) -> BitSet {
                self.$assign(other);
                self
            }
        }

        impl $Assign<&BitSet> for BitSet {
            #[inline]
            fn $assign(&mut self, other: &BitSet) {
                self.combine_assign(other, $on_words);
            }
        }
    };
}

operator!(BitOr::bitor, BitOrAssign::bitor_assign, |a, b| a | b);
operator!(BitAnd::bitand, BitAndAssign::bitand_assign, |a, b| a & b);
operator!(Sub::sub, SubAssign::sub_assign, |a, b| a & !b);
operator!(BitXor::bitxor, BitXorAssign::bitxor_assign, |a, b| a ^ b);

impl Clone for BitSet {
    #[inline]
    fn clone(&self) -> Self {
        // Cloning even an empty `Vec` calls `memcpy`.
        Self { low: self.low, high: if self.high.is_empty() { Vec::new() } else { self.high.clone() } }
    }

    #[inline]
    fn clone_from(&mut self, source: &Self) {
        self.low = source.low;
        self.high.clone_from(&source.high);
    }
}

impl Hash for BitSet {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let words = self.used_words();
        state.write_usize(words);
        u64::hash_slice(&self.low[..words.min(INLINE)], state);
        u64::hash_slice(&self.high, state);
    }
}

/// As binary numbers, which is **not inclusion**: see [`BitSet::is_subset`].
impl Ord for BitSet {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        (self.high.len().cmp(&other.high.len()))
            .then_with(|| self.high.iter().rev().cmp(other.high.iter().rev()))
            .then_with(|| self.low.iter().rev().cmp(other.low.iter().rev()))
    }
}

/// As binary numbers, which is **not inclusion**: see [`BitSet::is_subset`].
impl PartialOrd for BitSet {
    #[inline]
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
        serializer.collect_seq(self.words().take(self.used_words()))
    }
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for BitSet {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Vec::<u64>::deserialize(deserializer).map(Self::from_words)
    }
}
