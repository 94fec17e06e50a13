//! Stems and function words, with the feature `languages`.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;
use std::sync::OnceLock;

use frostem::{Algorithm, Stemmer};
use hashbrown::HashSet;

use super::WordOptions;

/// Each language with its ISO 639-1 code. They are those of Tantivy's stemmer, which gives the same stems.
const LANGUAGES: [(Algorithm, &str); 18] = [
    (Algorithm::Arabic, "ar"),
    (Algorithm::Danish, "da"),
    (Algorithm::Dutch, "nl"),
    (Algorithm::English, "en"),
    (Algorithm::Finnish, "fi"),
    (Algorithm::French, "fr"),
    (Algorithm::German, "de"),
    (Algorithm::Greek, "el"),
    (Algorithm::Hungarian, "hu"),
    (Algorithm::Italian, "it"),
    (Algorithm::Norwegian, "no"),
    (Algorithm::Portuguese, "pt"),
    (Algorithm::Romanian, "ro"),
    (Algorithm::Russian, "ru"),
    (Algorithm::Spanish, "es"),
    (Algorithm::Swedish, "sv"),
    (Algorithm::Tamil, "ta"),
    (Algorithm::Turkish, "tr"),
];

/// Articles, pronouns, prepositions, conjunctions and auxiliaries, with what is left of them around an apostrophe.
///
/// The published lists also drop words that can be a topic, such as "won", "own" and the letter of "vitamin D".
const ENGLISH_FUNCTION_WORDS: &str = "a about above after against all also although am among an and another any are \
    aren as at be because been before being below between both but by can cannot could couldn did didn do does doesn \
    doing during each either every for from had hadn has hasn have having he her here hers herself him himself his \
    how i if in into is isn it its itself ll may me might must my myself neither no nor not of on onto or other our \
    ours ourselves s shall she should shouldn since so some such than that the their theirs them themselves then \
    there these they this those though through to toward towards under unless until upon us ve via was wasn we were \
    weren what when where whether which while who whom whose why will with within without would wouldn you your \
    yours yourself yourselves";

/// No real word is longer, and some stemmers take quadratic time on one that is.
const MAX_STEMMED_BYTES: usize = 256;

/// A language whose words can be compared by their [Snowball](https://snowballstem.org/) stems. Needs the feature
/// `languages`.
///
/// Parse one from its English name or its ISO 639 code, and give it to
/// [`WordOptions::with_language`](super::WordOptions::with_language).
///
/// ```
/// use ccb_lattice::text::{Searcher, WordOptions};
///
/// let german = WordOptions::default().with_language(Some("german".parse()?));
/// let mut searcher = Searcher::with_options(&r#""altes Haus""#.parse()?, german)?;
/// assert_eq!(searcher.search("die alten Häuser")?.witnesses().to_string(), "{[1..2]}");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Language {
    /// Its place in [`LANGUAGES`].
    index: usize,
}

impl Language {
    /// Every language, in the order of their names.
    pub fn all() -> impl Iterator<Item = Self> {
        (0..LANGUAGES.len()).map(|index| Self { index })
    }

    fn algorithm(self) -> Algorithm {
        LANGUAGES[self.index].0
    }

    /// Its English name in lower case, such as `german`.
    pub fn name(self) -> &'static str {
        self.algorithm().name()
    }

    /// Whether `word`, as it was written, is one of the language's function words.
    pub(super) fn has_function_word(self, word: &str, ignore_accents: bool) -> bool {
        static LISTS: [[OnceLock<HashSet<String>>; 2]; LANGUAGES.len()] =
            [const { [const { OnceLock::new() }; 2] }; LANGUAGES.len()];
        let options = WordOptions::default().with_ignore_accents(ignore_accents);
        let list =
            LISTS[self.index][usize::from(ignore_accents)].get_or_init(|| match LANGUAGES[self.index] {
                (Algorithm::English, _) => ENGLISH_FUNCTION_WORDS.split(' ').map(String::from).collect(),
                (_, code) => stop_words::get(code).iter().map(|word| options.fold(word.trim())).collect(),
            });
        let is_acronym = word.chars().nth(1).is_some() && word.chars().all(char::is_uppercase);
        !is_acronym && list.contains(&options.fold(word))
    }

    /// The stem of a folded word, which has capitals only if the search is case-sensitive.
    pub(super) fn stem(self, word: &str) -> Cow<'_, str> {
        if word.len() > MAX_STEMMED_BYTES {
            return word.into();
        }
        let stemmer = Stemmer::new(self.algorithm());
        let stem = if word.contains(char::is_uppercase) {
            // The stemmers know only small letters.
            with_capitals_of(word, &stemmer.stem(&word.to_lowercase())).into()
        } else {
            stemmer.stem(word)
        };
        if stem.is_empty() { word.into() } else { stem }
    }
}

/// `stem` with a capital wherever `word` has one.
fn with_capitals_of(word: &str, stem: &str) -> String {
    let (mut written, mut restored) = (word.chars(), String::new());
    for letter in stem.chars() {
        if written.next().is_some_and(char::is_uppercase) {
            restored.extend(letter.to_uppercase());
        } else {
            restored.push(letter);
        }
    }
    restored
}

impl fmt::Display for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl fmt::Debug for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Language").field(&self.name()).finish()
    }
}

impl FromStr for Language {
    type Err = UnknownLanguage;

    fn from_str(name: &str) -> Result<Self, UnknownLanguage> {
        // A locale such as pt-BR or en_US.UTF-8 starts with its language.
        let language = name.split(['-', '_']).next().unwrap_or(name);
        let algorithm = Algorithm::from_name(language).ok();
        Self::all()
            .find(|known| Some(known.algorithm()) == algorithm)
            .ok_or_else(|| UnknownLanguage(name.into()))
    }
}

/// No [`Language`] has this name. The message lists those that there are.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownLanguage(String);

impl fmt::Display for UnknownLanguage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<&str> = Language::all().map(Language::name).collect();
        write!(f, "unknown language {:?}; the languages are {}", self.0, names.join(", "))
    }
}

impl std::error::Error for UnknownLanguage {}
