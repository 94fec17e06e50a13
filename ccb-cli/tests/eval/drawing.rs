//! `--draw`.

use crate::support::ccb;

/// The lines after the value.
fn drawing(over: &str, expression: &str) -> Vec<String> {
    let run = ccb(&["eval", "--draw", "--over", over, expression], "");
    assert_eq!(run.status, Some(0), "{run:?}");
    run.stdout.lines().skip(1).map(str::to_owned).collect()
}

#[test]
fn overlapping_intervals_get_different_rows() {
    #[rustfmt::skip]
    let expected = [
        "├─────┤        ●",
        "      ├──┤",
        "┬──┬──┬──┬──┬──┬──┬──",
        "0  1  2  3  4  5  6",
    ];
    assert_eq!(drawing("0..6", "{[0..2],[2..3],[5]}"), expected);
}

#[test]
fn infinite_intervals_run_off_the_ruler() {
    #[rustfmt::skip]
    let expected = [
        "←──┤     ├────→",
        "⋯──┬──┬──┬──⋯──",
        "   2  3  4",
    ];
    assert_eq!(drawing("..", "critical({[3]})"), expected);
}

#[test]
fn long_runs_and_gaps_are_skipped() {
    #[rustfmt::skip]
    let expected = [
        "●  ●  ●  ⋯     ⋯   ●   ●   ●",
        "┬──┬──┬──┬──⋯──┬───┬───┬───┬───",
        "0  1  2  3     996 997 998 999",
    ];
    assert_eq!(drawing("..", "{[0]...[999]}"), expected);
    assert_eq!(drawing("..", "{[0]...}")[0], "●  ●  ●  ⋯");
}

#[test]
fn a_wide_drawing_wraps_and_a_huge_one_stops() {
    let points: Vec<String> = (0..1000).map(|index| format!("[{}]", index * 2)).collect();
    let run = ccb(&["eval", "--draw", &format!("{{{}}}", points.join(","))], "");
    assert!(run.stdout.lines().skip(1).all(|line| line.chars().count() <= 100));
    assert_eq!(run.stdout.matches('●').count(), 200);
    assert!(run.stderr.contains("stops after 200"));
}

#[test]
fn the_ends_of_the_type_can_be_drawn() {
    let lines = drawing("..", "{...[-9223372036854775808],[9223372036854775807]...}");
    assert_eq!(lines.concat().matches('●').count(), 6);
}

#[test]
fn a_value_without_positions_has_no_drawing() {
    for expression in ["{}", "{[]}", "rank(_)", "leq(_, _)"] {
        assert_eq!(drawing("0..3", expression), [""; 0]);
    }
}
