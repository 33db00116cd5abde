//! This file reads an HTTP request. Its body is left unread, since no request that the server
//! answers has one.

use std::io::{self, BufRead, BufReader, Read};
use std::net::TcpStream;

use tiny_http::{Header, Method};

/// A request's line and headers may be this long together. A browser sends the cookies of every
/// other server on `localhost` too.
const MAX_HEAD_BYTES: u64 = 256 << 10;

pub(super) struct Request {
    pub(super) method: Method,
    /// The path, and perhaps a query.
    pub(super) url: String,
    pub(super) headers: Vec<Header>,
}

impl Request {
    /// Reads a request from `stream`. Returns `None` if it is malformed, cut short or too long.
    pub(super) fn read(stream: &TcpStream) -> io::Result<Option<Request>> {
        let mut reader = BufReader::new(stream.take(MAX_HEAD_BYTES));

        let Some(first_line) = read_line(&mut reader)? else { return Ok(None) };
        let Some(mut request) = Request::from_first_line(&first_line) else { return Ok(None) };

        while let Some(line) = read_line(&mut reader)? {
            if line.is_empty() {
                return Ok(Some(request));
            }
            let Ok(header) = line.parse() else { break };
            request.headers.push(header);
        }
        Ok(None)
    }

    /// Parses a line such as `GET /index.html HTTP/1.1`.
    fn from_first_line(line: &str) -> Option<Request> {
        let words: Vec<&str> = line.split(' ').collect();
        let [method, url, "HTTP/1.0" | "HTTP/1.1"] = words[..] else { return None };
        Some(Request { method: method.parse().ok()?, url: url.to_owned(), headers: Vec::new() })
    }
}

/// Returns the next line without its ending, or `None` if the input ends first.
fn read_line(reader: &mut impl BufRead) -> io::Result<Option<String>> {
    let mut bytes = Vec::new();
    reader.read_until(b'\n', &mut bytes)?;

    let Some(line) = bytes.strip_suffix(b"\n") else { return Ok(None) };
    let line = line.strip_suffix(b"\r").unwrap_or(line);
    Ok(Some(String::from_utf8_lossy(line).into_owned()))
}
