//! This file defines an HTTP response, and the bytes that are sent for it.
//!
//! tiny_http has a type for this, which is not used. It drops the header `Connection: close`, and
//! this server answers only one request on each connection.

use std::borrow::Cow;

#[derive(Clone, Copy)]
pub(super) enum Status {
    Ok,
    Found,
    BadRequest,
    Forbidden,
    NotFound,
    MethodNotAllowed,
    InternalServerError,
}

impl Status {
    /// Returns the code and the reason phrase, as the first line of a response has them.
    fn as_str(self) -> &'static str {
        match self {
            Status::Ok => "200 OK",
            Status::Found => "302 Found",
            Status::BadRequest => "400 Bad Request",
            Status::Forbidden => "403 Forbidden",
            Status::NotFound => "404 Not Found",
            Status::MethodNotAllowed => "405 Method Not Allowed",
            Status::InternalServerError => "500 Internal Server Error",
        }
    }
}

pub(super) struct Response {
    status: Status,
    content_type: Cow<'static, str>,
    /// The target of a redirect.
    location: Option<String>,
    pub(super) body: Vec<u8>,
}

impl Response {
    /// Returns a response whose content type follows from the extension of `file_name`.
    pub(super) fn new(status: Status, file_name: &str, body: impl Into<Vec<u8>>) -> Response {
        let content_type = content_type(file_name);
        Response { status, content_type, location: None, body: body.into() }
    }

    /// Returns a response whose body only repeats its status, as plain text.
    pub(super) fn from_status(status: Status) -> Response {
        Response::new(status, "status.txt", status.as_str())
    }

    /// Returns a redirect. `location` goes into a header as it is, so it must be percent-encoded.
    pub(super) fn redirect(location: String) -> Response {
        Response { location: Some(location), ..Response::from_status(Status::Found) }
    }

    /// Returns the status line and the headers, including the empty line that ends them.
    pub(super) fn head(&self) -> String {
        let status = self.status.as_str();
        let content_type = &self.content_type;
        let length = self.body.len();
        let location_header = match &self.location {
            Some(location) => format!("Location: {location}\r\n"),
            None => String::new(),
        };

        format!(
            "HTTP/1.1 {status}\r\n\
             Content-Type: {content_type}\r\n\
             Content-Length: {length}\r\n\
             {location_header}\
             Allow: GET, HEAD\r\n\
             Cache-Control: no-store\r\n\
             X-Content-Type-Options: nosniff\r\n\
             Connection: close\r\n\
             \r\n"
        )
    }
}

fn content_type(file_name: &str) -> Cow<'static, str> {
    match mime_guess::from_path(file_name).first_raw() {
        None => "application/octet-stream".into(),
        Some("text/xml") => "application/xml".into(),
        Some(text) if text.starts_with("text/") => format!("{text}; charset=utf-8").into(),
        Some(other) => other.into(),
    }
}
