//! This file accepts connections, and gives each a thread, so that a slow client holds up no other.
//!
//! tiny_http's own loop is not used. It ends at the first failed `accept`, panics if it cannot
//! duplicate a socket, and may queue a request behind a connection that sends nothing.

use std::io;
use std::net::{Shutdown, TcpListener, TcpStream};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::thread;
use std::time::{Duration, Instant};

/// macOS lets a program have 256 open files, and a reload needs some of them.
const MAX_CONNECTIONS: usize = 128;

/// A connection is closed if its client neither sends nor takes a byte for this long.
const CLIENT_TIMEOUT: Duration = Duration::from_secs(10);

/// While there is no room for another connection, a client may keep the server waiting only this
/// long.
const CLIENT_TIMEOUT_WHEN_FULL: Duration = Duration::from_secs(1);

/// While there is no room for another connection, this is the pause between two attempts.
const RETRY_PAUSE: Duration = Duration::from_millis(20);

/// Failures that are closer together than this count as one, and only the first is reported.
const FAILURE_GAP: Duration = Duration::from_secs(60);

/// This function answers the request of a connection.
pub(super) type Handler = dyn Fn(&Connection) -> io::Result<()> + Send + Sync;

/// Hands each connection to `handler`, until the process ends.
pub(super) fn accept_forever(
    listener: &TcpListener,
    handler: &Arc<Handler>,
    report_failure: fn(&io::Error),
) -> ! {
    let mut connections: Vec<Weak<Connection>> = Vec::new();
    let mut last_failure: Option<Instant> = None;

    loop {
        connections.retain(|connection| connection.strong_count() > 0);
        if connections.len() >= MAX_CONNECTIONS {
            make_room(&connections);
            continue;
        }

        match accept(listener, handler) {
            Ok(connection) => connections.push(connection),
            // The client has given up before its turn came.
            Err(error) if error.kind() == io::ErrorKind::ConnectionAborted => {}
            Err(error) => {
                if last_failure.is_none_or(|time| time.elapsed() > FAILURE_GAP) {
                    report_failure(&error);
                }
                last_failure = Some(Instant::now());
                make_room(&connections);
            }
        }
    }
}

/// Waits for a connection, and starts its thread. The connection is closed when that thread ends.
fn accept(listener: &TcpListener, handler: &Arc<Handler>) -> io::Result<Weak<Connection>> {
    let (stream, _) = listener.accept()?;
    let connection = Arc::new(Connection { stream, waiting_since: Mutex::default() });
    let handle = Arc::downgrade(&connection);

    // The handler fails if the client has gone away, and then there is nobody to tell.
    let handler = handler.clone();
    thread::Builder::new().spawn(move || {
        let _ = connection.set_timeouts().and_then(|()| handler(&connection));
    })?;
    Ok(handle)
}

/// Closes the connections whose clients are stalling, and gives the others time to finish.
fn make_room(connections: &[Weak<Connection>]) {
    for connection in connections.iter().filter_map(Weak::upgrade) {
        let waiting_since = *connection.lock_waiting_since();
        if waiting_since.is_some_and(|time| time.elapsed() > CLIENT_TIMEOUT_WHEN_FULL) {
            // This wakes the connection's thread, which then ends.
            let _ = connection.stream.shutdown(Shutdown::Both);
        }
    }
    thread::sleep(RETRY_PAUSE);
}

/// A connection to one client.
pub(super) struct Connection {
    stream: TcpStream,
    /// The time since which the server has waited for the client, or `None` if it is not waiting.
    waiting_since: Mutex<Option<Instant>>,
}

impl Connection {
    /// Runs `transfer`, which reads from the client or writes to it. If that is slow, and others
    /// need the room, the connection is closed.
    pub(super) fn wait_for_client<T>(&self, transfer: impl FnOnce(&TcpStream) -> T) -> T {
        *self.lock_waiting_since() = Some(Instant::now());
        let result = transfer(&self.stream);
        *self.lock_waiting_since() = None;
        result
    }

    fn set_timeouts(&self) -> io::Result<()> {
        self.stream.set_read_timeout(Some(CLIENT_TIMEOUT))?;
        self.stream.set_write_timeout(Some(CLIENT_TIMEOUT))
    }

    fn lock_waiting_since(&self) -> MutexGuard<'_, Option<Instant>> {
        self.waiting_since.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
