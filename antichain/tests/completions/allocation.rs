//! Antichains of up to two elements stay off the heap.

use antichain::{Antichain, Antichains};
use order_core::{Difference, JoinSemilattice, MeetSemilattice, Poset, natural};

#[test]
fn widths_up_to_two_do_not_allocate() {
    let lattice = Antichains::new((natural::<u64>(), natural::<u64>()));
    let narrow = allocation_counter::measure(|| {
        let mut front = Antichain::new();
        for step in 1..1000 {
            assert!(lattice.insert(&mut front, (step, 0)) && lattice.insert(&mut front, (0, step)));
        }
        let bulk = lattice.antichain((1..1000).flat_map(|step| [(step, 0), (0, step)]));
        assert!(bulk == front.clone() && lattice.leq(&bulk, &front) && lattice.dominates(&front, &(5, 0)));
        let other = lattice.antichain([(2000, 0), (0, 5)]);
        assert_eq!(lattice.join(&front, &other).as_slice(), [(0, 999), (2000, 0)]);
        assert_eq!(lattice.meet(&front, &other).as_slice(), [(0, 5), (999, 0)]);
        assert_eq!(lattice.difference(&front, &other).as_slice(), [(0, 999)]);
        assert!(lattice.join_assign(&mut front, &other));
    });
    assert_eq!(narrow.count_total, 0);
    let wider =
        allocation_counter::measure(|| assert_eq!(lattice.antichain([(0, 2), (1, 1), (2, 0)]).len(), 3));
    assert_ne!(wider.count_total, 0);
}

#[test]
fn memory_follows_the_front_and_not_the_stream() {
    // A wide front, over and over: 8 MB of points, of which the sieve stops almost none.
    let stream = (0..1 << 20).map(|i: u32| [i % 4096, 4096 - i % 4096]);
    let usage = allocation_counter::measure(|| {
        assert_eq!(Antichains::new([natural(); 2]).antichain(stream).len(), 4096);
    });
    assert!(usage.bytes_max < 7 << 20, "{usage:?}");
}
