//! Results for programs: a line of JSON for each document.

use std::io::{self, Write};
use std::ops::Range;

use ccb_lattice::Interval;
use ccb_lattice::relevance::{ConcordanceLine, PieceKind, Snippet};
use serde::{Serialize, Serializer};
use serde_json::ser::Formatter;

use super::ranking::{Hit, Standing};
use crate::output::steers_terminal;

#[derive(Serialize)]
#[serde(bound = "W: Iterator<Item = Interval<u32>> + Clone")]
struct DocumentRecord<'a, W> {
    path: &'a str,
    line: u64,
    score: f64,
    #[serde(serialize_with = "witness_list")]
    witnesses: W,
    snippets: Vec<SnippetRecord>,
}

#[derive(Serialize)]
struct SnippetRecord {
    interval: [u32; 2],
    line: u64,
    text: String,
    bytes: [usize; 2],
    highlights: Vec<HighlightRecord>,
}

#[derive(Serialize)]
struct HighlightRecord {
    bytes: [usize; 2],
    in_text: [usize; 2],
}

#[derive(Serialize)]
struct ConcordanceRecord<'a> {
    path: &'a str,
    line: u64,
    interval: [u32; 2],
    bytes: [usize; 2],
    left: &'a str,
    text: &'a str,
    right: &'a str,
}

pub(super) fn write_concordance(out: &mut impl Write, path: &str, line: &ConcordanceLine) -> io::Result<()> {
    let (interval, bytes) = (ends(line.interval()), bounds(line.bytes()));
    let (left, text, right) = (line.left(), line.text(), line.right());
    write_line(out, &ConcordanceRecord { path, line: line.line(), interval, bytes, left, text, right })
}

pub(super) fn write(out: &mut impl Write, hit: &Hit) -> io::Result<()> {
    write_parts(out, &hit.path, hit.standing, hit.witnesses.iter().copied(), &hit.snippets)
}

pub(super) fn write_parts(
    out: &mut impl Write,
    path: &str,
    Standing { score, line, .. }: Standing,
    witnesses: impl Iterator<Item = Interval<u32>> + Clone,
    snippets: &[Snippet],
) -> io::Result<()> {
    let snippets = snippets.iter().map(SnippetRecord::new).collect();
    write_line(out, &DocumentRecord { path, line, score, witnesses, snippets })
}

fn write_line(out: &mut impl Write, record: &impl Serialize) -> io::Result<()> {
    record.serialize(&mut serde_json::Serializer::with_formatter(&mut *out, TerminalSafe))?;
    out.write_all(b"\n")
}

impl SnippetRecord {
    fn new(snippet: &Snippet) -> Self {
        let (mut text, mut highlights) = (String::new(), Vec::new());
        for piece in snippet.pieces() {
            let start = text.len();
            text.push_str(piece.text());
            if piece.kind() == PieceKind::Highlight {
                highlights
                    .push(HighlightRecord { bytes: bounds(piece.bytes()), in_text: [start, text.len()] });
            }
        }
        let (interval, bytes) = (ends(snippet.interval()), bounds(snippet.bytes()));
        Self { interval, line: snippet.line(), text, bytes, highlights }
    }
}

/// A match without intervals has the empty witness.
fn witness_list<S: Serializer>(
    witnesses: &(impl Iterator<Item = Interval<u32>> + Clone),
    serializer: S,
) -> Result<S::Ok, S::Error> {
    if witnesses.clone().next().is_none() {
        serializer.collect_seq([[0u32; 0]])
    } else {
        serializer.collect_seq(witnesses.clone().map(ends))
    }
}

fn ends(interval: Interval<u32>) -> [u32; 2] {
    [interval.left(), interval.right()]
}

fn bounds(bytes: Range<usize>) -> [usize; 2] {
    [bytes.start, bytes.end]
}

/// Also escapes the control characters that JSON allows raw.
struct TerminalSafe;

impl Formatter for TerminalSafe {
    fn write_string_fragment<W: ?Sized + Write>(&mut self, out: &mut W, mut text: &str) -> io::Result<()> {
        while let Some((at, c)) = text.char_indices().find(|&(_, c)| steers_terminal(c)) {
            write!(out, "{}\\u{:04x}", &text[..at], u32::from(c))?;
            text = &text[at + c.len_utf8()..];
        }
        out.write_all(text.as_bytes())
    }
}
