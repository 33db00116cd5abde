//! Files that the release wrote, and that its users have kept.

use std::collections::BTreeSet;
use std::fs;
use std::io::{Cursor, Read, Write};

use super::survey::subject;
use super::{record, release_to_record};
use crate::support::{Project, Site};

/// A copy of `Project::small`, with the site that the release built from it in `public/`.
pub(super) fn built_by_the_release() -> Project {
    let project = Project::small();
    if let Some(release) = release_to_record() {
        let mut archive = zip::ZipWriter::new(fs::File::create(record("site.zip")).unwrap());
        for (path, content) in release.generate(&project, "build").files {
            archive.start_file(path, zip::write::SimpleFileOptions::DEFAULT).unwrap();
            archive.write_all(&content).unwrap();
        }
        archive.finish().unwrap();
    }
    let archive = Cursor::new(fs::read(record("site.zip")).unwrap());
    let mut archive = zip::ZipArchive::new(archive).unwrap();
    for index in 0..archive.len() {
        let (mut file, mut content) = (archive.by_index(index).unwrap(), Vec::new());
        file.read_to_end(&mut content).unwrap();
        project.write(&format!("public/{}", file.name().unwrap()), content);
    }
    project
}

#[test]
fn a_site_that_the_release_built_is_brought_up_to_date() {
    let project = built_by_the_release().file("public/CNAME", "example.com");
    assert!(project.read("public/.eventbook-manifest.json").contains("\"format\": 1"));
    fs::remove_dir_all(project.path("definitions/OrderShipped")).unwrap();
    let mut updated = project.build();
    assert_eq!(updated.files.remove("CNAME").unwrap(), b"example.com");
    project.run("build --out ../fresh").succeeds();
    assert!(updated == Site::open(&project.path("../fresh")));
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

#[test]
fn every_number_in_a_released_lock_is_kept() {
    for name in ["parcel", "layouts", "service"] {
        let (lock, proto) =
            (record(&format!("{name}.lock.json")), record(&format!("{name}.proto")));
        if let Some(release) = release_to_record() {
            // The numbers are turned round, so that starting afresh would not give them.
            let project = subject(name);
            release.generate(&project, "export protobuf");
            let mut locked: serde_json::Value =
                serde_json::from_str(&project.read("protobuf.lock.json")).unwrap();
            let scopes = locked["numbers"].as_object_mut().unwrap().values_mut();
            for (index, numbers) in scopes.enumerate() {
                for number in numbers.as_object_mut().unwrap().values_mut() {
                    *number = (100 + index as u64 - number.as_u64().unwrap()).into();
                }
            }
            project.write("protobuf.lock.json", format!("{locked:#}\n"));
            let files = release.generate(&project, "export protobuf --file-stem schema");
            let code = files.text("schema.proto").lines().filter(|l| !l.trim().starts_with("//"));
            fs::write(&proto, code.map(|line| format!("{line}\n")).collect::<String>()).unwrap();
            fs::write(&lock, project.read("protobuf.lock.json")).unwrap();
        }
        let project = subject(name).file("protobuf.lock.json", fs::read(lock).unwrap());
        let released = numbering(&fs::read_to_string(proto).unwrap());
        assert!(released.len() > 5);
        // The second run reads the lock that the first one wrote.
        for _ in 0..2 {
            project.run("export protobuf --file-stem schema --out ../out").succeeds();
            let now = numbering(&project.read("../out/schema.proto"));
            let lost: Vec<_> = released.difference(&now).collect();
            assert!(lost.is_empty(), "{name}: {lost:?}");
        }
    }
}
