//! Random schemas that use every keyword, and values that are likely to tell them apart.

use serde_json::{Map, Value, json};

pub(super) const NAMES: [&str; 3] = ["a", "b", "x1"];
const TYPES: [&str; 7] = ["string", "integer", "number", "boolean", "object", "array", "null"];
const TEXTS: [&str; 8] = ["", "a", "b", "ab", "x1", "abc", "7", "aaaa"];
const PATTERNS: [&str; 5] = ["^a", "^[a-c]+$", r"\d", "^x", "^(?!b)"];

/// By the type that they are for. The last are for any.
const KEYWORDS: [&str; 5] = [
    "minLength maxLength pattern",
    "minimum maximum exclusiveMinimum exclusiveMaximum multipleOf",
    "items prefixItems minItems maxItems uniqueItems contains minContains maxContains unevaluatedItems",
    "properties properties required additionalProperties patternProperties propertyNames minProperties \
    maxProperties dependentRequired dependentSchemas unevaluatedProperties",
    "type enum const allOf anyOf oneOf not if then else $ref",
];

pub(super) struct Dice(pub(super) u64);

impl Dice {
    pub(super) fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % bound
    }

    pub(super) fn pick<T: Clone>(&mut self, all: &[T]) -> T {
        all[self.below(all.len())].clone()
    }

    fn some(&mut self, all: &[&'static str]) -> Vec<&'static str> {
        let mut some = vec![self.pick(all), self.pick(all)];
        some.dedup();
        some
    }

    pub(super) fn value(&mut self, depth: usize) -> Value {
        match self.below(if depth == 0 { 5 } else { 11 }) {
            0 => self.pick(&[Value::Null, true.into(), false.into()]),
            1 | 2 => self.pick(&TEXTS).into(),
            3 => (self.below(7) as i64 - 1).into(),
            4 => self.pick(&[json!(0.5), json!(1.5), json!(2.25), json!(1), json!(2)]),
            5 | 6 => (0..self.below(4)).map(|_| self.value(depth - 1)).collect(),
            _ => (0..self.below(4))
                .map(|_| (self.pick(&["a", "b", "x1", "z"]), self.value(depth - 1)))
                .collect(),
        }
    }

    /// A root, with a definition to refer to. That may contain the root or itself.
    pub(super) fn root(&mut self) -> Value {
        let mut root = Value::from(self.keywords(2, true));
        let mut shared = Value::from(self.keywords(1, false));
        if self.below(2) == 0 {
            let next = json!({"$ref": self.pick(&["#", "#/$defs/shared"])});
            shared["properties"] =
                json!({self.pick(&NAMES): self.pick(&[next.clone(), json!({"not": next})])});
        }
        root["$defs"] = json!({"shared": shared});
        root["$schema"] = "https://json-schema.org/draft/2020-12/schema".into();
        // With nothing but definitions, a file is a group of types.
        root["description"] = "A type.".into();
        root.as_object_mut().unwrap().entry("minLength").or_insert(0.into());
        root
    }

    fn schema(&mut self, depth: usize, may_refer: bool) -> Value {
        if self.below(12) == 0 {
            (self.below(2) == 0).into()
        } else {
            self.keywords(depth, may_refer).into()
        }
    }

    fn keywords(&mut self, depth: usize, may_refer: bool) -> Map<String, Value> {
        let (mut keywords, family) = (Map::new(), self.pick(&[0, 1, 2, 3, 3]));
        if self.below(2) == 0 {
            keywords
                .insert("type".to_owned(), ["string", "number", "array", "object"][family].into());
        }
        for _ in 0..=self.below(depth + 2) {
            let family = self.pick(&[family, family, 4]);
            self.add_keyword(&mut keywords, family, depth, may_refer);
        }
        keywords
    }

    pub(super) fn add_keyword(
        &mut self,
        keywords: &mut Map<String, Value>,
        family: usize,
        depth: usize,
        may_refer: bool,
    ) {
        let key = self.pick(&Vec::from_iter(KEYWORDS[family].split_whitespace()));
        let partner = match key {
            "if" => self.pick(&["then", "else"]),
            "then" | "else" => "if",
            "minContains" | "maxContains" => "contains",
            _ => key,
        };
        for key in [partner, key] {
            keywords.extend(self.held(key, depth, may_refer).map(|held| (key.to_owned(), held)));
        }
    }

    /// A value for the keyword `key`, unless it would go deeper than `depth`.
    pub(super) fn held(&mut self, key: &str, depth: usize, may_refer: bool) -> Option<Value> {
        let inner = |dice: &mut Dice| Some(dice.schema(depth.checked_sub(1)?, may_refer));
        Some(match key {
            "type" if self.below(2) == 0 => self.pick(&TYPES).into(),
            "type" => self.some(&TYPES).into(),
            "enum" => json!([
                self.pick(&TEXTS),
                self.below(3),
                self.pick(&[Value::Null, json!([]), json!(1.5)])
            ]),
            "const" => self.value(0),
            "pattern" => self.pick(&PATTERNS).into(),
            "multipleOf" => self.pick(&[json!(0.5), json!(1), json!(2), json!(3)]),
            "uniqueItems" => (self.below(4) > 0).into(),
            "required" => self.some(&NAMES).into(),
            "dependentRequired" => json!({self.pick(&NAMES): [self.pick(&NAMES)]}),
            "$ref" => may_refer.then(|| "#/$defs/shared".into())?,
            "properties" | "dependentSchemas" => self
                .some(&NAMES)
                .into_iter()
                .map(|name| Some((name, inner(self)?)))
                .collect::<Option<_>>()?,
            "patternProperties" => json!({self.pick(&PATTERNS): inner(self)?}),
            "anyOf" | "oneOf" if depth > 0 && self.below(2) == 0 => {
                let tagged = |tag| {
                    let mut option = json!({"type": "object", "required": ["a"], "properties": {"a": {"const": tag}, "b": inner(self)}});
                    self.add_keyword(option.as_object_mut().unwrap(), 3, depth - 1, may_refer);
                    option
                };
                ["a", "b", "ab"].map(tagged).into_iter().collect()
            }
            "allOf" | "anyOf" | "oneOf" | "prefixItems" => {
                (0..=self.below(3)).map(|_| inner(self)).collect::<Option<_>>()?
            }
            "additionalProperties" | "unevaluatedProperties" | "unevaluatedItems"
                if self.below(2) == 0 =>
            {
                false.into()
            }
            _ if ["min", "max", "exclusive"].iter().any(|start| key.starts_with(start)) => {
                self.below(4).into()
            }
            _ => inner(self)?,
        })
    }
}
