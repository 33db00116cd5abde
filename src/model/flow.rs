//! Real events and the links between them.

use super::TypeId;

#[derive(Debug, Default)]
pub(crate) struct Flow {
    pub(crate) events: Vec<FlowEvent>,
    /// Only those whose target is among the events.
    pub(crate) links: Vec<FlowLink>,
    /// How many later events there was no room for.
    pub(crate) left_out: usize,
}

#[derive(Debug)]
pub(crate) struct FlowEvent {
    pub(crate) id: String,
    pub(crate) ty: Option<TypeId>,
    pub(crate) is_faulty: bool,
}

#[derive(Debug)]
pub(crate) struct FlowLink {
    pub(crate) from: usize,
    pub(crate) to: usize,
    pub(crate) name: String,
    pub(crate) required: bool,
    /// What is wrong with it, in a word or two.
    pub(crate) fault: Option<&'static str>,
}
