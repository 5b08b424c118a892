//! The reason that a student gives for a failure. It may cost the mark, so it counts only if it is unmistakable.

use crate::answer::words::{Word, rule_named};
use crate::textbook::unification::Rule;

const WORDS_FOR_A_RULE: [&str; 6] = ["rule", "regla", "regra", "regel", "regola", "regle"];
const NEGATIONS: [&str; 9] = ["no", "not", "isnt", "without", "sin", "nao", "non", "nicht", "kein"];

/// The failing rule that the words call by its own name or number. "f occurs with both types" calls none, and "x
/// occurs in its own type, so the sides clash" speaks of both.
pub fn stated_in(words: &[Word]) -> Option<Rule> {
    let mut stated = None;
    let mut mentioned = Vec::new();
    for index in 0..words.len() {
        let is_denied = words[index.saturating_sub(2)..index].iter().any(|word| word.is_any(&NEGATIONS));
        if is_denied {
            continue;
        }
        if let Some(rule) = called_at(words, index) {
            stated = Some(rule);
            mentioned.push(rule);
        } else if let Some(rule) = rule_named(&words[index]) {
            mentioned.push(rule);
        }
    }
    let stated = stated?;
    let mentions_the_other = mentioned.iter().any(|rule| rule.fails() && *rule != stated);
    if mentions_the_other { None } else { Some(stated) }
}

fn called_at(words: &[Word], index: usize) -> Option<Rule> {
    let word = &words[index];
    let is_before = |next: &[&str]| words.get(index + 1).is_some_and(|word| word.is_any(next));
    let is_a_rule_number = words.len() == 1 || (index > 0 && words[index - 1].is_any(&WORDS_FOR_A_RULE));
    match word.text.as_str() {
        "5" if is_a_rule_number => Some(Rule::Clash),
        "6" if is_a_rule_number => Some(Rule::OccursCheck),
        "clash" | "colision" | "colisao" | "collision" | "collisione" | "kollision" => Some(Rule::Clash),
        "occurs" | "occur" | "occurrence" if is_before(&["check"]) => Some(Rule::OccursCheck),
        "infinite" | "circular" | "cyclic" if is_before(&["type"]) => Some(Rule::OccursCheck),
        "occurscheck" => Some(Rule::OccursCheck),
        _ => None,
    }
}
