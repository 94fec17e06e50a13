//! Two ways in which a filter on regions does not mean what it seems to.

use super::{NoteKind, Quotation};
use crate::algebra::operator::Operator;
use crate::retrieval::query::action::Action;
use crate::retrieval::query::syntax::{Construct, Node};

/// The regions of plain text, of which none lies in another of its name.
const NEVER_NESTED: [&str; 3] = ["line", "sentence", "paragraph"];

/// What is amiss in a query, and what to write.
pub(super) struct Trap {
    pub(super) kind: NoteKind,
    pub(super) message: String,
}

/// The first trap of each kind in `root`, which has no captures.
pub(super) fn traps(root: &Node) -> impl Iterator<Item = Trap> {
    [first(root, negation_in_region), first(root, filter_of_filtered_region)].into_iter().flatten()
}

fn first(node: &Node, trap_at: fn(&Node) -> Option<Trap>) -> Option<Trap> {
    trap_at(node).or_else(|| node.operands().iter().find_map(|operand| first(operand, trap_at)))
}

fn filter_of(node: &Node) -> Option<Operator> {
    match node.action()? {
        action @ &Action::Binary(filter) if action.is_filter() => Some(filter),
        _ => None,
    }
}

/// The region that `node` is, or that the filters which it is made of choose from.
fn filtered_region(node: &Node) -> Option<&Node> {
    match node.construct() {
        Construct::Region(_) => Some(node),
        _ => filter_of(node).and_then(|_| filtered_region(&node.operands()[0])),
    }
}

fn negation_in_region(node: &Node) -> Option<Trap> {
    use Operator::*;
    let (region, condition) = match (filter_of(node)?, node.operands()) {
        (Containing | StrictlyContaining | NotContaining, [region, condition])
        | (ContainedIn | NotContainedIn, [condition, region]) => (filtered_region(region)?, condition),
        _ => return None,
    };
    let is_boolean = |action: &Action| matches!(action, Action::Meet | Action::Join | Action::Any);
    let negation =
        condition.alternatives(is_boolean).into_iter().find(|it| it.action() == Some(&Action::Not))?;
    let (region, excluded) = (region.to_string(), negation.operands()[0].to_string());
    let (region, excluded) = (Quotation(&region), Quotation(&excluded));
    let message = format!(
        "NOT {excluded} looks at the whole document, and not at each {region}; for the regions without it, leave the \
         NOT out and write `{region} - {excluded}` in place of {region}"
    );
    Some(Trap { kind: NoteKind::DocumentWideNegation, message })
}

fn filter_of_filtered_region(node: &Node) -> Option<Trap> {
    let outer = filter_of(node)?;
    node.operands().iter().enumerate().find_map(|(index, operand)| {
        let inner = filter_of(operand).filter(|_| super::hidden::prefers_longer(outer, index))?;
        let region = filtered_region(operand)?;
        if matches!(region.construct(), Construct::Region(it) if NEVER_NESTED.contains(&it.name())) {
            return None;
        }
        let region = region.to_string();
        let region = Quotation(&region);
        let advice = match (inner, outer) {
            (Operator::Containing, Operator::Containing) => {
                let [a, b] = [&operand.operands()[1], &node.operands()[1]].map(Node::to_string);
                let (a, b) = (Quotation(&a), Quotation(&b));
                format!("for those that hold both, write containing({region}, meet({a}, {b}))")
            }
            _ => "give the outer filter the region itself, and apply the other condition to its result".to_owned(),
        };
        let message = format!(
            "where one {region} lies in another, a second filter sees only the innermost that passed the first; {advice}"
        );
        Some(Trap { kind: NoteKind::InnermostRegion, message })
    })
}
