//! Answers `eventbook links`: what is connected to a type, a service or a channel.
//!
//! There are two kinds of connection. A *link* is a reference from one type to another. *Traffic*
//! is a service sending or receiving an event, and is described in `traffic.rs`. Start reading at
//! [`Project::connections`].

mod traffic;

use serde::Serialize;
pub(crate) use traffic::TrafficRow;

use super::{Project, lookup};
use crate::finding::{Error, Result};
use crate::model::{Catalog, Definition, Links};

/// All that is connected to one subject. This is what `--format json` prints.
#[derive(Serialize)]
pub(crate) struct Connections<'a> {
    /// A service or a channel has a name here, but no links.
    #[serde(flatten)]
    pub(crate) links: Links<'a>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) traffic: Vec<TrafficRow<'a>>,
    #[serde(skip)]
    pub(crate) subject: LinksSubject<'a>,
}

/// What the user has asked about.
#[derive(Clone, Copy)]
pub(crate) enum LinksSubject<'a> {
    Type {
        definition: Definition<'a>,
        /// The number of types in the edition (a named release of the protocol) that was asked for,
        /// or else in the catalog.
        type_count: usize,
        /// Whether this is an event in a project that says who sends and receives its events.
        may_have_traffic: bool,
    },
    Service,
    Channel,
}

impl Project {
    /// Returns the connections of the type, the service or the channel that is called `name`.
    ///
    /// A type of that name comes first, unless `name` begins with `service:` or `channel:`.
    pub(crate) fn connections(&self, name: &str, edition: Option<&str>) -> Result<Connections<'_>> {
        let Some(connections) = of_service_or_channel(&self.catalog, name) else {
            return of_type(&self.catalog, name, edition);
        };

        if edition.is_some() {
            let message = "editions have no services or channels; leave --edition out";
            return Err(Error::Usage(message.to_owned()));
        }
        Ok(connections)
    }
}

fn of_type<'a>(catalog: &'a Catalog, name: &str, edition: Option<&str>) -> Result<Connections<'a>> {
    let view = lookup::find_view(catalog, edition)?;
    let ty = lookup::find_type(catalog, name)?;
    let Some(definition) = view.definition(ty) else {
        let edition = edition.unwrap_or_default();
        return Err(Error::Usage(format!("`{}` is not in the edition `{edition}`", ty.label())));
    };

    Ok(Connections {
        links: view.links(definition),
        traffic: traffic::rows(|direction| ty.all_traffic(direction)),
        subject: LinksSubject::Type {
            definition,
            type_count: view.definitions().count(),
            may_have_traffic: catalog.has_services() && ty.is_event(),
        },
    })
}

fn of_service_or_channel<'a>(catalog: &'a Catalog, name: &str) -> Option<Connections<'a>> {
    let unless_a_type = if catalog.find(name).is_some() { None } else { Some(name) };

    if let Some(service_name) = name.strip_prefix("service:").or(unless_a_type)
        && let Some(service) = catalog.find_service(service_name)
    {
        return Some(Connections {
            links: no_links(service.name()),
            traffic: traffic::rows(|direction| service.traffic(direction)),
            subject: LinksSubject::Service,
        });
    }

    let channel_name = name.strip_prefix("channel:").or(unless_a_type)?;
    let channel = catalog.find_channel(channel_name)?;
    Some(Connections {
        links: no_links(channel.name()),
        traffic: traffic::rows(|direction| channel.traffic(direction)),
        subject: LinksSubject::Channel,
    })
}

fn no_links(name: &str) -> Links<'_> {
    Links { name, incoming: Vec::new(), outgoing: Vec::new() }
}

impl<'a> Connections<'a> {
    /// Returns all connections as links, which is the form that a diagram is drawn from.
    pub(crate) fn into_links(self) -> Links<'a> {
        let mut links = self.links;
        for row in &self.traffic {
            row.add_to(&mut links, self.subject);
        }
        links
    }
}
