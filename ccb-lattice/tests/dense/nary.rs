use ccb_lattice::{
    Backend, Dense, DenseRef, Gap, Gapped, Interval, MAX_DISJOINT_OPERANDS, Operator, Position, Workspace,
};
use order_core::Top;

use crate::definitions::{self, Generic, completion, dense, generic};
use crate::operands::Operands;
use crate::random::check;

/// Compares on every back end, for every number of operands up to those given.
fn agree<P: Position>(
    views: &[DenseRef<'_, P>],
    definition: impl Fn(&[Generic<P>]) -> Generic<P>,
    operator: impl Fn(&mut Workspace<P>, &[DenseRef<'_, P>], &mut Dense<P>),
) {
    let generics: Vec<_> = views.iter().map(|&view| generic(view)).collect();
    let mut workspaces: Vec<_> = Backend::available().map(Workspace::with_backend).collect();
    let mut out = Dense::top();
    for count in (0..=views.len()).rev() {
        let want = dense(&definition(&generics[..count]));
        for workspace in &mut workspaces {
            operator(workspace, &views[..count], &mut out);
            assert_eq!(out, want, "of {:?}", &views[..count]);
        }
    }
}

#[test]
fn join_meet_ordered_and_block() {
    fn property<const COUNT: usize, const MOST: usize>(operands: Operands<u32, COUNT, MOST>) {
        let fold = |operator| {
            move |all: &[Generic<u32>]| {
                all.iter().fold(completion().top(), |a, b| definitions::binary(operator, &a, b))
            }
        };
        agree(&operands.views(), definitions::join, Workspace::join_all);
        agree(&operands.views(), definitions::meet, Workspace::meet_all);
        agree(&operands.views(), fold(Operator::Ordered), Workspace::ordered_all);
        agree(&operands.views(), fold(Operator::Block), Workspace::block_all);
    }
    check(120, property::<7, 20> as fn(_));
    check(6, property::<4, 400> as fn(_));
}

#[test]
fn gaps_are_chosen_jointly() {
    fn property<P: Position>(operands: Operands<P, 4, 10>, choices: (u8, u8, u8)) {
        let [x, y] = operands.distances;
        let menu = [
            Gap::NONE,
            Gap::exactly(1),
            Gap::at_most(2),
            Gap::new(1, 4).unwrap(),
            Gap::new(x.min(y), x.max(y)).unwrap(),
            Gap::new(2, u64::MAX).unwrap(),
            Gap::ANY,
        ];
        let gaps = [0, choices.0, choices.1, choices.2].map(|choice| menu[usize::from(choice) % menu.len()]);
        agree(
            &operands.views(),
            |all| definitions::chain(all, &gaps),
            |workspace, all, out| {
                let rest: Vec<_> =
                    all.iter().zip(gaps).skip(1).map(|(&operand, gap)| Gapped { gap, operand }).collect();
                workspace.block_with_gaps(all.first().copied().unwrap_or(DenseRef::TOP), &rest, out);
            },
        );
    }
    check(1500, property::<u32> as fn(_, _));
    check(200, property::<i8> as fn(_, _));
}

#[test]
fn disjoint_tries_every_order() {
    fn property<P: Position>(operands: Operands<P, 4, 8>, repeat: bool) {
        let mut views = operands.views();
        if repeat {
            views[2] = views[0];
        }
        agree(&views, definitions::disjoint, |workspace, all, out| workspace.disjoint(all, out).unwrap());
    }
    check(400, property::<u32> as fn(_, _));
    check(100, property::<i64> as fn(_, _));
}

#[test]
fn disjoint_works_up_to_its_limit() {
    // Each operand has every position but one of its own, so all differ and all collide.
    let operands: Vec<_> = (0..=MAX_DISJOINT_OPERANDS as u32)
        .map(|own| Dense::minimized((0..12).filter(|&at| at != own)))
        .collect();
    let views: Vec<_> = operands.iter().map(Dense::view).collect();
    let (mut workspace, mut out) = (Workspace::new(), Dense::top());
    workspace.disjoint(&views[1..], &mut out).unwrap();
    assert_eq!(out, Dense::minimized((0..3).map(|left| Interval::new(left, left + 9).unwrap())));
    assert_eq!(
        workspace.disjoint(&views, &mut out).unwrap_err().to_string(),
        "disjoint takes at most 10 operands, not 11"
    );
}

#[test]
fn at_least_is_the_join_of_meets() {
    fn property(operands: Operands<u32, 5, 8>, needed: u8) {
        let needed = usize::from(needed % 7);
        agree(
            &operands.views(),
            |all| definitions::at_least(needed, all),
            |workspace, all, out| workspace.at_least(needed, all, out),
        );
    }
    check(250, property as fn(_, _));
}

#[test]
fn a_join_of_thousands() {
    let terms: Vec<_> =
        (0..5000u32).map(|term| Dense::minimized((0..=term % 20).map(|round| round * 5000 + term))).collect();
    let mut out = Dense::top();
    Workspace::new().join_all(&terms.iter().map(Dense::view).collect::<Vec<_>>(), &mut out);
    assert_eq!(out, Dense::minimized((0..100_000u32).filter(|at| at / 5000 <= at % 20)));
}

#[test]
fn at_least_of_dozens_is_the_least_windows_with_so_many() {
    fn property(operands: Operands<u32, 30, 5>, missing: u8) {
        let views = operands.views();
        let needed =
            views.iter().filter(|it| !it.is_bottom()).count().saturating_sub(usize::from(missing % 8));
        let all = || views.iter().flat_map(Dense::intervals);
        let windows = Dense::minimized(all().flat_map(|a| all().map(move |b| a.span(b))).filter(|&window| {
            views.iter().filter(|operand| !operand.within(window).is_bottom()).count() >= needed
        }));
        let want =
            if views.iter().filter(|it| it.is_top()).count() >= needed { Dense::top() } else { windows };
        let mut out = Dense::top();
        Workspace::new().at_least(needed, &views, &mut out);
        assert_eq!(out, want);
    }
    check(25, property as fn(_, _));
}
