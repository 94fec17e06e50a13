use std::io::{self, Read};

use ccb_lattice::markup::Format::{Html, Json, Markdown, Subtitles, Xml};
use ccb_lattice::markup::StructuredText;
use ccb_lattice::memory::MemoryIndex;
use ccb_lattice::query::{Analyzer, Evaluator, Plan, Term};
use ccb_lattice::relevance::{SnippetOptions, Word};
use ccb_lattice::search::Search;
use ccb_lattice::text::{Document, ReadOptions, TextAnalyzer, Unit, fold, words};
use ccb_lattice::{Dense, Interval};

use super::{FILE, Per, searcher, try_search, witnesses};
use crate::random::check;
use crate::{CHUNK, compose, ends, utf16};

#[test]
fn blocks_end_sentences_and_paragraphs_and_other_tags_do_not() {
    for (format, source, sentences, paragraphs) in [
        (
            Html,
            "<h1>a</h1>b <i>c</i>\n\nd. E<li>f",
            &[[0, 0], [1, 3], [4, 4], [5, 5]][..],
            &[[0, 0], [1, 4], [5, 5]][..],
        ),
        (Markdown, "- a\n- b\nc", &[[0, 0], [1, 2]], &[[0, 0], [1, 2]]),
        (Json, r#"["a", "b. C"]"#, &[[0, 0], [1, 1], [2, 2]], &[[0, 0], [1, 2]]),
        (Xml, "<r><l>a</l>\n<lb/>\n<l>b.</l><l>C</l></r>", &[[0, 1], [2, 2]], &[[0, 2]]),
        (Subtitles, "0:1 --> 0:2\na\n\n0:2 --> 0:3\nb. C", &[[0, 1], [2, 2]], &[[0, 2]]),
    ] {
        assert_eq!(witnesses("@sentence", format, source), sentences, "{source}");
        assert_eq!(witnesses("@paragraph", format, source), paragraphs, "{source}");
    }
}

#[test]
fn lines_are_the_files_unless_the_markup_has_its_own() {
    assert_eq!(witnesses("@line", Html, "<p>a<p>b\nc <i\n>d</i><br>e"), [[0, 1], [2, 2], [3, 4]]);
    assert_eq!(witnesses("@line", Xml, "<r><line>a\nb</line> c</r>"), [[0, 1]]);
    assert_eq!(witnesses("@sentence", Xml, "<r><sentence>a. B</sentence> c</r>"), [[0, 1]]);
}

/// The searcher counts words in bulk and keeps only the regions of its query. An index has a table of every word.
#[test]
fn the_searcher_and_an_index_have_the_regions_that_overlap_their_words() {
    fn property(picks: Vec<u16>) {
        let long = "a b ".repeat(40);
        let parts =
            ["a", "b ", " ", "é", "東", ". A", &long, "<i>", "</i>", "<div>", "<div id=x>", "</div>", "<p>"];
        let source = compose(&parts, &picks);
        let page = StructuredText::read(&Html, &source).unwrap();
        let words: Vec<Word> =
            (0..).zip(words(page.text())).map(|(position, bytes)| Word { position, bytes }).collect();
        let intervals = page.intervals(&words).unwrap();
        let overlapped = page.regions().filter(|region| region.name() == "i").filter_map(|region| {
            let bytes = region.bytes();
            let inside =
                words.iter().filter(|word| word.bytes.start < bytes.end && bytes.start < word.bytes.end);
            inside.map(|word| Interval::point(word.position)).reduce(Interval::span)
        });
        assert_eq!(intervals.get("i").cloned().unwrap_or_default(), Vec::from_iter(overlapped));

        let mut index = MemoryIndex::new();
        index.add([""; 0]).unwrap();
        ["i", "div", "div[id=x]"].into_iter().for_each(|name| index.add_regions(name, []).unwrap());
        index.add(words.iter().map(|word| fold(&page.text()[word.bytes.clone()]))).unwrap();
        intervals
            .iter()
            .for_each(|(name, regions)| index.add_regions(name, regions.iter().copied()).unwrap());
        for query in ["@i", "@sentence", "@paragraph", "containing(@div, b)", "block(@div[id=x], @i)"] {
            let plan = Plan::with_analyzer(&query.parse().unwrap(), &TextAnalyzer).unwrap();
            let layers = |term: &Term| match term {
                Term::Region(name) => Dense::layers(intervals.get(name).into_iter().flatten().copied()),
                _ => {
                    let is_b = |word: &&Word| TextAnalyzer.normalize(&page.text()[word.bytes.clone()]) == "b";
                    Dense::layers(words.iter().filter(is_b).map(|word| word.position))
                }
            };
            let terms: Vec<Vec<Dense<u32>>> = plan.terms().iter().map(layers).collect();
            let mut evaluator = Evaluator::new();
            let expected = evaluator
                .run_nested(&plan, words.len() as u32, |term| terms[term.index()].iter().map(Dense::view));
            let expected: Vec<_> = expected.unwrap().intervals().map(|it| [it.left(), it.right()]).collect();
            assert_eq!(witnesses(query, Html, &source), expected, "{query} in {source}");
            assert_eq!(
                Search::new(&index, query).unwrap().count().unwrap() > 0,
                !expected.is_empty(),
                "{query} in {source}"
            );
        }
    }
    check(100, property as fn(_));
}

const PLAY: &str =
    "<play>\n<act n='1'><sp>\na <sp>b</sp></sp> a\n<sp>...</sp>\n<sp>c a</sp></act>\n\n<sp>a. C</sp></play>";

#[test]
fn a_document_is_an_outermost_region_and_has_the_parts_of_those_around_it() {
    let found =
        |query, per| try_search(&mut searcher(query), Xml, PLAY, per, |it| (it.line(), ends(it))).unwrap();
    assert_eq!(found("a", Per::Region("sp")), [(2, vec![[0, 0]]), (5, vec![[1, 1]]), (7, vec![[0, 0]])]);
    assert_eq!(found("@act[n=1]", Per::Region("sp")), [(2, vec![[0, 1]]), (5, vec![[0, 1]])]);
    assert_eq!(found("NOT z", Per::Region("sp")).len(), 3);
    assert_eq!(found("c", Per::Region("act[n=1]")), [(2, vec![[3, 3]])]);
    assert_eq!(
        found("contained_in(a, @sp)", Per::Unit(Unit::Line)),
        [(3, vec![[0, 0]]), (5, vec![[1, 1]]), (7, vec![[0, 0]])]
    );
    assert_eq!(found("c", Per::Unit(Unit::Paragraph)), [(3, vec![[3, 3]]), (7, vec![[1, 1]])]);
    assert_eq!(found("c", Per::Region("sentence")), [(5, vec![[0, 0]]), (7, vec![[0, 0]])]);
    assert_eq!(found("a", Per::Region("scene")), []);
}

#[test]
fn lines_and_offsets_are_those_of_the_file_in_its_encoding_also_when_held() {
    let page = "<p>é<p\n>ñ <b>un</b>lawful\r\n<i>caf&eacute;</i> x";
    let encodings: [fn(&str) -> Vec<u8>; 2] = [|text| text.into(), |text| utf16(text, u16::to_be_bytes)];
    for (encode, per) in encodings.into_iter().flat_map(|encode| [(encode, FILE), (encode, Per::Region("p"))])
    {
        let input = encode(&format!("\u{feff}{page}"));
        let view = |document: &mut Document<'_>| {
            let snippet = document.snippets(1, SnippetOptions::default()).unwrap().remove(0);
            assert!(snippet.pieces().windows(2).all(|pair| pair[0].bytes().end == pair[1].bytes().start));
            assert_eq!((snippet.line(), snippet.to_string()), (2, "ñ unlawful café x".into()));
            let highlights: Vec<_> = snippet.highlights().map(|bytes| input[bytes].to_vec()).collect();
            assert_eq!(highlights, ["un</b>lawful", "caf&eacute;"].map(encode));
            let line = document.concordance(SnippetOptions::default()).unwrap().next().unwrap();
            assert_eq!((line.line(), line.bytes()), (2, snippet.bytes()));
            let place = document.places().unwrap().next().unwrap();
            assert_eq!(
                (place.editor_line, place.editor_column, place.text),
                (2, 8, ">ñ <b>un</b>lawful".as_bytes())
            );
            document.hold().unwrap()
        };
        let mut held =
            try_search(&mut searcher("contained_in(unlawful café, @p)"), Html, &input, per, view).unwrap();
        view(&mut searcher("overlapping(café unlawful, @p)").search_held(&mut held[0]).unwrap());
    }
}

#[test]
fn a_declared_encoding_counts_unless_there_is_a_mark_or_an_option() {
    let koi8 = b"\xcd\xc9\xd2";
    for (format, head, tail) in [
        (Html, "<!-- <meta charset=latin1> --><META Charset = 'koi8-r'>", ""),
        (Html, "<meta http-equiv=Content-Type content='text/html; charset=KOI8-R'>", ""),
        (Xml, "<?xml version='1.0' encoding=\"koi8-r\"?><a>", "</a>"),
    ] {
        assert_eq!(witnesses("мир", format, [head.as_bytes(), koi8, tail.as_bytes()].concat()), [[0, 0]]);
        assert_eq!(witnesses("мир", format, format!("\u{feff}{head}мир{tail}")), [[0, 0]]);
        let (mut searcher, input) = (searcher("мир"), format!("{head}мир{tail}"));
        let options = ReadOptions::default().with_encoding("utf-8".parse().ok());
        assert!(
            searcher.read(input.as_bytes(), options).with_markup(&format).next_match().unwrap().is_some()
        );
    }
    assert_eq!(witnesses("мир", Xml, "<?xml version='1.0' encoding='UTF-16'?><a>мир</a>"), [[0, 0]]);
    assert_eq!(witnesses("\"a b\"", Html, b"<meta charset=utf-8>a\xffb"), [[0, 1]]);
}

#[test]
fn records_of_json_are_searched_in_parts_and_keep_their_places() {
    let record =
        format!("{{\"a\": \"pump\"}}\n[\n{{\"b\": \"{}\"}},\n{{\"a\": \"pump\"}}\n]\n", "é ".repeat(300));
    let input = record.repeat(3 * CHUNK / record.len());
    let mut searcher = searcher("contained_in(pump, @a)").with_memory_limit(2 * CHUNK);
    let view = |it: &mut Document<'_>| {
        (it.line(), it.snippets(1, SnippetOptions::default()).unwrap()[0].bytes().start)
    };
    let lines = (1..).zip(input.lines()).filter(|(_, line)| line.contains("pump")).map(|(number, _)| number);
    let expected: Vec<_> = lines.zip(input.match_indices("pump").map(|(at, _)| at)).collect();
    for per in [Per::Unit(Unit::Line), Per::Region("a")] {
        assert_eq!(try_search(&mut searcher, Json, &input, per, view).unwrap(), expected);
        let error = try_search(&mut searcher, Json, format!("{input}oops\n"), per, |_| ()).unwrap_err();
        assert!(error.to_string().starts_with(&format!("line {}:", input.lines().count() + 1)), "{error}");
    }
}

#[test]
fn the_records_before_one_that_is_cut_short_are_searched() {
    for input in ["[\"pump\"]\n[\"pu", "[\"pump\"]\n[\"pump\"\n[\"pump\"]\n"] {
        let mut lines = Vec::new();
        let outcome =
            try_search(&mut searcher("pump"), Json, input, Per::Unit(Unit::Line), |it| lines.push(it.line()));
        assert!(outcome.is_err() && lines == [1], "{lines:?}");
    }
}

#[test]
fn a_live_stream_of_json_is_answered_as_each_record_arrives() {
    struct Stalled;
    impl Read for Stalled {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            panic!("the first record was not answered before this read")
        }
    }
    let (mut searcher, stream) = (searcher("pump"), b"{\"a\": \"pump\"}\n".chain(Stalled));
    let options = ReadOptions::default().with_unit(Unit::Line).with_live(true);
    assert!(searcher.read(stream, options).with_markup(&Json).next_match().unwrap().is_some());
}
