//! What one statement says.

use super::annotations::annotated;
use super::gather::Gathered;
use super::rejections::{answer_of_error, reported_as_rejected};
use super::remarks::{Conclusion, is_a_denial};
use super::signs::{definition_head, split_name};
use super::typings::{is_a_value, printed_value, stated_answer, typing};
use super::{Says, Stated, Statement};
use crate::answer::prose::{answer_in_sentence, has_reservation};
use crate::base::limits::ANSWER_BYTES;
use crate::base::text::strip_prefix_any_case;
use crate::intake::finding::subjects::Subjects;
use crate::intake::formats::comments::Role;

/// Adds the statement. A sentence adds one for each piece of code in it that says something.
pub fn read(gathered: Gathered, subjects: &Subjects, statements: &mut Vec<Statement>) {
    if gathered.text.is_empty() && !gathered.is_item {
        return;
    }
    if gathered.is_an_error {
        let says = answer_of_error(&gathered.text).map_or(Says::Other, Says::Reply);
        return statements.push(Statement { says, ..read_text("", &gathered, subjects) });
    }
    let mut whole = read_text(&without_markup(&gathered.text), &gathered, subjects);
    if ANSWER_BYTES.check(gathered.text.len()).is_err() || subjects.is_given(&whole.text) {
        return statements.push(whole);
    }
    let is_a_sentence = match &whole.says {
        Says::Other => gathered.role != Role::Code,
        Says::Typing { subject, .. } => whole.restates.is_empty() && is_a_heading(subject),
        _ => false,
    };
    let conclusion = if is_a_sentence { Conclusion::of(&gathered.text, subjects) } else { None };
    if !matches!(whole.says, Says::Other) {
        statements.push(whole);
    } else if gathered.role != Role::Code && is_a_denial(&gathered.text) && !subjects.mentions_an_answer(&gathered.text)
    {
        whole.says = Says::Denial;
        statements.push(whole);
    } else {
        read_sentence(whole, &gathered, subjects, statements);
    }
    if let Some(last) = statements.last_mut() {
        last.conclusion = conclusion;
    }
}

/// Whether what stands before a colon is a word such as "Correction", and not a name.
fn is_a_heading(subject: &str) -> bool {
    let is_capitalised = subject.len() > 2 && subject.starts_with(char::is_uppercase) && !is_a_value(subject);
    let is_an_id_with_a_word = subject.starts_with(|c: char| c.is_ascii_digit())
        && subject.split_once(" (").is_some_and(|(_, word)| word.starts_with(char::is_alphabetic));
    is_capitalised
        || is_an_id_with_a_word
        || ["final", "correction", "corrected", "edit", "update", "actually", "or", "no"].contains(&subject)
}

fn read_sentence(mut whole: Statement, gathered: &Gathered, subjects: &Subjects, statements: &mut Vec<Statement>) {
    if let Some(rejected) = reported_as_rejected(&whole.text) {
        let answer = Stated::guessed("untypable");
        whole.restates = subjects.restated_by(rejected);
        whole.restates.extend(subjects.named(rejected));
        if !whole.restates.is_empty() {
            whole.says = Says::Typing { subject: rejected.to_owned(), answer };
            return statements.push(whole);
        }
        if ["", "it", "this", "this one", "the term", "the expression"].contains(&rejected.to_lowercase().as_str()) {
            whole.says = Says::Answer(answer);
            return statements.push(whole);
        }
    }
    let sentence = gathered.text.as_str();
    let prose: String = sentence.split('`').step_by(2).collect();
    let is_reserved = has_reservation(&prose);
    let is_partly_lost = sentence.contains(char::REPLACEMENT_CHARACTER);
    if is_partly_lost || (is_reserved && subjects.mentions_an_answer(sentence)) {
        whole.says = Says::Hedge;
        return statements.push(whole);
    }
    let count_before = statements.len();
    if gathered.role != Role::Code {
        for code in sentence.split('`').skip(1).step_by(2) {
            let mut piece = read_text(code.trim(), gathered, subjects);
            if let Says::Typing { answer, .. } | Says::Answer(answer) | Says::Reply(answer) = &mut piece.says {
                answer.is_guess = true;
            }
            let is_denied = is_reserved && piece.answer().is_some();
            if !matches!(piece.says, Says::Other) && !is_denied {
                piece.is_item = piece.is_item && statements.len() == count_before;
                statements.push(piece);
            }
        }
    }
    if statements.len() > count_before {
        return;
    }
    if let Some(answer) = subjects.languages().find_map(|language| answer_in_sentence(sentence, language)) {
        whole.says = Says::Answer(Stated::guessed(answer));
    }
    statements.push(whole);
}

/// Without backticks and bold, if the statement is made of pieces in them. Inside a term they are Haskell's own.
fn without_markup(text: &str) -> String {
    let connectives =
        ["so ", "so, ", "hence ", "thus ", "therefore ", "therefore, ", "finally: ", "finally, ", "⊢ ", "|- "];
    let after_connective = connectives.iter().find_map(|word| strip_prefix_any_case(text, word));
    let text = after_connective.filter(|rest| rest.contains(" :") || rest.contains(" has type ")).unwrap_or(text);
    let after_opening =
        ["the type of ", "type of ", "el tipo de "].iter().find_map(|words| strip_prefix_any_case(text, words));
    let text = after_opening.unwrap_or(text);
    if text.starts_with('`') || text.starts_with("**") {
        return text.replace("**", "").replace('`', "").trim().to_owned();
    }
    text.to_owned()
}

fn read_text(text: &str, gathered: &Gathered, subjects: &Subjects) -> Statement {
    let text = text.trim_end_matches([';', ' ', '\n']);
    let mut statement = Statement {
        line: gathered.line,
        last_line: gathered.last_line,
        role: gathered.role,
        is_item: gathered.is_item,
        text: text.to_owned(),
        says: Says::Other,
        defines: None,
        restates: Vec::new(),
        conclusion: None,
    };
    if text.is_empty() || ANSWER_BYTES.check(text.len()).is_err() {
        return statement;
    }
    if !subjects.is_given(text) {
        if let Some(says) = printed_value(text, subjects) {
            statement.says = says;
            if let Some(code) = text.strip_prefix("val ")
                && gathered.role == Role::Code
            {
                // In Standard ML the same line may be a definition.
                statement.restates = subjects.restated_by(&format!("val {code}"));
                if !statement.restates.is_empty() {
                    statement.defines = defined_name(text);
                }
            }
            return statement;
        }
        if let Some(found) = annotated(text, subjects).or_else(|| typing(text, gathered.role, subjects)) {
            statement.defines = defined_name(found.subject);
            statement.restates = subjects.restated_by(found.subject);
            statement.says = Says::Typing { subject: found.subject.to_owned(), answer: found.answer };
            return statement;
        }
    }
    statement.restates = subjects.restated_by(text.trim_end_matches(['?', ':', '.']));
    if let Some((name, "" | ":")) = split_name(text)
        && name.len() > 2
    {
        statement.restates.extend(subjects.named(name));
    }
    if statement.restates.is_empty()
        && let Some(answer) = stated_answer(text, subjects)
    {
        statement.says = Says::Answer(answer);
        return statement;
    }
    // A sentence may hold an `=` too.
    if gathered.role == Role::Code || !statement.restates.is_empty() || !text.contains('`') {
        statement.defines = defined_name(text);
    }
    if !statement.restates.is_empty() || statement.defines.is_some() || gathered.text.ends_with(";;") {
        statement.says = Says::Code;
    }
    statement
}

fn defined_name(code: &str) -> Option<String> {
    let head = definition_head(code)?;
    if head.name == "_" { None } else { Some(head.name.to_owned()) }
}
