//! This file renders the parts that many pages have alike only once, such as the navigation or a
//! field that every event has. That saves about a fifth of the time to build a protocol such as
//! Eiffel.
//!
//! Such a part is a *fragment*. The built-in templates take a fragment either as data or as
//! finished HTML. A project's own templates may show it in another way. So if a project has any,
//! every template is given the data.
//!
//! A fragment is made by a function pointer, which cannot capture anything. Apart from the site,
//! all that the function is given comes from the key that its result is stored under. So a page
//! never gets HTML that was made from other input.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use serde::Serialize;

use super::Site;
use super::page::Page;
use crate::source::digest_of;

/// This is a part of a page, in one of the two forms that a template can take it in.
#[derive(Serialize)]
#[serde(untagged)]
pub(super) enum Fragment<T> {
    Data(T),
    Html(Arc<str>),
}

/// This names a component of `theme/components.html` that has one parameter.
#[derive(Clone, Copy, Hash)]
pub(super) struct Component {
    pub(super) name: &'static str,
    pub(super) parameter: &'static str,
}

/// This is all that shared HTML may know about the page that it is on: the site, and the relative
/// URL of the site's root, which every link begins with.
#[derive(Clone, Copy)]
pub(super) struct PageLocation<'p, 'a> {
    site: &'a Site<'a>,
    root: &'p str,
}

impl<'a> PageLocation<'_, 'a> {
    /// Returns a page that has this location and nothing else from the page that asked for the
    /// HTML. In particular, `is_brief` is false.
    pub(super) fn blank_page(self) -> Page<'a> {
        let PageLocation { site, root } = self;
        Page { site, catalog: site.catalog, root: root.to_owned(), is_brief: false }
    }
}

impl Hash for PageLocation<'_, '_> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        // Each site has its own caches, so the site need not be in their keys.
        let PageLocation { site: _, root } = self;
        root.hash(hasher);
    }
}

/// This is the only input of the work that makes a piece of shared HTML.
#[derive(Hash)]
struct HtmlKey<'p, 'a, I> {
    location: PageLocation<'p, 'a>,
    input: I,
    make_html: fn(&Page<'a>, &I) -> String,
}

/// This is the input of an [`HtmlKey`] whose HTML comes from a component.
struct ComponentCall<'i, 'a, I, T> {
    component: Component,
    input: &'i I,
    make_data: fn(&Page<'a>, &'i I) -> T,
}

// A derived implementation would ask that `T` can be hashed too.
impl<I: Hash, T> Hash for ComponentCall<'_, '_, I, T> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        let ComponentCall { component, input, make_data } = self;
        (component, input, make_data).hash(hasher);
    }
}

impl<'a> Page<'a> {
    /// Returns the fragment whose data `make_data` makes from `input`. As HTML, it is rendered by
    /// `component`.
    pub(super) fn fragment<I: Hash, T: Serialize>(
        &self,
        component: Component,
        input: &I,
        make_data: fn(&Page<'a>, &I) -> T,
    ) -> Fragment<T> {
        if self.shares_html() {
            Fragment::Html(self.component_html(component, input, make_data))
        } else {
            Fragment::Data(make_data(self, input))
        }
    }

    /// Returns the fragment for a list. Each item is shared by itself, since lists often differ in
    /// only a few.
    pub(super) fn list_fragment<I: Hash, T: Serialize>(
        &self,
        component: Component,
        inputs: &[I],
        make_data: fn(&Page<'a>, &I) -> T,
    ) -> Fragment<Vec<T>> {
        if !self.shares_html() {
            return Fragment::Data(inputs.iter().map(|input| make_data(self, input)).collect());
        }

        let items: Vec<_> =
            inputs.iter().map(|input| self.component_html(component, input, make_data)).collect();
        Fragment::Html(items.concat().into())
    }

    /// Returns whether fragments are given to the templates as HTML.
    pub(super) fn shares_html(&self) -> bool {
        !self.site.theme.has_project_templates()
    }

    /// Renders `component` with the data that `make_data` makes from `input`, unless that was done
    /// before.
    pub(super) fn component_html<'i, I: Hash, T: Serialize>(
        &self,
        component: Component,
        input: &'i I,
        make_data: fn(&Page<'a>, &'i I) -> T,
    ) -> Arc<str> {
        self.shared_html(ComponentCall { component, input, make_data }, |page, call| {
            let data = (call.make_data)(page, call.input);
            page.site.theme.render_component(call.component.name, call.component.parameter, &data)
        })
    }

    /// Returns the HTML that `make_html` makes from `input`, and keeps it for other pages.
    pub(super) fn shared_html<I: Hash>(
        &self,
        input: I,
        make_html: fn(&Page<'a>, &I) -> String,
    ) -> Arc<str> {
        let key = HtmlKey { location: self.location(), input, make_html };
        self.site.caches.fragments.get_or_insert_with(digest_of(&key), || {
            (key.make_html)(&key.location.blank_page(), &key.input).into()
        })
    }

    pub(super) fn location(&self) -> PageLocation<'_, 'a> {
        PageLocation { site: self.site, root: &self.root }
    }
}
