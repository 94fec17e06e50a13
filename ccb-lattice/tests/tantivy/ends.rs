//! The end of a document, and the ends of its values.

use ccb_lattice::tantivy_0_27::{Length, Region};
use tantivy::doc;

use crate::analysis::english;
use crate::fixture::{Fixture, Setup};

fn with_length(mut index: Fixture, length: Length) -> Fixture {
    index.field = index.field.with_length(length);
    index
}

#[test]
fn exact_lengths_reach_the_last_token() {
    let long = format!("{} end last", "x ".repeat(999));
    for length in [Length::Stored, Length::FastField("length".into())] {
        let index = with_length(english().index(&[&long, "the end of x of the", "end|x", "end"]), length);
        assert_eq!(index.search("extend(0, 9, end)"), "0:{[999..1000]} 1:{[1..3]} 2:{[0..2]} 3:{[0]}");
        assert_eq!(index.search(r#""end _""#), "0:{[999..1000]} 1:{[1..2]} 2:{[0..1]}");
    }
}

#[test]
fn an_estimate_is_exact_when_short_and_never_cuts_an_operand() {
    let texts = [38, 999].map(|words| format!("{} end last", "x ".repeat(words)));
    let index = with_length(Setup { stored: false, ..Setup::default() }.index(&texts), Length::Estimated);
    assert_eq!(index.search("extend(0, 9, end)"), "0:{[38..39]} 1:{[999]}");
}

#[test]
fn a_length_counts_positions_and_not_tokens() {
    let index = english().index(&["x"]);
    let body = index.body;
    assert_eq!(index.field.length_of(&doc!()), 0);
    assert_eq!(index.field.length_of(&doc!(body => "the cat of the hat of")), 5);
    assert_eq!(index.field.length_of(&doc!(body => "a b", body => "", body => "c")), 5);
}

#[test]
fn values_are_one_sequence_with_a_gap_after_each() {
    let mut index = Fixture::of(&["x a|b x", "a b", "x||a x b"]);
    index.field = index.field.with_region("value", Region::values());
    assert_eq!(index.search(r#""a b""#), "1:{[0..1]}");
    assert_eq!(index.search(r#""a _ b""#), "0:{[1..3]} 2:{[3..5]}");
    assert_eq!(index.search("@value"), "0:{[0..1],[3..4]} 1:{[0..1]} 2:{[0],[3..5]}");
    assert_eq!(index.search("contained_in(a < b, @value)"), "1:{[0..1]} 2:{[3..5]}");
}
