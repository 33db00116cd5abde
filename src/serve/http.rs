//! This file accepts HTTP requests, refuses those that are not allowed, and sends the responses.

use std::io::Write;
use std::net::TcpListener;
use std::sync::Arc;
use std::thread;

use tiny_http::{Method, Request};
use url::{Host, Url};

use super::response::{Response, Status};
use super::routes::route;
use super::state::State;
use crate::finding::{Error, Result};

/// There are enough threads that a few slow clients do not hold up the rest.
const WORKER_THREADS: usize = 16;

/// This says which names a request may have in its `Host` header.
#[derive(Clone, Copy, PartialEq, Eq)]
enum AllowedHosts {
    /// Only names of this computer are allowed. A page of another site could otherwise read this
    /// one by pointing its own name here, which is known as DNS rebinding.
    Local,
    /// Any name is allowed, because the user has opened the server to other computers.
    Any,
}

/// Starts the threads that answer the requests to `listener`. They run until the process ends.
pub(super) fn spawn_workers(listener: TcpListener, state: &Arc<State>) -> Result<()> {
    let is_loopback = listener.local_addr().is_ok_and(|address| address.ip().is_loopback());
    let allowed_hosts = if is_loopback { AllowedHosts::Local } else { AllowedHosts::Any };

    let server = tiny_http::Server::from_listener(listener, None)
        .map_err(|error| Error::Usage(format!("cannot start the server: {error}")))?;
    let server = Arc::new(server);

    for _ in 0..WORKER_THREADS {
        let server = server.clone();
        let state = state.clone();
        thread::spawn(move || {
            for request in server.incoming_requests() {
                answer(request, &state, allowed_hosts);
            }
        });
    }
    Ok(())
}

/// Answers one request, and closes its connection.
fn answer(request: Request, state: &State, allowed_hosts: AllowedHosts) {
    let snapshot = state.snapshot();
    let response = if allowed_hosts == AllowedHosts::Local && !has_local_host(&request) {
        Response::from_status(Status::Forbidden)
    } else if matches!(request.method(), Method::Get | Method::Head) {
        route(request.url(), &snapshot)
    } else {
        Response::from_status(Status::MethodNotAllowed)
    };

    let mut bytes = response.head().into_bytes();
    if *request.method() != Method::Head {
        bytes.extend_from_slice(&response.body);
    }

    // Writing fails if the client has gone away, and then it needs no answer.
    let mut writer = request.into_writer();
    let _ = writer.write_all(&bytes).and_then(|()| writer.flush());
}

/// Returns whether every `Host` header of `request` names this computer.
fn has_local_host(request: &Request) -> bool {
    let mut host_headers = request.headers().iter().filter(|header| header.field.equiv("Host"));
    host_headers.all(|header| is_local_host(header.value.as_str()))
}

/// Returns whether `host`, which may end in a port, names this computer.
fn is_local_host(host: &str) -> bool {
    let Ok(url) = Url::parse(&format!("http://{host}")) else { return false };

    // The parser would take the `example.com` of `example.com@localhost` for a user's name.
    if !url.username().is_empty() {
        return false;
    }

    match url.host() {
        Some(Host::Domain(name)) => name == "localhost" || name.ends_with(".localhost"),
        Some(Host::Ipv4(ip)) => ip.is_loopback(),
        Some(Host::Ipv6(ip)) => ip.is_loopback(),
        None => false,
    }
}
