//! Compressed files that were left out, and markup that was not read as such. A folder may hold thousands, so they are summed up.

use std::collections::BTreeMap;

use ccb_lattice::markup::Format;
use ccb_lattice::text::Compression;

#[derive(Debug, Default)]
pub(super) struct Skipped {
    compressed: BTreeMap<Compression, Files>,
    /// With the format of the first.
    markup: Option<(Files, Format)>,
}

#[derive(Debug)]
struct Files {
    first: String,
    count: u64,
}

impl Skipped {
    pub(super) fn add(&mut self, name: String, format: Compression) {
        self.compressed.entry(format).or_insert(Files { first: name, count: 0 }).count += 1;
    }

    pub(super) fn add_markup(&mut self, name: String, format: Format) {
        self.markup.get_or_insert((Files { first: name, count: 0 }, format)).0.count += 1;
    }

    /// One for each format of compression, and one for all markup.
    pub(super) fn notes(&self) -> impl Iterator<Item = String> {
        let markup = self.markup.iter().map(|(Files { first, count }, format)| match count {
            1 => format!("{first}: read as plain text; --markup {format} reads its text and structure"),
            _ => format!("read {count} files such as {first} as plain text; --markup auto reads their text and structure"),
        });
        let compressed = self.compressed.iter().map(|(&format, Files { first, count })| {
            let (files, them) = match count {
                1 => (format!("{first}: skipped as compressed with {format}"), "it"),
                _ => (format!("skipped {count} files compressed with {format}, such as {first}"), "them"),
            };
            match format {
                Compression::Gzip => format!("{files}; -z searches {them}"),
                _ => format!("{files}; -z reads only gzip, so unpack {them} first"),
            }
        });
        compressed.chain(markup)
    }
}
