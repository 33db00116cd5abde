use super::{bistro, document};
use crate::support::{Project, assert_has};

#[test]
fn events_services_and_channels_have_pages_that_lead_to_each_other() {
    let site = bistro().build();
    let home = site.page("index.html");
    assert_eq!(home.texts("svg a.service text"), ["Bookings", "Floor", "Kitchen"]);
    assert_eq!(home.texts("svg .label text"), ["OrderPlaced", "DishReady"]);
    let dish = site.type_page("kitchen.DishReady");
    assert_eq!(
        dish.at("section-services"),
        "Sent by Kitchen on dishes Received by Floor on dishes as floor.DishReady"
    );
    assert_eq!(dish.texts("svg a.service text"), ["Kitchen", "Floor"]);
    assert_has(&site.type_page("TipLeft").at("section-services"), &["No service here receives it"]);
    let kitchen = site.page("services/Kitchen.html");
    assert_has(
        &kitchen.text("main"),
        &[
            "Owned by Back of house",
            "broker.example.com:9092",
            "login · scramSha256",
            "ask reply on answers",
        ],
    );
    assert_eq!(kitchen.text(".lead strong"), "what is ordered");
    assert!(!kitchen.attributes("a", "href").concat().contains("broker"));
    assert_has(
        &site.page("channels/tables.{table}.orders.html").text("main"),
        &["The number on the table.", "Floor order", "Kitchen takeOrder"],
    );
    assert_has(&site.page("channels/dishes.html").text("pre"), &["\"partitions\": 3"]);
}

#[test]
fn a_catalog_without_services_says_nothing_of_them() {
    let site = Project::small().build();
    let pages: Vec<_> = site.files.iter().filter(|(path, _)| path.ends_with(".html")).collect();
    assert!(pages.len() >= 5);
    assert!(
        pages
            .into_iter()
            .all(|(_, page)| !String::from_utf8_lossy(page).to_lowercase().contains("service"))
    );
}

#[test]
fn links_knows_services_and_channels() {
    let project = bistro();
    assert_has(
        &project.run("links OrderPlaced").stdout,
        &["Sent by\n  Floor  on tables.{table}.orders", "Received by\n  Kitchen"],
    );
    assert_has(&project.run("links kitchen").stdout, &["kitchen.DishReady  on dishes, to Floor"]);
    assert_eq!(
        project.run("links tables.{x}.orders --format json").json()["traffic"][1]["service"],
        "Kitchen"
    );
    assert_has(
        &project.run("links Floor --format dot").stdout,
        &["\"Floor\" -> \"TipLeft\" [label=\"tips\""],
    );
}

#[test]
fn many_services_are_mapped_in_sets_and_their_names_stay_text() {
    let project = Project::new();
    for at in 0..40 {
        let message = |at: usize| format!("{{name: 'M{}<i>'}}", at % 40);
        let sends = document(&format!("'<b>S{at}'"), "subscribe", &format!("c/{at}"), &message(at));
        project.write(
            &format!("s{at}/asyncapi.yaml"),
            format!(
                "{sends}  c/{}: {{publish: {{message: {}}}}}\n",
                (at + 1) % 40,
                message(at + 1)
            ),
        );
    }
    let site = project.build();
    assert_eq!(site.crawl().page("index.html").texts("svg a.crowd").len(), 5);
    let areas = site.files.keys().filter(|path| path.starts_with("services/areas/"));
    assert_eq!(areas.map(|path| site.page(path).texts("svg a.service").len()).sum::<usize>(), 40);
    assert!(
        site.files
            .keys()
            .filter(|path| path.ends_with(".html"))
            .all(|path| site.page(path).texts("main b, main i:not(.dot)").is_empty())
    );
}
