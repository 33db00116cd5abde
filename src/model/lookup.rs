//! This file finds a type by what a person calls it, such as on the command line.
//!
//! A person may give a type's name, its slug (which users know as its id), its abbreviation or one
//! of several other names, in any letter case. The most exact kind of match wins.

use super::{Catalog, Definition, Type};

/// This is one way in which a query can match a type.
#[derive(Clone, Copy)]
enum Match {
    SlugOrLabel,
    Name,
    Abbreviation,
    NameOrSlugInAnyCase,
    AbbreviationInAnyCase,
    /// The query is the type's group or folder and then its name, as in `billing/Invoice`.
    QualifiedName,
    OtherName,
    ShortNameOrTitle,
    /// The query is what an event of the type says in its type field.
    WireName,
}

/// These are tried in order. A query finds the types that match in the first way that has any
/// match.
const BEST_MATCH_FIRST: [Match; 9] = [
    Match::SlugOrLabel,
    Match::Name,
    Match::Abbreviation,
    Match::NameOrSlugInAnyCase,
    Match::AbbreviationInAnyCase,
    Match::QualifiedName,
    Match::OtherName,
    Match::ShortNameOrTitle,
    Match::WireName,
];

impl Catalog {
    /// Returns the type that has this id, name or abbreviation.
    ///
    /// An exact match wins over one that ignores letter case. If several types match equally well,
    /// this returns the first. If none does, the names from eventbook's first release are tried.
    pub fn find(&self, name: &str) -> Option<Type<'_>> {
        match self.best_matches(name).first() {
            Some(ty) => Some(*ty),
            None => self.formerly_called(name).map(Definition::of),
        }
    }

    /// Returns the types that `name` fits best. There are several if it is ambiguous.
    pub(crate) fn best_matches(&self, name: &str) -> Vec<Type<'_>> {
        let query = Query { text: name, lowercase: name.to_lowercase() };
        for way in BEST_MATCH_FIRST {
            let matches: Vec<_> = self.types().filter(|ty| query.matches(*ty, way)).collect();
            if !matches.is_empty() {
                return matches;
            }
        }
        Vec::new()
    }

    /// Returns today's definition of the type that eventbook's first release called `name`.
    ///
    /// Returns `None` if some type has that name today.
    pub(crate) fn formerly_called(&self, name: &str) -> Option<Definition<'_>> {
        let is_in_use = self
            .types()
            .any(|ty| ty.name().eq_ignore_ascii_case(name) || ty.slug().eq_ignore_ascii_case(name));
        if is_in_use {
            return None;
        }

        let former_types = self.former();
        let former =
            former_types.iter().find(|former| former.slug.eq_ignore_ascii_case(name)).or_else(
                || former_types.iter().find(|former| former.name.eq_ignore_ascii_case(name)),
            )?;
        former.current(self)
    }

    /// Returns the types that have exactly this name or this label.
    pub(crate) fn all_named(&self, name: &str) -> impl Iterator<Item = Type<'_>> + use<'_> {
        self.by_name.get(name).into_iter().flatten().map(|id| self.get(*id))
    }

    /// Returns the type that has exactly this label, or else the first that has exactly this name.
    pub(crate) fn named(&self, name: &str) -> Option<Type<'_>> {
        self.all_named(name).find(|ty| ty.label() == name).or_else(|| self.all_named(name).next())
    }
}

/// This is what a person has called a type.
struct Query<'q> {
    text: &'q str,
    lowercase: String,
}

impl Query<'_> {
    fn matches(&self, ty: Type, way: Match) -> bool {
        match way {
            Match::SlugOrLabel => ty.slug() == self.text || ty.label() == self.text,
            Match::Name => ty.name() == self.text,
            Match::Abbreviation => ty.abbreviation() == Some(self.text),
            Match::NameOrSlugInAnyCase => {
                self.is_in_any_case(ty.name()) || self.is_in_any_case(ty.slug())
            }
            Match::AbbreviationInAnyCase => {
                ty.abbreviation().is_some_and(|abbreviation| self.is_in_any_case(abbreviation))
            }
            Match::QualifiedName => self.is_qualified_name_of(ty),
            Match::OtherName => ty.data().other_names.iter().any(|name| self.is_in_any_case(name)),
            Match::ShortNameOrTitle => {
                self.is_in_any_case(ty.short_name()) || self.is_in_any_case(ty.title())
            }
            Match::WireName => ty
                .versions()
                .flat_map(|definition| &definition.data().wire.names)
                .any(|name| name == self.text),
        }
    }

    fn is_in_any_case(&self, name: &str) -> bool {
        name.to_lowercase() == self.lowercase
    }

    /// Returns whether the query is the type's group or the end of its module, a `/` or a `.`, and
    /// its name.
    fn is_qualified_name_of(&self, ty: Type) -> bool {
        let Some((qualifier, name)) = self.lowercase.rsplit_once(['/', '.']) else { return false };

        let module = ty.data().module.as_deref().unwrap_or_default().to_lowercase();
        let is_in_qualifier = ty.group().name.to_lowercase() == qualifier
            || module == qualifier
            || module.ends_with(&format!("/{qualifier}"));
        if is_in_qualifier && ty.name().to_lowercase() == name {
            return true;
        }

        // The name may itself have a dot in it, and then the query was split in the wrong place.
        self.is_in_any_case(&format!("{}/{}", ty.group().name, ty.name()))
    }
}
