//! What becomes of a matching document.

use std::io::Write;
use std::ops::ControlFlow;

use ccb_lattice::query::Plan;
use ccb_lattice::search::TopK;
use ccb_lattice::text::{Document, PassageCollector, SearchError};

use super::args::{Args, Report};
use super::concordance::Row;
use super::markup::RegionCensus;
use super::pool::{Message, Outbox};
use super::ranking::{self, Hit, Standing};
use super::{json, vimgrep};
use crate::output::Escaped;

/// The input that a passage comes from. Its place in the walk decides between equal scores.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Origin {
    input: usize,
    pub(super) path: String,
}

/// What is known only once every input has been searched.
pub(super) struct Findings<'a> {
    args: &'a Args,
    pub(super) shows_captures: bool,
    /// How many documents match.
    pub(super) documents: u64,
    pub(super) witnesses: u64,
    /// A worker takes its inputs in their order, so of equal scores the earlier document stays.
    best: TopK<Hit>,
    /// The best of the findings that were merged into these.
    merged: Vec<Hit>,
    pub(super) passages: PassageCollector<Origin>,
    pub(super) regions: RegionCensus,
}

impl<'a> Findings<'a> {
    pub(super) fn new(args: &'a Args, plan: &Plan) -> Self {
        let (best, merged) = (TopK::new(args.report().kept_documents()), Vec::new());
        let passages =
            PassageCollector::new(if let Report::Passages(budget) = args.report() { budget } else { 0 });
        let regions = RegionCensus::new(plan, args.per_region());
        let shows_captures = args.json && args.report().has_scores() && plan.has_captures();
        Self { args, shows_captures, documents: 0, witnesses: 0, best, merged, passages, regions }
    }

    pub(super) fn merge(mut self, other: Self) -> Self {
        self.documents += other.documents;
        self.witnesses += other.witnesses;
        self.passages.merge(other.passages);
        self.regions.merge(other.regions);
        self.merged.extend(other.best.into_sorted().map(|(_, hit)| hit));
        self
    }

    /// The best documents of the merged findings, best first.
    pub(super) fn take_best(&mut self) -> Vec<Hit> {
        ranking::best_of(std::mem::take(&mut self.merged), self.args.report().kept_documents())
    }

    /// Takes a matching document, and says whether the rest of its input matters.
    pub(super) fn add(
        &mut self,
        mut document: Document<'_>,
        path: &str,
        outbox: &mut Outbox<'_>,
    ) -> Result<ControlFlow<()>, SearchError> {
        let Self { args, shows_captures, .. } = *self;
        let score = args.score();
        let (witnesses, input, line) = (document.witnesses(), outbox.index, document.line());
        self.documents += 1;
        self.witnesses += witnesses.cardinality() as u64;
        match args.report() {
            Report::Count => {}
            Report::Nothing => {
                outbox.send(Message::Found);
                return Ok(ControlFlow::Break(()));
            }
            Report::Files => {
                writeln!(outbox, "{}", Escaped(path))?;
                return Ok(ControlFlow::Break(()));
            }
            Report::Places => document.places()?.try_for_each(|place| vimgrep::write(outbox, path, place))?,
            Report::Concordance => document.concordance(args.snippet_options())?.try_for_each(|line| {
                if args.json {
                    json::write_concordance(outbox, path, &line)
                } else {
                    outbox.add_row(Row::new(path, &line))
                }
            })?,
            Report::Passages(_) => self.passages.add(&Origin { input, path: path.into() }, &mut document)?,
            Report::Every => {
                let standing = Standing { score: score.of(&mut document)?, input, line };
                let snippets = score.snippets(&mut document, args)?;
                let mut captures = shows_captures.then(|| document.captures()).transpose()?;
                let captures = captures.as_mut().map(|captures| captures as json::Captures<'_>);
                json::write_parts(outbox, path, standing, witnesses.intervals(), &snippets, captures)?;
            }
            Report::Best(_) => {
                let standing = Standing { score: score.of(&mut document)?, input, line };
                if standing.score > self.best.threshold() {
                    let hit = Hit {
                        standing,
                        path: path.into(),
                        count: witnesses.cardinality(),
                        witnesses: if args.json { ranking::copy(witnesses)? } else { Vec::new() },
                        snippets: score.snippets(&mut document, args)?,
                        captures: shows_captures
                            .then(|| ranking::captures(&mut document, args.memory_limit()))
                            .transpose()?,
                    };
                    self.best.offer(standing.score, hit);
                }
            }
        }
        Ok(ControlFlow::Continue(()))
    }
}
