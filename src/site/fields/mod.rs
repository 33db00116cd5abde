//! This folder makes the tree of fields that a type's page shows.
//!
//! The model lists a definition's fields as flat rows, in which a *branch* is a top-level field
//! with the rows inside it. This file sorts the branches into the sections of the page: the
//! payload, the envelope, the other fields and the local definitions. `tree.rs` turns branches into
//! HTML or into data for a template, `view.rs` describes one row, and `nesting.rs` decides what can
//! be folded.
//!
//! The list of rows is the definition's *outline*, and its first row is the root. The *envelope* is
//! the top-level fields that every event has, such as `meta`. The *payload* is the field that holds
//! the event's own data. The *local definitions* are the entries of `$defs`.

mod nesting;
mod tree;
mod view;

use serde::Serialize;

pub(super) use view::{FieldView, value_view};

use super::fragment::Fragment;
use super::page::Page;
use crate::model::{Definition, Envelope, HEADERS, Label, MessageSection, Row, Section, address};
use nesting::{Nesting, TreeLayout};

/// A page that has more rows than this gets a box to filter them.
const MAX_ROWS_WITHOUT_FILTER: usize = 12;

/// These are the fields of one definition, as the template of its page is given them.
#[derive(Serialize)]
pub(super) struct Sections<'a> {
    /// This is the root, with every field that is neither the payload nor a part of the envelope.
    fields: Tree<'a>,
    /// This is the payload.
    data: Option<Tree<'a>>,
    /// These are the fields that every event has.
    envelope: Vec<Tree<'a>>,
    /// This is true if the envelope is the usual one, whose fields are `meta` and `links`.
    has_meta: bool,
    /// These are the entries of `$defs` that no field has shown.
    definitions: Fragment<Vec<FieldView<'a>>>,
    /// The table of contents lists these fields.
    contents: Vec<ContentsEntry>,
    /// This is true if there are enough rows to need a filter.
    is_long: bool,
}

/// This is a value that heads a section, with the rows inside it.
#[derive(Serialize)]
struct Tree<'a> {
    head: FieldView<'a>,
    rows: Fragment<Vec<FieldView<'a>>>,
}

/// This is a link to one field of the same page.
#[derive(Serialize)]
struct ContentsEntry {
    name: String,
    url: String,
}

/// Returns the fields of `definition`, sorted into the sections of its page.
pub(super) fn sections<'a>(page: &Page<'a>, definition: Definition<'a>) -> Sections<'a> {
    let outline = page.site.outline(definition);
    let branches = SortedBranches::new(definition, &outline);

    let row_count = row_count_without_envelope(definition, &outline);
    let with_heads = TreeLayout::with_heads(row_count);
    let without_heads = TreeLayout::without_heads(row_count);

    let mut envelope = Vec::new();
    for &branch in &branches.envelope {
        // A brief page, which is that of an old version in a very large site, only links to a part
        // of the envelope that has a page of its own.
        let is_only_linked = page.is_brief && branch[0].refers_to(definition).is_some();
        let shown = if is_only_linked { &branch[..1] } else { branch };
        envelope.push(branch_tree(page, definition, shown, without_heads));
    }

    Sections {
        fields: Tree {
            head: view::root_view(page, definition, &outline[0]),
            rows: tree::rows(page, definition, &branches.others, with_heads),
        },
        data: branches.payload.map(|branch| branch_tree(page, definition, branch, without_heads)),
        envelope,
        has_meta: definition.envelope() == Envelope::usual().as_ref(),
        definitions: tree::rows(page, definition, &branches.local_definitions, with_heads),
        contents: branches.table_of_contents(),
        is_long: row_count > MAX_ROWS_WITHOUT_FILTER,
    }
}

/// Makes a section of one branch, whose head is shown apart from the rows inside it.
fn branch_tree<'a>(
    page: &Page<'a>,
    definition: Definition<'a>,
    branch: &[Row<'a>],
    layout: TreeLayout,
) -> Tree<'a> {
    Tree {
        head: view::field_view(page, definition, &branch[0], Nesting::default()),
        rows: tree::rows(page, definition, &[branch], layout),
    }
}

/// Counts the rows that make a page long. Those of the envelope are left out, since it starts
/// folded.
fn row_count_without_envelope(definition: Definition, outline: &[Row]) -> usize {
    Row::branches(outline)
        .filter(|branch| !matches!(definition.section(branch[0].name()), Section::Common(_)))
        .map(<[Row]>::len)
        .sum()
}

/// These are the branches of an outline, by the section that shows them.
struct SortedBranches<'r, 'a> {
    payload: Option<&'r [Row<'a>]>,
    /// These are in the envelope's order, so that they are the same on every page.
    envelope: Vec<&'r [Row<'a>]>,
    local_definitions: Vec<&'r [Row<'a>]>,
    others: Vec<&'r [Row<'a>]>,
}

impl<'r, 'a> SortedBranches<'r, 'a> {
    fn new(definition: Definition, outline: &'r [Row<'a>]) -> Self {
        let mut payload = None;
        let mut envelope = Vec::new();
        let mut local_definitions = Vec::new();
        let mut others = Vec::new();

        for branch in Row::branches(outline) {
            let head = &branch[0];
            match (head.label, definition.section(head.name())) {
                (Label::Field(_), Section::Payload) => payload = Some(branch),
                (Label::Field(_), Section::Common(position)) => envelope.push((position, branch)),
                (Label::Definition(_), _) => local_definitions.push(branch),
                _ => others.push(branch),
            }
        }

        envelope.sort_by_key(|(position, _)| *position);
        let envelope = envelope.into_iter().map(|(_, branch)| branch).collect();
        SortedBranches { payload, envelope, local_definitions, others }
    }

    /// Lists the outermost fields of the payload. If that has no rows, this lists the top-level
    /// fields.
    fn table_of_contents(&self) -> Vec<ContentsEntry> {
        let outermost: Vec<&Row> = match self.payload {
            Some(branch) if branch.len() > 1 => {
                branch.iter().filter(|row| row.depth == 2).collect()
            }
            _ => self.others.iter().map(|branch| &branch[0]).collect(),
        };

        let mut entries = Vec::new();
        for row in outermost {
            if let Some(anchor) = &row.anchor {
                let url = address::fragment(anchor);
                entries.push(ContentsEntry { name: row.name().to_owned(), url });
            }
        }
        entries
    }
}

/// Returns the rows for the headers of a message. There are none if the definition has no headers.
pub(super) fn header_views<'a>(page: &Page<'a>, definition: Definition<'a>) -> Vec<FieldView<'a>> {
    views_below_root(page, definition, &definition.header_rows(), HEADERS)
}

/// This is a schema that a message has beside its payload and its headers, such as its query.
#[derive(Serialize)]
pub(super) struct MessageSectionView<'a> {
    heading: &'a str,
    anchor: String,
    head: FieldView<'a>,
    rows: Vec<FieldView<'a>>,
}

/// Returns a view of each of `sections`, which belong to the message of `definition`.
pub(super) fn message_section_views<'a>(
    page: &Page<'a>,
    definition: Definition<'a>,
    sections: &'a [MessageSection],
) -> Vec<MessageSectionView<'a>> {
    let mut views = Vec::new();
    for (index, section) in sections.iter().enumerate() {
        let number = index + 1;
        let root_path = format!("$part-{number}");
        let outline = definition.section_rows(section, &root_path);
        let Some(root) = outline.first() else { continue };

        views.push(MessageSectionView {
            heading: &section.heading,
            anchor: format!("section-part-{number}"),
            head: view::field_view(page, definition, root, Nesting::default()),
            rows: views_below_root(page, definition, &outline, &root_path),
        });
    }
    views
}

/// Returns the rows of `outline` other than its root, whose path is `root_path`.
fn views_below_root<'a>(
    page: &Page<'a>,
    definition: Definition<'a>,
    outline: &[Row<'a>],
    root_path: &str,
) -> Vec<FieldView<'a>> {
    let Some((_root, rows)) = outline.split_first() else { return Vec::new() };

    let layout = TreeLayout::with_heads(outline.len());
    let mut views: Vec<_> = tree::views(page, definition, rows, layout).collect();

    // The section's heading says what these rows are, so their paths need not.
    let prefix_of_root = format!("{root_path}.");
    for view in &mut views {
        view.prefix = view.prefix.replacen(&prefix_of_root, "", 1);
    }
    views
}
