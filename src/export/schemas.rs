//! Flattened schemas, as `<Name>/<version>.json`.

use std::borrow::Cow;

use crate::model::{Catalog, Definition, View};
use crate::output::{Files, pretty_json};

pub(crate) fn content(definition: Definition) -> Vec<u8> {
    pretty_json(&definition.published_schema())
}

pub(crate) fn export(view: View) -> Files {
    // An edition lacks the siblings that a linked schema would refer to.
    let whole = |definition: Definition| pretty_json(&definition.compact_schema());
    let is_alone = view.is_exclusive && view.catalog.links_schemas();
    super::for_each_version(
        view,
        |one| if is_alone { whole(one) } else { content(one) },
        |file| file.schema(view.catalog),
    )
}

/// The same files, made one at a time. `content_of` gives what `content` does.
pub(crate) fn each<'a>(
    catalog: &'a Catalog,
    content_of: impl Fn(Definition<'a>) -> Cow<'a, [u8]>,
) -> impl Iterator<Item = (String, Cow<'a, [u8]>)> {
    let own = super::published(catalog).map(move |one| (super::version_path(one), content_of(one)));
    let former = super::former::files(catalog).into_iter();
    own.chain(former.map(move |file| (file.path.clone(), file.schema(catalog).into())))
}
