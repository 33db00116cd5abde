//! What a branch does to a protocol. A version that the base has is released, and must not change.

use super::{ChangeKind, Comparison, Differ, ServiceAt, ServiceComparison};
use crate::finding::{Code, Finding};
use crate::model::{Catalog, Definition, Service, Type};

/// Each new, changed or removed version, and a finding for each released one among them.
pub(crate) fn against_base<'a>(
    base: &'a Catalog,
    branch: &'a Catalog,
) -> (Vec<Comparison<'a>>, Vec<Finding>) {
    let twin = |catalog: &'a Catalog, definition: Definition| {
        let own = definition.of().data();
        let namesakes = || catalog.all_named(&own.name).filter(|ty| ty.name() == own.name);
        let has_a_file = |ty: &Type| {
            ty.versions()
                .any(|other| definition.of().versions().any(|one| one.path() == other.path()))
        };
        // Equal messages of two services are one type, until one of them is edited.
        let shares_a_lineage = |ty: &Type| {
            ty.data().merged_keys.contains(&own.lineage())
                || own.merged_keys.contains(&ty.data().lineage())
        };
        // A type that has moved is known by its name, unless that could be another's.
        let is_unique =
            || namesakes().count() == 1 && definition.catalog.all_named(&own.name).count() == 1;
        let ty = (namesakes().find(|ty| ty.data().lineage() == own.lineage()))
            .or_else(|| namesakes().find(shares_a_lineage))
            .or_else(|| namesakes().find(has_a_file))
            .or_else(|| if is_unique() { namesakes().next() } else { None })
            .or_else(|| same_message(catalog, definition.of()))?;
        // A file that has its version inside it is edited from one version to the next.
        let in_same_file = || ty.versions().find(|other| other.path() == definition.path());
        let only = || {
            let has_one_version = ty.versions().len() == 1 && own.definitions.len() == 1;
            (own.is_message() && has_one_version).then(|| ty.latest())
        };
        ty.version(definition.version().as_str()).or_else(in_same_file).or_else(only)
    };
    let (mut differ, mut comparisons, mut findings) = (Differ::default(), Vec::new(), Vec::new());
    for new in branch.definitions() {
        // What a broken base meant cannot be known, and mending it is no offence.
        let released = twin(base, new).filter(|old| old.is_whole());
        let comparison = Comparison::new(released.or(new.previous()), Some(new), &mut differ);
        let change =
            comparison.changes.iter().find(|change| change.kind != ChangeKind::Documentation);
        if let (Some(_), Some(change), true) = (released, change, new.data().is_fixed) {
            let message = format!(
                "{new:?} is in the base, and has changed: {} {}",
                change.path, change.message
            );
            let finding = Finding::new(Code::ChangedVersion, message.replace("  ", " ")).help(
                "leave released versions as they are, and make a new one with `eventbook bump`",
            );
            findings.push(finding.in_file(new.path()));
        }
        if released.is_none() || !comparison.changes.is_empty() {
            comparisons.push(comparison);
        }
    }
    for old in base.definitions().filter(|old| twin(branch, *old).is_none()) {
        let finding = Finding::new(
            Code::ChangedVersion,
            format!("{old:?} is in the base, and has been removed"),
        );
        let finding = finding.help("people may still send it: put it back").in_file(old.path());
        findings.extend(old.data().is_fixed.then_some(finding));
        // Where a part of a document is renamed, the messages that use it show what has changed.
        if old.of().is_event() || !is_a_part(old) {
            comparisons.push(Comparison::new(Some(old), None, &mut differ));
        }
    }
    (comparisons, findings)
}

fn is_a_part(definition: Definition) -> bool {
    !definition.data().schema.pointer.is_empty() && definition.catalog.has_services()
}

/// A message is called after its payload's file, if it has one, so it may be there under another name.
fn same_message<'a>(catalog: &'a Catalog, ty: Type) -> Option<Type<'a>> {
    let only_one = |all: &[Type]| all.len() == 1 && all[0].data().is_message();
    let [own, others] =
        [ty.catalog, catalog].map(|side| side.types_with_message_name(ty.message_name()));
    (only_one(&own) && only_one(&others)).then(|| catalog.get(others[0].id))
}

/// Each service that is new, that is gone, or whose operations or channels have changed.
pub(crate) fn services_against_base<'a>(
    base: &'a Catalog,
    branch: &'a Catalog,
) -> Vec<ServiceComparison<'a>> {
    // A service whose title has changed is known by its document.
    let twin = |catalog: &'a Catalog, service: Service| {
        let path = service.latest().origin.path();
        let has_its_file =
            |other: &Service| other.latest().origin.path() == path && path.extension() != "toml";
        let found = catalog.services().find(|other| other.name() == service.name());
        found.or_else(|| catalog.services().find(has_its_file)).map(ServiceAt::latest)
    };
    let present = branch
        .services()
        .map(|new| ServiceComparison::new(twin(base, new), Some(ServiceAt::latest(new))));
    let gone = base.services().filter(|old| twin(branch, *old).is_none());
    let gone = gone.map(|old| ServiceComparison::new(Some(ServiceAt::latest(old)), None));
    present.chain(gone).filter(|comparison| !comparison.changes.is_empty()).collect()
}
