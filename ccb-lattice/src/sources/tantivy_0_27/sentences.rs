//! A token filter that marks where sentences end.

use tantivy::tokenizer::{Token, TokenFilter, TokenStream, Tokenizer};

use super::Region;
use crate::sources::text::{Searcher, words};

/// A token filter that puts a marker at the position of each sentence's last token, for `@sentence`.
///
/// Make it the last filter, so that no other changes or removes the marker. It reads the text itself, so it suits
/// any tokenizer that sets offsets. A sentence ends as it does for `ccb search`, and at the end of each value.
///
/// Tantivy's `QueryParser` would ask for the marker too, so give that one the analyzer without this filter.
///
/// ```
/// use ccb_lattice::tantivy_0_27::SentenceMarker;
/// use tantivy::tokenizer::{LowerCaser, SimpleTokenizer, TextAnalyzer};
///
/// let mut analyzer =
///     TextAnalyzer::builder(SimpleTokenizer::default()).filter(LowerCaser).filter(SentenceMarker).build();
/// let mut tokens = Vec::new();
/// analyzer.token_stream("Ask Dr. Orr. Now").process(&mut |token| {
///     tokens.push(format!("{}:{}", token.position, token.text));
/// });
/// assert_eq!(tokens, ["0:ask", "1:dr", "2:orr", "2:</sentence>", "3:now", "3:</sentence>"]);
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct SentenceMarker;

impl SentenceMarker {
    pub(super) const TERM: &str = "</sentence>";

    /// The sentences that it marked, to bind with [`with_region`](super::IntervalField::with_region).
    pub fn region() -> Region {
        Region::ended_by(Self::TERM)
    }
}

impl TokenFilter for SentenceMarker {
    type Tokenizer<T: Tokenizer> = MarkingTokenizer<T>;

    fn transform<T: Tokenizer>(self, tokenizer: T) -> MarkingTokenizer<T> {
        let query = "@sentence".parse().expect("it is a query");
        MarkingTokenizer { words: tokenizer, sentences: Searcher::new(&query).expect("text has sentences") }
    }
}

/// A tokenizer with a [`SentenceMarker`] after it.
#[derive(Clone, Debug)]
pub struct MarkingTokenizer<T> {
    words: T,
    sentences: Searcher,
}

impl<T: Tokenizer> Tokenizer for MarkingTokenizer<T> {
    type TokenStream<'a> = MarkingStream<T::TokenStream<'a>>;

    fn token_stream<'a>(&'a mut self, text: &'a str) -> Self::TokenStream<'a> {
        let marker = Token { text: SentenceMarker::TERM.to_owned(), ..Token::default() };
        let starts = sentence_starts(&mut self.sentences, text);
        MarkingStream {
            words: self.words.token_stream(text),
            starts,
            end: 0,
            marker,
            state: SentenceState::Start,
        }
    }
}

/// The tokens of a [`MarkingTokenizer`].
#[derive(Debug)]
pub struct MarkingStream<S> {
    words: S,
    starts: Vec<usize>,
    /// The byte at which the sentence at hand ends.
    end: usize,
    /// It follows the last word that was given, and covers no text.
    marker: Token,
    state: SentenceState,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum SentenceState {
    Start,
    Word,
    /// `words` is at the first token of the next sentence.
    Marker,
    LastMarker,
}

impl<S: TokenStream> TokenStream for MarkingStream<S> {
    fn advance(&mut self) -> bool {
        match self.state {
            SentenceState::LastMarker => return false,
            SentenceState::Marker => {}
            _ if !self.words.advance() => {
                return std::mem::replace(&mut self.state, SentenceState::LastMarker) == SentenceState::Word;
            }
            SentenceState::Word => {
                let word = self.words.token();
                if word.offset_from >= self.end && word.position > self.marker.position {
                    self.state = SentenceState::Marker;
                    return true;
                }
            }
            SentenceState::Start => {}
        }
        let word = self.words.token();
        if self.state != SentenceState::Word {
            let next = self.starts.partition_point(|&start| start <= word.offset_from);
            self.end = self.starts.get(next).copied().unwrap_or(usize::MAX);
        }
        self.marker.position = word.position;
        (self.marker.offset_from, self.marker.offset_to) = (word.offset_to, word.offset_to);
        // A later filter may have rewritten it.
        SentenceMarker::TERM.clone_into(&mut self.marker.text);
        self.state = SentenceState::Word;
        true
    }

    fn token(&self) -> &Token {
        if self.state == SentenceState::Word { self.words.token() } else { &self.marker }
    }

    fn token_mut(&mut self) -> &mut Token {
        if self.state == SentenceState::Word { self.words.token_mut() } else { &mut self.marker }
    }
}

/// Where each sentence but the first starts.
fn sentence_starts(searcher: &mut Searcher, text: &str) -> Vec<usize> {
    // Only a text with more words than Tantivy has positions fails.
    let Ok(document) = searcher.search(text) else { return Vec::new() };
    let sentences = document.witnesses();
    let mut firsts = sentences.lefts().iter().skip(1).peekable();
    let (mut starts, mut end) = (Vec::new(), 0);
    for (position, word) in (0..).zip(words(text)) {
        if firsts.next_if_eq(&&position).is_some() {
            // Tokens of punctuation go with the sentence that they touch.
            let opening =
                text[end..word.start].rsplit_once(char::is_whitespace).map_or("", |(_, opening)| opening);
            starts.push(word.start - opening.len());
        }
        end = word.end;
    }
    starts
}
