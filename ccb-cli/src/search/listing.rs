//! Results for people: each document's score, and its snippets on a line each.

use std::io::{self, Write};

use anstream::{AutoStream, ColorChoice};
use anstyle::{AnsiColor, Style};
use ccb_lattice::relevance::{PieceKind, Snippet};
use ccb_lattice::text::Unit;

use super::Args;
use super::ranking::Hit;
use crate::output::Escaped;

#[derive(Clone, Copy, Default)]
struct Palette {
    path: Style,
    line: Style,
    highlight: Style,
    faint: Style,
}

impl Palette {
    fn new() -> Self {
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
        if args.read_options().unit != Unit::File {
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

/// Two decimals, or two significant digits if that is more.
fn rounded(score: f64) -> String {
    let decimals = if score > 0.0 { (1.0 - score.log10().floor()).max(2.0) as usize } else { 2 };
    format!("{score:.decimals$}")
}

/// On one line: each run of white space becomes a space.
fn write_snippet(out: &mut impl Write, snippet: &Snippet, palette: Palette) -> io::Result<()> {
    let mut after_space = true;
    for piece in snippet.pieces() {
        let style = match piece.kind() {
            PieceKind::Highlight => palette.highlight,
            PieceKind::Between => Style::new(),
            _ => palette.faint,
        };
        let mut text = String::new();
        for c in piece.text().chars() {
            if !(c.is_whitespace() && after_space) {
                text.push(if c.is_whitespace() { ' ' } else { c });
            }
            after_space = c.is_whitespace();
        }
        write!(out, "{style}{}{style:#}", Escaped(&text))?;
    }
    writeln!(out)
}
