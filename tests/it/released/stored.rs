//! Files that a release wrote, and that its users have kept.

use std::collections::BTreeSet;
use std::fs;
use std::io::{Cursor, Read, Write};

use serde_json::Value;

use super::survey::{Program, subject};
use super::{RELEASES, Release};
use crate::support::{Project, Site};

fn record_site(release: &Release, program: &Program) {
    let mut archive = zip::ZipWriter::new(fs::File::create(release.file("site.zip")).unwrap());
    for (path, content) in program.generate(&Project::small(), "build").files {
        archive.start_file(path, zip::write::SimpleFileOptions::DEFAULT).unwrap();
        archive.write_all(&content).unwrap();
    }
    archive.finish().unwrap();
}

/// A copy of `Project::small`, with the site that `release` built from it in `public/`.
fn built_by(release: &Release) -> Project {
    let project = Project::small();
    let archive = Cursor::new(fs::read(release.file("site.zip")).unwrap());
    let mut archive = zip::ZipArchive::new(archive).unwrap();
    for index in 0..archive.len() {
        let mut file = archive.by_index(index).unwrap();
        let mut content = Vec::new();
        file.read_to_end(&mut content).unwrap();
        project.write(&format!("public/{}", file.name().unwrap()), content);
    }
    project
}

#[test]
fn a_site_that_a_release_built_is_brought_up_to_date() {
    for release in &RELEASES {
        if let Some(program) = release.program_to_record() {
            record_site(release, &program);
        }

        let project = built_by(release).file("public/CNAME", "example.com");
        let manifest = project.read("public/.eventbook-manifest.json");
        let manifest: Value = serde_json::from_str(&manifest).unwrap();
        assert_eq!(manifest["format"], release.manifest_format);

        fs::remove_dir_all(project.path("definitions/OrderShipped")).unwrap();
        let mut updated = project.build();
        assert_eq!(updated.files.remove("CNAME").unwrap(), b"example.com");

        project.run("build --out ../fresh").succeeds();
        assert!(updated == Site::open(&project.path("../fresh")), "{}", release.commit);
    }
}

/// Each message and enum, as its fields' names and numbers.
fn numbering(proto: &str) -> BTreeSet<Vec<(String, String)>> {
    let is_numbered = |block: &&str| block.contains("message ") || block.contains("enum ");
    let blocks = proto.split("\n}\n").filter(is_numbered).map(|block| {
        let lines = block.lines().map(str::trim).filter(|line| !line.starts_with("//"));
        let is_enum = lines.clone().any(|line| line.starts_with("enum "));
        let fields = lines.filter_map(|line| {
            let (before, after) = line.split_once(" = ")?;
            let number = after.split([' ', ';']).next()?.parse::<u32>().ok()?;
            // A value has its enum's name in front, and an option is named for its type.
            let name = before.rsplit(if is_enum { '_' } else { ' ' }).next()?;
            Some((name.to_owned(), number.to_string()))
        });
        fields.collect()
    });
    blocks.collect()
}

/// Gives each field of a lock in format 2 another number than starting afresh would.
fn renumber(lock: &mut Value) {
    let places = lock["messages"].as_object_mut().unwrap().values_mut();
    for (index, versions) in places.enumerate() {
        let renumbered = |number: u64| 100 + index as u64 - number;

        for scope in versions.as_object_mut().unwrap().values_mut() {
            for number in scope["numbers"].as_object_mut().unwrap().values_mut() {
                *number = renumbered(number.as_u64().unwrap()).into();
            }

            let mut names = serde_json::Map::new();
            for (number, name) in scope["names"].as_object().unwrap() {
                names.insert(renumbered(number.parse().unwrap()).to_string(), name.clone());
            }
            scope["names"] = names.into();
        }
    }
}

/// Records a lock of the subject `name`, and the code that the release writes with that lock.
fn record_lock(release: &Release, program: &Program, name: &str) {
    let project = subject(name);
    program.generate(&project, "export protobuf");
    let mut lock: Value = serde_json::from_str(&project.read("protobuf.lock.json")).unwrap();
    renumber(&mut lock);
    project.write("protobuf.lock.json", format!("{lock:#}\n"));

    let files = program.generate(&project, "export protobuf --file-stem schema");
    let lines = files.text("schema.proto").lines().filter(|line| !line.trim().starts_with("//"));
    let code: String = lines.map(|line| format!("{line}\n")).collect();
    fs::write(release.file(&format!("{name}.proto")), code).unwrap();
    let lock = project.read("protobuf.lock.json");
    fs::write(release.file(&format!("{name}.lock.json")), lock).unwrap();
}

#[test]
fn every_number_in_a_released_lock_is_kept() {
    for release in &RELEASES {
        for name in ["parcel", "layouts", "service"] {
            if let Some(program) = release.program_to_record() {
                record_lock(release, &program, name);
            }

            let proto = fs::read_to_string(release.file(&format!("{name}.proto"))).unwrap();
            let released = numbering(&proto);
            assert!(released.len() > 5);

            let lock = fs::read(release.file(&format!("{name}.lock.json"))).unwrap();
            let project = subject(name).file("protobuf.lock.json", lock);
            // The second run reads the lock that the first one wrote.
            for _ in 0..2 {
                project.run("export protobuf --file-stem schema --out ../out").succeeds();
                let now = numbering(&project.read("../out/schema.proto"));
                let lost: Vec<_> = released.difference(&now).collect();
                assert!(lost.is_empty(), "{name} of {}: {lost:?}", release.commit);
            }
        }
    }
}
