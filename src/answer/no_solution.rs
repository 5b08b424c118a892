//! The answer that there is none: "untypable", "no unifier", and the same in the courses' languages.

use super::Part;
use super::words::{Word, rule_named, words};
use super::wrappers::unwrapped;
use crate::base::Name;
use crate::language::Language;
use crate::syntax::Parse;
use crate::syntax::characters::fold;
use crate::textbook::unification::Rule;

/// Someone says that there is no type or no unifier, and perhaps why.
#[derive(Clone, Copy, Debug)]
pub struct NoSolution {
    pub reason: Option<Rule>,
}

#[rustfmt::skip]
const PHRASES: &[&str] = &[
    "untypable", "untypeable", "not typable", "not typeable", "non typable", "ill typed", "illtyped", "type error",
    "typeerror", "not well typed", "no type", "has no type", "does not type", "doesnt type", "does not typecheck",
    "doesnt typecheck", "cannot be typed",
    "infinite type", "occurs check fails", "error", "fail", "fails", "failure", "no unifier", "no mgu",
    "not unifiable", "does not unify", "no solution", "unsolvable", "no tipa", "no es tipable", "no tipable",
    "no tiene tipo", "falla", "no unifica", "error de tipos", "mal tipada", "mal tipado", "falha", "nao tipavel",
    "nao e tipavel", "erro de tipo", "nicht wohlgetypt", "typfehler", "nicht typisierbar", "nicht unifizierbar",
    "keine losung", "non tipabile", "non e tipabile", "fallisce", "errore di tipo",
];
const LEAD_INS: [&str; 10] = ["the", "this", "it", "its", "term", "expression", "is", "a", "there", "mgu"];
/// Words that, straight after a phrase, turn it into its opposite or into a doubt.
const REVERSALS: [&str; 6] = ["error", "errors", "free", "maybe", "annotation", "annotations"];
const RETRACTIONS: [&str; 7] = ["actually", "edit", "sorry", "correction", "wait", "oops", "update"];
const ALTERNATIVES: [&str; 7] = ["or", "otherwise", "else", "o", "ou", "oder", "oppure"];

/// Only so many words after the phrase are searched for a second answer, since each search reads all the rest.
const MOST_WORDS_SEARCHED: usize = 200;

/// A sentence that opens with one of the [`PHRASES`].
struct Sentence<'a> {
    text: &'a str,
    words: Vec<Word>,
    /// The phrase is the words from `start` up to `end`.
    start: usize,
    end: usize,
}

impl NoSolution {
    /// Reads the part if it says that there is no solution. One that also offers a type is two answers in one.
    pub fn read(part: Part<'_>, language: &Language) -> Parse<Option<NoSolution>> {
        if !could_be_prose(part.text, language) {
            return Ok(None);
        }
        let words = words(part.text);
        if is_only_a_failing_rule(&words) && !part.text.contains(['?', '>', '→']) {
            return Ok(Some(NoSolution { reason: rule_named(&words) }));
        }
        let Some(sentence) = Sentence::find(part.text, words, language) else { return Ok(None) };
        if sentence.is_reversed() || sentence.offers_another_answer(language) {
            let error = part.narrowed(sentence.remark()).error("this gives two answers, or takes the first one back");
            return Err(error.help("keep the one that you mean"));
        }
        Ok(Some(NoSolution { reason: sentence.reason() }))
    }
}

fn could_be_prose(text: &str, language: &Language) -> bool {
    let opening = text.trim_start_matches(['*', '_', '(']);
    let first_word = opening.split([' ', ')']).next().unwrap_or(opening);
    let starts_with_a_variable = first_word.len() < 3 && first_word.contains(|c: char| c.is_ascii_digit());
    let starts_with_a_type = language.grammar.types.find_exact(first_word).is_some();
    let has_a_long_word = text.as_bytes().windows(3).any(|run| run.iter().all(u8::is_ascii_alphabetic));
    opening.starts_with(char::is_alphabetic) && has_a_long_word && !starts_with_a_variable && !starts_with_a_type
}

fn is_only_a_failing_rule(words: &[Word]) -> bool {
    match words {
        [only] => only.text == "clash",
        [first, second] => first.is_any(&["occurs", "occur"]) && second.text == "check",
        _ => false,
    }
}

impl<'a> Sentence<'a> {
    /// Finds the longest phrase after any words that only lead in to it.
    fn find(text: &'a str, words: Vec<Word>, language: &Language) -> Option<Sentence<'a>> {
        let mut sentence = Sentence { text, words, start: 0, end: 0 };
        while sentence.words.get(sentence.start)?.is_any(&LEAD_INS) && sentence.follows_directly(sentence.start) {
            sentence.start += 1;
        }
        let first_word = sentence.words[sentence.start].span.of(text);
        if language.grammar.types.find_exact(first_word).is_some() {
            return None;
        }
        let found = PHRASES.iter().filter(|phrase| sentence.opens_with(phrase));
        let length = found.map(|phrase| phrase.split(' ').count()).max()?;
        sentence.end = sentence.start + length;
        Some(sentence)
    }

    fn opens_with(&self, phrase: &str) -> bool {
        for (offset, expected) in phrase.split(' ').enumerate() {
            let index = self.start + offset;
            let is_there = self.words.get(index).is_some_and(|word| word.text == expected);
            if !is_there || !self.follows_directly(index) {
                return false;
            }
        }
        true
    }

    /// Whether nothing that could be part of a type stands between this word and the one before it.
    fn follows_directly(&self, index: usize) -> bool {
        if index == 0 {
            return true;
        }
        let between = &self.text[self.words[index - 1].span.end..self.words[index].span.start];
        between.chars().all(|c| matches!(fold(c), ' ' | '-' | '_' | '\n' | ':'))
    }

    /// All that follows the phrase.
    fn remark(&self) -> &'a str {
        &self.text[self.words[self.end - 1].span.end..]
    }

    /// "No type error", and "untypable?".
    fn is_reversed(&self) -> bool {
        if self.remark().trim_start().starts_with('?') {
            return true;
        }
        let Some(next) = self.words.get(self.end) else { return false };
        next.is_any(&REVERSALS) && self.follows_directly(self.end) && !self.remark().starts_with(':')
    }

    fn offers_another_answer(&self, language: &Language) -> bool {
        if is_an_answer(self.remark(), language) {
            return true;
        }
        let last = self.words.len().min(self.end + MOST_WORDS_SEARCHED);
        (self.end..last).any(|index| self.introduces_another_answer(index, language))
    }

    /// Whether the word is the "actually" of a retraction, or the "or" of a hedge.
    fn introduces_another_answer(&self, index: usize, language: &Language) -> bool {
        let word = &self.words[index];
        let before = self.text[..word.span.start].trim_end_matches(' ');
        let after = &self.text[word.span.end..];
        let follows_a_pause = index == self.end || before.ends_with([',', ';', '(', '.', '\n']);
        if word.is_any(&RETRACTIONS) {
            return follows_a_pause && after.contains(['→', '>']);
        }
        let is_a_branch = word.text == "else" && self.words[self.end..index].iter().any(|word| word.text == "then");
        if !word.is_any(&ALTERNATIVES) || is_a_branch {
            return false;
        }
        // Spanish `o` may also be a variable or an article, so it needs an answer after it.
        if follows_a_pause && (word.text.len() > 1 || is_an_answer(after, language)) {
            return true;
        }
        after.contains(['→', '>']) && is_an_answer(after.trim_end_matches(')'), language)
    }

    /// "A clash occurs" names one rule and only seems to name the other, so it counts as no reason.
    fn reason(&self) -> Option<Rule> {
        let mut reason = None;
        for index in self.start..self.words.len() {
            let Some(rule) = rule_named(&self.words[index..=index]) else { continue };
            if rule.fails() {
                if reason.is_some_and(|earlier| earlier != rule) {
                    return None;
                }
                reason = Some(rule);
            }
        }
        reason
    }
}

/// Whether the text is a type, the rest of one, or a substitution.
fn is_an_answer(text: &str, language: &Language) -> bool {
    let text = unwrapped(text.trim_start_matches(|c: char| c.is_whitespace() || ",;:./".contains(c)));
    if text.starts_with("->") || text.starts_with('→') {
        return true;
    }
    if let Ok(scheme) = language.read_scheme(text) {
        // In Haskell any sentence in lower case parses as a type.
        let is_a_word = |name: &Name| name.chars().filter(|c| c.is_alphabetic()).count() > 2 && !name.starts_with('\'');
        if !scheme.variables().iter().any(is_a_word) {
            return true;
        }
    }
    let could_hold_bindings = text.starts_with(['{', '[']) && text.contains([':', '↦', '←', '/']);
    let composition = language.working.composition;
    could_hold_bindings && language.type_parser(text).all(|parser| parser.substitution(composition)).is_ok()
}
