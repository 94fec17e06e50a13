//! Text under a path of a JSON field.

use std::collections::BTreeMap;

use ccb_lattice::relevance::SnippetOptions;
use ccb_lattice::tantivy_0_27::{IntervalField, Length, Region};
use serde_json::{Value, json};
use tantivy::collector::DocSetCollector;
use tantivy::query::{Query, QueryParser};
use tantivy::schema::{Field, JsonObjectOptions, STORED, Schema, TEXT};
use tantivy::{DocAddress, Index, Searcher, TantivyDocument};

use crate::fixture::Setup;
use crate::model::{RandomQuery, TEXTS};
use crate::random::check;

struct Json {
    index: Index,
    searcher: Searcher,
    data: Field,
}

impl Json {
    /// One segment. An array gives its document several values of the field.
    fn new(documents: &[Value], expand_dots: bool) -> Self {
        let options = JsonObjectOptions::from(TEXT | STORED);
        let mut schema = Schema::builder();
        let data = schema
            .add_json_field("data", if expand_dots { options.set_expand_dots_enabled() } else { options });
        let index = Index::create_in_ram(schema.build());
        let mut writer = index.writer_with_num_threads(1, 15_000_000).unwrap();
        for document in documents {
            let text = json!({ "data": document }).to_string();
            writer.add_document(TantivyDocument::parse_json(&index.schema(), &text).unwrap()).unwrap();
        }
        writer.commit().unwrap();
        Self { searcher: index.reader().unwrap().searcher(), index, data }
    }

    fn at(&self, path: &str) -> IntervalField {
        IntervalField::at_path(&self.index, self.data, path).unwrap()
    }

    fn documents(&self, query: &dyn Query) -> Vec<u32> {
        let mut found: Vec<_> =
            self.searcher.search(query, &DocSetCollector).unwrap().iter().map(|at| at.doc_id).collect();
        found.sort_unstable();
        found
    }
}

#[test]
fn a_path_gives_what_a_text_field_with_its_values_gives() {
    fn property(queries: Vec<RandomQuery>) {
        let values: Vec<&[String]> = TEXTS[..48].chunks(3).collect();
        let plain = Setup::default().index(&values.iter().map(|values| values.join("|")).collect::<Vec<_>>());
        // The same words stand at the paths around it in the dictionary.
        let documents = values.iter().zip(values.iter().rev()).map(|(values, other)| {
            json!([
                { "a": [{ "b": [values[0], 7, null], "bb": other[0] }, { "b": { "c": other[1] } }, other[2]] },
                { "a": { "a": other[0], "b": [[values[1]], true, values[2]] }, "b": other[1] },
            ])
        });
        let json = Json::new(&documents.collect::<Vec<_>>(), false);
        let bind = |field: IntervalField| {
            field.with_region("sentence", Region::ended_by("stop")).with_region("bracket", Region::values())
        };
        let (ours, theirs) = (bind(json.at("a.b")), bind(plain.field.clone()));
        for RandomQuery(text) in queries {
            let (query, mut found) = (ours.parse(&text).unwrap(), BTreeMap::new());
            let keep = |id, witnesses: ccb_lattice::DenseRef<'_, u32>| {
                _ = found.insert(u64::from(id), witnesses.to_dense())
            };
            query.for_each_match(json.searcher.segment_reader(0), keep).unwrap();
            assert_eq!(found, plain.witnesses(&theirs.parse(&text).unwrap()), "{text}");
            assert!(json.documents(&query).into_iter().map(u64::from).eq(found.into_keys()), "{text}");
        }
    }
    check(3, property as fn(_));
}

#[test]
fn paths_are_written_as_for_tantivys_parser() {
    let documents =
        [json!({ "a": { "b": "x y" } }), json!({ "a.b": "x y" }), json!({ "a": "x y", "ab": "x y" })];
    for (expand_dots, path, want) in [
        (false, "a.b", &[0][..]),
        (false, r"a\.b", &[1]),
        (false, "a", &[2]),
        (false, "b", &[]),
        (true, "a.b", &[0, 1]),
        (true, r"a\.b", &[0, 1]),
    ] {
        let json = Json::new(&documents, expand_dots);
        let theirs = QueryParser::for_index(&json.index, vec![]).parse_query(&format!("data.{path}:\"x y\""));
        assert_eq!(json.documents(&theirs.unwrap()), want, "{path}");
        // The last needs the stored text.
        for query in ["\"x y\"", "x*", "/[xy]/", "/^x/", "_"] {
            assert_eq!(json.documents(&json.at(path).parse(query).unwrap()), want, "{path}: {query}");
        }
    }
}

#[test]
fn snippets_show_the_strings_of_the_path() {
    let document =
        json!({ "title": "Cold", "steps": [{ "do": "Boil it." }, { "do": 3 }, { "do": "Serve it cold." }] });
    let json = Json::new(&[document], false);
    let query = json.at("steps.do").parse("it < col*").unwrap();
    let found = query.snippets(&json.searcher, DocAddress::new(0, 0), 3, SnippetOptions::default()).unwrap();
    assert_eq!((found.text(), found.values()), ("Boil it.\nServe it cold.", &[0..8, 9..23][..]));
    assert_eq!(found[0].to_html(), "Serve <b>it</b> <b>cold</b>.");
}

#[test]
fn what_a_json_field_lacks_is_named() {
    let json = Json::new(&[json!({ "a": "x" })], false);
    assert!(
        IntervalField::new(&json.index, json.data)
            .unwrap_err()
            .to_string()
            .contains("`IntervalField::at_path`")
    );
    let error = json.at("a").with_length(Length::Estimated).parse("_").unwrap_err();
    assert!(error.to_string().contains("`data.a` has no field norms"));
    let plain = Setup::default().index(&["x"]);
    assert!(
        IntervalField::at_path(&plain.index, plain.body, "a")
            .unwrap_err()
            .to_string()
            .contains("not a JSON field")
    );
}
