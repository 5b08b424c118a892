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
        Settings {
            dialect: table.text("dialect"),
            let_rule: table.get("let"),
            annotations: table.get("annotations"),
            unbound: table.get("unbound"),
            numerals: table.text("numerals"),
            types: table.texts("types").unwrap_or_default(),
            constants: table.texts("constants").unwrap_or_default(),
            declarations: table.texts("declarations").unwrap_or_default(),
            forms: read_forms(&table),
        }
    }

    pub fn for_dialect(name: &str) -> Settings {
        Settings { dialect: Some(Text::standalone("--dialect", name)), ..Settings::default() }
    }

    /// Equal for settings that say the same, wherever they were written. It shows where it ends, so the fingerprints
    /// of several layers can be joined into one key.
    pub fn fingerprint(&self) -> String {
        // Every field is named, so that a new one cannot be left out unnoticed.
        let Settings { dialect, let_rule, annotations, unbound, numerals, types, constants, declarations, forms } =
            self;
        let mut key = String::new();
        push_choice(&mut key, let_rule.map(|choice| choice as u8));
        push_choice(&mut key, annotations.map(|choice| choice as u8));
        push_choice(&mut key, unbound.map(|choice| choice as u8));
        push_texts(&mut key, dialect);
        push_texts(&mut key, numerals);
        push_texts(&mut key, types);
        push_texts(&mut key, constants);
        push_texts(&mut key, declarations);
        push_texts(&mut key, forms.iter().flat_map(|(syntax, means)| [syntax, means]));
        key
    }
}

fn read_forms(language: &Table<'_>) -> Vec<(Text, Text)> {
    let mut forms = Vec::new();
    for table in language.tables("form") {
        table.allow(&["syntax", "means"]);
        // Both are read before either is needed, so that both are reported if they are missing.
        let syntax = table.required("syntax", Table::text);
        let means = table.required("means", Table::text);
        if let (Some(syntax), Some(means)) = (syntax, means) {
            forms.push((syntax, means));
        }
    }
    forms
}

/// Adds a field to a fingerprint: the number of an enum's variant, if one was chosen.
fn push_choice(key: &mut String, variant: Option<u8>) {
    if let Some(variant) = variant {
        key.push_str(&variant.to_string());
    }
    key.push(';');
}

/// Adds a field to a fingerprint. Each text comes after its length, so nothing in it can pass for a separator.
fn push_texts<'a>(key: &mut String, texts: impl IntoIterator<Item = &'a Text>) {
    for text in texts {
        key.push_str(&format!("{}:{}", text.value.len(), text.value));
    }
    key.push(';');
}
