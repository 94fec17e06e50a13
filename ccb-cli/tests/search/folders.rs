use crate::Folder;

fn project() -> Folder {
    let texts =
        ["b.txt", "a/z.md", "c.log", "d.tmp", "e.bak", ".hidden", ".git/config"].map(|name| (name, "word"));
    Folder::with(texts.into_iter().chain([
        (".gitignore", "*.log"),
        (".ignore", "*.tmp"),
        (".rgignore", "*.bak"),
    ]))
}

#[test]
fn ignored_and_hidden_files_are_left_out_unless_asked_for() {
    let folder = project();
    let matches = |option: &[&str]| folder.matches(&[option, &["word", "."]].concat()).join(" ");
    assert_eq!(matches(&[]), "./a/z.md ./b.txt");
    assert_eq!(matches(&["--no-ignore"]), "./a/z.md ./b.txt ./c.log ./d.tmp ./e.bak");
    assert_eq!(matches(&["--hidden"]), "./.git/config ./.hidden ./a/z.md ./b.txt");
    assert_eq!(matches(&["-g", "*.md", "-g", "*.log"]), "./a/z.md ./c.log");
    assert_eq!(matches(&["-g", "!*.md"]), "./b.txt");
}

#[test]
fn named_files_are_always_searched_and_in_the_order_given() {
    assert_eq!(project().matches(&["word", "c.log", ".hidden", "a"]), ["c.log", ".hidden", "a/z.md"]);
}

#[cfg(unix)]
#[test]
fn links_are_followed_on_request_and_a_loop_is_an_error() {
    let folder = Folder::with([("in/a", "word"), ("out", "word")]);
    std::os::unix::fs::symlink("../out", folder.0.path().join("in/link")).unwrap();
    std::os::unix::fs::symlink(".", folder.0.path().join("in/again")).unwrap();
    assert_eq!(folder.matches(&["word", "in"]), ["in/a"]);
    assert_eq!(folder.matches(&["word", "in/link"]), ["in/link"]);
    let run = folder.search(&["--follow", "--count", "word", "in"]);
    assert_eq!((run.status, &*run.stdout), (Some(2), "2\n"));
    assert!(run.stderr.contains("loop"), "{run:?}");
}

#[test]
fn the_output_does_not_depend_on_the_threads() {
    // More files than may wait for their turn, and under this memory limit some must be searched alone.
    let names: Vec<String> = (0..200).map(|number| format!("{number:03}")).collect();
    let text = |number: usize| {
        if number % 40 == 1 { "a b\n".repeat(9000) } else { "a\0"[..1 + number % 7 / 6].into() }
    };
    let folder = Folder::with(names.iter().enumerate().map(|(number, name)| (&**name, text(number))));
    for format in ["--json", "--top=20"] {
        let [one, many] =
            ["-j1", "-j8"].map(|threads| folder.search(&[format, threads, "--max-memory=1", "a", "."]));
        assert_eq!((one.status, many.status), (Some(0), Some(0)));
        assert!(one.stdout == many.stdout && one.stderr == many.stderr);
        assert!(one.stderr.lines().is_sorted() && (format != "--json" || one.stdout.lines().is_sorted()));
    }
}
