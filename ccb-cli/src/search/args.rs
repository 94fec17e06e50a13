//! The options of `ccb search`.

use std::num::{NonZeroU64, NonZeroUsize};
use std::path::PathBuf;

use ccb_lattice::rank::{Cutoff, InverseWidth, Saturating, Scoring, SnippetOptions};
use ccb_lattice::text::{Encoding, ReadOptions, Unit};
use clap::ValueEnum;

/// Search text for words that are near each other, and show the best matches
#[derive(Debug, clap::Args)]
#[command(after_help = include_str!("examples.txt"))]
pub(crate) struct Args {
    /// What to find; see below, and put it in single quotes
    pub(super) query: String,
    /// Files and folders, or - for standard input [default: standard input, or . if that is a terminal]
    #[arg(value_name = "PATH")]
    pub(super) paths: Vec<PathBuf>,
    /// What a document is; no match crosses from one to the next
    #[arg(long, value_name = "UNIT", default_value = "file")]
    per: Per,

    /// Print only the total number of witnesses
    #[arg(short, long, help_heading = "Output", conflicts_with_all = ["json", "top"])]
    pub(super) count: bool,
    /// Print a line of JSON for every matching document, in the order of the input
    #[arg(long, help_heading = "Output")]
    pub(super) json: bool,
    /// Show the N best documents, best first [default: 10, except with --json]
    #[arg(short = 'n', long, value_name = "N", help_heading = "Output")]
    pub(super) top: Option<NonZeroUsize>,
    /// The most snippets for a document
    #[arg(short = 'k', long, value_name = "K", default_value_t = 3, help_heading = "Output")]
    pub(super) snippets: usize,
    /// The most words on each side of a snippet's witness
    #[arg(short = 'C', long, value_name = "WORDS", help_heading = "Output")]
    #[arg(default_value_t = SnippetOptions::default().context)]
    #[arg(value_parser = clap::value_parser!(u32).range(..=10_000))]
    context: u32,
    /// sum (of 1/length), cutoff or cutoff:K (lengths up to K count 1), saturating or saturating:PIVOT (0 to 1)
    #[arg(long, value_name = "FORM", default_value = "sum", value_parser = Score::parse, help_heading = "Output")]
    pub(super) score: Score,
    /// When to use color; auto follows the terminal and NO_COLOR
    #[arg(long, value_name = "WHEN", default_value = "auto", help_heading = "Output")]
    pub(super) color: clap::ColorChoice,

    /// The encoding of files without a byte-order mark, such as utf-8, latin1 or shift_jis [default: a guess]
    #[arg(short = 'E', long, value_name = "LABEL", help_heading = "Files")]
    pub(super) encoding: Option<Encoding>,
    /// Search binary files as if they were text
    #[arg(short = 'a', long, help_heading = "Files")]
    text: bool,
    /// In folders, search only the files that match, or with a leading ! only the others; may be repeated
    #[arg(short, long, help_heading = "Files")]
    pub(super) glob: Vec<String>,
    /// Search hidden files and folders
    #[arg(long, help_heading = "Files")]
    pub(super) hidden: bool,
    /// Disregard .gitignore, .ignore and .rgignore
    #[arg(long, help_heading = "Files")]
    pub(super) no_ignore: bool,
    /// Follow symbolic links in folders
    #[arg(short = 'L', long, help_heading = "Files")]
    pub(super) follow: bool,

    /// How many files to search at once [default: one for each core, up to 8]
    #[arg(short = 'j', long, value_name = "N", help_heading = "Resources")]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=256))]
    pub(super) threads: Option<u16>,
    /// The limit for a document's text; its results and positions get smaller shares
    #[arg(long, value_name = "MIB", default_value_t = 512, help_heading = "Resources")]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    max_memory: u32,
}

impl Args {
    pub(super) fn read_options(&self) -> ReadOptions {
        let unit = match self.per {
            Per::File => Unit::File,
            Per::Paragraph => Unit::Paragraph,
            Per::Line => Unit::Line,
        };
        let options =
            ReadOptions::default().with_unit(unit).with_encoding(self.encoding).with_binary(self.text);
        options.with_snippets(!self.count && self.snippets > 0)
    }

    pub(super) fn snippet_options(&self) -> SnippetOptions {
        SnippetOptions::default().with_context(self.context)
    }

    /// In bytes.
    pub(super) fn memory_limit(&self) -> usize {
        (self.max_memory as usize).saturating_mul(1 << 20)
    }

    pub(super) fn report(&self) -> Report {
        match self.top {
            _ if self.count => Report::Count,
            None if self.json => Report::Every,
            top => Report::Best(top.map_or(10, NonZeroUsize::get)),
        }
    }
}

/// Which documents are printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Report {
    Count,
    /// As they are found, so that memory does not grow with their number.
    Every,
    Best(usize),
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Per {
    File,
    Paragraph,
    Line,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Score {
    Sum,
    Cutoff(Cutoff),
    Saturating(Saturating),
}

impl Score {
    fn parse(text: &str) -> Result<Self, Box<dyn std::error::Error + Send + Sync>> {
        Ok(match text.split_once(':').map_or((text, None), |(form, number)| (form, Some(number))) {
            ("sum", None) => Self::Sum,
            ("cutoff", None) => Self::Cutoff(Cutoff::default()),
            ("cutoff", Some(width)) => Self::Cutoff(Cutoff::new(
                width.parse::<NonZeroU64>().map_err(|_| "the cut-off must be a whole number, 1 or more")?,
            )),
            ("saturating", None) => Self::Saturating(Saturating::default()),
            ("saturating", Some(pivot)) => {
                Self::Saturating(Saturating::new(pivot.parse().map_err(|_| "the pivot must be a number")?)?)
            }
            _ => return Err("the forms are sum, cutoff, cutoff:K, saturating and saturating:PIVOT".into()),
        })
    }

    pub(super) fn scoring(&self) -> &dyn Scoring {
        match self {
            Self::Sum => &InverseWidth,
            Self::Cutoff(cutoff) => cutoff,
            Self::Saturating(saturating) => saturating,
        }
    }
}
