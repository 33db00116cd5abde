//! The files that are not definitions: archives of events, a baseline, and the manifest of a built site.

use std::{fs, io};

use crate::finding::Baseline;
use crate::output::{Overwrite, pretty_json, publish};
use crate::source::{InputContent, InputFile, Limits, OUTPUT_MANIFEST};

pub(super) fn run(input: &[u8]) {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let (given, site) = (folder.path().join("given"), folder.path().join("site"));
    fs::write(&given, input).expect("a temporary file");
    let mut read_all = |_: &str, content: InputContent| match content {
        InputContent::Stream(mut stream) => io::copy(&mut stream, &mut io::sink()).map(drop),
        InputContent::Document(_) => Ok(()),
    };
    let opened = InputFile(given.clone()).open(&Limits::default(), &mut read_all);
    assert!(opened.is_ok(), "a damaged archive is a finding, and stops nothing");

    if let Ok(baseline) = Baseline::parse(&String::from_utf8_lossy(input)) {
        let written = pretty_json(&baseline);
        let again =
            Baseline::parse(&String::from_utf8_lossy(&written)).expect("it was written by us");
        assert_eq!(pretty_json(&again), written);
    }

    // A manifest may name any path, and a fuzzer must not wander over the disk.
    if input.windows(2).any(|pair| pair == b"\"/") || input.contains(&b'\\') || climbs(input) > 1 {
        return;
    }
    fs::create_dir(&site).expect("a temporary folder");
    fs::write(site.join(OUTPUT_MANIFEST), input).expect("a temporary file");
    drop(publish(&[], &site, Overwrite::Any, &|| ()));
    assert!(given.exists(), "a file outside the site was removed");
}

fn climbs(input: &[u8]) -> usize {
    memchr::memmem::find_iter(input, b"..").count()
}
