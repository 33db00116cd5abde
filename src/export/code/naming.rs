//! Gives each declaration a name that no other has, and that does not depend on their order.

use std::collections::HashMap;

use super::{Declaration, FormerNames, Names, Origin, pascal};
use crate::model::{Catalog, Definition, DefinitionId};
use crate::naming::{Candidate, assign_unique_names, fingerprint};

/// How whole types are named, and namesakes told apart.
pub(super) enum Naming<'a> {
    Today(FormerNames<'a>),
    /// As in the first release, whose names are in its lock files. It holds each definition's place
    /// among that release's types.
    Former(HashMap<DefinitionId, usize>),
}

/// `name`, made fit to begin an identifier.
pub(super) fn legal(name: &str) -> String {
    let name = &name[..name.len().min(120)];
    if name.starts_with(char::is_alphabetic) { name.to_owned() } else { format!("Type{name}") }
}

impl<'a> Naming<'a> {
    pub(super) fn former(catalog: &Catalog) -> Self {
        let places = catalog.former().iter().enumerate().rev();
        Naming::Former(
            places
                .flat_map(|(at, old)| {
                    old.versions.iter().filter_map(move |one| Some((one.now?, at)))
                })
                .collect(),
        )
    }

    pub(super) fn of_type(&self, definition: Definition) -> String {
        let name = match self {
            Naming::Today(former) => former.own_name(definition),
            Naming::Former(places) => {
                places.get(&definition.id).map(|at| definition.catalog.former()[*at].name.as_str())
            }
        };
        pascal(name.unwrap_or(definition.of().name()))
    }

    pub(super) fn give_names(&self, catalog: &'a Catalog, declarations: &mut Vec<Declaration<'a>>) {
        match self {
            Naming::Today(former) => {
                self.note_origins(declarations);
                mark_older_versions(declarations, |owner| {
                    former.own_name(owner).is_none().then_some(owner.id.of.0)
                });
                self.tell_apart(declarations);
                add_second_names(former, declarations);
            }
            Naming::Former(places) => {
                let place = |owner: Definition| {
                    places.get(&owner.id).copied().unwrap_or(catalog.former().len() + owner.id.of.0)
                };
                mark_older_versions(declarations, |owner| Some(place(owner)));
                number_in_order(catalog, declarations, place);
            }
        }
    }

    fn note_origins(&self, declarations: &mut [Declaration]) {
        let place = |one: &Declaration| {
            if one.origin.document != one.owner.schema().document {
                return format!("{}#{}", one.origin.source().path(), one.wanted_name);
            }
            let own = legal(&self.of_type(one.owner));
            let inside = one
                .wanted_name
                .strip_prefix(&own)
                .map_or_else(|| format!("${}", one.wanted_name), str::to_owned);
            format!("{}#{inside}", one.owner.of().data().lineage())
        };
        let version = |one: &Declaration| {
            if one.origin.document == one.owner.schema().document {
                one.owner.version().to_string()
            } else {
                "latest".to_owned()
            }
        };
        let key =
            |at: usize| format!("{}\n{}", place(&declarations[at]), version(&declarations[at]));
        let others = |at: usize| {
            vec![Candidate {
                rank: depth(&declarations[at]),
                name: format!(
                    "{}~{}\n{}",
                    place(&declarations[at]),
                    mark(&declarations[at]),
                    version(&declarations[at])
                ),
            }]
        };
        let keys = assign_unique_names(declarations.len(), key, others, str::to_owned);
        for (one, key) in declarations.iter_mut().zip(keys) {
            let (place, version) = key.rsplit_once('\n').unwrap_or((&key, ""));
            one.key = Origin { place: place.to_owned(), version: version.to_owned() };
        }
    }

    /// A whole type keeps its name against a part of another. Otherwise each namesake gets its
    /// owner's name in front, or what tells its owner from that one's namesakes.
    fn tell_apart(&self, declarations: &mut [Declaration]) {
        let fallbacks = |at: usize| {
            let one = &declarations[at];
            let (ty, own, wanted) = (one.owner.of(), self.of_type(one.owner), &one.wanted_name);
            let is_elsewhere = one.origin.document != one.owner.schema().document;
            let folders = ty.label().strip_suffix(ty.name()).unwrap_or(ty.label());
            let prefix = match wanted.starts_with(&own) {
                _ if is_elsewhere => pascal(one.origin.source().path().name()),
                true => pascal(folders),
                false => pascal(folders) + &own,
            };
            let rank = u8::from(one.is_whole()) * (u8::MAX - 1);
            let mut candidates = Vec::new();
            if !prefix.is_empty() {
                candidates.push(Candidate { rank, name: legal(&format!("{prefix}{wanted}")) });
            }
            let rank = if one.is_whole() { u8::MAX } else { depth(one) };
            candidates.push(Candidate { rank, name: format!("{wanted}_{}", mark(one)) });
            candidates
        };
        let names = assign_unique_names(
            declarations.len(),
            |at| declarations[at].wanted_name.clone(),
            fallbacks,
            str::to_lowercase,
        );
        declarations.iter_mut().zip(names).for_each(|(one, name)| one.name = name);
    }
}

/// A rank by which the one that is written deeper in its file gives way.
fn depth(one: &Declaration) -> u8 {
    if one.is_whole() {
        251
    } else {
        250 - one.origin.pointer().matches('/').count().min(200) as u8
    }
}

/// Stands for where it is written. It begins with a letter, so that it cannot be taken for a count.
fn mark(one: &Declaration) -> String {
    format!(
        "x{}",
        fingerprint(&format!(
            "{} {} {}",
            one.owner.of().data().lineage(),
            one.origin.pointer(),
            one.is_option
        ))
    )
}

/// Of the versions of one `family`, all but the newest get their number after their names.
fn mark_older_versions(
    declarations: &mut [Declaration],
    family: impl Fn(Definition) -> Option<usize>,
) {
    let mut newest = HashMap::new();
    for one in declarations.iter() {
        let standing = (one.is_whole(), one.owner.id.version);
        let known = newest.entry(family(one.owner)).or_insert(standing);
        *known = standing.max(*known);
    }
    for one in declarations {
        let (family, version) = (family(one.owner), one.owner.version().as_str());
        let is_in_own_file = one.origin.document == one.owner.schema().document;
        if family.is_some()
            && newest[&family].1 != one.owner.id.version
            && (is_in_own_file || one.owner.data().is_fixed)
        {
            let version = if one.owner.data().is_fixed {
                version
            } else {
                version.trim_start_matches(['v', 'V'])
            };
            one.wanted_name += &format!(
                "V{}",
                version.replace(|letter: char| !letter.is_ascii_alphanumeric(), "_")
            );
        }
    }
}

/// The first release let whole types choose first, in order, and numbered the rest.
fn number_in_order(
    catalog: &Catalog,
    declarations: &mut [Declaration],
    place: impl Fn(Definition) -> usize,
) {
    let mut names = Names::new("", str::to_lowercase);
    let mut order: Vec<_> = declarations.iter_mut().collect();
    order.sort_by_key(|one| {
        (!one.is_whole(), place(one.owner), std::cmp::Reverse(one.owner.id.version))
    });
    // Copies, and data that was taken for schemas, had names too.
    let is_gone = |(at, old): &(usize, &crate::model::FormerType)| {
        old.is_published && old.now(catalog).is_none_or(|now| place(now) != *at)
    };
    let mut gone = catalog.former().iter().enumerate().filter(is_gone).peekable();
    for one in order {
        while let Some((_, old)) = gone.next_if(|(at, _)| !one.is_whole() || *at < place(one.owner))
        {
            names.claim(&legal(&pascal(&old.name)));
        }
        one.name = names.claim(&one.wanted_name);
    }
}

/// A type that goes by its former name is also there under today's, and the other way round.
fn add_second_names<'a>(former: &FormerNames<'a>, declarations: &mut Vec<Declaration<'a>>) {
    let wholes: HashMap<_, _> = declarations
        .iter()
        .enumerate()
        .filter(|(_, one)| one.is_whole())
        .map(|(at, one)| (one.owner.id, at))
        .collect();
    let renamed = declarations.iter().filter(|one| {
        one.is_whole() && one.owner.is_latest() && former.own_name(one.owner).is_some()
    });
    let mut wanted: Vec<_> =
        renamed.map(|one| (pascal(one.owner.of().label()), one.owner)).collect();
    wanted.extend(former.second_names().into_iter().map(|(name, now)| (pascal(name), now)));
    let mut taken: std::collections::HashSet<_> =
        declarations.iter().map(|one| one.name.to_lowercase()).collect();
    for (name, definition) in wanted {
        let name = legal(&name);
        if let Some(at) = wholes.get(&definition.id)
            && taken.insert(name.to_lowercase())
        {
            let key = Origin::only_named(&name);
            let copy = Declaration {
                wanted_name: name.clone(),
                name,
                key,
                is_second_name: true,
                ..declarations[*at].clone()
            };
            declarations.push(copy);
        }
    }
}
