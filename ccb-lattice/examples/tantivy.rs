//! Indexes the text files under a folder with Tantivy, and prints the best snippets for an interval query.
//!
//!     cargo run -p ccb-lattice --features with-tantivy-0_27 --example tantivy -- samples 'pease < hot'

use std::{env, error::Error, fs, path::PathBuf};

use ccb_lattice::relevance::SnippetOptions;
use ccb_lattice::tantivy_0_27::IntervalField;
use tantivy::collector::TopDocs;
use tantivy::schema::{STORED, Schema, TEXT, Value};
use tantivy::{Index, TantivyDocument, doc};

fn main() -> Result<(), Box<dyn Error>> {
    let [_, folder, query] = &env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: tantivy FOLDER QUERY".into());
    };
    let mut schema = Schema::builder();
    let (name, body) = (schema.add_text_field("name", STORED), schema.add_text_field("body", TEXT | STORED));
    let index = Index::create_in_ram(schema.build());
    let query =
        IntervalField::new(&index, body).and_then(|field| field.parse(query)).map_err(|e| e.to_string())?;

    let (mut writer, mut folders) = (index.writer(50_000_000)?, vec![PathBuf::from(folder)]);
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(folder)? {
            let entry = entry?;
            if entry.file_type()?.is_dir() {
                folders.push(entry.path());
            } else if let Ok(text) = fs::read_to_string(entry.path()) {
                writer.add_document(doc!(name => entry.path().display().to_string(), body => text))?;
            }
        }
    }
    writer.commit()?;

    let searcher = index.reader()?.searcher();
    for (score, hit) in searcher.search(&query, &TopDocs::with_limit(10).order_by_score())? {
        let document: TantivyDocument = searcher.doc(hit)?;
        println!(
            "{score:.3} {}",
            document.get_first(name).and_then(|name| name.as_str()).unwrap_or_default()
        );
        for snippet in query.snippets(&searcher, hit, 3, SnippetOptions::default())? {
            println!("{:>7}: {}", snippet.line(), snippet.to_html().replace('\n', " "));
        }
    }
    Ok(())
}
