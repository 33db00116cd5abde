//! This file answers HTTP requests, and refuses those that are not allowed.

use std::io::{self, Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::sync::Arc;
use std::thread;

use tiny_http::Method;
use url::{Host, Url};

use super::accept::{Connection, Handler, accept_forever};
use super::request::Request;
use super::response::{Response, Status};
use super::routes::route;
use super::state::State;
use crate::finding::{Error, Result};

/// After the response, at most this much more is read from a client.
const MAX_DISCARDED_BYTES: u64 = 1 << 20;

/// This says which names a request may have in its `Host` header.
#[derive(Clone, Copy, PartialEq, Eq)]
enum AllowedHosts {
    /// Only names of this computer are allowed. A page of another site could otherwise read this
    /// one by pointing its own name here, which is known as DNS rebinding.
    Local,
    /// Any name is allowed, because the user has opened the server to other computers.
    Any,
}

/// Answers the requests to `listener` in the background, until the process ends.
pub(super) fn listen(
    listener: TcpListener,
    state: Arc<State>,
    report_failure: fn(&io::Error),
) -> Result<()> {
    let is_loopback = listener.local_addr().is_ok_and(|address| address.ip().is_loopback());
    let allowed_hosts = if is_loopback { AllowedHosts::Local } else { AllowedHosts::Any };
    let handler: Arc<Handler> =
        Arc::new(move |connection| answer(connection, &state, allowed_hosts));

    thread::Builder::new()
        .spawn(move || accept_forever(&listener, &handler, report_failure))
        .map_err(|error| Error::Usage(format!("cannot start the server: {error}")))?;
    Ok(())
}

/// Answers the one request of a connection.
fn answer(connection: &Connection, state: &State, allowed_hosts: AllowedHosts) -> io::Result<()> {
    let request = connection.wait_for_client(Request::read)?;
    let response = match &request {
        Some(request) => response_to(request, state, allowed_hosts),
        None => Response::from_status(Status::BadRequest),
    };

    let mut bytes = response.head().into_bytes();
    if request.is_none_or(|request| request.method != Method::Head) {
        bytes.extend(response.body);
    }
    connection.wait_for_client(|stream| send(stream, &bytes))
}

fn response_to(request: &Request, state: &State, allowed_hosts: AllowedHosts) -> Response {
    if allowed_hosts == AllowedHosts::Local && !has_local_host(request) {
        Response::from_status(Status::Forbidden)
    } else if matches!(request.method, Method::Get | Method::Head) {
        route(&request.url, &state.snapshot())
    } else {
        Response::from_status(Status::MethodNotAllowed)
    }
}

/// Sends `bytes`, and waits for the client to close the connection.
fn send(mut stream: &TcpStream, bytes: &[u8]) -> io::Result<()> {
    stream.write_all(bytes)?;
    stream.shutdown(Shutdown::Write)?;

    // Closing a socket with unread input resets it, and the client could lose the response.
    io::copy(&mut stream.take(MAX_DISCARDED_BYTES), &mut io::sink())?;
    Ok(())
}

/// Returns whether every `Host` header of `request` names this computer.
fn has_local_host(request: &Request) -> bool {
    let mut host_headers = request.headers.iter().filter(|header| header.field.equiv("Host"));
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
