//! One `[language]` table, as it was written.

use serde::Deserialize;

use crate::base::diagnostic::Text;
use crate::base::toml_table::Table;

#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub dialect: Option<Text>,
    pub let_rule: Option<LetRule>,
    pub annotations: Option<Annotations>,
    pub unbound: Option<Unbound>,
    pub numerals: Option<Text>,
    pub types: Vec<Text>,
    pub constants: Vec<Text>,
    pub declarations: Vec<Text>,
    /// The syntax of each form, and what it means.
    pub forms: Vec<(Text, Text)>,
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq, Hash)]
#[serde(rename_all = "kebab-case")]
pub enum LetRule {
    Mono,
    Poly,
    /// Only values are generalised.
    Value,
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq, Hash)]
#[serde(rename_all = "kebab-case")]
pub enum Annotations {
    /// A variable in an annotation is an unknown to be solved for.
    Flexible,
    /// It must work for every type.
    Rigid,
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq, Hash)]
#[serde(rename_all = "kebab-case")]
pub enum Unbound {
    Error,
    Untypable,
}

impl LetRule {
    pub fn words(self) -> &'static str {
        match self {
            LetRule::Mono => "monomorphic",
            LetRule::Poly => "polymorphic",
            LetRule::Value => "polymorphic for values only",
        }
    }
}

impl Settings {
    /// The `language` table inside `parent`, or empty settings.
    pub fn read(parent: &Table<'_>) -> Settings {
        let Some(table) = parent.table("language") else { return Settings::default() };
        table.allow(&[
            "dialect",
            "let",
            "annotations",
            "unbound",
            "numerals",
            "types",
            "constants",
            "declarations",
            "form",
        ]);
        let form = |form: &Table<'_>| {
            form.allow(&["syntax", "means"]);
            form.required("syntax", Table::text).zip(form.required("means", Table::text))
        };
        Settings {
            dialect: table.text("dialect"),
            let_rule: table.get("let"),
            annotations: table.get("annotations"),
            unbound: table.get("unbound"),
            numerals: table.text("numerals"),
            types: table.texts("types").unwrap_or_default(),
            constants: table.texts("constants").unwrap_or_default(),
            declarations: table.texts("declarations").unwrap_or_default(),
            forms: table.tables("form").iter().filter_map(form).collect(),
        }
    }

    pub fn for_dialect(name: &str) -> Settings {
        Settings { dialect: Some(Text::standalone("--dialect", name)), ..Settings::default() }
    }

    /// Equal for settings that say the same, wherever they were written.
    pub fn fingerprint(&self) -> String {
        let forms = self.forms.iter().flat_map(|(syntax, means)| [syntax, means]).collect();
        let lists: [Vec<&Text>; 6] = [
            self.dialect.iter().collect(),
            self.numerals.iter().collect(),
            self.types.iter().collect(),
            self.constants.iter().collect(),
            self.declarations.iter().collect(),
            forms,
        ];
        let values = lists.map(|list| list.into_iter().map(|text| &text.value).collect::<Vec<_>>());
        format!("{:?}", (self.let_rule, self.annotations, self.unbound, values))
    }
}
