//! Tokenizers and filters that a plain word does not pass through unchanged.

use ccb_lattice::relevance::{Snippet, SnippetOptions};
use ccb_lattice::tantivy_0_27::{Error, Region, SentenceMarker, Stacked};
use tantivy::DocAddress;
use tantivy::tokenizer::{
    LowerCaser, NgramTokenizer, RawTokenizer, RegexTokenizer, SimpleTokenizer, SplitCompoundWords, Stemmer,
    StopWordFilter, TextAnalyzer, TextAnalyzerBuilder, Token, TokenStream, Tokenizer, WhitespaceTokenizer,
};

use crate::fixture::{Fixture, Setup};

fn lower(tokenizer: impl Tokenizer) -> TextAnalyzerBuilder {
    TextAnalyzer::builder(tokenizer).filter_dynamic(LowerCaser)
}

fn simple() -> TextAnalyzerBuilder {
    lower(SimpleTokenizer::default())
}

fn regex(pattern: &str) -> TextAnalyzerBuilder {
    lower(RegexTokenizer::new(pattern).unwrap())
}

fn stop_words() -> StopWordFilter {
    StopWordFilter::remove(["the", "of"].map(String::from))
}

fn index(analyzer: TextAnalyzerBuilder<impl Tokenizer>, texts: &[&str]) -> Fixture {
    Setup { analyzer: analyzer.build(), ..Setup::default() }.index(texts)
}

fn html(index: &Fixture, query: &str) -> Vec<String> {
    let options = SnippetOptions::default().with_context(1);
    let snippets = index.parse(query).snippets(&index.searcher, DocAddress::new(0, 0), 3, options).unwrap();
    snippets.iter().map(Snippet::to_html).collect()
}

/// Lower-case words, rewritten by a function.
#[derive(Clone)]
struct Rewriting(fn(Vec<Token>) -> Vec<Token>);

struct Listed(std::vec::IntoIter<Token>, Token);

impl Tokenizer for Rewriting {
    type TokenStream<'a> = Listed;

    fn token_stream(&mut self, text: &str) -> Listed {
        let mut tokens = Vec::new();
        simple().build().token_stream(text).process(&mut |token| tokens.push(token.clone()));
        Listed(self.0(tokens).into_iter(), Token::default())
    }
}

impl TokenStream for Listed {
    fn advance(&mut self) -> bool {
        self.0.next().map(|token| self.1 = token).is_some()
    }

    fn token(&self) -> &Token {
        &self.1
    }

    fn token_mut(&mut self) -> &mut Token {
        &mut self.1
    }
}

fn spelled(token: &Token, text: &str) -> Token {
    Token { text: text.into(), ..token.clone() }
}

/// `car` is also `automobile`, and `ny` is also `new york`.
fn synonyms(tokens: Vec<Token>) -> Vec<Token> {
    let (mut all, mut added) = (Vec::new(), 0);
    for mut token in tokens {
        token.position += added;
        match &*token.text {
            "car" => all.push(spelled(&token, "automobile")),
            "ny" => {
                all.extend([
                    spelled(&token, "new"),
                    Token { position: token.position + 1, ..spelled(&token, "york") },
                ]);
                (token.position_length, added) = (2, added + 1);
            }
            _ => {}
        }
        all.push(token);
    }
    all.sort_by_key(|token| token.position);
    all
}

#[test]
fn a_prefix_survives_any_tokenizer() {
    assert_eq!(index(regex(r"\w+|\s+"), &["a teapot", "a cup"]).search("tea*"), "0:{[2]}");
    let stemmed = index(
        regex(r"\p{L}+").filter(stop_words()).filter(Stemmer::default()),
        &["a rung", "he was running", "a theory"],
    );
    assert_eq!([stemmed.search("running*"), stemmed.search("The*")], ["1:{[2]}", "2:{[1]}"]);
    let parts = SplitCompoundWords::from_dictionary(["dampf", "schiff"]).unwrap();
    let compounds =
        index(simple().filter(parts), &["dampfschiffe fahren", "ein haus", "ein Dampfschiff", "dampf"]);
    assert_eq!(compounds.search("dampfschiff*"), "0:{[0]} 2:{[1]}");
}

#[test]
fn spaces_may_be_tokens() {
    let index = index(regex(r"\w+|\s+"), &["a teapot lid", "a cup lid"]);
    assert_eq!([index.search(r#""a tea* lid""#), index.search(r#""a t?apot lid""#)], ["0:{[0..4]}"; 2]);
}

#[test]
fn a_dropped_word_takes_a_position_only_if_it_does_in_documents() {
    let long = index(regex(r"\w{3,}").filter(stop_words()), &["the bull", "the cow", "run of the bull"]);
    assert_eq!([long.search("the AND bull"), long.search("of AND bull")], ["0:{[1]} 2:{[2]}"; 2]);
    assert_eq!(long.search("block(run, of, the, bull)"), "2:{[0..2]}");
    let plain = index(simple().filter(stop_words()), &["run of the bulls", "run bulls"]);
    assert_eq!(plain.search(r#"block(run, "of the bulls" OR "of the cows")"#), "0:{[0..3]}");
}

#[test]
fn markers_are_not_asked_of_a_query() {
    fn enclosing(tokens: Vec<Token>) -> Vec<Token> {
        let (open, close) =
            (tokens.first().map(|at| spelled(at, "<s>")), tokens.last().map(|at| spelled(at, "</s>")));
        open.into_iter().chain(tokens).chain(close).collect()
    }
    let mut index = index(TextAnalyzer::builder(Rewriting(enclosing)), &["a b c d", "b|c"]);
    assert_eq!(index.search(r#""b c""#), "0:{[1..2]}");
    index.field = index.field.with_region("s", Region::enclosed("<s>", "</s>"));
    assert_eq!(index.search("contained_in(b c*, @s)"), "0:{[1..2]}");
    assert_eq!([index.search("/.+s./"), index.search("*s*")], [""; 2]);
}

#[test]
fn sentences_are_marked_for_any_tokenizer() {
    let texts = ["a b . c d", "a. \"b c\" d", "Mr. A, e.g. 3.5 b", "x a\n\nb|a\nb", "a。b"];
    let whitespace = lower(WhitespaceTokenizer::default());
    let cases = [
        (simple(), "0:{[0..1],[2..3]} 1:{[0],[1..3]} 2:{[0..6]} 3:{[0..1],[2],[3..5]} 4:{[0],[1]}"),
        (whitespace, "0:{[0..2],[3..4]} 1:{[0],[1..3]} 2:{[0..4]} 3:{[0..1],[2],[3..5]} 4:{[0]}"),
    ];
    for (words, sentences) in cases {
        let mut index = index(words.filter(SentenceMarker), &texts);
        index.field = index.field.with_region("sentence", SentenceMarker::region());
        assert_eq!(index.search("@sentence"), sentences);
    }
    let words = simple().filter(stop_words()).filter(Stemmer::default());
    let mut index =
        index(words.filter(SentenceMarker), &["Cats of the. The dogs chase cats!", "Dogs. Cats."]);
    index.field = index.field.with_region("sentence", SentenceMarker::region());
    assert_eq!(index.search("contained_in(cat dog, @sentence)"), "0:{[4..6]}");
    assert_eq!(html(&index, "contained_in(cat dog, @sentence)"), ["<b>dogs</b> chase <b>cats</b>!"]);
}

#[test]
fn synonyms_in_the_index_leave_a_prefix_a_prefix() {
    let index = index(TextAnalyzer::builder(Rewriting(synonyms)), &["a car", "a carpet", "an automobile"]);
    assert_eq!(index.search("car*"), "0:{[1]} 1:{[1]}");
    assert_eq!(index.search("automobile"), "0:{[1]} 2:{[1]}");
}

#[test]
fn synonyms_in_the_query_are_alternatives() {
    let mut index =
        Fixture::of(&["in ny today", "in new york today", "in new today", "red automobile", "red car"]);
    index.field = index.field.with_query_analyzer(Rewriting(synonyms), Stacked::Any);
    assert_eq!([index.search(r#""red car""#), index.search("red < car")], ["3:{[0..1]} 4:{[0..1]}"; 2]);
    assert_eq!(
        [index.search(r#""in ny today""#), index.search("block(in, ny, today)")],
        ["0:{[0..2]} 1:{[0..3]}"; 2]
    );
    assert_eq!(index.search("not_contained_in(new, ny)"), "2:{[1]}");
    assert_eq!(index.search("car*"), "4:{[1]}");
}

#[test]
fn a_normalizer_spells_the_parts_of_words() {
    fn without_ph(tokens: Vec<Token>) -> Vec<Token> {
        tokens.iter().map(|token| spelled(token, &token.text.replace("ph", "f"))).collect()
    }
    let mut index = index(TextAnalyzer::builder(Rewriting(without_ph)), &["photograph", "fotos", "graph"]);
    index.field = index.field.with_normalizer(Rewriting(without_ph));
    assert_eq!([index.search("Photo*"), index.search("*raph")], ["0:{[0]} 1:{[0]}", "0:{[0]} 2:{[0]}"]);
    let removing = index.field.with_normalizer(simple().filter(stop_words()).build());
    assert!(matches!(removing.parse("the*"), Err(Error::InvalidNormalizer(_))));
}

#[test]
fn n_grams_refuse_what_they_cannot_tell() {
    let index = index(lower(NgramTokenizer::all_ngrams(2, 3).unwrap()), &["one two Urban band three four"]);
    for query in ["ban*", "b?n", "band~1"] {
        assert!(matches!(index.field.parse(query), Err(Error::PatternOnGrams(_))), "{query}");
    }
    for query in ["one < two", "near(2, one, two)"] {
        assert!(matches!(index.field.parse(query), Err(Error::NoWordPositions(_))), "{query}");
    }
    assert_eq!(html(&index, "ban"), ["Ur<b>ban</b> <b>ban</b>d"]);
    assert_eq!(html(&index, "urban AND two"), ["one <b>two</b> <b>Urban</b> band"]);
}

#[test]
fn edge_n_grams_serve_the_prefixes_that_they_hold() {
    let mut index = index(lower(NgramTokenizer::prefix_only(2, 4).unwrap()), &["Banana", "bar", "urban"]);
    assert_eq!([index.search("BAN*"), index.search("b*")], ["0:{[0]}", "0:{[0]} 1:{[0]}"]);
    assert!(matches!(index.field.parse("banan*"), Err(Error::PatternOnGrams(_))));
    assert_eq!(html(&index, "ban"), ["<b>Ban</b>ana"]);
    index.field = index.field.with_query_analyzer(simple().build(), Stacked::All);
    assert_eq!([index.search("bana"), index.search("banal")], ["0:{[0]}", ""]);
}

#[test]
fn a_keyword_is_one_word_with_its_spaces() {
    let index = index(lower(RawTokenizer::default()), &["New York", "Newark"]);
    for query in [r#""new york""#, r#""New Y*""#, "new?york"] {
        assert_eq!(index.search(query), "0:{[0]}", "{query}");
    }
    assert!(matches!(index.field.parse(r#""new y?rk""#), Err(Error::NoWordPositions(_))));
}
