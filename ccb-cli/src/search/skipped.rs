//! Compressed files that were left out. A folder may hold thousands, so they are summed up.

use std::collections::BTreeMap;

use ccb_lattice::text::Compression;

#[derive(Debug, Default)]
pub(super) struct Skipped(BTreeMap<Compression, Files>);

#[derive(Debug)]
struct Files {
    first: String,
    count: u64,
}

impl Skipped {
    pub(super) fn add(&mut self, name: String, format: Compression) {
        self.0.entry(format).or_insert(Files { first: name, count: 0 }).count += 1;
    }

    /// One for each format.
    pub(super) fn notes(&self) -> impl Iterator<Item = String> {
        self.0.iter().map(|(&format, Files { first, count })| {
            let (files, them) = match count {
                1 => (format!("{first}: skipped as compressed with {format}"), "it"),
                _ => (format!("skipped {count} files compressed with {format}, such as {first}"), "them"),
            };
            match format {
                Compression::Gzip => format!("{files}; -z searches {them}"),
                _ => format!("{files}; -z reads only gzip, so unpack {them} first"),
            }
        })
    }
}
