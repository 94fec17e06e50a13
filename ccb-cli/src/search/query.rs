//! Where the query comes from, and what it is written in.

use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use ccb_lattice::query::{IntervalsRule, MAX_BYTES, Query};
use ccb_lattice::text::WordOptions;
use clap::ValueEnum;

use super::inputs::STDIN;
use crate::error::Error;

/// A pasted program would get a note for each of its signs.
const MAX_NOTES: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(super) enum Syntax {
    /// The one below
    Ccb,
    /// The JSON of an intervals rule; its field is disregarded
    Elasticsearch,
    /// Ordinary text, such as a question, which means any of its words
    Plain,
}

pub(super) struct Parsed {
    pub(super) query: Query,
    /// Where it is probably not read as it was meant.
    pub(super) notes: Vec<String>,
}

impl Syntax {
    pub(super) fn parse(self, text: &str, options: WordOptions) -> Result<Parsed, Error> {
        if self == Self::Plain {
            return Ok(Parsed { query: Query::plain(text), notes: Vec::new() });
        }
        if self == Self::Elasticsearch {
            let rule = IntervalsRule::parse(text).map_err(|error| Error::new(error.render(text)))?;
            let note = rule
                .boost
                .filter(|&boost| boost != 1.0)
                .map(|_| "boost is ignored, as there is one query".into());
            return Ok(Parsed { query: rule.query, notes: Vec::from_iter(note) });
        }
        let query = Query::parse(text).map_err(|error| match IntervalsRule::parse(text) {
            Ok(_) => Error::new("this is a rule of Elasticsearch, so it needs --syntax elasticsearch"),
            Err(_) => Error::new(error.render(text)),
        })?;
        let notes = Query::notes(text, &options).unwrap_or_default();
        Ok(Parsed { query, notes: notes.iter().take(MAX_NOTES).map(ToString::to_string).collect() })
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Source<'a> {
    Argument(&'a OsStr),
    File(&'a Path),
}

impl Source<'_> {
    /// The text of the query. `roots` are what will be searched.
    pub(super) fn read(self, roots: &[PathBuf]) -> Result<String, Error> {
        match self {
            Self::Argument(text) => {
                Ok(text.to_str().ok_or_else(|| Error::new("the query is not UTF-8"))?.into())
            }
            Self::File(path) if path == STDIN && roots.iter().any(|root| root == path) => {
                Err(Error::new("standard input holds the query, so name the files to search"))
            }
            Self::File(path) => {
                let text =
                    if path == STDIN { decode(io::stdin()) } else { File::open(path).and_then(decode) };
                text.map_err(|error| Error::new(format_args!("{}: {error}", path.display())))
            }
        }
    }
}

/// UTF-8, or the UTF-16 with a mark that Windows writes.
fn decode(reader: impl Read) -> io::Result<String> {
    let (mut bytes, most) = (Vec::new(), 2 * MAX_BYTES + 2);
    if reader.take(most as u64 + 1).read_to_end(&mut bytes)? > most {
        return Err(io::Error::other(format!("the query is longer than the limit of {MAX_BYTES} bytes")));
    }
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| match bytes.as_chunks() {
        (units, []) => char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok).collect(),
        _ => None,
    };
    let text = match &bytes[..] {
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => str::from_utf8(rest).ok().map(String::from),
    };
    text.filter(|text| !text.contains('\0')).ok_or_else(|| io::Error::other("the query is not text in UTF-8"))
}
