//! What to search, in a fixed order.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use ccb_lattice::text::Compression;
use ignore::WalkBuilder;
use ignore::overrides::OverrideBuilder;

use super::Args;
use crate::error::Error;
use crate::output::{Escaped, name_of};

pub(super) const STDIN: &str = "-";

/// A file, or standard input.
#[derive(Debug)]
pub(super) struct Input {
    pub(super) path: PathBuf,
    /// Known for regular files only.
    pub(super) size: Option<u64>,
}

impl Input {
    pub(super) fn name(&self) -> String {
        if self.path == Path::new(STDIN) { "<stdin>".into() } else { name_of(self.path.as_os_str()) }
    }

    /// Whether a regular file is in the gzip format.
    pub(super) fn is_gzip(&self) -> bool {
        let mut start = [0; 2];
        File::open(&self.path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
            && Compression::of(&start) == Some(Compression::Gzip)
    }

    pub(super) fn open(&self) -> io::Result<Box<dyn Read>> {
        Ok(if self.path == Path::new(STDIN) {
            Box::new(io::stdin())
        } else {
            Box::new(File::open(&self.path)?)
        })
    }
}

/// The paths given, or those that stand for none.
pub(super) fn roots(args: &Args) -> Vec<PathBuf> {
    match &args.paths()[..] {
        [] if io::stdin().is_terminal() => vec![".".into()],
        [] => vec![STDIN.into()],
        paths => paths.to_vec(),
    }
}

/// Known only if every root is a regular file.
pub(super) fn total_size(roots: &[PathBuf]) -> Option<u64> {
    roots.iter().map(|root| size(root)).sum()
}

fn size(path: &Path) -> Option<u64> {
    let metadata = path.metadata().ok().filter(|metadata| metadata.is_file() && path != Path::new(STDIN));
    metadata.map(|metadata| metadata.len())
}

/// The roots in their order, and the files in each folder by name. A root is searched whatever would ignore it.
pub(super) fn walk(
    roots: &[PathBuf],
    args: &Args,
) -> Result<impl Iterator<Item = Result<Input, String>> + Send + use<>, Error> {
    let mut globs = OverrideBuilder::new(std::env::current_dir().unwrap_or_default());
    for glob in &args.glob {
        globs.add(glob).map_err(Error::new)?;
    }
    let mut builder = WalkBuilder::from_iter(roots);
    builder.standard_filters(!args.no_ignore).hidden(!args.hidden).follow_links(args.follow);
    if !args.no_ignore {
        builder.add_custom_ignore_filename(".rgignore");
    }
    // Skipping standard output keeps `ccb search ... . > found` from reading its own results.
    builder.overrides(globs.build().map_err(Error::new)?).skip_stdout(true).sort_by_file_name(Ord::cmp);
    Ok(builder.build().filter_map(|entry| match entry {
        Err(error) => Some(Err(describe(&error))),
        Ok(entry) if entry.is_stdin() => Some(Ok(Input { path: STDIN.into(), size: None })),
        Ok(entry) => {
            // A pipe or a device is read only if it was named.
            let is_named = entry.depth() == 0 && !entry.path().is_dir();
            let is_wanted = is_named || entry.file_type().is_some_and(|kind| kind.is_file());
            is_wanted.then(|| Ok(Input { size: size(entry.path()), path: entry.into_path() }))
        }
    }))
}

/// The walker's own words name the path twice.
fn describe(error: &ignore::Error) -> String {
    let cause = error.io_error().map(|cause| std::error::Error::source(cause).unwrap_or(cause));
    match (error, cause) {
        (ignore::Error::WithPath { path, .. }, Some(cause)) => {
            format!("{}: {cause}", Escaped(&name_of(path.as_os_str())))
        }
        _ => Escaped(&error.to_string()).to_string(),
    }
}
