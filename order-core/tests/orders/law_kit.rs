//! The kit must blame the right law, with witnesses that do break it.

use std::borrow::Borrow;
use std::cmp::Ordering;

use order_core::laws::{self, Law, Verdict};
use order_core::*;

use crate::{m3, n5};

/// The subsets of two bits, correct but for the one law.
struct Broken(Option<Law>);

impl Broken {
    fn pick<T>(&self, law: Law, wrong: T, right: T) -> T {
        if self.0 == Some(law) { wrong } else { right }
    }
}

impl Poset for Broken {
    type Element = u8;

    fn leq(&self, a: &u8, b: &u8) -> bool {
        match self.0 {
            Some(Law::Reflexivity) => a & !b == 0 && a != b,
            Some(Law::Antisymmetry) => a & 1 <= b & 1,
            Some(Law::Transitivity) => a & !b == 0 && (*a, *b) != (0, 3),
            _ => a & !b == 0,
        }
    }
    fn compare(&self, a: &u8, b: &u8) -> Option<Ordering> {
        self.pick(Law::Compare, Some(a.cmp(b)), Submasks::of(3).compare(a, b))
    }
    fn is_element(&self, value: &u8) -> bool {
        *value < self.pick(Law::Membership, 3, 4)
    }
    fn axes(&self) -> Option<usize> {
        Some(self.pick(Law::Axes, 1, 2))
    }
    fn compare_axis(&self, axis: usize, a: &u8, b: &u8) -> Ordering {
        (a >> axis & 1).cmp(&(b >> axis & 1))
    }
    fn mask_words(&self) -> Option<usize> {
        Some(1)
    }
    fn write_mask(&self, a: &u8, mask: &mut [u64]) {
        mask[0] = u64::from(self.pick(Law::Masks, a & 1, *a));
    }
    fn compare_storage(&self, a: &u8, b: &u8) -> Ordering {
        self.pick(Law::Storage, Ordering::Less, a.cmp(b))
    }
}

impl Total for Broken {}

impl Finite for Broken {
    fn elements(&self) -> impl Iterator<Item = u8> {
        self.pick(Law::Enumeration, 1, 0)..4
    }
    fn edges(&self) -> Option<impl Iterator<Item = (u8, u8)>> {
        Some([(0, 1), (0, 2), (1, 3), (2, 3)].into_iter().take(self.pick(Law::Edges, 3, 4)))
    }
}

impl JoinSemilattice for Broken {
    fn join(&self, a: &u8, b: &u8) -> u8 {
        self.pick(Law::Join, *a.max(b), a | b)
    }
    fn join_assign(&self, a: &mut u8, b: &u8) -> bool {
        std::mem::replace(a, *a | b) != *a || self.0 == Some(Law::JoinAssign)
    }
    fn join_all(&self, all: impl IntoIterator<Item: Borrow<u8>>) -> u8 {
        all.into_iter().take(self.pick(Law::JoinAll, 2, 9)).fold(0, |a, b| a | b.borrow())
    }
}

impl MeetSemilattice for Broken {
    fn meet(&self, a: &u8, b: &u8) -> u8 {
        self.pick(Law::Meet, 0, a & b)
    }
    fn meet_assign(&self, a: &mut u8, b: &u8) -> bool {
        std::mem::replace(a, self.pick(Law::MeetAssign, *a, *a & b)) != *a
    }
    fn meet_all(&self, all: impl IntoIterator<Item: Borrow<u8>>) -> u8 {
        all.into_iter().fold(self.pick(Law::MeetAll, 0, 3), |a, b| a & b.borrow())
    }
}

impl Top for Broken {
    fn top(&self) -> u8 {
        self.pick(Law::Top, 7, 3)
    }
}

impl Bottom for Broken {
    fn bottom(&self) -> u8 {
        self.pick(Law::Bottom, 1, 0)
    }
}

impl Implication for Broken {
    fn implies(&self, a: &u8, b: &u8) -> u8 {
        self.pick(Law::Implication, !a | b, (!a | b) & 3)
    }
}

impl Difference for Broken {
    fn difference(&self, a: &u8, b: &u8) -> u8 {
        self.pick(Law::Difference, b & !a, a & !b)
    }
    fn symmetric_difference(&self, a: &u8, b: &u8) -> u8 {
        self.pick(Law::SymmetricDifference, a | b, a ^ b)
    }
}

const ALL: [u8; 4] = [0, 1, 2, 3];

#[test]
fn each_check_blames_exactly_the_laws_that_it_covers() {
    use Law::*;
    type Check = fn(&Broken, &[u8]) -> Verdict<u8>;
    let poset = [Membership, Reflexivity, Antisymmetry, Transitivity, Compare, Axes, Masks, Storage];
    let bounded = [Join, JoinAssign, JoinAll, Meet, MeetAssign, MeetAll, Top, Bottom];
    let every =
        [&poset[..], &bounded, &[Enumeration, Edges, Implication, Difference, SymmetricDifference]].concat();
    let checks: [(Check, &[Law]); 12] = [
        (laws::poset, &[]),
        (laws::finite, &[Enumeration, Edges]),
        (laws::top, &[Top]),
        (laws::bottom, &[Bottom]),
        (laws::join_semilattice, &[Join, JoinAssign]),
        (laws::meet_semilattice, &[Meet, MeetAssign]),
        (laws::lattice, &[Join, JoinAssign, Meet, MeetAssign]),
        (laws::distributive, &[Join, JoinAssign, Meet, MeetAssign]),
        (laws::implication, &[Meet, MeetAssign, MeetAll, Top, Implication]),
        (laws::difference, &[Join, JoinAssign, JoinAll, Bottom, Difference, SymmetricDifference]),
        (laws::heyting, &[&bounded[..], &[Implication]].concat()),
        (laws::brouwerian, &[&bounded[..], &[Difference, SymmetricDifference]].concat()),
    ];
    for (check, covered) in checks {
        assert_eq!(check(&Broken(None), &ALL), Ok(()));
        for &law in &every {
            let blamed = check(&Broken(Some(law)), &ALL).err().map(|violation| violation.law());
            assert_eq!(blamed, (poset.contains(&law) || covered.contains(&law)).then_some(law));
        }
    }
}

#[test]
fn witnesses_come_in_the_sequence_of_the_law() {
    assert_eq!(laws::total(&Broken(None), &ALL).unwrap_err().witnesses(), [1, 2]);
    assert_eq!(laws::poset(&Broken(Some(Law::Transitivity)), &ALL).unwrap_err().witnesses(), [0, 1, 3]);
    assert_eq!(laws::finite(&Broken(Some(Law::Edges)), &ALL).unwrap_err().witnesses(), [2, 3]);
    // The wrong join of 1 and 2 is no upper bound, and is its own witness.
    assert_eq!(
        laws::lattice(&Broken(Some(Law::Join)), &ALL).unwrap_err().to_string(),
        "the law of join (a ∨ b is an element; a ∨ b ≤ c ⇔ a ≤ c and b ≤ c) fails for a = 1, b = 2, c = 2"
    );
}

#[test]
fn m3_and_n5_are_lattices_that_are_not_distributive() {
    for poset in [m3(), n5()] {
        let lattice = FiniteLattice::try_from(poset).unwrap();
        let violation = laws::distributive(&lattice, lattice.poset().as_slice()).unwrap_err();
        assert_eq!(violation.law(), Law::Distributivity);
        let [a, b, c] = violation.witnesses() else { panic!("{violation}") };
        assert_ne!(
            lattice.meet(a, &lattice.join(b, c)),
            lattice.join(&lattice.meet(a, b), &lattice.meet(a, c))
        );
    }
}
