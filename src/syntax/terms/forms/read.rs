//! Reads a form where a term uses it.

use std::sync::Arc;

use super::{CLOSERS, Form, PieceKind, is_opening_bracket, same_token};
use crate::base::Name;
use crate::base::text::join;
use crate::syntax::terms::lexer::Class;
use crate::syntax::terms::parser::Parser;
use crate::syntax::terms::{Term, TermKind, teaching};
use crate::syntax::{Parse, SyntaxError};

/// Reads the form that [`starts_here`], following all that begin alike until a word or sign tells them apart.
pub fn read(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    // This is never empty, and all in it agree on the pieces before `index`.
    let mut candidates: Vec<Arc<Form>> =
        parser.grammar.forms.iter().filter(|form| fits_here(form, parser)).cloned().collect();
    let mut names = Vec::new();
    let mut terms = Vec::new();
    for index in 0.. {
        choose_between_hole_and_closer(parser, &mut candidates, index);
        match candidates[0].piece_at(index) {
            Some(PieceKind::Token(_)) => expect_token(parser, &mut candidates, index)?,
            Some(PieceKind::Name(_)) => names.push(teaching::binder(parser)?),
            Some(PieceKind::Term(_)) => terms.push(term_in_hole(parser, &candidates, index)?),
            None => break,
        }
    }
    parser.node(TermKind::Form(candidates.swap_remove(0), names, terms), start)
}

/// Where one form has a hole, another may have a closing bracket. The next token shows which is meant.
fn choose_between_hole_and_closer(parser: &Parser<'_>, candidates: &mut Vec<Arc<Form>>, index: usize) {
    let has_token = |form: &Arc<Form>| form.token_at(index).is_some();
    let they_differ = candidates.iter().any(has_token) && !candidates.iter().all(has_token);
    if !they_differ {
        return;
    }
    if parser.at_any(&CLOSERS) {
        candidates.retain(has_token);
    } else {
        candidates.retain(|form| !has_token(form));
    }
}

/// Takes the next token, and keeps the candidates that have it as piece `index`.
fn expect_token(parser: &mut Parser<'_>, candidates: &mut Vec<Arc<Form>>, index: usize) -> Parse<()> {
    let found = &parser.peek().text;
    let has_it = |form: &Arc<Form>| form.token_at(index).is_some_and(|token| same_token(token, found));
    if !candidates.iter().any(has_it) {
        return Err(missing_token(parser, candidates, index));
    }
    candidates.retain(has_it);
    parser.skip(1);
    Ok(())
}

fn missing_token(parser: &Parser<'_>, candidates: &[Arc<Form>], index: usize) -> SyntaxError {
    let tokens = candidates.iter().filter_map(|form| form.token_at(index));
    let mut choices: Vec<String> = tokens.map(|token| format!("`{token}`")).collect();
    choices.dedup();
    parser.unexpected(&join(choices, " or ")).help(format!("the form is `{}`", candidates[0].syntax))
}

fn term_in_hole(parser: &mut Parser<'_>, candidates: &[Arc<Form>], index: usize) -> Parse<Term> {
    let is_last_piece = candidates[0].piece_at(index + 1).is_none();
    if is_last_piece {
        // It ends where a form around this one goes on.
        return teaching::term(parser);
    }
    let stops = candidates.iter().map(|form| stop_at(form, index + 1)).collect();
    term_until(parser, stops)
}

/// The tokens that end the term before piece `index`. A bracket could also start an argument, as in
/// `f [] [] right(y)`, so then all the tokens up to the next hole must be there.
fn stop_at(form: &Form, index: usize) -> Vec<Name> {
    let mut run = Vec::new();
    while let Some(token) = form.token_at(index + run.len()) {
        run.push(token.clone());
        if !is_opening_bracket(&run[0]) {
            break;
        }
    }
    run
}

/// A term that ends at any of `stops`, and not at the stops of the forms around it.
pub fn term_until(parser: &mut Parser<'_>, stops: Vec<Vec<Name>>) -> Parse<Term> {
    let outer_stops = std::mem::replace(&mut parser.stops, stops);
    let term = teaching::term(parser);
    parser.stops = outer_stops;
    term
}

/// Whether a form around the present term goes on here.
pub fn at_stop(parser: &Parser<'_>) -> bool {
    parser.stops.iter().any(|run| at_run(parser, run))
}

fn at_run(parser: &Parser<'_>, run: &[Name]) -> bool {
    run.iter().enumerate().all(|(distance, token)| same_token(token, &parser.ahead(distance).text))
}

pub fn starts_here(parser: &Parser<'_>) -> bool {
    parser.grammar.forms.iter().any(|form| fits_here(form, parser))
}

fn fits_here(form: &Form, parser: &Parser<'_>) -> bool {
    // The second piece counts too: without its bracket, the `succ` of `succ(M)` is an ordinary name.
    for index in 0..2 {
        if let Some(token) = form.token_at(index)
            && !same_token(token, &parser.ahead(index).text)
        {
            return false;
        }
    }
    if !is_opening_bracket(&parser.peek().text) {
        return true;
    }
    form.telling_token().is_some_and(|token| is_inside_brackets(parser, token))
}

/// Whether `expected` stands inside the brackets that open here, and in no inner ones.
fn is_inside_brackets(parser: &Parser<'_>, expected: &str) -> bool {
    let mut depth = 1;
    let mut distance = 1;
    loop {
        let token = parser.ahead(distance);
        match token.text.as_str() {
            "(" | "[" => depth += 1,
            ")" | "]" => depth -= 1,
            _ => {}
        }
        if depth == 0 || token.class == Class::End {
            return false;
        }
        if depth == 1 && token.text == expected {
            return true;
        }
        distance += 1;
    }
}
