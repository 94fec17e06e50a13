//! Times the search of markup beside its parser alone, on files that it makes from the lines of a plain text.
//!
//! ```sh
//! cargo bench -p ccb-lattice --features markup --bench markup -- TEXT [MEGABYTES]
//! ```

use std::error::Error;
use std::fmt::Write;
use std::hint::black_box;
use std::time::{Duration, Instant};

use ccb_lattice::markup::Format;
use ccb_lattice::text::{ReadOptions, Searcher, Unit, WordOptions};

const RUNS: usize = 5;
const WORDS_PER_BLOCK: usize = 40;

struct Case {
    name: &'static str,
    format: Format,
    unit: Unit,
    /// The region of one block.
    region: &'static str,
    /// Writes a block of these words.
    write: fn(&mut String, &[&str]) -> std::fmt::Result,
}

const CASES: [Case; 6] = [
    Case { name: "HTML", format: Format::Html, unit: Unit::File, region: "p", write: html },
    Case { name: "XML", format: Format::Xml, unit: Unit::File, region: "sp", write: xml },
    Case {
        name: "XML, each word tagged",
        format: Format::Xml,
        unit: Unit::File,
        region: "w[pos=N3]",
        write: tagged,
    },
    Case { name: "Markdown", format: Format::Markdown, unit: Unit::File, region: "p", write: markdown },
    Case { name: "JSON", format: Format::Json, unit: Unit::File, region: "body", write: json },
    Case { name: "JSON, per line", format: Format::Json, unit: Unit::Line, region: "body", write: json },
];

/// A block's first word, and the rest in lines of ten.
fn parts(words: &[&str], line_break: &str) -> (String, String) {
    (words[0].to_owned(), Vec::from_iter(words[1..].chunks(10).map(|line| line.join(" "))).join(line_break))
}

fn html(out: &mut String, words: &[&str]) -> std::fmt::Result {
    let (first, rest) = parts(words, "\n  ");
    writeln!(out, "<div class=\"entry\"><p><a href=\"/{first}\"><b>{first}</b></a> &amp; {rest}.</p></div>")
}

fn xml(out: &mut String, words: &[&str]) -> std::fmt::Result {
    let (first, rest) = parts(words, "</l>\n  <l>");
    writeln!(out, "<sp who=\"{first}\">\n  <speaker>{first}</speaker>\n  <l>{rest}.</l>\n</sp>")
}

fn tagged(out: &mut String, words: &[&str]) -> std::fmt::Result {
    words.iter().try_for_each(|word| writeln!(out, "<w pos=\"N{}\">{word}</w>", word.len()))
}

fn markdown(out: &mut String, words: &[&str]) -> std::fmt::Result {
    let (first, rest) = parts(words, "\n");
    writeln!(out, "## {first}\n\n*{first}* [see](/{first}) {rest}.\n")
}

fn json(out: &mut String, words: &[&str]) -> std::fmt::Result {
    let (first, rest) = parts(words, "\\n");
    writeln!(out, r#"{{"id": {}, "title": "{first}", "body": "{rest}."}}"#, out.len())
}

/// Reads `input` into a string, and takes every event of the parser with its attributes.
fn parse(format: Format, input: &[u8]) -> Result<(), Box<dyn Error>> {
    let source = &*std::io::read_to_string(input)?;
    match format {
        Format::Html => html5gum::Tokenizer::new(source).for_each(|token| drop(black_box(token))),
        Format::Markdown => pulldown_cmark::Parser::new_ext(source, pulldown_cmark::Options::ENABLE_TABLES)
            .for_each(|event| drop(black_box(event))),
        Format::Json => {
            let events =
                source.lines().flat_map(|line| json_event_parser::SliceJsonParser::new(line.as_bytes()));
            events.for_each(|event| drop(black_box(event)));
        }
        _ => {
            let mut parser = quick_xml::Reader::from_str(source);
            loop {
                match black_box(parser.read_event()?) {
                    quick_xml::events::Event::Start(tag) => {
                        tag.attributes().for_each(|it| drop(black_box(it)))
                    }
                    quick_xml::events::Event::Eof => break,
                    _ => {}
                }
            }
        }
    }
    Ok(())
}

fn search(case: &Case, query: &str, source: &[u8]) -> Result<(), Box<dyn Error>> {
    let mut searcher = Searcher::for_markup(&query.parse()?, WordOptions::default())?;
    let options = ReadOptions::default().with_unit(case.unit);
    let mut documents = searcher.read(source, options).with_markup(&case.format);
    while let Some(document) = documents.next_match()? {
        black_box(document.witnesses());
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    let Some(path) = arguments.first() else {
        eprintln!("usage: markup TEXT [MEGABYTES]");
        return Ok(());
    };
    let bytes = arguments.get(1).map_or(Ok(40), |megabytes| megabytes.parse::<usize>())? * 1_000_000;
    let text = String::from_utf8_lossy(&std::fs::read(path)?).into_owned();
    let words: Vec<&str> = ccb_lattice::text::words(&text).map(|word| &text[word]).collect();
    println!("format\tparser, ms\tphrase, ms\tratio\tin a region, ms\tratio");
    for case in &CASES {
        let (mut source, mut blocks) = (String::new(), words.chunks(WORDS_PER_BLOCK).cycle());
        while source.len() < bytes {
            (case.write)(&mut source, blocks.next().ok_or("the text has no word")?)?;
        }
        let queries = [r#""of the""#.to_owned(), format!("containing(@{}, the)", case.region)];
        let mut best = [Duration::MAX; 3];
        for task in (0..RUNS).flat_map(|_| 0..3) {
            let start = Instant::now();
            match queries.get(task) {
                Some(query) => search(case, query, source.as_bytes())?,
                None => parse(case.format, source.as_bytes())?,
            }
            best[task] = best[task].min(start.elapsed());
        }
        let [phrase, region, parser] = best.map(|time| time.as_secs_f64() * 1e3);
        println!(
            "{}\t{parser:.0}\t{phrase:.0}\t{:.2}\t{region:.0}\t{:.2}",
            case.name,
            phrase / parser,
            region / parser
        );
    }
    Ok(())
}
