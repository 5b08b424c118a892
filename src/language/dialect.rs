//! The built-in dialects. Each is a TOML file with a `[language]` table like a teacher's, and a few private tables.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::Deserialize;

use super::ConstantKind;
use super::classes::ClassFile;
use super::settings::Settings;
use crate::base::Name;
use crate::base::diagnostic::{Diagnostics, File, Text};
use crate::base::toml_table::{Table, read_file};
use crate::syntax::terms::Builtin;
use crate::syntax::terms::grammar::Style;
use crate::syntax::types::printer::Notation;
use crate::syntax::types::sets::Composition;

pub const DEFAULT: &str = "hm";

const FILES: &[(&str, &str)] = &[
    ("hm", include_str!("dialects/hm.toml")),
    ("lambda", include_str!("dialects/lambda.toml")),
    ("lml", include_str!("dialects/lml.toml")),
    ("tapl", include_str!("dialects/tapl.toml")),
    ("l1", include_str!("dialects/l1.toml")),
    ("ocaml", include_str!("dialects/ocaml.toml")),
    ("sml", include_str!("dialects/sml.toml")),
    ("haskell", include_str!("dialects/haskell.toml")),
    ("haskell98", include_str!("dialects/haskell98.toml")),
];

pub struct Dialect {
    /// Its own settings, after those of the dialect that it extends.
    pub layers: Vec<Settings>,
    pub style: Style,
    pub notation: Notation,
    pub typing: Typing,
    pub working: Working,
    pub literals: Literals<String>,
    pub constructors: Vec<Text>,
    /// The `[builtins]` table: the type of each piece of built-in syntax that the dialect has.
    pub builtins: Vec<BuiltinType>,
    /// The `[constant-kinds]` table: the constants that a rule treats in a way of their own.
    pub constant_kinds: FxHashMap<Name, ConstantKind>,
    pub classes: Vec<ClassFile>,
}

/// An entry of the `[builtins]` table.
pub struct BuiltinType {
    pub builtin: Builtin,
    pub ty: Text,
}

/// The `[typing]` table: how the engine behaves beyond what a teacher may set.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Typing {
    /// Whether `let`, `match`, `if`, `;`, `raise`, `assert` and `[||]` are values when their parts are.
    pub compound_values: bool,
    /// Whether the variables that are only covariant in the type of a non-value are generalised all the same.
    pub generalise_covariant: bool,
    /// Whether `match` generalises the names in its patterns, as `let` does.
    pub generalise_match: bool,
    /// Whether `p as x` gives `x` the type of `p` read as a term, which may be more general than what `p` matched.
    pub generalise_alias: bool,
    /// Whether a constructor is written with exactly the fields that it was declared with, in brackets if several.
    pub exact_fields: bool,
    /// How a variable that the value restriction left over is named, where the language shows these.
    pub weak: Option<WeakNames>,
    pub annotation_scope: AnnotationScope,
    /// The class of the types that `''a` ranges over. Datatypes join it whenever they can.
    pub equality: Option<Name>,
    /// The class that a type needs if a literal pattern is to be compared with it.
    pub literal_patterns: Option<Name>,
    /// The types tried, in order, for a constrained variable that nothing else decides.
    pub defaults: Vec<String>,
    /// Names and keywords that have every type, or that lead to a term that has.
    pub divergent: Vec<Name>,
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "kebab-case")]
pub enum WeakNames {
    /// `'_weak1`
    Numbered,
    /// `_a`
    Lettered,
}

/// How far the same name means the same variable in annotations.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "kebab-case")]
pub enum AnnotationScope {
    #[default]
    Term,
    /// The outermost declaration that mentions it outside any inner one.
    Declaration,
    Annotation,
}

/// The `[working]` table: how the course writes things out by hand.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Working {
    pub algorithm: Option<Algorithm>,
    pub composition: Composition,
    pub letter_x_is_product: bool,
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "kebab-case")]
pub enum Algorithm {
    /// Rectify, annotate, generate constraints, and unify by Martelli-Montanari
    BuenosAires,
    /// The recursive solution(Γ, e, τ)
    Siegen,
    /// Pierce's constraint typing, and Robinson's unify
    Florence,
    /// collect, Unify and applysubs
    PortoAlegre,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Literals<T> {
    pub int: T,
    pub bool: T,
    pub float: Option<T>,
    pub char: Option<T>,
    pub string: Option<T>,
}

pub fn names() -> impl Iterator<Item = &'static str> {
    FILES.iter().map(|(name, _)| *name)
}

impl Dialect {
    pub fn load(name: &str, diagnostics: &Diagnostics) -> Option<Dialect> {
        let (_, text) = FILES.iter().find(|(known, _)| *known == name)?;
        let file = Arc::new(File { name: format!("the dialect {name}"), text: (*text).to_owned() });
        read_file(&file, diagnostics, |table| Dialect::read(&table))?
    }

    fn read(table: &Table<'_>) -> Option<Dialect> {
        table.allow(&[
            "extends",
            "language",
            "grammar",
            "print",
            "typing",
            "working",
            "literals",
            "constructors",
            "builtins",
            "constant-kinds",
            "class",
        ]);
        let settings = Settings::read(table);
        if let Some(base) = table.text("extends") {
            let mut dialect = Dialect::load(&base.value, table.diagnostics)?;
            dialect.layers.push(settings);
            return Some(dialect);
        }
        Some(Dialect {
            layers: vec![settings],
            style: table.required("grammar", Table::get)?,
            notation: table.required("print", Table::get)?,
            typing: table.get("typing").unwrap_or_default(),
            working: table.get("working").unwrap_or_default(),
            literals: table.required("literals", Table::get)?,
            constructors: table.texts("constructors").unwrap_or_default(),
            builtins: read_builtins(table),
            constant_kinds: table.get("constant-kinds").unwrap_or_default(),
            classes: table.get("class").unwrap_or_default(),
        })
    }
}

fn read_builtins(dialect: &Table<'_>) -> Vec<BuiltinType> {
    let Some(table) = dialect.table("builtins") else { return Vec::new() };
    table.allow(&Builtin::ALL.map(Builtin::name));
    let mut builtins = Vec::new();
    for builtin in Builtin::ALL {
        if let Some(ty) = table.text(builtin.name()) {
            builtins.push(BuiltinType { builtin, ty });
        }
    }
    builtins
}
