//! A build that is cut short loses nothing, and the next one is whole.
#![cfg(unix)]

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Stdio};
use std::time::Instant;

use crate::support::{Project, Run, Site, event, eventbook, program};

/// Makes the project one of two that differ in every page, and in which pages there are.
fn turn_into(project: &Project, name: &str) {
    let _ = fs::remove_dir_all(project.path("definitions/First"));
    let _ = fs::remove_dir_all(project.path("definitions/Second"));
    project.write(&format!("definitions/{name}/1.0.0.yml"), event(name, "{}", "{}"));
    project.write("site.toml", format!("title = '{name}'"));
}

fn built_as(project: &Project, name: &str) -> Site {
    turn_into(project, name);
    project.build()
}

#[test]
fn a_build_that_is_killed_leaves_only_whole_files() {
    let project = Project::small().file("public/CNAME", "example.com");
    let second = built_as(&project, "Second");
    let start = Instant::now();
    let first = built_as(&project, "First");
    let duration = start.elapsed();
    for moment in 1..=16 {
        turn_into(&project, "Second");
        let mut build =
            eventbook(&project.path(""), "build").stderr(Stdio::null()).spawn().unwrap();
        std::thread::sleep(duration * moment / 16);
        build.kill().unwrap();
        build.wait().unwrap();
        let left = Site::open(&project.path("public")).files;
        assert!(left.len() > 10, "only {} files are left", left.len());
        for (path, content) in left.iter().filter(|(path, _)| !path.starts_with(".eventbook")) {
            assert!(
                [&first, &second].iter().any(|site| site.files.get(path) == Some(content)),
                "{path}"
            );
        }
        assert!(built_as(&project, "First").files == first.files);
    }
}

#[test]
fn a_full_disk_leaves_the_old_site() {
    let project = Project::small();
    let (second, first) = (built_as(&project, "Second"), built_as(&project, "First"));
    turn_into(&project, "Second");
    // Each write past a few kilobytes fails, as on a disk with little room.
    let mut command = Command::new("sh");
    command.args(["-c", "trap '' XFSZ; ulimit -f 4; exec \"$0\" build", &program()]);
    command.current_dir(project.path(""));
    Run::of(command, b"").exits(2).says(&["public", "too large"]);
    assert!(Site::open(&project.path("public")).files == first.files);
    assert!(project.build().files == second.files);
}

#[test]
fn an_unwritable_folder_is_an_error_that_names_it() {
    let project = Project::small().file("taken", "a file");
    project.run("build --out taken/site").exits(2).says(&["taken"]);
    let first = built_as(&project, "First");
    turn_into(&project, "Second");
    let allow = |mode| {
        fs::set_permissions(project.path("public"), fs::Permissions::from_mode(mode)).unwrap()
    };
    allow(0o555);
    // Permissions do not bind the superuser.
    if tempfile::tempfile_in(project.path("public")).is_err() {
        project.run("build").exits(2).says(&["public", "denied"]);
        assert!(Site::open(&project.path("public")).files == first.files);
    }
    allow(0o755);
    project.build().crawl();
}
