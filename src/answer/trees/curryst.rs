//! Typst's curryst: `rule(name: [App], $…$, rule(…), rule(…))`. Its versions differ in where the conclusion stands.

use super::source::{Source, trimmed};
use super::{Notation, Placed};
use crate::answer::judgments::{has_turnstile, split_at_turnstile};
use crate::base::Span;
use crate::syntax::Parse;

pub static NOTATION: Notation = Notation { recognises: |text| text.contains("rule(") && text.contains('$'), read };

/// A call of `rule`, with its formulas and its inner calls in their order.
#[derive(Default)]
struct Call {
    name: Option<String>,
    arguments: Vec<Argument>,
}

#[derive(Clone, Copy)]
enum Argument {
    Formula(Span),
    /// By its index.
    Call(usize),
}

fn read(source: &Source<'_>) -> Parse<Vec<Placed>> {
    let calls = calls_in(&source.text);
    let mut placed: Vec<Placed> = Vec::new();
    let mut leaves = Vec::new();
    for call in &calls {
        let mut arguments = call.arguments.clone();
        let span = take_conclusion(&mut arguments, &source.text).unwrap_or_default();
        let mut premises = Vec::new();
        for argument in arguments {
            match argument {
                Argument::Call(index) => premises.push(index),
                Argument::Formula(formula) => {
                    premises.push(calls.len() + leaves.len());
                    leaves.push(Placed::leaf(formula));
                }
            }
        }
        placed.push(Placed { span, rule: call.name.clone(), premises });
    }
    placed.extend(leaves);
    Ok(placed)
}

/// The first argument or the last. If both are judgments, it is the one about the longer term.
fn take_conclusion(arguments: &mut Vec<Argument>, text: &str) -> Option<Span> {
    let length = |argument: &Argument| {
        let Argument::Formula(span) = argument else { return None };
        let (_, typing) = split_at_turnstile(span.of(text));
        Some((has_turnstile(span.of(text)), typing.rfind(':')))
    };
    let index = if length(arguments.last()?) > length(&arguments[0]) { arguments.len() - 1 } else { 0 };
    match arguments.remove(index) {
        Argument::Formula(span) => Some(span),
        Argument::Call(_) => None,
    }
}

/// Every call, inner ones first.
fn calls_in(text: &str) -> Vec<Call> {
    let mut calls = Vec::new();
    let mut open: Vec<Call> = Vec::new();
    let mut at = 0;
    while let Some(c) = text[at..].chars().next() {
        let rest = &text[at..];
        at += c.len_utf8();
        if rest.starts_with("rule(") {
            open.push(Call::default());
        } else if let Some(call) = open.last_mut()
            && (c == '$' || c == '[')
        {
            let end = text[at..].find(if c == '$' { '$' } else { ']' }).map_or(text.len(), |length| at + length);
            let inside = trimmed(text, Span::new(at, end));
            if c == '$' {
                call.arguments.push(Argument::Formula(inside));
            } else {
                call.name = Some(inside.of(text).to_owned());
            }
            at = text.len().min(end + 1);
        } else if c == ')'
            && let Some(call) = open.pop()
        {
            if let Some(outer) = open.last_mut() {
                outer.arguments.push(Argument::Call(calls.len()));
            }
            calls.push(call);
        }
    }
    calls
}
