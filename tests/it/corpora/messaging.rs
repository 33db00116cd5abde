//! AsyncAPI, Avro and webhooks.

use super::{corpus, generate};
use crate::git::commit;
use crate::support::{Project, assert_has};

#[test]
#[ignore = "needs the corpora"]
fn each_project_builds_without_configuration_or_a_dead_link() {
    for (format, count) in [("asyncapi", 6), ("avro", 2), ("openapi", 1)] {
        let projects = super::dialects::names(format, "");
        assert_eq!(projects.len(), count);
        for name in projects {
            let site = generate(&format!("{format}/{name}"), "build");
            assert!(site.crawl().types().iter().any(|ty| ty["is_event"] == true));
        }
    }
}

#[test]
#[ignore = "needs the corpora and git"]
fn five_services_are_on_one_map_and_a_change_names_its_receivers() {
    let project = Project::copy_of(&corpus("asyncapi/spec-examples/social-media"));
    commit(&project);
    let home = project.build().page("index.html");
    assert_eq!((home.texts("svg a.service").len(), home.texts("svg .label").len()), (5, 6));
    let project = project.edit("common/schemas.yaml", "type: object", "type: array");
    let receivers = "Reaches these receivers: Comments Service, Notifications Service, Public API";
    assert_has(&project.run("diff --base main").stdout, &["commentLiked", receivers]);
}
