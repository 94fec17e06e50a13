//! `ccb search`.
//!
//! Workers take inputs from a sorted walk. Each input has a short channel of its own, and the main thread empties
//! the channels in the order of the walk, so nothing printed depends on which worker was faster.

mod args;
mod concordance;
mod findings;
mod hints;
mod inputs;
mod json;
mod listing;
mod markup;
mod pool;
mod query;
mod ranking;
mod recording;
mod score;
mod skipped;
mod timeout;
mod vimgrep;
mod worker;

use std::io::{self, Write};
use std::sync::{Mutex, PoisonError};

use ccb_lattice::query::Query;
use ccb_lattice::relevance::Ranking;
use ccb_lattice::text::{QueryError, Searcher};

pub(crate) use self::args::Args;
use self::args::Report;
use self::concordance::Table;
use self::findings::Findings;
use self::inputs::Input;
use self::pool::{Message, Outbox};
use self::query::{Parsed, Source, Syntax};
use self::recording::Recordings;
use self::skipped::Skipped;
use self::timeout::Timeout;
use self::worker::Worker;
use crate::error::{Error, Outcome};
use crate::output::{self, Progress};

pub(crate) fn run(args: &Args) -> Result<Outcome, Error> {
    output::set_color(args.color);
    let timeout = Timeout::start(args.timeout)?;
    let text = args.query().read(&inputs::roots(args))?;
    let Parsed { query, notes } = args.syntax.parse(&text, args.word_options())?;
    let searcher =
        searcher(&query, args)?.with_memory_limit(args.memory_limit()).with_limits(timeout.limits.clone());
    notes.iter().for_each(output::note);

    let recordings = Recordings::default();
    let mut searchers = Searchers { fresh: searcher.clone(), used: Vec::new() };
    if let Some(ranking) = args.ranking()? {
        searchers = with_ranking(ranking, args, searchers, &recordings)?;
    }
    let start = || Findings::new(args, searcher.plan());
    let search =
        |worker: &mut Worker<'_>, findings: &mut Findings<'_>, input: &Input, outbox: &mut Outbox<'_>| {
            worker.search(input, &recordings, findings, outbox);
        };
    let mut out = output::stdout();
    let (mut failed, mut skipped, mut table) = (false, Skipped::default(), Table::default());
    let findings = pass("searching", args, &mut searchers, start, &search, |message| {
        match message {
            Message::Output(bytes) => {
                timeout.hold_back(true);
                let written = output::without_progress(|| out.write_all(&bytes).and_then(|()| out.flush()));
                timeout.hold_back(written.is_ok() && !bytes.ends_with(b"\n"));
                written?;
            }
            Message::Rows(rows) => {
                timeout.hold_back(true);
                let written =
                    output::without_progress(|| table.add(rows, &mut out).and_then(|()| out.flush()));
                timeout.hold_back(false);
                written?;
            }
            Message::TimedOut => {
                timeout.hold_back(false);
                timeout.expire()
            }
            Message::Note(note) => output::note(note),
            Message::Error(error) => {
                failed = true;
                output::error(error);
            }
            Message::Compressed(name, format) => skipped.add(name, format),
            Message::UnreadMarkup(name, format) => skipped.add_markup(name, format),
            // Another worker may be waiting for input that never comes.
            Message::Found => std::process::exit(Outcome::Success as i32),
        }
        Ok(())
    })?;

    timeout.hold_back(true);
    let mut findings = findings.into_iter().fold(start(), Findings::merge);
    let best = findings.take_best();
    let Findings { documents, witnesses, regions, passages, .. } = findings;
    let passages = passages.finish();
    match args.report() {
        Report::Count => writeln!(out, "{witnesses}")?,
        Report::Concordance => table.write(&mut out)?,
        Report::Passages(_) if args.json => {
            passages.iter().try_for_each(|passage| json::write_passage(&mut out, passage))?
        }
        Report::Passages(_) => listing::write_passages(&mut out, &passages)?,
        _ if args.json => best.iter().try_for_each(|hit| json::write(&mut out, hit))?,
        _ => listing::write(&mut out, &best, args)?,
    }
    out.flush()?;
    skipped.notes().for_each(output::note);
    // A file that was not read to its end may have any region.
    if !failed && (documents == 0 || args.report() != Report::Files) {
        regions.note().into_iter().for_each(output::note);
    }
    if args.top.is_none() && (1..documents).contains(&(best.len() as u64)) {
        output::note(format_args!(
            "these are the best {} of {documents} documents; --top shows more",
            best.len()
        ));
    }
    if documents == 0 && args.syntax == Syntax::Ccb {
        hints::lower_case_operator(&text).into_iter().for_each(output::note);
        hints::list_of_lines(&text)
            .filter(|_| matches!(args.query(), Source::File(_)))
            .into_iter()
            .for_each(output::note);
    }
    let lacks_passages = matches!(args.report(), Report::Passages(_)) && passages.is_empty();
    if lacks_passages && documents > 0 {
        output::note("some documents match, but with no witness that has words and fits --passages");
    }
    Ok(match documents {
        _ if failed => Outcome::Failure,
        _ if lacks_passages => Outcome::NothingFound,
        0 => Outcome::NothingFound,
        _ => Outcome::Success,
    })
}

fn searcher(query: &Query, args: &Args) -> Result<Searcher, Error> {
    if args.reads_markup() {
        return Searcher::for_markup(query, args.word_options()).map_err(Error::new);
    }
    let explain = |error| match error {
        QueryError::UnknownRegion(_) => Error::new(format_args!("{error}; --markup reads those of a format")),
        _ => Error::new(error),
    };
    if let Some(name) = args.per_region() {
        Searcher::new(&name.clone().into()).map_err(explain)?;
    }
    Searcher::with_options(query, args.word_options()).map_err(explain)
}

struct Searchers {
    /// One that has never run, and so holds no buffers.
    fresh: Searcher,
    /// Those of the last pass. They remember the words of the input, which saves stemming them again.
    used: Vec<Searcher>,
}

/// A ranking needs statistics. They take a pass of their own, which leaves `recordings`.
fn with_ranking(
    ranking: Ranking,
    args: &Args,
    mut searchers: Searchers,
    recordings: &Recordings,
) -> Result<Searchers, Error> {
    let total = Mutex::new(Ok(searchers.fresh.take_statistics()));
    let survey = |worker: &mut Worker<'_>, (): &mut (), input: &Input, outbox: &mut Outbox<'_>| {
        let statistics = worker.survey(input, recordings, outbox);
        let mut total = total.lock().unwrap_or_else(PoisonError::into_inner);
        if let Ok(Err(error)) = total.as_mut().map(|total| total.merge(&statistics)) {
            *total = Err(error);
        }
    };
    pass("counting", args, &mut searchers, || (), &survey, |_| Ok(()))?;
    let total = total.into_inner().unwrap_or_else(PoisonError::into_inner);
    let total = total.map_err(Error::new)?;
    let rank = |searcher: Searcher| searcher.with_ranking(ranking, &total).map_err(Error::new);
    Ok(Searchers {
        fresh: rank(searchers.fresh)?,
        used: searchers.used.into_iter().map(rank).collect::<Result<_, _>>()?,
    })
}

/// Does `task` for every input, and returns what each worker has gathered from its `start`.
fn pass<T: Send>(
    activity: &str,
    args: &Args,
    searchers: &mut Searchers,
    start: impl Fn() -> T,
    task: &(impl Fn(&mut Worker<'_>, &mut T, &Input, &mut Outbox<'_>) + Sync),
    deliver: impl FnMut(Message) -> io::Result<()>,
) -> Result<Vec<T>, Error> {
    let roots = inputs::roots(args);
    let total = inputs::total_size(&roots);
    let template = match total {
        Some(_) => format!("{activity} {{wide_bar}} {{bytes}}/{{total_bytes}}"),
        None => format!("{activity} {{spinner}} {{bytes}} {{wide_msg}}"),
    };
    let progress =
        if args.report() == Report::Nothing { Progress::hidden() } else { Progress::new(&template, total) };
    let threads = args.threads.map_or_else(pool::default_threads, usize::from);
    let threads = if total.is_some() { threads.min(roots.len()) } else { threads };
    let Searchers { fresh, used } = searchers;
    let mut workers: Vec<_> =
        (0..threads).map(|_| (Worker::new(args, fresh, used.pop(), progress.bar()), start())).collect();
    pool::run(inputs::walk(&roots, args)?, &mut workers, task, deliver)?;
    let gathered;
    (*used, gathered) = workers.into_iter().map(|(worker, gathered)| (worker.searcher, gathered)).unzip();
    Ok(gathered)
}
