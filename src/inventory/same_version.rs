//! Settles what it means when several JSON Schemas of one type claim the same version, or when one
//! of them claims none.
//!
//! A *working copy* is a file called `current` or `latest`, which is not a version of its own. A
//! type's *scope* is its folders, apart from those that give its name and version.

use std::collections::BTreeMap;

use super::{File, Role, TypeAndVersion};

/// One of the files that have the same type name and scope.
struct Member {
    /// The file's index in the inventory.
    index: usize,
    defines: TypeAndVersion,
}

/// What a member is to the members that have been accepted as versions before it.
enum Verdict {
    /// It is another version of the type.
    NewVersion,
    /// It is the working copy of the file at this index in the inventory.
    WorkingCopyOf(usize),
    /// It is named for a version that a file beside it is named for too. That is an error, which
    /// the reader reports.
    Duplicate,
    /// It is a type of its own, which happens to have the same name.
    SeparateType,
}

pub(super) fn settle(files: &mut [File]) {
    for members in members_by_type(files).into_values() {
        if members.len() > 1 {
            settle_type(members, files);
        }
    }
}

/// Returns the JSON Schemas, grouped by their type's name and scope.
fn members_by_type(files: &[File]) -> BTreeMap<(String, Vec<String>), Vec<Member>> {
    let mut by_type = BTreeMap::<_, Vec<Member>>::new();
    for (index, file) in files.iter().enumerate() {
        if file.is_json_schema()
            && let Some(defines) = &file.defines
        {
            let key = (defines.name.clone(), defines.scope.clone());
            by_type.entry(key).or_default().push(Member { index, defines: defines.clone() });
        }
    }
    by_type
}

fn settle_type(mut members: Vec<Member>, files: &mut [File]) {
    // Earlier members win a version. Released files come before working copies, then those with the
    // version in their path, and then those with the shortest path.
    members.sort_by_key(|member| {
        let path_length = files[member.index].path.as_str().len();
        (member.defines.is_working_copy, !member.defines.is_version_in_path, path_length)
    });

    let mut versions: Vec<Member> = Vec::new();
    for mut member in members {
        match judge(&member, &versions, files) {
            Verdict::NewVersion => versions.push(member),
            Verdict::WorkingCopyOf(original) => {
                let original = files[original].path.clone();
                let reason = format!("it is the working copy of `{original}`");
                files[member.index].set_role(Role::WorkingCopy(original), reason);
            }
            Verdict::Duplicate => {}
            Verdict::SeparateType => {
                let file = &mut files[member.index];
                member.defines.distinguishing_path = Some(file.path.clone());
                file.defines = Some(member.defines);
            }
        }
    }
}

fn judge(member: &Member, versions: &[Member], files: &[File]) -> Verdict {
    let file = &files[member.index];
    let version = &member.defines.version;
    let newest = versions.iter().max_by_key(|other| &other.defines.version);

    if let Some(same) = versions.iter().find(|other| other.defines.version.is(version.as_str())) {
        return if member.defines.is_working_copy {
            Verdict::WorkingCopyOf(same.index)
        } else if are_in_one_folder(file, &files[same.index]) && file.is_named_for_a_version() {
            Verdict::Duplicate
        } else {
            Verdict::SeparateType
        };
    }
    if version.is_numbered() {
        return Verdict::NewVersion;
    }

    // The file has no version, which sorts after all the others.
    let Some(newest) = newest else { return Verdict::NewVersion };
    if member.defines.is_working_copy {
        return Verdict::WorkingCopyOf(newest.index);
    }

    // But `order.json` beside only `order.v2.json` is more likely the first version than the
    // newest. It would sort last, so it becomes a separate type instead.
    let may_be_the_first = versions.iter().all(|other| {
        are_in_one_folder(file, &files[other.index]) && other.defines.version.major() > 1
    });
    if may_be_the_first { Verdict::SeparateType } else { Verdict::NewVersion }
}

fn are_in_one_folder(a: &File, b: &File) -> bool {
    a.path.parent() == b.path.parent()
}
