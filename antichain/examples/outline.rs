//! Minimal-interval semantics on a document that is a tree: the smallest sections that answer a query.
//!
//! A section lies below the one that holds it, and one extra element below them all makes a lattice. An
//! interval is then a section alone, a path of nested ones or, from that element, a whole subtree.

use std::error::Error;

use antichain::Antichains;
use order_core::prelude::*;
use order_core::{FiniteLattice, FinitePoset, IntervalsOf};

/// The number of each section, and its own text.
const BOOK: [(&str, &str); 7] = [
    ("1", "a book of suppers"),
    ("1.1", "porridge"),
    ("1.1.1", "pease served hot"),
    ("1.1.2", "oats served cold"),
    ("1.2", "soup"),
    ("1.2.1", "pease and ham"),
    ("1.2.2", "leek served hot"),
];

const FLOOR: &str = "";

fn main() -> Result<(), Box<dyn Error>> {
    let nesting = BOOK.iter().filter_map(|&(section, _)| Some((section, section.rsplit_once('.')?.0)));
    let floor = BOOK.iter().map(|&(section, _)| (FLOOR, section));
    let outline = FiniteLattice::try_from(FinitePoset::from_edges(nesting.chain(floor))?)?;
    let lattice = Antichains::new(IntervalsOf(outline));

    let word = |word| {
        let sections = BOOK.iter().filter(|(_, text)| text.split(' ').any(|each| each == word));
        lattice.antichain(sections.map(|&(section, _)| Some(section..=section)))
    };
    let pease_and_hot = lattice.meet(&word("pease"), &word("hot"));
    let answers = [
        ("pease AND hot", pease_and_hot.clone()),
        (
            "porridge AND (hot OR cold)",
            lattice.meet(&word("porridge"), &lattice.join(&word("hot"), &word("cold"))),
        ),
        ("oats AND ham", lattice.meet(&word("oats"), &word("ham"))),
        ("(pease AND hot) not containing leek", lattice.difference(&pease_and_hot, &word("leek"))),
    ];
    for (query, witnesses) in answers {
        println!("{query}");
        for witness in witnesses.into_iter().flatten() {
            match witness.into_inner() {
                (FLOOR, section) => println!("    all of {section}"),
                (inner, outer) if inner == outer => println!("    {inner}"),
                (inner, outer) => println!("    from {outer} down to {inner}"),
            }
        }
    }
    Ok(())
}
