//! Searches one input at a time.

use std::cell::RefCell;
use std::collections::HashMap;
use std::io::{self, Read, Write};
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};

use ccb_lattice::query::RunError;
use ccb_lattice::relevance::Statistics;
use ccb_lattice::text::{
    Compression, Decoding, Document, HeldDocument, ReadOptions, SearchError, Searcher, Unit,
};
use indicatif::ProgressBar;

use super::args::{Args, Report};
use super::findings::Findings;
use super::inputs::Input;
use super::pool::{Message, Outbox};
use crate::output::Escaped;

/// The most that gzip can shrink a text by. The length that a file declares is not binding.
const MAX_GZIP_RATIO: u64 = 1032;

/// What the pass for statistics kept of each input that cannot be read twice.
#[derive(Default)]
pub(super) struct Recordings(Mutex<HashMap<PathBuf, Recording>>);

impl Recordings {
    fn lock(&self) -> MutexGuard<'_, HashMap<PathBuf, Recording>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

struct Recording {
    matches: Vec<HeldDocument>,
    reading: Reading,
}

/// How the reading of an input went.
struct Reading {
    outcome: Result<(), SearchError>,
    decoding: Decoding,
}

pub(super) struct Worker<'a> {
    args: &'a Args,
    /// Has no buffers.
    fresh: &'a Searcher,
    searcher: Searcher,
    progress: &'a ProgressBar,
}

impl<'a> Worker<'a> {
    pub(super) fn new(args: &'a Args, fresh: &'a Searcher, progress: &'a ProgressBar) -> Self {
        Self { args, fresh, searcher: fresh.clone(), progress }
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

    /// The statistics of `input`. It says nothing, as the search that follows meets the same faults.
    pub(super) fn survey(
        &mut self,
        input: &Input,
        recordings: &Recordings,
        outbox: &mut Outbox<'_>,
    ) -> Statistics {
        let (is_stream, mut matches) = (input.size.is_none(), Vec::new());
        let options = self.args.read_options().with_snippets(is_stream);
        let reading = self.read(input, options, outbox, |mut document, _| {
            if is_stream {
                matches.try_reserve(1).map_err(|_| SearchError::OutOfMemory)?;
                matches.push(document.hold()?);
            }
            Ok(ControlFlow::Continue(()))
        });
        if is_stream {
            recordings.lock().entry(input.path.clone()).or_insert(Recording { matches, reading });
        }
        self.searcher.take_statistics()
    }

    pub(super) fn search(
        &mut self,
        input: &Input,
        recordings: &Recordings,
        findings: &mut Findings<'_>,
        outbox: &mut Outbox<'_>,
    ) {
        let path = input.name();
        let recording = recordings.lock().remove(&input.path);
        let reading = if let Some(Recording { matches, reading }) = recording {
            let replayed = matches.into_iter().try_for_each(|mut held| {
                findings.add(self.searcher.search_held(&mut held)?, &path, outbox).map(drop)
            });
            Reading { outcome: replayed.and(reading.outcome), ..reading }
        } else {
            let is_live = input.size.is_none() && self.args.report().is_immediate();
            let options = self.args.read_options().with_live(is_live);
            self.read(input, options, outbox, |document, outbox| findings.add(document, &path, outbox))
        };
        self.report(Escaped(&path), reading, outbox);
    }

    fn report(&self, name: Escaped<'_>, Reading { outcome, decoding }: Reading, outbox: &mut Outbox<'_>) {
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

    /// Gives each match to `take`, until that has had enough.
    fn read(
        &mut self,
        input: &Input,
        options: ReadOptions,
        outbox: &mut Outbox<'_>,
        mut take: impl FnMut(Document<'_>, &mut Outbox<'_>) -> Result<ControlFlow<()>, SearchError>,
    ) -> Reading {
        self.progress.set_message(Escaped(&input.name()).to_string());
        let reader = match input.open() {
            Ok(reader) => reader,
            Err(error) => return Reading { outcome: Err(error.into()), decoding: Decoding::default() },
        };
        let outbox = RefCell::new(outbox);
        let before_read = || {
            let mut outbox = outbox.borrow_mut();
            outbox.check_open()?;
            if options.live { outbox.flush() } else { Ok(()) }
        };
        let mut documents =
            self.searcher.read(Watched { reader, progress: self.progress, before_read }, options);
        let mut search = || {
            while let Some(document) = documents.next_match()? {
                if take(document, &mut outbox.borrow_mut())?.is_break() {
                    break;
                }
            }
            Ok(())
        };
        Reading { outcome: search(), decoding: documents.decoding() }
    }

    fn remedy(&self, error: &SearchError) -> &'static str {
        let options = self.args.read_options();
        let is_over_limit = matches!(
            error,
            SearchError::TextTooLong(_)
                | SearchError::TooManyOccurrences(_)
                | SearchError::Run(RunError::MemoryLimit(_))
        );
        match (error, options.unit) {
            (SearchError::Io(_), _) => "",
            (_, Unit::Line) if !is_over_limit => "",
            (_, Unit::Paragraph) if !is_over_limit => "; use --per line",
            _ if !is_over_limit => "; use --per paragraph or --per line",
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
