//! An index of one's own, with compressed postings in a file, searched through the front door.
//!
//! ```sh
//! cargo run --release --example file_index -- TEXT INDEX QUERY
//! ```
//!
//! Each line of TEXT is a document. The postings go to the file INDEX, and are read from it a block at a time. The
//! dictionary and the skip entries stay in memory, to keep the example short.

use std::collections::BTreeMap;
use std::error::Error;
use std::fs::File;
use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};
use std::ops::{Bound, ControlFlow, Range};

use ccb_lattice::query::{Analyzer, SimpleAnalyzer};
use ccb_lattice::search::{Block, BlockCursor, Occurrences, Search, Source};

const BLOCK_DOCUMENTS: usize = 128;

struct FileIndex {
    file: File,
    words: BTreeMap<String, WordEntry>,
    lengths: Vec<u32>,
}

#[derive(Default)]
struct WordEntry {
    document_frequency: u32,
    blocks: Vec<SkipEntry>,
}

/// Where a block lies. It has two runs of varints: each document's gap and frequency, and the deltas of the positions.
struct SkipEntry {
    last_document: u32,
    documents: Range<u64>,
    deltas: Range<u64>,
}

struct Posting {
    document: u32,
    deltas: Vec<u32>,
    last_position: u32,
}

impl FileIndex {
    fn build(lines: &[&str], path: &str) -> io::Result<Self> {
        let (mut lists, mut lengths) = (BTreeMap::<String, Vec<Posting>>::new(), Vec::new());
        for (document, line) in (0..).zip(lines) {
            let words = SimpleAnalyzer.split(line);
            lengths.push(words.len() as u32);
            for (position, bytes) in (0..).zip(words) {
                let list = lists.entry(SimpleAnalyzer.normalize(&line[bytes])).or_default();
                match list.last_mut().filter(|posting| posting.document == document) {
                    Some(posting) => posting
                        .deltas
                        .push(position - std::mem::replace(&mut posting.last_position, position)),
                    None => list.push(Posting { document, deltas: vec![position], last_position: position }),
                }
            }
        }
        let (mut out, mut written, mut words) = (BufWriter::new(File::create(path)?), 0, BTreeMap::new());
        let mut write = |numbers: &mut dyn Iterator<Item = u32>| {
            let bytes = encode(numbers);
            written += bytes.len() as u64;
            out.write_all(&bytes).map(|()| written - bytes.len() as u64..written)
        };
        for (word, list) in lists {
            let mut entry = WordEntry { document_frequency: list.len() as u32, blocks: Vec::new() };
            for block in list.chunks(BLOCK_DOCUMENTS) {
                let mut last_document = 0;
                let documents = write(&mut block.iter().flat_map(|posting| {
                    [
                        posting.document - std::mem::replace(&mut last_document, posting.document),
                        posting.deltas.len() as u32,
                    ]
                }))?;
                let deltas = write(&mut block.iter().flat_map(|posting| posting.deltas.iter().copied()))?;
                entry.blocks.push(SkipEntry { last_document, documents, deltas });
            }
            words.insert(word, entry);
        }
        out.flush()?;
        Ok(Self { file: File::open(path)?, words, lengths })
    }

    /// The varints in some bytes of the file.
    fn decode(&self, range: &Range<u64>) -> io::Result<Vec<u32>> {
        let (mut file, mut bytes) = (&self.file, vec![0; (range.end - range.start) as usize]);
        file.seek(SeekFrom::Start(range.start))?;
        file.read_exact(&mut bytes)?;
        let number =
            |bytes: &[u8]| bytes.iter().rfold(0, |number, &byte| number << 7 | u32::from(byte & 0x7f));
        Ok(bytes.split_inclusive(|&byte| byte < 0x80).map(number).collect())
    }
}

/// Seven bits to a byte, the lowest first. The top bit says that another byte follows.
fn encode(numbers: impl Iterator<Item = u32>) -> Vec<u8> {
    let mut bytes = Vec::new();
    for mut number in numbers {
        while number >= 0x80 {
            bytes.push(number as u8 | 0x80);
            number >>= 7;
        }
        bytes.push(number as u8);
    }
    bytes
}

#[derive(Clone)]
struct Cursor<'a> {
    index: &'a FileIndex,
    document_frequency: u32,
    /// The current block, and those after it.
    blocks: &'a [SkipEntry],
    documents: Vec<u32>,
    offsets: Vec<u32>,
    /// Empty until a position of the block is asked for.
    deltas: Vec<u32>,
}

impl BlockCursor for Cursor<'_> {
    type Error = io::Error;

    fn document_frequency(&self) -> u32 {
        self.document_frequency
    }

    fn seek_block(&mut self, target: u32) -> io::Result<&[u32]> {
        if self.documents.last() < Some(&target) {
            self.blocks = &self.blocks[self.blocks.partition_point(|block| block.last_document < target)..];
            let numbers =
                self.blocks.first().map_or(Ok(Vec::new()), |block| self.index.decode(&block.documents))?;
            (self.documents, self.offsets, self.deltas) = (Vec::new(), vec![0], Vec::new());
            let (mut document, mut offset) = (0u32, 0u32);
            for &[gap, frequency] in numbers.as_chunks().0 {
                // What a damaged file makes of these is for the engine to refuse.
                (document, offset) = (document.wrapping_add(gap), offset.wrapping_add(frequency));
                self.documents.push(document);
                self.offsets.push(offset);
            }
        }
        Ok(&self.documents)
    }

    fn read(&mut self, postings: Range<usize>) -> io::Result<Block<'_>> {
        if self.deltas.is_empty() {
            self.deltas = self.index.decode(&self.blocks[0].deltas)?;
        }
        let offsets = &self.offsets[postings.start..=postings.end];
        let deltas = self.deltas.get(offsets[0] as usize..offsets[postings.len()] as usize);
        Ok(Block { offsets, occurrences: Occurrences::Deltas(deltas.ok_or(io::ErrorKind::InvalidData)?) })
    }
}

impl Source for FileIndex {
    type Cursor<'a> = Cursor<'a>;
    type Error = io::Error;

    fn document_count(&self) -> u32 {
        self.lengths.len() as u32
    }

    fn document_length(&self, document: u32) -> io::Result<u32> {
        Ok(self.lengths[document as usize])
    }

    fn word_cursor(&self, word: &str) -> io::Result<Option<Cursor<'_>>> {
        Ok(self.words.get(word).map(|&WordEntry { document_frequency, ref blocks }| {
            let (documents, offsets, deltas) = Default::default();
            Cursor { index: self, document_frequency, blocks, documents, offsets, deltas }
        }))
    }

    fn scan_words(&self, start: &str, mut visit: impl FnMut(&str) -> ControlFlow<()>) -> io::Result<()> {
        let mut words = self.words.range::<str, _>((Bound::Included(start), Bound::Unbounded));
        let _ = words.try_for_each(|(word, _)| visit(word));
        Ok(())
    }
}

fn run() -> Result<(), Box<dyn Error>> {
    let [_, text, path, query] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: file_index TEXT INDEX QUERY".into());
    };
    let text = String::from_utf8_lossy(&std::fs::read(text)?).into_owned();
    let lines: Vec<&str> = text.lines().collect();
    let index = FileIndex::build(&lines, path)?;
    let mut out = io::stdout().lock();
    writeln!(out, "{} words in {} bytes of postings", index.total_length()?, index.file.metadata()?.len())?;

    let mut search = Search::new(&index, query)?;
    writeln!(out, "{} of {} lines match", search.count()?, lines.len())?;
    for hit in search.top(5)? {
        writeln!(out, "line {}, score {:.2}", hit.document + 1, hit.score)?;
        for snippet in search.snippets(hit.document, lines[hit.document as usize])? {
            writeln!(out, "  {}", snippet.to_html())?;
        }
    }
    Ok(())
}

fn main() -> std::process::ExitCode {
    let Err(error) = run() else { return std::process::ExitCode::SUCCESS };
    eprintln!("error: {error}");
    std::process::ExitCode::FAILURE
}
