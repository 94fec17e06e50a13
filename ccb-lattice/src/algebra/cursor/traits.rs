//! The cursor trait.

use num_traits::Bounded;

use super::binary::Rule;
use super::filter::FilterTest;
use super::{Binary, CursorError, Found, MaxWidth, Miss, Stepper, after, ending_by};
use crate::algebra::dense::{Dense, Shape};
use crate::algebra::interval::Interval;
use crate::algebra::position::Position;
use crate::algebra::runs::MAX_EXPANSION;

/// A cursor of any type, for trees that are known only at run time.
pub type BoxedCursor<'a, P> = Box<dyn Cursor<Position = P> + 'a>;

/// An antichain of intervals, perhaps endless, that is read from left to right.
///
/// Implement [`seek`](Self::seek), and the rest follows:
///
/// ```
/// use ccb_lattice::cursor::Cursor;
/// use ccb_lattice::{Dense, Interval};
///
/// /// Pages of 100 positions, without end.
/// struct Pages;
///
/// impl Cursor for Pages {
///     type Position = u32;
///
///     fn seek(&mut self, position: u32) -> Option<Interval<u32>> {
///         let left = position.checked_next_multiple_of(100)?;
///         Interval::new(left, left.checked_add(99)?).ok()
///     }
/// }
///
/// let word = Dense::minimized([7u32, 42, 1_000_050]);
/// assert_eq!(Pages.containing(word.cursor()).into_dense()?.to_string(), "{[0..99],[1000000..1000099]}");
/// # Ok::<(), ccb_lattice::cursor::CursorError>(())
/// ```
///
/// # The contract
///
/// A cursor answers for one fixed antichain, so both ends of its intervals increase. Its caller never goes back: each
/// position, or left end of a window, is at or after the one before, and is past the left end of whatever
/// [`skip_within`](Self::skip_within) returned. So a cursor may forget all that starts earlier, and the methods that
/// take `self` want one that has not moved. A [`Stepper`] lifts these duties from the caller.
///
/// If either side breaks the contract, the operators may give wrong intervals or end early. They never panic, and
/// every search still moves right, so it stops at the end of the position type at the latest.
pub trait Cursor {
    /// The type of the positions. Its least and greatest values are ordinary positions.
    type Position: Position;

    /// The first interval that starts at or after `position`, if there is one.
    ///
    /// The cursor stays on that interval: a second call with the same position finds it again.
    fn seek(&mut self, position: Self::Position) -> Option<Interval<Self::Position>>;

    /// Whether this is top, the antichain of the empty interval. Top finds nothing when it seeks.
    ///
    /// The answer never changes, and may be asked for at any time. The default is `false`.
    fn is_top(&mut self) -> bool {
        false
    }

    /// The first interval that lies in `window`. Like [`seek`](Self::seek), but free to give up at the window's end.
    ///
    /// The operators do give up there, which bounds a search of an endless stream. Override this if your cursor
    /// may search for long.
    ///
    /// # Errors
    /// If no interval lies in the window. The cursor can still go on, from the same position or a later one.
    #[inline]
    fn seek_within(
        &mut self,
        window: Interval<Self::Position>,
    ) -> Result<Interval<Self::Position>, Miss<Self::Position>> {
        ending_by(self.seek(window.left()).ok_or(Miss::End)?, window.right())
    }

    /// Moves past all the intervals that lie in `window`, and returns the last of them.
    ///
    /// The default visits each. Override this if your cursor can search by right end: meet, ordered, block and
    /// the containment operators then jump over a frequent operand.
    #[inline]
    fn skip_within(&mut self, window: Interval<Self::Position>) -> Option<Interval<Self::Position>> {
        let (mut last, mut rest) = (None, Some(window));
        while let Some(found) =
            rest.and_then(|rest| self.seek_within(rest).ok().filter(|&it| rest.contains(it)))
        {
            last = Some(found);
            rest = after(found.left()).ok().and_then(|left| Interval::new(left, window.right()).ok());
        }
        last
    }

    /// The bad input that made this cursor, or one of its operands, end early. What it gave since may be wrong.
    ///
    /// [`into_dense`](Self::into_dense) asks for you. To ask after [`has_match`](Self::has_match) or
    /// [`intervals`](Self::intervals), call those on `&mut`. An operator of your own should pass its operands' on.
    fn fault(&self) -> Option<CursorError> {
        None
    }

    /// Whether the antichain is not bottom. Stops at the first interval.
    fn has_match(mut self) -> bool
    where
        Self: Sized,
    {
        self.is_top() || self.seek(Self::Position::min_value()).is_some()
    }

    /// The non-empty intervals, as an iterator that can also seek. Top yields none, like bottom.
    fn intervals(self) -> Stepper<Self>
    where
        Self: Sized,
    {
        Stepper::new(self)
    }

    /// Writes out the whole antichain.
    ///
    /// # Errors
    /// If the intervals are out of order, or more than [`MAX_EXPANSION`].
    fn into_dense(self) -> Result<Dense<Self::Position>, CursorError>
    where
        Self: Sized,
    {
        let mut dense = Dense::bottom();
        self.expand_into(MAX_EXPANSION, &mut dense).map(|()| dense)
    }

    /// [`into_dense`](Self::into_dense) with a limit of your own on the non-empty intervals. It overwrites `out` and
    /// keeps its buffers.
    ///
    /// # Errors
    /// As `into_dense`. `out` then holds the intervals so far.
    fn expand_into(mut self, limit: usize, out: &mut Dense<Self::Position>) -> Result<(), CursorError>
    where
        Self: Sized,
    {
        if self.is_top() {
            out.reset(Shape::Top);
            return self.fault().map_or(Ok(()), Err);
        }
        out.clear();
        let mut next = self.seek(Self::Position::min_value());
        while let Some(interval) = next {
            let index = out.size();
            if index == limit {
                return Err(CursorError::TooLarge { limit });
            }
            out.push(interval).map_err(|_| CursorError::OutOfOrder { index: index as u64 })?;
            next = after(interval.left()).ok().and_then(|position| self.seek(position));
        }
        self.fault().map_or(Ok(()), Err)
    }

    /// Hides the type of the cursor, with one allocation.
    fn boxed<'a>(self) -> BoxedCursor<'a, Self::Position>
    where
        Self: Sized + 'a,
    {
        Box::new(self)
    }

    /// The minimal intervals of `self` and `other` together: "or".
    fn join<B: Cursor<Position = Self::Position>>(self, other: B) -> Binary<Self, B>
    where
        Self: Sized,
    {
        Binary::new(Rule::Join, self, other)
    }

    /// The minimal spans of an interval of `self` and one of `other`: "and".
    fn meet<B: Cursor<Position = Self::Position>>(self, other: B) -> Binary<Self, B>
    where
        Self: Sized,
    {
        Binary::new(Rule::Meet, self, other)
    }

    /// The pseudo-difference, which equals [`not_containing`](Self::not_containing).
    fn difference<B: Cursor<Position = Self::Position>>(self, other: B) -> Binary<Self, B>
    where
        Self: Sized,
    {
        Binary::new(Rule::Drop(FilterTest::Contains), self, other)
    }

    /// The join of the two pseudo-differences.
    fn symmetric_difference<B: Cursor<Position = Self::Position>>(self, other: B) -> Binary<Self, B>
    where
        Self: Sized,
    {
        Binary::new(Rule::SymmetricDifference, self, other)
    }

    /// The intervals that are in both.
    fn intersection<B: Cursor<Position = Self::Position>>(self, other: B) -> Binary<Self, B>
    where
        Self: Sized,
    {
        Binary::new(Rule::Keep(FilterTest::Equals), self, other)
    }

    /// The intervals of `self` that contain some interval of `other`.
    fn containing<B: Cursor<Position = Self::Position>>(self, other: B) -> Binary<Self, B>
    where
        Self: Sized,
    {
        Binary::new(Rule::Keep(FilterTest::Contains), self, other)
    }

    /// The intervals of `self` that contain no interval of `other`.
    fn not_containing<B: Cursor<Position = Self::Position>>(self, other: B) -> Binary<Self, B>
    where
        Self: Sized,
    {
        Binary::new(Rule::Drop(FilterTest::Contains), self, other)
    }

    /// The intervals of `self` that lie in some interval of `other`.
    fn contained_in<B: Cursor<Position = Self::Position>>(self, other: B) -> Binary<Self, B>
    where
        Self: Sized,
    {
        Binary::new(Rule::Keep(FilterTest::Inside), self, other)
    }

    /// The intervals of `self` that lie in no interval of `other`.
    fn not_contained_in<B: Cursor<Position = Self::Position>>(self, other: B) -> Binary<Self, B>
    where
        Self: Sized,
    {
        Binary::new(Rule::Drop(FilterTest::Inside), self, other)
    }

    /// The intervals of `self` that contain a smaller interval of `other`.
    fn strictly_containing<B: Cursor<Position = Self::Position>>(self, other: B) -> Binary<Self, B>
    where
        Self: Sized,
    {
        Binary::new(Rule::Keep(FilterTest::StrictlyContains), self, other)
    }

    /// The intervals of `self` that contain no smaller interval of `other`.
    fn not_strictly_containing<B: Cursor<Position = Self::Position>>(self, other: B) -> Binary<Self, B>
    where
        Self: Sized,
    {
        Binary::new(Rule::Drop(FilterTest::StrictlyContains), self, other)
    }

    /// The minimal spans of an interval of `self` and one of `other` wholly after it.
    fn ordered<B: Cursor<Position = Self::Position>>(self, other: B) -> Binary<Self, B>
    where
        Self: Sized,
    {
        Binary::new(Rule::Ordered, self, other)
    }

    /// The spans of an interval of `self` and one of `other` right after it: a phrase.
    fn block<B: Cursor<Position = Self::Position>>(self, other: B) -> Binary<Self, B>
    where
        Self: Sized,
    {
        Binary::new(Rule::Block, self, other)
    }

    /// The intervals with at most `width` positions.
    fn max_width(self, width: u64) -> MaxWidth<Self>
    where
        Self: Sized,
    {
        MaxWidth::new(width, self)
    }
}

/// Forwards the provided methods too, or their overrides would be lost.
macro_rules! forward {
    ($pointer:ty) => {
        impl<C: Cursor + ?Sized> Cursor for $pointer {
            type Position = C::Position;

            #[inline]
            fn seek(&mut self, position: C::Position) -> Option<Interval<C::Position>> {
                (**self).seek(position)
            }

            #[inline]
            fn is_top(&mut self) -> bool {
                (**self).is_top()
            }

            fn fault(&self) -> Option<CursorError> {
                (**self).fault()
            }

            #[inline]
            fn seek_within(&mut self, window: Interval<C::Position>) -> Found<C::Position> {
                (**self).seek_within(window)
            }

            #[inline]
            fn skip_within(&mut self, window: Interval<C::Position>) -> Option<Interval<C::Position>> {
                (**self).skip_within(window)
            }
        }
    };
}

forward!(&mut C);
forward!(Box<C>);
