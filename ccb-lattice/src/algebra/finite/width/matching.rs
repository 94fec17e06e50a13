//! Matches a level (the outer one) into its neighbor on the way to the largest level (the inner one).
//!
//! A greedy pass places all but about one path in a hundred, and an auction places the rest.

use std::collections::{TryReserveError, VecDeque};

use super::level::{Level, Row};
use super::path::{ChainLink, Corner, Direction, Path, flip};

/// The corner of an inner path that has no partner.
const FREE: Corner = Corner::MAX;

/// The price of an inner path that its partner cannot give up.
const PRICELESS: u8 = u8::MAX;

/// A matching, and the buffers that serve one level after another.
pub(super) struct Matching {
    /// For each inner path, the corner whose flip gives its partner.
    corners: Vec<Corner>,
    /// For each inner path, an estimate of the number of evictions that taking it sets off.
    prices: Vec<u8>,
    /// The outer paths without a partner.
    bidders: VecDeque<Path>,
    /// For each path of the current row, whether it still lacks a partner.
    waiting: Vec<bool>,
}

impl Matching {
    /// Reserves the memory for inner levels of up to `size` paths.
    pub(super) fn with_capacity(size: usize) -> Result<Self, TryReserveError> {
        let (mut corners, mut prices, mut bidders) = (Vec::new(), Vec::new(), VecDeque::new());
        corners.try_reserve_exact(size)?;
        prices.try_reserve_exact(size)?;
        bidders.try_reserve_exact(size / 64)?;
        Ok(Self { corners, prices, bidders, waiting: Vec::new() })
    }

    /// Finds partners in `inner`, which lies in `direction`, for as many paths of `outer` as it can.
    pub(super) fn solve(&mut self, outer: &Level<'_>, direction: Direction, inner: &Level<'_>, steps: u32) {
        self.corners.clear();
        self.corners.resize(inner.size(), FREE);
        // In this sequence the greedy pass places nearly all paths, and in the reverse only three in four.
        match direction {
            Direction::Up => outer.rows().for_each(|row| self.place(row, direction, inner, steps)),
            Direction::Down => outer.rows().rev().for_each(|row| self.place(row, direction, inner, steps)),
        }
        if !self.bidders.is_empty() {
            self.auction(direction, inner, steps);
        }
    }

    /// Gives each path of a row the first free neighbor, trying its corners from the start of the path.
    fn place(&mut self, row: Row<'_>, direction: Direction, inner: &Level<'_>, steps: u32) {
        let in_front = |corner: &Corner| u32::from(*corner) >= steps;
        self.waiting.clear();
        self.waiting.resize(row.backs.len(), true);
        // A flip in the front moves a whole row and keeps its columns, so this loop vectorizes.
        for corner in direction.corners(row.front, steps).take_while(in_front) {
            let Some(span) = inner.span(Row { front: flip(row.front, corner), ..row }) else { continue };
            for (slot, waiting) in self.corners[span].iter_mut().zip(&mut self.waiting) {
                let taken = *waiting & (*slot == FREE);
                *slot = if taken { corner } else { *slot };
                *waiting ^= taken;
            }
        }
        for turn in 0..row.backs.len() {
            let column = if direction == Direction::Up { turn } else { row.backs.len() - 1 - turn };
            if self.waiting[column] {
                let path = row.path(row.backs[column]);
                let index = |corner| inner.index(flip(path, corner));
                let mut corners = direction.corners(path, steps).in_last(steps);
                match corners.find(|&corner| self.corners.get(index(corner)) == Some(&FREE)) {
                    Some(corner) => self.corners[index(corner)] = corner,
                    None => self.bidders.push_back(path),
                }
            }
        }
    }

    /// Each bidder takes its cheapest neighbor, evicts the holder, and raises the price past its second choice.
    ///
    /// Prices only rise and are bounded, so this ends. A bidder that can afford nothing stays unmatched.
    fn auction(&mut self, direction: Direction, inner: &Level<'_>, steps: u32) {
        self.prices.clear();
        self.prices.extend(self.corners.iter().map(|&corner| u8::from(corner != FREE)));
        while let Some(bidder) = self.bidders.pop_front() {
            // An offer is a price and then a corner, packed so that choosing needs no branch.
            let (mut best, mut second) = (u16::MAX, u16::MAX);
            for corner in direction.corners(bidder, steps).rev() {
                if let Some(&price) = self.prices.get(inner.index(flip(bidder, corner))) {
                    let offer = u16::from_be_bytes([price, corner]);
                    (best, second) = (best.min(offer), second.min(best.max(offer)));
                    // Late corners stay in the row, and so in the cache: take one that nobody has bid for.
                    if price <= 1 {
                        second = best;
                        break;
                    }
                }
            }
            let ([price, corner], [second_price, _]) = (best.to_be_bytes(), second.to_be_bytes());
            if price != PRICELESS {
                let won = flip(bidder, corner);
                let index = inner.index(won);
                self.prices[index] = second_price.saturating_add(1);
                match std::mem::replace(&mut self.corners[index], corner) {
                    FREE => {}
                    evicted => self.bidders.push_back(flip(won, evicted)),
                }
            }
        }
    }

    /// Replaces `links` with the matched pairs of one row of `inner`, by increasing inner path.
    pub(super) fn links(&self, inner: &Level<'_>, row: Row<'_>, links: &mut Vec<ChainLink>) {
        let corners = &self.corners[inner.span(row).unwrap_or_default()];
        links.clear();
        links.extend(row.backs.iter().zip(corners).filter(|(_, corner)| **corner != FREE).map(
            |(&back, &corner)| {
                let inner = row.path(back);
                ChainLink { inner, outer: flip(inner, corner) }
            },
        ));
    }
}
