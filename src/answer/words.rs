//! Prose in an answer: its words, and the rule of unification that they name.

use unicode_normalization::UnicodeNormalization;

use crate::base::Span;
use crate::base::text::is_invisible;
use crate::syntax::characters::fold;
use crate::textbook::unification::Rule;

/// The words of `text` in lower case and without accents, each with its place.
pub fn words(text: &str) -> Vec<(String, Span)> {
    let is_part =
        |c: char| c.is_alphanumeric() || is_invisible(c) || fold(c) == '\'' || ('\u{300}'..='\u{36f}').contains(&c);
    let plain = |word: &str| match word.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        true => word.to_ascii_lowercase(),
        false => word.chars().map(fold).nfd().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect(),
    };
    text.split(|c| !is_part(c))
        .filter(|word| !word.is_empty())
        .map(|word| (plain(word), Span::locate(word, text)))
        .collect()
}

/// The rule that some words name.
pub fn rule_named(words: &[(String, Span)]) -> Option<Rule> {
    const STEMS: [(&[&str], Rule); 6] = [
        (&["trivial", "delet"], Rule::Delete),
        (&["occur", "ocurr", "ocorr", "infinit", "circular", "cyclic"], Rule::OccursCheck),
        (&["clash", "colis", "collis", "kollis", "conflict", "mismatch"], Rule::Clash),
        (&["decomp", "descomp"], Rule::Decompose),
        (&["swap", "orient", "intercamb"], Rule::Swap),
        (&["elim", "bind"], Rule::Eliminate),
    ];
    let has = |stem: &&str| words.iter().any(|(word, _)| word.starts_with(stem));
    let short = |word: &(String, Span)| {
        [("del", Rule::Delete), ("dec", Rule::Decompose)].into_iter().find(|(name, _)| *name == word.0)
    };
    STEMS
        .iter()
        .find(|(stems, _)| stems.iter().any(has))
        .map(|(_, rule)| *rule)
        .or_else(|| Some(short(words.first()?)?.1))
}
