//! What `near`, `ordered_near` and `any` cost, each as a ratio to a query without them.
//!
//! `cargo bench -p ccb-lattice --bench alternatives -- FILE` takes the file as one document.

use std::collections::HashMap;
use std::error::Error;
use std::hint::black_box;
use std::time::{Duration, Instant};

use ccb_lattice::DenseRef;
use ccb_lattice::query::{Evaluator, Plan, Term};

struct Document<'a> {
    length: u32,
    positions: HashMap<&'a str, Vec<u32>>,
}

struct Timing {
    best: Duration,
    witnesses: usize,
}

impl<'a> Document<'a> {
    fn new(text: &'a str) -> Self {
        let mut document = Self { length: 0, positions: HashMap::new() };
        for word in text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()) {
            document.positions.entry(word).or_default().push(document.length);
            document.length += 1;
        }
        document
    }

    fn time(&self, query: &str) -> Result<Timing, Box<dyn Error>> {
        let plan = Plan::new(&query.parse()?)?;
        let positions = plan.terms().iter().map(|term| match term {
            Term::Word(word) if let Some(found) = self.positions.get(word.as_str()) => {
                DenseRef::from_positions(found)
            }
            _ => Ok(DenseRef::BOTTOM),
        });
        let positions = positions.collect::<Result<Vec<_>, _>>()?;
        let (mut evaluator, mut timing) = (Evaluator::new(), Timing { best: Duration::MAX, witnesses: 0 });
        for _ in 0..9 {
            let start = Instant::now();
            timing.witnesses =
                black_box(evaluator.run(&plan, self.length, |term| positions[term.index()])?).cardinality();
            timing.best = timing.best.min(start.elapsed());
        }
        Ok(timing)
    }

    fn compare(&self, name: &str, query: &str, peer: &str) -> Result<(), Box<dyn Error>> {
        let (ours, theirs) = (self.time(query)?, self.time(peer)?);
        let ratio = ours.best.as_secs_f64() / theirs.best.as_secs_f64();
        println!(
            "{name:<52} {ratio:>6.2} {:>9.1?} {:>9.1?} {:>9} {:>9}",
            ours.best, theirs.best, ours.witnesses, theirs.witnesses
        );
        Ok(())
    }
}

fn block(operands: impl Iterator<Item = String>) -> String {
    format!("block({})", operands.collect::<Vec<_>>().join(", "))
}

fn main() -> Result<(), Box<dyn Error>> {
    let path =
        std::env::args().skip(1).find(|argument| !argument.starts_with("--")).ok_or("give a text file")?;
    let text = String::from_utf8_lossy(&std::fs::read(path)?).to_lowercase();
    let document = Document::new(&text);
    println!(
        "{:<52} {:>6} {:>9} {:>9} {:>9} {:>9}",
        "query", "ratio", "time", "peer's", "witnesses", "peer's"
    );
    for words in ["of, the, a", "the, of, a, to, in", "water, of, the", "small, bird, of", "of, the, of"] {
        let width = 4 + words.split(',').count();
        for (name, peer) in [("near", "disjoint"), ("ordered_near", "ordered")] {
            let query = format!("{name}(4, {words})");
            document.compare(&query, &query, &format!("maxwidth({width}, {peer}({words}))"))?;
        }
    }
    for query in
        ["near(4, any(a, the), of, any(to, in))", r#"near(4, any(a, "of the"), water, any(to, "in the"))"#]
    {
        document.compare(query, query, &query.replace("any(", "join("))?;
    }

    // The peer is the same 32 alternatives as the operands of one block, and then the same query with `OR`.
    let words = ["the", "of", "a", "to", "in", "or", "and", "as"];
    for (name, is_mixed) in [("words", false), ("words and phrases", true)] {
        let alternatives = |operand: usize| {
            let word = |step: usize| words[(operand + step) % words.len()];
            let phrase =
                |step| if is_mixed { format!("\"{} {}\"", word(0), word(step)) } else { word(step).into() };
            [word(0).into(), word(1).into(), phrase(2), phrase(3)]
        };
        let query = block((0..8).map(|operand| format!("any({})", alternatives(operand).join(", "))));
        let peer = block((0..8).flat_map(alternatives));
        document.compare(&format!("8 x 4 {name}, to a block of 32"), &query, &peer)?;
        document.compare(&format!("8 x 4 {name}, to OR for any"), &query, &query.replace("any(", "join("))?;
    }

    // Real text ends a block of 32 after a few operands. Here both go through all of theirs.
    let cycle: Vec<String> = (0..32).map(|number| format!("w{number}")).collect();
    let text = (cycle.join(" ") + " ").repeat(30_000);
    let document = Document::new(&text);
    for (name, is_mixed) in [("words", false), ("words and phrases", true)] {
        let list = |operand: usize| {
            let word = |step: usize| cycle[(operand + step) % cycle.len()].clone();
            let phrase = |step| if is_mixed { format!("\"{} {}\"", word(0), word(1)) } else { word(step) };
            [word(0), word(8), word(16), phrase(24)]
        };
        let query = block((0..8).map(|operand| format!("any({})", list(operand).join(", "))));
        document.compare(
            &format!("8 x 4 {name} in a cycle, to a block of 32"),
            &query,
            &block(cycle.iter().cloned()),
        )?;
    }
    Ok(())
}
