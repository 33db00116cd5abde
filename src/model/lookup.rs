//! Finds a type by what people call it.

use super::{Catalog, Definition, Type};

impl Catalog {
    /// The type with this id, name or abbreviation. Letter case matters only to tell two apart. Of
    /// several that have the name, it is the first.
    pub fn find(&self, name: &str) -> Option<Type<'_>> {
        self.best_matches(name)
            .into_iter()
            .next()
            .or_else(|| Some(self.formerly_called(name)?.of()))
    }

    /// Every type that `name` fits best.
    pub(crate) fn best_matches(&self, name: &str) -> Vec<Type<'_>> {
        let lower = name.to_lowercase();
        let same = |other: &str| other.to_lowercase() == lower;
        let is_path = |ty: Type| {
            let Some((place, own)) = lower.rsplit_once(['/', '.']) else { return false };
            let module = ty.data().module.as_deref().unwrap_or_default().to_lowercase();
            let is_there = ty.group().name.to_lowercase() == place
                || module == place
                || module.ends_with(&format!("/{place}"));
            is_there && ty.name().to_lowercase() == own
                || same(&format!("{}/{}", ty.group().name, ty.name()))
        };
        let tests: [&dyn Fn(Type) -> bool; 9] = [
            &|ty| ty.slug() == name || ty.label() == name,
            &|ty| ty.name() == name,
            &|ty| ty.abbreviation() == Some(name),
            &|ty| same(ty.name()) || same(ty.slug()),
            &|ty| ty.abbreviation().is_some_and(same),
            &is_path,
            &|ty| ty.data().other_names.iter().any(|other| same(other)),
            &|ty| same(ty.short_name()) || same(ty.title()),
            &|ty| ty.versions().any(|one| one.data().wire.names.iter().any(|wire| wire == name)),
        ];
        let mut found =
            tests.iter().map(|test| self.types().filter(|ty| test(*ty)).collect::<Vec<_>>());
        found.find(|types| !types.is_empty()).unwrap_or_default()
    }

    /// What the type that an earlier release called `name` is today, unless a type has that name.
    pub(crate) fn formerly_called(&self, name: &str) -> Option<Definition<'_>> {
        let same = |other: &str| other.eq_ignore_ascii_case(name);
        if self.types().any(|ty| same(ty.name()) || same(ty.slug())) {
            return None;
        }
        let old = self
            .former()
            .iter()
            .find(|old| same(&old.slug))
            .or_else(|| self.former().iter().find(|old| same(&old.name)));
        old?.now(self)
    }

    /// The types that have exactly this name or label.
    pub(crate) fn all_named(&self, name: &str) -> impl Iterator<Item = Type<'_>> + use<'_> {
        self.by_name.get(name).into_iter().flatten().map(|id| self.get(*id))
    }

    /// The type that has this label, or else the first that has this name.
    pub(crate) fn named(&self, name: &str) -> Option<Type<'_>> {
        self.all_named(name).find(|ty| ty.label() == name).or_else(|| self.all_named(name).next())
    }
}
