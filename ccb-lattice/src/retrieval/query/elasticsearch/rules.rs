//! What each rule and parameter means.

use std::ops::Bound;

use super::json::{Json, Object, unknown};
use super::regexp;
use crate::algebra::operator::{Gap, Operator};
use crate::retrieval::query::action::Action;
use crate::retrieval::query::syntax::{Arrangement, Construct, Fuzzy, Glob, Node, PhrasePart, Words};
use crate::retrieval::query::{BuildError, MAX_DEPTH, ParseError};

const RULES: [&str; 8] = ["match", "prefix", "wildcard", "regexp", "fuzzy", "range", "all_of", "any_of"];

const FILTERS: [(&str, Operator); 8] = [
    ("after", Operator::After),
    ("before", Operator::Before),
    ("contained_by", Operator::ContainedIn),
    ("containing", Operator::Containing),
    ("not_contained_by", Operator::NotContainedIn),
    ("not_containing", Operator::NotContaining),
    ("not_overlapping", Operator::NotOverlapping),
    ("overlapping", Operator::Overlapping),
];

pub(super) struct RuleReader<'a> {
    pub(super) field: Option<&'a str>,
}

impl RuleReader<'_> {
    /// Reads the rule that is the one member of `holder`. `depth` counts the rules around it.
    pub(super) fn rule(&self, holder: Object<'_>, depth: usize) -> Result<Node, ParseError> {
        let rule = holder.sole("rule")?;
        if depth > MAX_DEPTH {
            return Err(rule.unbuilt(BuildError::TooDeep));
        }
        if !RULES.contains(&rule.key()) {
            return Err(unknown(&rule, &RULES));
        }
        let mut parameters = rule.object()?;
        let filter = matches!(rule.key(), "match" | "all_of" | "any_of").then(|| parameters.take("filter"));
        let node = match rule.key() {
            "all_of" | "any_of" => self.combination(parameters, depth),
            _ => self.words(parameters).map(Node::leaf),
        }?;
        match filter.flatten() {
            Some(filter) => self.filtered(node, &filter, depth),
            None => Ok(node),
        }
    }

    fn combination(&self, mut parameters: Object<'_>, depth: usize) -> Result<Node, ParseError> {
        let rule = parameters.whole.clone();
        let mut construct = combining(&mut parameters)?;
        let (list, mut operands) = (parameters.last("intervals")?, Vec::new());
        for holder in list.array()? {
            operands.push(self.rule(holder.object()?, depth + 1)?);
        }
        if let Construct::Block(gaps) = &mut construct {
            gaps.resize(operands.len(), Gap::NONE);
        }
        match operands.len() {
            0 => Err(list.expected("at least one rule")),
            1 => Ok(operands.remove(0)),
            _ => Node::new(construct, operands).map_err(|cause| rule.unbuilt(cause)),
        }
    }

    fn filtered(&self, node: Node, filter: &Json<'_>, depth: usize) -> Result<Node, ParseError> {
        let filter = filter.object()?.sole("filter")?;
        let Some(&(_, operator)) = FILTERS.iter().find(|(name, _)| *name == filter.key()) else {
            return Err(match filter.key() {
                "script" => filter.refused("scripts cannot be run"),
                _ => unknown(&filter, &FILTERS.map(|(name, _)| name)),
            });
        };
        let operands = vec![node, self.rule(filter.object()?, depth + 1)?];
        Node::new(Construct::binary(operator), operands).map_err(|cause| filter.unbuilt(cause))
    }

    /// The rules that hold no other.
    fn words(&self, mut parameters: Object<'_>) -> Result<Construct, ParseError> {
        if let Some(analyzer) = parameters.take("analyzer") {
            return Err(
                analyzer.refused("all of a query goes through the analyzer of the field that is searched")
            );
        }
        if let Some(other) = parameters.take("use_field")
            && Some(other.text()?.as_str()) != self.field
        {
            return Err(other.refused("all of a query searches one field"));
        }
        Ok(match parameters.whole.clone().key() {
            "match" => {
                let arrangement = arrangement(&mut parameters)?;
                Construct::Words(Words { text: parameters.last("query")?.text()?, arrangement })
            }
            "prefix" => {
                let start = parameters.last("prefix")?.text()?;
                wildcard(start.chars().map(Glob::Plain).chain([Glob::AnyChars]).collect())
            }
            "wildcard" => {
                skip_max_expansions(&mut parameters)?;
                wildcard(Glob::read(&parameters.last("pattern")?.text()?))
            }
            "regexp" => regex(parameters)?,
            "fuzzy" => match fuzzy(parameters)? {
                fuzzy if fuzzy.text.contains(is_symbol) => {
                    Construct::KeepingSymbols(PhrasePart::Fuzzy(fuzzy))
                }
                fuzzy => Construct::fuzzy(fuzzy),
            },
            _ => {
                let (low, high) =
                    (bound(&mut parameters, "gt", "gte")?, bound(&mut parameters, "lt", "lte")?);
                let whole = parameters.whole.clone();
                parameters.finish()?;
                if low == Bound::Unbounded && high == Bound::Unbounded {
                    return Err(whole.expected("gt, gte, lt or lte"));
                }
                Construct::Range { low, high }
            }
        })
    }
}

/// The operator of an `all_of` or an `any_of`. A block comes without its gaps.
fn combining(parameters: &mut Object<'_>) -> Result<Construct, ParseError> {
    if parameters.whole.key() == "any_of" {
        return Ok(Construct::Apply(if flag(parameters, "rewrite")?.unwrap_or(true) {
            Action::Any
        } else {
            Action::Join
        }));
    }
    let Arrangement { ordered, max_gaps, may_overlap } = arrangement(parameters)?;
    Ok(match (ordered, max_gaps) {
        (true, None) => Construct::ORDERED,
        (true, Some(0)) => Construct::Block(Vec::new()),
        (true, Some(gaps)) => Construct::Apply(Action::OrderedNear(gaps)),
        (false, None) if may_overlap => Construct::Unordered,
        (false, None) => Construct::Apply(Action::Disjoint),
        (false, Some(gaps)) if may_overlap => {
            Construct::Apply(Action::UnorderedNear { gaps, classes: Vec::new() })
        }
        (false, Some(gaps)) => Construct::Apply(Action::Near(gaps)),
    })
}

fn flag(parameters: &mut Object<'_>, key: &'static str) -> Result<Option<bool>, ParseError> {
    parameters.take(key).map(|flag| flag.scalar().ok_or_else(|| flag.expected("true or false"))).transpose()
}

/// Elasticsearch has `ordered`, and OpenSearch has `mode` in its place.
fn arrangement(parameters: &mut Object<'_>) -> Result<Arrangement, ParseError> {
    let max_gaps = parameters.take("max_gaps").filter(|gaps| gaps.scalar() != Some(-1));
    let max_gaps =
        max_gaps.map(|gaps| gaps.scalar().ok_or_else(|| gaps.expected("a whole number from -1 up")));
    let (max_gaps, is_ordered) = (max_gaps.transpose()?, flag(parameters, "ordered")?);
    let Some(mode) = parameters.take("mode") else {
        let ordered = is_ordered.unwrap_or(false);
        return Ok(Arrangement { ordered, max_gaps, may_overlap: !ordered });
    };
    let (ordered, may_overlap) = match mode.text()?.to_ascii_lowercase().as_str() {
        "ordered" => (true, false),
        "unordered" => (false, true),
        "unordered_no_overlap" => (false, false),
        _ => return Err(mode.expected("ordered, unordered or unordered_no_overlap")),
    };
    if is_ordered == Some(!ordered) {
        return Err(mode.refused("`ordered` says the opposite"));
    }
    Ok(Arrangement { ordered, max_gaps, may_overlap })
}

/// Whether an analyzer may drop `c`. A pattern without such a character has a short form in the language.
fn is_symbol(c: char) -> bool {
    !c.is_alphanumeric()
}

fn wildcard(globs: Vec<Glob>) -> Construct {
    if globs.iter().any(|glob| glob.plain().is_some_and(is_symbol)) {
        Construct::KeepingSymbols(PhrasePart::Wildcard(globs))
    } else {
        Construct::wildcard(globs)
    }
}

/// OpenSearch fails on a pattern that matches more terms than this. Here a pattern may match any number.
fn skip_max_expansions(parameters: &mut Object<'_>) -> Result<(), ParseError> {
    match parameters.take("max_expansions") {
        Some(most) if most.scalar::<i64>().is_none() => Err(most.expected("a whole number")),
        _ => Ok(()),
    }
}

fn regex(mut parameters: Object<'_>) -> Result<Construct, ParseError> {
    skip_max_expansions(&mut parameters)?;
    let case = match flag(&mut parameters, "case_insensitive")? {
        Some(true) => "(?i)",
        Some(false) => "(?-i)",
        None => "",
    };
    let operators = match parameters.take("flags") {
        Some(flags) => regexp::operators(&flags.text()?).ok_or_else(|| flags.expected(regexp::FLAGS))?,
        None => regexp::OPTIONAL_OPERATORS.to_owned(),
    };
    let pattern = parameters.last("pattern")?;
    let regex = regexp::translate(&pattern.text()?, &operators).map_err(|reason| pattern.refused(reason))?;
    Ok(Construct::regex(&format!("{case}{regex}")))
}

fn fuzzy(mut parameters: Object<'_>) -> Result<Fuzzy, ParseError> {
    let transpositions = flag(&mut parameters, "transpositions")?.unwrap_or(true);
    let prefix_length = match parameters.take("prefix_length") {
        Some(length) => length.scalar().ok_or_else(|| length.expected("a whole number from 0 up"))?,
        None => 0,
    };
    let fuzziness = parameters.take("fuzziness");
    let text = parameters.last("term")?.text()?;
    let mut fuzzy = Fuzzy { text, edits: None, lengths: Fuzzy::USUAL_LENGTHS, prefix_length, transpositions };
    if let Some(fuzziness) = fuzziness {
        set_fuzziness(&mut fuzzy, &fuzziness.text()?)
            .ok_or_else(|| fuzziness.expected("0, 1, 2, \"AUTO\" or a form such as \"AUTO:3,6\""))?;
    }
    // The edits depend on the word's length as the analyzer spells it. Small ASCII letters keep their length, so the
    // edits can be fixed now, and the word then prints in its short form.
    if fuzzy.lengths != Fuzzy::USUAL_LENGTHS && fuzzy.text.bytes().all(|byte| byte.is_ascii_lowercase()) {
        (fuzzy.edits, fuzzy.lengths) = (Some(fuzzy.edits_for(&fuzzy.text)), Fuzzy::USUAL_LENGTHS);
    }
    Ok(fuzzy)
}

/// `None` if `fuzziness` is malformed.
fn set_fuzziness(fuzzy: &mut Fuzzy, fuzziness: &str) -> Option<()> {
    match fuzziness.to_ascii_uppercase().as_str() {
        "AUTO" => {}
        number @ ("0" | "1" | "2" | "0.0" | "1.0" | "2.0") => fuzzy.edits = number[..1].parse().ok(),
        other => {
            let (one, two) = other.strip_prefix("AUTO:")?.split_once(',')?;
            fuzzy.lengths =
                Some([one.parse().ok()?, two.parse().ok()?]).filter(|lengths| lengths.is_sorted())?;
        }
    }
    Some(())
}

fn bound(
    parameters: &mut Object<'_>,
    open: &'static str,
    closed: &'static str,
) -> Result<Bound<String>, ParseError> {
    match (parameters.take(open), parameters.take(closed)) {
        (Some(_), Some(second)) => Err(second.refused(format!("`{open}` already gives this end"))),
        (Some(word), None) => word.text().map(Bound::Excluded),
        (None, Some(word)) => word.text().map(Bound::Included),
        (None, None) => Ok(Bound::Unbounded),
    }
}
