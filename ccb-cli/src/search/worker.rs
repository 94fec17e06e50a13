//! Searches one input at a time.

use std::io::{self, Read, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use ccb_lattice::rank;
use ccb_lattice::text::{Decoding, Document, SearchError, Searcher, Unit};
use indicatif::ProgressBar;

use super::args::{Args, Report};
use super::inputs::Input;
use super::json;
use super::pool::{Message, Outbox};
use super::ranking::{Best, Hit, Standing};
use crate::output::Escaped;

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

    fn add(
        &mut self,
        mut document: Document<'_>,
        path: &str,
        args: &Args,
        outbox: &mut Outbox<'_>,
    ) -> Result<(), SearchError> {
        let witnesses = document.witnesses();
        self.documents += 1;
        self.witnesses += witnesses.cardinality() as u64;
        if args.report() == Report::Count {
            return Ok(());
        }
        let score = rank::score(args.score.scoring(), witnesses);
        let standing = Standing { score, input: outbox.index, line: document.line() };
        if args.report() == Report::Every {
            let snippets = document.snippets(args.snippets, args.snippet_options())?;
            json::write_parts(outbox, path, standing, witnesses, &snippets)?;
        } else if self.best.admits(standing) {
            let snippets = document.snippets(args.snippets, args.snippet_options())?;
            let (count, witnesses) = (witnesses.cardinality(), args.json.then(|| witnesses.to_dense()));
            self.best.insert(Hit {
                standing,
                path: path.into(),
                count,
                witnesses: witnesses.unwrap_or_default(),
                snippets,
            });
        }
        Ok(())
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
        self.args.read_options().unit == Unit::File && input.size.is_none_or(|size| size > share)
    }

    pub(super) fn release_memory(&mut self) {
        self.searcher = self.fresh.clone();
    }

    pub(super) fn search(&mut self, input: &Input, outbox: &mut Outbox<'_>) {
        let path = input.name();
        let name = Escaped(&path);
        self.progress.set_message(name.to_string());
        match self.read(input, &path, outbox) {
            Ok(Decoding { guessed, stray_bytes, .. }) => {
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
            Err(SearchError::Binary) => {
                outbox.send(Message::Note(format!("{name}: skipped as binary; --text searches it")));
            }
            Err(error) => outbox.send(Message::Error(format!("{name}: {error}{}", self.remedy(&error)))),
        }
        let _ = outbox.flush();
    }

    fn read(&mut self, input: &Input, path: &str, outbox: &mut Outbox<'_>) -> Result<Decoding, SearchError> {
        let reader = Watched { reader: input.open()?, progress: self.progress, closed: outbox.closed };
        let mut documents = self.searcher.read(reader, self.args.read_options());
        while let Some(document) = documents.next_document()? {
            if document.is_match() {
                self.findings.add(document, path, self.args, outbox)?;
            }
        }
        Ok(documents.decoding())
    }

    fn remedy(&self, error: &SearchError) -> &'static str {
        let options = self.args.read_options();
        match (error, options.unit) {
            (SearchError::Io(_), _) => "",
            (SearchError::TooManyWords, _) => "; use --per paragraph or --per line",
            (_, Unit::File) if options.snippets => {
                "; use --per paragraph, --per line or --snippets 0, or raise --max-memory"
            }
            (_, Unit::Line) => "; raise --max-memory",
            _ => "; use a smaller --per, or raise --max-memory",
        }
    }
}

/// Shows how far the reading has come, and ends it if the output has closed.
struct Watched<'a> {
    reader: Box<dyn Read>,
    progress: &'a ProgressBar,
    closed: &'a AtomicBool,
}

impl Read for Watched<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.closed.load(Ordering::Relaxed) {
            return Err(io::ErrorKind::BrokenPipe.into());
        }
        self.reader.read(buffer).inspect(|&read| self.progress.inc(read as u64))
    }
}
