//! Tokens as a graph, in which a synonym of one word may span the positions of several.

use super::reader::Token;

/// The most *readings* of one stretch of text, which are the paths through its token graph. Overlapping synonyms
/// multiply them.
pub(crate) const MAX_READINGS: usize = 1024;

/// The tokens that span the same positions, or none for a removed word.
pub(super) type Edge<'t> = &'t [&'t Token];

/// Cuts `tokens`, which are in order, wherever no token crosses from one position to the next.
pub(super) fn stretches(tokens: &[Token]) -> impl Iterator<Item = &[Token]> {
    let mut rest = tokens;
    std::iter::from_fn(move || {
        let mut end = rest.first()?.positions.end;
        let inside = rest.iter().take_while(|token| {
            let is_inside = token.positions.start < end;
            end = end.max(token.positions.end);
            is_inside
        });
        let stretch;
        (stretch, rest) = rest.split_at(inside.count());
        Some(stretch)
    })
}

pub(super) fn end(stretch: &[Token]) -> usize {
    stretch.iter().map(|token| token.positions.end).max().unwrap_or(0)
}

/// The ways through a stretch, whose tokens are in order of start and then of end. `None` if there are too many.
pub(super) fn readings<'t>(stretch: &'t [&'t Token], end: usize) -> Option<Vec<Vec<Edge<'t>>>> {
    let edges: Vec<Edge<'t>> = stretch.chunk_by(|a, b| a.positions == b.positions).collect();
    let from = |position: usize| {
        let later = &edges[edges.partition_point(|edge| edge[0].positions.start < position)..];
        &later[..later.partition_point(|edge| edge[0].positions.start == position)]
    };
    let mut readings = Vec::new();
    let mut pending = vec![(stretch[0].positions.start, Vec::new())];
    // A word that a later filter removed from a synonym leaves its successor without a way in.
    let mut reached: Vec<usize> = edges.iter().map(|edge| edge[0].positions.end).collect();
    reached.sort_unstable();
    for edge in &edges {
        let start = edge[0].positions.start;
        let follows_gap = reached.binary_search(&(start.max(1) - 1)).is_ok() && from(start - 1).is_empty();
        if start > stretch[0].positions.start && reached.binary_search(&start).is_err() && !follows_gap {
            pending.push((start, vec![&[][..]]));
        }
    }
    pending.dedup_by_key(|(start, _)| *start);
    // Depth first: follow the first edge from each position, and leave a copy of the path for each other edge.
    while let Some((mut position, mut reading)) = pending.pop() {
        while position < end {
            let (edge, next) = match from(position) {
                [] => (&[][..], position + 1),
                [first, others @ ..] => {
                    if readings.len() + pending.len() + others.len() >= MAX_READINGS {
                        return None;
                    }
                    pending.extend(
                        others.iter().map(|&edge| (edge[0].positions.end, [&reading[..], &[edge]].concat())),
                    );
                    (*first, first[0].positions.end)
                }
            };
            reading.push(edge);
            position = next;
        }
        readings.push(reading);
    }
    Some(readings)
}
