//! Lets a score that needs statistics read a pipe twice.

use std::collections::HashMap;
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::SpooledTempFile;

/// What the pass for statistics read of each input that is no regular file.
#[derive(Default)]
pub(super) struct Recordings(Mutex<HashMap<PathBuf, Recording>>);

impl Recordings {
    pub(super) fn keep(&self, path: &Path, mut recording: Recording) {
        if let Err(error) = recording.bytes.rewind() {
            recording.failure = Some(error);
        }
        self.lock().entry(path.to_owned()).or_insert(recording);
    }

    pub(super) fn take(&self, path: &Path) -> Option<Recording> {
        self.lock().remove(path)
    }

    fn lock(&self) -> MutexGuard<'_, HashMap<PathBuf, Recording>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Gives the bytes that a stream gave, and then fails if that failed.
pub(super) struct Recording {
    bytes: SpooledTempFile,
    failure: Option<io::Error>,
}

impl Recording {
    /// What passes `memory` bytes goes to a temporary file without a name.
    pub(super) fn new(memory: usize) -> Self {
        Self { bytes: SpooledTempFile::new(memory), failure: None }
    }

    /// Reads `stream`, and records all that it gives.
    pub(super) fn tap<'a>(&'a mut self, stream: io::Result<Box<dyn Read>>) -> io::Result<Box<dyn Read + 'a>> {
        match stream {
            Ok(stream) => Ok(Box::new(Tap { stream, recording: self })),
            Err(error) => Err(self.fail(error)),
        }
    }

    /// Keeps `error` for the second reading, which alone reports it.
    fn fail(&mut self, error: io::Error) -> io::Error {
        let kind = error.kind();
        if kind != io::ErrorKind::Interrupted {
            self.failure = Some(error);
        }
        kind.into()
    }
}

impl Read for Recording {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.bytes.read(buffer)? {
            0 => self.failure.take().map_or(Ok(0), Err),
            read => Ok(read),
        }
    }
}

struct Tap<'a, R> {
    stream: R,
    recording: &'a mut Recording,
}

impl<R: Read> Read for Tap<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.stream.read(buffer).map_err(|error| self.recording.fail(error))?;
        self.recording.bytes.write_all(&buffer[..read]).map_err(|error| {
            let cause =
                format!("this score reads a pipe twice, and its temporary copy cannot be written: {error}");
            self.recording.fail(io::Error::other(cause))
        })?;
        Ok(read)
    }
}
