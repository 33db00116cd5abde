//! A program that uses every public item of the release, with the types that it had.

use std::path::PathBuf;
use std::process::ExitCode;

use eventbook::{
    Catalog, Definition, Error, Files, Finding, Incoming, Links, Options, Outgoing, Project,
    Severity, Type, Version,
};

use super::survey::subject;

fn is_shareable<T: Send + Sync + std::fmt::Debug>(value: T) -> T {
    value
}

#[test]
fn a_program_that_reads_a_catalog_still_compiles_and_runs() {
    let _: fn() -> ExitCode = eventbook::run;
    let root = subject("parcel");
    let options: Options = Options::new(root.path(""))
        .config(root.path("site.toml"))
        .definitions(root.path("definitions"))
        .base_url("https://example.com");
    let project: Project = is_shareable(Project::load(&options.clone()).unwrap());
    let warnings: &[Finding] = project.warnings();
    assert_eq!(warnings, []);

    let catalog: &Catalog = project.catalog();
    assert_eq!(catalog.types().len(), catalog.types().rev().count());
    let booked: Type = is_shareable(catalog.find("sb").unwrap());
    let (name, abbreviation): (&str, Option<&str>) = (booked.name(), booked.abbreviation());
    assert_eq!((name, abbreviation, booked.is_event()), ("ShipmentBooked", Some("SB"), true));
    let first: Definition = is_shareable(booked.version("1.0.0").unwrap());
    let version: &Version = first.version();
    assert_eq!((version.as_str(), version.to_string().as_str()), ("1.0.0", "1.0.0"));
    assert!(!version.is_experimental() && version.clone() < *booked.latest().version());
    assert_eq!(booked.versions().next_back().unwrap().of().name(), name);
    assert!(booked.versions().len() > 1 && first.description().is_some());
    let schema: serde_json::Value = first.flattened_schema();
    assert_eq!(schema["properties"]["meta"]["properties"]["type"]["enum"][0], name);

    let links: Links = booked.links();
    let Links { name: own, incoming, outgoing, .. } = &links;
    let Incoming { from, link, any_type, required, kind, .. } = incoming[0];
    let _: (&str, &str, bool, bool, Option<&'static str>) = (from, link, any_type, required, kind);
    let Outgoing { link, ref to, any_type, required, multiple, kind, .. } = outgoing[0];
    let _: (&str, &Vec<&str>, [bool; 3], Option<&str>) =
        (link, to, [any_type, required, multiple], kind);
    assert_eq!(serde_json::to_value(&links).unwrap()["type"], *own);

    let files: Files = project.site().unwrap();
    let home: Option<&[u8]> = files.get("index.html");
    project.build(&root.path("out")).unwrap();
    assert_eq!(home, Some(root.read("out/index.html").as_bytes()));
    assert!(files.iter().len() > 1 && files.clone() != Files::default());
}

#[test]
fn a_program_that_reads_errors_still_compiles_and_runs() {
    let root = crate::support::Project::new().define("A/1.0.0", "a: [");
    let error: Error = Project::load(&Options::new(root.path(""))).unwrap_err();
    let _: &dyn std::error::Error = &error;
    let Error::Input(findings) = error else { panic!("{error}") };
    let finding: Finding = findings[0].clone();
    assert_eq!((finding.severity(), finding.code()), (Severity::Error, "syntax"));
    assert_eq!((finding.file(), finding.line()), (Some("definitions/A/1.0.0.yml"), Some(1)));
    assert!(finding.column().is_some() && finding.hint().is_some());
    assert!(finding.to_string().contains(finding.message()) && Severity::Error < Severity::Warning);

    let error = Project::load(&Options::new(root.path("missing"))).unwrap_err();
    let Error::Io { path, source, .. } = error else { panic!("{error}") };
    let _: (PathBuf, std::io::Error) = (path, source);
    assert_eq!(Error::Usage("no".to_owned()).to_string(), "no");
}
