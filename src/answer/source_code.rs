//! The source code in an answer, as it was before it was pasted behind an id.

use crate::answer::spelling::code_span;
use crate::base::text::join;
use crate::language::Language;
use crate::syntax::terms::grammar::Family;

/// The term or definitions in `answer`. Unlike a type, a term may end in a full stop or be a string.
pub fn source(answer: &str, language: &Language) -> String {
    let text = code_span(answer.trim()).unwrap_or(answer);
    let without = |prompts: &[&str]| prompts.iter().find_map(|prompt| text.strip_prefix(prompt)).unwrap_or(text);
    match language.grammar.style.family {
        Family::Teaching => text.to_owned(),
        Family::Ocaml => {
            let is_output = |line: &str| ["val ", "- : "].iter().any(|start| line.trim_start().starts_with(start));
            join(without(&["utop # "]).lines().filter(|line| !is_output(line)), "\n")
        }
        Family::Sml => without(&["- ", "> "]).to_owned(),
        Family::Haskell => laid_out(without(&["ghci> ", "Prelude> "])),
    }
}

/// The id pushes the first line to the right, so how far the others stand from it says little. What counts is whether
/// the second line goes on with the first, or is another clause.
fn laid_out(text: &str) -> String {
    let Some((first, rest)) = text.split_once('\n') else { return text.to_owned() };
    let indent = |line: &str| line.len() - line.trim_start_matches(' ').len();
    let name = first.split_whitespace().next();
    let is_a_clause = |line: &str| line.split_whitespace().next() == name && line.contains(" = ");
    let is_open = first.split_whitespace().last().is_some_and(|last| {
        ["where", "of", "do", "let", "in", "then", "else"].contains(&last) || last.ends_with(['=', '>', '$', '+', ':'])
    });
    let least = rest.lines().map(indent).min().unwrap_or(0);
    let lines: Vec<String> = match rest.lines().next() {
        Some(second) if is_open && indent(second) == 0 => {
            rest.lines().map(|line| format!("{}{line}", if is_a_clause(line) { "" } else { " " })).collect()
        }
        _ if rest.lines().any(|line| indent(line) == least && is_a_clause(line)) && !is_open => {
            rest.lines().map(|line| line[least..].to_owned()).collect()
        }
        _ => return text.to_owned(),
    };
    format!("{first}\n{}", lines.join("\n"))
}
