//! Random stacks of Tantivy's own tokenizers and filters, held to the tokens that they index.

use std::collections::BTreeMap;

use ccb_lattice::query::Query;
use ccb_lattice::tantivy_0_27::SentenceMarker;
use ccb_lattice::{Dense, Interval};
use quickcheck::{Arbitrary, Gen};
use tantivy::query::{FuzzyTermQuery, PhrasePrefixQuery, PhraseQuery, RegexQuery};
use tantivy::tokenizer::{
    AlphaNumOnlyFilter, AsciiFoldingFilter, Language, LowerCaser, RawTokenizer, RegexTokenizer,
    RemoveLongFilter, SimpleTokenizer, SplitCompoundWords, Stemmer, StopWordFilter, TextAnalyzer,
    TextAnalyzerBuilder, Token, WhitespaceTokenizer,
};

use crate::fixture::{Fixture, Setup};
use crate::random::{below, check, pick};

const WORDS: &str = "the The of a tea teapot Teas running Runs run rung theory Café cafés naïve Straße ÉTÉ \
    dampf schiff dampfschiff Dampfschiffe ponies generously x2 42 Ωμέγα";

#[derive(Clone, Copy, Debug, PartialEq)]
enum Cutter {
    Simple,
    Whitespace,
    Regex(&'static str),
}

const WITH_SPACES: Cutter = Cutter::Regex(r"\w+|\s+");

#[derive(Clone, Copy, Debug, PartialEq)]
enum Filter {
    Lower,
    Ascii,
    Stop,
    Stem(Language),
    Long,
    AlphaNumeric,
    Compounds,
}

impl Filter {
    fn after(self, builder: TextAnalyzerBuilder) -> TextAnalyzerBuilder {
        match self {
            Self::Lower => builder.filter_dynamic(LowerCaser),
            Self::Ascii => builder.filter_dynamic(AsciiFoldingFilter),
            Self::Stop => {
                builder.filter_dynamic(StopWordFilter::remove(["the", "of", "a"].map(String::from)))
            }
            Self::Stem(language) => builder.filter_dynamic(Stemmer::new(language)),
            Self::Long => builder.filter_dynamic(RemoveLongFilter::limit(10)),
            Self::AlphaNumeric => builder.filter_dynamic(AlphaNumOnlyFilter),
            Self::Compounds => builder.filter_dynamic(
                SplitCompoundWords::from_dictionary(["dampf", "schiff", "tea", "pot"]).unwrap(),
            ),
        }
    }
}

#[derive(Clone, Debug)]
struct Stack {
    cutter: Cutter,
    filters: Vec<Filter>,
    marks_sentences: bool,
    texts: Vec<Vec<&'static str>>,
}

impl Arbitrary for Stack {
    fn arbitrary(g: &mut Gen) -> Self {
        use {Cutter::*, Filter::*};
        let cutters = [Simple, Whitespace, Regex(r"\w+"), Regex(r"\p{L}+"), Regex(r"\w{3,}"), WITH_SPACES];
        let stem = Stem(pick(g, &[Language::English, Language::English, Language::French]));
        let mut rest = vec![Lower, Ascii, Stop, stem, Long, AlphaNumeric, Compounds];
        let filters = (0..below(g, 6)).map(|_| rest.swap_remove(below(g, rest.len()))).collect();
        let words: Vec<&str> = WORDS.split(' ').collect();
        let texts = (0..12).map(|_| (0..4 + below(g, 5)).map(|_| pick(g, &words)).collect()).collect();
        Self { cutter: pick(g, &cutters), filters, marks_sentences: bool::arbitrary(g), texts }
    }
}

impl Stack {
    fn builder(&self) -> TextAnalyzerBuilder {
        let builder = match self.cutter {
            Cutter::Simple => TextAnalyzer::builder(SimpleTokenizer::default()).dynamic(),
            Cutter::Whitespace => TextAnalyzer::builder(WhitespaceTokenizer::default()).dynamic(),
            Cutter::Regex(pattern) => TextAnalyzer::builder(RegexTokenizer::new(pattern).unwrap()).dynamic(),
        };
        self.filters.iter().fold(builder, |builder, filter| filter.after(builder))
    }

    /// What Lucene would call this stack's normalizer.
    fn normalized(&self, text: &str) -> String {
        let spelling = self.filters.iter().filter(|filter| matches!(filter, Filter::Lower | Filter::Ascii));
        let raw = TextAnalyzer::builder(RawTokenizer::default()).dynamic();
        tokens(&mut spelling.fold(raw, |builder, filter| filter.after(builder)).build(), text).remove(0).text
    }
}

fn tokens(analyzer: &mut TextAnalyzer, text: &str) -> Vec<Token> {
    let mut tokens = Vec::new();
    analyzer.token_stream(text).process(&mut |token| tokens.push(token.clone()));
    tokens
}

type Hits = BTreeMap<u64, Dense<u32>>;

/// An index of a stack's texts, and their tokens.
struct Indexed {
    index: Fixture,
    analyzer: TextAnalyzer,
    documents: Vec<Vec<Token>>,
}

impl Indexed {
    fn new(stack: &Stack) -> Self {
        let texts: Vec<String> = stack.texts.iter().map(|words| words.join(" ")).collect();
        let mut analyzer = stack.builder().build();
        let documents = texts.iter().map(|text| tokens(&mut analyzer, text)).collect();
        let indexing = if stack.marks_sentences {
            stack.builder().filter(SentenceMarker).build()
        } else {
            analyzer.clone()
        };
        Self { index: Setup { analyzer: indexing, ..Setup::default() }.index(&texts), analyzer, documents }
    }

    /// The stretches of `width` positions whose first is a token's, and that pass `test`.
    fn hits(&self, width: usize, test: impl Fn(&[Token], &Token) -> bool) -> Hits {
        let stretch =
            |first: &Token| Interval::new(first.position as u32, (first.position + width - 1) as u32);
        let hits = (0..).zip(&self.documents).map(|(number, tokens)| {
            let firsts = tokens.iter().filter(|token| test(tokens, token));
            (number, Dense::minimized(firsts.map(|first| stretch(first).unwrap())))
        });
        hits.filter(|(_, found)| !found.is_bottom()).collect()
    }

    fn phrase_hits(&self, phrase: &[Token]) -> Hits {
        let [first, last] = [phrase.first(), phrase.last()].map(|end| end.map_or(0, |token| token.position));
        self.hits(last - first + 1, |tokens, start| {
            let is_there = |sought: &Token| {
                let position = start.position + sought.position - first;
                tokens.iter().any(|token| token.position == position && token.text == sought.text)
            };
            !phrase.is_empty() && phrase.iter().all(is_there)
        })
    }

    #[track_caller]
    fn assert_finds(&self, query: &str, want: &Hits) {
        let parsed = self.index.field.parse(query).unwrap_or_else(|error| panic!("{query}: {error}"));
        assert_eq!(&self.index.witnesses(&parsed), want, "{query}");
    }

    #[track_caller]
    fn assert_as(&self, ours: &str, theirs: &dyn tantivy::query::Query) {
        assert_eq!(self.index.documents(&self.index.parse(ours)), self.index.documents(theirs), "{ours}");
    }

    fn terms(&self, tokens: &[Token]) -> Vec<(usize, tantivy::Term)> {
        tokens.iter().map(|token| (token.position, self.index.term(&token.text))).collect()
    }

    fn check_phrase(&mut self, stack: &Stack, words: &[&str]) {
        let phrase = tokens(&mut self.analyzer, &words.join(" "));
        if phrase.is_empty() {
            return;
        }
        let (quoted, want) = (format!("\"{}\"", words.join(" ")), self.phrase_hits(&phrase));
        assert!(!want.is_empty());
        self.assert_finds(&quoted, &want);
        if phrase.len() > 1 {
            self.assert_as(&quoted, &PhraseQuery::new_with_offset(self.terms(&phrase)));
        }
        // Cut into operands, a phrase loses its spaces. Digits alone may be no word, which is an error.
        let [a, b, c, d] = words else { return };
        if stack.cutter != WITH_SPACES && !words.contains(&"42") {
            self.assert_finds(&format!("block({a}, {b}, {c}, {d})"), &want);
            self.assert_finds(&format!(r#"block("{a} {b}", "{c} {d}")"#), &want);
            self.assert_finds(&format!(r#"block({a}, "{b} {c}" OR "{b} {c}", {d})"#), &want);
        }
    }

    fn check_prefix(&mut self, stack: &Stack, before: &str, start: &str) {
        let (normalized, whole) = (stack.normalized(start), tokens(&mut self.analyzer, start));
        let is_longer = |token: &Token| token.text.starts_with(&normalized);
        let is_whole = |tokens: &[Token], at: &Token| {
            let here = || tokens.iter().filter(|token| token.position == at.position);
            !whole.is_empty() && whole.iter().all(|part| here().any(|token| token.text == part.text))
        };
        self.assert_finds(&format!("{start}*"), &self.hits(1, |all, at| is_longer(at) || is_whole(all, at)));

        // Tantivy's prefix is a term's, so the two agree where the analyzer leaves it as it is.
        let phrase = tokens(&mut self.analyzer, &format!("{before} {start}"));
        let is_stacked = phrase.windows(2).any(|pair| pair[0].position == pair[1].position);
        if matches!(&whole[..], [only] if only.text == normalized) && phrase.len() == 2 && !is_stacked {
            let first = phrase[0].position;
            let terms = self.terms(&phrase).into_iter().map(|(position, term)| (position - first, term));
            self.assert_as(
                &format!("\"{before} {start}*\""),
                &PhrasePrefixQuery::new_with_offset(terms.collect()),
            );
        }
    }

    fn check_patterns(&self, stack: &Stack, word: &str) {
        let (first, rest) = word.split_at(word.chars().next().unwrap().len_utf8());
        let tail = &rest[rest.chars().next().map_or(0, char::len_utf8)..];
        let regex = |pattern: String| RegexQuery::from_pattern(&pattern, self.index.body).unwrap();
        if !tail.is_empty() {
            let (head, ending) = (stack.normalized(first), stack.normalized(tail));
            self.assert_as(&format!("{first}?{tail}"), &regex(format!("{head}.{ending}")));
            self.assert_finds(&format!("*{tail}"), &self.hits(1, |_, token| token.text.ends_with(&ending)));
        }
        let normalized = stack.normalized(word);
        self.assert_as(&format!("/{normalized}.?/"), &regex(format!("{normalized}.?")));
        for edits in [1, 2] {
            self.assert_as(
                &format!("{word}~{edits}"),
                &FuzzyTermQuery::new(self.index.term(&normalized), edits, true),
            );
        }
    }
}

#[test]
fn words_and_patterns_find_the_indexed_tokens() {
    fn property(stack: Stack) {
        let mut indexed = Indexed::new(&stack);
        for (number, words) in stack.texts.iter().enumerate().take(4) {
            indexed.check_phrase(&stack, &words[..1]);
            indexed.check_phrase(&stack, &words[..4]);
            let word = words[1];
            // No term starts with what the stack cannot index, and it does not tell how it would spell that.
            let is_dropped = stack.filters.contains(&Filter::AlphaNumeric) && !word.is_ascii();
            if word.chars().all(char::is_alphabetic) && !is_dropped {
                indexed.check_prefix(&stack, words[0], word);
                indexed.check_prefix(&stack, words[0], &word.chars().take(number + 1).collect::<String>());
                if number < 2 {
                    indexed.check_patterns(&stack, word);
                }
            }
        }
        let every_token = indexed.index.field.query(&Query::regex("(?s).*")).unwrap();
        assert_eq!(indexed.index.witnesses(&every_token), indexed.hits(1, |_, _| true));
    }
    check(25, property as fn(_));
}
