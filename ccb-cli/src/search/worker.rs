//! Searches one input at a time.

use std::cell::RefCell;
use std::io::{self, Read, Write};
use std::ops::ControlFlow;

use ccb_lattice::rank;
use ccb_lattice::text::{Compression, Decoding, Document, SearchError, Searcher, Unit};
use indicatif::ProgressBar;

use super::args::{Args, Report};
use super::inputs::Input;
use super::pool::{Message, Outbox};
use super::ranking::{self, Best, Hit, Standing};
use super::{json, vimgrep};
use crate::output::Escaped;

/// The most that gzip can shrink a text by. The length that a file declares is not binding.
const MAX_GZIP_RATIO: u64 = 1032;

/// What is known only once every input has been searched.
#[derive(Debug)]
pub(super) struct Findings {
    /// Those that match.
    pub(super) documents: u64,
    pub(super) witnesses: u64,
    pub(super) best: Best,
}

impl Findings {
    pub(super) fn new(report: Report) -> Self {
        let kept = if let Report::Best(kept) = report { kept } else { 0 };
        Self { documents: 0, witnesses: 0, best: Best::new(kept) }
    }

    pub(super) fn merge(mut self, other: Self) -> Self {
        self.documents += other.documents;
        self.witnesses += other.witnesses;
        other.best.into_sorted().into_iter().for_each(|hit| self.best.insert(hit));
        self
    }

    /// Takes a matching document, and says whether the rest of its input matters.
    fn add(
        &mut self,
        mut document: Document<'_>,
        path: &str,
        args: &Args,
        outbox: &mut Outbox<'_>,
    ) -> Result<ControlFlow<()>, SearchError> {
        let (witnesses, input) = (document.witnesses(), outbox.index);
        self.documents += 1;
        self.witnesses += witnesses.cardinality() as u64;
        let standing = |line| Standing { score: rank::score(args.score.scoring(), witnesses), input, line };
        match args.report() {
            Report::Count => {}
            Report::Nothing => {
                outbox.send(Message::Found);
                return Ok(ControlFlow::Break(()));
            }
            Report::Files => {
                writeln!(outbox, "{}", Escaped(path))?;
                return Ok(ControlFlow::Break(()));
            }
            Report::Places => document.places()?.try_for_each(|place| vimgrep::write(outbox, path, place))?,
            Report::Every => {
                let snippets = document.snippets(args.snippets, args.snippet_options())?;
                json::write_parts(outbox, path, standing(document.line()), witnesses.intervals(), &snippets)?;
            }
            Report::Best(_) => {
                let standing = standing(document.line());
                if self.best.admits(standing) {
                    self.best.insert(Hit {
                        standing,
                        path: path.into(),
                        count: witnesses.cardinality(),
                        witnesses: if args.json { ranking::copy(witnesses)? } else { Vec::new() },
                        snippets: document.snippets(args.snippets, args.snippet_options())?,
                    });
                }
            }
        }
        Ok(ControlFlow::Continue(()))
    }
}

pub(super) struct Worker<'a> {
    args: &'a Args,
    /// Has no buffers.
    fresh: &'a Searcher,
    searcher: Searcher,
    progress: &'a ProgressBar,
    findings: Findings,
}

impl<'a> Worker<'a> {
    pub(super) fn new(args: &'a Args, fresh: &'a Searcher, progress: &'a ProgressBar) -> Self {
        Self { args, fresh, searcher: fresh.clone(), progress, findings: Findings::new(args.report()) }
    }

    pub(super) fn into_findings(self) -> Findings {
        self.findings
    }

    /// Whether `input` is a document so large that the workers could not each hold one within the memory limit.
    pub(super) fn needs_more_than_share(&self, input: &Input, workers: usize) -> bool {
        let share = (self.args.memory_limit() / 8 / workers) as u64;
        let may_grow = |size| self.args.search_zip && size > share / MAX_GZIP_RATIO && input.is_gzip();
        self.args.read_options().unit == Unit::File
            && input.size.is_none_or(|size| size > share || may_grow(size))
    }

    pub(super) fn release_memory(&mut self) {
        self.searcher = self.fresh.clone();
    }

    pub(super) fn search(&mut self, input: &Input, outbox: &mut Outbox<'_>) {
        let path = input.name();
        let name = Escaped(&path);
        self.progress.set_message(name.to_string());
        let mut decoding = Decoding::default();
        let outcome = self.read(input, &path, outbox, &mut decoding);
        let Decoding { guessed, stray_bytes, compression, .. } = decoding;
        let unread = compression.filter(|&format| !(self.args.search_zip && format == Compression::Gzip));
        match outcome {
            Ok(()) => {
                if let Some(guessed) = guessed {
                    let note =
                        format!("{name}: not UTF-8, so read as {guessed}; --encoding overrides this guess");
                    outbox.send(Message::Note(note));
                }
                if stray_bytes > 0 {
                    let bytes = if stray_bytes == 1 { "byte" } else { "bytes" };
                    let advice =
                        if self.args.encoding.is_none() { "; --encoding sets the encoding" } else { "" };
                    outbox.send(Message::Note(format!(
                        "{name}: skipped {stray_bytes} invalid {bytes}{advice}"
                    )));
                }
            }
            Err(SearchError::Binary) if let Some(format) = unread => {
                outbox.send(Message::Compressed(name.to_string(), format));
            }
            Err(SearchError::Binary) => {
                outbox.send(Message::Note(format!("{name}: skipped as binary; --text searches it")));
            }
            Err(error) => outbox.send(Message::Error(format!("{name}: {error}{}", self.remedy(&error)))),
        }
        let _ = outbox.flush();
    }

    /// Sets `decoding` even if it fails.
    fn read(
        &mut self,
        input: &Input,
        path: &str,
        outbox: &mut Outbox<'_>,
        decoding: &mut Decoding,
    ) -> Result<(), SearchError> {
        let is_live = input.size.is_none() && self.args.report().is_immediate();
        let outbox = RefCell::new(outbox);
        let before_read = || {
            let mut outbox = outbox.borrow_mut();
            outbox.check_open()?;
            if is_live { outbox.flush() } else { Ok(()) }
        };
        let reader = Watched { reader: input.open()?, progress: self.progress, before_read };
        let mut documents = self.searcher.read(reader, self.args.read_options().with_live(is_live));
        let mut search = || {
            while let Some(document) = documents.next_match()? {
                if self.findings.add(document, path, self.args, &mut outbox.borrow_mut())?.is_break() {
                    break;
                }
            }
            Ok(())
        };
        let outcome = search();
        *decoding = documents.decoding();
        outcome
    }

    fn remedy(&self, error: &SearchError) -> &'static str {
        let options = self.args.read_options();
        match (error, options.unit) {
            (SearchError::Io(_), _) => "",
            (SearchError::OutOfMemory, Unit::Line) => "",
            (SearchError::OutOfMemory, Unit::Paragraph) => "; use --per line",
            (SearchError::TooManyWords | SearchError::OutOfMemory, _) => {
                "; use --per paragraph or --per line"
            }
            (_, Unit::File) if options.snippets && self.args.report() != Report::Places => {
                "; use --per paragraph, --per line or --snippets 0, or raise --max-memory"
            }
            (_, Unit::Line) => "; raise --max-memory",
            _ => "; use a smaller --per, or raise --max-memory",
        }
    }
}

/// Shows how far the reading has come.
struct Watched<'a, F> {
    reader: Box<dyn Read>,
    progress: &'a ProgressBar,
    /// A read may wait for long, so this passes on what has been found. It fails if the output has closed.
    before_read: F,
}

impl<F: FnMut() -> io::Result<()>> Read for Watched<'_, F> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        (self.before_read)()?;
        self.reader.read(buffer).inspect(|&read| self.progress.inc(read as u64))
    }
}
