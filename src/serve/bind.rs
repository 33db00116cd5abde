//! This file opens the port on which the development server listens.

use std::io;
use std::net::{IpAddr, SocketAddr, TcpListener, ToSocketAddrs};

use crate::finding::{Error, Result};

/// If the user names no port, the first free one of these is used.
const DEFAULT_PORTS: std::ops::RangeInclusive<u16> = 4000..=4100;

/// Listens on `port` of `host`. Without a port, this takes the first default port that is free.
pub(crate) fn bind(host: &str, port: Option<u16>) -> Result<TcpListener> {
    let Some(ip) = resolve_host(host) else {
        return Err(Error::Usage(format!("`{host}` is not an address; try --host 127.0.0.1")));
    };
    let ports = match port {
        Some(port) => port..=port,
        None => DEFAULT_PORTS,
    };

    for port in ports.clone() {
        let address = SocketAddr::new(ip, port);
        match TcpListener::bind(address) {
            Ok(listener) => return Ok(listener),
            Err(error) if error.kind() == io::ErrorKind::AddrInUse => continue,
            Err(error) => return Err(Error::Usage(format!("cannot listen on {address}: {error}"))),
        }
    }

    Err(Error::Usage(format!(
        "port {} is already in use on {ip}; stop what is using it, or choose another with --port",
        ports.start()
    )))
}

/// Returns the address of `host`, preferring IPv4. An IPv6 address may be in brackets, as in a URL.
fn resolve_host(host: &str) -> Option<IpAddr> {
    let addresses = (host.trim_matches(['[', ']']), 0).to_socket_addrs().ok()?;
    addresses.map(|address| address.ip()).min_by_key(IpAddr::is_ipv6)
}
