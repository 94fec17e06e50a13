//! Results for readers of a corpus: a line for each witness, with the witnesses one below the other.

use std::io::{self, Write};

use ccb_lattice::relevance::ConcordanceLine;
use unicode_width::UnicodeWidthStr;

use super::listing::{Palette, on_one_line};
use crate::output::Escaped;

/// Lines wait until there are this many, or this many bytes of them, and are then aligned and printed.
const MAX_WAITING_ROWS: usize = 50_000;
const MAX_WAITING_BYTES: usize = 16 << 20;

/// A wider witness pushes its own right context aside, and not that of all lines.
const MAX_WITNESS_WIDTH: usize = 24;

/// A line as it is printed, but for its padding.
#[derive(Debug)]
pub(super) struct Row {
    place: String,
    left: String,
    witness: String,
    right: String,
}

impl Row {
    pub(super) fn new(path: &str, line: &ConcordanceLine) -> Self {
        let [left, witness, right] =
            [line.left(), line.text(), line.right()].map(|text| on_one_line(text.trim_end(), &mut true));
        Self { place: format!("{}:{}:", Escaped(path), line.line()), left, witness, right }
    }
}

/// Aligns rows. No column gets narrower than it has been.
#[derive(Debug, Default)]
pub(super) struct Table {
    waiting: Vec<Row>,
    waiting_bytes: usize,
    place_width: usize,
    left_width: usize,
    witness_width: usize,
}

impl Table {
    pub(super) fn add(&mut self, rows: Vec<Row>, out: &mut impl Write) -> io::Result<()> {
        for Row { place, left, witness, right } in &rows {
            self.waiting_bytes += place.len() + left.len() + witness.len() + right.len();
            self.place_width = self.place_width.max(place.width());
            self.left_width = self.left_width.max(left.width());
            self.witness_width = self.witness_width.max(witness.width().min(MAX_WITNESS_WIDTH));
        }
        self.waiting.extend(rows);
        if self.waiting.len() >= MAX_WAITING_ROWS || self.waiting_bytes >= MAX_WAITING_BYTES {
            self.write(out)?;
        }
        Ok(())
    }

    /// Prints the rows that wait.
    pub(super) fn write(&mut self, out: &mut impl Write) -> io::Result<()> {
        let Palette { path, highlight, .. } = Palette::new();
        self.waiting_bytes = 0;
        for Row { place, left, witness, right } in self.waiting.drain(..) {
            let before = " ".repeat(self.place_width - place.width() + self.left_width - left.width());
            write!(out, "{path}{place}{path:#} {before}{left}  {highlight}{witness}{highlight:#}")?;
            let after =
                if right.is_empty() { 0 } else { self.witness_width.saturating_sub(witness.width()) + 2 };
            writeln!(out, "{:after$}{right}", "")?;
        }
        out.flush()
    }
}
