//! The reason that a student gives for a failure. It may cost the mark, so it counts only if it is unmistakable.

use super::vocabulary::{ALTERNATIVES, NEGATIONS};
use crate::answer::words::{Word, rule_named};
use crate::textbook::unification::Rule;

const WORDS_FOR_A_RULE: [&str; 8] = ["rule", "rules", "regla", "reglas", "regra", "regel", "regola", "regle"];
const CONJUNCTIONS: [&str; 5] = ["and", "y", "e", "und", "et"];

/// How words begin that describe a failure without naming its rule.
const DESCRIPTIONS: [(Rule, &[&str]); 2] = [
    (Rule::Clash, &["incompat", "differ", "diferen", "distint", "constructor", "verschieden"]),
    (
        Rule::OccursCheck,
        &["itself", "self", "recursi", "rekursi", "cycl", "ciclic", "loop", "contain", "contien", "unendlich"],
    ),
];
const PREPOSITIONS: [&str; 7] = ["in", "inside", "within", "on", "en", "em", "dentro"];

/// In so few words there is no room for an explanation, only for a list.
const MOST_WORDS_OF_A_LIST: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    Unstated,
    Rule(Rule),
    /// "The types do not match" points to one rule, but does not name it.
    Suggested(Rule),
    /// "Clash or occurs check".
    BothRules,
}

/// A failing rule that a word speaks of and does not deny.
struct Mention {
    rule: Rule,
    index: usize,
    /// Whether it is called by its own name or number. "f occurs with both types" calls none.
    is_by_name: bool,
}

impl Reason {
    /// The reason in a phrase and the remark after it. "x occurs in its own type, so the sides clash" speaks of both
    /// rules, but neither states one nor offers a choice.
    pub(super) fn given_in(phrase: &[Word], remark: &[Word]) -> Reason {
        let in_phrase = mentions(phrase);
        let in_remark = mentions(remark);
        let mut called = in_phrase.iter().chain(&in_remark).filter(|mention| mention.is_by_name);
        let first_called = called.next().map(|mention| mention.rule);
        if called.any(|mention| Some(mention.rule) != first_called) || offers_a_choice(remark, &in_remark) {
            return Reason::BothRules;
        }
        let Some(rule) = first_called else { return Reason::suggested_by(remark) };
        let is_in_phrase = in_phrase.iter().any(|mention| mention.is_by_name);
        let mentions_the_other = in_remark.iter().any(|mention| mention.rule != rule);
        if mentions_the_other && !is_in_phrase { Reason::Unstated } else { Reason::Rule(rule) }
    }

    /// The rule that a remark describes, if it describes only one.
    fn suggested_by(remark: &[Word]) -> Reason {
        let mut rules = Vec::new();
        for Mention { rule, index, .. } in mentions(remark) {
            // "x occurs in its own type" is the occurs check, and "f occurs with two types" is not.
            let is_a_verb = remark[index].starts_with_any(&["occur", "ocurr", "ocorr"]);
            if !is_a_verb || remark.get(index + 1).is_none_or(|next| next.is_any(&PREPOSITIONS)) {
                rules.push(rule);
            }
        }
        for (rule, stems) in DESCRIPTIONS {
            if remark.iter().any(|word| word.starts_with_any(stems)) {
                rules.push(rule);
            }
        }
        // "The types do not match" is a clash, and "a does not match a → b" is not.
        let has_a_variable = remark.iter().any(|word| word.text.chars().count() == 1);
        if !has_a_variable && remark.iter().any(|word| word.text == "match") {
            rules.push(Rule::Clash);
        }
        match rules.first() {
            Some(first) if rules.iter().all(|rule| rule == first) => Reason::Suggested(*first),
            _ => Reason::Unstated,
        }
    }
}

fn mentions(words: &[Word]) -> Vec<Mention> {
    let mut mentions = Vec::new();
    // A denial is used up by the first rule after it, as in "no clash, occurs check".
    let mut after_last_rule = 0;
    for index in 0..words.len() {
        let called = called_at(words, index);
        let Some(rule) = called.or(rule_named(&words[index])) else { continue };
        let before = &words[index.saturating_sub(2).max(after_last_rule)..index];
        if rule.fails() && !before.iter().any(|word| word.is_any(NEGATIONS)) {
            mentions.push(Mention { rule, index, is_by_name: called.is_some() });
        }
        after_last_rule = index + 1;
    }
    mentions
}

/// "A mismatch or something circular".
fn offers_a_choice(words: &[Word], mentions: &[Mention]) -> bool {
    for pair in mentions.windows(2) {
        let has_an_or = words[pair[0].index..pair[1].index].iter().any(|word| word.is_any(ALTERNATIVES));
        if pair[0].rule != pair[1].rule && (has_an_or || words.len() <= MOST_WORDS_OF_A_LIST) {
            return true;
        }
    }
    false
}

/// Whether the word is one of the numbers in "rule 5 or 6", or in a remark that has only such numbers.
fn is_a_rule_number(words: &[Word], index: usize) -> bool {
    let is_in_a_list =
        |word: &Word| word.is_any(&["5", "6"]) || word.is_any(ALTERNATIVES) || word.is_any(&CONJUNCTIONS);
    if words.len() <= MOST_WORDS_OF_A_LIST && words.iter().all(is_in_a_list) {
        return true;
    }
    let mut before = words[..index].iter().rev().take(MOST_WORDS_OF_A_LIST);
    before.find(|word| !is_in_a_list(word)).is_some_and(|word| word.is_any(&WORDS_FOR_A_RULE))
}

fn called_at(words: &[Word], index: usize) -> Option<Rule> {
    let word = &words[index];
    let is_before = |next: &[&str]| words.get(index + 1).is_some_and(|word| word.is_any(next));
    match word.text.as_str() {
        "5" if is_a_rule_number(words, index) => Some(Rule::Clash),
        "6" if is_a_rule_number(words, index) => Some(Rule::OccursCheck),
        "clash" | "colision" | "colisao" | "collision" | "collisione" | "kollision" => Some(Rule::Clash),
        "occurs" | "occur" | "occurrence" if is_before(&["check"]) => Some(Rule::OccursCheck),
        "infinite" | "circular" | "cyclic" if is_before(&["type"]) => Some(Rule::OccursCheck),
        "occurscheck" => Some(Rule::OccursCheck),
        _ => None,
    }
}
