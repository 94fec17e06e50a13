//! Stems and function words, with the feature `languages`.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

use frostem::{Algorithm, Stemmer};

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
    algorithm: Algorithm,
    code: &'static str,
}

impl Language {
    /// Every language, in the order of their names.
    pub fn all() -> impl Iterator<Item = Self> {
        LANGUAGES.into_iter().map(|(algorithm, code)| Self { algorithm, code })
    }

    /// Its English name in lower case, such as `german`.
    pub fn name(self) -> &'static str {
        self.algorithm.name()
    }

    /// The stem of a folded word, which has capitals only if the search is case-sensitive.
    pub(super) fn stem(self, word: &str) -> Cow<'_, str> {
        if word.len() > MAX_STEMMED_BYTES {
            return word.into();
        }
        let stemmer = Stemmer::new(self.algorithm);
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
            .find(|known| Some(known.algorithm) == algorithm)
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
