//! Prints a tree with functions for its operators, in a form that parses back to it.

use std::fmt::{self, Write};

use super::functions::{Function, numbers_of};
use super::parser::is_leaf;
use super::phrase::escape;
use super::word_functions::write_word_function;
use super::{Construct, Node, PhrasePart};
use crate::algebra::operator::Gap;
use crate::retrieval::query::action::Action;

impl fmt::Display for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.construct() {
            Construct::Phrase(parts) => self.write_words(f, phrase_forms(parts)),
            Construct::Regex(pattern) => self.write_words(f, [format!("/{}/", pattern.replace('/', "\\/"))]),
            Construct::Range { .. }
            | Construct::Words(_)
            | Construct::Plain(_)
            | Construct::KeepingSymbols(_) => self.write_words(f, []),
            Construct::Region(region) => write!(f, "@{}", region.written()),
            Construct::Literal(runs) => write!(f, "{runs}"),
            Construct::CriticalLiteral(set) => write!(f, "{set}"),
            Construct::Windows(1) => f.write_char('_'),
            Construct::Apply(Action::Not) => write!(f, "NOT {}", self.operands()[0]),
            Construct::Apply(Action::Capture(name)) => write!(f, "capture({name}, {})", self.operands()[0]),
            Construct::Block(gaps) => write_call(f, "block", &[], self.operands(), gaps),
            construct => {
                let function = Function::making(construct).ok_or(fmt::Error)?;
                write_call(
                    f,
                    function.name,
                    &numbers_of(construct)[..function.signature.numbers],
                    self.operands(),
                    &[],
                )
            }
        }
    }
}

impl Node {
    /// Writes the first of the short `forms` that means this leaf, or else its function.
    fn write_words(
        &self,
        f: &mut fmt::Formatter<'_>,
        forms: impl IntoIterator<Item = String>,
    ) -> fmt::Result {
        match forms.into_iter().find(|form| is_leaf(form, self.construct())) {
            Some(form) => f.write_str(&form),
            None => write_word_function(f, self.construct()),
        }
    }
}

/// The two short ways to write a phrase: without quotes, and with them.
fn phrase_forms(parts: &[PhrasePart]) -> [String; 2] {
    let mut written: Vec<String> = parts.iter().map(PhrasePart::written).collect();
    let (bare, mut star) = (written.join(" "), "");
    if let (Some(PhrasePart::Prefix(text)), Some(last)) = (parts.last(), written.last_mut()) {
        (*last, star) = (escape(text, ""), "*");
    }
    [bare, format!("\"{}\"{star}", written.join(" "))]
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
