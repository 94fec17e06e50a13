//! A token filter that marks where sentences end.

use tantivy::tokenizer::{Token, TokenFilter, TokenStream, Tokenizer};

use super::Region;

/// The period after one of these ends no sentence.
const ABBREVIATIONS: [&str; 9] = ["mr", "mrs", "ms", "dr", "prof", "vs", "cf", "e.g", "i.e"];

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
/// analyzer.token_stream("Ask Dr. No. Now").process(&mut |token| {
///     tokens.push(format!("{}:{}", token.position, token.text));
/// });
/// assert_eq!(tokens, ["0:ask", "1:dr", "2:no", "2:</sentence>", "3:now", "3:</sentence>"]);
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
        MarkingTokenizer(tokenizer)
    }
}

/// A tokenizer with a [`SentenceMarker`] after it.
#[derive(Clone, Debug)]
pub struct MarkingTokenizer<T>(T);

impl<T: Tokenizer> Tokenizer for MarkingTokenizer<T> {
    type TokenStream<'a> = MarkingStream<'a, T::TokenStream<'a>>;

    fn token_stream<'a>(&'a mut self, text: &'a str) -> Self::TokenStream<'a> {
        let marker = Token { text: SentenceMarker::TERM.to_owned(), ..Token::default() };
        MarkingStream { words: self.0.token_stream(text), text, end: 0, marker, state: State::Start }
    }
}

/// The tokens of a [`MarkingTokenizer`].
#[derive(Debug)]
pub struct MarkingStream<'a, S> {
    words: S,
    text: &'a str,
    /// The byte at which the sentence at hand ends.
    end: usize,
    /// It follows the last word that was given, and covers no text.
    marker: Token,
    state: State,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    Start,
    Word,
    /// `words` is at the first token of the next sentence.
    Marker,
    LastMarker,
}

impl<S: TokenStream> TokenStream for MarkingStream<'_, S> {
    fn advance(&mut self) -> bool {
        match self.state {
            State::LastMarker => return false,
            State::Marker => {}
            _ if !self.words.advance() => {
                return std::mem::replace(&mut self.state, State::LastMarker) == State::Word;
            }
            State::Word => {
                let word = self.words.token();
                if word.offset_from >= self.end && word.position > self.marker.position {
                    self.state = State::Marker;
                    return true;
                }
            }
            State::Start => {}
        }
        let word = self.words.token();
        if self.state != State::Word {
            self.end = sentence_end(self.text, word.offset_from);
        }
        self.marker.position = word.position;
        (self.marker.offset_from, self.marker.offset_to) = (word.offset_to, word.offset_to);
        // A later filter may have rewritten it.
        SentenceMarker::TERM.clone_into(&mut self.marker.text);
        self.state = State::Word;
        true
    }

    fn token(&self) -> &Token {
        if self.state == State::Word { self.words.token() } else { &self.marker }
    }

    fn token_mut(&mut self) -> &mut Token {
        if self.state == State::Word { self.words.token_mut() } else { &mut self.marker }
    }
}

/// Where the next sentence starts, after one that has a token at `from`.
fn sentence_end(text: &str, from: usize) -> usize {
    let find = |from: usize, in_word: bool| {
        let found = text.get(from..).and_then(|rest| rest.find(|c: char| c.is_alphanumeric() == in_word));
        found.map_or(text.len(), |at| from + at)
    };
    let mut word = find(from, true);
    while word < text.len() {
        let start = find(word, false);
        word = find(start, true);
        let gap = &text[start..word];
        if gap != " " && ends_sentence(gap, &text[..start]) {
            // Tokens of punctuation go with the sentence that they touch.
            let opening = gap.rsplit_once(char::is_whitespace).map_or("", |(_, opening)| opening);
            return word - opening.len();
        }
    }
    text.len()
}

fn ends_sentence(gap: &str, before: &str) -> bool {
    let is_last_word = |word: &&str| {
        let parts = before.len().checked_sub(word.len()).and_then(|at| before.split_at_checked(at));
        parts.is_some_and(|(rest, last)| {
            last.eq_ignore_ascii_case(word) && !rest.ends_with(char::is_alphanumeric)
        })
    };
    let gap = gap.strip_prefix('.').filter(|_| ABBREVIATIONS.iter().any(is_last_word)).unwrap_or(gap);
    let stop = gap.find(['.', '!', '?', '…', '‼', '⁇', '⁈', '⁉']);
    let lines = gap.replace("\r\n", "\n");
    let mut lines = lines.split(['\n', '\r']);
    let _unfinished = (lines.next(), lines.next_back());
    stop.is_some_and(|at| gap[at..].contains(char::is_whitespace))
        || gap.contains(['。', '｡', '！', '？', '।', '॥', '؟', '۔', '։', '።'])
        || lines.any(|line| line.trim().is_empty())
}
