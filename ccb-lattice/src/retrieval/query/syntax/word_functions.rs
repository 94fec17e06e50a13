//! The functions whose arguments are strings. They say what the short forms of words cannot.
//!
//! In a string, a backslash goes before a quote or a backslash, and is plain elsewhere.

use std::fmt::{self, Write};
use std::ops::Bound;

use super::{Arrangement, Construct, Fuzzy, Glob, ParseErrorKind, PhrasePart, Words};

pub(super) struct WordFunction {
    name: &'static str,
    usage: &'static str,
    construct: fn(&mut Arguments<'_>) -> Option<Construct>,
}

/// The arguments for the lengths of a fuzzy word.
const LENGTH_NAMES: [&str; 2] = ["one_edit_from", "two_edits_from"];

static WORD_FUNCTIONS: &[WordFunction] = &[
    WordFunction {
        name: "regex",
        usage: r#""pattern""#,
        construct: |arguments| Some(Construct::regex(&arguments.string()?)),
    },
    WordFunction {
        name: "wildcard",
        usage: r#""pattern""#,
        construct: |arguments| {
            let globs = Glob::read(&arguments.string()?);
            Some(if arguments.is_named("keep_symbols") && arguments.value()? {
                Construct::KeepingSymbols(PhrasePart::Wildcard(globs))
            } else {
                Construct::wildcard(globs)
            })
        },
    },
    WordFunction {
        name: "fuzzy",
        usage: r#""word", edits=1, prefix_length=0, transpositions=true"#,
        construct: |arguments| {
            let text = arguments.string()?;
            let edits = if arguments.is_named("edits") { Some(arguments.value()?) } else { None };
            let mut fuzzy = Fuzzy::new(&text, edits).ok()?;
            for (name, length) in LENGTH_NAMES.into_iter().zip(&mut fuzzy.lengths) {
                if edits.is_none() && arguments.is_named(name) {
                    *length = arguments.value()?;
                }
            }
            if arguments.is_named("prefix_length") {
                fuzzy.prefix_length = arguments.value()?;
            }
            if arguments.is_named("transpositions") {
                fuzzy.transpositions = arguments.value()?;
            }
            Some(if arguments.is_named("keep_symbols") && arguments.value()? {
                Construct::KeepingSymbols(PhrasePart::Fuzzy(fuzzy))
            } else {
                Construct::fuzzy(fuzzy)
            })
        },
    },
    WordFunction {
        name: "words",
        usage: r#""some text", ordered=true, max_gaps=2"#,
        construct: |arguments| {
            let text = arguments.string()?;
            let ordered = arguments.is_named("ordered") && arguments.value()?;
            let max_gaps = if arguments.is_named("max_gaps") { Some(arguments.value()?) } else { None };
            let mut arrangement = Arrangement::new(ordered, max_gaps);
            if !ordered && arguments.is_named("overlap") {
                arrangement.may_overlap = arguments.value()?;
            }
            Some(Construct::Words(Words { text, arrangement }))
        },
    },
    WordFunction {
        name: "plain",
        usage: r#""some text""#,
        construct: |arguments| Some(Construct::Plain(arguments.string()?)),
    },
    WordFunction {
        name: "range",
        usage: r#"gte="a", lt="c""#,
        construct: |arguments| {
            Some(Construct::Range { low: arguments.bound("gt", "gte")?, high: arguments.bound("lt", "lte")? })
        },
    },
];

impl WordFunction {
    pub(super) fn named(name: &str) -> Option<&'static Self> {
        WORD_FUNCTIONS.iter().find(|function| function.name == name)
    }

    /// Reads from after the opening parenthesis to after the closing one.
    pub(super) fn read(&self, rest: &mut &str) -> Result<Construct, ParseErrorKind> {
        let mut arguments = Arguments { rest, is_first: true };
        let construct = (self.construct)(&mut arguments).filter(|_| arguments.take(")"));
        *rest = arguments.rest;
        construct.ok_or(ParseErrorKind::MalformedArguments { name: self.name, usage: self.usage })
    }
}

#[derive(Clone, Copy)]
struct Arguments<'a> {
    rest: &'a str,
    is_first: bool,
}

impl Arguments<'_> {
    fn take(&mut self, text: &str) -> bool {
        self.rest.trim_start().strip_prefix(text).map(|rest| self.rest = rest).is_some()
    }

    /// Steps over `name=` if the next argument starts so.
    fn is_named(&mut self, name: &str) -> bool {
        let mut ahead = *self;
        let is_named = (self.is_first || ahead.take(",")) && ahead.take(name) && ahead.take("=");
        if is_named {
            *self = ahead;
        }
        is_named
    }

    fn string(&mut self) -> Option<String> {
        self.is_first = false;
        self.rest = self.rest.trim_start();
        take_string(&mut self.rest)
    }

    fn value<T: std::str::FromStr>(&mut self) -> Option<T> {
        let (value, rest) = self.rest.split_at(self.rest.find([',', ')'])?);
        self.rest = rest;
        value.trim().parse().ok()
    }

    fn bound(&mut self, excluded: &str, included: &str) -> Option<Bound<String>> {
        if self.is_named(excluded) {
            self.string().map(Bound::Excluded)
        } else if self.is_named(included) {
            self.string().map(Bound::Included)
        } else {
            Some(Bound::Unbounded)
        }
    }
}

/// Reads the string with which `rest` starts. If there is none, `rest` stays as it is.
pub(super) fn take_string(rest: &mut &str) -> Option<String> {
    let (mut text, mut chars) = (String::new(), rest.strip_prefix('"')?.chars());
    loop {
        match chars.next()? {
            '"' => break,
            '\\' if chars.as_str().starts_with(['"', '\\']) => text.extend(chars.next()),
            c => text.push(c),
        }
    }
    *rest = chars.as_str();
    Some(text)
}

/// Displays as a string of the language.
pub(super) struct Quoted<'a>(pub(super) &'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\"{}\"", self.0.replace('\\', "\\\\").replace('"', "\\\""))
    }
}

/// Writes the call that makes `construct`.
pub(super) fn write_word_function(f: &mut fmt::Formatter<'_>, construct: &Construct) -> fmt::Result {
    match construct {
        Construct::Regex(pattern) => write!(f, "regex({}", Quoted(pattern))?,
        Construct::Plain(text) => write!(f, "plain({}", Quoted(text))?,
        Construct::Words(Words { text, arrangement }) => {
            write!(f, "words({}", Quoted(text))?;
            if arrangement.ordered {
                f.write_str(", ordered=true")?;
            }
            if let Some(gaps) = arrangement.max_gaps {
                write!(f, ", max_gaps={gaps}")?;
            }
            if *arrangement != Arrangement::new(arrangement.ordered, arrangement.max_gaps) {
                write!(f, ", overlap={}", arrangement.may_overlap)?;
            }
        }
        Construct::Range { low, high } => {
            f.write_str("range(")?;
            let mut separator = "";
            for (name, bound) in [("gt", low), ("lt", high)] {
                if let Bound::Included(text) | Bound::Excluded(text) = bound {
                    let or_equal = if matches!(bound, Bound::Included(_)) { "e" } else { "" };
                    write!(
                        f,
                        "{}{name}{or_equal}={}",
                        std::mem::replace(&mut separator, ", "),
                        Quoted(text)
                    )?;
                }
            }
        }
        Construct::Phrase(parts) if let [part] = parts.as_slice() => write_pattern(f, part)?,
        Construct::KeepingSymbols(part) => {
            write_pattern(f, part)?;
            f.write_str(", keep_symbols=true")?;
        }
        _ => unreachable!("no function of strings makes {construct:?}"),
    }
    f.write_char(')')
}

/// Writes the call for a wildcard or a fuzzy word, without its closing parenthesis.
fn write_pattern(f: &mut fmt::Formatter<'_>, part: &PhrasePart) -> fmt::Result {
    let Fuzzy { text, edits, lengths, prefix_length, transpositions } = match part {
        PhrasePart::Wildcard(globs) => {
            return write!(f, "wildcard({}", Quoted(&Glob::write(globs.iter().copied())));
        }
        PhrasePart::Fuzzy(fuzzy) => fuzzy,
        _ => unreachable!("every other phrase has a short form"),
    };
    write!(f, "fuzzy({}", Quoted(text))?;
    if let Some(edits) = edits {
        write!(f, ", edits={edits}")?;
    }
    if *lengths != Fuzzy::USUAL_LENGTHS {
        LENGTH_NAMES.iter().zip(lengths).try_for_each(|(name, length)| write!(f, ", {name}={length}"))?;
    }
    if *prefix_length > 0 {
        write!(f, ", prefix_length={prefix_length}")?;
    }
    if !transpositions {
        f.write_str(", transpositions=false")?;
    }
    Ok(())
}
