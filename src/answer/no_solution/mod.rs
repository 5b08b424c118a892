//! The answer that there is none: "untypable", "no unifier", and the same in the courses' languages.

mod hedges;
mod reason;
mod vocabulary;

use self::hedges::Hedge;
pub use self::hedges::offers_an_alternative;
pub use self::reason::Reason;
pub use self::vocabulary::NEGATIONS;
use self::vocabulary::{
    ALTERNATIVES, DISBELIEFS, EVERYDAY_TYPING_STEMS, EXCUSES, INABILITIES, LEAD_INS, PHRASES, RETRACTIONS, REVERSALS,
    TYPING_STEMS, VAGUE_PHRASES, WRITER,
};
use super::Part;
use super::words::{Word, words};
use super::wrappers::unwrapped;
use crate::base::Name;
use crate::language::Language;
use crate::syntax::Parse;
use crate::syntax::characters::fold;

/// Someone says that there is no type or no unifier, and perhaps why.
#[derive(Clone, Copy, Debug)]
pub struct NoSolution {
    pub reason: Reason,
    /// Why a person should read the remark that comes with it, if one should.
    pub doubt: Option<&'static str>,
}

/// Only so many words after the phrase are searched for a second answer, since each search reads all the rest.
const MOST_WORDS_SEARCHED: usize = 200;

/// A sentence that opens with one of the [`PHRASES`] or [`VAGUE_PHRASES`].
struct Sentence<'a> {
    text: &'a str,
    words: Vec<Word>,
    /// The phrase is the words from `start` up to `end`.
    start: usize,
    end: usize,
    is_vague: bool,
}

impl NoSolution {
    /// Reads the part if it says that there is no solution. One that also offers a type is two answers in one.
    pub fn read(part: Part<'_>, language: &Language) -> Parse<Option<NoSolution>> {
        if part.text == "⊥" {
            return Ok(Some(NoSolution { reason: Reason::Unstated, doubt: None }));
        }
        if !could_be_prose(part.text, language) {
            return Ok(None);
        }
        let words = words(part.text);
        if is_only_a_failing_rule(&words) && !part.text.contains(['?', '>', '→']) {
            return Ok(Some(NoSolution { reason: Reason::given_in(&words, &[]), doubt: None }));
        }
        let Some(sentence) = Sentence::find(part.text, words, language) else { return Ok(None) };
        let hedge = sentence.hedge(language);
        if hedge == Some(Hedge::Plain) || sentence.is_reversed() || sentence.offers_another_answer(language) {
            let error = part.narrowed(sentence.remark()).error("this gives two answers, or takes the first one back");
            return Err(error.help("keep the one that you mean"));
        }
        if sentence.may_be_an_excuse(language) {
            let error = part.error("this may be a note to the marker, and not an answer");
            return Err(error.help("if you mean that there is no answer, write `untypable` or `no unifier`"));
        }
        let mut doubt = None;
        if hedge.is_some() || sentence.goes_on_with_an_answer(language) {
            doubt = Some("the remark after it may offer a second answer");
        } else if sentence.strays_from_typing(language) || sentence.is_a_confession() {
            doubt = Some("the remark after it does not seem to be about types, and may be an excuse");
        }
        Ok(Some(NoSolution { reason: sentence.reason(), doubt }))
    }
}

/// Whether a phrase that says so stands anywhere among the words, and is not denied as in "it does not fail".
pub fn says_there_is_none(words: &[Word]) -> bool {
    end_of_phrase(words).is_some()
}

/// The reason that the words give, if they say that there is no solution.
pub fn reason_among(words: &[Word]) -> Option<Reason> {
    let (through_phrase, remark) = words.split_at(end_of_phrase(words)?);
    Some(Reason::given_in(through_phrase, remark))
}

/// Whether the words leave open, or deny, what they go on to say: "I don't know if it fails".
pub fn withholds_belief(words: &[Word]) -> bool {
    let is_an_open_question = |pair: &[Word]| pair[0].text == "if" && pair[1].is_any(&["it", "its", "this", "there"]);
    words.iter().any(|word| word.is_any(DISBELIEFS))
        || is_about_the_writer(words)
        || words.windows(2).any(is_an_open_question)
}

fn is_about_the_writer(words: &[Word]) -> bool {
    words.windows(2).any(|pair| pair[0].is_any(WRITER) && pair[1].is_any(INABILITIES))
}

fn end_of_phrase(words: &[Word]) -> Option<usize> {
    let mut end_of_denied = 0;
    for start in 0..words.len() {
        if start < end_of_denied {
            continue;
        }
        for phrase in PHRASES.iter().chain(VAGUE_PHRASES) {
            let found = words[start..].iter().map(|word| word.text.as_str());
            if found.take(phrase.split(' ').count()).eq(phrase.split(' ')) {
                if !words[start.saturating_sub(2)..start].iter().any(|word| word.is_any(NEGATIONS)) {
                    return Some(start + phrase.split(' ').count());
                }
                end_of_denied = start + phrase.split(' ').count();
            }
        }
    }
    None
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
        let mut sentence = Sentence { text, words, start: 0, end: 0, is_vague: false };
        while sentence.words.get(sentence.start)?.is_any(LEAD_INS) && sentence.follows_directly(sentence.start) {
            sentence.start += 1;
        }
        let first_word = sentence.words[sentence.start].span.of(text);
        if language.grammar.types.find_exact(first_word).is_some() {
            return None;
        }
        let found = PHRASES.iter().chain(VAGUE_PHRASES).filter(|phrase| sentence.opens_with(phrase));
        let phrase = found.max_by_key(|phrase| phrase.len())?;
        sentence.end = sentence.start + phrase.split(' ').count();
        sentence.is_vague = VAGUE_PHRASES.contains(phrase);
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
        next.is_any(REVERSALS) && self.follows_directly(self.end) && !self.remark().starts_with(':')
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
        if word.is_any(RETRACTIONS) {
            return follows_a_pause && after.contains(['→', '>']);
        }
        let is_a_branch = word.text == "else" && self.words[self.end..index].iter().any(|word| word.text == "then");
        if !word.is_any(ALTERNATIVES) || is_a_branch {
            return false;
        }
        // Spanish `o` may also be a variable or an article, so it needs an answer after it.
        if follows_a_pause && (word.text.len() > 1 || is_an_answer(after, language)) {
            return true;
        }
        after.contains(['→', '>']) && is_an_answer(after.trim_end_matches(')'), language)
    }

    /// "Error: my computer broke" says nothing of the term, though "error" by itself does.
    fn may_be_an_excuse(&self, language: &Language) -> bool {
        let remark = &self.words[self.end..];
        if remark.iter().any(|word| word.starts_with_any(EXCUSES)) {
            return true;
        }
        self.is_vague && !remark.is_empty() && !self.is_plainly_about_typing(language)
    }

    fn is_plainly_about_typing(&self, language: &Language) -> bool {
        let names_a_type = |word: &Word| language.grammar.types.find(word.span.of(self.text)).is_some();
        self.remark().contains(['→', '>', '=', '≟', '≠', '∈'])
            || self.words[self.end..].iter().any(|word| word.starts_with_any(TYPING_STEMS) || names_a_type(word))
            || matches!(self.reason(), Reason::Rule(_) | Reason::BothRules)
    }

    /// Whether there is a remark, and nothing in it could be about the term: "cannot be typed before Monday".
    fn strays_from_typing(&self, language: &Language) -> bool {
        let remark = &self.words[self.end..];
        if remark.len() < 2 || self.is_plainly_about_typing(language) {
            return false;
        }
        let could_be_a_variable = |word: &Word| {
            word.text.chars().filter(|c| c.is_alphabetic()).count() == 1 && !word.is_any(&["a", "i", "e", "o"])
        };
        !remark.iter().any(|word| could_be_a_variable(word) || word.starts_with_any(EVERYDAY_TYPING_STEMS))
    }

    /// "Because I cannot do unification" is about the student, whatever else it mentions.
    fn is_a_confession(&self) -> bool {
        is_about_the_writer(&self.words[self.end..]) && !self.remark().contains(['→', '>', '=', '≟'])
    }

    fn reason(&self) -> Reason {
        Reason::given_in(&self.words[self.start..self.end], &self.words[self.end..])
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
    // Bindings are an answer even if their types are not this language's.
    let is_in_brackets = text.starts_with(['{', '[']) && text.ends_with(['}', ']']);
    if is_in_brackets && (text.contains(":=") || text.contains(['↦', '←'])) {
        return true;
    }
    let could_hold_bindings = text.starts_with(['{', '[']) && text.contains([':', '↦', '←', '/']);
    let composition = language.working.composition;
    could_hold_bindings && language.type_parser(text).all(|parser| parser.substitution(composition)).is_ok()
}
