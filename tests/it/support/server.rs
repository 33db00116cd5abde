//! A running `eventbook serve`, and a plain HTTP client for it.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use super::{Project, eventbook};

pub(crate) struct Server {
    pub(crate) child: Child,
    pub(crate) address: String,
    log: Arc<Mutex<String>>,
}

pub(crate) struct Response {
    pub(crate) status: u16,
    pub(crate) head: String,
    pub(crate) body: String,
}

impl Server {
    pub(crate) fn start(project: &Project, arguments: &str) -> Server {
        Server::spawn(eventbook(&project.path(""), &format!("serve {arguments}")))
    }

    /// Starts a server that may have only `limit` open files.
    #[cfg(unix)]
    pub(crate) fn start_with_file_limit(project: &Project, arguments: &str, limit: u32) -> Server {
        let script = format!("ulimit -n {limit} && exec \"$0\" serve {arguments}");
        let mut command = Command::new("sh");
        command.current_dir(project.path("")).args(["-c", &script, &super::program()]);
        Server::spawn(command)
    }

    fn spawn(mut command: Command) -> Server {
        let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
        let mut lines = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
        let address = lines.find_map(|line| {
            Some(line.strip_prefix("Serving at http://")?.split_once('/')?.0.to_owned())
        });

        let log: Arc<Mutex<String>> = Arc::default();
        let shared_log = log.clone();
        std::thread::spawn(move || {
            for line in lines {
                shared_log.lock().unwrap().push_str(&format!("{line}\n"));
            }
        });
        Server { child, address: address.expect("the server announces its address"), log }
    }

    /// Returns what the server has printed since it announced its address.
    pub(crate) fn log(&self) -> String {
        self.log.lock().unwrap().clone()
    }

    pub(crate) fn request(&self, line: &str, host: &str) -> Response {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        write!(stream, "{line} HTTP/1.1\r\nHost: {host}\r\nConnection: close\r\n\r\n").unwrap();
        let mut bytes = Vec::new();
        stream.read_to_end(&mut bytes).unwrap();
        let text = String::from_utf8_lossy(&bytes);
        let (head, body) = text.split_once("\r\n\r\n").unwrap();
        Response {
            status: head[9..12].parse().unwrap(),
            head: head.to_owned(),
            body: body.to_owned(),
        }
    }

    pub(crate) fn get(&self, path: &str) -> Response {
        self.request(&format!("GET {path}"), &self.address)
    }

    #[track_caller]
    pub(crate) fn comes_to_show(&self, path: &str, text: &str) {
        eventually(&format!("{text:?} at {path}"), || self.get(path).body.contains(text));
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// Only ever used up by a test that fails.
const PATIENCE: Duration = Duration::from_secs(60);

#[track_caller]
pub(crate) fn eventually(what: &str, mut holds: impl FnMut() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(start.elapsed() < PATIENCE, "gave up waiting for {what}");
        std::thread::sleep(Duration::from_millis(15));
    }
}
