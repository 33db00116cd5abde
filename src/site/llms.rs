//! `llms.txt`: a map of the site for programs that read prose.

use serde_json::json;

use super::address;
use super::frame::Current;
use super::page::Page;
use crate::finding::Finding;
use crate::markdown::encode_url;

pub(super) fn render(page: &Page) -> Result<Vec<u8>, Finding> {
    let (catalog, library) = (page.catalog, &page.catalog.library);
    let groups = catalog.groups.iter().map(|group| {
        let types = group.members.iter().map(|id| catalog.get(*id)).map(|ty| {
            let url = if ty.latest().is_published() {
                address::of_info(ty.latest())
            } else {
                address::of_type(ty)
            };
            let schema_url =
                ty.latest().is_published().then(|| encode_url(&address::of_schema(ty.latest())));
            json!({
                "name": if ty.data().conventions.modules_are_groups { ty.label() } else { ty.title() },
                "summary": ty.latest().summary(),
                "url": encode_url(&url),
                "schema_url": schema_url,
            })
        });
        json!({"name": group.name, "types": Vec::from_iter(types)})
    });
    let guides = library.guides.iter().map(|guide| {
        json!({
            "name": guide.title,
            "summary": guide.prose.markup.summary(),
            "url": encode_url(&address::of_guide(guide)),
        })
    });
    let base = page.site.config.base_url.as_ref().and_then(|url| url.with_host());
    let content = json!({
            "base": base.unwrap_or(""),
            "groups": Vec::from_iter(groups),
            "services": Vec::from_iter(catalog.services().map(|service| {
    json!({"name": service.name(), "summary": service.summary(), "url": encode_url(&address::of_service(service))})
    })),
            "guides": Vec::from_iter(guides),
        });
    page.render("llms.txt", ("", &library.description.markup.summary()), Current::Home, &content)
}
