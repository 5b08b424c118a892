//! What the words and signs between the sets of a run say.

use crate::answer::no_solution::{NEGATIONS, Reason, reason_among, says_there_is_none, withholds_belief};
use crate::answer::substitutions::{is_a_result_word, is_a_substitution_name};
use crate::answer::words::{Word, rule_named, words};
use crate::syntax::characters::fold;
use crate::textbook::unification::Rule;

/// Words that only join the others, or that the notes and `grade explain` put beside a step.
#[rustfmt::skip]
const FILLERS: &[&str] = &[
    "a", "and", "applied", "apply", "applying", "are", "both", "by", "check", "con", "de", "der", "die", "e", "el",
    "es", "final", "first", "general", "gives", "il", "is", "ist", "la", "last", "mit", "most", "of", "on", "par",
    "pela", "por", "regel", "regla", "regola", "regra", "rule", "same", "sides", "so", "the", "then", "to", "u",
    "using", "variable", "with", "com", "o", "y",
];
const APPROVALS: [&str; 2] = ["ok", "passes"];
const CALLS: [&str; 3] = ["unify", "unifica", "mgu"];

pub struct Prose<'a> {
    pub text: &'a str,
    words: Vec<Word>,
}

impl<'a> Prose<'a> {
    pub fn new(text: &'a str) -> Prose<'a> {
        Prose { text, words: words(text) }
    }

    /// The rules that it names or numbers.
    pub fn rules(&self) -> Vec<Rule> {
        let mut rules: Vec<Rule> = self.words.iter().filter_map(rule_numbered).collect();
        if let Some(rule) = self.rule_by_name() {
            rules.push(rule);
        }
        rules
    }

    /// In "eliminate, as X does not occur in τ" the rule is eliminate, and "occurs check ok" names none.
    fn rule_by_name(&self) -> Option<Rule> {
        let named: Vec<Rule> = self.words.iter().filter_map(rule_named).collect();
        // "Eliminación de par trivial" is delete.
        if named.contains(&Rule::Delete) {
            return Some(Rule::Delete);
        }
        if let Some(rule) = named.iter().find(|rule| !rule.fails()) {
            return Some(*rule);
        }
        match reason_among(&self.words) {
            Some(Reason::Rule(rule) | Reason::Suggested(rule)) if named.contains(&rule) => return Some(rule),
            Some(_) => return None,
            None => {}
        }
        let is_negated =
            self.words.iter().any(|word| word.is_any(NEGATIONS) || word.is_any(&APPROVALS)) && !self.has_failure_word();
        if is_negated || named.iter().any(|rule| *rule != named[0]) {
            return None;
        }
        named.first().copied()
    }

    fn has_failure_word(&self) -> bool {
        self.text.contains('⊥') || says_there_is_none(&self.words)
    }

    pub fn says_it_fails(&self) -> bool {
        self.has_failure_word() || self.rules().iter().any(|rule| rule.fails())
    }

    /// Whether it describes a way to fail in words that may be meant otherwise.
    pub fn only_suggests_a_rule(&self) -> bool {
        matches!(reason_among(&self.words), Some(Reason::Suggested(_)))
    }

    pub fn withholds_belief(&self) -> bool {
        withholds_belief(&self.words)
    }

    /// Whether it ends in `Unify(` or the like, whose arguments follow.
    pub fn opens_a_call(&self) -> bool {
        let Some(last) = self.words.last() else { return false };
        last.is_any(&CALLS) && self.text[last.span.end..].trim() == "("
    }

    pub fn ends_in_name_of_substitution(&self) -> bool {
        self.words.last().is_some_and(is_a_substitution_name)
    }

    /// Whether it says that what follows is the unifier.
    pub fn announces_the_result(&self) -> bool {
        self.words.iter().any(is_a_result_word) && !self.opens_a_call()
    }

    /// Whether it does, other than as in "there is no unifier of".
    pub fn offers_a_result(&self) -> bool {
        let Some(last) = self.words.iter().rposition(is_a_result_word) else { return false };
        let is_denied = self.words[last.saturating_sub(3)..last].iter().any(|word| word.is_any(NEGATIONS));
        !is_denied && !self.opens_a_call()
    }

    pub fn has_arrow(&self) -> bool {
        self.text.chars().any(|c| matches!(fold(c), '>' | '→' | '↦' | '⟼' | '⇒' | '⟹' | '⇝'))
    }

    /// Whether it is one of these signs, with nothing else but spaces and closing brackets.
    pub fn is_only(&self, signs: &[&str]) -> bool {
        signs.contains(&self.text.trim_matches(|c: char| c.is_whitespace() || c == ')'))
    }

    pub fn has_unknown_words(&self) -> bool {
        !self.words.iter().all(is_known)
    }
}

pub fn is_known(word: &Word) -> bool {
    word.is_any(FILLERS)
        || word.is_any(&CALLS)
        || is_a_result_word(word)
        || is_a_substitution_name(word)
        || rule_named(word).is_some()
        || rule_numbered(word).is_some()
}

fn rule_numbered(word: &Word) -> Option<Rule> {
    let index = ["1", "2", "3", "4", "5", "6"].iter().position(|digit| word.text == *digit);
    let raised = ["¹", "²", "³", "⁴", "⁵", "⁶"].iter().position(|digit| word.text == *digit);
    Rule::numbered(index.or(raised)? + 1)
}
