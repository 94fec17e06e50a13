//! From witnesses to a number.

use std::num::NonZeroU64;
use std::sync::Arc;

use crate::algebra::dense::DenseRef;
use crate::algebra::position::Position;

/// A way to score a document: a weight for each witness, and a last step on their sum. See [`score`].
///
/// ```
/// use ccb_lattice::DenseRef;
/// use ccb_lattice::relevance::{self, Scoring};
///
/// struct InverseSquare;
///
/// impl Scoring for InverseSquare {
///     fn weight(&self, width: u64) -> f64 {
///         (width as f64).powi(-2)
///     }
/// }
///
/// assert_eq!(relevance::score(&InverseSquare, DenseRef::from_ends(&[0u32, 4], &[1, 4])?), 1.25);
/// # Ok::<(), ccb_lattice::DenseError>(())
/// ```
pub trait Scoring {
    /// What one witness of `width` positions adds. The width is at least 1.
    fn weight(&self, width: u64) -> f64;

    /// The score of a document whose weights add up to `sum`. By default, the sum itself.
    fn finish(&self, sum: f64) -> f64 {
        sum
    }
}

macro_rules! forward {
    ($($pointer:ty),*) => {$(
        impl<S: Scoring + ?Sized> Scoring for $pointer {
            fn weight(&self, width: u64) -> f64 {
                S::weight(self, width)
            }

            fn finish(&self, sum: f64) -> f64 {
                S::finish(self, sum)
            }
        }
    )*};
}

forward!(&S, Box<S>, Arc<S>);

/// The score of a document with these witnesses, in linear time.
///
/// The empty interval has no weight, so top, which matches without any text, scores like bottom.
pub fn score<P: Position>(scoring: &(impl Scoring + ?Sized), witnesses: DenseRef<'_, P>) -> f64 {
    let widths = witnesses.into_iter().map(|witness| u64::try_from(witness.width()).unwrap_or(u64::MAX));
    scoring.finish(widths.fold(0.0, |sum, width| sum + scoring.weight(width)))
}

/// Boldi and Vigna's score: the sum of 1/width. A single word scores its number of occurrences.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct InverseWidth;

impl Scoring for InverseWidth {
    #[inline]
    fn weight(&self, width: u64) -> f64 {
        1.0 / width as f64
    }
}

/// Clarke and Cormack's score: a witness of up to k positions counts 1, and a wider one k/width.
///
/// The default k is 16.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cutoff(NonZeroU64);

impl Cutoff {
    /// Counts witnesses of up to `width` positions in full.
    pub const fn new(width: NonZeroU64) -> Self {
        Self(width)
    }

    /// The greatest width that counts in full.
    pub const fn width(self) -> NonZeroU64 {
        self.0
    }
}

impl Default for Cutoff {
    fn default() -> Self {
        Self(const { NonZeroU64::new(16).unwrap() })
    }
}

impl Scoring for Cutoff {
    #[inline]
    fn weight(&self, width: u64) -> f64 {
        (self.0.get() as f64 / width as f64).min(1.0)
    }
}

/// s / (s + pivot), where s is the [`InverseWidth`] score: the same order, but never above 1.
///
/// Use it to add proximity to another score without letting repetition take over. The default pivot is 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Saturating {
    pivot: f64,
}

impl Saturating {
    /// Scores one half where the sum is `pivot`.
    ///
    /// # Errors
    /// Unless `pivot` is finite and greater than 0.
    pub fn new(pivot: f64) -> Result<Self, InvalidPivot> {
        if pivot.is_finite() && pivot > 0.0 { Ok(Self { pivot }) } else { Err(InvalidPivot(pivot)) }
    }

    /// The sum that scores one half.
    pub const fn pivot(self) -> f64 {
        self.pivot
    }
}

impl Default for Saturating {
    fn default() -> Self {
        Self { pivot: 1.0 }
    }
}

impl Scoring for Saturating {
    #[inline]
    fn weight(&self, width: u64) -> f64 {
        InverseWidth.weight(width)
    }

    fn finish(&self, sum: f64) -> f64 {
        sum / (sum + self.pivot)
    }
}

/// The pivot of a [`Saturating`] score is not a positive number.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[error("the pivot must be finite and greater than 0, not {0}")]
pub struct InvalidPivot(f64);
