//! Finds the resource that a reference names: by identifier, then by path, then as other tools would.

use std::collections::BTreeSet;
use std::sync::Arc;

use percent_encoding::percent_decode_str;
use url::Url;

use super::search::shared_folders;
use super::{Miss, Resolver, dangling, identifier};
use crate::finding::{Code, Finding, did_you_mean, nearest};
use crate::schema::DocumentId;
use crate::schema::index::{Reference, Resource};
use crate::source::{Entry, SourcePath};

impl Resolver<'_> {
    pub(super) fn resource(
        &mut self,
        reference: &Reference,
        from: &Resource,
    ) -> Result<Arc<Resource>, Miss> {
        let ((name, _), absolute) = (reference.split(), reference.absolute.as_str());
        for id in [name, absolute] {
            for path in self.spare_ids.remove(id).unwrap_or_default() {
                self.load(path, from.location.document).map_err(Miss::There)?;
            }
        }
        let by_id = self.index.resources.get(absolute).or_else(|| self.index.resources.get(name));
        let by_id = by_id.cloned().unwrap_or_default();
        let own = by_id.iter().find(|found| found.location.document == from.location.document);
        if let Some(found) = own {
            return Ok(found.clone());
        } else if let [only] = &by_id[..] {
            return Ok(only.clone());
        }
        let here = self.set.document(from.location.document).path().clone();
        // Versions of one type often share an identifier. The path then tells them apart, or else
        // it is the nearest, and of those the newest.
        let nearest = by_id.into_iter().max_by_key(|found| {
            let document = found.location.document;
            (shared_folders(self.set.document(document).path(), &here), document)
        });
        let found = match (self.file(name, absolute, from), nearest) {
            (Ok(id), _) => id,
            (Err(_), Some(nearest)) => return Ok(nearest),
            (Err(Miss::There(finding)), None) => return Err(Miss::There(finding)),
            (Err(miss), None) => match self.search(name, &here, from) {
                Some(path) => self.load(path, from.location.document).map_err(Miss::There)?,
                None => return Err(miss),
            },
        };
        Ok(self.index.roots[&found].clone())
    }

    /// The file that `name` is the path of. `absolute` is the URL that it stands for.
    fn file(&mut self, name: &str, absolute: &str, from: &Resource) -> Result<DocumentId, Miss> {
        let here = self.set.document(from.location.document).path();
        // Most references are a plain path to a file that is known.
        if !(name.starts_with('/') || name.contains([':', '%']))
            && let Some(Ok(known)) = self.files.get(&here.parent().join(name))
        {
            return Ok(*known);
        }
        let here = &here.clone();
        let mirrors = self.mirrors.iter().filter(|(prefix, _)| absolute.starts_with(prefix));
        let mirrored = mirrors.max_by_key(|(prefix, _)| prefix.len());
        let mirrored =
            mirrored.map(|(prefix, folder)| folder.join(&decoded(&absolute[prefix.len()..])));
        let relative = match name.contains(':').then(|| Url::parse(name)) {
            Some(Ok(url)) if url.scheme() == "file" => {
                Some(name[5..].strip_prefix("//").unwrap_or(&name[5..]))
            }
            // One letter is a drive of Windows.
            Some(Ok(url)) if url.scheme().len() > 1 => None,
            _ => Some(name),
        };
        if relative.is_none() && mirrored.is_none() {
            return Err(self.outside(name));
        }
        let name = decoded(relative.unwrap_or(name));
        let mut paths = Vec::new();
        if [".", "./"].contains(&name.as_str()) {
            paths.push(here.clone());
        } else if relative.is_some() {
            if !name.starts_with('/') {
                paths.push(here.parent().join(&name));
            }
            paths.extend(self.folders.iter().map(|folder| folder.join(&name)));
        }
        paths.extend(mirrored);
        for path in paths.iter().flat_map(spellings) {
            let real = match self.files.contains_key(&path) {
                true => Entry::File(path),
                false => self.sources.entry(&path),
            };
            if let Entry::File(path) = real {
                return self.load(path, from.location.document).map_err(Miss::There);
            }
        }
        let wanted = paths.into_iter().next().unwrap_or_default();
        if self.sources.entry(&wanted) == Entry::Outside {
            let message = format!("`{name}` leads outside the project");
            let hint = "move the file into the project, or name its folder with --definitions";
            return Err(Miss::Here(Finding::new(Code::OutsideRoot, message).help(hint)));
        }
        if let Some(right) =
            nearest(&name, self.aliases.keys().map(String::as_str).collect::<BTreeSet<_>>())
        {
            return Err(dangling(
                format!("nothing is called `{name}`"),
                format!("did you mean `{right}`?"),
            ));
        }
        let known = self.set.documents.iter().map(|document| document.path().as_str());
        let hint = did_you_mean(wanted.as_str(), known, "a path is relative to the file it is in");
        Err(dangling(format!("`$ref` to `{name}` leads nowhere: there is no `{wanted}`"), hint))
    }

    fn outside(&self, url: &str) -> Miss {
        let message =
            format!("`{url}` is not in the project, so what it says is neither shown nor checked");
        let hint = "nothing is fetched; to read a copy, map the URL's beginning to a folder under `[refs]` in site.toml";
        Miss::Outside(Finding::new(Code::OutsideRef, message).help(hint).with_group_key(url))
    }

    /// The one file of the project whose path ends as `name` does.
    fn search(&mut self, name: &str, here: &SourcePath, from: &Resource) -> Option<SourcePath> {
        let url = Url::parse(name).ok().filter(|url| url.scheme() != "file");
        if let Some(url) = url {
            return self.search_for_url(&url, from);
        }
        let wanted = SourcePath::new(&decoded(name));
        if self.sources.entry(&here.parent().join(wanted.as_str())) == Entry::Outside {
            return None;
        }
        let matches = self.by_name.closest(&wanted);
        let is_whole = |shared| shared == wanted.parts().count();
        // Many tools read each path from the top of the schemas, which is a folder above this file.
        let mut from_above = matches.iter().filter(|one| {
            is_whole(one.shared)
                && shared_folders(one.path, here) + one.shared >= one.path.parts().count()
        });
        if let Some(one) = from_above.next().filter(|one| one.path != here && one.shared > 1) {
            return Some(one.path.clone());
        }
        let [only] = &matches[..] else { return None };
        let message = format!("there is no `{name}` here; it is read as `{}`", only.path);
        let finding = Finding::new(Code::GuessedRef, message)
            .help("correct the path, which is relative to this file");
        self.remark = Some(finding.with_group_key(only.path.as_str()));
        Some(only.path.clone()).filter(|path| path != here)
    }

    fn search_for_url(&mut self, url: &Url, from: &Resource) -> Option<SourcePath> {
        let matches = self.by_name.closest(&SourcePath::new(&decoded(url.path())));
        let [only] = &matches[..] else { return None };
        let document = *self.files.get(only.path)?.as_ref().ok()?;
        let own_url = identifier(self.set.document(document)).and_then(|id| Url::parse(id).ok());
        let is_whole_path = self.folders.iter().chain([&SourcePath::default()]).any(|folder| {
            only.path.below(folder).is_some_and(|rest| rest.split('/').count() <= only.shared)
        });
        let is_meant = match own_url {
            // It has another address there, so the URL means another schema or another version.
            Some(own) if own.host() == url.host() => {
                SourcePath::new(own.path()).parent() == SourcePath::new(url.path()).parent()
            }
            Some(_) => only.shared > 1,
            None => {
                only.shared > 1
                    || is_whole_path
                    || from.base.host().is_some_and(|host| url.host() == Some(host))
            }
        };
        let is_itself = document == from.location.document && only.shared == 1;
        (is_meant && !is_itself).then(|| only.path.clone())
    }
}

fn decoded(text: &str) -> String {
    percent_decode_str(text).decode_utf8_lossy().into_owned()
}

/// `path`, and then the same name with each extension that a schema file can have.
fn spellings(path: &SourcePath) -> impl Iterator<Item = SourcePath> {
    let others =
        ["yml", "yaml", "json", "schema.json", "jsonc", "json5", "YML", "YAML", "JSON"].into_iter();
    let others = others
        .map(move |extension| path.parent().join(&format!("{}.{extension}", path.bare_name())));
    std::iter::once(path.clone()).chain(others)
}
