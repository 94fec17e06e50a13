//! Words whose period need not end a sentence: the common ones of English, and a few of other languages.

use std::sync::LazyLock;

use hashbrown::{HashMap, HashSet};

use crate::sources::text::words::{Class, ESCAPE, chars, last_char, words};

const LEADING: &str = "mr mrs mx dr drs prof messrs mme mlle sra srta dra capt lt sgt cpl cmdr maj adm gov pres supt \
    mt vs cf e.g i.e eg ie viz approx incl excl esp resp z.b d.h bzw vgl ggf sog p.ex т.е т.к ул им проф см";

/// These are also words or units, so they need their capital.
const TITLES: &str = "ms gen col rev hon sen rep fr";

const NUMBERING: &str = "fig figs eq eqs eqn no nos nr vol vols pp ch chap sec secs sect art para ref refs tab tbl ex \
    ed ver ext tel op pt thm def prop lem alg app apt ste rm ca est max min avg rs abb bd kap abs pág núm стр рис \
    jan feb mar apr jun jul aug sep sept oct nov dec mon tue tues wed thu thur thurs fri";

const TRAILING: &str = "etc al ibid seq ff eds misc dept govt univ assn ave blvd rd hr hrs mins yr yrs oz lb lbs ft sq \
    tsp tbsp sp spp usw";

const IN_NAME: &str = "st inc ltd co corp bros jr sr esq ph.d v г";

/// Words that often start a sentence, and are hardly ever part of a name.
const OPENERS: &str = "a after all also although an and another any as at because before both but by each even every \
    everyone everything few finally for from he her here his how however i if in instead is it its later let many \
    meanwhile more most my neither no nobody none not nothing now of on once one only other others our please she \
    since so some someone something still such that the their then there therefore these they this those though \
    thus to today two we what when where which while who why with yes yet you your";

/// No word of these lists has more bytes.
const LONGEST: usize = 12;

/// What the period of an abbreviation does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Abbreviation {
    /// Like `Dr.` or `e.g.`, it ends no sentence.
    Leading,
    /// Like `Fig.`, it ends none before a number.
    Numbering,
    /// Like `etc.` or `p.m.`, it ends one only before a capital.
    Trailing,
    /// Like `J.`, `U.S.` or `Inc.`, it ends one only before an [opener](is_opener).
    InName,
    /// Like `MS.`, which has this many bytes.
    TitleInCapitals { length: usize },
}

static LISTED: LazyLock<HashMap<&str, Abbreviation>> = LazyLock::new(|| {
    use Abbreviation::*;
    let title = TitleInCapitals { length: 0 };
    let lists = [
        (LEADING, Leading),
        (TITLES, title),
        (NUMBERING, Numbering),
        (TRAILING, Trailing),
        (IN_NAME, InName),
    ];
    lists.into_iter().flat_map(|(list, kind)| list.split(' ').map(move |word| (word, kind))).collect()
});

impl Abbreviation {
    /// The abbreviation that `text` ends with, before its last period.
    pub(super) fn ending(text: &[u8]) -> Option<Self> {
        let uncoloured;
        let text = if text.contains(&ESCAPE) {
            uncoloured = String::from_iter(chars(text));
            uncoloured.as_bytes()
        } else {
            text
        };
        let token = last_token(text)?;
        let is_capitalized = token.starts_with(char::is_uppercase);
        let is_short = |part: &str| part.chars().count() <= 2 && !part.contains(char::is_numeric);
        match with_lowercase(token, |lower| LISTED.get(lower).copied()) {
            Some(Self::TitleInCapitals { .. }) if !is_capitalized => None,
            Some(Self::TitleInCapitals { .. }) if token.ends_with(char::is_lowercase) => Some(Self::Leading),
            Some(Self::TitleInCapitals { .. }) => Some(Self::TitleInCapitals { length: token.len() }),
            Some(listed) => Some(listed),
            None if !token.split('.').all(is_short) => None,
            None if token.contains('.') => Some(if is_capitalized { Self::InName } else { Self::Trailing }),
            None if token.chars().count() > 1 || ends_contraction(&text[..text.len() - token.len()]) => None,
            None if is_capitalized => Some(Self::InName),
            None => token.starts_with(char::is_lowercase).then_some(Self::Numbering),
        }
    }
}

/// The letters, digits and inner periods at the end of `text`, unless they are too many for an abbreviation.
fn last_token(text: &[u8]) -> Option<&str> {
    let mut start = text.len();
    while let Some(c) = last_char(&text[..start])
        .filter(|&c| c == '.' || matches!(Class::of(c), Class::Letter | Class::Unspaced | Class::Mark))
    {
        start -= c.len_utf8();
        if text.len() - start > LONGEST {
            return None;
        }
    }
    let token = str::from_utf8(&text[start..]).ok()?.trim_start_matches('.');
    (!token.is_empty()).then_some(token)
}

/// The last letter of `DON'T` or of `20 °C` is no initial.
fn ends_contraction(before_letter: &[u8]) -> bool {
    matches!(last_char(before_letter), Some('\'' | '’' | 'ʼ' | '°' | '/'))
}

/// Whether `text` starts with a word like `The`. The `A` of `J. A. Okoro` is none.
pub(super) fn is_opener(text: &[u8]) -> bool {
    static WORDS: LazyLock<HashSet<&str>> = LazyLock::new(|| OPENERS.split(' ').collect());
    let Some((word, rest)) = words(text).next().map(|word| text.split_at(word.end)) else { return false };
    let Some(word) = str::from_utf8(word).ok().filter(|word| word.len() <= LONGEST) else { return false };
    // In capitals, as in `ETC. TO THE HALL`, such a word may as well go on.
    word.starts_with(char::is_uppercase)
        && if word.len() == 1 { !rest.starts_with(b".") } else { word.ends_with(char::is_lowercase) }
        && with_lowercase(word, |lower| WORDS.contains(lower))
}

/// `word` has at most [`LONGEST`] bytes.
fn with_lowercase<T>(word: &str, look_up: impl FnOnce(&str) -> T) -> T {
    let mut buffer = [0; LONGEST];
    let bytes = &mut buffer[..word.len()];
    bytes.copy_from_slice(word.as_bytes());
    bytes.make_ascii_lowercase();
    match str::from_utf8(bytes) {
        Ok(lower) if word.is_ascii() => look_up(lower),
        _ => look_up(&word.to_lowercase()),
    }
}
