//! Recursive descent over parentheses and calls. Infix operators use a stack, so only real nesting recurses.

use std::ops::Range;
use std::str::FromStr;

use super::advice::advised;
use super::functions::{Function, GAP, Signature};
use super::lenient::LeafCheck;
use super::lexer::{Infix, Lexer, Token};
use super::phrase::read_phrase;
use super::region::{is_name, read_written};
use super::word_functions::WordFunction;
use super::{BuildError, Construct, MAX_BYTES, MAX_DEPTH, Node, ParseError, ParseErrorKind as Cause};
use crate::algebra::literal::LiteralError;
use crate::algebra::operator::{Gap, Operator};
use crate::algebra::runs::Runs;
use crate::retrieval::query::Query;
use crate::retrieval::query::action::Action;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    /// Words are operands, and the result is an antichain.
    Search,
    /// There is no text, and the result may also be critical intervals, a number or a truth value.
    Eval,
}

pub(crate) fn parse(source: &str, dialect: Dialect) -> Result<Node, ParseError> {
    read(source, dialect, None)
        .map_err(|error| if dialect == Dialect::Search { advised(error, source) } else { error })
}

/// Parses a query, and also stops at a leaf that `check` refuses.
pub(super) fn parse_checking(source: &str, check: &mut LeafCheck<'_>) -> Result<Node, ParseError> {
    read(source, Dialect::Search, Some(&mut |leaf| check(leaf))).map_err(|error| advised(error, source))
}

fn read<'a>(
    source: &'a str,
    dialect: Dialect,
    check: Option<&'a mut LeafCheck<'a>>,
) -> Result<Node, ParseError> {
    if source.len() > MAX_BYTES {
        return Err(ParseError::too_long(source));
    }
    let mut parser = Parser { lexer: Lexer::new(source)?, dialect, depth: 0, check };
    // What `critical` prints may have infinite intervals, and must be readable too.
    if let (Dialect::Eval, Token::Literal(text)) = (dialect, parser.lexer.token)
        && text == source.trim()
        && text.parse::<Runs<i64>>().is_err()
        && let Ok(set) = text.parse()
    {
        return Ok(Node::leaf(Construct::CriticalLiteral(set)));
    }
    let whole = parser.expression()?;
    match (parser.lexer.token, dialect) {
        (Token::End, Dialect::Search) => whole.antichain(),
        (Token::End, Dialect::Eval) => Ok(whole.node),
        (Token::Comma, _) => Err(parser.error(Cause::Unexpected(','))),
        _ => Err(parser.error(Cause::Unexpected(')'))),
    }
}

/// Whether `source`, of any length, is one token that means `construct`.
pub(super) fn is_leaf(source: &str, construct: &Construct) -> bool {
    let leaf = Lexer::new(source)
        .and_then(|lexer| Parser { lexer, dialect: Dialect::Search, depth: 0, check: None }.leaf());
    leaf.is_ok_and(|leaf| leaf.span == (0..source.len()) && leaf.node.construct() == construct)
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    dialect: Dialect,
    depth: usize,
    check: Option<&'a mut LeafCheck<'a>>,
}

/// A node, and the token that stands for it in an error.
struct Parsed {
    node: Node,
    span: Range<usize>,
}

impl Parsed {
    fn new(construct: Construct, operands: Vec<Node>, span: Range<usize>) -> Result<Self, ParseError> {
        match Node::new(construct, operands) {
            Ok(node) => Ok(Self { node, span }),
            Err(error) => Err(ParseError::new(Cause::Build(error), span)),
        }
    }

    fn antichain(self) -> Result<Node, ParseError> {
        match self.node.construct() {
            Construct::Critical | Construct::Rank | Construct::Leq => {
                Err(ParseError::new(Cause::NotAnAntichain, self.span))
            }
            _ => Ok(self.node),
        }
    }
}

/// An infix operator that waits for its last operand.
struct Pending {
    infix: Infix,
    operands: Vec<Node>,
    span: Range<usize>,
}

impl Pending {
    fn finish(mut self, last: Parsed) -> Result<Parsed, ParseError> {
        self.operands.push(last.antichain()?);
        let construct = match self.infix {
            Infix::Implies => Construct::Apply(Action::Implies),
            Infix::Or => Construct::Apply(Action::Join),
            Infix::Minus => Construct::binary(Operator::NotContaining),
            Infix::And => Construct::Apply(Action::Meet),
            Infix::Ordered => Construct::ORDERED,
        };
        Parsed::new(construct, self.operands, self.span)
    }
}

impl Parser<'_> {
    fn error(&self, cause: Cause) -> ParseError {
        ParseError::new(cause, self.lexer.span.clone())
    }

    /// Stops before a comma, a closing parenthesis or the end.
    fn expression(&mut self) -> Result<Parsed, ParseError> {
        let mut pending = Vec::new();
        loop {
            let operand = self.negated()?;
            if let Some(whole) = self.shift(&mut pending, operand)? {
                return Ok(whole);
            }
        }
    }

    /// One step of operator-precedence parsing: reads the operator after `operand`, and first finishes the pending ones
    /// that bind tighter. If no operator follows, returns the whole expression.
    fn shift(
        &mut self,
        pending: &mut Vec<Pending>,
        mut operand: Parsed,
    ) -> Result<Option<Parsed>, ParseError> {
        let span = self.lexer.span.clone();
        let infix = match self.lexer.token {
            Token::Close | Token::Comma | Token::End => None,
            Token::Infix(infix) => self.lexer.advance().map(|()| Some(infix))?,
            // Two operands side by side are joined by an implicit AND.
            _ => Some(Infix::And),
        };
        // `-` groups to the left and `->` to the right; the others gather all their operands.
        let binds_first = |top: &mut Pending| {
            Some(top.infix) > infix || (top.infix == Infix::Minus && infix == Some(Infix::Minus))
        };
        while let Some(top) = pending.pop_if(binds_first) {
            operand = top.finish(operand)?;
        }
        let Some(infix) = infix else { return Ok(Some(operand)) };
        match pending.last_mut() {
            Some(top) if top.infix == infix && infix != Infix::Implies => {
                top.operands.push(operand.antichain()?)
            }
            _ => pending.push(Pending { infix, operands: vec![operand.antichain()?], span }),
        }
        Ok(None)
    }

    fn negated(&mut self) -> Result<Parsed, ParseError> {
        let (span, mut negations) = (self.lexer.span.clone(), 0);
        while self.lexer.token == Token::Not {
            negations += 1;
            self.lexer.advance()?;
        }
        let operand = match self.lexer.token {
            Token::Open => self.group(),
            Token::Call(name) if WordFunction::named(name).is_none() => self.call(name),
            _ => self.leaf(),
        }?;
        (0..negations).try_fold(operand, |operand, _| {
            Parsed::new(Construct::Apply(Action::Not), vec![operand.antichain()?], span.clone())
        })
    }

    fn leaf(&mut self) -> Result<Parsed, ParseError> {
        let span = self.lexer.span.clone();
        let token = self.lexer.token;
        let construct = match token {
            Token::Bare(text) => read_phrase(text, span.start, false)?,
            Token::Quoted { .. } if let Some(slop) = self.lexer.rest().strip_prefix('~') => {
                let digits = slop.bytes().take_while(u8::is_ascii_digit).count();
                return Err(ParseError::new(Cause::Slop, span.end..span.end + 1 + digits));
            }
            Token::Quoted { text, starred } => {
                let quote = self.lexer.text().chars().next().map_or(0, char::len_utf8);
                read_phrase(text, span.start + quote, starred)?
            }
            Token::Call(_) if let Some(construct) = self.lexer.word_function()? => construct,
            Token::Regex(pattern) => Construct::regex(pattern),
            Token::Region(text) if let Some(written) = read_written(text) => {
                Construct::Region(written.region)
            }
            Token::Literal(text) => return self.take_leaf(Construct::Literal(self.literal(text)?)),
            Token::Dash => return Err(self.error(Cause::AmbiguousMinus)),
            _ => return Err(self.error(Cause::ExpectedOperand)),
        };
        if self.dialect == Dialect::Eval && construct != Construct::Windows(1) {
            return Err(self.error(Cause::NeedsText));
        }
        if let Some(check) = &mut self.check {
            check(&Query(Node::leaf(construct.clone())))
                .map_err(|reason| self.error(Cause::Unsearchable(reason)))?;
        }
        self.take_leaf(construct)
    }

    fn literal<T: FromStr<Err = LiteralError>>(&self, text: &str) -> Result<T, ParseError> {
        text.parse().map_err(|error: LiteralError| {
            let start = self.lexer.span.start;
            let span = start + text.floor_char_boundary(error.offset())
                ..start + text.ceil_char_boundary(error.offset() + 1);
            ParseError::new(Cause::Literal(error.kind().clone()), span)
        })
    }

    fn take_leaf(&mut self, construct: Construct) -> Result<Parsed, ParseError> {
        let leaf = Parsed { node: Node::leaf(construct), span: self.lexer.span.clone() };
        self.lexer.advance()?;
        Ok(leaf)
    }

    fn group(&mut self) -> Result<Parsed, ParseError> {
        let opener = self.open()?;
        let inner = self.expression()?;
        self.close(&opener)?;
        Ok(inner)
    }

    fn call(&mut self, name: &str) -> Result<Parsed, ParseError> {
        let function = self.function(name)?;
        let opener = self.open()?;
        let mut construct = (function.construct)(self.numbers(function.name, function.signature, &opener)?);
        let mut has_arguments = function.signature.numbers > 0;
        if let Construct::Apply(Action::Capture(name)) = &mut construct {
            (*name, has_arguments) = (self.capture_name()?.into(), true);
        }
        let (mut operands, mut gap) = (Vec::new(), None);
        while self.more_arguments(operands.is_empty() && !has_arguments)? {
            if matches!(construct, Construct::Block(_))
                && self.lexer.token == Token::Call("gap")
                && !operands.is_empty()
            {
                gap = Some(self.gap()?.plus(gap.unwrap_or(Gap::NONE)));
                continue;
            }
            if let Construct::Block(gaps) = &mut construct {
                gaps.push(gap.take().unwrap_or(Gap::NONE));
            }
            operands.push(if construct == Construct::FromCritical {
                self.critical_set()
            } else {
                self.expression()?.antichain()
            }?);
        }
        if gap.is_some() {
            return Err(self.error(Cause::MisplacedGap));
        }
        self.close(&opener)?;
        if !function.signature.takes(operands.len()) {
            return Err(wrong_arguments(function.name, function.signature, &opener));
        }
        Parsed::new(construct, operands, opener)
    }

    fn function(&self, name: &str) -> Result<&'static Function, ParseError> {
        Function::named(name).ok_or_else(|| match name {
            "gap" => self.error(Cause::MisplacedGap),
            _ => self.error(Cause::UnknownFunction {
                suggestion: Function::resembling(name).map(|function| function.name),
            }),
        })
    }

    fn capture_name(&mut self) -> Result<&str, ParseError> {
        match self.lexer.token {
            Token::Bare(name) if is_name(name) => self.lexer.advance().map(|()| name),
            _ => Err(self.error(Cause::ExpectedName)),
        }
    }

    fn critical_set(&mut self) -> Result<Node, ParseError> {
        if let Token::Literal(text) = self.lexer.token {
            return Ok(self.take_leaf(Construct::CriticalLiteral(self.literal(text)?))?.node);
        }
        let operand = self.expression()?;
        match (operand.node.construct(), self.dialect) {
            (Construct::Critical, Dialect::Eval) => Ok(operand.node),
            (Construct::Critical, Dialect::Search) => operand.antichain(),
            _ => Err(ParseError::new(Cause::ExpectedCriticalSet, operand.span)),
        }
    }

    fn gap(&mut self) -> Result<Gap, ParseError> {
        let opener = self.lexer.span.clone();
        self.lexer.advance()?;
        let [min, max] = self.numbers("gap", GAP, &opener)?;
        if self.lexer.token != Token::Close {
            return Err(wrong_arguments("gap", GAP, &opener));
        }
        let span = opener.start..self.lexer.span.end;
        self.lexer.advance()?;
        Gap::new(min, max).map_err(|error| ParseError::new(Cause::ReversedGap(error), span))
    }

    fn numbers(
        &mut self,
        name: &'static str,
        signature: Signature,
        opener: &Range<usize>,
    ) -> Result<[u64; 2], ParseError> {
        let mut numbers = [0; 2];
        for (index, number) in numbers.iter_mut().take(signature.numbers).enumerate() {
            if !self.more_arguments(index == 0)? {
                return Err(wrong_arguments(name, signature, opener));
            }
            *number = self.lexer.text().parse().map_err(|_| self.expected_number(name, signature))?;
            self.lexer.advance()?;
        }
        Ok(numbers)
    }

    fn expected_number(&self, name: &str, signature: Signature) -> ParseError {
        let error = self.error(Cause::ExpectedNumber);
        match signature.usage.strip_prefix("k, ") {
            Some(operands) if self.lexer.token != Token::Dash => {
                let number = if name == "maxwidth" { "width" } else { "distance" };
                error.advising(format!("the {number} comes first, as in {name}(5, {operands})"))
            }
            _ => error,
        }
    }

    /// Steps over the comma before an argument, if an argument comes.
    fn more_arguments(&mut self, first: bool) -> Result<bool, ParseError> {
        match self.lexer.token {
            Token::Close | Token::End => Ok(false),
            _ if first => Ok(true),
            Token::Comma => self.lexer.advance().map(|()| true),
            _ => Err(self.error(Cause::ExpectedComma)),
        }
    }

    fn open(&mut self) -> Result<Range<usize>, ParseError> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(self.error(Cause::Build(BuildError::TooDeep)));
        }
        let opener = self.lexer.span.clone();
        self.lexer.advance()?;
        Ok(opener)
    }

    fn close(&mut self, opener: &Range<usize>) -> Result<(), ParseError> {
        self.depth -= 1;
        match self.lexer.token {
            Token::Close => self.lexer.advance(),
            Token::Comma => Err(self.error(Cause::Unexpected(','))),
            _ => Err(ParseError::new(Cause::Unclosed('('), opener.end - 1..opener.end)),
        }
    }
}

fn wrong_arguments(name: &'static str, signature: Signature, opener: &Range<usize>) -> ParseError {
    ParseError::new(Cause::WrongArguments { name, usage: signature.usage }, opener.start..opener.end - 1)
}
