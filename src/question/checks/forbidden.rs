//! What an exercise may forbid a student's term to use.

use crate::base::diagnostic::{Diagnostic, Text};
use crate::base::text::likely_meant;
use crate::base::{Name, Span};
use crate::language::Language;
use crate::syntax::terms::{Builtin, Term, TermKind};

pub enum Forbidden {
    Annotations,
    Recursion,
    /// A name of the language, or a keyword such as `raise`.
    Name(Name),
}

impl Forbidden {
    /// Reads an entry of `forbid`.
    pub fn read(entry: &Text, language: &Language) -> Result<Forbidden, Diagnostic> {
        let written = entry.value.trim_matches(['(', ')', ' ']);
        let name = language.grammar.spelling(written.into());
        let is_a_keyword = Builtin::ALL.iter().any(|builtin| builtin.keyword() == Some(written));
        match written {
            "annotations" => return Ok(Forbidden::Annotations),
            "recursion" => return Ok(Forbidden::Recursion),
            _ if is_a_keyword || language.defines(&name) => return Ok(Forbidden::Name(name)),
            _ => {}
        }
        let help = match likely_meant(written, language.global_names().chain(["annotations", "recursion"])) {
            Some(meant) => format!("did you mean `{meant}`?"),
            None => "`forbid` lists \"annotations\", \"recursion\" and names of the language".to_owned(),
        };
        Err(entry.error(format!("there is no `{written}` to forbid")).help(help))
    }

    pub fn words(&self) -> String {
        match self {
            Forbidden::Annotations => "annotations".to_owned(),
            Forbidden::Recursion => "recursion".to_owned(),
            Forbidden::Name(name) => format!("`{}`", unqualified(name)),
        }
    }

    /// Where the term uses it, if it does.
    pub fn find_in(&self, term: &Term) -> Option<Span> {
        match self {
            Forbidden::Annotations => find_annotation(term),
            Forbidden::Recursion => term.recursion().or_else(|| find_name(term, |used| used == "fix")),
            Forbidden::Name(name) => find_name(term, |used| used == name || unqualified(used) == name),
        }
    }
}

fn find_annotation(term: &Term) -> Option<Span> {
    let annotated = term.subterms().filter(|subterm| !subterm.own_annotations().is_empty()).last()?;
    for pattern in annotated.patterns() {
        if !pattern.annotations().is_empty() {
            return Some(pattern.span);
        }
    }
    Some(annotated.span)
}

/// The first use of a name that the term does not bind itself.
fn find_name(term: &Term, is_it: impl Fn(&str) -> bool) -> Option<Span> {
    if let Some(free) = term.free_names().iter().find(|free| is_it(free.name)) {
        return Some(free.span);
    }
    for subterm in term.subterms() {
        let used = match &subterm.kind {
            TermKind::Global(name) => Some(name.as_str()),
            TermKind::Builtin(builtin) => builtin.keyword(),
            _ => None,
        };
        if used.is_some_and(&is_it) {
            return Some(subterm.span);
        }
    }
    None
}

/// A name as a student would know it: `List.hd` is `hd`.
pub fn unqualified(name: &str) -> &str {
    match name.rsplit_once('.') {
        Some((module, last)) if module.starts_with(char::is_uppercase) => last,
        _ => name,
    }
}
