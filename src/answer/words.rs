//! Prose in an answer: its words, and the rule of unification that they name.

use unicode_normalization::UnicodeNormalization;

use crate::base::Span;
use crate::base::text::is_invisible;
use crate::syntax::characters::fold;
use crate::textbook::unification::Rule;

pub struct Word {
    /// In lower case, without accents and apostrophes.
    pub text: String,
    pub span: Span,
}

/// How the names of each rule begin, in the courses' languages.
const RULE_STEMS: [(Rule, &[&str]); 6] = [
    (Rule::Decompose, &["decomp", "descomp", "dekomp", "scompos", "zerleg"]),
    (Rule::Delete, &["trivial", "delet"]),
    (Rule::Swap, &["swap", "orient", "intercamb"]),
    (Rule::Eliminate, &["elim", "bind"]),
    (Rule::Clash, &["clash", "colis", "collis", "kollis", "conflict", "mismatch"]),
    (Rule::OccursCheck, &["occur", "ocurr", "ocorr", "infinit", "circular", "cyclic"]),
];

pub fn words(text: &str) -> Vec<Word> {
    let mut words = Vec::new();
    for written in text.split(|c| !is_part_of_a_word(c)) {
        if !written.is_empty() {
            words.push(Word { text: plain(written), span: Span::locate(written, text) });
        }
    }
    words
}

fn is_part_of_a_word(c: char) -> bool {
    let is_an_accent = ('\u{300}'..='\u{36f}').contains(&c);
    c.is_alphanumeric() || is_invisible(c) || fold(c) == '\'' || is_an_accent
}

fn plain(word: &str) -> String {
    word.chars().map(fold).nfd().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The rule that a word names, or could be about.
pub fn rule_named(word: &Word) -> Option<Rule> {
    for (rule, stems) in RULE_STEMS {
        if word.starts_with_any(stems) {
            return Some(rule);
        }
    }
    match word.text.as_str() {
        "del" => Some(Rule::Delete),
        "dec" => Some(Rule::Decompose),
        _ => None,
    }
}

impl Word {
    pub fn is_any(&self, list: &[&str]) -> bool {
        list.contains(&self.text.as_str())
    }

    pub fn starts_with_any(&self, stems: &[&str]) -> bool {
        stems.iter().any(|stem| self.text.starts_with(stem))
    }
}
