//! A compiler's refusal of a term, as it prints it or as a student reports it.

use super::Stated;

#[rustfmt::skip]
const REPORTS: &[&str] = &[
    "does not have a type", "doesn't have a type", "gives a type error", "gives an error", "causes a type error",
    "does not compile", "doesn't compile", "won't compile", "will not compile", "fails to compile", "is rejected",
];

/// Whether a toplevel's error message starts with this line.
pub fn opens_an_error(line: &str) -> bool {
    let has_a_place = ["<interactive>:", "poly: ", "stdIn:"].iter().any(|place| line.starts_with(place));
    is_a_location(line) || line.starts_with("Error: ") || (has_a_place && line.to_lowercase().contains(" error:"))
}

/// OCaml says where an error is, and quotes those lines with their numbers.
pub fn is_a_location(line: &str) -> bool {
    (line.starts_with("Line") || line.starts_with("File \"")) && line.contains(", characters ")
}

pub fn is_an_excerpt(line: &str) -> bool {
    line.split_once(" | ").is_some_and(|(number, _)| number.trim().parse::<u32>().is_ok())
}

/// Whether the line is more of the error message that `message` begins.
pub fn continues_an_error(message: &str, line: &str) -> bool {
    let awaits_its_words = line.starts_with("Error: ") && !message.starts_with("Error: ");
    line.starts_with(' ')
        || awaits_its_words
        || is_an_excerpt(line)
        || line.starts_with("Found near")
        || line.starts_with("Static Errors")
}

/// What an error message says of the term. One about syntax or scope says nothing.
pub fn answer_of_error(message: &str) -> Option<Stated> {
    let message = message.to_lowercase();
    let has = |phrases: &[&str]| phrases.iter().any(|phrase| message.contains(phrase));
    let is_of_types = has(&["error"]) && has(&[" type", "no instance", " agree", "circularity"]);
    let is_of_another_kind = has(&["unbound", "not in scope", "syntax", "parse error", "not been declared"]);
    if is_of_types && !is_of_another_kind { Some(Stated::guessed("untypable")) } else { None }
}

/// What is said not to compile, which may be nothing.
pub fn reported_as_rejected(sentence: &str) -> Option<&str> {
    let at = REPORTS.iter().find_map(|report| sentence.find(report))?;
    if sentence[at..].contains(['>', '→', '?']) { None } else { Some(sentence[..at].trim()) }
}
