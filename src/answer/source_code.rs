//! The source code in an answer, as it was before it was pasted behind an id.

use super::wrappers::code_span;
use crate::base::text::join;
use crate::language::Language;
use crate::syntax::terms::grammar::Family;

/// The term or definitions in `answer`. Unlike a type, a term may end in a full stop or be a string.
pub fn source(answer: &str, language: &Language) -> String {
    let text = code_span(answer.trim()).unwrap_or(answer);
    match language.grammar.style.family {
        Family::Teaching => text.to_owned(),
        Family::Ocaml => {
            let lines = without_prompt(text, &["utop # "]).lines();
            join(lines.filter(|line| !is_ocaml_reply(line)), "\n")
        }
        Family::Sml => without_prompt(text, &["- ", "> "]).to_owned(),
        Family::Haskell => with_layout_restored(without_prompt(text, &["ghci> ", "Prelude> "])),
    }
}

fn without_prompt<'a>(text: &'a str, prompts: &[&str]) -> &'a str {
    prompts.iter().find_map(|prompt| text.strip_prefix(prompt)).unwrap_or(text)
}

fn is_ocaml_reply(line: &str) -> bool {
    let line = line.trim_start();
    line.starts_with("val ") || line.starts_with("- : ")
}

/// The id pushes the first line to the right, so how far the others stand from it says little. What counts is whether
/// the second line goes on with the first, or is another clause.
fn with_layout_restored(text: &str) -> String {
    let Some((first, rest)) = text.split_once('\n') else { return text.to_owned() };
    let name = first.split_whitespace().next();
    let is_a_clause = |line: &str| line.split_whitespace().next() == name && line.contains(" = ");
    let mut lines = vec![first.to_owned()];
    if is_unfinished(first) {
        if rest.lines().next().is_none_or(|second| indentation(second) > 0) {
            return text.to_owned();
        }
        for line in rest.lines() {
            lines.push(if is_a_clause(line) { line.to_owned() } else { format!(" {line}") });
        }
    } else {
        let margin = rest.lines().map(indentation).min().unwrap_or(0);
        if !rest.lines().any(|line| indentation(line) == margin && is_a_clause(line)) {
            return text.to_owned();
        }
        for line in rest.lines() {
            lines.push(line[margin..].to_owned());
        }
    }
    lines.join("\n")
}

fn indentation(line: &str) -> usize {
    line.len() - line.trim_start_matches(' ').len()
}

fn is_unfinished(line: &str) -> bool {
    let Some(last) = line.split_whitespace().last() else { return false };
    ["where", "of", "do", "let", "in", "then", "else"].contains(&last) || last.ends_with(['=', '>', '$', '+', ':'])
}
