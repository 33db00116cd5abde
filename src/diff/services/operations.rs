//! Compares the contracts and the replies of the operations that two versions of a service both
//! have.
//!
//! An operation is known by what it does, so two are compared if they send or receive the same event
//! on the same channel. Operations may then be renamed, split or merged without any change.

use std::collections::BTreeSet;

use indexmap::{IndexMap, IndexSet};
use serde_json::{Value, json};

use super::ServiceAt;
use super::routes::RouteKey;
use crate::diff::contracts::{self, compare_values, within};
use crate::diff::pairs::Pairs;
use crate::model::change::{Change, OldNew, Side};
use crate::model::{Action, Direction, TermRole};

/// A change to an operation. Its path is the name of the channel.
pub(super) struct OperationChange {
    pub(super) change: Change,
    pub(super) direction: Direction,
}

/// One thing that an operation does.
#[derive(PartialEq, Eq, Hash)]
struct Task<'a> {
    route: RouteKey,
    /// This is None if the operation names no message.
    event: Option<&'a str>,
}

/// Returns the changes between `operations`, which are the result of [`pair`].
pub(super) fn compare(
    services: OldNew<ServiceAt>,
    operations: &[OldNew<usize>],
) -> Vec<OperationChange> {
    let mut changes = Vec::new();
    for indices in operations {
        let actions = OldNew::from_fn(|side| &services[side].version.actions[indices[side]]);
        let contracts = actions.map(|action| &action.contract);
        let replies = OldNew::from_fn(|side| reply_to(services[side], indices[side]));

        let mut found = contracts::compare(contracts, services.map(ServiceAt::catalog));
        found.extend(compare_replies(replies));

        let direction = actions.new.direction;
        let channel = services.new.channel_of(actions.new).map_or("", |channel| channel.name());
        for change in found {
            let change = in_operation(change, actions.new, services.new).inside(channel);
            changes.push(OperationChange { change, direction });
        }
    }
    changes
}

/// Returns the indices of each two operations that have a task in common. Where one version has
/// more operations for a task, the rest are paired with the first of the other version.
pub(super) fn pair(services: OldNew<ServiceAt>) -> Vec<OldNew<usize>> {
    let by_task = services.map(operations_by_task);

    let mut all = IndexSet::new();
    for (task, new) in &by_task.new {
        let Some(old) = by_task.old.get(task) else { continue };
        let Pairs { paired, unpaired } = Pairs::new(OldNew { old: old.clone(), new: new.clone() })
            .by(|operation| operation.name)
            .by_order();

        all.extend(paired.iter().map(|pair| pair.map(|operation| operation.index)));
        for side in Side::BOTH {
            for &operation in &unpaired[side] {
                let mut pair = paired[0];
                pair[side] = operation;
                all.insert(pair.map(|operation| operation.index));
            }
        }
    }
    Vec::from_iter(all)
}

#[derive(Clone, Copy)]
struct Operation<'a> {
    name: &'a str,
    /// This is an index into the service's actions.
    index: usize,
}

fn operations_by_task(at: ServiceAt<'_>) -> IndexMap<Task<'_>, Vec<Operation<'_>>> {
    let mut by_task = IndexMap::<Task, Vec<Operation>>::new();
    for (index, action) in at.version.actions.iter().enumerate() {
        if action.is_reply {
            continue;
        }

        let mut events: Vec<_> = event_names(action, at).into_iter().map(Some).collect();
        if events.is_empty() {
            events.push(None);
        }
        for event in events {
            let task = Task { route: at.route_key(action), event };
            by_task.entry(task).or_default().push(Operation { name: &action.name, index });
        }
    }
    by_task
}

fn event_names<'a>(action: &Action, at: ServiceAt<'a>) -> BTreeSet<&'a str> {
    action.messages.iter().map(|id| at.event_name(*id)).collect()
}

/// Where the reply to an operation goes, and what it may be.
#[derive(Default)]
struct Reply {
    channel_pattern: Option<Value>,
    events: Option<Value>,
}

/// Returns the reply to the action at `index`. It is empty if there is none.
fn reply_to(at: ServiceAt, index: usize) -> Reply {
    let Some(reply) = at.version.actions.get(index + 1).filter(|next| next.is_reply) else {
        return Reply::default();
    };

    let events = event_names(reply, at);
    Reply {
        channel_pattern: at.channel_of(reply).map(|channel| channel.pattern().into()),
        events: if events.is_empty() { None } else { Some(json!(events)) },
    }
}

fn compare_replies(replies: OldNew<Reply>) -> Vec<Change> {
    let channels = replies.as_ref().map(|reply| reply.channel_pattern.as_ref());
    let events = replies.as_ref().map(|reply| reply.events.as_ref());

    let mut changes = Vec::new();
    changes.extend(compare_values("reply.channel", TermRole::Route, channels));
    changes.extend(compare_values("reply.messages", TermRole::Offers, events));
    changes
}

/// Says which operation `change` is in. One without a name goes by what it does.
fn in_operation(change: Change, action: &Action, at: ServiceAt) -> Change {
    if !action.name.is_empty() {
        return within(change, &format!("operation {}", action.name), &action.name);
    }

    let events = Vec::from_iter(event_names(action, at)).join(", ");
    let place = format!("the operation that {} {events}", action.direction.verb());
    within(change, place.trim_end(), &json!([action.direction, events]).to_string())
}
