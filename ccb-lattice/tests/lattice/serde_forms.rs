//! The serde forms, held to their fixture file.

use std::fmt::Debug;

use ccb_lattice::{CriticalSet, Dense, Domain, ExtendedInterval, Gap, Interval, Runs, RunsLattice};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

fn check<T: Serialize + DeserializeOwned + Debug>(case: &Value) {
    match serde_json::from_value::<T>(case["json"].clone()) {
        Ok(value) => {
            assert_eq!(format!("{value:?}"), case["value"], "{case}");
            assert_eq!(serde_json::to_value(value).unwrap(), case["json"]);
        }
        Err(error) => {
            assert!(
                case["error"].as_str().is_some_and(|cause| error.to_string().contains(cause)),
                "{case}: {error}"
            );
        }
    }
}

#[test]
fn stored_forms_are_kept_and_invalid_ones_refused() {
    for line in include_str!("fixtures/serde.jsonl").lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        match case["type"].as_str().unwrap() {
            "interval" => check::<Interval<u32>>(&case),
            "gap" => check::<Gap>(&case),
            "dense" => check::<Dense<u32>>(&case),
            "runs" => check::<Runs<u32>>(&case),
            "critical" => check::<CriticalSet<u32>>(&case),
            "extended" => check::<ExtendedInterval<u32>>(&case),
            "domain" => check::<Domain<u32>>(&case),
            other => panic!("unknown type {other}"),
        }
    }
}

#[test]
fn what_could_not_be_read_back_is_not_written() {
    let first = Runs::minimized([0u32]);
    assert!(
        serde_json::to_string(&(Runs::windows(1) - &first)).unwrap_err().to_string().contains("position -1")
    );
    assert!(serde_json::to_string(&RunsLattice::default().critical(&first)).is_err());
}
