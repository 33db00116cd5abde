//! Answers requests from the latest snapshot.

use std::borrow::Cow;
use std::io::Write;
use std::net::{IpAddr, SocketAddr, TcpListener, ToSocketAddrs};
use std::{io, sync::Arc};

use percent_encoding::{CONTROLS, percent_decode_str, utf8_percent_encode};
use tiny_http::{Method, Request};

use super::live::LiveSite;
use super::state::{Snapshot, State};
use crate::finding::{Error, Result};
use crate::markdown::escape;
use crate::model::address::{NOT_FOUND, encode_path};

const DEFAULT_PORT: u16 = 4000;
const PORTS_TO_TRY: u16 = 100;

const RELOAD_SCRIPT: &str = include_str!("reload.js");
const WAITING_PAGE: &str = include_str!("waiting.html");

/// Listens on `port`, or else on the first free port from the default.
pub(crate) fn bind(host: &str, port: Option<u16>) -> Result<TcpListener> {
    let found = (host.trim_matches(['[', ']']), 0).to_socket_addrs().ok();
    let Some(ip) = found.and_then(|found| found.map(|a| a.ip()).min_by_key(IpAddr::is_ipv6)) else {
        return Err(Error::Usage(format!("`{host}` is not an address; try --host 127.0.0.1")));
    };
    let ports = port.map_or(DEFAULT_PORT..=DEFAULT_PORT + PORTS_TO_TRY, |port| port..=port);
    for port in ports.clone() {
        let address = SocketAddr::new(ip, port);
        match TcpListener::bind(address) {
            Err(error) if error.kind() == io::ErrorKind::AddrInUse => {}
            Err(error) => return Err(Error::Usage(format!("cannot listen on {address}: {error}"))),
            Ok(listener) => return Ok(listener),
        }
    }
    Err(Error::Usage(format!(
        "port {} is already in use on {ip}; stop what is using it, or choose another with --port",
        ports.start()
    )))
}

struct Reply {
    status: &'static str,
    content_type: Cow<'static, str>,
    location: Option<String>,
    body: Vec<u8>,
}

impl Reply {
    fn new(status: &'static str, path: &str, body: impl Into<Vec<u8>>) -> Self {
        let guess = mime_guess::from_path(path).first_raw().unwrap_or("application/octet-stream");
        let content_type = match guess {
            "text/xml" => "application/xml".into(),
            text if text.starts_with("text/") => format!("{text}; charset=utf-8").into(),
            other => other.into(),
        };
        Reply { status, content_type, location: None, body: body.into() }
    }

    fn refusal(status: &'static str) -> Self {
        Reply::new(status, "refusal.txt", status.as_bytes())
    }
}

/// Answers one request and closes its connection. tiny_http stalls requests when a burst of
/// connections is kept alive, and its `Response` drops `Connection: close`, so the reply is
/// written by hand.
pub(super) fn answer(request: Request, state: &Arc<State>, is_loopback: bool) {
    let snapshot = state.snapshot();
    let reply = match request.method() {
        // A page of another site could otherwise read this one by pointing its own name here.
        _ if is_loopback && !has_local_host(&request) => Reply::refusal("403 Forbidden"),
        Method::Get | Method::Head => route(request.url(), &snapshot),
        _ => Reply::refusal("405 Method Not Allowed"),
    };
    let head = format!(
        "HTTP/1.1 {}\r\nContent-Type: {}\r\nContent-Length: {}\r\n{}Allow: GET, HEAD\r\n\
         Cache-Control: no-store\r\nX-Content-Type-Options: nosniff\r\nConnection: close\r\n\r\n",
        reply.status,
        reply.content_type,
        reply.body.len(),
        reply.location.map(|to| format!("Location: {to}\r\n")).unwrap_or_default(),
    );
    let body = if *request.method() == Method::Head { &[][..] } else { &reply.body };
    let mut writer = request.into_writer();
    // A client that has gone away needs no answer.
    let _ = writer.write_all(&[head.as_bytes(), body].concat()).and_then(|()| writer.flush());
}

fn has_local_host(request: &Request) -> bool {
    let mut hosts = request.headers().iter().filter(|header| header.field.equiv("Host"));
    hosts.all(|header| match url::Url::parse(&format!("http://{}", header.value)) {
        Ok(url) if url.username().is_empty() => match url.host() {
            Some(url::Host::Domain(name)) => name == "localhost" || name.ends_with(".localhost"),
            Some(url::Host::Ipv4(ip)) => ip.is_loopback(),
            Some(url::Host::Ipv6(ip)) => ip.is_loopback(),
            None => false,
        },
        _ => false,
    })
}

/// The query of `url` with its `?`, or nothing.
fn query(url: &str) -> String {
    let query = url.split('#').next().and_then(|url| url.split_once('?'));
    query
        .map_or_else(String::new, |(_, query)| format!("?{}", utf8_percent_encode(query, CONTROLS)))
}

fn route(url: &str, snapshot: &Snapshot) -> Reply {
    let encoded = url.split(['?', '#']).next().unwrap_or(url);
    let decoded = percent_decode_str(encoded).decode_utf8_lossy();
    let mut path = decoded.strip_prefix('/').unwrap_or(&decoded).to_owned();
    if path.is_empty() || path.ends_with('/') {
        path.push_str("index.html");
    }
    match (path.as_str(), &snapshot.site) {
        ("__eventbook/state", _) if snapshot.is_live => {
            Reply::new("200 OK", "state.json", snapshot.status())
        }
        ("__eventbook/reload.js", _) if snapshot.is_live => {
            Reply::new("200 OK", &path, RELOAD_SCRIPT.as_bytes())
        }
        (_, None) => page("200 OK", WAITING_PAGE.into(), snapshot),
        (_, Some(site)) if site.has(&path) => file("200 OK", &path, site, snapshot),
        // The path is one of the site's own and the query is encoded anew, so no request can steer this header.
        (_, Some(site)) if site.has(&format!("{path}/index.html")) => Reply {
            location: Some(format!("/{}/{}", encode_path(&path), query(url))),
            ..Reply::refusal("302 Found")
        },
        (_, Some(site)) => file("404 Not Found", NOT_FOUND, site, snapshot),
    }
}

fn file(status: &'static str, path: &str, site: &LiveSite, snapshot: &Snapshot) -> Reply {
    match site.file(path) {
        Ok(html) if path.ends_with(".html") => page(status, html, snapshot),
        Ok(content) => Reply::new(status, path, content),
        Err(error) => {
            let html = format!(
                "<!doctype html><title>Error</title><pre>{}</pre>",
                escape(&error.to_string())
            );
            page("500 Internal Server Error", html.into_bytes(), snapshot)
        }
    }
}

fn page(status: &'static str, mut html: Vec<u8>, snapshot: &Snapshot) -> Reply {
    if snapshot.is_live {
        let build = &snapshot.build;
        let script =
            format!("<script src=\"/__eventbook/reload.js\" data-build=\"{build}\"></script>");
        let end = html.windows(7).rposition(|tag| tag == b"</body>").unwrap_or(html.len());
        html.splice(end..end, script.into_bytes());
    }
    Reply::new(status, "page.html", html)
}
