//! Each refusal says what to change.

use std::fmt::{Debug, Display};

use ccb_lattice::tantivy_0_27::{IntervalField, Length, Region};
use tantivy::collector::Count;
use tantivy::schema::{Field, INDEXED, STORED, STRING, Schema, TEXT, TextOptions};
use tantivy::{DocAddress, Index};

use crate::fixture::{Fixture, Setup};

#[track_caller]
fn assert_says(result: Result<impl Debug, impl Display>, advice: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(advice), "{message}");
}

#[test]
fn a_field_must_be_text_with_positions() {
    let indexing = TEXT.get_indexing_options().unwrap().clone();
    let mut schema = Schema::builder();
    let (raw, kept) = (schema.add_text_field("raw", STRING), schema.add_text_field("kept", STORED));
    let number = schema.add_u64_field("number", INDEXED);
    let mut text =
        |name, indexing| schema.add_text_field(name, TextOptions::default().set_indexing_options(indexing));
    let odd = text("odd", indexing.clone().set_tokenizer("mine"));
    let bare = text("bare", indexing.set_fieldnorms(false));
    let index = Index::create_in_ram(schema.build());
    assert_says(IntervalField::new(&index, raw), "`raw` has no positions: index it as `TEXT`");
    assert_says(IntervalField::new(&index, kept), "`kept` has no positions");
    assert_says(IntervalField::new(&index, number), "`number` is not a text field");
    assert_says(IntervalField::new(&index, odd), "tokenizer `mine`: register it");
    assert_says(IntervalField::new(&index, Field::from_field_id(9)), "no field 9");
    let estimated = IntervalField::new(&index, bare).unwrap().with_length(Length::Estimated);
    assert_says(estimated.parse("_"), "`bare` has no field norms");
}

#[test]
fn an_operand_must_be_one_that_the_index_can_supply() {
    let index = Setup { stored: false, ..Setup::default() }.index(&["a x b"]);
    let field = || index.field.clone();
    assert_says(field().parse("contained_in(a, @line)"), "@line: bind it with `IntervalField::with_region`");
    assert_says(field().parse("extend(1, 1, a)"), "store `body`, or choose `Length::FastField`");
    assert_says(field().with_region("value", Region::values()).parse("@value"), "index it as `STORED`");
    for name in ["body", "missing"] {
        assert_says(field().with_length(Length::FastField(name.into())).parse("_"), "must be a `FAST` u64");
    }
    assert_eq!(index.search(r#""a _ b" AND NOT c"#), "0:{[0..2]}");
}

#[test]
fn a_bad_query_is_refused() {
    let field = Fixture::of(&["a"]).field;
    assert!(matches!(field.parse("meet(a,"), Err(ccb_lattice::tantivy_0_27::Error::Parse(_))));
    assert_says(field.parse(r#""?!""#), "holds no word");
    assert_says(field.parse("/a)(b/"), "unopened group");
    assert_says(field.parse("/(a{9999}){9999}/"), "too large");
    assert_says(field.parse(&format!("/{}/", "a".repeat(20_000))), "16384 bytes together");
}

#[test]
fn a_query_belongs_to_its_schema_and_an_address_to_its_searcher() {
    let index = Fixture::of(&["a"]);
    let query = index.parse("a");
    let other = Index::create_in_ram(Schema::builder().build()).reader().unwrap().searcher();
    assert_says(other.search(&query, &Count), "does not have `body`");
    assert_says(query.witnesses(&index.searcher, DocAddress::new(0, 1)), "no document 1 in segment 0");
    assert_says(query.witnesses(&index.searcher, DocAddress::new(1, 0)), "no document 0 in segment 1");
}

#[test]
fn a_memory_limit_fails_the_search() {
    let index = Fixture::of(&[&"a b ".repeat(500)]);
    let query = index.field.clone().with_memory_limit(1000).parse("extend(1, 1, a AND b)").unwrap();
    assert_says(index.searcher.search(&query, &Count), "more than 1000 bytes");
}
