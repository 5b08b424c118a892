//! From a file's name and bytes to a student's answers as text. Nothing here knows of types, or opens a file.
//!
//! A *hand-in* is everything that one student handed in, and a *document* is one of its files as text.
//! `formats` turns bytes into text, `hand_in` gathers the documents within the limits, and `finding` finds the
//! answers in them.

pub mod contents;
pub mod document;
pub mod file_names;
pub mod finding;
pub mod formats;
pub mod hand_in;
pub mod upload;

/// Something about a hand-in that the TA should know.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub message: String,
    pub file: Option<String>,
    pub review: Review,
}

/// When a problem needs a person.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Review {
    Always,
    /// Only if some answer was not found, since it might be there.
    IfIncomplete,
    /// Unless every answer is correct, since any of them might go on there.
    UnlessAllCorrect,
    /// If some answer was not found, or the one at this index among the student's answers is not correct.
    UnlessCorrect(usize),
    Never,
}

impl Problem {
    /// A problem with what is at `path` in the class. The empty path is the hand-in itself.
    pub fn at(review: Review, path: &str, message: impl Into<String>) -> Problem {
        let file = if path.is_empty() { None } else { Some(path.to_owned()) };
        Problem { message: message.into(), file, review }
    }

    /// A problem with the hand-in as a whole, which always needs a person.
    pub fn of_hand_in(message: impl Into<String>) -> Problem {
        Problem { message: message.into(), file: None, review: Review::Always }
    }
}

/// Whether text in which no answer was found has what answers usually have.
pub fn seems_to_hold_types(text: &str) -> bool {
    ["->", "→", "-&gt;", "\\to", "untyp", "Untyp", ":=", "⊢"].iter().any(|mark| text.contains(mark))
}
