//! Why a query could not be built or parsed, and how to show the place.

use std::fmt;
use std::ops::Range;

use super::{MAX_BYTES, MAX_DEPTH, MAX_EDITS, MAX_NODES};
use crate::algebra::dense::{MAX_DISJOINT_OPERANDS, TooManyOperands};
use crate::algebra::literal::LiteralErrorKind;
use crate::algebra::operator::ReversedGap;

/// Why some parts do not make a query.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BuildError {
    /// It nests more than [`MAX_DEPTH`] levels.
    TooDeep,
    /// It has more than [`MAX_NODES`] operators and operands.
    TooManyNodes,
    /// A `disjoint` has too many operands.
    TooManyOperands(TooManyOperands),
    /// An operator was given no operand.
    NoOperands,
    /// A region's name is empty, or needs quotes and lacks them, or its attribute is malformed.
    BadRegionName,
    /// A fuzzy word allows more than [`MAX_EDITS`] edits.
    TooManyEdits,
    /// A `near` or `unordered_near` has more than [`MAX_DISJOINT_OPERANDS`].
    TooManyNearOperands,
    /// A capture's name is empty, or holds something other than letters, digits, `_` and `-` between them.
    BadCaptureName,
    /// The least count of a `repeat` is more than its greatest.
    ReversedCounts,
}

impl fmt::Display for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooDeep => write!(f, "the expression nests more than {MAX_DEPTH} levels"),
            Self::TooManyNodes => {
                write!(f, "the expression has more than {MAX_NODES} operators and operands")
            }
            Self::TooManyOperands(error) => error.fmt(f),
            Self::TooManyEdits => write!(f, "a fuzzy word allows a whole number of edits, up to {MAX_EDITS}"),
            Self::TooManyNearOperands => {
                write!(
                    f,
                    "near takes at most {MAX_DISJOINT_OPERANDS} operands; ordered_near takes any number"
                )
            }
            Self::BadCaptureName => {
                f.write_str("a capture needs a name of letters, digits and `_`, as in capture(who, A)")
            }
            Self::ReversedCounts => f.write_str("the least count comes first, as in repeat(1, 3, A)"),
            Self::NoOperands => f.write_str("an operator needs at least one operand"),
            Self::BadRegionName => f.write_str(
                "a region needs a name, as in @sentence, @list-item, @\"first name\" or @w[pos=ADJ]",
            ),
        }
    }
}

impl std::error::Error for BuildError {}

/// What is wrong with an expression, and where. [`render`](Self::render) shows the place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError {
    // Boxed to keep the parser's frames small at the deepest nesting.
    cause: Box<Cause>,
    span: Range<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Cause {
    kind: ParseErrorKind,
    /// What to write instead, where that depends on the place.
    advice: Option<String>,
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.kind.fmt(f)?;
        self.advice.iter().try_for_each(|advice| write!(f, "; {advice}"))
    }
}

/// The cause of a [`ParseError`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ParseErrorKind {
    /// The text is longer than [`MAX_BYTES`].
    TooLong,
    /// The expression passes a limit, or names a region badly.
    Build(BuildError),
    /// An operand is missing.
    ExpectedOperand,
    /// A number is missing, or is not a whole number from 0 to `u64::MAX`.
    ExpectedNumber,
    /// A comma is missing between two arguments.
    ExpectedComma,
    /// This parenthesis, brace, quote or slash is never closed.
    Unclosed(char),
    /// This character has no meaning here.
    Unexpected(char),
    /// A `-` touches the word after it, which elsewhere often means to exclude that word.
    AmbiguousMinus,
    /// A `*` is part of no word.
    MisplacedStar,
    /// A word has both a wildcard and a `~`.
    FuzzyWildcard,
    /// A `~` follows a phrase, which elsewhere lets its words move apart.
    Slop,
    /// No function has this name.
    #[non_exhaustive]
    UnknownFunction {
        /// A function with a similar name.
        suggestion: Option<&'static str>,
    },
    /// A function has too few or too many arguments.
    #[non_exhaustive]
    WrongArguments {
        /// The function.
        name: &'static str,
        /// Its parameters, such as `k, A, B`.
        usage: &'static str,
    },
    /// A function of strings, such as `range`, has arguments of another form than it takes.
    #[non_exhaustive]
    MalformedArguments {
        /// The function.
        name: &'static str,
        /// An example of its arguments.
        usage: &'static str,
    },
    /// A `gap` is not between two operands of a `block`.
    MisplacedGap,
    /// A `gap` has its bounds the wrong way round.
    ReversedGap(ReversedGap),
    /// A literal is malformed.
    Literal(LiteralErrorKind),
    /// `critical`, `rank` or `leq` stands where an antichain is needed.
    NotAnAntichain,
    /// `from_critical` was not given critical intervals.
    ExpectedCriticalSet,
    /// A word, prefix, regex or region stands in an expression that has no text to search.
    NeedsText,
    /// A `capture` does not start with a name.
    ExpectedName,
    /// A search box or a [lenient](crate::query::Query::parse_lenient) parser cannot search for this part, for this
    /// reason.
    Unsearchable(String),
    /// A search box has no field of this name.
    #[non_exhaustive]
    UnknownField {
        /// The fields that can be searched.
        known: Vec<String>,
    },
    /// What should be JSON is not, for this reason.
    Json(String),
    /// Some JSON is no rule of Elasticsearch, or one that cannot be honored.
    #[non_exhaustive]
    Rule {
        /// The keys that lead to the fault, such as `all_of.intervals[1].match`.
        path: String,
        /// What is wrong there.
        reason: String,
    },
}

impl fmt::Display for ParseErrorKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLong => write!(f, "the expression is longer than {MAX_BYTES} bytes"),
            Self::Build(error) => error.fmt(f),
            Self::ExpectedOperand => f.write_str("expected an operand"),
            Self::ExpectedNumber => write!(f, "expected a whole number from 0 to {}", u64::MAX),
            Self::ExpectedComma => f.write_str("expected a comma"),
            Self::Unclosed(opener) => write!(f, "this `{opener}` is never closed"),
            Self::Unexpected(found) => write!(f, "unexpected `{}`", printable(*found)),
            Self::AmbiguousMinus => {
                f.write_str("write `A - B` with spaces for a difference, or `A NOT B` to exclude B")
            }
            Self::MisplacedStar => {
                f.write_str("`*` must be part of a word, as in tea* or *ing; for any one word, write `_`")
            }
            Self::FuzzyWildcard => f.write_str("a word cannot have both a wildcard and a `~`"),
            Self::Slop => f.write_str("a phrase takes no slop"),
            Self::MalformedArguments { name, usage } => {
                write!(f, "malformed arguments: write them as in {name}({usage})")
            }
            Self::UnknownFunction { suggestion: Some(name) } => {
                write!(f, "unknown function; did you mean `{name}`?")
            }
            Self::UnknownFunction { .. } => {
                f.write_str("unknown function; if this is a word, put a space before `(`")
            }
            Self::WrongArguments { name, usage } => {
                write!(f, "wrong number of arguments: write {name}({usage})")
            }
            Self::ExpectedName => BuildError::BadCaptureName.fmt(f),
            Self::Unsearchable(reason) => reason.chars().try_for_each(|c| write!(f, "{}", printable(c))),
            Self::UnknownField { known } => write!(f, "unknown field; the fields are {}", known.join(", ")),
            Self::Json(cause) => write!(f, "malformed JSON: {cause}"),
            Self::Rule { path, reason } if path.is_empty() => f.write_str(reason),
            Self::Rule { path, reason } => write!(f, "{path}: {reason}"),
            Self::MisplacedGap => f.write_str("a gap must stand between two operands of a block"),
            Self::ReversedGap(error) => error.fmt(f),
            Self::Literal(kind) => kind.fmt(f),
            Self::NotAnAntichain => {
                f.write_str("this is no antichain: it can only be the whole expression of an eval")
            }
            Self::ExpectedCriticalSet => f.write_str("expected critical intervals, such as {(..2],[5..7]}"),
            Self::NeedsText => f.write_str(
                "words, regexes and regions need a text to search; write a literal such as {[0..2],[5]}",
            ),
        }
    }
}

impl ParseError {
    pub(crate) fn new(kind: ParseErrorKind, span: Range<usize>) -> Self {
        Self { cause: Box::new(Cause { kind, advice: None }), span }
    }

    pub(crate) fn too_long(source: &str) -> Self {
        Self::new(ParseErrorKind::TooLong, source.floor_char_boundary(MAX_BYTES)..source.len())
    }

    pub(crate) fn advising(mut self, advice: impl Into<String>) -> Self {
        self.cause.advice = Some(advice.into());
        self
    }

    pub(crate) fn moved_to(self, span: Range<usize>) -> Self {
        Self { span, ..self }
    }

    /// The cause.
    pub fn kind(&self) -> &ParseErrorKind {
        &self.cause.kind
    }

    /// The bytes of the expression that are at fault. It is empty where something is missing at the end.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// Three lines: the cause, the part of `source` around the fault, and a mark under it. Control characters
    /// are replaced.
    ///
    /// ```
    /// # use ccb_lattice::query::Query;
    /// let error = Query::parse("hot OR (cold").unwrap_err();
    /// assert_eq!(error.render("hot OR (cold"), "this `(` is never closed\n  hot OR (cold\n         ^");
    /// ```
    pub fn render(&self, source: &str) -> String {
        const SHOWN: usize = 36;
        let (start, end) =
            (source.floor_char_boundary(self.span.start), source.floor_char_boundary(self.span.end));
        let skipped = source[..start].chars().count().saturating_sub(SHOWN);
        let mut before = String::from(if skipped > 0 { "  ..." } else { "  " });
        before.extend(source[..start].chars().skip(skipped).map(printable));
        let mut rest: String = source[start..].chars().take(SHOWN).map(printable).collect();
        if source[start..].chars().nth(SHOWN).is_some() {
            rest.push_str("...");
        }
        let indent = " ".repeat(before.chars().map(columns).sum());
        let mark = "^".repeat(source[start..end].chars().take(SHOWN).map(columns).sum::<usize>().max(1));
        format!("{}\n{before}{rest}\n{indent}{mark}", self.cause)
    }
}

fn printable(c: char) -> char {
    match c {
        _ if c.is_whitespace() => ' ',
        _ if c.is_control() => char::REPLACEMENT_CHARACTER,
        _ => c,
    }
}

/// Close enough to a terminal's widths to place a mark, without a table of them.
fn columns(c: char) -> usize {
    match c {
        '\u{300}'..='\u{36f}' => 0,
        '\u{2e80}'..='\u{d7a3}' | '\u{ff01}'..='\u{ff60}' | '\u{1f300}'..='\u{3ffff}' => 2,
        _ => 1,
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} (at byte {})", self.cause, self.span.start)
    }
}

impl std::error::Error for ParseError {}
