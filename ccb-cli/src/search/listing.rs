//! Results for people: each document's score, and its snippets on a line each.

use std::io::{self, Write};

use anstream::{AutoStream, ColorChoice};
use anstyle::{AnsiColor, Style};
use ccb_lattice::relevance::{PieceKind, Snippet};
use ccb_lattice::text::TextPassage;

use super::Args;
use super::findings::Origin;
use super::ranking::Hit;
use crate::output::Escaped;

#[derive(Clone, Copy, Default)]
pub(super) struct Palette {
    pub(super) path: Style,
    line: Style,
    pub(super) highlight: Style,
    faint: Style,
}

impl Palette {
    pub(super) fn new() -> Self {
        if AutoStream::choice(&io::stdout()) == ColorChoice::Never {
            return Self::default();
        }
        // An older Windows console must be asked to read the codes.
        let _ = AutoStream::always(io::stdout());
        Self {
            path: AnsiColor::Magenta.on_default(),
            line: AnsiColor::Green.on_default(),
            highlight: AnsiColor::Red.on_default().bold(),
            faint: Style::new().dimmed(),
        }
    }
}

pub(super) fn write(out: &mut impl Write, hits: &[Hit], args: &Args) -> io::Result<()> {
    let palette @ Palette { path, line, faint, .. } = Palette::new();
    for (index, hit) in hits.iter().enumerate() {
        let gap = if index > 0 && args.snippets > 0 { "\n" } else { "" };
        write!(out, "{gap}{path}{}{path:#}", Escaped(&hit.path))?;
        if !args.is_per_file() {
            write!(out, ":{line}{}{line:#}", hit.standing.line)?;
        }
        let noun = if hit.count == 1 { "witness" } else { "witnesses" };
        writeln!(out, "  score {}, {} {noun}", rounded(hit.standing.score), hit.count)?;

        let intervals: Vec<String> =
            hit.snippets.iter().map(|snippet| snippet.interval().to_string()).collect();
        let width = intervals.iter().map(String::len).max().unwrap_or(0);
        let digits = hit.snippets.iter().map(Snippet::line).max().unwrap_or(0).to_string().len();
        for (snippet, interval) in hit.snippets.iter().zip(intervals) {
            write!(out, "  {line}{:>digits$}{line:#}: {faint}{interval:<width$}{faint:#}  ", snippet.line())?;
            write_snippet(out, snippet, palette)?;
        }
    }
    Ok(())
}

pub(super) fn write_passages(out: &mut impl Write, passages: &[TextPassage<Origin>]) -> io::Result<()> {
    let palette @ Palette { path, line, .. } = Palette::new();
    for (index, TextPassage { document, score, snippet, .. }) in passages.iter().enumerate() {
        let gap = if index > 0 { "\n" } else { "" };
        write!(out, "{gap}{path}{}{path:#}:{line}{}{line:#}", Escaped(&document.path), snippet.line())?;
        write!(out, "  score {}\n  ", rounded(*score))?;
        write_snippet(out, snippet, palette)?;
    }
    Ok(())
}

/// Two decimals, or two significant digits if that is more.
fn rounded(score: f64) -> String {
    let decimals = if score > 0.0 { (1.0 - score.log10().floor()).max(2.0) as usize } else { 2 };
    format!("{score:.decimals$}")
}

fn write_snippet(out: &mut impl Write, snippet: &Snippet, palette: Palette) -> io::Result<()> {
    let mut after_space = true;
    for piece in snippet.pieces() {
        let style = match piece.kind() {
            PieceKind::Highlight => palette.highlight,
            PieceKind::Between => Style::new(),
            _ => palette.faint,
        };
        write!(out, "{style}{}{style:#}", on_one_line(piece.text(), &mut after_space))?;
    }
    writeln!(out)
}

/// `text` with a space for each run of white space, and safe for a terminal. A run may go on from the text before.
pub(super) fn on_one_line(text: &str, after_space: &mut bool) -> String {
    let mut line = String::new();
    for c in text.chars() {
        if !(c.is_whitespace() && *after_space) {
            line.push(if c.is_whitespace() { ' ' } else { c });
        }
        *after_space = c.is_whitespace();
    }
    Escaped(&line).to_string()
}
