//! Decides which AsyncAPI and OpenAPI documents are versions of one service.
//!
//! Documents with the same `info.title` usually are. If they are not, each becomes a service whose
//! name says where the document is, such as `API (billing)`. Here `billing` is the *qualifier* of
//! the document's path: the last part of it that is not a generic name such as `docs` or
//! `asyncapi.yml`.

use std::collections::{BTreeMap, BTreeSet};

use super::extract::ExtractedMessage;
use super::scope::{qualifier, version_number};
use crate::model::{ServiceData, ServiceVersion};

/// This is one document that has been read.
pub(super) struct ServiceDocument {
    pub(super) title: String,
    pub(super) service: ServiceVersion,
}

/// Returns the services that `documents` describe, in order of title.
pub(super) fn group(
    documents: Vec<ServiceDocument>,
    messages: &[ExtractedMessage],
) -> Vec<ServiceData> {
    let mut by_title = BTreeMap::<String, Vec<ServiceVersion>>::new();
    for document in documents {
        by_title.entry(document.title).or_default().push(document.service);
    }

    let mut services = Vec::new();
    for (title, mut documents) in by_title {
        if are_one_service(&documents, messages) {
            documents.sort_by_key(version_number);
            services.push(ServiceData { name: title, versions: documents });
        } else {
            services.extend(separate_services(&title, documents));
        }
    }
    services
}

/// Returns whether `documents`, which have the same title, are versions of one service.
fn are_one_service(documents: &[ServiceVersion], messages: &[ExtractedMessage]) -> bool {
    if documents.len() == 1 {
        return true;
    }

    // Each document needs an `info.version` that can be parsed and that no other has.
    let numbers: BTreeSet<_> = documents.iter().filter_map(version_number).collect();
    if numbers.len() < documents.len() {
        return false;
    }

    // Tools that generate documents give every service the same default title. So documents whose
    // qualifiers all differ must also share the name of a channel or a message.
    !have_distinct_qualifiers(documents) || share_a_name(documents, messages)
}

/// Makes each of `documents` a service, named by its title and its qualifier. If the qualifiers do
/// not tell the documents apart, the whole path is used instead.
fn separate_services(title: &str, documents: Vec<ServiceVersion>) -> Vec<ServiceData> {
    let are_qualifiers_distinct = have_distinct_qualifiers(&documents);

    let mut services = Vec::new();
    for document in documents {
        let path = document.origin.path();
        let suffix = match qualifier(path) {
            Some(qualifier) if are_qualifiers_distinct => qualifier,
            _ => path.to_string(),
        };
        let name = format!("{title} ({suffix})");
        services.push(ServiceData { name, versions: vec![document] });
    }
    services
}

fn have_distinct_qualifiers(documents: &[ServiceVersion]) -> bool {
    let qualifiers: BTreeSet<_> =
        documents.iter().map(|document| qualifier(document.origin.path())).collect();
    qualifiers.len() == documents.len()
}

/// Returns whether any two of `documents` have a channel or a message of the same name.
fn share_a_name(documents: &[ServiceVersion], messages: &[ExtractedMessage]) -> bool {
    let mut seen = BTreeSet::new();
    let mut names = documents.iter().flat_map(|document| names_in(document, messages));
    names.any(|name| !seen.insert(name))
}

/// Returns the addresses of the channels in `document`, and the names of their messages.
fn names_in(document: &ServiceVersion, messages: &[ExtractedMessage]) -> BTreeSet<String> {
    let mut names = BTreeSet::new();
    for channel in &document.channels {
        names.insert(channel.pattern());
        names.extend(channel.messages.iter().map(|id| messages[id.0].message.name.clone()));
    }
    names
}
