//! Compares two schemas level by level, through `$ref`s and combinators.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Change, Kind, Step, constraints};
use crate::schema::{Identity, Role, Schema, Shape};

/// A type that is used in very many places would repeat each of its changes without end.
const MOST_CHANGES: usize = 2000;

/// Remembers each pair of shapes, so that a shared type is compared once and recursion ends.
#[derive(Default)]
pub(crate) struct Differ {
    done: FxHashMap<[Vec<Identity>; 2], Rc<[Change]>>,
    /// The numbers of the versions that are being compared.
    pub(super) versions: [String; 2],
}

impl Differ {
    /// The changes, with paths from these shapes.
    pub(super) fn shapes(&mut self, old: &Shape, new: &Shape) -> Rc<[Change]> {
        let mut pairs = old.members().zip(new.members());
        if old.members().count() == new.members().count()
            && pairs.all(|(old, new)| old.identity() == new.identity() || old.is_copy_of(new))
        {
            return Rc::default();
        }
        let identities = |shape: &Shape| shape.members().map(Schema::identity).collect::<Vec<_>>();
        let key = [identities(old), identities(new)];
        if let Some(known) = self.done.get(&key) {
            return known.clone();
        }
        self.done.insert(key.clone(), Rc::default());
        let mut changes = self.work_out(old, new);
        if changes.len() > MOST_CHANGES {
            changes.sort_by_key(|change| std::cmp::Reverse(change.step));
            changes.truncate(MOST_CHANGES);
        }
        let changes = Rc::<[Change]>::from(changes);
        self.done.insert(key, changes.clone());
        changes
    }

    fn work_out(&mut self, old: &Shape, new: &Shape) -> Vec<Change> {
        match (old.is_never(), new.is_never()) {
            (false, false) => {}
            (true, true) => return Vec::new(),
            (false, true) => return vec![Change::narrowed("no longer allowed")],
            (true, false) => return vec![Change::widened("now allowed")],
        }
        let (before, after) = (Parts::of(old), Parts::of(new));
        let mut changes = Vec::new();
        // A plain schema that becomes one option among several is still the same schema.
        let is_choice =
            |shape: &Shape, parts: &Parts| !parts.options.is_empty() && shape.types().is_empty();
        if is_choice(new, &after) && before.options.is_empty() && !old.types().is_empty() {
            self.options(vec![old.clone()], after.options, &mut changes);
            return changes;
        }
        if is_choice(old, &before) && after.options.is_empty() && !new.types().is_empty() {
            self.options(before.options, vec![new.clone()], &mut changes);
            return changes;
        }
        changes.extend(constraints::types(old, new));
        let (was, is) = (old.types(), new.types());
        if !changes.is_empty() && !was.is_empty() && !was.iter().any(|name| is.contains(name)) {
            // Everything about it differs, and the one change says so.
            return changes;
        }
        constraints::compare(old, new, &self.versions, &mut changes);
        self.fields(old, new, &mut changes);
        let items = self.shapes(&old.items().unwrap_or_default(), &new.items().unwrap_or_default());
        changes.extend(items.iter().map(|change| {
            if change.path.is_empty() { change.under("each item") } else { change.clone() }
        }));
        self.parts((before, after), old.is_closed() || new.is_closed(), &mut changes);
        changes
    }

    fn fields(&mut self, old: &Shape, new: &Shape, changes: &mut Vec<Change>) {
        let mut before: indexmap::IndexMap<_, _> =
            old.fields().into_iter().map(|f| (f.name, f)).collect();
        let after = new.fields();
        for field in &after {
            let Some(earlier) = before.get(field.name) else {
                let message = if field.required { "required field added" } else { "field added" };
                let added = Change::new(Kind::FieldAdded, Step::Minor, message);
                changes.push(added.breaking(field.required).inside(field.name));
                continue;
            };
            changes.extend(
                requirement(earlier.required, field.required).map(|c| c.inside(field.name)),
            );
            changes.extend(
                self.shapes(&earlier.shape, &field.shape).iter().map(|c| c.inside(field.name)),
            );
        }
        after.iter().for_each(|field| drop(before.swap_remove(field.name)));
        before.sort_keys();
        let removed =
            Change::new(Kind::FieldRemoved, Step::Major, "field removed").breaking(new.is_closed());
        changes.extend(before.keys().map(|name| removed.inside(name)));
        // `required` may also name fields that are described elsewhere.
        let (was, is) = (old.required(), new.required());
        for name in
            was.iter().chain(&is).filter(|name| old.field(name).or(new.field(name)).is_none())
        {
            changes
                .extend(requirement(was.contains(name), is.contains(name)).map(|c| c.inside(name)));
        }
    }

    fn parts(
        &mut self,
        (before, after): (Parts, Parts),
        is_closed: bool,
        changes: &mut Vec<Change>,
    ) {
        match (before.options.is_empty(), after.options.is_empty()) {
            (true, true) => {}
            (true, false) => {
                changes.push(Change::narrowed("must now match one of several options"))
            }
            (false, true) => {
                changes.push(Change::widened("need no longer match one of several options"))
            }
            (false, false) => {
                match (before.is_exclusive, after.is_exclusive) {
                    (true, false) => changes.push(Change::widened("may now match several options")),
                    (false, true) => {
                        changes.push(Change::narrowed("must now match exactly one option"))
                    }
                    _ => {}
                }
                self.options(before.options, after.options, changes);
            }
        }
        // Closing an object is reported as such, not as the loss of a rule for other fields.
        let counts = |(role, _): &(Role, Shape)| !(is_closed && *role == Role::OtherFields);
        let mut earlier: Vec<_> = before.rules.into_iter().filter(counts).collect();
        for (role, rule) in after.rules.into_iter().filter(counts) {
            let namesakes = || (0..earlier.len()).filter(|&at| earlier[at].0 == role);
            let twin =
                namesakes().find(|&at| self.agree(&earlier[at].1, &rule)).or(namesakes().next());
            let Some((_, was)) = twin.map(|at| earlier.remove(at)) else {
                changes.push(Change::narrowed(format!("{} added", role.keyword())));
                continue;
            };
            match role {
                // More matches here can mean fewer valid values, or more.
                Role::Not | Role::If if !self.agree(&was, &rule) => {
                    changes.push(Change::undecided(&format!("`{}` changed", role.keyword())));
                }
                Role::OtherFields | Role::FieldsMatching(_) => {
                    changes
                        .extend(self.shapes(&was, &rule).iter().map(|change| change.inside("*")));
                }
                _ => {
                    changes.extend(self.shapes(&was, &rule).iter().map(|c| c.under(role.keyword())))
                }
            }
        }
        changes.extend(
            earlier.iter().map(|(role, _)| Change::widened(format!("{} removed", role.keyword()))),
        );
    }

    /// Whether two shapes differ in nothing but words.
    fn agree(&mut self, old: &Shape, new: &Shape) -> bool {
        Step::of(self.shapes(old, new).iter()) == Step::None
    }

    /// Pairs options by what they are, not by where they stand in the list.
    fn options(&mut self, mut before: Vec<Shape>, after: Vec<Shape>, changes: &mut Vec<Change>) {
        let mut unmatched = after;
        for round in 0..3 {
            unmatched.retain(|new| {
                let twin = before.iter().position(|old| match round {
                    0 => self.agree(old, new),
                    1 => own_name(old).is_some() && own_name(old) == own_name(new),
                    _ => old.types() == new.types() && old.values().is_none() && overlap(old, new),
                });
                let twin = twin.map(|at| before.remove(at));
                changes.extend(twin.iter().flat_map(|old| self.shapes(old, new).to_vec()));
                twin.is_none()
            });
        }
        changes.extend(
            unmatched.iter().map(|new| Change::widened(format!("option added: {}", describe(new)))),
        );
        changes.extend(
            before.iter().map(|old| Change::narrowed(format!("option removed: {}", describe(old)))),
        );
    }
}

fn requirement(was: bool, is: bool) -> Option<Change> {
    match (was, is) {
        (true, false) => Some(Change::new(Kind::RequiredChanged, Step::Major, "now optional")),
        (false, true) => {
            Some(Change::new(Kind::RequiredChanged, Step::Patch, "now required").breaking(true))
        }
        _ => None,
    }
}

fn own_name(shape: &Shape) -> Option<String> {
    let title = shape.get("title").and_then(|title| title.as_str()).map(str::to_owned);
    title.or_else(|| shape.referrer()?.target_name())
}

/// Whether two options could be one: they have a field in common, if they have fields.
fn overlap(old: &Shape, new: &Shape) -> bool {
    let fields = old.fields();
    fields.is_empty() || fields.iter().any(|field| new.field(field.name).is_some())
}

fn describe(option: &Shape) -> String {
    let only_value = || option.values()?.first().map(|value| crate::model::literal(value));
    let types = || Some(option.types().join(" or ")).filter(|types| !types.is_empty());
    own_name(option).or_else(only_value).or_else(types).unwrap_or_else(|| "a rule".to_owned())
}

/// A shape's parts, with the alternatives set apart.
struct Parts<'a> {
    options: Vec<Shape<'a>>,
    is_exclusive: bool,
    rules: Vec<(Role<'a>, Shape<'a>)>,
}

impl<'a> Parts<'a> {
    fn of(shape: &Shape<'a>) -> Self {
        let (mut options, mut rules): (Vec<_>, Vec<_>) =
            shape.parts().into_iter().partition(|(role, _)| role.is_option());
        // They are compared as legal values.
        options.retain(|_| !shape.is_choice_of_constants());
        rules.retain(|(role, rule)| !(*role == Role::OtherFields && rule.is_anything()));
        let is_exclusive = options.iter().any(|(role, _)| matches!(role, Role::OneOf(_)));
        Parts {
            options: options.into_iter().map(|(_, option)| option).collect(),
            is_exclusive,
            rules,
        }
    }
}
