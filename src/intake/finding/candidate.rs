//! A text that may be a student's answer to an exercise, and the evidence for that.

use std::borrow::Cow;

/// From the weakest evidence to the strongest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum FoundBy {
    /// It was taken from a sentence, from its position, or from text that may have been misread.
    Guess,
    /// It is given for the exercise's term, or for its definition under another name.
    Term,
    /// It is given for the name that the exercise defines.
    Name,
    Id,
}

#[derive(Clone, Debug)]
pub struct Candidate<'a> {
    pub exercise: usize,
    pub text: Cow<'a, str>,
    /// In the document's text.
    pub line: u32,
    pub found_by: FoundBy,
    pub is_in_comment: bool,
    pub flaw: Option<Flaw>,
}

/// What speaks against a candidate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    /// It stands under the exercise's id, but is not one type. It counts only if there is nothing else.
    IsNoAnswer,
    /// It is the type of a definition that has the exercise's name, but is not the exercise's.
    IsOfAnotherDefinition,
    /// The same name or term may well stand in a file for another purpose.
    MayBeChance,
    /// The words beside it doubt it, or offer another.
    IsHedged,
}

impl FoundBy {
    pub fn code(self) -> &'static str {
        match self {
            FoundBy::Guess => "guess",
            FoundBy::Term => "term",
            FoundBy::Name => "name",
            FoundBy::Id => "id",
        }
    }

    /// What a student who checks their work is told.
    pub fn words(self) -> Option<&'static str> {
        match self {
            FoundBy::Guess => Some("taken for your answer by a guess; to be sure, put it after its id in plain text"),
            FoundBy::Term => Some("found by the exercise's term"),
            FoundBy::Name => Some("found by the name that the exercise defines"),
            FoundBy::Id => None,
        }
    }
}

impl<'a> Candidate<'a> {
    pub fn by_id(exercise: usize, line: u32, text: Cow<'a, str>) -> Candidate<'a> {
        Candidate { exercise, text, line, found_by: FoundBy::Id, is_in_comment: false, flaw: None }
    }

    pub fn into_owned(self) -> Candidate<'static> {
        Candidate { text: Cow::Owned(self.text.into_owned()), ..self }
    }

    /// Whether weaker evidence could change nothing.
    pub fn is_certain(&self) -> bool {
        self.found_by == FoundBy::Id && !self.is_in_comment && self.flaw.is_none()
    }
}
