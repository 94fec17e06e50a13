#![cfg(feature = "markup")]

use ccb_lattice::markup::{Format, StructuredText};
use ccb_lattice::relevance::SnippetOptions;
use ccb_lattice::tantivy_0_27::IntervalField;
use ccb_lattice::text::{ReadOptions, Searcher, WordOptions};
use tantivy::schema::{STORED, Schema, TEXT};
use tantivy::{DocAddress, Index, IndexWriter, TantivyDocument};

const PAGES: [&str; 3] = [
    "<h1>Rent</h1><div class='a b'>The <b>tenant</b> shall pay. Or <div><b>un</b>lawful</div></div>",
    "<div><div>pay</div></div><div class=b>rent<p>tenant<p>pay</div>",
    "no markup",
];

#[test]
fn a_field_has_the_regions_that_the_text_searcher_has() {
    let mut schema = Schema::builder();
    let body = schema.add_text_field("body", TEXT | STORED);
    let index = Index::create_in_ram(schema.build());
    let mut writer: IndexWriter = index.writer_with_num_threads(1, 15_000_000).unwrap();
    for page in PAGES {
        let (page, mut document) =
            (StructuredText::read(&Format::Html, page).unwrap(), TantivyDocument::new());
        document.add_pre_tokenized_text(
            body,
            page.to_tokens(&mut index.tokenizer_for_field(body).unwrap()).unwrap(),
        );
        writer.add_document(document).unwrap();
    }
    writer.commit().unwrap();
    let (searcher, field) =
        (index.reader().unwrap().searcher(), IntervalField::new(&index, body).unwrap().with_markup());
    for text in [
        "containing(@div, pay)",
        "containing(@div[class=b], tenant)",
        "block(@heading, @div)",
        "contained_in(tenant pay, @sentence)",
        "@b | @table",
        "@paragraph",
        "*i* | /.*p/",
        r#""tenant shall pay""#,
    ] {
        let query = field.parse(text).unwrap();
        let mut scanner = Searcher::for_markup(&text.parse().unwrap(), WordOptions::default()).unwrap();
        for (number, page) in (0..).zip(PAGES) {
            let mut documents =
                scanner.read(page.as_bytes(), ReadOptions::default()).with_markup(&Format::Html);
            let expected = documents.next_document().unwrap().unwrap().witnesses().to_string();
            assert_eq!(
                query.witnesses(&searcher, DocAddress::new(0, number)).unwrap().to_string(),
                expected,
                "{text}"
            );
        }
    }
    let query = field.parse("contained_in(pay, @div)").unwrap();
    let snippets = query.snippets(&searcher, DocAddress::new(0, 0), 1, SnippetOptions::default()).unwrap();
    assert_eq!(snippets[0].to_html(), "The tenant shall <b>pay</b>. Or");
}
