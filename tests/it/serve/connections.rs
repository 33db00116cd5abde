//! Clients that stall or send nonsense, and a server that has run out of file descriptors.

use std::io::{Read, Write};
use std::net::TcpStream;

use super::{FILE, PAGE, STATE};
use crate::support::{Project, Server, assert_has, eventually};

/// Opens connections that send `start`, and then neither send nor read anything.
fn stalled_connections(server: &Server, count: usize, start: &str) -> Vec<TcpStream> {
    let mut connections = Vec::new();
    for _ in 0..count {
        let mut stream = TcpStream::connect(&server.address).unwrap();
        stream.write_all(start.as_bytes()).unwrap();
        connections.push(stream);
    }
    connections
}

#[test]
fn stalled_clients_keep_no_other_from_an_answer() {
    // This is more than a socket's buffers hold.
    let project = Project::small().file("static/big.txt", "a".repeat(6 << 20));
    let server = Server::start(&project, "--port 0");

    // Together they are more than the server keeps open.
    let _not_reading = stalled_connections(&server, 17, "GET /big.txt HTTP/1.1\r\n\r\n");
    let _unfinished = stalled_connections(&server, 40, "GET / HTTP/1.1\r\nHo");
    let _silent = stalled_connections(&server, 80, "");
    assert_eq!(server.get(PAGE).status, 200);
}

#[test]
fn a_request_that_is_not_answered_is_told_why() {
    let project = Project::small();
    let server = Server::start(&project, "--port 0");
    let endless = format!("GET / HTTP/1.1\r\nCookie: {}", "a".repeat(300_000));
    let post = format!("POST / HTTP/1.1\r\nContent-Length: 50000\r\n\r\n{}", "a".repeat(50_000));

    for (request, status) in [
        ("nonsense\r\n\r\n", "400"),
        ("GET / HTTP/1.1\r\nHost : example.com\r\n\r\n", "400"),
        ("GET / HTTP/1.1\r\nHost: localhost\r\nhost: example.com\r\n\r\n", "403"),
        (&endless, "400"),
        (&post, "405"),
    ] {
        let mut stream = TcpStream::connect(&server.address).unwrap();
        stream.write_all(request.as_bytes()).unwrap();
        let mut response = String::new();
        stream.read_to_string(&mut response).unwrap();
        assert_has(&response, &[&format!("HTTP/1.1 {status} ")]);
    }
}

#[test]
#[cfg(unix)]
fn a_failed_accept_is_reported_once_and_survived() {
    let project = Project::small();
    for limit in [40, 41] {
        let server = Server::start_with_file_limit(&project, "--port 0", limit);
        let idle = stalled_connections(&server, 45, "");
        eventually("a failed accept", || server.log().contains("Cannot accept"));

        assert_eq!(server.get(PAGE).status, 200);
        drop(idle);
        assert_eq!(server.get(PAGE).status, 200);
        assert_eq!(server.log().lines().count(), 1, "{}", server.log());
    }
}

#[test]
#[cfg(unix)]
fn a_reload_that_lacks_descriptors_is_tried_again() {
    let project = Project::small();
    let server = Server::start_with_file_limit(&project, "--port 0 --watch", 40);

    // The server closes idle connections to make room, so an edit may come too late to fail.
    let mut idle = Vec::new();
    let mut edits = 0;
    while !server.log().contains("so many files are open") {
        edits += 1;
        assert!(edits < 100, "no reload has failed");
        idle = stalled_connections(&server, 45, "");
        std::thread::sleep(std::time::Duration::from_millis(100));

        let log_before = server.log();
        project.write(FILE, format!("_docs: Edit {edits}."));
        eventually("a reload", || server.log() != log_before);
    }

    drop(idle);
    server.comes_to_show(PAGE, &format!("Edit {edits}."));
    server.comes_to_show(STATE, "\"problem\":null");
}
