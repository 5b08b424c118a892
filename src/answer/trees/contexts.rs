//! The Γ of a line, which may be spelt out, be named, or extend one that is named.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::source::{Definition, Named, name_of};
use crate::base::Name;
use crate::base::limits::{Budget, DEPTH, LINE_VARIABLES};
use crate::base::text::clip;
use crate::derivation::drawing::Assumptions;
use crate::infer::given::GivenTerm;
use crate::syntax::types::Scheme;
use crate::syntax::types::parser::TypeParser;

const EMPTY: [&str; 10] = ["", "∅", "Ø", "ø", "·", "⋅", "•", ".", "ε", "empty"];

/// The cause of a line's being unreadable.
pub type Read<T> = Result<T, String>;

pub struct Contexts<'a> {
    given: &'a GivenTerm,
    definitions: FxHashMap<Name, &'a str>,
    /// The names that have been given two meanings, and whether a line has used one.
    ambiguous: FxHashSet<Name>,
    pub has_guessed: bool,
    /// By their text. Most lines repeat the context of another.
    known: FxHashMap<&'a str, Rc<Assumptions>>,
    /// The names whose definitions are being read.
    open: Vec<Name>,
    pub budget: Budget,
}

impl<'a> Contexts<'a> {
    pub fn new(given: &'a GivenTerm) -> Contexts<'a> {
        Contexts {
            given,
            definitions: FxHashMap::default(),
            ambiguous: FxHashSet::default(),
            has_guessed: false,
            known: FxHashMap::default(),
            open: Vec::new(),
            budget: Budget::default(),
        }
    }

    /// The first meaning of a name holds.
    pub fn define(&mut self, Definition { name, text }: Definition<'a>) {
        let first = *self.definitions.entry(name.clone()).or_insert(text);
        if !first.split_whitespace().eq(text.split_whitespace()) {
            self.ambiguous.insert(name);
        }
    }

    pub fn definition_of(&mut self, name: &Name) -> Option<&'a str> {
        self.has_guessed |= self.ambiguous.contains(name);
        self.definitions.get(name).copied()
    }

    pub fn read(&mut self, text: &'a str) -> Read<Rc<Assumptions>> {
        let text = text.trim();
        if let Some(known) = self.known.get(text) {
            return Ok(known.clone());
        }
        let context = match (inline_definition(text), name_of(text)) {
            (Some(Definition { name, text }), _) => self.read_definition(name, text)?,
            (None, Some((name, Named::Context))) => self.named(name)?,
            _ => {
                let mut context = Assumptions::new();
                self.extend(&mut context, text, 0)?;
                Rc::new(context)
            }
        };
        // Inside its own definition a name means something else.
        if self.open.is_empty() || !text.contains(self.open[self.open.len() - 1].as_str()) {
            self.known.insert(text, context.clone());
        }
        Ok(context)
    }

    fn read_definition(&mut self, name: Name, text: &'a str) -> Read<Rc<Assumptions>> {
        DEPTH.check(self.open.len()).map_err(|limit| format!("its context is past {limit}"))?;
        self.budget.spend(self.open.len() / 16).map_err(|limit| format!("its context is past {limit}"))?;
        self.open.push(name);
        let context = self.read(text);
        self.open.pop();
        context
    }

    /// A plain `Γ` or `E` that has not been defined is the exercise's, and so is the second in `Γ = Γ, x : τ`.
    fn named(&mut self, name: Name) -> Read<Rc<Assumptions>> {
        match self.definition_of(&name) {
            Some(text) if !self.open.contains(&name) => self.read_definition(name, text),
            _ if ["Γ", "Γ0", "E"].contains(&name.as_str()) => {
                Ok(Rc::new(self.given.context.iter().map(|(name, scheme)| (name.clone(), scheme.clone())).collect()))
            }
            _ => Err(format!("`{name}` is not defined")),
        }
    }

    fn extend(&mut self, context: &mut Assumptions, text: &'a str, depth: usize) -> Read<()> {
        const MOST_BRACKETS: usize = 8;
        for entry in entries(text) {
            let (word, rest) = entry.split_at(entry.find(['[', '{', '(', ' ', '+']).unwrap_or(entry.len()));
            let rest = rest.trim_start_matches([' ', '+']);
            let inside = rest.strip_prefix(['[', '{', '(']).and_then(|rest| rest.strip_suffix([']', '}', ')']));
            let name =
                name_of(word).filter(|(_, named)| *named == Named::Context && (rest.is_empty() || inside.is_some()));
            if name.is_none() && !(word.is_empty() && inside.is_some()) && !EMPTY.contains(&entry) {
                self.add_assumption(context, entry)?;
                continue;
            }
            if let Some((name, _)) = name {
                let named = self.named(name)?;
                let size: usize = named.values().map(|scheme| scheme.body.size()).sum();
                self.budget.spend(4 * size).map_err(|limit| format!("its context is past {limit}"))?;
                context.extend(named.iter().map(|(name, scheme)| (name.clone(), scheme.clone())));
            }
            match inside {
                Some(_) if depth == MOST_BRACKETS => return Err("its context is in too many brackets".to_owned()),
                Some(inside) => self.extend(context, inside, depth + 1)?,
                None => {}
            }
        }
        Ok(())
    }

    fn add_assumption(&self, context: &mut Assumptions, entry: &str) -> Read<()> {
        let language = &self.given.language;
        let Some((name, scheme)) = split_assumption(entry) else {
            return Err(format!("`{}` in its context is not `x : τ`", clip(entry, 40)));
        };
        let entry = format!("{name} : {}", with_usual_signs(scheme));
        let (name, scheme) = language.type_parser(&entry).all(TypeParser::assumption).map_err(|error| error.cause)?;
        if name.starts_with('λ') {
            return Err(format!("`{name}` in its context is not a name"));
        }
        check_variables(&scheme)?;
        context.insert(language.grammar.spelling(name), scheme);
        Ok(())
    }
}

/// Comparing two schemes takes longer the more variables they have.
pub fn check_variables(scheme: &Scheme) -> Read<()> {
    LINE_VARIABLES
        .check(scheme.bound.len().max(scheme.variables().len()))
        .map_err(|limit| format!("it is past {limit}"))
}

/// `Γ1 = …` in front of a turnstile.
pub fn inline_definition(context: &str) -> Option<Definition<'_>> {
    let (word, text) = context.split_once('=')?;
    match name_of(word.trim_end_matches(':').trim())? {
        (name, Named::Context) => Some(Definition { name, text: text.trim() }),
        _ => None,
    }
}

/// The name and the scheme of `x : σ`, `x ↦ σ` or Siegen's `σ/x`.
fn split_assumption(entry: &str) -> Option<(&str, &str)> {
    if !entry.contains([':', '↦']) {
        return entry.rsplit_once('/').map(|(scheme, name)| (name.trim(), scheme));
    }
    let after_operator = if entry.starts_with('(') { entry.find(')')? } else { 0 };
    let (at, sign) = entry[after_operator..].match_indices([':', '↦']).next()?;
    let (name, rest) = entry.split_at(after_operator + at);
    Some((name.trim(), rest[sign.len()..].trim_start_matches([':', ' '])))
}

/// The scheme with `→` for `⇒`, and with `∀'a.` for CoPL's `'a.`.
pub fn with_usual_signs(scheme: &str) -> String {
    let mut scheme = scheme.trim();
    if let Some(inside) = scheme.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'))
        && (inside.starts_with('∀') || inside.starts_with("forall"))
    {
        scheme = inside;
    }
    let scheme = scheme.replace('⇒', "→").replace("=>", "->");
    let is_variables = |before: &str| before.split_whitespace().all(|word| word.starts_with(['\'', '’']));
    match scheme.split_once('.') {
        Some((before, _)) if is_variables(before) => format!("∀{scheme}"),
        _ => scheme,
    }
}

/// The text cut at each `,`, `;` or `∪` that is in no brackets, and is not among the variables of `∀a, b.`.
pub fn entries(text: &str) -> Vec<&str> {
    let mut entries = Vec::new();
    let mut depth = 0_usize;
    let mut is_in_quantifier = false;
    let mut start = 0;
    for (at, c) in text.char_indices() {
        match c {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            '∀' => is_in_quantifier = true,
            'f' if text[at..].starts_with("forall") => is_in_quantifier = true,
            '.' => is_in_quantifier = false,
            'U' if depth == 0 && is_ascii_union(text, at) => {
                entries.push(text[start..at].trim());
                start = at + 1;
            }
            ',' | ';' | '∪' if depth == 0 && !is_in_quantifier => {
                entries.push(text[start..at].trim());
                start = at + c.len_utf8();
            }
            _ => {}
        }
    }
    entries.push(text[start..].trim());
    entries
}

/// A `U` before a set is no type variable.
fn is_ascii_union(text: &str, at: usize) -> bool {
    text[..at].ends_with(' ') && text[at + 1..].strip_prefix(' ').is_some_and(|rest| rest.starts_with(['{', 'C', '∅']))
}
