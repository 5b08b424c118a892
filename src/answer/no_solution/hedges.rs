//! A second answer that is offered in case the first is wrong: "untypable, possibly a -> a".

use super::vocabulary::{ALTERNATIVES, ANNOUNCEMENTS, CONDITIONS, HEDGES, LINKING_WORDS};
use super::{MOST_WORDS_SEARCHED, Sentence, is_an_answer};
use crate::answer::words::{Word, words};
use crate::language::Language;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Hedge {
    /// The remark is the second answer and nothing else.
    Plain,
    /// It stands among other words, and may be part of an explanation.
    Possible,
}

/// These are as common in working as before a second answer. `o` is also an article, and the sign of composition.
const EVERYDAY_WORDS: [&str; 9] = ["o", "case", "could", "except", "failing", "though", "although", "however", "vez"];
const HEDGES_OF_TWO_WORDS: [[&str; 2]; 8] = [
    ["o", "bien"],
    ["o", "si"],
    ["si", "no"],
    ["se", "nao"],
    ["tal", "vez"],
    ["if", "not"],
    ["if", "wrong"],
    ["is", "wrong"],
];

/// Whether some working has a word for an alternative. Those in `question` are names or keywords, and do not count.
pub fn offers_an_alternative(working: &str, question: &str) -> bool {
    let own_words = words(question);
    let is_own = |word: &Word| own_words.iter().any(|own| own.text == word.text);
    let is_a_hedge = |word: &Word| (word.is_any(ALTERNATIVES) || word.is_any(HEDGES)) && !word.is_any(&EVERYDAY_WORDS);
    let mut hedges: Vec<Word> = words(working).into_iter().filter(is_a_hedge).collect();
    hedges.sort_by(|one, other| one.text.cmp(&other.text));
    hedges.dedup_by(|one, other| one.text == other.text);
    hedges.iter().any(|word| !is_own(word))
        || working.lines().any(|line| line.trim_start().starts_with("o {") || line.trim_start().starts_with("o ["))
        || words(working).windows(2).any(|pair| {
            HEDGES_OF_TWO_WORDS.contains(&[pair[0].text.as_str(), pair[1].text.as_str()]) && !is_own(&pair[1])
        })
}

impl Sentence<'_> {
    /// Looks for a word that hedges, then any that only link, and then an answer.
    pub(super) fn hedge(&self, language: &Language) -> Option<Hedge> {
        let mut is_hedging = false;
        let mut has_explained = false;
        for index in self.end..self.words.len().min(self.end + MOST_WORDS_SEARCHED) {
            if self.starts_a_hedge(index) {
                is_hedging = true;
            } else if !self.words[index].is_any(LINKING_WORDS) {
                is_hedging = false;
                has_explained = true;
            }
            if !is_hedging {
                continue;
            }
            let start = self.words[index].span.end;
            let prose = self.words[index + 1..].iter().find(|word| self.is_prose(word, language));
            let offered = &self.text[start..prose.map_or(self.text.len(), |word| word.span.start)];
            let has_an_arrow = (offered.contains("->") || offered.contains('→')) && !offered.contains(['=', '≟', '≠']);
            if prose.is_none() && (has_an_arrow || is_an_answer(offered, language)) {
                return Some(if has_explained { Hedge::Possible } else { Hedge::Plain });
            }
            if has_an_arrow || offered.contains(":=") || offered.contains('↦') {
                return Some(Hedge::Possible);
            }
        }
        None
    }

    /// Whether the remark holds a judgment or a solution, or has a sentence such as "Final answer: a -> a".
    pub(super) fn goes_on_with_an_answer(&self, language: &Language) -> bool {
        let remark = self.remark();
        let has_a_turnstile = remark.contains('⊢') || (remark.contains("|-") && !remark.contains("|->"));
        let has_a_solution =
            (remark.contains("([") || remark.contains("({")) && (remark.contains('↦') || remark.contains(":="));
        if has_a_turnstile || has_a_solution {
            return true;
        }
        for sentence in remark.split(['\n', ';', '.']).take(MOST_WORDS_SEARCHED) {
            let words = words(sentence);
            let opening = words.iter().take_while(|word| word.is_any(LINKING_WORDS) || word.is_any(ANNOUNCEMENTS));
            let rest = &sentence[opening.last().map_or(0, |word| word.span.end)..];
            if is_an_answer(rest.trim_start_matches([' ', '=']), language) {
                return true;
            }
        }
        false
    }

    /// "But" and "if" are common in explanations too.
    fn starts_a_hedge(&self, index: usize) -> bool {
        let word = &self.words[index];
        if word.is_any(&["but", "pero", "mas", "aber", "ma", "mais"]) {
            return index == self.end;
        }
        if word.is_any(&["if", "si", "se", "wenn", "falls"]) {
            return self.words.get(index + 1).is_some_and(|next| next.is_any(CONDITIONS));
        }
        word.is_any(HEDGES)
    }

    fn is_prose(&self, word: &Word, language: &Language) -> bool {
        let written = word.span.of(self.text);
        let is_a_long_word = written.chars().filter(|c| c.is_lowercase()).count() > 2;
        let could_be_a_type = written.starts_with(char::is_uppercase) || language.grammar.types.find(written).is_some();
        word.is_any(LINKING_WORDS) || (is_a_long_word && !could_be_a_type)
    }
}
