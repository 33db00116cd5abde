//! Input that keeps coming: a pipe into `validate`, and files beside a watched project.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;
use std::sync::mpsc::channel;
use std::time::Duration;

use crate::support::{Project, Server, assert_has, eventbook};

#[test]
fn each_event_of_a_pipe_is_judged_while_the_pipe_is_open() {
    let project = Project::new().file("a.json", r#"{"type": "object", "required": ["a"]}"#);
    for events in [["{\"b\": 1}\n", "{\"b\": 2}\n{"], ["[{\n\"b\": 1\n}", ",\n{\n\"b\": 2\n}"]] {
        let mut command = eventbook(&project.path(""), "validate - --type a --format github");
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let (mut input, output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
        let (sender, lines) = channel();
        std::thread::spawn(move || {
            BufReader::new(output).lines().try_for_each(|line| sender.send(line.unwrap()))
        });
        for event in events {
            input.write_all(event.as_bytes()).unwrap();
            assert_has(&lines.recv_timeout(Duration::from_secs(30)).unwrap(), &["title=schema"]);
        }
        drop(input);
        assert_eq!(child.wait().unwrap().code(), Some(1));
    }
}

#[test]
fn a_file_that_is_no_input_starts_no_new_build() {
    let project =
        Project::new().file("order.json", r#"{"type": "object", "description": "First."}"#);
    let server = Server::start(&project, "--watch --port 0");
    let before = server.get("/__eventbook/state").body;
    for line in 0..20 {
        project.write("serve.log", line.to_string());
        project.write("build/app.log", line.to_string());
        std::thread::sleep(Duration::from_millis(20));
    }
    assert_eq!(server.get("/__eventbook/state").body, before);
    project.write("order.json", r#"{"type": "object", "description": "Second."}"#);
    server.comes_to_show("/types/order/", "Second.");
    assert_has(&server.get("/graph?pin=Order").head, &["Location: /graph/?pin=Order\r"]);
}
