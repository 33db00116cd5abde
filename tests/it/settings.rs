//! Settings of `site.toml` that match nothing.

use crate::support::Project;

#[test]
fn each_is_reported_at_its_line() {
    let settings = |[folder, link, name]: [&str; 3]| {
        format!(
            "exclude = ['{folder}/**']\nhidden_links = ['{link}']\n[checks.paths.'{folder}/*.md']\ndead-link = 'off'\n[[groups]]\nname = 'G'\ntypes = ['{name}*']\n"
        )
    };
    let project = Project::small()
        .file("drafts/a.md", "")
        .file("site.toml", settings(["drafts", "ORDER", "Order"]));
    assert_eq!(project.findings(), [""; 0]);
    let misspelt = project.file("site.toml", settings(["darfts", "ODRER", "Odrer"]));
    assert_eq!(
        misspelt.findings(),
        [1, 2, 3, 7].map(|line| format!("warning unused-setting site.toml:{line}"))
    );
}

#[test]
fn so_is_a_mirror_that_no_reference_uses() {
    let project = Project::small()
        .file("copies/a.txt", "")
        .file("site.toml", "[refs]\n'https://schemas.example.org/' = 'copies'");
    assert_eq!(project.findings(), ["warning unused-setting site.toml:2"]);
}
