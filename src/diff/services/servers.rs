//! Compares the servers of two versions of a service. A server that is only renamed has not changed.

use crate::diff::contracts;
use crate::diff::pairs::Pairs;
use crate::model::change::{Change, ChangeKind, OldNew, Step};
use crate::model::{Catalog, Server, ServiceVersion};

/// Pairs the servers by name, then by address, and then the last one of each side.
pub(super) fn pair(versions: OldNew<&ServiceVersion>) -> Pairs<&Server> {
    let pairs = Pairs::new(versions.map(|version| version.servers.iter().collect()))
        .by(|server: &Server| &server.name)
        .by(|server| &server.address);

    if pairs.unpaired.as_ref().all(|servers| servers.len() == 1) { pairs.by_order() } else { pairs }
}

/// Returns the changes to the servers. The path of each is `servers.` and the server's name.
pub(super) fn compare(servers: &Pairs<&Server>, catalogs: OldNew<&Catalog>) -> Vec<Change> {
    let mut changes = Vec::new();
    for pair in &servers.paired {
        let found = contracts::compare(pair.map(|server| &server.contract), catalogs);
        changes.extend(found.into_iter().map(|change| on_server(change, pair.new)));
    }

    // Whether anyone connects to a server, the documents do not say.
    for server in &servers.unpaired.old {
        let change = Change::undecided(&format!("{} removed", in_words(server)));
        changes.push(on_server(change.editing("server", &server.protocol, ()), server));
    }
    for server in &servers.unpaired.new {
        let message = format!("{} added", in_words(server));
        let change = Change::new(ChangeKind::Annotation, Step::None, message);
        changes.push(on_server(change.editing("server", (), &server.protocol), server));
    }
    changes
}

fn on_server(change: Change, server: &Server) -> Change {
    change.inside(&server.name).inside("servers")
}

fn in_words(server: &Server) -> String {
    format!("server {} ({})", server.address, server.protocol)
}
