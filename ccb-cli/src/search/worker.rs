//! Searches one input at a time.

use std::cell::RefCell;
use std::io::{self, Read, Write};
use std::ops::ControlFlow;

use ccb_lattice::markup::Format;
use ccb_lattice::query::RunError;
use ccb_lattice::relevance::Statistics;
use ccb_lattice::text::{Compression, Decoding, Document, ReadOptions, SearchError, Searcher, Unit};
use indicatif::ProgressBar;

use super::args::{Args, Report};
use super::findings::Findings;
use super::inputs::Input;
use super::pool::{Message, Outbox};
use super::recording::{Recording, Recordings};
use crate::output::Escaped;

/// The most that gzip can shrink a text by. The length that a file declares is not binding.
const MAX_GZIP_RATIO: u64 = 1032;

/// The most of a pipe that is recorded in memory.
const MAX_RECORDED: usize = 64 << 20;

/// How the reading of an input went.
struct Reading {
    outcome: Result<(), SearchError>,
    decoding: Decoding,
    /// The names of the regions that it had, if markup is read.
    regions: Vec<String>,
}

pub(super) struct Worker<'a> {
    args: &'a Args,
    /// A searcher that has never run, and so holds no buffers.
    fresh: &'a Searcher,
    pub(super) searcher: Searcher,
    progress: &'a ProgressBar,
}

impl<'a> Worker<'a> {
    pub(super) fn new(
        args: &'a Args,
        fresh: &'a Searcher,
        used: Option<Searcher>,
        progress: &'a ProgressBar,
    ) -> Self {
        Self { args, fresh, searcher: used.unwrap_or_else(|| fresh.clone()), progress }
    }

    /// Whether `input` is a document so large that the workers could not each hold one within the memory limit.
    pub(super) fn needs_more_than_share(&self, input: &Input, workers: usize) -> bool {
        let share = (self.args.memory_limit() / 8 / workers) as u64;
        let may_grow = |size| self.args.search_zip && size > share / MAX_GZIP_RATIO && input.is_gzip();
        self.is_read_whole(input) && input.size.is_none_or(|size| size > share || may_grow(size))
    }

    fn is_read_whole(&self, input: &Input) -> bool {
        match self.args.format(&input.path) {
            Some(format) => format != Format::Json || self.args.is_per_file(),
            None => self.args.read_options().unit == Unit::File,
        }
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
        let options = self.args.read_options().with_snippets(false);
        let pass_over = |_: Document<'_>, _: &mut Outbox<'_>| Ok(ControlFlow::Continue(()));
        if input.size.is_some() {
            self.read(input, input.open(), options, outbox, pass_over);
        } else {
            let mut recording = Recording::new(MAX_RECORDED.min(self.args.memory_limit() / 4));
            // With the options of the search, an endless document passes its limit here too.
            self.read(input, recording.tap(input.open()), self.args.read_options(), outbox, pass_over);
            recordings.keep(&input.path, recording);
        }
        match self.args.report() {
            Report::Passages(_) => self.searcher.take_passage_statistics(),
            _ => self.searcher.take_statistics(),
        }
    }

    pub(super) fn search(
        &mut self,
        input: &Input,
        recordings: &Recordings,
        findings: &mut Findings<'_>,
        outbox: &mut Outbox<'_>,
    ) {
        let path = input.name();
        let recording = recordings.take(&input.path);
        let is_live = input.size.is_none() && recording.is_none() && self.args.report().is_immediate();
        let options = self.args.read_options().with_live(is_live);
        let options = options.with_snippets(options.snippets || findings.shows_captures);
        let reader = recording.map_or_else(|| input.open(), |recording| Ok(Box::new(recording)));
        let reading = self
            .read(input, reader, options, outbox, |document, outbox| findings.add(document, &path, outbox));
        findings.regions.add(reading.regions.iter().map(String::as_str));
        if let (None, Ok(()), Some(format)) =
            (self.args.markup, &reading.outcome, Format::of_path(&input.path))
        {
            outbox.send(Message::UnreadMarkup(Escaped(&path).to_string(), format));
        }
        self.report(input, reading, outbox);
    }

    fn report(&self, input: &Input, Reading { outcome, decoding, .. }: Reading, outbox: &mut Outbox<'_>) {
        let Decoding { guessed, stray_bytes, compression, has_trailing_bytes, .. } = decoding;
        let name = Escaped(&input.name()).to_string();
        let unread = compression.filter(|&format| !(self.args.search_zip && format == Compression::Gzip));
        match outcome {
            Ok(()) => {
                if let Some(guessed) = guessed {
                    let note =
                        format!("{name}: not UTF-8, so read as {guessed}; --encoding overrides this guess");
                    outbox.send(Message::Note(note));
                }
                if has_trailing_bytes {
                    outbox.send(Message::Note(format!("{name}: skipped trailing bytes after the gzip data")));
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
                outbox.send(Message::Compressed(name, format));
            }
            Err(SearchError::Binary) => {
                outbox.send(Message::Note(format!("{name}: skipped as binary; --text searches it")));
            }
            Err(SearchError::Run(RunError::Deadline)) => outbox.send(Message::TimedOut),
            Err(error) => {
                outbox.send(Message::Error(format!("{name}: {error}{}", self.remedy(input, &error))))
            }
        }
        let _ = outbox.flush();
    }

    /// Gives each match to `take`, until that has had enough.
    fn read(
        &mut self,
        input: &Input,
        reader: io::Result<Box<dyn Read + '_>>,
        options: ReadOptions,
        outbox: &mut Outbox<'_>,
        mut take: impl FnMut(Document<'_>, &mut Outbox<'_>) -> Result<ControlFlow<()>, SearchError>,
    ) -> Reading {
        self.progress.set_message(Escaped(&input.name()).to_string());
        let reader = match reader {
            Ok(reader) => reader,
            Err(error) => {
                return Reading {
                    outcome: Err(error.into()),
                    decoding: Decoding::default(),
                    regions: Vec::new(),
                };
            }
        };
        let outbox = RefCell::new(outbox);
        let before_read = || {
            let mut outbox = outbox.borrow_mut();
            outbox.check_open()?;
            if options.live { outbox.flush() } else { Ok(()) }
        };
        let format = self.args.format(&input.path);
        let mut documents =
            self.searcher.read(Watched { reader, progress: self.progress, before_read }, options);
        if let Some(format) = &format {
            documents = documents.with_markup(format);
        }
        if let Some(name) = self.args.per_region() {
            documents = documents.per_region(name.clone());
        }
        let mut search = || {
            while let Some(document) = documents.next_match()? {
                if take(document, &mut outbox.borrow_mut())?.is_break() {
                    break;
                }
            }
            Ok(())
        };
        let outcome = search();
        let regions =
            documents.region_names().filter(|_| self.args.reads_markup()).map(String::from).collect();
        Reading { outcome, decoding: documents.decoding(), regions }
    }

    fn remedy(&self, input: &Input, error: &SearchError) -> &'static str {
        let options = self.args.read_options();
        let is_over_limit = matches!(
            error,
            SearchError::TextTooLong(_)
                | SearchError::TooManyOccurrences(_)
                | SearchError::Run(RunError::MemoryLimit(_))
        );
        let is_structured = self.args.format(&input.path).is_some();
        match (error, options.unit) {
            (SearchError::Io(_) | SearchError::Markup(_) | SearchError::NestedTooDeep, _) => "",
            (SearchError::TextTooLong(_), _) if is_structured => "; raise --max-memory",
            _ if self.args.per_region().is_some() => {
                if is_over_limit {
                    "; raise --max-memory"
                } else {
                    ""
                }
            }
            (_, Unit::Line) if !is_over_limit => "",
            (_, Unit::Paragraph) if !is_over_limit => "; use --per line",
            _ if !is_over_limit => "; use --per paragraph or --per line",
            (_, Unit::File) if options.snippets && self.args.report().has_scores() => {
                "; use --per paragraph, --per line or --snippets 0, or raise --max-memory"
            }
            (_, Unit::Line) => "; raise --max-memory",
            _ => "; use a smaller --per, or raise --max-memory",
        }
    }
}

/// Shows how far the reading has come.
struct Watched<'a, F> {
    reader: Box<dyn Read + 'a>,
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
