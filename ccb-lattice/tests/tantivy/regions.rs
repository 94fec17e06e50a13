//! Regions from markers and from the caller.

use std::sync::{Arc, Mutex};

use ccb_lattice::tantivy_0_27::Region;
use ccb_lattice::{Dense, Interval};
use tantivy::TantivyError;
use tantivy::collector::Count;
use tantivy::query::{AllQuery, BooleanQuery};

use crate::analysis::pre_tokenized;
use crate::fixture::{Fixture, Setup};

#[test]
fn markers_may_share_positions_with_words() {
    let words = [(0, "<s>"), (0, "a"), (0, "</s>"), (1, "<s>"), (1, "b"), (2, "c"), (2, "</s>"), (3, "d")];
    let mut index = Setup::default()
        .index_with(1, |_, body, document| document.add_pre_tokenized_text(body, pre_tokenized(&words)));
    index.field = index
        .field
        .with_region("s", Region::enclosed("<s>", "</s>"))
        .with_region("t", Region::ended_by("</s>"));
    assert_eq!([index.search("@s"), index.search("@t")], ["0:{[0],[1..2]}"; 2]);
    assert_eq!(index.search("contained_in(b AND (a OR c), @s)"), "0:{[1..2]}");
}

#[test]
fn the_caller_is_asked_only_for_live_candidates() {
    let texts = ["a b", "b", "a x x b", "a b", "x a b"];
    let mut index = Setup { is_deleted: |number| number == 3, ..Setup::default() }.index(&texts);
    let asked = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&asked);
    let head = Region::from_fn(move |_| {
        let log = Arc::clone(&log);
        Ok(move |document, regions: &mut Dense<u32>| {
            log.lock().unwrap().push(document);
            regions.push(Interval::new(0, 2).unwrap()).unwrap();
            Ok(())
        })
    });
    index.field = index.field.with_region("head", head);
    assert_eq!(index.documents(&index.parse("contained_in(a < b, @head)")), [0, 4]);
    assert_eq!(*asked.lock().unwrap(), [0, 2, 4]);
}

#[test]
fn the_callers_error_fails_the_search() {
    let mut index = Fixture::of(&["a", "a"]);
    let broken = Region::from_fn(|_| {
        Ok(|document, _: &mut Dense<u32>| match document {
            0 => Ok(()),
            _ => Err(TantivyError::InternalError("no regions today".into())),
        })
    });
    index.field = index.field.with_region("broken", broken);
    let nested = BooleanQuery::intersection(vec![Box::new(AllQuery), Box::new(index.parse("a OR @broken"))]);
    assert!(index.searcher.search(&nested, &Count).unwrap_err().to_string().contains("no regions today"));
}
