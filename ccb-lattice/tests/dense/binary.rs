use ccb_lattice::{Backend, Dense, DenseRef, Gap, Gapped, Interval, Operator, Position, Workspace};
use order_core::Poset;

use crate::definitions::{self, completion, dense, generic, operators};
use crate::operands::Operands;
use crate::random::check;

/// The same intervals in two arrays, so that points also take the path of wide intervals.
fn widened<P: Position>(a: DenseRef<'_, P>, test: impl FnOnce(DenseRef<'_, P>)) {
    test(if a.is_top() { a } else { DenseRef::from_ends(a.lefts(), a.rights()).unwrap() });
}

fn agree<P: Position>(a: DenseRef<'_, P>, b: DenseRef<'_, P>, distance: u64) {
    let (x, y) = (generic(a), generic(b));
    // One dirty buffer throughout, to show that nothing of an earlier result survives.
    let mut out = Dense::top();
    for operator in operators(distance) {
        let want = dense(&definitions::binary(operator, &x, &y));
        for backend in Backend::available() {
            let mut workspace = Workspace::with_backend(backend);
            workspace.apply(operator, a, b, &mut out);
            assert_eq!(out, want, "{operator:?} on {backend} of {a:?} and {b:?}");
            widened(a, |a| widened(b, |b| workspace.apply(operator, a, b, &mut out)));
            assert_eq!(out, want, "{operator:?} on {backend} of wide {a:?} and {b:?}");
        }
    }
    assert_eq!(a <= b, completion().leq(&x, &y));
    assert_eq!(a >= b, completion().leq(&y, &x));
    let order = [
        (a == b, Some(std::cmp::Ordering::Equal)),
        (a <= b, Some(std::cmp::Ordering::Less)),
        (a >= b, Some(std::cmp::Ordering::Greater)),
    ];
    assert_eq!(a.partial_cmp(&b), order.iter().find(|(holds, _)| *holds).and_then(|(_, ordering)| *ordering));
}

fn pair_agrees<P: Position, const MOST: usize>(operands: Operands<P, 2, MOST>) {
    agree(operands.all[0].view(), operands.all[1].view(), operands.distances[0]);
}

/// `.ci/arm` asks for this test by name.
#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
#[test]
fn neon_is_the_back_end() {
    assert_eq!(Backend::detect().to_string(), "neon");
    assert!(Backend::available().eq([Backend::PORTABLE, Backend::detect()]));
}

#[cfg(target_arch = "x86_64")]
#[test]
fn each_instruction_set_of_the_cpu_has_a_back_end() {
    let names: Vec<_> = Backend::available().map(|backend| backend.to_string()).collect();
    let has = |name: &str| names.iter().any(|available| available == name);
    assert!(has("portable"));
    assert_eq!(has("sse4"), is_x86_feature_detected!("sse4.2") && is_x86_feature_detected!("popcnt"));
    assert_eq!(has("avx2"), is_x86_feature_detected!("avx2") && is_x86_feature_detected!("bmi2"));
    assert_eq!(has("avx512"), is_x86_feature_detected!("avx512vbmi2"));
    assert_eq!(names.last(), Some(&Backend::detect().to_string()));
}

#[test]
fn around_the_vector_width() {
    check(600, pair_agrees::<u32, 40> as fn(_));
}

#[test]
fn in_the_hundreds() {
    check(50, pair_agrees::<u32, 400> as fn(_));
}

#[test]
fn in_the_thousands() {
    check(8, pair_agrees::<u32, 2500> as fn(_));
}

/// Wider registers take over where one operand is sparse and the other spans a few of their windows.
#[test]
fn a_sparse_operand_beside_a_long_one() {
    fn property(few: Operands<u32, 2, 450>, step: u8) {
        let [a, b] = &few.all[..] else { unreachable!() };
        let (long, short) = if a.cardinality() < b.cardinality() { (b, a) } else { (a, b) };
        let sparse = Dense::minimized(short.intervals().step_by(3 + usize::from(step % 12)));
        agree(sparse.view(), long.view(), few.distances[0]);
        agree(long.view(), sparse.view(), few.distances[1]);
    }
    check(150, property as fn(_, _));
}

/// Searches then go in batches, by strides that reach past the end of the long operand.
#[test]
fn a_rare_word_at_the_end_of_a_frequent_one() {
    for length in [1000u32, 1024, 1025] {
        let frequent = Dense::minimized((0..length).map(|index| 2 * index));
        let rare = Dense::minimized([1, 700, 1301].into_iter().chain(2 * length - 3..2 * length));
        agree(rare.view(), frequent.view(), 1);
        agree(frequent.view(), rare.view(), 1);
    }
}

/// Several batches, with stretches that the rare word skips, at each place where lanes compare differently.
#[test]
fn a_rare_word_throughout_a_frequent_one() {
    for (first, step) in [(0, 29), (0, 131), ((1 << 31) - 3001, 67), (u32::MAX - 6000, 41)] {
        let frequent = Dense::minimized((0..=3000).map(|index| first + 2 * index));
        let offsets = (0..=6000).rev().step_by(step).filter(|offset| !(2000..3500).contains(offset));
        let rare = Dense::minimized(offsets.map(|offset| first + offset));
        agree(rare.view(), frequent.view(), 1);
        agree(frequent.view(), rare.view(), 1);
    }
}

#[test]
fn other_position_types() {
    check(100, pair_agrees::<u8, 40> as fn(_));
    check(100, pair_agrees::<i8, 40> as fn(_));
    check(60, pair_agrees::<i32, 40> as fn(_));
    check(60, pair_agrees::<u64, 40> as fn(_));
    check(30, pair_agrees::<i64, 150> as fn(_));
}

#[test]
fn all_pairs_of_e5() {
    let intervals: Vec<_> =
        (0..5u32).flat_map(|left| (left..5).map(move |right| Interval::new(left, right).unwrap())).collect();
    let subset = |bits: u32| {
        intervals.iter().enumerate().filter(move |(i, _)| bits >> i & 1 == 1).map(|(_, &interval)| interval)
    };
    let mut all: Vec<_> =
        (0..1 << intervals.len()).filter_map(|bits| Dense::from_sorted(subset(bits)).ok()).collect();
    all.push(Dense::top());
    assert_eq!(all.len(), 133, "the sixth Catalan number, and top");
    for a in &all {
        all.iter().for_each(|b| agree(a.view(), b.view(), 1));
    }
}

#[test]
fn a_gap_between_two_operands() {
    fn property<const MOST: usize>(operands: Operands<u32, 2, MOST>, is_exact: bool) {
        let ([a, b], [x, y]) = (operands.views().try_into().unwrap(), operands.distances);
        let gap = if is_exact { Gap::exactly(x) } else { Gap::new(x.min(y), x.max(y)).unwrap() };
        let want = dense(&definitions::chain(&[generic(a), generic(b)], &[Gap::NONE, gap]));
        for backend in Backend::available() {
            let mut out = Dense::top();
            Workspace::with_backend(backend).block_with_gaps(a, &[Gapped { gap, operand: b }], &mut out);
            assert_eq!(out, want, "{backend}");
        }
    }
    check(1200, property::<30> as fn(_, _));
    check(80, property::<400> as fn(_, _));
}

#[test]
fn gaps_as_wide_as_the_type() {
    let (first, last) = (Dense::minimized([0]), Dense::minimized([u32::MAX]));
    let between = u64::from(u32::MAX) - 1;
    for (gap, matches) in [(between - 1, 0), (between, 1), (between + 1, 0)] {
        for backend in Backend::available() {
            let (mut out, rest) = (Dense::top(), Gapped { gap: Gap::exactly(gap), operand: last.view() });
            Workspace::with_backend(backend).block_with_gaps(first.view(), &[rest], &mut out);
            assert_eq!(out.cardinality(), matches, "{gap} on {backend}");
        }
    }
}

#[test]
fn width_and_extension() {
    fn property<P: Position>(operands: Operands<P, 2, 40>) {
        let ([a, b], [x, y]) = (operands.views().try_into().unwrap(), operands.distances);
        let whole = Interval::new(P::min_value(), P::max_value()).unwrap();
        let domain = b.intervals().reduce(Interval::span).unwrap_or(whole);
        for backend in Backend::available() {
            let (mut workspace, mut out) = (Workspace::with_backend(backend), Dense::top());
            workspace.max_width(x, a, &mut out);
            assert_eq!(out, dense(&definitions::max_width(x, &generic(a))), "{backend}");
            workspace.extend(x, y, a, domain, &mut out);
            assert_eq!(out, dense(&definitions::extend(x, y, &generic(a), Some(domain))), "{backend}");
        }
    }
    check(500, property::<u32> as fn(_));
    check(200, property::<i8> as fn(_));
}

#[test]
fn methods_and_symbols_name_the_right_operators() {
    fn property(operands: Operands<u32, 2, 12>) {
        let [a, b] = &operands.all[..] else { unreachable!() };
        let want = |operator| dense(&definitions::binary(operator, &generic(a.view()), &generic(b.view())));
        let named = [
            (Operator::Join, a.join(b)),
            (Operator::Join, a | b),
            (Operator::Meet, a.meet(b)),
            (Operator::Meet, a.view() & b.clone()),
            (Operator::NotContaining, a.difference(b)),
            (Operator::NotContaining, a - b.view()),
            (Operator::NotContaining, a.not_containing(b)),
            (Operator::SymmetricDifference, a.clone() ^ b),
            (Operator::Intersection, a.intersection(b)),
            (Operator::Containing, a.containing(b)),
            (Operator::ContainedIn, a.contained_in(b)),
            (Operator::NotContainedIn, a.not_contained_in(b)),
            (Operator::StrictlyContaining, a.strictly_containing(b)),
            (Operator::NotStrictlyContaining, a.not_strictly_containing(b)),
            (Operator::Ordered, a.ordered(b)),
            (Operator::Block, a.block(b)),
        ];
        named.into_iter().for_each(|(operator, got)| assert_eq!(got, want(operator), "{operator:?}"));
        assert_eq!(!a, if a.cardinality() == 0 { DenseRef::TOP } else { DenseRef::BOTTOM });
    }
    check(200, property as fn(_));
}
