//! The grammar of a search box. It finds the Boolean structure, and leaves each operand as a span of the text.
//!
//! ```text
//! list        = disjunction*
//! disjunction = conjunction ("OR" conjunction)*
//! conjunction = clause ("AND" clause)*
//! clause      = ["+" | "-"] "NOT"* [field ":"] atom ("<" atom)* ["^" number]
//! atom        = "(" list ")" | "atleast(" number ("," list)+ ")" | "*" | an operand of the language | a value
//! ```

use std::ops::Range;
use std::rc::Rc;

use tantivy::Score;
use tantivy::query::Occur;

use super::faults::{Faults, shifted, unsearchable};
use super::fields::{Fields, NamedField};
use super::scanner;
use crate::retrieval::query::syntax::lenient::is_function;
use crate::retrieval::query::syntax::lexer::{Infix, Lexer, Token, is_quote, word_length};
use crate::retrieval::query::{MAX_BYTES, ParseError, ParseErrorKind as Cause};

/// Tantivy's scorers recurse over the groups, with large frames.
const MAX_GROUP_DEPTH: usize = 32;

/// Each operand is planned and opened for each field.
const MAX_OPERANDS: usize = 1024;

const MAX_BOOST: Score = 1e6;

/// The field that an operand is sought in, or `None` for the default fields.
pub(super) type Scope = Option<Rc<NamedField>>;

pub(super) enum Expression {
    /// An expression of the language, which stays within one field.
    Text(Scope, Range<usize>),
    /// A value that Tantivy parses and searches for.
    Value(Rc<NamedField>, Range<usize>),
    /// Text that could not be read, whose words are sought in the default fields.
    Words(Range<usize>),
    Everything,
    Not(Box<Self>),
    Boosted(Box<Self>, Score),
    List(Vec<(Occur, Self)>),
    AtLeast(usize, Vec<Self>),
}

/// A clause, in which a `-` has become a `Not`.
struct Signed {
    has_plus: bool,
    expression: Expression,
}

impl Signed {
    fn or_else(self, occur: Occur) -> (Occur, Expression) {
        (if self.has_plus { Occur::Must } else { occur }, self.expression)
    }
}

pub(super) fn parse(
    source: &str,
    fields: &Fields,
    default_occur: Occur,
    faults: &mut Faults,
) -> Result<Expression, ParseError> {
    if source.len() > MAX_BYTES {
        return Err(ParseError::too_long(source));
    }
    let mut parser = Parser { source, fields, default_occur, faults, at: 0, depth: 0, operands: 0, marks: 0 };
    parser.list(&None, "")
}

struct Parser<'a> {
    source: &'a str,
    fields: &'a Fields,
    default_occur: Occur,
    faults: &'a mut Faults,
    at: usize,
    depth: usize,
    operands: usize,
    /// How many field names, signs and boosts were read. A span in which this grew cannot be handed to the language's
    /// parser, which would take them for parts of words.
    marks: usize,
}

impl<'a> Parser<'a> {
    /// Steps over white space, and returns what follows.
    fn rest(&mut self) -> &'a str {
        let rest = self.source[self.at..].trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        self.at = self.source.len() - rest.len();
        rest
    }

    fn take(&mut self, length: usize) -> Range<usize> {
        self.at += length;
        self.at - length..self.at
    }

    /// Takes the next token if it is `wanted`.
    fn take_token(&mut self, wanted: Token<'_>) -> Option<Range<usize>> {
        let rest = self.rest();
        let lexer = rest.starts_with(['A', 'O', 'N', '&', '|', '<']).then(|| Lexer::new(rest).ok())??;
        (lexer.token == wanted).then(|| self.take(lexer.span.end))
    }

    fn fault(&mut self, cause: Cause, span: Range<usize>) -> Result<(), ParseError> {
        self.faults.add(ParseError::new(cause, span))
    }

    /// Stops at the end of the text, or before one of the `closers`.
    fn list(&mut self, scope: &Scope, closers: &str) -> Result<Expression, ParseError> {
        let mut clauses = Vec::new();
        while let Some(next) = self.rest().chars().next().filter(|&next| !closers.contains(next)) {
            let operator =
                [Infix::And, Infix::Or].into_iter().find_map(|it| self.take_token(Token::Infix(it)));
            if let Some(span) = operator {
                self.fault(Cause::ExpectedOperand, span)?;
            } else if matches!(next, ')' | ',') {
                let span = self.take(1);
                self.fault(Cause::Unexpected(next), span)?;
            } else {
                self.disjunction(scope, &mut clauses)?;
            }
        }
        Ok(match clauses.pop_if(|(occur, _)| *occur == Occur::MustNot) {
            Some((_, excluded)) if clauses.is_empty() => Expression::Not(Box::new(excluded)),
            last => Expression::List(clauses.into_iter().chain(last).collect()),
        })
    }

    fn disjunction(&mut self, scope: &Scope, list: &mut Vec<(Occur, Expression)>) -> Result<(), ParseError> {
        let mut alternatives = self.joined(Infix::Or, |parser| parser.conjunction(scope))?;
        if alternatives.len() <= 1 {
            list.extend(alternatives.pop().map(|only| match only {
                Signed { expression: Expression::Not(excluded), .. } => (Occur::MustNot, *excluded),
                _ => only.or_else(self.default_occur),
            }));
            return Ok(());
        }
        let alternatives = alternatives.into_iter().map(|signed| signed.or_else(Occur::Should));
        match self.default_occur {
            // A `+` among the alternatives then holds for the whole list, as in Tantivy.
            Occur::Should => list.extend(alternatives),
            occur => list.push((occur, Expression::List(alternatives.collect()))),
        }
        Ok(())
    }

    fn conjunction(&mut self, scope: &Scope) -> Result<Option<Signed>, ParseError> {
        let mut parts = self.joined(Infix::And, |parser| parser.clause(scope))?;
        if parts.len() <= 1 {
            return Ok(parts.pop());
        }
        let parts = parts.into_iter().map(|signed| signed.or_else(Occur::Must));
        Ok(Some(Signed { has_plus: false, expression: Expression::List(parts.collect()) }))
    }

    /// The operands that `infix` joins.
    fn joined(
        &mut self,
        infix: Infix,
        mut operand: impl FnMut(&mut Self) -> Result<Option<Signed>, ParseError>,
    ) -> Result<Vec<Signed>, ParseError> {
        let mut operands = Vec::from_iter(operand(self)?);
        while let Some(operator) = self.take_token(Token::Infix(infix)) {
            match operand(self)? {
                Some(next) => operands.push(next),
                None => self.fault(Cause::ExpectedOperand, operator)?,
            }
        }
        Ok(operands)
    }

    /// `None` if no operand comes, or one that is left out.
    fn clause(&mut self, scope: &Scope) -> Result<Option<Signed>, ParseError> {
        let (rest, start) = (self.rest(), self.at);
        let starts_operand =
            |after: &str| after.starts_with(|c: char| !c.is_whitespace() && !"+->".contains(c));
        let sign = ['+', '-'].into_iter().find(|&sign| rest.strip_prefix(sign).is_some_and(starts_operand));
        if sign.is_some() {
            (self.at, self.marks) = (self.at + 1, self.marks + 1);
        }
        let mut is_negated = sign == Some('-');
        while self.take_token(Token::Not).is_some() {
            is_negated = !is_negated;
        }
        let prefix = start..self.at;
        let Some(mut expression) = self.in_field(scope)? else {
            if !prefix.is_empty() {
                self.fault(Cause::ExpectedOperand, start..start + self.source[prefix].trim_end().len())?;
            }
            return Ok(None);
        };
        if let Some(boost) = self.boost()? {
            expression = Expression::Boosted(Box::new(expression), boost);
        }
        if is_negated {
            expression = Expression::Not(Box::new(expression));
        }
        Ok(Some(Signed { has_plus: sign == Some('+'), expression }))
    }

    fn boost(&mut self) -> Result<Option<Score>, ParseError> {
        let Some(after) = self.source[self.at..].strip_prefix('^') else { return Ok(None) };
        let number = &after[..after.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(after.len())];
        let span = self.take(1 + number.len());
        self.marks += 1;
        let boost = number.trim_end_matches('.').parse().ok().filter(|&boost| boost <= MAX_BOOST);
        if boost.is_none() {
            self.faults.add(unsearchable(
                format!("a boost is a number from 0 to {MAX_BOOST}, as in rust^2"),
                span,
            ))?;
        }
        Ok(boost)
    }

    fn in_field(&mut self, scope: &Scope) -> Result<Option<Expression>, ParseError> {
        let rest = self.rest();
        let Some(name) = scanner::field_name(rest) else { return self.sequence(scope) };
        let span = self.at..self.at + name.len();
        let Some(field) = self.fields.named(name) else {
            // A time of day or the attribute of a region is not meant as a field.
            if !name.starts_with(|c: char| c.is_alphabetic() || c == '_') {
                return self.sequence(scope);
            }
            self.fault(Cause::UnknownField { known: self.fields.names() }, span)?;
            let length = rest.find(|c: char| c.is_whitespace() || is_quote(c) || "(),^".contains(c));
            return self.operand(length.unwrap_or(rest.len()), Expression::Words);
        };
        (self.at, self.marks) = (span.end + 1, self.marks + 1);
        match self.sequence(&Some(Rc::new(field)))? {
            None => {
                self.fault(Cause::ExpectedOperand, span.start..span.end + 1)?;
                Ok(Some(Expression::Words(span)))
            }
            found => Ok(found),
        }
    }

    /// An atom, or several with `<` between them, which the language then reads as a whole.
    fn sequence(&mut self, scope: &Scope) -> Result<Option<Expression>, ParseError> {
        let (start, marks) = (self.source.len() - self.rest().len(), self.marks);
        let Some(first) = self.atom(scope)? else { return Ok(None) };
        if scope.as_ref().is_some_and(|field| field.text.is_none()) {
            return Ok(Some(first));
        }
        let (mut parts, mut end, mut last_operator) = (vec![first], self.at, 0..0);
        while let Some(operator) = self.take_token(Token::Infix(Infix::Ordered)) {
            let rest = self.rest();
            let is_marked = rest.starts_with(['+', '-']) || self.names_field(rest);
            match if is_marked { None } else { self.atom(scope)? } {
                Some(part) => parts.push(part),
                None => {
                    let fault = ParseError::new(Cause::ExpectedOperand, operator.clone());
                    self.faults.add(if is_marked { across_fields(operator) } else { fault })?;
                    break;
                }
            }
            (end, last_operator) = (self.at, operator);
        }
        // A boost must touch its operand.
        if self.source[end..self.at].trim().is_empty() {
            self.at = end;
        }
        if parts.len() == 1 {
            return Ok(parts.pop());
        }
        if self.marks == marks {
            return Ok(Some(Expression::Text(scope.clone(), start..end)));
        }
        self.faults.add(across_fields(last_operator))?;
        Ok(Some(Expression::List(parts.into_iter().map(|part| (Occur::Must, part)).collect())))
    }

    fn names_field(&self, text: &str) -> bool {
        scanner::field_name(text).is_some_and(|name| self.fields.named(name).is_some())
    }

    fn atom(&mut self, scope: &Scope) -> Result<Option<Expression>, ParseError> {
        let rest = self.rest();
        let lexer = Lexer::new(rest);
        match lexer.as_ref().map(|lexer| lexer.token) {
            Ok(Token::End | Token::Close | Token::Comma | Token::Not) => return Ok(None),
            Ok(Token::Infix(Infix::And | Infix::Or)) => return Ok(None),
            Ok(Token::Open) => return self.group(scope).map(Some),
            Ok(Token::Call("atleast")) if let Some(found) = self.at_least(scope)? => return Ok(Some(found)),
            _ => {}
        }
        if let Some(field) = scope
            && let length @ 1.. = scanner::value_length(rest)
            && (field.text.is_none()
                || scanner::starts_condition(rest)
                || (field.is_json && scanner::is_typed(&rest[..length])))
        {
            self.marks += 1;
            return self.operand(length, |span| Expression::Value(Rc::clone(field), span));
        }
        if scanner::starts_lone_star(rest) {
            return self.operand(1, |_| Expression::Everything);
        }
        let length = match lexer {
            Ok(lexer) => self.text_length(&lexer)?,
            Err(fault) => {
                // A run of symbols, such as `...` or an emoji with its modifiers, goes at once.
                let is_run = matches!(fault.kind(), Cause::Unexpected(_));
                let length = fault.span().end.max(if is_run { word_length(rest) } else { 0 });
                if fault.span().start > 0 {
                    Some(length)
                } else {
                    let span = self.take(length);
                    self.faults.add(fault.moved_to(span))?;
                    None
                }
            }
        };
        let Some(length) = length else { return Ok(None) };
        self.operand(length, |span| Expression::Text(scope.clone(), span))
    }

    /// The length of the operand that starts with the token of `lexer`. A token that starts none is stepped over.
    fn text_length(&mut self, lexer: &Lexer<'_>) -> Result<Option<usize>, ParseError> {
        let (rest, length) = (self.rest(), lexer.span.end);
        let before_boost = |word: &str| word.find('^').unwrap_or(word.len());
        let fault = match lexer.token {
            Token::Call(name) if is_function(name) => {
                let call = scanner::call(rest);
                for word in call.words {
                    let text = &rest[word.clone()];
                    if text.starts_with('+') || text.contains('^') || self.names_field(text) {
                        self.faults.add(shifted(across_fields(word), self.at))?;
                    }
                }
                return Ok(Some(call.length));
            }
            Token::Bare(word) | Token::Call(word) if word.starts_with('^') => {
                ParseError::new(Cause::Unexpected('^'), 0..1)
            }
            Token::Call(name) => {
                // The language says which function may have been meant.
                if let Err(fault) = crate::retrieval::query::Query::parse(&rest[..length]) {
                    self.faults.add(shifted(fault, self.at))?;
                }
                return Ok(Some(before_boost(name)));
            }
            Token::Bare(word) => return Ok(Some(before_boost(word))),
            Token::Quoted { .. } if let Some(slop) = rest[length..].strip_prefix('~') => {
                return Ok(Some(length + 1 + slop.bytes().take_while(u8::is_ascii_digit).count()));
            }
            Token::Infix(Infix::Minus) | Token::Dash => unsearchable(
                "to exclude B, write `-B` before any field's name; for a difference, diff(A, B)",
                0..1,
            ),
            Token::Infix(Infix::Implies) => {
                unsearchable("write implies(A, B), or \"A B\" for a phrase", 0..2)
            }
            Token::Infix(_) => ParseError::new(Cause::ExpectedOperand, 0..length),
            _ => return Ok(Some(length)),
        };
        let span = self.take(fault.span().end);
        self.faults.add(fault.moved_to(span)).map(|()| None)
    }

    fn operand(
        &mut self,
        length: usize,
        make: impl FnOnce(Range<usize>) -> Expression,
    ) -> Result<Option<Expression>, ParseError> {
        let span = self.take(length);
        self.operands += 1;
        if self.operands > MAX_OPERANDS {
            return Err(unsearchable(format!("a search box takes at most {MAX_OPERANDS} operands"), span));
        }
        Ok(Some(make(span)))
    }

    fn group(&mut self, scope: &Scope) -> Result<Expression, ParseError> {
        let opener = self.take(1);
        self.enclosed(opener, |parser| parser.list(scope, ")"))
    }

    /// `None` unless a number and a comma follow the name. The language then tells what is wrong.
    fn at_least(&mut self, scope: &Scope) -> Result<Option<Expression>, ParseError> {
        let parenthesis = self.at + "atleast".len();
        let Some((number, _)) = self.source[parenthesis + 1..].split_once(',') else { return Ok(None) };
        let Ok(needed) = number.trim().parse() else { return Ok(None) };
        self.at = parenthesis + 1 + number.len();
        let found = self.enclosed(parenthesis..parenthesis + 1, |parser| {
            let mut operands = Vec::new();
            while parser.rest().starts_with(',') {
                let comma = parser.take(1);
                match parser.list(scope, ",)")? {
                    Expression::List(none) if none.is_empty() => {
                        parser.fault(Cause::ExpectedOperand, comma)?
                    }
                    operand => operands.push(operand),
                }
            }
            Ok(Expression::AtLeast(needed, operands))
        });
        found.map(Some)
    }

    /// Reads what is `inside` the parenthesis at `opener`, and the one that closes it.
    fn enclosed(
        &mut self,
        opener: Range<usize>,
        inside: impl FnOnce(&mut Self) -> Result<Expression, ParseError>,
    ) -> Result<Expression, ParseError> {
        self.depth += 1;
        if self.depth > MAX_GROUP_DEPTH {
            return Err(unsearchable(format!("a search box takes at most {MAX_GROUP_DEPTH} levels"), opener));
        }
        let found = inside(self)?;
        self.depth -= 1;
        if self.rest().starts_with(')') {
            self.at += 1;
        } else {
            self.fault(Cause::Unclosed('('), opener)?;
        }
        Ok(found)
    }
}

fn across_fields(span: Range<usize>) -> ParseError {
    unsearchable("a positional operator stays within one field, and its operands take no sign or boost", span)
        .advising("put them around the whole, as in +title:(a < b)^2")
}
