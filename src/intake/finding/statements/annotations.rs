//! A type that is given inside code: on every parameter and the result of a definition, or as `(e : τ)`.

use super::Stated;
use super::signs::{definition_head, inside_brackets, outside_brackets, places_of, places_of_lone};
use super::typings::{Typing, stated_answer};
use crate::base::text::{join, one_line};
use crate::intake::finding::subjects::Subjects;

pub fn annotated<'a>(code: &'a str, subjects: &Subjects) -> Option<Typing<'a>> {
    let Some(head) = definition_head(code) else { return ascription(code, subjects) };
    if head.parameters.is_empty() {
        let typing = ascription(head.body, subjects)?;
        // In `let x = (e : τ)` the type is that of both.
        let is_of_a_name = head.name == "_" || !subjects.named(typing.subject).is_empty();
        return Some(if is_of_a_name { typing } else { Typing { subject: code, ..typing } });
    }
    if !["let ", "fun ", "and "].iter().any(|keyword| code.starts_with(keyword)) {
        return None;
    }
    let colon = places_of_lone(head.parameters, ":").next()?;
    let mut parts = Vec::new();
    for parameter in parameters(&head.parameters[..colon]) {
        let ty = type_of_pattern(parameter)?;
        parts.push(if has_arrow_outside_brackets(&ty) { format!("({ty})") } else { ty });
    }
    parts.push(without_ocaml_quantifier(&one_line(&head.parameters[colon + 1..])));
    let subject = if head.name == "_" { head.body } else { code };
    Some(Typing { subject, answer: Stated::plainly(&parts.join(" -> ")) })
}

/// The τ of `'a 'b. τ`, or of `type a b. τ` with quotes on its variables.
fn without_ocaml_quantifier(annotation: &str) -> String {
    const MOST_VARIABLES: usize = 26;
    let Some((quantifier, body)) = annotation.split_once('.') else { return annotation.to_owned() };
    if quantifier.split_whitespace().all(|name| name.starts_with('\'')) {
        return body.trim().to_owned();
    }
    let Some(names) = quantifier.strip_prefix("type ") else { return annotation.to_owned() };
    let names: Vec<&str> = names.split_whitespace().take(MOST_VARIABLES).collect();
    let is_outside_names = |c: char| !c.is_alphanumeric() && !"_'".contains(c);
    let mut quoted = String::new();
    for piece in body.trim().split_inclusive(is_outside_names) {
        if names.contains(&piece.trim_end_matches(is_outside_names)) {
            quoted.push('\'');
        }
        quoted.push_str(piece);
    }
    quoted
}

/// `(e : τ)`, or in Haskell `(e :: τ)`.
fn ascription<'a>(code: &'a str, subjects: &Subjects) -> Option<Typing<'a>> {
    let inner = inside_brackets(code)?;
    let (start, end) = if subjects.is_haskell() {
        places_of(inner, "::").last().map(|at| (at, at + "::".len()))?
    } else {
        places_of_lone(inner, ":").last().map(|at| (at, at + ":".len()))?
    };
    Some(Typing { subject: inner[..start].trim(), answer: stated_answer(&inner[end..], subjects)? })
}

/// Each parameter that is in brackets, and each character of one that is not.
fn parameters(text: &str) -> Vec<&str> {
    let starts: Vec<usize> = outside_brackets(text).chain([text.len()]).collect();
    starts.windows(2).map(|pair| text[pair[0]..pair[1]].trim()).filter(|piece| !piece.is_empty()).collect()
}

/// The type of `()`, `(x : τ)` or `(x : τ, y : σ)`.
fn type_of_pattern(pattern: &str) -> Option<String> {
    let inner = inside_brackets(pattern)?;
    if inner.is_empty() {
        return Some("unit".to_owned());
    }
    let mut components = Vec::new();
    let mut start = 0;
    for end in places_of(inner, ",").chain([inner.len()]) {
        components.push(inner[start..end].trim());
        start = end + 1;
    }
    let annotations: Vec<String> = components.iter().filter_map(|component| annotation_of(component)).collect();
    // OCaml's `(x, y : σ * τ)` annotates the whole tuple.
    if annotations.len() == 1 {
        return annotation_of(components.last()?);
    }
    if annotations.len() < components.len() {
        return None;
    }
    let is_compound = |ty: &str| has_arrow_outside_brackets(ty) || places_of(ty, "*").next().is_some();
    Some(join(annotations.iter().map(|ty| if is_compound(ty) { format!("({ty})") } else { ty.clone() }), " * "))
}

fn annotation_of(pattern: &str) -> Option<String> {
    let pattern = inside_brackets(pattern).unwrap_or(pattern);
    let colon = places_of_lone(pattern, ":").next()?;
    Some(one_line(&pattern[colon + 1..]))
}

fn has_arrow_outside_brackets(ty: &str) -> bool {
    places_of(ty, "->").next().is_some() || places_of(ty, "→").next().is_some()
}
