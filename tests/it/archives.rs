//! `validate` on zip and gzip files.

use std::io::{Cursor, Write};

use crate::support::Project;

const GOOD: &str = r#"{"meta": {"id": "1", "type": "OrderPlaced", "version": "1.0.0"}}"#;
const BAD: &str =
    r#"{"meta": {"id": "2", "type": "OrderPlaced", "version": "1.0.0"}, "data": {"sku": 1}}"#;

fn gzip(content: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(content.as_ref()).unwrap();
    encoder.finish().unwrap()
}

fn zip(files: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn a_zip_is_read_like_a_folder() {
    let files = [
        ("day/2.jsonl", &*format!("\n{BAD}")),
        ("day/1.json", GOOD),
        ("notes.txt", "?"),
        ("__MACOSX/day/._1.json", "?"),
    ];
    let project = Project::small().file("log/events.zip", zip(&files));
    for input in ["log", "log/events.zip"] {
        let run = project.run(&format!("validate {input} --format json")).exits(1);
        assert_eq!(
            run.findings().concat().replace('\\', "/"),
            "error schema log/events.zip/day/2.jsonl:2"
        );
        assert_eq!(run.json()["events"], 2);
    }
}

#[test]
fn gzip_is_read_from_a_file_or_a_pipe_and_in_several_parts() {
    let parts = [gzip(format!("{GOOD}\n")), gzip(BAD)].concat();
    let project = Project::small().file("events.jsonl.gz", &parts);
    assert_eq!(
        project.run("validate events.jsonl.gz --format json").findings(),
        ["error schema events.jsonl.gz:2"]
    );
    assert_eq!(
        project.pipe("validate - --format json", &parts).findings(),
        ["error schema <stdin>:2"]
    );
}

#[test]
fn an_archive_that_cannot_be_read_is_an_error_and_the_rest_are_read() {
    let cut = |mut whole: Vec<u8>| {
        whole.truncate(whole.len() - 12);
        whole
    };
    let tar = [vec![0; 257], b"ustar".to_vec()].concat();
    for (content, cause) in [
        (cut(gzip(GOOD)), "cannot be read"),
        (cut(zip(&[("a.json", GOOD)])), "cannot be read"),
        (zip(&[("a.txt", "")]), "no .json"),
        (zip(&[("a.json", GOOD), ("more.json.gz", "")]), "holds the archive `more.json.gz`"),
        (gzip(tar), "tar file"),
    ] {
        let project = Project::small().file("archive", content).file("good.json", GOOD);
        project.run("validate archive good.json").exits(1).says(&[
            cause,
            "--> archive",
            "Validated 1 event",
        ]);
    }
}

#[test]
fn an_archive_may_not_unpack_to_any_size() {
    let mut claim = zip(&[("a.json", GOOD)]);
    let entry = claim.windows(4).position(|mark| mark == b"PK\x01\x02").unwrap();
    claim[entry + 24..entry + 28].copy_from_slice(&2_000_000_000u32.to_le_bytes());
    let long_line = [gzip(format!("{GOOD}\n\"")), gzip("a".repeat(1 << 20)).repeat(2000)].concat();
    for content in [claim, long_line] {
        Project::small()
            .file("archive", content)
            .run("validate archive")
            .exits(1)
            .says(&["archive_ratio"]);
    }
}
