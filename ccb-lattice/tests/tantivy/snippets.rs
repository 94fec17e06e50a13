//! Snippets of a hit.

use ccb_lattice::relevance::{Snippet, SnippetOptions};
use ccb_lattice::tantivy_0_27::{Error, Snippets};
use tantivy::query::Query;
use tantivy::snippet::SnippetGenerator;
use tantivy::{DocAddress, TantivyDocument, doc};

use crate::analysis::{english, pre_tokenized};
use crate::fixture::{Fixture, Setup};

const FIRST: DocAddress = DocAddress { segment_ord: 0, doc_id: 0 };

fn snippets(index: &Fixture, query: &str, context: u32) -> Snippets {
    index
        .parse(query)
        .snippets(&index.searcher, FIRST, 2, SnippetOptions::default().with_context(context))
        .unwrap()
}

fn html(index: &Fixture, query: &str, context: u32) -> Vec<String> {
    snippets(index, query, context).iter().map(Snippet::to_html).collect()
}

#[test]
fn only_the_words_of_a_witness_are_marked() {
    let index = Fixture::of(&["hot pease porridge hot pease"]);
    assert_eq!(html(&index, r#""porridge hot""#, 5), ["hot pease <b>porridge</b> <b>hot</b> pease"]);
}

#[test]
fn the_shortest_witnesses_are_shown_from_left_to_right() {
    let index = Fixture::of(&["a x b a x x b a b"]);
    assert_eq!(html(&index, "a < b", 0), ["<b>a</b> x <b>b</b>", "<b>a</b> <b>b</b>"]);
}

#[test]
fn ranges_are_bytes_of_the_stored_text() {
    let text = "Ünï: the Cafés of the running bulls";
    let found = snippets(&english().index(&[text]), r#""cafe of the run""#, 0);
    assert_eq!(found.text(), text);
    assert_eq!(&text[found[0].bytes()], "Cafés of the running");
    assert_eq!(found[0].highlights().map(|bytes| &text[bytes]).collect::<Vec<_>>(), ["Cafés", "running"]);
}

#[test]
fn the_documents_text_stays_text() {
    let index = Fixture::of(&[r#"say <script a="1">'x' &amp; y</script> now"#]);
    let want = "say &lt;script a=&quot;1&quot;&gt;&#39;<b>x</b>&#39; &amp;amp; <b>y</b>&lt;/script&gt; now";
    assert_eq!(html(&index, "x < y", 9), [want]);
}

#[test]
fn context_stays_in_its_value() {
    let index = Fixture::of(&["one two|three four|five"]);
    let found = snippets(&index, "three", 5);
    assert_eq!(found.values(), [0..7, 8..18, 19..23]);
    assert_eq!(found[0].to_html(), "<b>three</b> four");
    assert_eq!(html(&index, "two < five", 0), ["<b>two</b>\nthree four\n<b>five</b>"]);
}

#[test]
fn there_is_no_snippet_without_a_word_to_show() {
    let index = english().index(&["the of cat"]);
    assert!(
        ["dog", "NOT dog", "cat < cat", r#""cat cat cat""#]
            .iter()
            .all(|query| snippets(&index, query, 1).is_empty())
    );
    assert_eq!(html(&index, "_", 0), ["cat"]);
}

#[test]
fn the_text_may_come_from_the_caller() {
    let fill = |_, body, document: &mut TantivyDocument| {
        document.add_pre_tokenized_text(body, pre_tokenized(&[(0, "a"), (7, "b")]));
    };
    let index = Setup { stored: false, ..Setup::default() }.index_with(1, fill);
    let (query, options) = (index.parse("b"), SnippetOptions::default());
    let mut document = TantivyDocument::new();
    fill(0, index.body, &mut document);
    assert_eq!(
        query.snippets_in(&document, &index.searcher, FIRST, 1, options).unwrap()[0].to_html(),
        "<b>b</b>"
    );

    assert!(matches!(query.snippets(&index.searcher, FIRST, 1, options), Err(Error::NotStored(_))));
    let other = query.snippets_in(&doc!(index.body => "a b"), &index.searcher, FIRST, 1, options);
    assert!(matches!(other, Err(Error::TextMismatch(_))));
}

#[test]
fn tantivys_generator_marks_expansions_and_no_negated_word() {
    let index = Fixture::of(&["teapot cold teas hot cup"]);
    let marked = |query: &ccb_lattice::tantivy_0_27::IntervalQuery, text| {
        SnippetGenerator::create(&index.searcher, query, index.body).unwrap().snippet(text).to_html()
    };
    let query = index.parse("not_containing(tea*, cold) AND cap~1 AND NOT (hot < teapot)");
    let want = "<b>teapot</b> cold <b>teas</b> hot <b>cup</b>";
    assert_eq!([(); 2].map(|()| marked(&query, "teapot cold teas hot cup")), [want; 2]);

    let mut writer = index.index.writer_with_num_threads(1, 15_000_000).unwrap();
    writer.add_document(doc!(index.body => "team")).unwrap();
    writer.commit().unwrap();
    let mut terms = Vec::new();
    query.query_terms(&mut |term, _| terms.push(term.clone()));
    terms.sort();
    assert_eq!(terms, ["cup", "team", "teapot", "teas"].map(|word| index.term(word)));
}

#[test]
fn captures_have_their_bytes_in_the_text() {
    let index = english().index(&["Zoë of the Marsh, running late, sold hats. Bo Li sold fish."]);
    let query = index.parse(r#"capture(who, "zoë of the marsh" OR "bo li") < block(sold, capture(what, _))"#);
    let text = query.snippets(&index.searcher, FIRST, 0, SnippetOptions::default()).unwrap();
    let captures = query.with_trace(&index.searcher, FIRST, |trace| {
        Vec::from_iter(trace.witnesses().into_iter().flat_map(|witness| trace.captures(witness)))
    });
    let bytes =
        captures.unwrap().unwrap().into_iter().map(|capture| text.bytes_of(capture.interval).unwrap());
    assert_eq!(
        Vec::from_iter(bytes.map(|bytes| &text.text()[bytes])),
        ["hats", "Zoë of the Marsh", "fish", "Bo Li"]
    );
    // Stop words and what lies past the end have no bytes.
    for (left, right) in [(1, 2), (12, 20)] {
        assert_eq!(text.bytes_of(ccb_lattice::Interval::new(left, right).unwrap()), None);
    }
}
