//! An answer that should be the exercise's term, rectified.

use super::Part;
use super::labels::after_label;
use super::words::words;
use crate::language::Language;
use crate::syntax::Parse;
use crate::syntax::terms::Term;

const WORDS_FOR_RECTIFIED: [&str; 5] = ["rectif", "retific", "rettific", "unchanged", "same"];

/// All else that "it is already rectified" is made of. A negation is not among them.
#[rustfmt::skip]
const OTHER_WORDS: &[&str] = &[
    "already", "it", "its", "is", "the", "this", "term", "stays", "as", "given", "ya", "esta", "estaba", "se",
    "encuentra", "el", "termino", "ja", "o", "termo", "gia", "e", "il", "termine", "deja", "u", "m",
];

pub struct RectifiedTerm {
    pub term: Term,
    /// Where the term starts in the answer, unless the answer only refers to it.
    pub offset: Option<usize>,
}

/// Reads the term. "Already rectified" stands for the `given` one.
pub fn read_rectified(part: Part<'_>, given: &Term, language: &Language) -> Parse<RectifiedTerm> {
    if says_it_is_rectified(part.text) {
        return Ok(RectifiedTerm { term: given.clone(), offset: None });
    }
    let mut text = after_label(part.text).unwrap_or(part.text);
    if let Some((term, remark)) = text.rsplit_once(['(', ',', '\n'])
        && says_it_is_rectified(remark)
    {
        text = term;
    }
    let part = part.narrowed(text);
    Ok(RectifiedTerm { term: part.read_term(language)?, offset: Some(part.span().start) })
}

fn says_it_is_rectified(text: &str) -> bool {
    let words = words(text);
    let has_the_word = words.iter().any(|word| word.starts_with_any(&WORDS_FOR_RECTIFIED));
    let has_no_other = words.iter().all(|word| word.starts_with_any(&WORDS_FOR_RECTIFIED) || word.is_any(OTHER_WORDS));
    has_the_word && has_no_other && !text.contains(['λ', '\\', '?'])
}
