//! The same documents match as under Tantivy's `QueryParser`.

use std::panic::{AssertUnwindSafe, catch_unwind};

use quickcheck::Gen;
use tantivy::collector::Count;

use super::{Library, WORDS};
use crate::random::{below, pick};

/// Writes random queries in the syntax that the two parsers share, without the differences that the guide lists.
pub(super) struct Writer<'a> {
    pub(super) g: &'a mut Gen,
    /// If so, a list has either operators or none.
    pub(super) is_conjunctive: bool,
}

impl Writer<'_> {
    fn operand(&mut self, depth: usize, in_field: bool) -> String {
        let g = &mut *self.g;
        let field =
            if in_field { "" } else { pick(g, &["", "", "", "title:", "body:", "note:", "meta.tag:"]) };
        let operand = match below(g, 12) {
            0..=2 if depth > 0 => format!("{field}({})", self.list(depth - 1, in_field || !field.is_empty())),
            3 => format!("{field}\"{} {}\"", pick(g, &WORDS), pick(g, &WORDS)),
            4 => format!("{field}\"{} {} {}\"", pick(g, &WORDS), pick(g, &WORDS), pick(g, &WORDS)),
            5 | 6 => {
                let typed =
                    ["kind:book", "kind:rare", "kind:IN [map rare]", "year:3", "year:[2 TO 6}", "(year:>=8)"];
                let others = ["pages:{1 TO 4]", "meta.size:1"];
                pick(g, &[&typed[..], &others].concat()).to_owned()
            }
            _ => format!("{field}{}", pick(g, &WORDS)),
        };
        let boost = if operand.contains("the") || operand.contains("NOT") {
            ""
        } else {
            pick(self.g, &["", "", "", "^2", "^0.5"])
        };
        operand + boost
    }

    /// Its first operand is not negated, and no two are alike.
    pub(super) fn list(&mut self, depth: usize, in_field: bool) -> String {
        let joints: &[&str] = match below(self.g, if self.is_conjunctive { 2 } else { 3 }) {
            0 => &[" ", " ", " +", " -", " NOT "],
            1 => &[" AND ", " OR ", " OR ", " AND -", " AND +", " OR +"],
            _ => &[" ", " +", " OR ", " AND ", " AND -"],
        };
        let mut operands = vec![self.operand(depth, in_field)];
        let mut list = format!("{}{}", pick(self.g, &["", "", "+"]), operands[0]);
        for _ in 0..below(self.g, 4) {
            let operand = self.operand(depth, in_field);
            let joint = pick(self.g, joints);
            if !(operands.contains(&operand) || (joint == " NOT " && operand.contains('^'))) {
                list = list + joint + &operand;
                operands.push(operand);
            }
        }
        list
    }
}

fn agrees(is_conjunctive: bool) {
    let g = &mut Gen::from_size_and_seed(100, 24);
    let library = Library::random(g, 450);
    let (mut theirs, mut ours) = (library.query_parser(), library.search_box.clone());
    if is_conjunctive {
        theirs.set_conjunction_by_default();
        ours = ours.with_conjunction_by_default();
    }
    let mut telling = 0;
    for _ in 0..300 {
        let typed = Writer { g, is_conjunctive }.list(2, false);
        // Tantivy refuses a query of stop words and exclusions. In a debug build, its phrases also fail an assertion of
        // their own under some exclusions.
        let Ok(their_query) = theirs.parse_query(&typed) else { continue };
        let Ok(expected) = catch_unwind(AssertUnwindSafe(|| library.matches(&their_query))) else { continue };
        let query = ours.parse(&typed).unwrap_or_else(|error| panic!("{typed}: {error}"));
        assert!(library.matches(&query) == expected, "{typed}");
        assert_eq!(library.searcher.search(&query, &Count).unwrap(), expected.len(), "{typed}");
        telling += usize::from(!expected.is_empty());
    }
    assert!(telling > 150, "only {telling} queries match anything");
}

#[test]
fn the_same_documents_match() {
    agrees(false);
}

#[test]
fn the_same_documents_match_with_conjunction_by_default() {
    agrees(true);
}

#[test]
fn the_differences_in_logic_are_those_of_the_guide() {
    let library = super::shelf();
    assert!(library.query_parser().parse_query("-jaguar").is_err());
    assert_eq!(library.numbers(&library.search_box.parse("-jaguar").unwrap()), [0, 3]);
    let differences: &[(&str, &[u32], &[u32])] = &[
        ("jaguar AND NOT car", &[], &[2]),
        ("cat OR -jaguar", &[2], &[0, 2, 3]),
        ("jaguar NOT car^2", &[1, 2], &[2]),
        ("+the^2 +cat", &[], &[2]),
        ("(jaguar NOT car)^2", &[1, 2], &[2]),
        ("(cat AND cat) iron", &[2], &[1, 2, 3]),
        ("jag*", &[], &[1, 2]),
    ];
    for &(typed, theirs, ours) in differences {
        assert_eq!(library.numbers(&library.query_parser().parse_query(typed).unwrap()), theirs, "{typed}");
        assert_eq!(library.numbers(&library.search_box.parse(typed).unwrap()), ours, "{typed}");
    }
    let (mut theirs, ours) =
        (library.query_parser(), library.search_box.clone().with_conjunction_by_default());
    theirs.set_conjunction_by_default();
    assert_eq!(library.numbers(&theirs.parse_query("jaguar cat OR glass").unwrap()), [1, 2]);
    assert_eq!(library.numbers(&ours.parse("jaguar cat OR glass").unwrap()), [2]);
    assert_eq!(library.numbers(&theirs.parse_query("jaguar cat AND fast").unwrap()), [1, 2]);
    assert_eq!(library.numbers(&ours.parse("jaguar cat AND fast").unwrap()), [2]);
}
