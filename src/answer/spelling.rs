//! The ways in which people spell one variable, and one character.

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::Part;
use crate::base::Name;
use crate::base::text::is_invisible;
use crate::language::Language;
use crate::syntax::characters::fold;
use crate::syntax::types::lexer::{Lexer, Token};

const MOST_CHARACTERS_REMARKED: usize = 6;

/// A variable's name without the quotes and accents that people put on it in different ways.
pub fn stem(variable: &str) -> Name {
    let bare = variable.trim_matches(['\'', '?']);
    if bare.is_ascii() {
        return bare.into();
    }
    bare.nfd().filter(|c| c.is_alphanumeric() || *c == '_').collect()
}

/// What the spellings of one variable have in common.
#[derive(PartialEq, Eq, Hash)]
struct Identity {
    stem: Name,
    /// `''a` is not a spelling of `'a` where the language has equality variables.
    is_equality: bool,
}

impl Identity {
    fn of(variable: &str, language: &Language) -> Identity {
        let is_equality = language.typing.equality.is_some() && variable.starts_with("''");
        Identity { stem: stem(variable), is_equality }
    }
}

/// The answer with variables that share a [`stem`] all spelled as the first, or as the question's own. It is `None`
/// if there are no such variables.
pub fn merge_spellings(answer: &str, language: &Language, given: &[Name]) -> Option<String> {
    let mut spellings = FxHashMap::default();
    for name in given {
        spellings.insert(Identity::of(name, language), name.clone());
    }
    let mut lexer = Lexer::new(answer, Part::whole(answer).unwrapped().span(), &language.grammar.types);
    let mut merged = String::new();
    let mut copied_to = 0;
    loop {
        let (token, span) = lexer.next_token();
        let name = match token {
            Token::End => break,
            Token::Variable(name) => name,
            _ => continue,
        };
        let first = spellings.entry(Identity::of(&name, language)).or_insert_with(|| name.clone());
        if *first != name && !given.contains(&name) {
            merged.push_str(&answer[copied_to..span.start]);
            merged.push_str(first);
            copied_to = span.end;
        }
    }
    if copied_to == 0 {
        return None;
    }
    merged.push_str(&answer[copied_to..]);
    Some(merged)
}

/// A remark for each character that was skipped, or taken for another that looks like it.
pub fn unusual_characters(answer: &str) -> Vec<String> {
    let is_unusual = |c: &char| !c.is_ascii() && (is_invisible(*c) || fold(*c) != *c);
    let mut unusual: Vec<char> = answer.chars().filter(is_unusual).collect();
    unusual.sort_unstable();
    unusual.dedup();
    unusual.into_iter().take(MOST_CHARACTERS_REMARKED).map(remark_on).collect()
}

fn remark_on(c: char) -> String {
    let code = u32::from(c);
    if is_invisible(c) {
        format!("skipped the invisible character U+{code:04X}")
    } else if fold(c) == ' ' {
        format!("read U+{code:04X} as a space")
    } else {
        format!("read {c} (U+{code:04X}) as {}", fold(c))
    }
}
