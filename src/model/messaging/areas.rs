//! Sets of services, for a catalog that has too many for one map.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::{Service, ServiceId};
use crate::model::Catalog;
use crate::naming::page_names;

/// The most boxes that a map can show and still be read.
const MOST_ON_A_MAP: usize = 36;

#[derive(Debug)]
pub(crate) struct Area {
    pub(crate) name: String,
    pub(crate) slug: String,
    pub(crate) members: Vec<ServiceId>,
}

type Sets = Vec<(String, Vec<ServiceId>)>;

impl Catalog {
    /// By owner, or else by folder, or else by what flows between them. None if the services are few.
    pub(crate) fn areas(&self) -> &[Area] {
        self.messaging.areas.get_or_init(|| {
            if self.services().len() <= MOST_ON_A_MAP {
                return Vec::new();
            }
            let by_owner = || by_key(self, &|service| service.latest().owner.clone());
            let by_folder = |depth: usize| {
                by_key(self, &|service| {
                    service.latest().origin.path().parent().parts().nth(depth).map(str::to_owned)
                })
            };
            let sets =
                by_owner().or_else(|| (0..4).find_map(by_folder)).unwrap_or_else(|| by_flow(self));
            let slugs = page_names(&sets.iter().map(|(name, _)| name.as_str()).collect::<Vec<_>>());
            sets.into_iter()
                .zip(slugs)
                .map(|((name, members), slug)| Area { name, slug, members })
                .collect()
        })
    }
}

impl Service<'_> {
    /// The place of its area among the catalog's.
    pub(crate) fn area(self) -> Option<usize> {
        self.catalog.areas().iter().position(|area| area.members.binary_search(&self.id).is_ok())
    }
}

/// None unless the key makes a few sets, of which none has most of the services.
fn by_key(catalog: &Catalog, key: &dyn Fn(Service) -> Option<String>) -> Option<Sets> {
    let mut sets = BTreeMap::<String, Vec<ServiceId>>::new();
    for service in catalog.services() {
        sets.entry(key(service).unwrap_or_else(|| "Other".to_owned()))
            .or_default()
            .push(service.id);
    }
    let (count, largest) = (catalog.services().len(), sets.values().map(Vec::len).max()?);
    let is_useful = sets.len() <= (2 * MOST_ON_A_MAP).min(count / 2) && largest * 3 <= count * 2;
    is_useful.then(|| sets.into_iter().collect())
}

/// Each set starts at the busiest service that is left, and takes in those that it exchanges most with.
fn by_flow(catalog: &Catalog) -> Sets {
    let count = catalog.services().len();
    let size = count.isqrt().max(count.div_ceil(MOST_ON_A_MAP)) + 2;
    let mut ties = vec![Vec::new(); count];
    for flow in catalog.flows() {
        ties[flow.from.0].push((flow.to.0, flow.count));
        ties[flow.to.0].push((flow.from.0, flow.count));
    }
    let mut busiest: Vec<_> = (0..count).collect();
    busiest.sort_by_key(|&service| Reverse(ties[service].len()));
    let (mut is_placed, mut sets) = (vec![false; count], Vec::new());
    while let Some(&first) = busiest.iter().find(|&&service| !is_placed[service]) {
        let (mut members, mut pull) = (Vec::new(), vec![0; count]);
        let mut waiting = BinaryHeap::from([(0, Reverse(first))]);
        while members.len() < size {
            let unconnected = || busiest.iter().copied().find(|&service| !is_placed[service]);
            let Some(next) =
                waiting.pop().map(|(_, Reverse(service))| service).or_else(unconnected)
            else {
                break;
            };
            if std::mem::replace(&mut is_placed[next], true) {
                continue;
            }
            members.push(ServiceId(next));
            for &(other, events) in ties[next].iter().filter(|(other, _)| !is_placed[*other]) {
                pull[other] += events;
                waiting.push((pull[other], Reverse(other)));
            }
        }
        members.sort();
        sets.push((format!("Around {}", catalog.service(ServiceId(first)).short_name()), members));
    }
    sets.sort();
    sets
}
