//! This file decides what the development server answers for a URL.
//!
//! Most URLs are files of the site. With `--watch`, the server also answers two URLs of its own,
//! below `/__eventbook/`, through which an open tab learns that it has to reload.

use percent_encoding::{CONTROLS, percent_decode_str, utf8_percent_encode};

use super::live_site::LiveSite;
use super::response::{Response, Status};
use super::state::Snapshot;
use crate::markdown::escape;
use crate::model::address::{NOT_FOUND, encode_path};

/// With `--watch`, this script is added to every page. It polls [`STATE_PATH`], and reloads after a
/// new build.
const RELOAD_SCRIPT: &str = include_str!("reload.js");
const RELOAD_SCRIPT_PATH: &str = "__eventbook/reload.js";
const STATE_PATH: &str = "__eventbook/state";

/// This page is shown at every URL until the project has built once.
const WAITING_PAGE: &str = include_str!("waiting.html");

/// Returns the response to a request for `url`, which is a path and perhaps a query.
pub(super) fn route(url: &str, snapshot: &Snapshot) -> Response {
    let path = file_path(url);

    if snapshot.has_live_reload && path == STATE_PATH {
        return Response::new(Status::Ok, "state.json", snapshot.to_json());
    }
    if snapshot.has_live_reload && path == RELOAD_SCRIPT_PATH {
        return Response::new(Status::Ok, &path, RELOAD_SCRIPT);
    }

    let Some(site) = &snapshot.site else {
        return html_page(Status::Ok, WAITING_PAGE.into(), snapshot);
    };
    if site.has(&path) {
        return site_file(Status::Ok, &path, site, snapshot);
    }

    // The URL of a folder needs its final slash, or the relative links in its index would break.
    if site.has(&format!("{path}/index.html")) {
        // The path is one of the site's own and the query is encoded anew, so no request can use
        // this header to lead elsewhere or to add another header.
        return Response::redirect(format!("/{}/{}", encode_path(&path), encoded_query(url)));
    }

    site_file(Status::NotFound, NOT_FOUND, site, snapshot)
}

/// Returns the path in the site that `url` asks for. For `/a%20b/?c`, it is `a b/index.html`.
fn file_path(url: &str) -> String {
    let encoded = url.split(['?', '#']).next().unwrap_or(url);
    let decoded = percent_decode_str(encoded).decode_utf8_lossy();

    let mut path = decoded.strip_prefix('/').unwrap_or(&decoded).to_owned();
    if path.is_empty() || path.ends_with('/') {
        path.push_str("index.html");
    }
    path
}

/// Returns the query of `url` with its `?`, or an empty string if it has none.
fn encoded_query(url: &str) -> String {
    let without_fragment = url.split('#').next().unwrap_or(url);
    match without_fragment.split_once('?') {
        Some((_, query)) => format!("?{}", utf8_percent_encode(query, CONTROLS)),
        None => String::new(),
    }
}

/// Renders the file of the site at `path`. If that fails, the response shows the error.
fn site_file(status: Status, path: &str, site: &LiveSite, snapshot: &Snapshot) -> Response {
    match site.file(path) {
        Ok(html) if path.ends_with(".html") => html_page(status, html, snapshot),
        Ok(content) => Response::new(status, path, content),
        Err(error) => {
            let message = error.to_string();
            let html =
                format!("<!doctype html><title>Error</title><pre>{}</pre>", escape(&message));
            html_page(Status::InternalServerError, html.into_bytes(), snapshot)
        }
    }
}

fn html_page(status: Status, mut html: Vec<u8>, snapshot: &Snapshot) -> Response {
    if snapshot.has_live_reload {
        add_reload_script(&mut html, &snapshot.build_id);
    }
    Response::new(status, "page.html", html)
}

/// Adds the script at the end of the page's body, and tells it which build the page is from.
fn add_reload_script(html: &mut Vec<u8>, build_id: &str) {
    let script =
        format!("<script src=\"/{RELOAD_SCRIPT_PATH}\" data-build=\"{build_id}\"></script>");
    let body_end = memchr::memmem::rfind(html, b"</body>").unwrap_or(html.len());
    html.splice(body_end..body_end, script.into_bytes());
}
