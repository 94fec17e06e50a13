use ccb_lattice::finite::FiniteError;
use ccb_lattice::{Dense, Interval};

use crate::{assert_same_set, brute_force, lattice, lattice_over, rank, small_lattices};

#[test]
fn covers_have_nothing_between() {
    for lattice in small_lattices() {
        let all = brute_force(lattice);
        let covers = |a: &Dense<i8>, b: &Dense<i8>| a < b && !all.iter().any(|c| a < c && c < b);
        for element in &all {
            let above: Vec<_> = all.iter().filter(|other| covers(element, other)).cloned().collect();
            let below: Vec<_> = all.iter().filter(|other| covers(other, element)).cloned().collect();
            assert_same_set(lattice.upper_covers(element).unwrap(), &above);
            assert_same_set(lattice.lower_covers(element).unwrap(), &below);
        }
    }
}

#[test]
fn covers_are_one_rank_away_over_a_whole_type() {
    let lattice = lattice_over(0u8, 255);
    let element =
        Dense::minimized([Interval::point(0), Interval::new(7, 200).unwrap(), Interval::point(255)]);
    let ranks =
        |covers: &mut dyn Iterator<Item = Dense<u8>>| covers.map(|it| rank(lattice, &it)).collect::<Vec<_>>();
    assert_eq!(ranks(&mut lattice.upper_covers(&element).unwrap()), [rank(lattice, &element) + 1; 2]);
    assert_eq!(ranks(&mut lattice.lower_covers(&element).unwrap()), [rank(lattice, &element) - 1; 3]);
    assert!(lattice.lower_covers(&Dense::top()).unwrap().eq([Dense::minimized(0..=255u8)]));
}

#[test]
fn rank_counts_the_join_irreducibles_below() {
    for lattice in small_lattices() {
        let all = brute_force(lattice);
        for element in &all {
            let below = all.iter().filter(|other| other.cardinality() == 1 && *other <= element);
            assert_eq!(lattice.rank(element), Ok(below.count() as u64));
        }
        assert_eq!(lattice.rank(&Dense::top()), Ok(lattice.height() - 1));
        assert!(lattice.upper_covers(&Dense::bottom()).unwrap().eq([lattice.atom()]));
        assert!(lattice.upper_covers(&lattice.coatom()).unwrap().eq([Dense::top()]));
    }
    assert_eq!(lattice(1 << 26).rank(&Dense::top()), Ok((1 << 51) + (1 << 25) + 1));
}

#[test]
fn a_stranger_has_no_rank_and_no_covers() {
    let stranger = Dense::minimized([4]);
    assert_eq!(lattice(4).rank(&stranger), Err(FiniteError::OutsideDomain));
    assert_eq!(lattice(4).upper_covers(&stranger).err(), Some(FiniteError::OutsideDomain));
    assert_eq!(lattice(0).lower_covers(&stranger).err(), Some(FiniteError::OutsideDomain));
}
