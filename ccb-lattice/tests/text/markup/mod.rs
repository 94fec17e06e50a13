//! The readers of markup, and the search of what they read.

mod formats;
mod limits;
mod search;

use ccb_lattice::markup::Format;
use ccb_lattice::query::RegionName;
use ccb_lattice::text::{Document, ReadOptions, SearchError, Searcher, Unit, WordOptions};

use crate::{Ends, ends};

#[derive(Clone, Copy, Debug)]
enum Per {
    Unit(Unit),
    Region(&'static str),
}

const FILE: Per = Per::Unit(Unit::File);

fn searcher(query: &str) -> Searcher {
    Searcher::for_markup(&query.parse().unwrap(), WordOptions::default()).unwrap()
}

/// What `view` makes of each matching document of `input`.
fn try_search<T>(
    searcher: &mut Searcher,
    format: Format,
    input: impl AsRef<[u8]>,
    per: Per,
    mut view: impl FnMut(&mut Document<'_>) -> T,
) -> Result<Vec<T>, SearchError> {
    let unit = if let Per::Unit(unit) = per { unit } else { Unit::File };
    let mut documents =
        searcher.read(input.as_ref(), ReadOptions::default().with_unit(unit)).with_markup(&format);
    if let Per::Region(name) = per {
        documents = documents.per_region(RegionName::from_canonical(name));
    }
    let mut views = Vec::new();
    while let Some(mut document) = documents.next_match()? {
        views.push(view(&mut document));
    }
    Ok(views)
}

fn witnesses(query: &str, format: Format, input: impl AsRef<[u8]>) -> Vec<Ends> {
    try_search(&mut searcher(query), format, input, FILE, |document| ends(document)).unwrap().concat()
}
