//! The serde form. Later versions must go on reading the fixture.

use std::fmt::Debug;

use antichain::{Antichains, LowerSets};
use bincode::Options;
use order_core::*;
use serde::Serialize;
use serde::de::{DeserializeOwned, DeserializeSeed};
use serde_json::{Value, json, to_value};

trait Stored: Serialize + DeserializeOwned + PartialEq + Debug {}

impl<T: Serialize + DeserializeOwned + PartialEq + Debug> Stored for T {}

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
fn the_fixture_of_sets_flat_values_and_intervals_is_read_and_written() {
    fn holds<P: Poset<Element: Stored>>(
        name: &str,
        order: P,
        elements: impl IntoIterator<Item = P::Element>,
    ) {
        let stored: Value = serde_json::from_str(include_str!("../fixtures/elements.json")).unwrap();
        let lattice = Antichains::new(order);
        let antichain = lattice.antichain(elements);
        assert_eq!(lattice.deserialize(&stored[name]).unwrap(), antichain);
        assert_eq!(to_value(antichain).unwrap(), stored[name]);
    }
    holds("bit_sets", BitSets::below(65), [[1].into(), [0, 2, 64].into()]);
    holds("flat", [flat(); 3], [[FlatValue::Bottom, FlatValue::Just(7), FlatValue::Top]]);
    holds("intervals", IntervalsOf(Divisors::of(12)), [Some(2..=4), Some(3..=3)]);
    let read = |words| Antichains::new(BitSets::below(65)).deserialize(words);
    assert_eq!(read(json!([[2, 0, 0]])).unwrap().as_slice(), [[1].into()]);
    assert!(read(json!([[0, 2]])).unwrap_err().to_string().contains("not an element"));
}

#[test]
fn what_is_written_reads_back_the_same() {
    /// Why JSON refuses the singleton, if it does. RON and bincode must take it.
    fn refusal<P: Poset<Element: Stored>>(order: P, element: P::Element) -> Option<String> {
        let lattice = Antichains::new(order);
        let antichain = lattice.singleton(element);
        let (text, format) = (ron::to_string(&antichain).unwrap(), bincode::options());
        assert_eq!(lattice.deserialize(&mut ron::Deserializer::from_str(&text).unwrap()).unwrap(), antichain);
        assert_eq!(
            format.deserialize_seed(&lattice, &format.serialize(&antichain).unwrap()).unwrap(),
            antichain
        );
        assert_eq!(serde_json::to_string(&antichain).is_ok(), to_value(&antichain).is_ok());
        let read = |json| assert_eq!(lattice.deserialize(json).unwrap(), antichain);
        to_value(&antichain).map(read).err().map(|error| error.to_string())
    }
    let (infinity, optional) = (f64::INFINITY, WithBottom(floats()));
    for refusal in [
        refusal(optional, Some(infinity)),
        refusal(WithTop(floats()), Some(f32::NEG_INFINITY)),
        refusal((natural(), [floats(); 2]), (1, [0.5, infinity])),
        refusal(maps(optional), [(1, Some(infinity))].into()),
        refusal(IntervalsOf(floats()), Some(0.0..=infinity)),
    ] {
        assert!(refusal.unwrap().starts_with("the value at index 0 has a float that is not finite"));
    }
    for refusal in [refusal(WithTop(optional), Some(None)), refusal(WithTop(natural()), Some(()))] {
        assert!(refusal.unwrap().contains("would read back as None"));
    }
    for element in [None, Some(Some(f64::MAX))] {
        assert_eq!(refusal(WithTop(optional), element), None);
    }
    assert_eq!(refusal(WithTop([optional; 1]), Some([None])), None);

    let inner = Antichains::new(optional);
    assert!(to_value(Antichains::new(inner).singleton(inner.top())).is_err());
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
