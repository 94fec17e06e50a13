use serde_json::json;

use crate::{Folder, records, search};

fn site() -> Folder {
    Folder::with([
        ("a.html", "<h1>Rent</h1>\n<p>The <b>tenant</b> shall pay"),
        ("b.md", "# Fees\n\nThe *tenant* shall\npay"),
        ("c.txt", "The <b>tenant</b> shall pay"),
    ])
}

#[test]
fn auto_goes_by_the_extension_and_reads_other_files_as_plain_text() {
    assert_eq!(site().matches(&["--markup", "auto", "\"tenant shall pay\"", "."]), ["./a.html", "./b.md"]);
    assert_eq!(site().matches(&["--markup", "auto", "b | @b", "."]), ["./a.html", "./c.txt"]);
}

#[test]
fn without_the_flag_one_note_tells_of_it() {
    let stderr = |args: &[&str]| site().search(&[&["-c", "tenant"], args].concat()).stderr;
    assert_eq!(
        stderr(&["a.html"]),
        "note: a.html: read as plain text; --markup html reads its text and structure\n"
    );
    assert!(stderr(&["."]).starts_with("note: read 2 files such as") && stderr(&["."]).lines().count() == 1);
    assert_eq!(stderr(&["c.txt"]) + &stderr(&["--markup", "none", "."]), "");
    for args in [&["@p"][..], &["--per", "@p", "a"]] {
        let run = search(args, "");
        assert!(run.status == Some(2) && run.stderr.contains("--markup"), "{run:?}");
    }
}

#[test]
fn a_name_that_no_document_had_gets_the_names_that_were_seen() {
    let stderr = |args: &[&str]| site().search(&[&["--markup", "auto", "-c"], args, &["."]].concat()).stderr;
    let seen = "the regions seen are @b, @em, @h1, @heading, @line, @p, @paragraph, @section, @sentence\n";
    assert_eq!(stderr(&["@em | @H1 | @p[id=x]"]), format!("note: no document has @H1 or @p[id=x]; {seen}"));
    assert_eq!(stderr(&["--per", "@li", "pay"]), format!("note: no document has @li; {seen}"));
    assert_eq!(stderr(&["@em @b @sentence"]), "");
}

#[test]
fn per_region_names_each_document_by_its_line_with_any_score() {
    for score in ["sum", "bm25"] {
        let args = ["--markup", "xml", "--per", "@sp[who=a]", "--score", score, "--json", "wood"];
        let run = search(&args, "<r><sp who='b'>wood</sp>\n<sp who='a'>the\nwood</sp></r>");
        let [record] = &records(&run)[..] else { panic!("{run:?}") };
        assert_eq!(
            json!([record["line"], record["witnesses"], record["snippets"][0]["line"]]),
            json!([2, [[1, 1]], 3])
        );
    }
    assert_eq!(search(&["--per", "@sentence", "-c", "a b"], "A b. A c. B a").stdout, "2\n");
    assert_eq!(search(&["--per", "@a b", "a"], "").status, Some(2));
}

#[test]
fn a_concordance_aligns_every_witness_of_all_files() {
    let folder = Folder::with([("a", "tea tea\ntea"), ("long", "東京 green teas, hot")]);
    let expected = "\
a:1:                tea   tea tea
a:1:           tea  tea   tea
a:2:       tea tea  tea
long:1: 東京 green  teas  , hot
";
    assert_eq!(folder.search(&["--concordance", "tea*", "a", "long"]).stdout, expected);
    let run = folder.search(&["--concordance", "--json", "-C", "1", "\"tea tea\"", "a"]);
    let second = json!({"path": "a", "line": 1, "interval": [1, 2], "bytes": [4, 11], "left": "tea ", "text": "tea\ntea", "right": ""});
    assert_eq!(records(&run)[1..], [second]);
}

#[test]
fn json_has_the_captures_of_each_witness_with_their_bytes_in_the_file() {
    let corpus =
        "<s><w pos='ADJ'>Big</w><w pos='ADJ'>r&#233;d</w><w pos='NOUN'>bus</w>\n<w pos='NOUN'>stop</w></s>";
    let at = |position: u32, source: &str, text: &str| {
        let start = corpus.find(source).unwrap();
        json!({"interval": [position, position], "bytes": [start, start + source.len()], "text": text})
    };
    let query = "block(repeat(2, 3, capture(kind, @w[pos=ADJ])), capture(head, @w[pos=NOUN])) | stop";
    let expected =
        json!([{"head": [at(2, "bus", "bus")], "kind": [at(0, "Big", "Big"), at(1, "r&#233;d", "réd")]}, {}]);
    for flags in [&[][..], &["-k", "0"], &["--top", "1", "--score", "bm25"]] {
        let run = search(&[&["--markup", "xml", "--json", query], flags].concat(), corpus);
        assert_eq!(records(&run)[0]["captures"], expected, "{flags:?}");
    }
    let second_line = &records(&search(&["--json", "--per", "line", "capture(x, b)"], "a\na b\nc\n"))[0];
    assert_eq!(second_line["captures"], json!([{"x": [{"interval": [1, 1], "bytes": [4, 5], "text": "b"}]}]));
    assert_eq!(records(&search(&["--json", "a"], "a"))[0].get("captures"), None);
}
