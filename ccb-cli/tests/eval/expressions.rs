//! Values and errors that the vectors leave out.

use crate::support::ccb;

#[track_caller]
fn gives(over: &str, expression: &str, value: &str) {
    let run = ccb(&["eval", "--over", over, expression], "");
    assert_eq!((run.status, run.stdout.trim_end(), run.stderr.as_str()), (Some(0), value, ""));
}

#[track_caller]
fn fails(over: &str, expression: &str, cause: &str) {
    let run = ccb(&["eval", "--over", over, expression], "");
    assert_eq!((run.status, run.stdout.as_str()), (Some(2), ""), "{run:?}");
    assert!(run.stderr.contains(cause), "{run:?}");
}

#[test]
fn infix_operators_and_truth_values() {
    gives("..", "{[0]} < {[2]} OR {[7]} - {[9]}", "{[0..2],[7]}");
    gives("-2..2", "NOT {} AND _", "{[-2],[-1],[0],[1],[2]}");
    gives("..", "leq(windows(2), _)", "true");
    gives("..", "leq(_, windows(2))", "false");
}

#[test]
fn the_empty_domain_is_boolean() {
    gives("0..-1", "_", "{}");
    gives("1..0", "rank({} -> {})", "1");
    gives("1..0", "critical({})", "{[]}");
    gives("1..0", "extend(1, 1, {[]})", "{[]}");
}

#[test]
fn critical_sets_read_back() {
    gives("..", "{(..2],[3..6],[8..)}", "{(..2],[3..6],[8..)}");
    gives("0..", "critical({})", "{[0..)}");
    gives("0..9", "{(..2],[8..)}", "{[0..2],[8..9]}");
    gives("..", "from_critical({[0..9],[3..4]})", "{...[-1],[10]...}");
}

#[test]
fn endless_literals_stop_with_the_domain() {
    gives("0..5", "{...[1],[3..4]...}", "{[0],[1],[3..4],[4..5]}");
    gives("7..9", "{...[0..1]...}", "{[7..8],[8..9]}");
}

#[test]
fn a_literal_must_lie_in_the_domain() {
    fails("0..3", "{[1],[3..4]}", "position 4, which is outside the domain 0..3");
    fails("0..", "{[-1]...}", "position -1");
    fails("0..3", "from_critical({(..9]})", "position 9");
    fails("1..0", "{[0]}", "position 0");
}

#[test]
fn proximity_operators_take_finite_operands() {
    gives("..", "near(1, {[0],[9]}, {[-2],[3],[10]})", "{[-2..0],[9..10]}");
    gives("..", "block({[0],[1]}, gap(2, 3), {[3],[9]})", "{[0..3]}");
    gives("..", "disjoint({[0],[4]}, {[0],[4]})", "{[0..4]}");
    gives("..", "atleast(2, {[0]}, {[4]}, {[5]})", "{[0..4],[4..5]}");
    gives("..", "extend(2, 1, {[0],[7]})", "{[-2..1],[5..8]}");
    gives("0..7", "extend(2, 1, {[0],[7]})", "{[0..1],[5..7]}");
    gives("0..999999999999", "before(_, {[500000000000]})", "{[0]...[499999999999]}");
    fails("0..", "near(1, _, {[3]})", "the endless run [0]...");
    fails("..", "block({[0]}, gap(0, 1), {...[4]})", "the endless run ...[4]");
    fails("0..999999999999", "disjoint(_, _)", "at most 4194304 intervals");
}

#[test]
fn nothing_wraps_at_64_bits() {
    let past = "position 9223372036854775808, which does not fit in 64 bits";
    fails("..", "block({[9223372036854775807]}, _)", past);
    fails("..", "critical({[9223372036854775807]})", past);
    fails("..", "_ - {[9223372036854775807]}", past);
    fails("..", "windows(9223372036854775809)", past);
    fails("0..", "extend(0, 1, {[9223372036854775807]})", past);
    fails("..0", "extend(1, 0, {[-9223372036854775808]})", "position -9223372036854775809");
    gives("..", "from_critical(critical({[9223372036854775807]}))", "{[9223372036854775807]}");
    gives("..9223372036854775807", "block({[9223372036854775807]}, _)", "{}");
    // 2^127 + 2^63 + 1
    gives(
        "-9223372036854775808..9223372036854775807",
        "rank({[]})",
        "170141183460469231740910675752738881537",
    );
}

#[test]
fn errors_name_the_cause() {
    fails("..", "{[0]} OR {[5..3]}", "ends before it starts\n  {[0]} OR {[5..3]}\n            ^");
    fails("0..", "rank({[1]})", "rank needs a finite domain");
    fails("..", "porridge", "  porridge\n  ^^^^^^^^");
    fails("9..3", "{}", "the domain ends before it starts");
}

#[test]
fn a_value_that_keeps_doubling_is_stopped() {
    // Each step extends every interval to the left and to the right, by half as much as the step before.
    let doubled = |steps: u32| {
        (0..steps).fold("{[0]}".to_owned(), |inner, step| {
            format!("near(0, {inner}, windows({}))", 1u64 << (50 - step))
        })
    };
    let over = format!("-{0}..{0}", 1u64 << 60);
    assert_eq!(ccb(&["eval", "--over", &over, &doubled(5)], "").stdout.matches('[').count(), 32);
    fails(&over, &doubled(48), "more than 1048576 runs at once");
}

#[test]
fn a_long_chain_keeps_the_order_of_its_operands() {
    let points: Vec<String> = (0..1000).map(|position| format!("{{[{position}]}}")).collect();
    for function in ["ordered", "block"] {
        gives("..", &format!("{function}({})", points.join(",")), "{[0..999]}");
        gives("..", &format!("{function}({},{{[0]}})", points.join(",")), "{}");
    }
}

#[test]
fn the_deepest_expression_is_evaluated() {
    gives("..", &format!("{}{{[1]}}{}", "meet({[0]}, ".repeat(255), ")".repeat(255)), "{[0..1]}");
}
