//! `ccb eval`: a calculator for antichains of intervals.

mod drawing;
mod marks;

use std::io::{self, BufRead, BufReader, IsTerminal, Read, Write};

use ccb_lattice::Domain;
use ccb_lattice::query::{Expression, MAX_BYTES, Value};

use crate::error::{Error, Outcome};
use crate::output;

const EXAMPLES: &str = "\
Operands:
  {[0..2],[5]}  {[0]...[99]}  {...[3],[7..8]...}  literals, with runs
  {}  {[]}  _                                     bottom, top, every position

Infix operators, tightest first:
  NOT  <  AND  -  OR  ->

Functions of the lattice, which also take endless antichains:
  join  meet  implies  diff  symdiff  intersect  ordered  block  windows
  maxwidth  containing  not_containing  contained_in  not_contained_in
  strictly_containing  not_strictly_containing  critical  from_critical
  rank  leq

Proximity functions, which take finite antichains:
  near  disjoint  atleast  overlapping  not_overlapping  close_to
  not_close_to  before  after  extend  block with gap(lo, hi)

Examples:
  ccb eval --draw '{[0],[3],[6]} AND {[2],[8]}'
  ccb eval --over=0..3 '{[0]} -> {[0..1]}'
  ccb eval 'critical({[2..3],[7]})'";

/// Compute with antichains of intervals
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The expression. Without it, each line of standard input is one
    #[arg(value_name = "EXPR")]
    expression: Option<String>,

    /// The domain, both ends included. Leave out an end to make that side endless
    #[arg(long, value_name = "LO..HI", default_value = "..", allow_hyphen_values = true)]
    over: Domain<i64>,

    /// Also draw the intervals over a ruler
    #[arg(long)]
    draw: bool,
}

pub(crate) fn run(args: &Args) -> Result<Outcome, Error> {
    let mut out = output::stdout();
    let outcome = match &args.expression {
        Some(source) => args.print(&args.evaluate(source)?, &mut out).map(|()| Outcome::Success)?,
        None => args.each_line(&mut out)?,
    };
    out.flush()?;
    Ok(outcome)
}

impl Args {
    fn evaluate(&self, source: &str) -> Result<Value, Error> {
        let expression = Expression::parse(source).map_err(|error| Error::new(error.render(source)))?;
        expression.evaluate(self.over).map_err(Error::new)
    }

    fn print(&self, value: &Value, out: &mut impl Write) -> Result<(), Error> {
        writeln!(out, "{value}")?;
        if self.draw {
            let mut marks = marks::of(value).map_err(Error::new)?;
            let is_cut = marks.len() > drawing::MAX_MARKS;
            marks.truncate(drawing::MAX_MARKS);
            out.write_all(drawing::draw(&marks, self.over, terminal_width()).as_bytes())?;
            if is_cut {
                out.flush()?;
                output::note(format_args!("the drawing stops after {} marks", drawing::MAX_MARKS));
            }
        }
        Ok(())
    }

    /// Skips blank lines, and goes on after a bad one.
    fn each_line(&self, out: &mut impl Write) -> Result<Outcome, Error> {
        if io::stdin().is_terminal() {
            output::note("reading one expression per line, until the end of input");
        }
        let (mut input, mut line, mut outcome) = (BufReader::new(io::stdin()), Vec::new(), Outcome::Success);
        for number in 1u64.. {
            // Whoever writes the next line may be waiting for this answer.
            if !input.buffer().contains(&b'\n') {
                out.flush()?;
            }
            let cannot_read = |error| Error::new(format_args!("cannot read standard input: {error}"));
            if !read_line(&mut input, &mut line).map_err(cannot_read)? {
                break;
            }
            match self.evaluate_line(&line) {
                Ok(Some(value)) => self.print(&value, out)?,
                Ok(None) => {}
                Err(error) => {
                    out.flush()?;
                    output::error(format_args!("line {number}: {error}"));
                    outcome = Outcome::Failure;
                }
            }
        }
        Ok(outcome)
    }

    fn evaluate_line(&self, line: &[u8]) -> Result<Option<Value>, Error> {
        if line.len() > MAX_BYTES {
            return Err(Error::new(format_args!("the expression is longer than {MAX_BYTES} bytes")));
        }
        let source = str::from_utf8(line).map_err(|_| Error::new("the expression is not UTF-8"))?;
        let source = source.trim_start_matches('\u{feff}').trim_end();
        (!source.is_empty()).then(|| self.evaluate(source)).transpose()
    }
}

/// Reads a line without its end, and says whether there was one. Of a line that is too long, it keeps only
/// enough to tell.
fn read_line(input: &mut impl BufRead, line: &mut Vec<u8>) -> io::Result<bool> {
    line.clear();
    let length = input.take(MAX_BYTES as u64 + 1).read_until(b'\n', line)?;
    if line.pop_if(|last| *last == b'\n').is_none() && length > MAX_BYTES {
        input.skip_until(b'\n')?;
    }
    Ok(length > 0)
}

fn terminal_width() -> usize {
    terminal_size::terminal_size_of(io::stdout()).map_or(100, |(width, _)| width.0.into())
}
