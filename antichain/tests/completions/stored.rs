//! The serde form. Later versions must go on reading the fixture.

use antichain::{Antichains, LowerSets};
use order_core::*;
use serde::de::DeserializeSeed;
use serde_json::{Value, json, to_value};

#[test]
fn the_fixture_is_read_and_written() {
    let stored: Value = serde_json::from_str(include_str!("../fixtures/antichains.json")).unwrap();
    let divisors = Antichains::new(Divisors::of(360));
    for (name, antichain) in [("empty", divisors.bottom()), ("divisors", divisors.antichain([30, 9, 8]))] {
        assert_eq!(divisors.deserialize(&stored[name]).unwrap(), antichain);
        assert_eq!(to_value(antichain).unwrap(), stored[name]);
    }

    let pareto = Antichains::new((natural(), Dual(floats())));
    let front = pareto.antichain([(5, 20.0), (3, 10.5)]);
    assert_eq!(pareto.deserialize(&stored["pareto"]).unwrap(), front);
    assert_eq!(to_value(front).unwrap(), stored["pareto"]);

    let twice = Antichains::new(divisors);
    let nested = twice.antichain([divisors.singleton(4), divisors.antichain([3, 2])]);
    assert_eq!(twice.seed(twice.order()).deserialize(&stored["nested"]).unwrap(), nested);
    assert_eq!(to_value(nested).unwrap(), stored["nested"]);

    let sets = LowerSets::new(Divisors::of(12));
    let set = sets.lower_set([1, 2, 3, 4, 6]);
    assert_eq!(sets.deserialize(&stored["lower_set"]).unwrap(), set);
    assert_eq!(to_value(sets.maxima(&set)).unwrap(), stored["lower_set"]);
}

#[test]
fn invalid_input_is_refused_with_its_cause() {
    let (antichains, sets) = (Antichains::new(Divisors::of(12)), LowerSets::new(Divisors::of(12)));
    let twice = Antichains::new(antichains);
    for (input, cause) in [
        (json!([4, 2]), "index 1 is below or equal to the one at index 0"),
        (json!([3, 3]), "not an antichain"),
        (json!([3, 5]), "index 1 is not an element"),
        (json!(3), "a sequence of pairwise incomparable elements"),
    ] {
        assert!(antichains.deserialize(&input).unwrap_err().to_string().contains(cause));
        assert!(sets.deserialize(&input).unwrap_err().to_string().contains(cause));
        assert!(twice.seed(&antichains).deserialize(json!([input])).unwrap_err().to_string().contains(cause));
    }
    assert!(twice.seed(&antichains).deserialize(json!([[2], [4]])).is_err());
}
