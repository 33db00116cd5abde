//! This file divides the services into *areas*, if a catalog has too many of them for one map.
//!
//! The areas follow the services' owners, or else their folders. If neither divides the services
//! well, those that exchange many events with each other are put together. A *flow* is all the
//! events that go from one service to another.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::{Service, ServiceId};
use crate::model::Catalog;
use crate::naming::page_names;

/// A map can show this many boxes and still be read.
const MAX_BOXES_ON_A_MAP: usize = 36;

/// This many levels of folders are tried, from the outermost.
const MAX_FOLDER_DEPTH: usize = 4;

/// This is a set of services that has a map and a page of its own.
#[derive(Debug)]
pub(crate) struct Area {
    pub(crate) name: String,
    /// This is the area's name in paths.
    pub(crate) slug: String,
    /// The members are in order of their ids.
    pub(crate) members: Vec<ServiceId>,
}

/// This is an area that has no slug yet.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Cluster {
    name: String,
    members: Vec<ServiceId>,
}

impl Catalog {
    /// Returns the areas in order of name. There are none if all the services fit on one map.
    pub(crate) fn areas(&self) -> &[Area] {
        self.messaging.areas.get_or_init(|| divide_into_areas(self))
    }
}

impl Service<'_> {
    /// Returns the index of the service's area in [`Catalog::areas`].
    pub(crate) fn area(self) -> Option<usize> {
        self.catalog.areas().iter().position(|area| area.members.binary_search(&self.id).is_ok())
    }
}

fn divide_into_areas(catalog: &Catalog) -> Vec<Area> {
    if catalog.services().len() <= MAX_BOXES_ON_A_MAP {
        return Vec::new();
    }

    let clusters = cluster_by_key(catalog, |service| service.latest().owner.clone())
        .or_else(|| cluster_by_folder(catalog))
        .unwrap_or_else(|| cluster_by_flow(catalog));

    let names: Vec<_> = clusters.iter().map(|cluster| cluster.name.as_str()).collect();
    let slugs = page_names(&names);
    let pairs = clusters.into_iter().zip(slugs);
    pairs.map(|(Cluster { name, members }, slug)| Area { name, slug, members }).collect()
}

/// Clusters the services by the outermost level of their folders that divides them well.
fn cluster_by_folder(catalog: &Catalog) -> Option<Vec<Cluster>> {
    (0..MAX_FOLDER_DEPTH)
        .find_map(|depth| cluster_by_key(catalog, |service| folder_at_depth(service, depth)))
}

/// Returns the name of one of the folders that a service's document is in. The outermost has the
/// depth 0.
fn folder_at_depth(service: Service, depth: usize) -> Option<String> {
    let folder = service.latest().origin.path().parent();
    folder.parts().nth(depth).map(str::to_owned)
}

/// Puts the services that have the same key together.
///
/// Returns `None` if that makes too many clusters, or puts more than two thirds of the services in
/// one.
fn cluster_by_key(
    catalog: &Catalog,
    key_of: impl Fn(Service) -> Option<String>,
) -> Option<Vec<Cluster>> {
    let mut members_by_key = BTreeMap::<String, Vec<ServiceId>>::new();
    for service in catalog.services() {
        let key = key_of(service).unwrap_or_else(|| "Other".to_owned());
        members_by_key.entry(key).or_default().push(service.id);
    }

    let service_count = catalog.services().len();
    let max_clusters = (2 * MAX_BOXES_ON_A_MAP).min(service_count / 2);
    let largest = members_by_key.values().map(Vec::len).max()?;
    if members_by_key.len() > max_clusters || largest * 3 > service_count * 2 {
        return None;
    }
    Some(members_by_key.into_iter().map(|(name, members)| Cluster { name, members }).collect())
}

/// Grows one cluster after another, each from the busiest service that is left.
fn cluster_by_flow(catalog: &Catalog) -> Vec<Cluster> {
    // Both the map of each area and the map of all the areas have to be readable.
    let service_count = catalog.services().len();
    let cluster_size = service_count.isqrt().max(service_count.div_ceil(MAX_BOXES_ON_A_MAP)) + 2;

    let mut clustering = FlowClustering::new(catalog);
    let mut clusters = Vec::new();
    while let Some(seed) = clustering.busiest_unplaced() {
        clusters.push(Cluster {
            name: format!("Around {}", catalog.service(seed).short_name()),
            members: clustering.grow_from(seed, cluster_size),
        });
    }

    clusters.sort();
    clusters
}

/// This is the state of the clustering by flow.
struct FlowClustering {
    /// This has, for each service, an entry for each flow from it or to it.
    neighbours: Vec<Vec<Neighbour>>,
    /// This has all the services, beginning with the one that has the most flows.
    busiest_first: Vec<ServiceId>,
    /// This says, for each service, whether it is in a cluster already.
    is_placed: Vec<bool>,
}

/// This is the service at the other end of a flow.
#[derive(Clone)]
struct Neighbour {
    service: ServiceId,
    event_count: usize,
}

impl FlowClustering {
    fn new(catalog: &Catalog) -> FlowClustering {
        let service_count = catalog.services().len();

        let mut neighbours = vec![Vec::new(); service_count];
        for flow in catalog.flows() {
            neighbours[flow.from.0].push(Neighbour { service: flow.to, event_count: flow.count });
            neighbours[flow.to.0].push(Neighbour { service: flow.from, event_count: flow.count });
        }

        let mut busiest_first: Vec<_> = (0..service_count).map(ServiceId).collect();
        busiest_first.sort_by_key(|service| Reverse(neighbours[service.0].len()));

        FlowClustering { neighbours, busiest_first, is_placed: vec![false; service_count] }
    }

    fn busiest_unplaced(&self) -> Option<ServiceId> {
        self.busiest_first.iter().copied().find(|service| !self.is_placed[service.0])
    }

    /// Makes a cluster of up to `size` services. It starts with `seed`, and keeps adding the
    /// service that exchanges the most events with its members so far.
    fn grow_from(&mut self, seed: ServiceId, size: usize) -> Vec<ServiceId> {
        let mut members = Vec::new();
        let mut events_with_members = vec![0; self.is_placed.len()];

        // The candidate with the most events comes out first. Of equals, it is the one with the
        // lowest id.
        let mut candidates = BinaryHeap::from([(0, Reverse(seed))]);

        while members.len() < size {
            // If no neighbour is left, the cluster is filled up with unrelated services.
            let best_neighbour = candidates.pop().map(|(_, Reverse(service))| service);
            let Some(next) = best_neighbour.or_else(|| self.busiest_unplaced()) else { break };

            // A service is pushed again each time its count rises, so it may come out more than
            // once.
            if self.is_placed[next.0] {
                continue;
            }
            self.is_placed[next.0] = true;
            members.push(next);

            for &Neighbour { service, event_count } in &self.neighbours[next.0] {
                if !self.is_placed[service.0] {
                    events_with_members[service.0] += event_count;
                    candidates.push((events_with_members[service.0], Reverse(service)));
                }
            }
        }

        members.sort();
        members
    }
}
