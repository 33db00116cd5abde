//! This folder has a file for each kind of page. Most files define the variables of one template as
//! a struct, fill that struct from the catalog, and render the template with it. The exceptions are
//! `matrix.rs`, which makes a part of a page, `explorer_data.rs`, which makes a script, and
//! `not_found.rs`, which needs no variables.
//!
//! `guide.rs` is a short one to start with, and `definition.rs` makes the page that matters most.

pub(super) mod changelog;
pub(super) mod changes;
pub(super) mod channel;
pub(super) mod definition;
pub(super) mod editions;
pub(super) mod explorer;
pub(super) mod explorer_data;
pub(super) mod group;
pub(super) mod guide;
pub(super) mod home;
pub(super) mod link_types;
pub(super) mod llms;
mod matrix;
pub(super) mod not_found;
pub(super) mod redirect;
pub(super) mod service;
pub(super) mod service_lists;
pub(super) mod sitemap;
