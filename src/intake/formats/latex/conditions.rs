//! `\if… \else … \fi`. Of a condition that cannot be decided neither branch is read, and a person is told.

use super::counters::number;
use super::macros::Macro;
use super::meanings::Meaning;
use super::reader::{Reader, Step};
use super::tokens::Token;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stop {
    AtElseOrFi,
    AtFi,
}

/// Goes on with the branch that holds.
pub fn decide(reader: &mut Reader<'_>, holds: bool) {
    if !holds {
        skip(reader, Stop::AtElseOrFi);
    }
}

/// An `\else` that is reached ends the branch that held.
pub fn otherwise(reader: &mut Reader<'_>) -> Step {
    skip(reader, Stop::AtFi);
    Ok(())
}

/// `\newif\ifshown` also defines `\showntrue` and `\shownfalse`.
pub fn new_switch(reader: &mut Reader<'_>) -> Step {
    if let [Token::Command(name)] = reader.input.argument().as_slice()
        && let Some(stem) = name.strip_prefix("if")
    {
        reader.define(name.clone(), Meaning::Switch(false));
        for value in ["true", "false"] {
            let setter = Macro::with_signature("", &format!(r"\let\{name}\if{value}"));
            reader.define(format!("{stem}{value}").into(), Meaning::Macro(setter.into()));
        }
    }
    Ok(())
}

/// People hide text with `\if0 … \fi`, since 0 is not the character that comes next.
pub fn if_same_character(reader: &mut Reader<'_>) -> Step {
    reader.input.skip_blanks();
    match (reader.input.next_token(), reader.input.next_token()) {
        (Some(first @ Token::Character(_)), Some(second @ (Token::Character(_) | Token::Blank(..)))) => {
            decide(reader, first == second);
        }
        _ => skip_undecided(reader),
    }
    Ok(())
}

pub fn if_number(reader: &mut Reader<'_>) -> Step {
    let left = number(reader);
    reader.input.skip_blanks();
    let relation = reader.input.next_token();
    match (left, relation, number(reader)) {
        (Some(left), Some(Token::Character('<')), Some(right)) => decide(reader, left < right),
        (Some(left), Some(Token::Character('=')), Some(right)) => decide(reader, left == right),
        (Some(left), Some(Token::Character('>')), Some(right)) => decide(reader, left > right),
        _ => skip_undecided(reader),
    }
    Ok(())
}

pub fn if_maths(reader: &mut Reader<'_>) -> Step {
    decide(reader, reader.mode.is_maths);
    Ok(())
}

pub fn if_defined(reader: &mut Reader<'_>) -> Step {
    match reader.input.argument().as_slice() {
        [Token::Command(name)] if reader.definitions.meaning(name).is_some() => {}
        // A package or another file may define it.
        _ => skip_undecided(reader),
    }
    Ok(())
}

pub fn skip_undecided(reader: &mut Reader<'_>) {
    skip(reader, Stop::AtFi);
    note_undecided(reader);
}

pub fn undecided(reader: &mut Reader<'_>) -> Step {
    note_undecided(reader);
    Ok(())
}

fn note_undecided(reader: &mut Reader<'_>) {
    reader.out.unreadable();
    reader.out.doubt("this has text under a condition that only LaTeX can decide, which was not read");
}

/// Whether the command that has just been taken is closed by a `\fi`. Those that take braces are not.
pub fn opens_a_condition(reader: &Reader<'_>, name: &str) -> bool {
    match reader.definitions.meaning(name) {
        Some(Meaning::Switch(_)) => true,
        Some(Meaning::Action(_)) => name.starts_with("if"),
        Some(_) => false,
        None => name.starts_with("if") && reader.input.peek() != Some(Token::Open),
    }
}

fn skip(reader: &mut Reader<'_>, stop: Stop) {
    let mut inner_conditions = 0_usize;
    while let Some(token) = reader.input.next_token() {
        let Token::Command(name) = token else { continue };
        if inner_conditions == 0 && (name == "fi" || (name == "else" && stop == Stop::AtElseOrFi)) {
            return;
        } else if name == "fi" {
            inner_conditions -= 1;
        } else if opens_a_condition(reader, &name) {
            inner_conditions += 1;
        }
    }
    reader.input.is_cut_short = true;
}
