//! `--score bm25`.

use serde_json::Value;

use crate::support::Run;
use crate::{Folder, records, search};

const LINES: [&str; 6] =
    ["hot tea", "", "cold cold porridge in a pot", "nothing at all", "cold day, and not so hot", "hot cold"];

fn scores(run: &Run) -> Vec<f64> {
    records(run).iter().map(|record| record["score"].as_f64().unwrap()).collect()
}

/// Robertson's formula, with the idf of Lucene.
fn plain_bm25(query: &[&str], line: &str) -> f64 {
    let words = |line: &str| line.split_whitespace().count() as f64;
    let count = |line: &str, word| line.split([' ', ',']).filter(|other| *other == word).count() as f64;
    let average = LINES.map(words).iter().sum::<f64>() / 6.0;
    let part = |&word| {
        let documents = LINES.iter().filter(|line| count(line, word) > 0.0).count() as f64;
        let (idf, frequency) = ((1.0 + (6.5 - documents) / (documents + 0.5)).ln(), count(line, word));
        idf * 2.2 * frequency / (frequency + 1.2 * (0.25 + 0.75 * words(line) / average))
    };
    query.iter().map(part).sum()
}

#[test]
fn statistics_are_those_of_all_documents_however_they_are_stored() {
    let names = ["0", "1", "2", "3", "4", "5"];
    let halves = [("a", LINES[..3].join("\n")), ("b", LINES[3..].join("\r\n"))];
    let arguments = ["--json", "--score=bm25:0", "cold OR hot OR tea"];
    let wanted = [0, 2, 4, 5].map(|line| plain_bm25(&["cold", "hot", "tea"], LINES[line]));
    for run in [
        search(&[&arguments[..], &["--per=line"]].concat(), LINES.join("\n")),
        Folder::with(halves).search(&[&arguments[..], &["--per=line", "a", "b"]].concat()),
        Folder::with(names.into_iter().zip(LINES)).search(&[&arguments[..], &["-j3", "."]].concat()),
    ] {
        let found = scores(&run);
        assert_eq!(found.len(), wanted.len(), "{run:?}");
        assert!(found.iter().zip(wanted).all(|(found, wanted)| (found - wanted).abs() < 1e-12), "{found:?}");
    }
}

#[test]
fn words_that_stand_close_rank_higher() {
    let text = "x hot x x x x x x x x cold\nx x x x x x x x x hot cold\nx\n";
    let run = search(&["--json", "--top=2", "--per=line", "--score=bm25", "hot OR cold"], text);
    assert_eq!(records(&run).iter().map(|record| &record["line"]).collect::<Vec<_>>(), [2, 1]);
}

#[test]
fn the_first_snippet_shows_the_most_of_the_query() {
    let text = ["a", "b", "c", "c a x b"].join(&" x".repeat(100).replace('x', "x\n"));
    let run = search(&["--json", "--score=bm25", "-C0", "a OR b OR c"], text);
    let snippet = &records(&run)[0]["snippets"][0];
    assert_eq!((&snippet["text"], &snippet["line"]), (&"c a x b".into(), &301.into()));
}

#[test]
fn standard_input_gives_what_a_file_gives() {
    let text = format!("é\n\n{}", LINES.join("\n\n東\n"));
    let utf16: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect();
    let shift_jis = b"\x93\x8c\n\n\x93\x8c hot\n\n\xb1 cold".to_vec();
    for (bytes, encoding) in [(text.into_bytes(), "-Eutf-8"), (utf16, "-Eutf-8"), (shift_jis, "-Eshift_jis")]
    {
        for per in ["--per=file", "--per=paragraph", "--per=line"] {
            let arguments = ["--json", "--score=bm25", encoding, per, "hot OR cold OR \"a pot\""];
            let mut from_file =
                records(&Folder::with([("a", &bytes)]).search(&[&arguments[..], &["a"]].concat()));
            from_file.iter_mut().for_each(|record| record["path"] = Value::from("<stdin>"));
            assert!(!from_file.is_empty());
            assert_eq!(records(&search(&arguments, &bytes)), from_file, "{per}");
        }
    }
}

#[test]
fn faults_are_told_once_and_no_input_is_none() {
    let run = Folder::with([("a", &b"caf\xe9 hot"[..])]).search(&["--score=bm25", "hot", "a", "lost"]);
    assert_eq!((run.status, run.stderr.lines().count()), (Some(2), 2), "{run:?}");
    assert_eq!(search(&["--score=bm25", "hot"], b"caf\xe9 hot").stderr.lines().count(), 1);
    assert_eq!(search(&["--score=bm25", "--per=line", "hot"], "").status, Some(1));
    assert_eq!(scores(&search(&["--json", "--score=bm25", "NOT hot"], "")), [0.0]);
    assert_eq!(Folder::with([(".hidden", "hot")]).search(&["--score=bm25", "hot", "."]).status, Some(1));
}

#[test]
fn a_plain_query_is_ranked_by_relevance_unless_told_otherwise() {
    let text = "cold tea, and more tea\nhot porridge\nhot tea\ntea\n";
    let run = |flags: &[&str]| {
        crate::search(&[&["--json", "--per", "line", "-n", "9"], flags].concat(), text).stdout
    };
    let plain = run(&["--syntax", "plain", "Hot tea?"]);
    assert!(plain.starts_with(r#"{"path":"<stdin>","line":3,"#), "{plain}");
    assert_eq!(plain, run(&["--score", "relevance", "hot OR tea"]));
    assert_eq!(run(&["--syntax", "plain", "--score", "sum", "Hot tea?"]), run(&["hot OR tea"]));
}
