//! Ranks the lines of a file with a process for each shard, on timely dataflow, exactly as one index would.
//!
//! Start it once for each address, with `PROCESS` counting from 0. The first process prints the ten best. With no
//! address, one process holds every line.
//!
//! ```sh
//! cargo run --features serde --example shards -- 'hot OR pot' FILE 1 127.0.0.1:2101 127.0.0.1:2102 &
//! cargo run --features serde --example shards -- 'hot OR pot' FILE 0 127.0.0.1:2101 127.0.0.1:2102
//! ```

use std::error::Error;
use std::fs::File;
use std::io::{BufRead, BufReader};
use std::process::ExitCode;

use ccb_lattice::memory::MemoryIndex;
use ccb_lattice::search::Search;
use serde::{Deserialize, Serialize};
use timely::dataflow::operators::capture::Event;
use timely::dataflow::operators::vec::Broadcast;
use timely::dataflow::operators::{Capture, ToStream};
use timely::worker::Worker;
use timely::{CommunicationConfig, Config, ExchangeData};

const BEST: usize = 10;

type Outcome<T = ()> = Result<T, Box<dyn Error + Send + Sync>>;

#[derive(Clone, Serialize, Deserialize)]
struct ScoredLine {
    line: usize,
    score: f64,
}

fn main() -> ExitCode {
    let Err(error) = run() else { return ExitCode::SUCCESS };
    eprintln!("error: {error}");
    ExitCode::FAILURE
}

fn run() -> Outcome {
    let (query, path, communication) = match &std::env::args().skip(1).collect::<Vec<_>>()[..] {
        [query, path] => (query.clone(), path.clone(), CommunicationConfig::Thread),
        [query, path, process, addresses @ ..] if process.parse::<usize>()? < addresses.len() => {
            let (process, addresses) = (process.parse()?, addresses.to_vec());
            let cluster = CommunicationConfig::Cluster {
                threads: 1,
                process,
                addresses,
                report: false,
                zerocopy: false,
            };
            (query.clone(), path.clone(), cluster)
        }
        _ => return Err("usage: shards QUERY FILE [PROCESS ADDRESS...]".into()),
    };
    let config = Config { communication, worker: Default::default() };
    let workers = timely::execute(config, move |worker| rank(worker, &query, &path))?;
    workers.join().into_iter().try_for_each(|outcome| outcome?)
}

fn rank(worker: &mut Worker, query: &str, path: &str) -> Outcome {
    let (shard, shards) = (worker.index(), worker.peers());
    let mut index = MemoryIndex::new();

    // First round: every shard learns the statistics of the whole collection.
    let mut parts = share(worker, || {
        let unreadable = |error| format!("{path}: {error}");
        for (number, line) in BufReader::new(File::open(path).map_err(unreadable)?).split(b'\n').enumerate() {
            let line = line.map_err(unreadable)?;
            if number % shards == shard {
                index.add_text(&String::from_utf8_lossy(&line))?;
            }
        }
        Ok(vec![Search::new(&index, query)?.statistics()?])
    })?;
    let mut statistics = parts.pop().ok_or("no shard sent statistics")?;
    parts.iter().try_for_each(|part| statistics.merge(part))?;

    // Second round: the best of all are among the best of each.
    let mut best = share(worker, || {
        let hits = Search::new(&index, query)?.with_statistics(statistics).top(BEST)?.into_iter();
        Ok(hits
            .map(|hit| ScoredLine { line: hit.document as usize * shards + shard + 1, score: hit.score })
            .collect())
    })?;
    best.sort_by(|a, b| b.score.total_cmp(&a.score).then(a.line.cmp(&b.line)));
    if shard == 0 {
        best.iter().take(BEST).for_each(|hit| println!("line {}, score {}", hit.line, hit.score));
    }
    Ok(())
}

/// Sends what `work` makes to every worker, and returns what all of them made.
///
/// A failure is sent too, so that all workers fail together. One that only left would keep the others waiting.
fn share<T: ExchangeData + Clone>(
    worker: &mut Worker,
    work: impl FnOnce() -> Outcome<Vec<T>>,
) -> Outcome<Vec<T>> {
    let own = [work().map_err(|error| format!("shard {}: {error}", worker.index()))];
    let events = worker.dataflow::<u64, _, _>(|scope| own.to_stream(scope).broadcast().capture());
    while worker.step_or_park(None) {}
    let messages = events.into_iter().filter_map(|event| match event {
        Event::Messages(_, items) => Some(items),
        Event::Progress(_) => None,
    });
    Ok(messages.flatten().collect::<Result<Vec<_>, _>>()?.concat())
}
