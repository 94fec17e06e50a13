//! `--passages`.

use serde_json::json;

use crate::{Folder, records, search};

#[test]
fn the_best_passages_of_a_folder_do_not_depend_on_the_threads() {
    let (filler, answer) = ("Nothing is said here. ".repeat(40), "The kettles boil at dawn.");
    let files = [
        ("a.txt", format!("{filler}One kettle rusts. {filler}")),
        ("b.txt", format!("{filler}\n{answer} {filler}")),
    ];
    let folder = Folder::with(files);
    let ask = |threads| {
        let flags = ["--json", "--syntax", "plain", "--language", "en", "--passages", "5", "-j", threads];
        folder.search(&[&flags[..], &["When does the kettle boil?", "a.txt", "b.txt"]].concat())
    };
    let (run, start) = (ask("1"), filler.len() + 1);
    let [found] = &records(&run)[..] else { panic!("{}", run.stdout) };
    assert_eq!(
        [&found["path"], &found["line"], &found["text"]],
        [&json!("b.txt"), &json!(2), &json!(answer)]
    );
    assert_eq!(found["bytes"], json!([start, start + answer.len()]));
    assert_eq!(found["highlights"][0], json!({"bytes": [start + 4, start + 11], "in_text": [4, 11]}));
    assert_eq!(ask("2").stdout, run.stdout);
}

#[test]
fn a_passage_of_markup_has_the_text_that_is_seen_and_the_bytes_of_the_file() {
    let page = "<h1>Menu</h1>\n<p>Tea &amp; <b>hot</b> toast.</p>";
    let found = &records(&search(&["--json", "--markup", "html", "--passages", "3", "hot"], page))[0];
    assert_eq!(
        [&found["text"], &found["line"], &found["bytes"]],
        [&json!("Tea & hot toast."), &json!(2), &json!([17, 44])]
    );
}

#[test]
fn what_has_no_passage_is_explained() {
    let run = search(&["--passages", "2", "hot < cold"], "hot and cold");
    assert!(run.status == Some(1) && run.stderr.contains("fits --passages"), "{}", run.stderr);
    let run = search(&["--passages", "2", "--score", "sum", "hot"], "hot");
    assert!(run.status == Some(2) && run.stderr.contains("no other --score"), "{}", run.stderr);
}
