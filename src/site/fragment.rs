//! Parts that many pages have alike, such as the navigation or a field of the envelope, rendered once.
//!
//! Our templates take such a part either as data or as HTML. A project's own templates are always given the data.

use std::hash::Hash;
use std::sync::Arc;

use serde::Serialize;

use super::page::Page;
use crate::source::digest_of;

#[derive(Serialize)]
#[serde(untagged)]
pub(super) enum Fragment<T> {
    Data(T),
    Html(Arc<str>),
}

/// A component of `theme/components.html`, and the name of its one parameter.
pub(super) type Component = (&'static str, &'static str);

impl Page<'_> {
    pub(super) fn shares_html(&self) -> bool {
        !self.site.theme.has_own_templates()
    }

    /// `key` must have all that `data` depends on, apart from the way to the site's root.
    pub(super) fn html_of<T: Serialize>(
        &self,
        (name, parameter): Component,
        key: impl Hash,
        data: impl FnOnce() -> T,
    ) -> Arc<str> {
        let render = || self.site.theme.render_component(name, parameter, &data()).into();
        self.site.fragments.get_or_insert_with(digest_of((name, &self.root, key)), render)
    }

    pub(super) fn fragment<T: Serialize>(
        &self,
        component: Component,
        key: impl Hash,
        data: impl FnOnce() -> T,
    ) -> Fragment<T> {
        if self.shares_html() {
            Fragment::Html(self.html_of(component, key, data))
        } else {
            Fragment::Data(data())
        }
    }

    /// The same for a list, each of whose `rows` is the key to its `view`.
    pub(super) fn rows<R: Hash, T: Serialize>(
        &self,
        component: Component,
        rows: &[R],
        view: impl Fn(&R) -> T,
    ) -> Fragment<Vec<T>> {
        if !self.shares_html() {
            return Fragment::Data(rows.iter().map(view).collect());
        }
        let html = rows.iter().map(|row| self.html_of(component, row, || view(row)));
        Fragment::Html(Vec::from_iter(html).concat().into())
    }
}
