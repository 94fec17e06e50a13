//! Counting antichains, beside the same method on one word, and beside listing them.

use std::collections::HashMap;

use antichain::LowerSets;
use order_core::{Finite, FinitePoset, Poset, Submasks};

use crate::{row, time};

/// The antichains of `part`, where `comparable` has for each element itself and all that it is comparable with.
fn count(comparable: &[u64], part: u64, known: &mut HashMap<u64, usize>) -> usize {
    if part.count_ones() <= 1 {
        return 1 + usize::from(part != 0);
    }
    if let Some(&count) = known.get(&part) {
        return count;
    }
    let (mut explored, mut component, mut pivot) = (0, 1_u64 << part.trailing_zeros(), (0, 0));
    while component != explored {
        let element = (component & !explored).trailing_zeros() as usize;
        (explored, component) = (explored | 1 << element, component | comparable[element] & part);
        pivot = pivot.max(((comparable[element] & part).count_ones(), element));
    }
    let total = if component == part {
        count(comparable, part & !(1 << pivot.1), known)
            + count(comparable, part & !comparable[pivot.1], known)
    } else {
        count(comparable, component, known) * count(comparable, part & !component, known)
    };
    known.insert(part, total);
    total
}

fn by_hand(poset: &FinitePoset<u8>) -> usize {
    let row = |a| poset.iter().rev().fold(0, |row, b| row << 1 | u64::from(poset.compare(a, b).is_some()));
    count(&Vec::from_iter(poset.iter().map(row)), u64::MAX >> (64 - poset.len()), &mut HashMap::new())
}

pub(crate) fn rows() {
    let points = FinitePoset::from_dag(0..60, []).unwrap();
    let subsets = FinitePoset::from_order(&Submasks::of(63_u8)).unwrap();
    let ours = |poset: &FinitePoset<u8>| time(|| poset.count_antichains().unwrap() as usize);
    row("Counting: 60 incomparable points", &|| ours(&points), &[&|| time(|| by_hand(&points))]);
    row("Counting: M(6)", &|| ours(&subsets), &[&|| time(|| by_hand(&subsets))]);
    let listing = || time(|| LowerSets::new(&subsets).elements().count());
    row("Counting: M(6), beside listing", &|| ours(&subsets), &[&listing]);
}
