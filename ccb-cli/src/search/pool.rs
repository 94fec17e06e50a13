//! Runs workers side by side, and delivers what they say in the order of their inputs.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, SyncSender};
use std::sync::{Mutex, PoisonError};
use std::thread;

use ccb_lattice::markup::Format;
use ccb_lattice::text::Compression;

use super::concordance::Row;
use super::inputs::Input;
use super::worker::Worker;
use crate::error::Error;

/// These bound the output that waits for its turn: inputs, messages for each, and bytes in each.
const MAX_WAITING_INPUTS: usize = 128;
const MAX_WAITING_MESSAGES: usize = 8;
const BATCH: usize = 32 << 10;
const ROWS_IN_BATCH: usize = 256;

/// Room for the deepest query, in a debug build too.
const STACK: usize = 8 << 20;

pub(super) fn default_threads() -> usize {
    thread::available_parallelism().map_or(1, |cores| cores.get().min(8))
}

/// What a worker has for the user.
#[derive(Debug)]
pub(super) enum Message {
    Output(Vec<u8>),
    /// Lines of a concordance, which are aligned with those of other inputs.
    Rows(Vec<Row>),
    Note(String),
    Error(String),
    /// The input of this name was left out.
    Compressed(String, Compression),
    /// The input of this name was read as plain text, although its extension is that of a format.
    UnreadMarkup(String, Format),
    /// Something matches, which is all that was asked.
    Found,
    /// The search has passed its deadline.
    TimedOut,
}

/// A worker's end of the channel for one input. Writing to it writes to standard output.
pub(super) struct Outbox<'a> {
    sender: SyncSender<Message>,
    batch: Vec<u8>,
    rows: Vec<Row>,
    /// The input's place in the walk.
    pub(super) index: usize,
    /// Set once nobody listens.
    closed: &'a AtomicBool,
}

impl Outbox<'_> {
    pub(super) fn check_open(&self) -> io::Result<()> {
        if self.closed.load(Ordering::Relaxed) { Err(io::ErrorKind::BrokenPipe.into()) } else { Ok(()) }
    }

    pub(super) fn add_row(&mut self, row: Row) -> io::Result<()> {
        self.rows.push(row);
        if self.rows.len() < ROWS_IN_BATCH { Ok(()) } else { self.flush() }
    }

    pub(super) fn send(&mut self, message: Message) {
        // If nobody listens, the worker learns it from `closed`.
        let _ = self.flush().map(|()| self.sender.send(message));
    }
}

impl Write for Outbox<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.batch.extend_from_slice(bytes);
        // Whole lines where possible, so that a progress bar does not land in one.
        if self.batch.len() >= 4 * BATCH || (self.batch.len() >= BATCH && bytes.ends_with(b"\n")) {
            self.flush()?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        let message = match (self.batch.is_empty(), self.rows.is_empty()) {
            (false, _) => Message::Output(std::mem::take(&mut self.batch)),
            (_, false) => Message::Rows(std::mem::take(&mut self.rows)),
            _ => return Ok(()),
        };
        self.sender.send(message).map_err(|_| io::ErrorKind::BrokenPipe.into())
    }
}

/// Does `task` for each input, with some worker and what that has gathered. Stops early if `deliver` fails.
pub(super) fn run<T: Send>(
    inputs: impl Iterator<Item = Result<Input, String>> + Send,
    workers: &mut [(Worker<'_>, T)],
    task: &(impl Fn(&mut Worker<'_>, &mut T, &Input, &mut Outbox<'_>) + Sync),
    deliver: impl FnMut(Message) -> io::Result<()>,
) -> Result<(), Error> {
    let (inputs, large_turn, closed) =
        (Mutex::new(inputs.enumerate().fuse()), Mutex::new(()), AtomicBool::new(false));
    let (inputs, large_turn, closed, count) = (&inputs, &large_turn, &closed, workers.len());
    thread::scope(|scope| {
        let (queue, channels) = mpsc::sync_channel(MAX_WAITING_INPUTS);
        for (worker, gathered) in workers {
            let queue = queue.clone();
            let work = move || loop {
                let mut inputs = inputs.lock().unwrap_or_else(PoisonError::into_inner);
                let Some((index, input)) = inputs.next() else { break };
                let (sender, receiver) = mpsc::sync_channel(MAX_WAITING_MESSAGES);
                if queue.send(receiver).is_err() {
                    break;
                }
                // Taken in the order of the walk, or a later input could wait to print while it holds the turn.
                let is_large = input.as_ref().is_ok_and(|input| worker.needs_more_than_share(input, count));
                let _turn = is_large.then(|| large_turn.lock());
                drop(inputs);
                let mut outbox = Outbox { sender, batch: Vec::new(), rows: Vec::new(), index, closed };
                match input {
                    Ok(input) => task(worker, gathered, &input, &mut outbox),
                    Err(error) => outbox.send(Message::Error(error)),
                }
                if is_large {
                    worker.release_memory();
                }
            };
            let spawned = thread::Builder::new().stack_size(STACK).spawn_scoped(scope, work);
            spawned.map_err(|error| Error::new(format_args!("cannot start a thread: {error}")))?;
        }
        drop(queue);
        let outcome = channels.into_iter().flatten().try_for_each(deliver);
        closed.store(true, Ordering::Relaxed);
        Ok(outcome?)
    })
}
