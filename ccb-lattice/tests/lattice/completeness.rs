//! Strong coatomicity, superalgebraicity and complete distributivity, as far as finite checks reach.

use ccb_lattice::{Runs, RunsLattice};
use order_core::{JoinSemilattice, MeetSemilattice};

use crate::support::{
    Sketch, Stretch, Value, check, elements, from_members, identity, interval, lattice, members,
};

#[test]
fn every_interval_of_the_lattice_is_coatomic() {
    identity!(|lattice, a, high| {
        let low = a & high;
        // Taking an interval out of `high`, and no more, must give a lower cover that is still above `low`.
        for member in members(&(high - &low).within(interval(-40, 40))).into_iter().take(3) {
            let cover = high & lattice.outside(member);
            assert!(low <= cover && cover < *high);
            assert_eq!(high - &cover, from_members([member]));
            let next_larger = member.map_or(lattice.coatom(), |it| {
                let ends = [(it.left() - 1, it.right()), (it.left(), it.right() + 1)];
                from_members(ends.map(|(left, right)| Some(interval(left, right)))).within(lattice.domain())
            });
            assert!(next_larger <= cover);
        }
        assert_eq!((high - &low).within(interval(-40, 40)).is_bottom(), low == *high);
    });
}

#[test]
fn every_element_is_a_join_and_a_meet_of_completely_prime_ones() {
    for n in 0..=4 {
        let (lattice, all) = (lattice(n), elements(n));
        // Of the sets with nothing above p, that of all such elements has the greatest join.
        let is_join_prime = |p: &&Value| !p.le(&&lattice.join_all(all.iter().filter(|x| !p.le(x))));
        let is_meet_prime = |p: &&Value| !p.ge(&&lattice.meet_all(all.iter().filter(|x| !p.ge(x))));
        let join_primes: Vec<_> = all.iter().filter(is_join_prime).collect();
        let meet_primes: Vec<_> = all.iter().filter(is_meet_prime).collect();
        assert_eq!([join_primes.len(), meet_primes.len()], [1 + n * (n + 1) / 2; 2].map(|it| it as usize));
        for a in &all {
            assert_eq!(lattice.join_all(join_primes.iter().copied().filter(|p| *p <= a)), *a);
            assert_eq!(lattice.meet_all(meet_primes.iter().copied().filter(|p| *p >= a)), *a);
        }
    }
}

#[test]
fn a_meet_of_joins_is_the_join_of_the_meets_of_all_choices() {
    fn property(Stretch(domain): Stretch, family: Vec<Vec<Sketch>>) {
        let lattice = RunsLattice::new(domain.into());
        let (mut joins, mut choices) = (Vec::new(), vec![Vec::<Runs<i64>>::new()]);
        for sketches in family.iter().take(4) {
            let set: Vec<_> = sketches.iter().take(3).map(|sketch| sketch.value().within(domain)).collect();
            joins.push(lattice.join_all(&set));
            choices =
                set.chunks(1).flat_map(|one| choices.iter().map(move |it| [it, one].concat())).collect();
        }
        assert_eq!(lattice.meet_all(joins), lattice.join_all(choices.iter().map(|it| lattice.meet_all(it))));
    }
    check(150, property as fn(_, _));
}
