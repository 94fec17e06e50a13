//! What each form finds, and what is refused.

use ccb_lattice::relevance::SnippetOptions;
use ccb_lattice::tantivy_0_27::{Error, Region, SearchBox};
use tantivy::DocAddress;

use super::shelf;

#[test]
fn each_form_finds_its_documents() {
    let library = shelf();
    let cases: &[(&str, &[u32])] = &[
        ("rust AND async", &[0]),
        ("rust async", &[0, 3]),
        ("meet(rust, async)", &[]),
        ("\"rust async\"", &[]),
        ("jaguar NOT car", &[2]),
        ("NOT NOT jaguar", &[1, 2]),
        ("title:rust", &[0]),
        ("title: rust", &[0]),
        ("note:rust", &[1]),
        ("body:(rust OR title:rust)", &[0, 3]),
        ("atleast(2, jaguar, cat, iron)", &[1, 2]),
        ("atleast(2, title:iron, year:>2000, kind:book)", &[0, 3]),
        ("atleast(2, the, cat)", &[2]),
        ("atleast(3, jaguar, cat)", &[]),
        ("atleast(0, cat)", &[0, 1, 2, 3]),
        ("fast < (car OR cat)", &[1, 2]),
        ("(car OR cat) < fast", &[]),
        ("jaguar < fast", &[]),
        ("jaguar -body:fast < car^2", &[2]),
        ("near(1, large, cat)^2 AND title:jaguar", &[2]),
        ("near(3, wildcard(\"gl)?s\") OR /gl.(s)s/, iron) rust", &[0, 3]),
        ("title:/r.st/ jaguer~1", &[0, 1, 2]),
        ("kind:\"C++ & co\"", &[1]),
        ("kind:(map OR book) AND NOT year:[2000 TO *]", &[2]),
        ("year:-5", &[1]),
        ("year:<= 1999", &[1, 2]),
        ("added:2021-03-04T05:06:07Z", &[0]),
        ("added:(2021-03-04T05:06:07Z)", &[0]),
        ("added:[2021-01-01T00:00:00Z TO 2022-01-01T00:00:00Z}", &[0]),
        ("added:*", &[0]),
        ("title:[a TO j]", &[3]),
        ("meta.by.name:(ada < king)", &[2]),
        ("meta.by.name:\"king ada\"", &[]),
        ("meta.stars:4", &[2]),
        ("meta.stars:<3", &[3]),
        ("* -kind:book", &[1, 3]),
        ("* -(year:[2000 TO 2010] AND year:>2004)", &[0, 1, 2]),
        ("* -(year:>2004 AND year:[2000 TO 2010])", &[0, 1, 2]),
        ("the AND -cat", &[]),
        ("+the +cat", &[2]),
        ("the", &[]),
        ("12:30", &[]),
        ("", &[]),
    ];
    for &(typed, expected) in cases {
        let query = library.search_box.parse(typed).unwrap_or_else(|error| panic!("{typed}: {error}"));
        assert_eq!(library.numbers(&query), expected, "{typed}");
    }
}

#[test]
fn an_error_names_its_cause_and_place() {
    let search_box = shelf().search_box;
    let (deep, long) = ("(".repeat(100_000), "a ".repeat(1025));
    let patterns = format!("/{}/ /{}/", "a".repeat(9000), "b".repeat(9000));
    let cases = [
        ("a author:ada", "author", "the fields are title, body, note, kind, year, pages, added, meta ("),
        ("secret:x", "secret", "unknown field"),
        ("title.x:y", "title.x", "unknown field"),
        ("year:soon", "soon", "in `year`"),
        ("title:*", "*", "in `title`"),
        ("title:", "title:", "expected an operand"),
        ("a AND", "AND", "expected an operand"),
        ("a (b", "(", "never closed"),
        ("a \"b c\"~2", "~2", "slop"),
        ("a^x", "^", "a boost is a number"),
        ("a - b", "-", "diff(A, B)"),
        ("a < title:b", "<", "within one field"),
        ("(title:a) < b", "<", "within one field"),
        ("near(2, a, title:b)", "title:b", "within one field"),
        ("a maxwidt(2, b)", "maxwidt(", "`maxwidth`"),
        ("a @sentence", "@sentence", "in `title`"),
        (&deep, "(", "at most 32 levels"),
        (&long, "a", "at most 1024 operands"),
        (&patterns, &patterns[9003..], "cannot be used"),
    ];
    for (typed, place, cause) in cases {
        let Err(Error::Parse(error)) = search_box.parse(typed) else { panic!("{typed} is accepted") };
        assert_eq!(&typed[error.span()], place, "{error}");
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn a_field_keeps_its_set_up() {
    let library = shelf();
    assert!(matches!(SearchBox::new([]), Err(Error::NoFields)));
    assert!(matches!(SearchBox::new([(library.field("body"), -1.0)]), Err(Error::InvalidBoost { .. })));
    let note = library.field("note").with_region("value", Region::values());
    let search_box = library.search_box.clone().with_field(note, 3.0).unwrap();
    assert_eq!(library.numbers(&search_box.parse("note:contained_in(rust, @value)").unwrap()), [1]);
    assert_eq!(library.numbers(&search_box.parse("rust").unwrap()), [0, 3]);
}

#[test]
fn each_field_has_its_snippets() {
    let library = shelf();
    let query = library.search_box.parse("jaguar^2 +cat meta.by.name:ada -large < car kind:book").unwrap();
    let shown = query.per_field().iter().map(|(name, query)| {
        let snippets = query.snippets(&library.searcher, DocAddress::new(0, 2), 1, SnippetOptions::default());
        format!("{name}: {}", snippets.unwrap()[0].to_html())
    });
    assert_eq!(
        Vec::from_iter(shown),
        ["body: A large, fast <b>cat</b>", "meta.by.name: <b>Ada</b> King", "title: <b>jaguar</b>"]
    );
}
