//! This file has the [`Flow`], which is a set of event instances with the links between them. It is
//! unrelated to a `ServiceFlow`, which is the traffic between two services.
//!
//! The rest of the model is about types, and this is about instances. `validate/` makes a flow from
//! the events that it has read, and `diagram/` draws it.

use super::TypeId;

/// This is a set of events, such as those of one example file, and the links between them.
#[derive(Debug, Default)]
pub(crate) struct Flow {
    pub(crate) events: Vec<FlowEvent>,
    /// A link is here only if its target is among `events`.
    pub(crate) links: Vec<FlowLink>,
    /// This is the number of events that were read after `events` had reached its limit, and so are
    /// not in the flow.
    pub(crate) left_out: usize,
}

/// This is one event of a flow.
#[derive(Debug)]
pub(crate) struct FlowEvent {
    /// This is the id that the event carries. It is empty if the event has none.
    pub(crate) id: String,
    /// This is `None` if the event's type was not recognised.
    pub(crate) ty: Option<TypeId>,
    /// This is true if the event has an error when it is checked alone, or has the id of an earlier
    /// event. A link to an illegal target is a fault of the link.
    pub(crate) is_faulty: bool,
}

/// This is a link from one event of a flow to another.
#[derive(Debug)]
pub(crate) struct FlowLink {
    /// This is the index in [`Flow::events`] of the event that carries the link.
    pub(crate) from: usize,
    /// This is the index in [`Flow::events`] of the link's target.
    pub(crate) to: usize,
    /// This is the name of the link type.
    pub(crate) name: String,
    pub(crate) required: bool,
    /// If something is wrong with the link, this says what, in a word or two.
    pub(crate) fault: Option<&'static str>,
}
