//! AsyncAPI, Avro and webhooks.

use serde_json::Value;

use super::{corpus, generate};
use crate::git::commit;
use crate::support::{Project, Site, assert_has};
use crate::verdicts::documents::{Subject, Tally};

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

#[test]
#[ignore = "needs the corpora and git"]
fn each_edit_to_a_real_document_is_listed_and_no_respelling_is() {
    let mut folders =
        vec!["asyncapi/adeo", "messaging/flight-status", "asyncapi/spec-examples/social-media"];
    if std::env::var_os("EVENTBOOK_FUZZ").is_some() {
        folders = vec!["asyncapi", "openapi", "messaging"];
    }

    let mut tally = Tally::default();
    for folder in folders {
        for subject in subjects_in(folder) {
            tally.try_edits(&subject, 4);
        }
    }
    tally.assert_no_faults(20);
}

/// Returns a repository for each document in `folder`, with only the files that it refers to.
fn subjects_in(folder: &str) -> Vec<Subject> {
    let files = Site::open(&corpus(folder)).files;

    let mut subjects = Vec::new();
    for (path, content) in &files {
        let Ok(document) = serde_yaml::from_slice::<Value>(content) else { continue };
        if document.get("asyncapi").is_none() && document.get("webhooks").is_none() {
            continue;
        }

        let project = Project::new().file(path, format!("{document:#}"));
        let mut is_referred_to = false;
        let mut texts = vec![document.to_string()];
        while let Some(text) = texts.pop() {
            for (other, content) in &files {
                if names_file(&text, other) && !project.path(other).exists() {
                    project.write(other, content);
                    let other_text = String::from_utf8_lossy(content).into_owned();
                    is_referred_to |= names_file(&other_text, path);
                    texts.push(other_text);
                }
            }
        }

        commit(&project);
        let path = path.clone();
        subjects.push(Subject { project, document, path, is_in_git: true, is_referred_to });
    }
    subjects
}

fn names_file(text: &str, path: &str) -> bool {
    let name = path.rsplit('/').next().unwrap();
    ['/', '"', '\'', ' '].iter().any(|start| text.contains(&format!("{start}{name}")))
}
