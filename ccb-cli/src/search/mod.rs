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
mod ranking;
mod worker;

use std::io::{self, Write};

use ccb_lattice::query::Query;
use ccb_lattice::text::Searcher;

pub(crate) use self::args::Args;
use self::args::Report;
use self::pool::Message;
use self::worker::{Findings, Worker};
use crate::error::{Error, Outcome};
use crate::output::{self, Progress};

pub(crate) fn run(args: &Args) -> Result<Outcome, Error> {
    output::set_color(args.color);
    let query = Query::parse(&args.query).map_err(|error| Error::new(error.render(&args.query)))?;
    let searcher = Searcher::new(&query).map_err(Error::new)?.with_memory_limit(args.memory_limit());
    if let Some(hidden) = query.hidden_alternative() {
        output::note(hidden);
    }
    if let Some(hint) = hints::foreign_syntax(&args.query) {
        output::note(hint);
    }

    let mut out = output::stdout();
    let mut failed = false;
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
    if !args.count && !args.json && args.top.is_none() && (best.len() as u64) < documents {
        output::note(format_args!(
            "these are the best {} of {documents} documents; --top shows more",
            best.len()
        ));
    }
    if documents == 0
        && let Some(hint) = hints::lower_case_operator(&args.query)
    {
        output::note(hint);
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
    let progress = Progress::new(template, total);
    let threads = args.threads.map_or_else(pool::default_threads, usize::from);
    let threads = if total.is_some() { threads.min(roots.len()) } else { threads };
    let mut workers: Vec<Worker<'_>> =
        (0..threads).map(|_| Worker::new(args, searcher, progress.bar())).collect();
    pool::run(inputs::walk(&roots, args)?, &mut workers, deliver)?;
    Ok(workers.into_iter().map(Worker::into_findings).fold(Findings::new(args.report()), Findings::merge))
}
