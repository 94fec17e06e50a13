//! The options of `ccb search`.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Duration;

use ccb_lattice::markup::Format;
use ccb_lattice::query::RegionName;
use ccb_lattice::relevance::{Ranking, SnippetOptions};
use ccb_lattice::text::{Encoding, Language, ReadOptions, Unit, WordOptions};

use super::markup::{Markup, Per, PerParser};
use super::query::{Source, Syntax};
use super::score::{Score, WitnessScore};
use super::timeout;
use crate::error::Error;

/// Search text for words that are near each other, and show the best matches
#[derive(Debug, clap::Args)]
#[command(after_help = include_str!("examples.txt"))]
pub(crate) struct Args {
    /// What to find; see below, and put it in single quotes
    #[arg(required_unless_present = "file")]
    query: Option<OsString>,
    /// Files and folders, or - for standard input [default: standard input, or . if that is a terminal]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Read the query from a file, or with - from standard input; every argument is then a path
    #[arg(short, long)]
    file: Option<PathBuf>,
    /// How the query is written
    #[arg(long, default_value = "ccb")]
    pub(super) syntax: Syntax,
    /// What a document is: a unit, or with @NAME each outermost such region; no match crosses from one to the next
    #[arg(long, value_name = "UNIT", default_value = "file", value_parser = PerParser)]
    per: Per,
    /// Search the text of this format, with its structure as regions; auto goes by each file's extension
    #[arg(long, value_name = "FORMAT", value_parser = Markup::parser())]
    pub(super) markup: Option<Markup>,

    /// Compare words by their stems in this language, such as english or de
    #[arg(long, value_name = "NAME", help_heading = "Words")]
    language: Option<Language>,
    /// Compare without Latin and Greek accents, and without Arabic and Hebrew vowel marks
    #[arg(long, help_heading = "Words")]
    ignore_accents: bool,
    /// Tell capitals from small letters
    #[arg(long, help_heading = "Words")]
    case_sensitive: bool,
    /// Let a hyphen at the end of a line join the letters on its two sides
    #[arg(long, help_heading = "Words")]
    join_hyphens: bool,

    /// Print only the total number of witnesses
    #[arg(short, long, help_heading = "Output", conflicts_with_all = ["json", "top"])]
    count: bool,
    /// Print only the names of the files that match
    #[arg(short = 'l', long, help_heading = "Output", conflicts_with_all = ["count", "json", "top"])]
    files_with_matches: bool,
    /// Print nothing, and stop at the first match
    #[arg(short, long, help_heading = "Output")]
    quiet: bool,
    /// Print PATH:LINE:COLUMN:TEXT for every witness, as editors read it
    #[arg(long, help_heading = "Output", conflicts_with_all = ["count", "json", "top", "files_with_matches"])]
    vimgrep: bool,
    /// Print every witness between its left and right context, in columns, or with --json as a line of JSON
    #[arg(long, help_heading = "Output", conflicts_with_all = ["count", "top", "files_with_matches", "vimgrep"])]
    concordance: bool,
    /// Print a line of JSON for every matching document, in the order of the input
    #[arg(long, help_heading = "Output")]
    pub(super) json: bool,
    /// Show the N best documents, best first [default: 10, except with --json]
    #[arg(short = 'n', long, value_name = "N", help_heading = "Output")]
    pub(super) top: Option<NonZeroUsize>,
    /// Show the best passages of all the input in place of documents, best first, with at most WORDS words in all
    #[arg(long, value_name = "WORDS", help_heading = "Output")]
    #[arg(conflicts_with_all = ["count", "top", "files_with_matches", "vimgrep", "concordance"])]
    passages: Option<NonZeroUsize>,
    /// The most snippets for a document
    #[arg(short = 'k', long, value_name = "K", default_value_t = 3, help_heading = "Output")]
    pub(super) snippets: usize,
    /// The most words on each side of a witness
    #[arg(short = 'C', long, value_name = "WORDS", help_heading = "Output")]
    #[arg(default_value_t = SnippetOptions::default().context)]
    #[arg(value_parser = clap::value_parser!(u32).range(..=10_000))]
    context: u32,
    /// sum (of 1/length), cutoff or cutoff:K (lengths up to K count 1), saturating or saturating:PIVOT (0 to 1),
    /// relevance (recommended), bm25 or bm25:PROXIMITY (these three from the statistics of all the documents)
    /// [default: sum, or relevance with --syntax plain]
    #[arg(long, value_name = "FORM", value_parser = Score::parse, help_heading = "Output")]
    score: Option<Score>,
    /// When to use color; auto follows the terminal and NO_COLOR
    #[arg(long, value_name = "WHEN", default_value = "auto", help_heading = "Output")]
    pub(super) color: clap::ColorChoice,

    /// The encoding of files without a byte-order mark, such as utf-8, latin1 or shift_jis [default: a guess]
    #[arg(short = 'E', long, value_name = "LABEL", help_heading = "Files")]
    pub(super) encoding: Option<Encoding>,
    /// Search binary files as if they were text
    #[arg(short = 'a', long, help_heading = "Files")]
    text: bool,
    /// Search the text in gzip files
    #[arg(short = 'z', long, help_heading = "Files")]
    pub(super) search_zip: bool,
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
    /// Stop with status 2 after so long; what was printed until then stays valid
    #[arg(long, value_name = "SECONDS", value_parser = timeout::parse, help_heading = "Resources")]
    pub(super) timeout: Option<Duration>,
}

impl Args {
    pub(super) fn query(&self) -> Source<'_> {
        match &self.file {
            Some(path) => Source::File(path),
            None => Source::Argument(self.query.as_deref().unwrap_or_default()),
        }
    }

    pub(super) fn paths(&self) -> Vec<PathBuf> {
        let first = self.query.iter().filter(|_| self.file.is_some()).map(PathBuf::from);
        first.chain(self.paths.iter().cloned()).collect()
    }

    pub(super) fn word_options(&self) -> WordOptions {
        WordOptions::default()
            .with_language(self.language)
            .with_ignore_accents(self.ignore_accents)
            .with_case_sensitive(self.case_sensitive)
            .with_join_hyphens(self.join_hyphens)
    }

    /// The region that is a document, if one is.
    pub(super) fn per_region(&self) -> Option<&RegionName> {
        if let Per::Region(name) = &self.per { Some(name) } else { None }
    }

    /// Whether each file is one document.
    pub(super) fn is_per_file(&self) -> bool {
        matches!(self.per, Per::Unit(Unit::File))
    }

    pub(super) fn reads_markup(&self) -> bool {
        self.markup.is_some_and(|markup| markup != Markup::None)
    }

    pub(super) fn format(&self, path: &Path) -> Option<Format> {
        self.markup?.format(path)
    }

    pub(super) fn read_options(&self) -> ReadOptions {
        let unit = if let Per::Unit(unit) = self.per { unit } else { Unit::File };
        let options =
            ReadOptions::default().with_unit(unit).with_encoding(self.encoding).with_binary(self.text);
        options.with_decompress(self.search_zip).with_snippets(match self.report() {
            Report::Count | Report::Files | Report::Nothing => false,
            Report::Places | Report::Concordance | Report::Passages(_) => true,
            Report::Every | Report::Best(_) => self.snippets > 0,
        })
    }

    pub(super) fn score(&self) -> Score {
        self.score.unwrap_or(match self.syntax {
            Syntax::Plain => Score::Ranking(Ranking::Relevance),
            _ => Score::Witnesses(WitnessScore::Sum),
        })
    }

    /// The ranking that the searcher must be given, if what is printed needs one.
    pub(super) fn ranking(&self) -> Result<Option<Ranking>, Error> {
        match (self.report(), self.score) {
            (Report::Passages(_), None | Some(Score::Ranking(Ranking::Relevance))) => {
                Ok(Some(Ranking::Relevance))
            }
            (Report::Passages(_), _) => {
                Err(Error::new("--passages ranks by relevance, and takes no other --score"))
            }
            (report, _)
                if report.has_scores()
                    && let Score::Ranking(ranking) = self.score() =>
            {
                Ok(Some(ranking))
            }
            _ => Ok(None),
        }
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
            _ if self.quiet => Report::Nothing,
            _ if self.count => Report::Count,
            _ if self.files_with_matches => Report::Files,
            _ if self.vimgrep => Report::Places,
            _ if self.concordance => Report::Concordance,
            _ if let Some(budget) = self.passages => Report::Passages(budget.get()),
            None if self.json => Report::Every,
            top => Report::Best(top.map_or(10, NonZeroUsize::get)),
        }
    }
}

/// What is printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Report {
    Nothing,
    Count,
    Files,
    /// A line of the input for each witness.
    Places,
    /// Each witness with its context.
    Concordance,
    /// Documents as they are found, so that memory does not grow with their number.
    Every,
    Best(usize),
    /// The best passages, with so many words in all.
    Passages(usize),
}

impl Report {
    /// How many documents are kept until the input ends.
    pub(super) fn kept_documents(self) -> usize {
        if let Self::Best(kept) = self { kept } else { 0 }
    }

    pub(super) fn has_scores(self) -> bool {
        matches!(self, Self::Every | Self::Best(_))
    }

    /// Whether a match has an effect before the input ends.
    pub(super) fn is_immediate(self) -> bool {
        !matches!(self, Self::Count | Self::Best(_) | Self::Passages(_))
    }
}
