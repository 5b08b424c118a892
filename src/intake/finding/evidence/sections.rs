//! The answer in what stands under an id, which may also restate the question, work towards the answer, or remark on it.

use super::names::is_variation_of;
use crate::answer::prose::starts_with_no_type;
use crate::answer::wrappers::{unwrapped, without_name};
use crate::base::Span;
use crate::intake::finding::candidate::{Candidate, Flaw, FoundBy};
use crate::intake::finding::outline::Outline;
use crate::intake::finding::statements::remarks::takes_back;
use crate::intake::finding::statements::{Says, Statement, Statements};
use crate::intake::finding::subjects::{Subject, squeezed};
use crate::intake::formats::comments::{self, Role};
use crate::question::AnswerForm;

/// How sure it is that a statement of a section gives the answer, from the least to the most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Bearing {
    InASentence,
    /// It gives a type to something that may be the term's value, or the student's name for the term.
    OfSomethingElse,
    Direct,
}

/// Whether the text can only be the answer as it stands. Nearly all are, so this is one quick look at each byte.
pub fn is_bare(text: &str, subject: &Subject) -> bool {
    if subject.form != AnswerForm::Type {
        return !text.contains('\n') && !text.starts_with("The ");
    }
    let bytes = text.as_bytes();
    let mut words_in_a_row = 0;
    let mut at = 0;
    while at < bytes.len() {
        let start = at;
        at += 1;
        match bytes[start] {
            b' ' => {}
            b'a'..=b'z' | b'A'..=b'Z' | b'\'' => {
                while at < bytes.len() && bytes[at].is_ascii_alphanumeric() {
                    at += 1;
                }
                words_in_a_row += 1;
                if words_in_a_row > 3 || is_a_word_of_prose(&bytes[start..at]) {
                    return false;
                }
            }
            b'=' if bytes.get(at) == Some(&b'>') => words_in_a_row = 0,
            b'-' if bytes.get(at) != Some(&b'-') => words_in_a_row = 0,
            b'\n' | b'\t' | b':' | b';' | b'=' | b'-' | b'`' | b'"' | b'/' | b'#' | b'|' => return false,
            b'(' if bytes.get(at) == Some(&b'*') => return false,
            _ => words_in_a_row = 0,
        }
    }
    !subject.is_restated_at_start_of(text)
}

#[rustfmt::skip]
fn is_a_word_of_prose(word: &[u8]) -> bool {
    matches!(
        word,
        b"is" | b"or" | b"es" | b"type" | b"aka" | b"so" | b"So" | b"Hence" | b"hence" | b"Thus" | b"thus" | b"Therefore"
            | b"therefore" | b"its" | b"ans" | b"get" | b"ok" | b"OK" | b"qed" | b"ghci" | b"checked" | b"compile"
    )
}

/// Narrows what stands under an id in a document down to the answer.
pub fn narrow<'a>(mut section: Candidate<'a>, outline: &Outline) -> Candidate<'a> {
    let subject = outline.subjects.get(section.exercise);
    if subject.form != AnswerForm::Type {
        return without_restated_question(section, subject);
    }
    let is_partly_lost = section.text.contains(char::REPLACEMENT_CHARACTER);
    if is_partly_lost {
        return section;
    }
    if starts_with_no_type(&section.text, &subject.language) {
        if is_taken_back_by_its_comment(&section.text, subject, outline) {
            section.flaw = Some(Flaw::IsHedged);
        }
        return section;
    }
    let statements = Statements::read(&comments::of_document(&section.text, outline.subjects.comment_style()), outline);
    let whole = unwrapped(without_name(unwrapped(&section.text), &subject.statement, &subject.language));
    let restates_a_term = |statement: &Statement| !statement.restates.is_empty() && statement.answer().is_none();
    if !statements.all.iter().any(restates_a_term) && outline.subjects.is_plainly_an_answer(whole) {
        if statements.all.iter().any(|statement| is_about_another_exercise(statement, section.exercise, outline)) {
            section.flaw = Some(Flaw::MayBeChance);
        }
        let is_a_step = |name: &&str| {
            subject.name.as_deref() != Some(*name) && subject.inner_names.iter().any(|inner| inner == name)
        };
        if statements
            .all
            .iter()
            .any(|statement| statement.restates.is_empty() && statement.typed_names().iter().any(is_a_step))
        {
            section.found_by = FoundBy::Guess;
        }
        if is_taken_back_by_its_comment(&section.text, subject, outline) {
            section.flaw = Some(Flaw::IsHedged);
        }
        return section;
    }
    match answer_among(&statements, section.exercise, outline) {
        Some(answer) => Candidate {
            line: section.line,
            found_by: answer.found_by.min(section.found_by),
            is_in_comment: section.is_in_comment,
            ..answer
        },
        None if has_two_signatures(&statements, section.exercise, outline) => {
            Candidate { flaw: Some(Flaw::IsHedged), ..section }
        }
        None => {
            if statements.all.iter().any(restates_a_term) {
                section.found_by = FoundBy::Guess;
            }
            Candidate { flaw: Some(Flaw::IsNoAnswer), ..section }
        }
    }
}

/// Whether the exercise's term or name is given two different types outside comments.
fn has_two_signatures(statements: &Statements, exercise: usize, outline: &Outline) -> bool {
    let mut types = Vec::new();
    for (index, statement) in statements.all.iter().enumerate() {
        if statement.role != Role::Comment && is_about(statements, index, exercise, outline) {
            types.extend(statement.answer().map(|answer| &answer.text));
        }
    }
    types.windows(2).any(|pair| !outline.subjects.get(exercise).are_one_answer(pair[0], pair[1]))
}

fn is_taken_back_by_its_comment(text: &str, subject: &Subject, outline: &Outline) -> bool {
    let answer = unwrapped(text);
    let comment = &text[Span::locate(answer, text).end..];
    comment.contains(char::is_alphabetic) && takes_back(comment, answer, subject, &outline.subjects)
}

/// The one answer that the statements with the most bearing give.
pub fn answer_among(statements: &Statements, exercise: usize, outline: &Outline) -> Option<Candidate<'static>> {
    let subject = outline.subjects.get(exercise);
    let mut best = None;
    let mut indices = Vec::new();
    for index in 0..statements.all.len() {
        let Some(bearing) = bearing(statements, index, exercise, outline) else { continue };
        if best < Some(bearing) {
            best = Some(bearing);
            indices.clear();
        }
        if best == Some(bearing) {
            indices.push(index);
        }
    }
    let last = *indices.last()?;
    let mut candidate = statements.candidate(last, exercise, FoundBy::Id)?;
    for index in indices {
        if !subject.are_one_answer(&statements.all[index].answer()?.text, &candidate.text) {
            return None;
        }
    }
    let is_about_it = is_about(statements, last, exercise, outline);
    let is_only_the_question = |(index, statement): (usize, &Statement)| {
        let is_code_under_it = candidate.is_in_comment && index > last && statement.role == Role::Code;
        index == last || statement.restates.contains(&exercise) || statement.text.is_empty() || is_code_under_it
    };
    let is_alone = statements.all.iter().enumerate().all(is_only_the_question);
    if !is_about_it && (best != Some(Bearing::Direct) || !is_alone) {
        candidate.found_by = FoundBy::Guess;
    }
    let is_doubted = |statement: &Statement| matches!(statement.says, Says::Hedge);
    let follows_a_type = !is_about_it
        && !statements.all[last].is_of_no_term()
        && matches!(&statements.all[last].says, Says::Typing { subject, .. } if outline.subjects.is_plainly_an_answer(subject));
    if follows_a_type
        || statements.all[last..].iter().any(is_doubted)
        || is_gainsaid(statements, last, &candidate, outline)
    {
        candidate.flaw = Some(Flaw::IsHedged);
    }
    Some(candidate)
}

/// Whether a remark denies the answer at `index`, or ends in another. Those beyond other code are about that code.
fn is_gainsaid(statements: &Statements, index: usize, candidate: &Candidate<'_>, outline: &Outline) -> bool {
    let exercise = candidate.exercise;
    let subject = outline.subjects.get(exercise);
    let is_on_topic = |statement: &&Statement| {
        let defines_another =
            statement.role == Role::Code && statement.defines.is_some() && statement.restates.is_empty();
        !defines_another && !is_about_another_exercise(statement, exercise, outline)
    };
    let contradicts = |statement: &Statement| {
        statement.conclusion.as_ref().is_some_and(|conclusion| conclusion.contradicts(&candidate.text, subject))
    };
    let mut above = statements.all[..index].iter().rev().take_while(is_on_topic);
    let mut below = statements.all[index + 1..].iter().take_while(is_on_topic);
    above.any(contradicts) || below.any(|statement| contradicts(statement) || matches!(statement.says, Says::Denial))
}

fn bearing(statements: &Statements, index: usize, exercise: usize, outline: &Outline) -> Option<Bearing> {
    let statement = &statements.all[index];
    let answer = statement.answer()?;
    if is_about(statements, index, exercise, outline) {
        return Some(Bearing::Direct);
    }
    let subject = outline.subjects.get(exercise);
    if let Says::Typing { subject: typed, .. } = &statement.says {
        if statement.is_of_no_term() {
            return Some(Bearing::OfSomethingElse);
        }
        let is_a_step = |name: &str| subject.inner_names.iter().any(|inner| inner == name);
        let first_name = typed.trim_start_matches('(').split([' ', ')']).next().unwrap_or(typed);
        let has_own_definition = statements.definition_of(first_name, index).is_some();
        if is_a_step(first_name) || has_own_definition || is_about_another_exercise(statement, exercise, outline) {
            return None;
        }
        return Some(Bearing::OfSomethingElse);
    }
    // A type that follows another term is that term's.
    let follows_other_code = index.checked_sub(1).is_some_and(|before| {
        let before = &statements.all[before];
        !before.restates.is_empty() && !before.restates.contains(&exercise)
    });
    if follows_other_code {
        return None;
    }
    Some(if answer.is_guess { Bearing::InASentence } else { Bearing::Direct })
}

/// Whether the statement gives a type to the exercise's own term or name.
fn is_about(statements: &Statements, index: usize, exercise: usize, outline: &Outline) -> bool {
    let statement = &statements.all[index];
    let own_name = outline.subjects.get(exercise).name.as_deref();
    let is_its_name = |name: &&str| {
        own_name.is_some_and(|own| own == *name || is_variation_of(name, own))
            || statements.definition_of(name, index).is_some_and(|definition| definition.restates.contains(&exercise))
    };
    statement.restates.contains(&exercise) || statement.typed_names().iter().any(is_its_name)
}

fn is_about_another_exercise(statement: &Statement, exercise: usize, outline: &Outline) -> bool {
    let mut exercises = statement.restates.clone();
    for name in statement.typed_names() {
        exercises.extend(outline.subjects.named(name));
    }
    !exercises.is_empty() && !exercises.contains(&exercise)
}

/// For the other kinds of question, whose answers run over lines: without a first line that only copies the question.
fn without_restated_question<'a>(section: Candidate<'a>, subject: &Subject) -> Candidate<'a> {
    if matches!(subject.form, AnswerForm::Working | AnswerForm::Tree) {
        return section;
    }
    let openings = ["The judgment is ", "The judgement is ", "The term is ", "The answer is "];
    if let Some(rest) = openings.iter().find_map(|opening| section.text.strip_prefix(opening)) {
        let text = rest.trim_end_matches('.').to_owned().into();
        return Candidate { text, found_by: FoundBy::Guess, ..section };
    }
    match section.text.split_once('\n') {
        Some((first, rest)) if subject.statements.contains(&squeezed(unwrapped(first))) => {
            Candidate { text: rest.trim_start().to_owned().into(), ..section }
        }
        _ => section,
    }
}
