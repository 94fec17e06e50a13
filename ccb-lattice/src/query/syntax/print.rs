//! Prints a tree with functions for its operators, in a form that parses back to it.

use std::fmt::{self, Write};

use super::functions::{Function, numbers_of};
use super::lexer::{is_bare, is_quote};
use super::{Kind, Node, Piece};
use crate::operator::Gap;

impl fmt::Display for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.kind() {
            Kind::Phrase(pieces) => {
                let words = pieces.iter().map(|piece| if let Piece::Text(text) = piece { text } else { "_" });
                write_text(f, &words.collect::<Vec<_>>().join(" "))
            }
            Kind::Prefix(text) => write_text(f, text).and_then(|()| f.write_char('*')),
            Kind::Regex(pattern) => write_regex(f, pattern),
            Kind::Region(name) => write!(f, "@{name}"),
            Kind::Literal(runs) => write!(f, "{runs}"),
            Kind::CriticalLiteral(set) => write!(f, "{set}"),
            Kind::Windows(1) => f.write_char('_'),
            Kind::Not => write!(f, "NOT {}", self.operands()[0]),
            Kind::Block(gaps) => write_call(f, "block", &[], self.operands(), gaps),
            kind => {
                let function = Function::making(kind).ok_or(fmt::Error)?;
                write_call(
                    f,
                    function.name,
                    &numbers_of(kind)[..function.signature.numbers],
                    self.operands(),
                    &[],
                )
            }
        }
    }
}

fn write_call(
    f: &mut fmt::Formatter<'_>,
    name: &str,
    numbers: &[u64],
    operands: &[Node],
    gaps: &[Gap],
) -> fmt::Result {
    write!(f, "{name}(")?;
    let mut separator = "";
    for number in numbers {
        write!(f, "{}{number}", std::mem::replace(&mut separator, ", "))?;
    }
    for (index, operand) in operands.iter().enumerate() {
        if let Some(gap) = gaps.get(index).filter(|&&gap| gap != Gap::NONE) {
            write!(f, ", gap({}, {})", gap.min(), gap.max())?;
        }
        write!(f, "{}{operand}", std::mem::replace(&mut separator, ", "))?;
    }
    f.write_char(')')
}

fn write_text(f: &mut fmt::Formatter<'_>, text: &str) -> fmt::Result {
    if is_bare(text) && text != "_" {
        f.write_str(text)
    } else {
        write!(f, "\"{}\"", text.replace(is_quote, " "))
    }
}

fn write_regex(f: &mut fmt::Formatter<'_>, pattern: &str) -> fmt::Result {
    f.write_char('/')?;
    let mut escaped = false;
    for c in pattern.chars() {
        if c == '/' && !escaped {
            f.write_char('\\')?;
        }
        f.write_char(c)?;
        escaped = c == '\\' && !escaped;
    }
    f.write_char('/')
}
