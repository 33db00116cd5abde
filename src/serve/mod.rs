//! This module is the development server behind `eventbook serve`. It keeps a project in memory,
//! renders each page when it is requested, and writes nothing to disk.
//!
//! Start with `server.rs`, which loads the project, and loads it again whenever `watch.rs` reports
//! a change. The result of each load goes to `state.rs`, where the threads that answer requests
//! (`accept.rs`, `http.rs` and `routes.rs`) find it. `reload.js` makes the open tabs follow.

mod accept;
mod bind;
mod http;
mod live_site;
mod request;
mod response;
mod routes;
mod server;
mod state;
mod watch;

pub(crate) use bind::bind;
pub(crate) use server::{Outcome, Server};
