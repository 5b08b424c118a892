//! Syntax that is typed like a constant applied to its parts, but has no name that a term could use or bind.

use crate::base::Name;

/// A dialect that has one of these gives its type in its `[builtins]` table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Builtin {
    /// `-e` in a teaching dialect.
    Negate,
    /// `try e₁ with e₂`, where the handler is a plain term.
    Try,
    /// `case e of left(x) ⇝ e₁ | right(y) ⇝ e₂`
    CaseSum,
    /// `case e of [] ⇝ e₁ | h :: t ⇝ e₂`
    CaseList,
    /// `e₁; e₂`
    Sequence,
    /// `andalso` and `orelse`.
    Connective,
    /// `raise e`, where `raise` is a keyword and not a function.
    Raise,
    /// `try e with …` and `e handle …`, where the handler has cases.
    Handle,
    /// `while e₁ do e₂`
    While,
    /// `for i = e₁ to e₂ do e₃ done`
    For,
    /// `a.(i)`
    Index,
    /// `a.(i) <- e`
    Store,
    /// `[| e₁; …; eₙ |]`
    Array,
    /// `[||]`, which has no cell to change.
    EmptyArray,
    /// `assert e`
    Assert,
    /// `assert false`, which has every type.
    Absurd,
    /// What follows a guard that fails. It also stands for the value of a name that has only a signature.
    Next,
    /// A guarded alternative, and the alternatives after it.
    Either,
    /// `(+ e)`
    Section,
    /// `x <- e` in a `do` block.
    Bind,
    /// The same with a pattern that may not match.
    BindOrFail,
    /// A statement of a `do` block that binds nothing.
    Then,
    /// `[e₁ .. e₂]`
    Range,
    /// A generator in a list comprehension.
    Each,
    /// A condition in a list comprehension.
    Guarded,
}

impl Builtin {
    pub const ALL: [Builtin; 25] = [
        Builtin::Negate,
        Builtin::Try,
        Builtin::CaseSum,
        Builtin::CaseList,
        Builtin::Sequence,
        Builtin::Connective,
        Builtin::Raise,
        Builtin::Handle,
        Builtin::While,
        Builtin::For,
        Builtin::Index,
        Builtin::Store,
        Builtin::Array,
        Builtin::EmptyArray,
        Builtin::Assert,
        Builtin::Absurd,
        Builtin::Next,
        Builtin::Either,
        Builtin::Section,
        Builtin::Bind,
        Builtin::BindOrFail,
        Builtin::Then,
        Builtin::Range,
        Builtin::Each,
        Builtin::Guarded,
    ];

    /// Its key in `[builtins]`, and what a worked solution calls it.
    pub fn name(self) -> &'static str {
        match self {
            Builtin::Negate => "negate",
            Builtin::Try => "try",
            Builtin::CaseSum => "caseSum",
            Builtin::CaseList => "caseList",
            Builtin::Sequence => "sequence",
            Builtin::Connective => "connective",
            Builtin::Raise => "raise",
            Builtin::Handle => "handle",
            Builtin::While => "while",
            Builtin::For => "for",
            Builtin::Index => "index",
            Builtin::Store => "store",
            Builtin::Array => "array",
            Builtin::EmptyArray => "emptyArray",
            Builtin::Assert => "assert",
            Builtin::Absurd => "absurd",
            Builtin::Next => "next",
            Builtin::Either => "either",
            Builtin::Section => "section",
            Builtin::Bind => "bind",
            Builtin::BindOrFail => "bindOrFail",
            Builtin::Then => "then",
            Builtin::Range => "range",
            Builtin::Each => "each",
            Builtin::Guarded => "guarded",
        }
    }

    /// How a form's `means` refers to it, as in `%try $M $N`.
    pub fn spelling(self) -> Name {
        format!("%{}", self.name()).into()
    }

    pub fn from_spelling(word: &str) -> Option<Builtin> {
        let name = word.strip_prefix('%')?;
        Builtin::ALL.into_iter().find(|builtin| builtin.name() == name)
    }

    /// The word that a student writes for it, if it is one that an exercise can forbid.
    pub fn keyword(self) -> Option<&'static str> {
        match self {
            Builtin::Raise => Some("raise"),
            Builtin::Assert | Builtin::Absurd => Some("assert"),
            _ => None,
        }
    }
}
