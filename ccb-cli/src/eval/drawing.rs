//! Draws marks over a ruler. The ruler skips long empty stretches, and wraps to the width of the terminal.

use std::collections::BTreeSet;
use std::ops::Range;

use ccb_lattice::Domain;

use super::marks::Mark;

/// The most marks in a drawing. Their number bounds both its rows and its columns.
pub(super) const MAX_MARKS: usize = 200;

/// The most positions in a row that the ruler shows though no mark ends there.
const LONGEST_SHOWN_GAP: i128 = 6;

/// A position on the ruler, or the stretch that it skips.
struct Column {
    position: Option<i128>,
    label: String,
    /// The character cells. The position is drawn in the first.
    cells: Range<usize>,
}

/// Lines of text, or nothing if there is no mark. Intervals that overlap get different rows.
pub(super) fn draw(marks: &[Mark], domain: Domain<i64>, width: usize) -> String {
    if marks.is_empty() {
        return String::new();
    }
    let columns = columns(marks, domain);
    let length = columns.last().map_or(0, |column| column.cells.end);
    let mut rows = rows(marks, &columns, length);
    let (mut ruler, mut labels) = (vec!['─'; length], vec![' '; length]);
    for Column { position, label, cells } in &columns {
        ruler[cells.start] = if position.is_some() { '┬' } else { '⋯' };
        labels.splice(cells.start..cells.start + label.len(), label.chars());
    }
    rows.extend([ruler, labels]);
    let band = |cells: Range<usize>| -> String {
        let lines = rows.iter().map(|row| row[cells.clone()].iter().collect::<String>());
        lines.filter(|line| !line.trim().is_empty()).map(|line| format!("{}\n", line.trim_end())).collect()
    };
    bands(&columns, width).into_iter().map(band).collect::<Vec<_>>().join("\n")
}

fn columns(marks: &[Mark], domain: Domain<i64>) -> Vec<Column> {
    let ends = marks.iter().flat_map(|mark| mark.ends());
    let mut needed: BTreeSet<i128> =
        ends.chain([domain.first(), domain.last()].map(|end| end.map(i128::from))).flatten().collect();
    if needed.is_empty() {
        needed.insert(0);
    }
    // An infinite interval runs off the ruler, over a skipped stretch.
    let is_infinite = |side: usize| marks.iter().any(|mark| mark.ends()[side].is_none());
    let mut positions = Vec::from_iter(is_infinite(0).then_some(None));
    for position in needed {
        match positions.last() {
            Some(&Some(last)) if position - last > LONGEST_SHOWN_GAP + 1 => positions.push(None),
            Some(&Some(last)) => positions.extend((last + 1..position).map(Some)),
            _ => {}
        }
        positions.push(Some(position));
    }
    positions.extend(is_infinite(1).then_some(None));
    let mut end = 0;
    let place = |position: Option<i128>| {
        let (label, start) = (position.map(|position| position.to_string()).unwrap_or_default(), end);
        end += (label.len() + 1).max(3);
        Column { position, label, cells: start..end }
    };
    positions.into_iter().map(place).collect()
}

/// Puts each mark in the first row that has room for it.
fn rows(marks: &[Mark], columns: &[Column], length: usize) -> Vec<Vec<char>> {
    let cell =
        |position| columns.iter().find(|column| column.position == Some(position)).map(|c| c.cells.start);
    let mut rows: Vec<Vec<char>> = Vec::new();
    for mark in marks {
        let [left, right] = mark.ends().map(|end| end.and_then(cell));
        let (start, end) = (left.unwrap_or(0), right.unwrap_or(length - 1));
        let free = rows.iter().position(|row| row[start..=end].iter().all(|&c| c == ' '));
        let index = free.unwrap_or(rows.len());
        rows.resize(rows.len().max(index + 1), vec![' '; length]);
        let row = &mut rows[index];
        row[start..=end].fill('─');
        row[start] = if left.is_some() { '├' } else { '←' };
        row[end] = match mark {
            Mark::More(_) => '⋯',
            _ if start == end => '●',
            _ if right.is_some() => '┤',
            _ => '→',
        };
    }
    rows
}

/// Whole columns, as many at a time as fit in `width` cells.
fn bands(columns: &[Column], width: usize) -> Vec<Range<usize>> {
    let mut bands: Vec<Range<usize>> = Vec::new();
    for Column { cells, .. } in columns {
        match bands.last_mut() {
            Some(band) if cells.end - band.start <= width => band.end = cells.end,
            _ => bands.push(cells.clone()),
        }
    }
    bands
}
