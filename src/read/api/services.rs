//! Which documents are versions of one service.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::extract::Extracted;
use crate::inventory::{is_filler, split_version};
use crate::model::{ServiceData, ServiceVersion, Version, short_service_names};
use crate::source::SourcePath;

/// Documents of one title are versions of one service, unless their versions do not tell them apart.
pub(super) fn group(
    documents: Vec<(String, ServiceVersion)>,
    messages: &[Extracted],
) -> Vec<ServiceData> {
    let mut by_title = BTreeMap::<String, Vec<ServiceVersion>>::new();
    for (title, document) in documents {
        by_title.entry(title).or_default().push(document);
    }
    let mut services = Vec::new();
    for (title, mut versions) in by_title {
        let numbers: BTreeSet<_> = versions.iter().filter_map(number).collect();
        let qualifiers: Vec<_> = versions.iter().map(|one| qualifier(one.origin.path())).collect();
        let are_distinct = BTreeSet::from_iter(&qualifiers).len() == versions.len();
        // Generators give every service the same title, unless they are told another.
        let are_strangers = are_distinct && !have_something_in_common(&versions, messages);
        if versions.len() == 1 || numbers.len() == versions.len() && !are_strangers {
            versions.sort_by_key(number);
            services.push(ServiceData { name: title, versions });
            continue;
        }
        for (document, own) in versions.into_iter().zip(qualifiers) {
            let own = match own {
                Some(own) if are_distinct => own,
                _ => document.origin.path().to_string(),
            };
            services
                .push(ServiceData { name: format!("{title} ({own})"), versions: vec![document] });
        }
    }
    services
}

/// Whether two of them have a channel, or a message of one name.
fn have_something_in_common(documents: &[ServiceVersion], messages: &[Extracted]) -> bool {
    let names_in = |document: &ServiceVersion| -> BTreeSet<_> {
        let ids = document.channels.iter().flat_map(|channel| &channel.messages);
        let channels = document.channels.iter().map(|channel| channel.pattern());
        channels.chain(ids.map(|id| messages[id.0].message.name.clone())).collect()
    };
    let mut seen = BTreeSet::new();
    documents.iter().flat_map(names_in).any(|name| !seen.insert(name))
}

fn number(document: &ServiceVersion) -> Option<Version> {
    Version::parse(document.version.as_deref()?)
}

/// The nearest part of a path that says what the file is about.
fn qualifier(path: &SourcePath) -> Option<String> {
    const GENERIC: [&str; 9] =
        ["asyncapi", "openapi", "api", "index", "docs", "messages", "components", "main", ".."];
    let stem = path.bare_name().trim_end_matches(".asyncapi").trim_end_matches(".openapi");
    let stem = split_version(stem).map_or(stem, |(name, _)| name);
    let says_something = |part: &&str| {
        !(GENERIC.contains(&part.to_lowercase().as_str())
            || is_filler(part)
            || Version::recognise(part).is_some())
    };
    [stem].into_iter().chain(path.parts().rev().skip(1)).find(says_something).map(str::to_owned)
}

/// What the types that are written in a file belong to.
#[derive(Clone)]
pub(super) struct Home {
    /// The same for all versions of a service.
    pub(super) module: String,
    /// What tells them from their namesakes.
    pub(super) qualifier: Option<String>,
    /// That of the service, if it has several.
    pub(super) version: Version,
    /// The short name of the service, if the file is the document of one.
    pub(super) service: Option<String>,
}

pub(super) struct Homes(HashMap<SourcePath, Home>);

impl Homes {
    pub(super) fn new(services: &[ServiceData]) -> Homes {
        let names: Vec<_> = services.iter().map(|service| service.name.as_str()).collect();
        let mut homes = HashMap::new();
        for (service, short_name) in services.iter().zip(short_service_names(&names)) {
            for document in &service.versions {
                let path = document.origin.path();
                let version = match number(document) {
                    Some(number) if service.versions.len() > 1 => number,
                    _ => Version::none(),
                };
                let qualifier = qualifier(path).or(Some(short_name.replace(' ', "-")));
                let home = Home {
                    module: service.name.replace('/', "-"),
                    qualifier,
                    version,
                    service: Some(short_name.clone()),
                };
                homes.insert(path.clone(), home);
            }
        }
        Homes(homes)
    }

    pub(super) fn of(&self, path: &SourcePath) -> Home {
        self.0.get(path).cloned().unwrap_or_else(|| Home {
            module: path.parent().join(path.bare_name()).to_string(),
            qualifier: qualifier(&path.parent().join("index")),
            version: Version::none(),
            service: None,
        })
    }
}
