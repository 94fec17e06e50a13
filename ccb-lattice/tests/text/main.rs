//! The text layer, from bytes to witnesses and back to places in the bytes.
#![cfg(feature = "text")]

mod batches;
mod compression;
mod concordance;
mod encodings;
#[cfg(feature = "languages")]
mod languages;
mod limits;
#[cfg(feature = "markup")]
mod markup;
mod passages;
#[path = "../common/prose.rs"]
mod prose;
#[path = "../common/random.rs"]
#[allow(dead_code, reason = "shared with other tests")]
mod random;
mod ranking;
mod regions;
mod scripts;
mod snippets;
mod streams;
mod terms;
mod words;

use ccb_lattice::text::{Decoding, Document, ReadOptions, SearchError, Searcher, WordOptions};

/// How much is read at a time. Faults hide at the edges.
const CHUNK: usize = 256 << 10;

type Ends = [u32; 2];

#[test]
fn public_types_cross_threads() {
    use ccb_lattice::{relevance, text};

    fn is_shared<T: Send + Sync>() {}
    fn is_error<T: std::error::Error + Send + Sync + 'static>() {}
    is_shared::<(Searcher, Document<'_>, text::Documents<'_, &[u8]>, ReadOptions, relevance::Snippet)>();
    is_error::<SearchError>();
    is_error::<text::QueryError>();
    let searcher = searcher("a");
    let count =
        std::thread::spawn(move || searcher.clone().search("a b a").unwrap().witnesses().cardinality());
    assert_eq!(count.join().unwrap(), 2);
}

fn searcher(query: &str) -> Searcher {
    Searcher::new(&query.parse().unwrap()).unwrap()
}

fn witnesses_with(options: WordOptions, query: &str, text: &str) -> Vec<Ends> {
    ends(&Searcher::with_options(&query.parse().unwrap(), options).unwrap().search(text).unwrap())
}

fn ends(document: &Document<'_>) -> Vec<Ends> {
    document.witnesses().intervals().map(|witness| [witness.left(), witness.right()]).collect()
}

fn witnesses(query: &str, text: &str) -> Vec<Ends> {
    ends(&searcher(query).search(text).unwrap())
}

/// What `view` makes of each matching document of `input`, and how that was decoded.
fn try_read<T>(
    searcher: &mut Searcher,
    input: &[u8],
    options: ReadOptions,
    mut view: impl FnMut(&mut Document<'_>) -> T,
) -> Result<(Vec<T>, Decoding), SearchError> {
    let (mut documents, mut views) = (searcher.read(input, options), Vec::new());
    while let Some(mut document) = documents.next_match()? {
        views.push(view(&mut document));
    }
    Ok((views, documents.decoding()))
}

/// The witnesses in `input`, one document after another.
fn read(query: &str, input: &[u8], options: ReadOptions) -> (Vec<Ends>, Decoding) {
    let (found, decoding) =
        try_read(&mut searcher(query), input, options, |document| ends(document)).unwrap();
    (found.concat(), decoding)
}

/// A text made of the `parts` that `picks` choose.
fn compose(parts: &[&str], picks: &[u16]) -> String {
    picks.iter().map(|&pick| parts[usize::from(pick) % parts.len()]).collect()
}

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

fn utf32(text: &str, unit: fn(u32) -> [u8; 4]) -> Vec<u8> {
    text.chars().map(u32::from).flat_map(unit).collect()
}

/// For text in Latin-1, with which Windows-1252 agrees.
fn windows_1252(text: &str) -> Vec<u8> {
    text.chars().map(|c| u8::try_from(c).unwrap()).collect()
}
