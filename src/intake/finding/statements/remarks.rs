//! What a remark does to an answer near it: it may end in a type of its own, or take the answer back.

use crate::answer::prose::has_reservation;
use crate::answer::words::words;
use crate::answer::wrappers::unwrapped;
use crate::intake::finding::subjects::{Subject, Subjects};

/// Each try reads all the rest of the sentence.
const MOST_PLACES_TRIED: usize = 40;

#[rustfmt::skip]
const DENIALS: &[&str] = &[
    "is wrong", "thats wrong", "its wrong", "was wrong", "wrong answer", "is incorrect", "was incorrect", "not correct",
    "not right", "not this", "not true", "ignore the line", "ignore the above", "ignore the answer", "ignore this",
    "ignore that", "ignore my", "disregard", "scratch that", "never mind", "my mistake", "a mistake", "i doubt",
    "take that back", "do not grade", "dont grade", "esta mal", "ist falsch", "est faux",
];

/// These deny only in a remark of a word or two.
const CURT_DENIALS: &[&str] = &["wrong", "incorrect", "nope", "oops", "ignore", "falsch", "incorrecto"];

/// Words by which a clause is about a part of the term, or of its type.
#[rustfmt::skip]
const PARTS: &[&str] = &[
    "argument", "arguments", "parameter", "parameters", "result", "returns", "return", "returning", "takes", "element",
    "elements", "input", "output", "component", "branch", "branches", "body", "helper", "list", "both", "each", "needs",
    "expects", "to", "with", "of", "for", "and", "an", "as",
];

/// A sentence that ends in a type, or in saying that there is none.
pub struct Conclusion {
    /// The words that lead up to it, from the last pause.
    clause: String,
    pub answer: String,
}

impl Conclusion {
    pub fn of(sentence: &str, subjects: &Subjects) -> Option<Conclusion> {
        let sentence = sentence.replace('`', "").replace("**", "");
        let text = unwrapped(&sentence);
        let mut places: Vec<usize> =
            text.rmatch_indices([' ', '\n']).take(MOST_PLACES_TRIED).map(|(at, _)| at).collect();
        places.reverse();
        for at in places {
            let (before, answer) = text.split_at(at);
            let follows_words = before.ends_with(|c: char| c.is_alphabetic() || ":,.".contains(c));
            if follows_words && subjects.is_plainly_an_answer(answer) {
                let before = before.trim_end_matches([',', '.']);
                let clause = before.rsplit([',', ';', '\n']).next().unwrap_or(before);
                let clause = clause.rsplit(". ").next().unwrap_or(clause);
                let clause = clause.rsplit(" so ").next().unwrap_or(clause);
                return Some(Conclusion { clause: clause.to_owned(), answer: answer.trim().to_owned() });
            }
        }
        None
    }

    /// Whether it gives the exercise another type than `answer`, and is not a step about a subterm or a helper.
    pub fn contradicts(&self, answer: &str, subject: &Subject) -> bool {
        !self.is_a_step(subject) && !subject.are_one_answer(&self.answer, answer)
    }

    fn is_a_step(&self, subject: &Subject) -> bool {
        let clause = words(&self.clause);
        let is_own_name = |written: &str| subject.name.as_deref() == Some(written);
        if clause.iter().any(|word| is_own_name(word.span.of(&self.clause)) || word.text == "answer") {
            return clause.iter().any(|word| word.is_any(&["argument", "takes", "returns"]));
        }
        let of_the_term = words(&subject.statement);
        let is_in_the_term = |text: &str| {
            text != "a" && text.starts_with(char::is_alphabetic) && of_the_term.iter().any(|word| word.text == text)
        };
        // Only the last words say what the type is of: "after unifying a and b we get τ" is of the whole.
        let is_of_a_part = clause.iter().rev().take(3).any(|word| word.is_any(PARTS));
        is_of_a_part
            || self.clause.contains(['=', '~', '>', '→'])
            || self.clause.contains("::")
            || clause.iter().any(|word| is_in_the_term(&word.text))
    }
}

/// Whether the text says that something near it is wrong.
pub fn is_a_denial(text: &str) -> bool {
    let all_words = words(text);
    if all_words.len() <= 2 && all_words.iter().any(|word| word.is_any(CURT_DENIALS)) {
        return true;
    }
    let mut spaced = " ".to_owned();
    for word in &all_words {
        spaced.push_str(&word.text);
        spaced.push(' ');
    }
    spaced == " no " || DENIALS.iter().any(|denial| spaced.contains(&format!(" {denial} ")))
}

/// "Wrong answer:", "not this:" and the like.
pub fn denies_what_follows(line: &str) -> bool {
    line.ends_with(':') && is_a_denial(line)
}

/// Whether a comment on the line of `answer` takes it back, or offers another.
pub fn takes_back(comment: &str, answer: &str, subject: &Subject, subjects: &Subjects) -> bool {
    let comment = comment.trim_matches(|c: char| c.is_whitespace() || "#-/*".contains(c));
    let comment = comment.strip_prefix("(*").and_then(|rest| rest.strip_suffix("*)")).unwrap_or(comment).trim();
    let offers_another = words(comment).first().is_some_and(|word| has_reservation(&word.text) && word.text != "not")
        && subjects.mentions_an_answer(comment);
    let conclusion = Conclusion::of(&format!("so {comment}"), subjects);
    offers_another || is_a_denial(comment) || conclusion.is_some_and(|found| found.contradicts(answer, subject))
}
