//! The LaTeX questions of a kit. No answers are read from them, so they carry a digest that shows if any were typed in.

use sha2::{Digest, Sha256};

use crate::base::text::hexadecimal;
use crate::course::QUESTIONS_MARK;

/// The page, under a comment that marks it as questions.
pub fn seal(latex: &str) -> String {
    format!("% {QUESTIONS_MARK} {}\n{latex}", digest(latex))
}

/// Whether the page has been changed since it was sealed. Without a digest nobody can tell.
pub fn is_edited(text: &str) -> bool {
    let Some((_, after_mark)) = text.split_once(QUESTIONS_MARK) else { return false };
    let Some((stated, latex)) = after_mark.split_once('\n') else { return false };
    !stated.trim().is_empty() && stated.trim() != digest(latex)
}

/// Editors change line ends and other white space unasked.
fn digest(latex: &str) -> String {
    let letters: String = latex.split_whitespace().collect();
    hexadecimal(&Sha256::digest(letters)[..4])
}
