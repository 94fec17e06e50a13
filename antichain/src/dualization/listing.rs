//! From transversals, as words of bits, to elements.
//!
//! Where a hypergraph has few edges, this would take longer than to find them. The words are sorted first: the
//! stock sets are stored as binary numbers, so their elements then need no sorting, which would be slower.

use alloc::vec;
use alloc::vec::Vec;
use core::{iter, mem};

use order_core::ChainProduct;

use super::Cursor;
use crate::dominance::ones;

/// The most bits that are looked up in a table at once.
const DIGIT: usize = 11;

/// Accepts the element of each of `sets`, whose bits are the axes at level 1.
pub(super) fn accept_all<P: ChainProduct<Element: Clone>>(
    mut sets: Vec<impl AsRef<[u64]>>,
    cursor: &mut Cursor<'_, P>,
) {
    cursor.found.reserve_exact(sets.len());
    if sets.len() >= 4 << DIGIT && cursor.axes.len() <= 64 {
        return by_digits(sets.into_iter().map(|set| set.as_ref()[0]).collect(), cursor);
    }
    sets.sort_unstable_by(|a, b| a.as_ref().iter().rev().cmp(b.as_ref().iter().rev()));
    // Neighbors differ little, so each element is made from the one before.
    let mut previous = &vec![0; cursor.axes.len().div_ceil(64)][..];
    for set in &sets {
        for (index, (&old, &new)) in iter::zip(previous, set.as_ref()).enumerate() {
            ones(old ^ new).for_each(|bit| cursor.set(index * 64 + bit, (new >> bit & 1) as usize));
        }
        cursor.accept();
        previous = set.as_ref();
    }
}

/// For many sets of one word: a radix sort, and then a join of one table entry for each digit.
fn by_digits<P: ChainProduct<Element: Clone>>(mut sets: Vec<u64>, cursor: &mut Cursor<'_, P>) {
    let bits = cursor.axes.len();
    let width = bits.div_ceil(bits.div_ceil(DIGIT));
    let digit = |set: u64, shift: usize| (set >> shift) as usize & ((1 << width) - 1);
    let shifts = (0..bits).step_by(width);

    if !sets.is_sorted() {
        let mut sorted = vec![0; sets.len()];
        for shift in shifts.clone() {
            let (mut places, mut total) = (vec![0; 1 << width], 0);
            sets.iter().for_each(|&set| places[digit(set, shift)] += 1);
            places.iter_mut().for_each(|place| total += mem::replace(place, total));
            for &set in &sets {
                let place = &mut places[digit(set, shift)];
                (sorted[*place], *place) = (set, *place + 1);
            }
            mem::swap(&mut sets, &mut sorted);
        }
    }

    let order = cursor.order;
    let tables = Vec::from_iter(shifts.map(|shift| {
        let mut table = vec![order.bottom()];
        for axis in cursor.axes[shift..].iter().take(width) {
            let without = table.len();
            table.extend_from_within(..);
            table[without..]
                .iter_mut()
                .for_each(|it| order.set_coordinate(it, axis.chain, axis.coordinates[1]));
        }
        table
    }));
    cursor.found.extend(sets.into_iter().map(|set| {
        let mut element = tables[0][digit(set, 0)].clone();
        for (index, table) in tables.iter().enumerate().skip(1) {
            element = order.join(&element, &table[digit(set, index * width)]);
        }
        element
    }));
}
