//! Results for programs: a line of JSON for each document.

use std::cell::RefCell;
use std::io::{self, Write};
use std::ops::Range;

use ccb_lattice::Interval;
use ccb_lattice::relevance::{ConcordanceLine, PieceKind, Snippet};
use ccb_lattice::text::{CapturedText, TextPassage};
use serde::{Serialize, Serializer};
use serde_json::ser::Formatter;

use super::findings::Origin;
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
    #[serde(skip_serializing_if = "Option::is_none")]
    captures: Option<CaptureList<'a>>,
}

/// The captures of each witness in turn, which are found while they are written.
pub(super) type Captures<'a> = &'a mut dyn Iterator<Item = Vec<CapturedText>>;

struct CaptureList<'a>(RefCell<Captures<'a>>);

impl Serialize for CaptureList<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq((&mut **self.0.borrow_mut()).map(CapturesByName))
    }
}

/// Those of one witness, in the order of their names.
struct CapturesByName(Vec<CapturedText>);

impl Serialize for CapturesByName {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let names = self.0.chunk_by(|a, b| a.name == b.name);
        serializer
            .collect_map(names.map(|own| (&*own[0].name, Vec::from_iter(own.iter().map(CaptureRecord::new)))))
    }
}

#[derive(Serialize)]
struct CaptureRecord<'a> {
    interval: [u32; 2],
    bytes: [usize; 2],
    text: &'a str,
}

impl<'a> CaptureRecord<'a> {
    fn new(capture: &'a CapturedText) -> Self {
        Self { interval: ends(capture.interval), bytes: bounds(capture.bytes.clone()), text: &capture.text }
    }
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

#[derive(Serialize)]
struct PassageRecord<'a> {
    path: &'a str,
    score: f64,
    #[serde(flatten)]
    text: SnippetRecord,
}

pub(super) fn write_passage(out: &mut impl Write, passage: &TextPassage<Origin>) -> io::Result<()> {
    let TextPassage { document, score, snippet, .. } = passage;
    write_line(out, &PassageRecord { path: &document.path, score: *score, text: SnippetRecord::new(snippet) })
}

pub(super) fn write_concordance(out: &mut impl Write, path: &str, line: &ConcordanceLine) -> io::Result<()> {
    let (interval, bytes) = (ends(line.interval()), bounds(line.bytes()));
    let (left, text, right) = (line.left(), line.text(), line.right());
    write_line(out, &ConcordanceRecord { path, line: line.line(), interval, bytes, left, text, right })
}

pub(super) fn write(out: &mut impl Write, hit: &Hit) -> io::Result<()> {
    let mut captures = hit.captures.as_ref().map(|captures| captures.iter().cloned());
    let captures = captures.as_mut().map(|captures| captures as Captures<'_>);
    write_parts(out, &hit.path, hit.standing, hit.witnesses.iter().copied(), &hit.snippets, captures)
}

pub(super) fn write_parts(
    out: &mut impl Write,
    path: &str,
    Standing { score, line, .. }: Standing,
    witnesses: impl Iterator<Item = Interval<u32>> + Clone,
    snippets: &[Snippet],
    captures: Option<Captures<'_>>,
) -> io::Result<()> {
    let snippets = snippets.iter().map(SnippetRecord::new).collect();
    let captures = captures.map(|captures| CaptureList(RefCell::new(captures)));
    write_line(out, &DocumentRecord { path, line, score, witnesses, snippets, captures })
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
