//! What each command means: what the student has defined, or else what is built in.

use std::sync::{Arc, LazyLock};

use rustc_hash::{FxHashMap, FxHashSet};

use super::macros::Macro;
use super::reader::{Reader, Step};
use super::{commands, symbols, trees};
use crate::base::Name;
use crate::syntax::characters::{GREEK, greek_letter};

pub type Action = fn(&mut Reader<'_>) -> Step;

#[derive(Clone)]
pub enum Meaning {
    Macro(Arc<Macro>),
    Symbol(&'static str),
    Letter(char),
    /// The combining character that it puts on its argument.
    Accent(char),
    Action(Action),
    /// `\iftrue`, `\iffalse`, or a switch made by `\newif`.
    Switch(bool),
    /// A command of a derivation tree, with its signature.
    Tree(&'static str, &'static str),
}

#[derive(Default)]
pub struct Definitions {
    own: FxHashMap<Name, Meaning>,
    /// The first meaning that the student gave to each name.
    first: FxHashMap<Name, Meaning>,
    /// The names that were used while they had no meaning.
    missed: FxHashSet<Name>,
}

static BUILT_IN: LazyLock<FxHashMap<Name, Meaning>> = LazyLock::new(all_built_in);

pub fn built_in(name: &str) -> Option<&'static Meaning> {
    BUILT_IN.get(name)
}

impl Definitions {
    pub fn meaning(&self, name: &str) -> Option<Meaning> {
        self.own(name).or_else(|| built_in(name)).cloned()
    }

    pub fn own(&self, name: &str) -> Option<&Meaning> {
        self.own.get(name)
    }

    pub fn define(&mut self, name: Name, meaning: Meaning) {
        self.first.entry(name.clone()).or_insert_with(|| meaning.clone());
        self.own.insert(name, meaning);
    }

    pub fn note_missed(&mut self, name: &str) {
        self.missed.insert(name.into());
    }

    /// The definitions that came after their first use, if there are any. With them the text is worth reading again.
    pub fn late_ones(mut self) -> Option<Definitions> {
        self.first.retain(|name, _| self.missed.contains(name));
        if self.first.is_empty() { None } else { Some(Definitions { own: self.first, ..Definitions::default() }) }
    }
}

fn all_built_in() -> FxHashMap<Name, Meaning> {
    let mut all = FxHashMap::default();
    let mut add = |names: &str, meaning: Meaning| {
        for name in names.split_whitespace() {
            all.insert(Name::from(name), meaning.clone());
        }
    };
    for (name, letter) in GREEK {
        add(name, Meaning::Letter(letter));
        let capital = name[..1].to_uppercase() + &name[1..];
        add(&format!("{capital} var{capital}"), Meaning::Letter(greek_letter(&capital).unwrap_or(letter)));
        add(&format!("up{name} text{name}"), Meaning::Letter(letter));
    }
    for (names, symbol) in symbols::SYMBOLS {
        add(names, Meaning::Symbol(symbol));
    }
    for (names, accent) in symbols::ACCENTS {
        add(names, Meaning::Accent(*accent));
    }
    for (signature, body, names) in commands::MACROS {
        add(names, Meaning::Macro(Arc::new(Macro::with_signature(signature, body))));
    }
    for (names, action) in commands::ACTIONS {
        add(names, Meaning::Action(*action));
    }
    for (signature, names) in trees::COMMANDS {
        for name in names.split_whitespace() {
            add(name, Meaning::Tree(name, signature));
        }
    }
    add("iftrue", Meaning::Switch(true));
    add("iffalse", Meaning::Switch(false));
    all.insert(" ".into(), Meaning::Action(trees::narrow_space));
    all
}
