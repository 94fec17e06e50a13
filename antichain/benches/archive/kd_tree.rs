//! The plain peer: a bucketed k-d tree with bounding boxes, written for arrays of `f64` alone.
//!
//! It cuts the widest side at the median, and rebuilds a lopsided subtree, so sorted input is no trap.

use std::{array, mem};

const BUCKET: usize = 32;

struct Node<const D: usize> {
    low: [f64; D],
    high: [f64; D],
    /// The points that it was built with or given since.
    weight: usize,
    content: Content<D>,
}

enum Content<const D: usize> {
    Points(Vec<[f64; D]>),
    Halves { axis: usize, cut: f64, halves: Box<[Node<D>; 2]> },
}

fn leq<const D: usize>(a: &[f64; D], b: &[f64; D]) -> bool {
    (0..D).fold(true, |all, axis| all & (a[axis] <= b[axis]))
}

impl<const D: usize> Node<D> {
    fn new(points: &mut [[f64; D]]) -> Self {
        let (low, high) = ([f64::INFINITY; D], [f64::NEG_INFINITY; D]);
        let mut node = Self { low, high, weight: 0, content: Content::Points(Vec::new()) };
        points.iter().for_each(|point| node.cover(point));
        node.content = if points.len() <= BUCKET {
            Content::Points(points.to_vec())
        } else {
            let side = |axis: usize| node.high[axis] - node.low[axis];
            let axis = (0..D).max_by(|&a, &b| side(a).total_cmp(&side(b))).unwrap();
            let middle = points.len() / 2;
            let cut = points.select_nth_unstable_by(middle, |a, b| a[axis].total_cmp(&b[axis])).1[axis];
            let (lower, upper) = points.split_at_mut(middle);
            Content::Halves { axis, cut, halves: Box::new([Self::new(lower), Self::new(upper)]) }
        };
        node
    }

    fn cover(&mut self, point: &[f64; D]) {
        self.low = array::from_fn(|i| if point[i] < self.low[i] { point[i] } else { self.low[i] });
        self.high = array::from_fn(|i| if point[i] > self.high[i] { point[i] } else { self.high[i] });
        self.weight += 1;
    }

    fn dominates(&self, point: &[f64; D]) -> bool {
        leq(point, &self.high)
            && match &self.content {
                Content::Points(points) => points.iter().any(|kept| leq(point, kept)),
                Content::Halves { halves, .. } => halves[1].dominates(point) || halves[0].dominates(point),
            }
    }

    fn evict(&mut self, point: &[f64; D]) {
        if leq(&self.low, point) {
            match &mut self.content {
                Content::Points(points) => points.retain(|kept| !leq(kept, point)),
                Content::Halves { halves, .. } => halves.iter_mut().for_each(|half| half.evict(point)),
            }
        }
    }

    fn push(&mut self, point: [f64; D]) {
        self.cover(&point);
        match &mut self.content {
            Content::Points(points) if points.len() < BUCKET => points.push(point),
            Content::Halves { axis, cut, halves }
                if self.weight < 8 * BUCKET || halves.iter().all(|half| half.weight * 8 > self.weight) =>
            {
                halves[usize::from(point[*axis] >= *cut)].push(point);
            }
            _ => {
                let mut points = vec![point];
                self.drain(&mut points);
                *self = Self::new(&mut points);
            }
        }
    }

    fn drain(&mut self, all: &mut Vec<[f64; D]>) {
        match &mut self.content {
            Content::Points(points) => all.extend(mem::take(points)),
            Content::Halves { halves, .. } => halves.iter_mut().for_each(|half| half.drain(all)),
        }
    }
}

/// The size of the front, after inserting each of `points` in turn.
pub(crate) fn front<const D: usize>(points: &[[f64; D]]) -> usize {
    let mut root = Node::new(&mut []);
    for point in points {
        if !root.dominates(point) {
            root.evict(point);
            root.push(*point);
        }
    }
    let mut front = Vec::new();
    root.drain(&mut front);
    front.len()
}
