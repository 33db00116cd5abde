//! Decides what each schema is to a programming language.

use std::collections::HashMap;

use super::naming::{Naming, legal};
use super::{Body, Call, Declaration, FormerNames, Member, Program, Rest, Ty, Usage, pascal};
use crate::model::{Definition, Fact, FactKind, View, shape_facts};
use crate::schema::{Field, Role, ScopedSchemaId, Shape};

/// Every type of `view`, and all that they refer to.
pub(crate) fn lower(view: View<'_>) -> Program<'_> {
    lower_with(view, Naming::Today(FormerNames::of(view.catalog)))
}

/// The same, with the names that the first release gave.
pub(crate) fn lower_as_released(view: View<'_>) -> Program<'_> {
    lower_with(view, Naming::former(view.catalog))
}

fn lower_with<'a>(view: View<'a>, naming: Naming<'a>) -> Program<'a> {
    let program = Program {
        catalog: view.catalog,
        view,
        declarations: Vec::new(),
        calls: Vec::new(),
        warnings: Vec::new(),
    };
    let mut lowering =
        Lowering { program, naming, shapes: Vec::new(), known: HashMap::new(), inline_depth: 0 };
    let types = view.catalog.types().filter(|ty| ty.is_main() || ty.data().parent.is_some());
    let definitions: Vec<_> = types.filter_map(|ty| view.definition(ty)).collect();
    for definition in definitions.iter().filter(|definition| definition.has_fields()) {
        lowering.definition(*definition);
    }
    for older in FormerNames::of(view.catalog).definitions(view).filter(|one| one.has_fields()) {
        lowering.definition(older);
    }
    definitions.iter().for_each(|definition| lowering.calls(*definition));
    // A declaration's body may add declarations, which then wait their turn.
    let mut next = 0;
    while let Some(shape) = lowering.shapes.get(next).cloned() {
        let Declaration { wanted_name, owner, .. } = lowering.program.declarations[next].clone();
        lowering.program.declarations[next].body = lowering.body(&shape, &wanted_name, owner);
        next += 1;
    }
    let mut program = lowering.program;
    lowering.naming.give_names(view.catalog, &mut program.declarations);
    program
}

struct Lowering<'a> {
    program: Program<'a>,
    naming: Naming<'a>,
    /// One for each declaration.
    shapes: Vec<Shape<'a>>,
    known: HashMap<(Vec<ScopedSchemaId>, bool), usize>,
    inline_depth: usize,
}

impl<'a> Lowering<'a> {
    fn definition(&mut self, definition: Definition<'a>) -> Ty<'a> {
        self.declare(definition.shape(), &self.naming.of_type(definition), definition)
    }

    fn declare(&mut self, shape: Shape<'a>, name: &str, owner: Definition<'a>) -> Ty<'a> {
        let Some(origin) = shape.members().next() else { return Ty::Any };
        let index = *self
            .known
            .entry((shape.scoped_ids(), shape.has_outer_fields()))
            .or_insert(self.shapes.len());
        if index == self.shapes.len() {
            let (doc, deprecated, body) =
                (description(&shape), shape.flag("deprecated"), Body::Alias { of: Ty::Any });
            self.program.declarations.push(Declaration {
                name: String::new(),
                wanted_name: legal(name),
                key: Default::default(),
                is_second_name: false,
                doc,
                deprecated,
                body,
                is_option: shape.has_outer_fields(),
                choices: choices(&shape).iter().map(Vec::len).collect(),
                owner,
                origin,
            });
            self.shapes.push(shape);
        }
        Ty::Named(index)
    }

    /// The type of a value. If it needs a declaration and has no name, it is called `name`.
    fn ty(&mut self, shape: &Shape<'a>, name: &str, owner: Definition<'a>) -> Ty<'a> {
        let catalog = self.program.catalog;
        let named = match shape.members().next().and_then(|first| catalog.defined_by(first)) {
            Some(definition) => Some(self.definition(definition)),
            None => self.reference(shape, owner),
        };
        let ty = named.unwrap_or_else(|| match needs_declaration(shape) {
            true => self.declare(shape.clone(), name, owner),
            false => self.inline(shape, name, owner),
        });
        nullable_as(shape, ty)
    }

    fn reference(&mut self, shape: &Shape<'a>, owner: Definition<'a>) -> Option<Ty<'a>> {
        if !shape.is_plain_reference() || shape.has_outer_fields() {
            return None;
        }
        let referrer = shape.referrer()?;
        let (target, catalog) = (referrer.target()?, self.program.catalog);
        let whole = Shape::of(target);
        // Keywords beside the reference have narrowed it to something else.
        if shape.values() != whole.values() || !shape.is_or_null() && shape.types() != whole.types()
        {
            return None;
        }
        Some(match catalog.defined_by(target) {
            Some(definition) => self.definition(definition),
            None => self.declare(
                whole,
                &pascal(&referrer.target_name()?),
                catalog.owner(target).unwrap_or(owner),
            ),
        })
    }

    fn inline(&mut self, shape: &Shape<'a>, name: &str, owner: Definition<'a>) -> Ty<'a> {
        /// A list of itself that is no plain reference has no name to stop at.
        const DEEPEST: usize = 130;
        if shape.is_never() {
            return Ty::Never;
        }
        if let Some(values) = shape.values() {
            return Ty::Literals(values);
        }
        match value_types(shape)[..] {
            [one] if self.inline_depth < DEEPEST => {
                self.inline_depth += 1;
                let ty = self.of_type(shape, one, name, owner);
                self.inline_depth -= 1;
                ty
            }
            _ if shape.types() == ["null"] => Ty::Literals(vec![&serde_json::Value::Null]),
            _ => Ty::Any,
        }
    }

    /// What `shape` is when its value has this JSON type, and is not a record.
    fn of_type(
        &mut self,
        shape: &Shape<'a>,
        json_type: &'a str,
        name: &str,
        owner: Definition<'a>,
    ) -> Ty<'a> {
        match json_type {
            "object" => Ty::Map(Box::new(match self.rest(shape, name, owner) {
                Rest::Typed(value) => value,
                Rest::Closed => Ty::Never,
                Rest::Unsaid => Ty::Any,
            })),
            "array" => self.array(shape, name, owner),
            _ => {
                let is_id = shape.get("title").is_some_and(|title| title == "ID");
                Ty::Scalar(
                    json_type,
                    shape
                        .get("format")
                        .and_then(|format| format.as_str())
                        .or(is_id.then_some("id")),
                )
            }
        }
    }

    fn array(&mut self, shape: &Shape<'a>, name: &str, owner: Definition<'a>) -> Ty<'a> {
        let parts = shape.parts();
        let places = parts.iter().filter(|(role, _)| matches!(role, Role::Item(_))).enumerate();
        let places: Vec<_> = places
            .map(|(at, (_, item))| self.ty(item, &format!("{name}Item{}", at + 1), owner))
            .collect();
        if places.is_empty() {
            let item = shape.items().map_or(Ty::Any, |items| self.ty(&items, name, owner));
            return Ty::List(Box::new(item));
        }
        let count = |keyword| shape.get(keyword).and_then(|count| count.as_u64());
        let rest = match parts.iter().find(|(role, _)| *role == Role::OtherItems) {
            _ if count("maxItems").is_some_and(|most| most <= places.len() as u64) => Ty::Never,
            Some((_, rest)) => self.ty(rest, &format!("{name}Rest"), owner),
            None => Ty::Any,
        };
        Ty::Tuple { required: count("minItems").unwrap_or(0), places, rest: Box::new(rest) }
    }

    fn rest(&mut self, shape: &Shape<'a>, name: &str, owner: Definition<'a>) -> Rest<'a> {
        let rules = shape
            .parts()
            .into_iter()
            .filter(|(role, _)| matches!(role, Role::OtherFields | Role::FieldsMatching(_)));
        let mut types: Vec<_> =
            rules.map(|(_, rule)| self.ty(&rule, &format!("{name}Value"), owner)).collect();
        types.dedup();
        match types.pop() {
            Some(only) if types.is_empty() => Rest::Typed(only),
            Some(_) => Rest::Typed(Ty::Any),
            None if shape.flag("additionalProperties") => Rest::Typed(Ty::Any),
            None if shape.is_closed()
                || owner.of().data().conventions.code.closes_records
                    && !shape.fields().is_empty() =>
            {
                Rest::Closed
            }
            None => Rest::Unsaid,
        }
    }

    fn body(&mut self, shape: &Shape<'a>, name: &str, owner: Definition<'a>) -> Body<'a> {
        if let Some(of) = self.reference(shape, owner) {
            return Body::Alias { of: nullable_as(shape, of) };
        }
        if !needs_declaration(shape) {
            let inner = if shape.types().contains(&"array") {
                format!("{name}Item")
            } else {
                name.to_owned()
            };
            return Body::Alias { of: nullable_as(shape, self.inline(shape, &inner, owner)) };
        }
        if let Some(values) = shape.values() {
            let describe = |value| {
                shape
                    .value_description(value)
                    .and_then(|words| words.value.as_str())
                    .unwrap_or_default()
            };
            let values: indexmap::IndexMap<_, _> = values
                .into_iter()
                .filter_map(|one| Some((one.as_str()?, describe(one).to_owned())))
                .collect();
            return Body::Enum { values: values.into_iter().collect() };
        }
        let (choices, types) = (choices(shape), value_types(shape));
        if types.len() > 1 && choices.is_empty() {
            return Body::Union {
                options: types
                    .into_iter()
                    .map(|one| self.alternative(shape, one, name, owner))
                    .collect(),
                shared: Vec::new(),
            };
        }
        let members = self.members(shape, name, owner);
        if choices.is_empty() {
            return Body::Record { members, rest: self.rest(shape, name, owner) };
        }
        let options = choices.into_iter().flatten().enumerate().map(|(at, choice)| {
            let own_name = choice
                .get("title")
                .and_then(|title| title.as_str())
                .map_or_else(|| format!("Option{}", at + 1), pascal);
            // An option that is written in place is the whole object, so it has the shared fields too.
            let is_whole = choice.referrer().is_none()
                && value_types(&choice).iter().all(|name| *name == "object")
                && !choice.is_closed()
                && !members.is_empty();
            let choice = if is_whole { choice.with_fields_of(shape) } else { choice };
            self.ty(&choice, &format!("{name}{own_name}"), owner)
        });
        Body::Union { options: options.collect(), shared: members }
    }

    /// The option of a list of types in which the value is a `json_type`.
    fn alternative(
        &mut self,
        shape: &Shape<'a>,
        json_type: &'a str,
        name: &str,
        owner: Definition<'a>,
    ) -> Ty<'a> {
        match json_type == "object" && !shape.fields().is_empty() {
            true => self.declare(
                Shape::default().with_fields_of(shape),
                &format!("{name}Object"),
                owner,
            ),
            false => self.of_type(shape, json_type, &format!("{name}Item"), owner),
        }
    }

    fn members(&mut self, shape: &Shape<'a>, name: &str, owner: Definition<'a>) -> Vec<Member<'a>> {
        let mut fields = shape.fields();
        for (role, part) in shape.parts() {
            if let (Role::If | Role::Not | Role::DependentOn(_), Some(origin)) =
                (role, part.members().next())
            {
                let usage = Usage { within: name, field: "", origin };
                self.program.warnings.push(usage.lost(
                    "generated code",
                    &format!("`{}`", role.keyword()),
                    "only `validate` checks this rule",
                ));
            }
            // A field that only some cases have is an optional one.
            if matches!(role, Role::Then | Role::Else | Role::DependentOn(_)) {
                let new: Vec<_> = part
                    .fields()
                    .into_iter()
                    .filter(|one| fields.iter().all(|known| known.name != one.name))
                    .collect();
                fields.extend(new.into_iter().map(|field| Field { required: false, ..field }));
            }
        }
        fields.into_iter().filter_map(|field| self.member(field, name, owner)).collect()
    }

    fn member(
        &mut self,
        Field { name, required, shape }: Field<'a>,
        within: &str,
        owner: Definition<'a>,
    ) -> Option<Member<'a>> {
        let own_name =
            Some(pascal(name)).filter(|own| !own.is_empty()).unwrap_or_else(|| "Field".to_owned());
        let ty = self.ty(&shape, &format!("{within}{own_name}"), owner);
        let understood = owner.of().data().conventions.keywords;
        let is_said = |fact: &Fact| match &fact.kind {
            FactKind::LegalValues => !matches!(ty, Ty::Literals(_)),
            FactKind::VerbatimKeyword(keyword) => understood.contains(&keyword.as_str()),
            _ => false,
        };
        let facts = shape_facts(&shape)
            .into_iter()
            .chain(shape.items().iter().flat_map(shape_facts).collect::<Vec<_>>());
        let facts = facts
            .filter(|fact| !is_said(fact))
            .map(|fact| format!("{}: {}{}", fact.label, fact.values.join(", "), fact.text));
        let contains = shape
            .get("contains")
            .map(|_| "Must contain an item of a certain kind; see the schema.".to_owned());
        let form =
            shape.form().and_then(|form| Some(format!("Format: {}", form.value.as_str()?.trim())));
        let rules: Vec<_> = form.into_iter().chain(facts).chain(contains).collect();
        let doc = format!("{}\n\n{}", description(&shape), rules.join("\n")).trim().to_owned();
        let (deprecated, default, origin) =
            (shape.flag("deprecated"), shape.get("default"), shape.members().next()?);
        if shape.get("x-arguments").is_some() {
            let usage = Usage { within, field: name, origin };
            self.program.warnings.push(usage.lost(
                "generated code",
                "a field's arguments",
                "its comment has them",
            ));
        }
        Some(Member { name, ty, required, doc, deprecated, default, origin })
    }

    fn calls(&mut self, owner: Definition<'a>) {
        for call in owner.calls() {
            let name = pascal(&call.operation.name);
            let arguments = call
                .arguments()
                .into_iter()
                .filter_map(|field| self.member(field, &name, owner))
                .collect();
            let request = call
                .signature
                .field("request")
                .map(|shape| self.ty(&shape, &format!("{name}Request"), owner));
            let result = call.signature.fields().into_iter().find(|field| field.name == "result");
            let result = result.and_then(|field| self.member(field, &name, owner));
            self.program.calls.push(Call {
                owner,
                operation: call.operation,
                doc: description(&call.signature),
                arguments,
                request,
                result,
            });
        }
    }
}

fn description(shape: &Shape) -> String {
    shape.description().and_then(|held| held.value.as_str()).unwrap_or_default().trim().to_owned()
}

fn nullable_as<'a>(shape: &Shape, ty: Ty<'a>) -> Ty<'a> {
    let allows_null =
        shape.is_or_null() || shape.flag("allowNull") || shape.types().contains(&"null");
    if allows_null && !matches!(ty, Ty::Any | Ty::Nullable(_)) {
        Ty::Nullable(Box::new(ty))
    } else {
        ty
    }
}

/// The JSON types other than null. An integer is a number already.
fn value_types<'a>(shape: &Shape<'a>) -> Vec<&'a str> {
    let all = shape.types();
    all.iter()
        .copied()
        .filter(|name| *name != "null" && !(*name == "integer" && all.contains(&"number")))
        .collect()
}

/// The options of each `oneOf` or `anyOf`, if they differ in what they hold and not just in their rules.
fn choices<'a>(shape: &Shape<'a>) -> Vec<Vec<Shape<'a>>> {
    let choices: Vec<_> = shape.choices().into_iter().map(|choice| choice.options).collect();
    let is_scalar = matches!(value_types(shape)[..], [one] if one != "object" && one != "array");
    let says_what = |option: &Shape| {
        !option.types().is_empty() || option.parts().iter().any(|(role, _)| role.is_option())
    };
    if !is_scalar && choices.iter().flatten().any(says_what) { choices } else { Vec::new() }
}

fn needs_declaration(shape: &Shape) -> bool {
    let types = value_types(shape);
    match shape.values() {
        _ if shape.is_never() => false,
        Some(values) => {
            let is_enum = values.len() > 1 || shape.get("x-enum-description").is_some();
            is_enum
                && values.iter().all(|one| one.is_string() || one.is_null())
                && values.iter().any(|one| one.is_string())
        }
        None if types.len() > 1 || !choices(shape).is_empty() => true,
        None => {
            types == ["object"]
                && (!shape.fields().is_empty()
                    || shape.is_closed() && shape.get("patternProperties").is_none())
        }
    }
}
