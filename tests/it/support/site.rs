//! A built site, read as a browser would read it.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::Path;

use percent_encoding::percent_decode_str;
use scraper::{ElementRef, Html, Selector};
use serde_json::Value;
use url::Url;

#[derive(PartialEq)]
pub(crate) struct Site {
    pub(crate) files: BTreeMap<String, Vec<u8>>,
}

pub(crate) struct Page(Html);

impl Site {
    pub(crate) fn open(folder: &Path) -> Site {
        let entries = walkdir::WalkDir::new(folder).into_iter().map(Result::unwrap);
        let files = entries.filter(|entry| entry.file_type().is_file()).map(|entry| {
            let path = entry.path().strip_prefix(folder).unwrap().to_str().unwrap();
            (path.replace('\\', "/"), std::fs::read(entry.path()).unwrap())
        });
        Site { files: files.collect() }
    }

    #[track_caller]
    pub(crate) fn text(&self, path: &str) -> &str {
        let file = self.files.get(path);
        std::str::from_utf8(file.unwrap_or_else(|| panic!("no {path} in {:?}", self.files.keys())))
            .unwrap()
    }

    #[track_caller]
    pub(crate) fn page(&self, path: &str) -> Page {
        Page(Html::parse_document(self.text(path)))
    }

    /// The file at which a visit to `path` ends.
    #[track_caller]
    pub(crate) fn follow(&self, path: &str) -> String {
        let refresh = self.page(path).attributes("meta[http-equiv=refresh]", "content");
        let Some((_, target)) = refresh.first().and_then(|content| content.split_once("url="))
        else {
            return path.to_owned();
        };
        let target = Url::parse(&format!("http://host/{path}")).unwrap().join(target).unwrap();
        percent_decode_str(&target.path()[1..]).decode_utf8().unwrap().into_owned()
    }

    #[track_caller]
    pub(crate) fn event(&self, name: &str) -> Page {
        self.page(&format!("events/{name}/index.html"))
    }

    #[track_caller]
    pub(crate) fn type_page(&self, name: &str) -> Page {
        self.page(&format!("types/{name}/index.html"))
    }

    /// The types of `catalog.json`.
    pub(crate) fn types(&self) -> Vec<Value> {
        let catalog: Value = serde_json::from_str(self.text("catalog.json")).unwrap();
        catalog["types"].as_array().unwrap().clone()
    }

    /// Each type as `group/id`, and then its versions if it has any.
    pub(crate) fn outline(&self) -> Vec<String> {
        let line = |ty: &Value| {
            let versions = ty["versions"]
                .as_array()
                .unwrap()
                .iter()
                .map(|one| one["version"].as_str().unwrap());
            let versions: String =
                versions.filter(|one| *one != "latest").map(|one| format!(" {one}")).collect();
            format!("{}/{}{versions}", ty["group"].as_str().unwrap(), ty["id"].as_str().unwrap())
        };
        self.types().iter().map(line).collect()
    }

    /// Whether any file has `text` in it.
    pub(crate) fn mentions(&self, text: &str) -> bool {
        self.files.values().any(|content| String::from_utf8_lossy(content).contains(text))
    }

    /// Asserts that every link, anchor and asset is there, relative, and inside the site.
    #[track_caller]
    pub(crate) fn crawl(&self) -> &Self {
        const BASE: &str = "http://host/sub/";
        let is_drawn = |path: &str| path.starts_with("graph/") && path.ends_with(".svg");
        let mut ids = HashMap::new();
        let (mut references, mut faults) = (Vec::new(), Vec::new());
        for path in self.files.keys().filter(|path| path.ends_with(".html") || is_drawn(path)) {
            if is_drawn(path) {
                roxmltree::Document::parse(self.text(path)).unwrap();
            }
            let page = self.page(path);
            let own: &mut HashSet<_> = ids.entry(path.as_str()).or_default();
            for id in page.attributes("[id]", "id") {
                faults.extend((!own.insert(id.clone())).then(|| format!("{path}: #{id} twice")));
            }
            own.extend(page.attributes("a[name]", "name"));
            for (selector, attribute) in [("a", "href"), ("link", "href"), ("[src]", "src")] {
                let urls = page.attributes(selector, attribute).into_iter();
                references.extend(urls.map(|url| (path, url, selector != "a")));
            }
        }
        let decode = |text: &str| percent_decode_str(text).decode_utf8().unwrap().into_owned();
        for (path, written, is_asset) in references {
            let mut base = Url::parse(BASE).unwrap();
            base.path_segments_mut().unwrap().pop().extend(path.split('/'));
            let url = base.join(&written).unwrap();
            let is_sound = if Url::parse(&written).is_ok() {
                !is_asset && url.scheme() != "javascript" || url.scheme() == "data"
            } else {
                let file = url.path().strip_prefix("/sub/").map(decode).unwrap_or_default();
                let anchor = url.fragment().map(decode);
                self.files.contains_key(&file)
                    && anchor.is_none_or(|anchor| ids[file.as_str()].contains(&anchor))
            };
            faults.extend((!is_sound).then(|| format!("{path}: {written}")));
        }
        assert!(!ids.is_empty() && faults.is_empty(), "{faults:#?}");
        self
    }
}

impl Page {
    fn select(&self, selector: &str) -> Vec<ElementRef<'_>> {
        self.0.select(&Selector::parse(selector).unwrap()).collect()
    }

    /// The text of each match, with its white space folded.
    pub(crate) fn texts(&self, selector: &str) -> Vec<String> {
        let words = |element: ElementRef| {
            let mut text = String::new();
            for node in element.descendants() {
                let name = node.value().as_element().map(|element| element.name());
                let is_block =
                    name.is_some_and(|name| ["div", "p", "dt", "dd", "td", "li"].contains(&name));
                text.push_str(
                    node.value().as_text().map_or(if is_block { " " } else { "" }, |text| text),
                );
            }
            text.split_whitespace().collect::<Vec<_>>().join(" ")
        };
        self.select(selector).into_iter().map(words).collect()
    }

    pub(crate) fn text(&self, selector: &str) -> String {
        self.texts(selector).join(" | ")
    }

    /// The text of the element with this id.
    #[track_caller]
    pub(crate) fn at(&self, id: &str) -> String {
        let found = self.texts(&format!("[id=\"{id}\"]"));
        assert_eq!(found.len(), 1, "#{id} among {:?}", self.attributes("[id]", "id"));
        found.concat()
    }

    pub(crate) fn attributes(&self, selector: &str, name: &str) -> Vec<String> {
        let elements = self.select(selector).into_iter();
        elements.filter_map(|element| element.attr(name).map(str::to_owned)).collect()
    }
}
