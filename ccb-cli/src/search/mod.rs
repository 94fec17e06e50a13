//! `ccb search`.
//!
//! Workers take inputs from a sorted walk. Each input has a short channel of its own, and the main thread empties
//! the channels in the order of the walk, so nothing printed depends on which worker was faster.

mod args;
mod hints;
mod inputs;
mod json;
mod listing;
mod pool;
mod query;
mod ranking;
mod skipped;
mod vimgrep;
mod worker;

use std::io::{self, Write};

use ccb_lattice::query::Query;
use ccb_lattice::text::Searcher;

pub(crate) use self::args::Args;
use self::args::Report;
use self::pool::Message;
use self::query::Source;
use self::skipped::Skipped;
use self::worker::{Findings, Worker};
use crate::error::{Error, Outcome};
use crate::output::{self, Progress};

/// A pasted program would get a note for each of its signs.
const MAX_NOTES: usize = 8;

pub(crate) fn run(args: &Args) -> Result<Outcome, Error> {
    output::set_color(args.color);
    let text = args.query().read(&inputs::roots(args))?;
    let query = Query::parse(&text).map_err(|error| Error::new(error.render(&text)))?;
    let searcher = Searcher::with_options(&query, args.word_options()).map_err(Error::new)?;
    let searcher = searcher.with_memory_limit(args.memory_limit());
    Query::notes(&text, &args.word_options()).iter().flatten().take(MAX_NOTES).for_each(output::note);

    let mut out = output::stdout();
    let (mut failed, mut skipped) = (false, Skipped::default());
    let findings = search(args, &searcher, |message| {
        match message {
            Message::Output(bytes) => {
                output::without_progress(|| out.write_all(&bytes).and_then(|()| out.flush()))?
            }
            Message::Note(note) => output::note(note),
            Message::Error(error) => {
                failed = true;
                output::error(error);
            }
            Message::Compressed(name, format) => skipped.add(name, format),
            // Another worker may be waiting for input that never comes.
            Message::Found => std::process::exit(Outcome::Success as i32),
        }
        Ok(())
    })?;

    let Findings { documents, witnesses, best } = findings;
    let best = best.into_sorted();
    match args.report() {
        Report::Count => writeln!(out, "{witnesses}")?,
        _ if args.json => best.iter().try_for_each(|hit| json::write(&mut out, hit))?,
        _ => listing::write(&mut out, &best, args)?,
    }
    out.flush()?;
    skipped.notes().for_each(output::note);
    if args.top.is_none() && (1..documents).contains(&(best.len() as u64)) {
        output::note(format_args!(
            "these are the best {} of {documents} documents; --top shows more",
            best.len()
        ));
    }
    if documents == 0 {
        hints::lower_case_operator(&text).into_iter().for_each(output::note);
        hints::list_of_lines(&text)
            .filter(|_| matches!(args.query(), Source::File(_)))
            .into_iter()
            .for_each(output::note);
    }
    Ok(match documents {
        _ if failed => Outcome::Failure,
        0 => Outcome::NothingFound,
        _ => Outcome::Success,
    })
}

fn search(
    args: &Args,
    searcher: &Searcher,
    deliver: impl FnMut(Message) -> io::Result<()>,
) -> Result<Findings, Error> {
    let roots = inputs::roots(args);
    let total = inputs::total_size(&roots);
    let template = match total {
        Some(_) => "searching {wide_bar} {bytes}/{total_bytes}",
        None => "searching {spinner} {bytes} {wide_msg}",
    };
    let progress =
        if args.report() == Report::Nothing { Progress::hidden() } else { Progress::new(template, total) };
    let threads = args.threads.map_or_else(pool::default_threads, usize::from);
    let threads = if total.is_some() { threads.min(roots.len()) } else { threads };
    let mut workers: Vec<Worker<'_>> =
        (0..threads).map(|_| Worker::new(args, searcher, progress.bar())).collect();
    pool::run(inputs::walk(&roots, args)?, &mut workers, deliver)?;
    Ok(workers.into_iter().map(Worker::into_findings).fold(Findings::new(args.report()), Findings::merge))
}
