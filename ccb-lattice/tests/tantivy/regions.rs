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

#[test]
fn regions_may_nest() {
    // ((a) b (c x)) d, with a marker too many at the end.
    let opens = [(0, "<li>"), (0, "<li>"), (2, "<li>"), (4, "<li>")];
    let closes = [(0, "</li>"), (3, "</li>"), (3, "</li>")];
    let mut words = [&opens[..], &[(0, "a"), (1, "b"), (2, "c"), (3, "x"), (4, "d")], &closes].concat();
    words.sort_by_key(|&(position, _)| position);
    let mut index = Setup::default()
        .index_with(2, |_, body, document| document.add_pre_tokenized_text(body, pre_tokenized(&words)));
    let supplied = Region::nested_from_fn(|_| {
        Ok(|_, items: &mut Vec<Interval<u32>>| {
            items.extend([(2, 3), (0, 3), (0, 0)].map(|(left, right)| Interval::new(left, right).unwrap()));
            Ok(())
        })
    });
    for items in [Region::nested("<li>", "</li>"), supplied] {
        index.field = index.field.with_region("item", items);
        for (query, want) in [
            ("@item", "{[0],[2..3]}"),
            ("containing(@item, x)", "{[2..3]}"),
            ("containing(@item, b)", "{[0..3]}"),
            ("contained_in(b OR d, @item)", "{[1]}"),
        ] {
            assert_eq!(index.search(query), format!("0:{want} 1:{want}"), "{query}");
        }
    }
}
