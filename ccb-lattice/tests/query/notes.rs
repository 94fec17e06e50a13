use ccb_lattice::query::{Analyzer, NoteKind, Query, SimpleAnalyzer, Slot};

fn assert_notes(kind: NoteKind, cases: &[(&str, &str, &str)]) {
    for &(source, place, advice) in cases {
        let notes = Query::notes(source, &SimpleAnalyzer).unwrap();
        let [note] = &notes[..] else { panic!("{source}: {notes:?}") };
        assert_eq!((note.kind(), &source[note.span()]), (kind, place), "{note}");
        assert!(note.to_string().contains(advice), "{source}: {note}");
    }
}

#[test]
fn ignored_symbols_are_named() {
    let cases = [
        ("learn C++ or C++", "C++", "`++`"),
        ("\"the C# book\"", "C#", "same as C"),
        (".NET", ".NET", "`.`"),
        ("$5", "$5", "`$`"),
        ("20°", "20°", "`°`"),
        ("std::vec", "std::vec", "same as \"std vec\""),
        ("__init__", "__init__", "`__`"),
        ("x=1", "x=1", "`=`"),
        ("\"a + b\"", "+", "leave it out"),
        ("a~b", "a~b", "`~`"),
        ("harbor~1+", "harbor~1+", "`+`"),
    ];
    assert_notes(NoteKind::IgnoredPunctuation, &cases);
}

#[test]
fn the_syntax_of_other_engines_is_translated() {
    let cases = [
        ("!fox", "!fox", "NOT fox"),
        ("+fox hound", "+fox", "required"),
        ("~fox", "~fox", "fox~"),
        ("tea%", "tea%", "tea*"),
        ("^fox", "^fox", "write fox"),
        ("fox.*hound", "fox.*hound", "slashes"),
        (r"\bfox\b", r"\bfox\b", "slashes"),
        (r"fox\|hound", r"fox\", "A OR B"),
        ("cat w/3 dog", "w/3", "near(3, A, B)"),
        ("cat PRE/2 dog", "PRE/2", "ordered_near(2, A, B)"),
        ("neglig!", "neglig!", "neglig*"),
        ("Neglig! AND harm", "Neglig!", "Neglig*"),
        ("\"gross neglig!\"", "\"gross neglig!\"", "neglig*"),
        ("random$ trial", "random$", "random*"),
        ("random$2", "random$2", "random*"),
        ("wom#n", "wom#n", "wom?n"),
        ("cat N5 dog", "N5", " near(5, A, B)"),
        ("cat w2 (dog)", "w2", "ordered_near(2, A, B)"),
        ("cat adj3 dog", "adj3", " near(2, A, B)"),
        ("cat adj dog", "adj", "block"),
        ("cat w/s dog", "w/s", "@sentence"),
        ("cat NEAR dog", "NEAR", "near(5, A, B)"),
        ("cat ADJ dog", "ADJ", "block"),
        ("cat XOR (dog)", "XOR", "(A NOT B)"),
        ("(cat dog)~4", "~4", "near(4, A, B)"),
        ("cat^2 dog", "cat^2", "boost"),
        ("\"cat dog\"^0.5", "^0.5", "boost"),
        ("title:cat", "title:cat", "field"),
        ("title:\"cat dog\"", "title:", "field"),
        ("/cat/i", "/cat/i", "flags"),
        ("'hot dog' OR cat", "'hot dog'", "\"hot dog\""),
        ("\"cat OR dog\"", "\"cat OR dog\"", "in quotes"),
    ];
    assert_notes(NoteKind::ForeignSyntax, &cases);
}

#[test]
fn an_operator_inside_a_name_is_pointed_out() {
    let cases = [
        ("ptr->next", "ptr->next", "\"ptr next\""),
        ("AT&T stock", "AT&T", "\"AT T\""),
        ("/usr/bin", "/usr/bin", "regex /usr/"),
    ];
    assert_notes(NoteKind::AccidentalOperator, &cases);
}

#[cfg(feature = "patterns")]
#[test]
fn a_regex_that_no_word_matches_is_pointed_out() {
    let regexes = ["/cat and/", r"/a\s+b/", "/e-mail|e mail/", r"/\d+\.\d+/", "/[,;]/", "//"];
    assert_notes(NoteKind::UnmatchableRegex, &regexes.map(|regex| (regex, regex, "one word")));
}

#[test]
fn prose_and_the_language_itself_get_no_note() {
    let sources = [
        "Who's there? It is the well-known U.S. envoy: Dr. O'Neil!",
        "what happened at 12:30 (and/or later) then... nothing; really?!",
        "she said 'not now' to the dogs' owner",
        "\"Wait, what?\" \"yes - no\" \"a _ * b\" ¿qué? 火车来了。 naïve—really",
        "Pease porridge hot! Pease porridge cold!",
        "an N95 mask",
        "W2 form",
        "containing(@sentence - fraud, cap) NOT draft",
        "containing(containing(@sentence, a), b) OR (containing(@div, a) - b)",
        "DEATH BEFORE DISHONOR",
        "the house near the river w/o a roof",
        "snake_case me@example.org http://example.org/page 3.14",
        "wom?n *ing tea* harbor~ harbor~1 \"harbor~2 wall\"",
        "a&b|c<d -> NOT e - f",
        r#"/colou?r/ /e-?mail/ /a b|c/ /\w+/ /.*/ regex("c\+") range(gte="$") {[1]} @line"#,
    ];
    for source in sources {
        assert_eq!(Query::notes(source, &SimpleAnalyzer).unwrap(), [], "{source}");
    }
}

#[test]
fn what_the_analyzer_keeps_gets_no_note() {
    struct Spaces;
    impl Analyzer for Spaces {
        fn analyze(&self, text: &str) -> Vec<Slot> {
            text.split_whitespace().map(|word| Slot::Word(word.into())).collect()
        }
    }
    assert_eq!(Query::notes("C++ $5 /e-mail/", &Spaces).unwrap(), []);
}

#[test]
fn a_refusal_says_what_to_write() {
    let cases = [
        ("\"cat dog\"~2", "near(2, cat, dog) for any order, or ordered_near(2, cat, dog)"),
        ("\"cat\"~", "near(2, A, B)"),
        ("near(cat, dog)", "distance comes first, as in near(5, A, B)"),
        ("maxwidth(cat dog, 3)", "maxwidth(5, A)"),
        ("cat && dog", "AND"),
        ("cat || dog", "OR"),
        ("cat <-> dog", "block"),
        ("cat ! dog", "NOT"),
        ("cat /3 dog", "near("),
        ("[a TO c]", "range("),
        ("\"knee pain\"[tiab:~2]", "near(2, knee, pain)"),
        ("knee[MeSH Terms] AND pain", "no field"),
        ("gr[ae]y", "slashes"),
        ("title:(cat dog)", "no field"),
        ("near (3, cat, dog)", "must touch"),
    ];
    for (source, advice) in cases {
        let error = Query::parse(source).unwrap_err().to_string();
        assert!(error.contains(advice), "{source}: {error}");
    }
}

#[test]
fn the_traps_of_regions_are_pointed_out() {
    let whole = |(source, advice)| (source, source, advice);
    let negations = [
        ("containing(@sentence, cap NOT fraud)", "`@sentence - fraud`"),
        ("contained_in(a OR (b NOT \"c d\"), capture(r, @item))", "`@item - \"c d\"`"),
    ];
    assert_notes(NoteKind::DocumentWideNegation, &negations.map(whole));
    let filters = [
        ("containing(containing(@div, a), b)", "containing(@div, meet(a, b))"),
        ("contained_in(b, @div - a)", "innermost"),
    ];
    assert_notes(NoteKind::InnermostRegion, &filters.map(whole));
}
