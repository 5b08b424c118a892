//! ebproof: `\hypo{…}` starts a tree, and `\infer2[name]{…}` joins the last two under a conclusion.

use super::brackets::Cursor;
use super::bussproofs::Stack;
use super::source::Source;
use super::{Notation, Placed};
use crate::syntax::Parse;

pub static NOTATION: Notation = Notation { recognises, read };

fn recognises(text: &str) -> bool {
    let is_counted =
        |(at, command): (usize, &str)| text[at + command.len()..].starts_with(|c: char| c.is_ascii_digit());
    text.contains(r"\hypo") || text.match_indices(r"\infer").any(is_counted)
}

fn read(source: &Source<'_>) -> Parse<Vec<Placed>> {
    let mut cursor = Cursor::new(&source.text);
    let mut stack = Stack::default();
    while let Some(command) = cursor.next_command() {
        let count = match command {
            "hypo" | "Hypo" => 0,
            "infer" | "Infer" => {
                cursor.argument('[');
                let digits = cursor.rest().bytes().take_while(u8::is_ascii_digit).count();
                let Ok(count) = cursor.rest()[..digits].parse() else { continue };
                cursor.at += digits;
                count
            }
            _ => continue,
        };
        let rule = cursor.rule_in_options();
        if let Some(span) = cursor.argument('{') {
            stack.conclude(span, count, rule)?;
        }
    }
    Ok(stack.placed)
}
