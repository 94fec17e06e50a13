//! Searches a file of lines, and shows the ten best: `cargo run --example lines -- 'hot OR cold' samples/rhyme.txt`.

use ccb_lattice::memory::MemoryIndex;
use ccb_lattice::query::{Plan, Query};
use ccb_lattice::relevance::{InverseWidth, SnippetOptions};
use ccb_lattice::search::{Engine, simple_words};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, query, path] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: lines QUERY FILE".into());
    };
    let text = String::from_utf8_lossy(&std::fs::read(path)?).into_owned();
    let lines: Vec<&str> = text.lines().collect();
    let mut index = MemoryIndex::new();
    for line in &lines {
        index.add_text(line)?;
    }

    let plan = Plan::new(&Query::parse(query)?)?;
    let mut engine = Engine::new();
    println!("{} of {} lines match", engine.count(&index, &plan)?, lines.len());
    for hit in engine.best(&index, &plan, &InverseWidth, 10)? {
        let (line, options) = (lines[hit.document as usize], SnippetOptions::default());
        println!("line {}, score {:.2}", hit.document + 1, hit.score);
        for snippet in engine.snippets(&index, &plan, hit.document, line, &simple_words(line), 2, options)? {
            println!("  {snippet}");
        }
    }
    Ok(())
}
