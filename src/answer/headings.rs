//! The heading of a stage, in any spelling and in the courses' languages: `4.unify:`, `Paso 2 (Anotación):`.

use super::stages::Stage;
use super::words::{Word, rule_named, words};
use crate::base::Name;
use crate::base::text::{is_invisible, likely_meant};

const MOST_BYTES_IN_A_HEADING: usize = 80;

/// Shorter words are too easily one letter away from the name of a stage.
const LEAST_LETTERS_IN_A_MISSPELLING: usize = 5;

const WORDS_FOR_STEP: [&str; 7] = ["step", "stage", "paso", "passo", "etapa", "fase", "schritt"];

/// What else a heading may be made of.
#[rustfmt::skip]
const OTHER_WORDS: &[&str] = &[
    "the", "of", "term", "type", "typing", "final", "generation", "generate", "generated", "generating", "set", "most",
    "general", "de", "del", "la", "las", "el", "termino", "tipo", "tipos", "tipado", "generacion", "geracao", "das",
    "do", "termo",
];

/// Labels that stand inside a stage.
#[rustfmt::skip]
const INNER_LABELS: &[&str] = &["type", "tipo", "term", "gamma", "rule", "regla", "where", "donde", "fail", "fails", "falla"];

#[derive(Clone, Copy)]
pub enum Heading {
    Named(Stage),
    /// A word such as `Result`, which heads the stage only if nothing else does.
    Hinted(Stage),
    Unknown,
}

/// The heading that the line starts with, and the rest of the line. `names` are those in the exercise's term.
pub fn read_heading<'a>(line: &'a str, names: &[Name]) -> Option<(Heading, &'a str)> {
    let (label, rest) = line.split_once(':').unwrap_or((line, ""));
    if rest.starts_with('=') || label.len() > MOST_BYTES_IN_A_HEADING || !label.chars().all(may_be_in_a_heading) {
        return None;
    }
    let rest = rest.strip_prefix("** ").unwrap_or(rest).trim();
    let has_colon = label.len() < line.len();

    // The id of the exercise may stand in front, as in `q4.unify`.
    if has_colon
        && let [word] = &words(label.rsplit(['.', ')']).next()?)[..]
        && let Some(stage) = stage_named(word)
    {
        return Some((Heading::Named(stage), rest));
    }
    let mut words = words(label);
    words.retain(|word| !word.is_any(&WORDS_FOR_STEP) && word.text.contains(char::is_alphabetic));
    if words.iter().any(|word| names.iter().any(|name| name == word.span.of(label))) {
        return None;
    }
    if let Some(heading) = heading_made_of(&words, rest) {
        return Some((heading, rest));
    }
    // `foo : X` is an assumption, and `decompose: …` is a step.
    let is_in_a_stage = |word: &Word| {
        word.text.len() < 2 || word.text.starts_with('λ') || word.is_any(INNER_LABELS) || rule_named(word).is_some()
    };
    let has_a_long_word = words.iter().any(|word| word.text.chars().filter(char::is_ascii_alphabetic).count() > 2);
    if !has_colon || label.ends_with(' ') || !has_a_long_word || words.iter().any(is_in_a_stage) {
        return None;
    }
    if let [word] = &words[..]
        && let Some(stage) = stage_misspelt(word)
    {
        return Some((Heading::Named(stage), rest));
    }
    Some((Heading::Unknown, rest))
}

/// The number in `2) …`, `(2) …` or `Step 2: …`, and the rest of the line.
pub fn split_number(line: &str) -> Option<(usize, &str)> {
    let (label, rest) = line.split_once([')', '.', ':'])?;
    let mut words = words(label);
    words.retain(|word| !word.is_any(&WORDS_FOR_STEP));
    let [number] = &words[..] else { return None };
    if !label.chars().all(may_be_in_a_heading) {
        return None;
    }
    Some((number.text.parse().ok()?, rest.trim()))
}

fn may_be_in_a_heading(c: char) -> bool {
    let is_an_accent = ('\u{300}'..='\u{36f}').contains(&c);
    c.is_alphanumeric() || c.is_whitespace() || is_invisible(c) || is_an_accent || ".()-–—*_#`•".contains(c)
}

fn heading_made_of(words: &[Word], rest: &str) -> Option<Heading> {
    let mut named = None;
    let mut hinted = None;
    for word in words {
        if let Some(stage) = stage_named(word) {
            // "Unificación de las restricciones" is about the later of the two.
            named = named.max(Some(stage));
        } else if let Some(stage) = stage_hinted(word, rest) {
            hinted = Some(stage);
        } else if !word.is_any(OTHER_WORDS) {
            return None;
        }
    }
    match (named, hinted) {
        (Some(Stage::Constraints), Some(Stage::Unify)) => Some(Heading::Named(Stage::Unify)),
        (Some(stage), _) => Some(Heading::Named(stage)),
        (None, Some(stage)) => Some(Heading::Hinted(stage)),
        (None, None) => None,
    }
}

fn stage_named(word: &Word) -> Option<Stage> {
    for stage in Stage::ALL {
        let stems: &[&str] = match stage {
            Stage::Rectify => &["rectif", "retific"],
            Stage::Annotate => &["annotat", "anotac", "anotar", "anotad"],
            Stage::Constraints => &["constraint", "restric"],
            Stage::Unify => &["unify", "unifi", "mgu"],
            Stage::Judgment => &["judgment", "judgement", "juicio", "julgamento"],
        };
        if word.starts_with_any(stems) {
            return Some(stage);
        }
    }
    None
}

fn stage_hinted(word: &Word, rest: &str) -> Option<Stage> {
    if word.starts_with_any(&["equation", "ecuacion", "equac"]) {
        return Some(Stage::Constraints);
    }
    if word.starts_with_any(&["solv", "solution", "solucion", "resol", "substitution", "sustitucion"]) {
        return Some(Stage::Unify);
    }
    if word.starts_with_any(&["result", "conclus", "answer", "respuesta"]) {
        let is_about_a_unifier = rest.contains(":=") || rest.contains('↦') || rest.contains("unifi");
        return Some(if is_about_a_unifier { Stage::Unify } else { Stage::Judgment });
    }
    None
}

fn stage_misspelt(word: &Word) -> Option<Stage> {
    if word.text.len() < LEAST_LETTERS_IN_A_MISSPELLING {
        return None;
    }
    let other_names = ["rectification", "annotation", "unifier", "unification", "judgement"];
    let meant = likely_meant(&word.text, Stage::NAMES.into_iter().chain(other_names))?;
    stage_named(words(meant).first()?)
}
