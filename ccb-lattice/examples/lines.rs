//! Searches a file of lines, and shows the ten best: `cargo run --example lines -- 'hot OR cold' samples/rhyme.txt`.

use ccb_lattice::memory::MemoryIndex;
use ccb_lattice::search::Search;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, query, path] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: lines QUERY FILE".into());
    };
    let text = String::from_utf8_lossy(&std::fs::read(path)?).into_owned();
    let lines: Vec<&str> = text.lines().collect();
    let index = MemoryIndex::from_texts(&lines)?;

    let mut search = Search::new(&index, query)?;
    println!("{} of {} lines match", search.count()?, lines.len());
    for hit in search.top(10)? {
        println!("line {}, score {:.2}", hit.document + 1, hit.score);
        for snippet in search.snippets(hit.document, lines[hit.document as usize])? {
            println!("  {snippet}");
        }
    }
    Ok(())
}
