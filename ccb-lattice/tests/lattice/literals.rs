//! The literal syntax, held to its fixture files.

use std::fmt::Display;
use std::str::FromStr;

use ccb_lattice::{
    CriticalSet, Dense, Domain, ExtendedInterval, Interval, LiteralError, LiteralErrorKind, Runs,
};

use crate::support::{Sketch, check, interval, value};

fn reprint(kind: &str, text: &str) -> Result<String, String> {
    fn by<T: FromStr<Err = LiteralError> + Display>(text: &str) -> Result<String, String> {
        text.parse::<T>().map(|value| value.to_string()).map_err(|error| error.to_string())
    }
    match kind {
        "runs" => by::<Runs<i64>>(text),
        "dense" => by::<Dense<i64>>(text),
        "critical" => by::<CriticalSet<i64>>(text),
        "extended" => by::<ExtendedInterval<i64>>(text),
        "interval" => by::<Interval<i64>>(text),
        "domain" => by::<Domain<i64>>(text),
        _ => panic!("unknown type {kind}"),
    }
}

fn rows(table: &str) -> impl Iterator<Item = [&str; 3]> {
    table.lines().skip(1).map(|line| Vec::from_iter(line.split('\t')).try_into().unwrap())
}

#[test]
fn literals_have_their_canonical_forms() {
    for [kind, text, canonical] in rows(include_str!("fixtures/literals.tsv")) {
        assert_eq!(reprint(kind, text).as_deref(), Ok(canonical));
        assert_eq!(reprint(kind, canonical).as_deref(), Ok(canonical));
    }
}

#[test]
fn bad_literals_name_the_cause_and_the_place() {
    for [kind, text, error] in rows(include_str!("fixtures/bad-literals.tsv")) {
        assert_eq!(reprint(kind, text), Err(error.to_owned()), "{text}");
    }
}

#[test]
fn positions_must_fit_the_type() {
    let error = "{[7],[250..256]}".parse::<Runs<u8>>().unwrap_err();
    assert_eq!((error.offset(), error.kind()), (11, &LiteralErrorKind::OutOfRange { min: 0, max: 255 }));
    assert_eq!(Domain::<u8>::EMPTY.to_string().parse(), Ok(Domain::<u8>::EMPTY));
}

#[test]
fn what_is_printed_reads_back() {
    fn property(sketch: Sketch) {
        assert_eq!(value(&sketch.value().to_string()), sketch.value());
        let dense = sketch.dense(interval(-30, 30));
        assert_eq!(dense.to_string().parse(), Ok(dense));
    }
    check(500, property as fn(_));
}

#[test]
fn a_long_literal_may_come_in_any_order() {
    let items: Vec<String> = (0..10_007).map(|index| format!("[{}]", index * 5_003 % 10_007)).collect();
    assert_eq!(value(&format!("{{{}}}", items.join(","))).to_string(), "{[0]...[10006]}");
}
