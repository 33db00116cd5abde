//! Draws parts of the catalog's graph as SVG diagrams.
//!
//! A diagram is made in three steps:
//!
//! 1. One module for each kind of diagram puts the boxes and arrows in a `Sketch`.
//! 2. `layout` gives each box a place and each arrow a route, which makes a [`Diagram`].
//! 3. `svg` writes the diagram, once for each page or file that shows it.
//!
//! Start with `sketch.rs`, and then read `link_type.rs`, which is the simplest kind of diagram.

// The kinds of diagram.
mod channel;
mod flow;
mod link_type;
mod neighbourhood;
mod overview;
mod service;
mod service_map;

// What they are made of.
mod geometry;
mod node;
mod sketch;
mod style;
mod text;
mod tree;

// How they are placed and written.
mod layout;
pub(crate) mod notation;
mod stack;
mod svg;

pub(crate) use channel::{channel, channel_key};
pub(crate) use flow::flow;
pub(crate) use link_type::link_type;
pub(crate) use neighbourhood::{neighbourhood, same_neighbours};
pub(crate) use node::{Subject, service_key};
pub(crate) use overview::{Overview, Scope};
pub(crate) use service::service;
pub(crate) use service_map::ServiceMap;
pub(crate) use sketch::Diagram;
pub(crate) use svg::{LegendEntry, Medium};
