//! This fuzz target reads its input as each kind of stored file that is not a definition: an
//! archive of events, a baseline of known findings, and the manifest of a built site.

use std::path::Path;
use std::sync::Arc;
use std::{fs, io};

use crate::finding::Baseline;
use crate::output::{Inputs, Overwrite, pretty_json, publish};
use crate::source::{InputContent, InputFile, Limits, OUTPUT_MANIFEST, Sources};

pub(super) fn run(input: &[u8]) {
    // The seeds in `tests/fuzz/run` have manifests that name this file.
    let folder = tempfile::tempdir().expect("a temporary folder");
    let input_file = folder.path().join("given");
    fs::write(&input_file, input).expect("a temporary file");

    read_as_archive(&input_file);
    read_as_baseline(input);

    // A manifest may name any path, and a fuzzer must not wander over the disk.
    if !may_leave_temporary_folder(input) {
        read_as_manifest(input, &folder.path().join("site"));
        assert!(input_file.exists(), "a file outside the site was removed");
    }
}

fn read_as_archive(path: &Path) {
    let result = InputFile(path.to_owned()).open(&Limits::default(), &mut read_to_end);
    assert!(result.is_ok(), "a damaged archive is a finding, and stops nothing");
}

fn read_to_end(_name: &str, content: InputContent) -> io::Result<()> {
    if let InputContent::Stream(mut stream) = content {
        io::copy(&mut stream, &mut io::sink())?;
    }
    Ok(())
}

/// Checks that a baseline does not change when it is written and read again.
fn read_as_baseline(input: &[u8]) {
    let Ok(baseline) = Baseline::parse(&String::from_utf8_lossy(input)) else { return };

    let written = pretty_json(&baseline);
    let reread = Baseline::parse(&String::from_utf8_lossy(&written)).expect("it was written by us");
    assert_eq!(pretty_json(&reread), written);
}

/// Builds an empty site over one that has `manifest`, which removes every file that it lists.
fn read_as_manifest(manifest: &[u8], site: &Path) {
    fs::create_dir(site).expect("a temporary folder");
    fs::write(site.join(OUTPUT_MANIFEST), manifest).expect("a temporary file");
    let sources = Sources::new(site, Arc::default()).expect("a temporary folder");
    let _ = publish(&[], site, &Inputs::read_by(&sources), Overwrite::Any, &|| ());
}

/// Returns whether `manifest` may have an absolute path, an escape that could hide one, or a path
/// that goes up more than once. One step up from the site is still in the temporary folder.
fn may_leave_temporary_folder(manifest: &[u8]) -> bool {
    let has_absolute_path = memchr::memmem::find(manifest, b"\"/").is_some();
    let steps_up = memchr::memmem::find_iter(manifest, b"..").count();
    has_absolute_path || manifest.contains(&b'\\') || steps_up > 1
}
