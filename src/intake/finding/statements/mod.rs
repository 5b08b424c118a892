//! A document as a row of *statements*: a signature, a definition, a toplevel's reply, a type by itself, or a remark.
//!
//! `gather` joins the lines that belong together, and `reading` tells what each says, with `typings` and `annotations`
//! for the ways of giving something a type. Which exercise a statement answers is for the evidence to say.

mod annotations;
mod gather;
pub mod lead_ins;
mod reading;
pub mod rejections;
pub mod remarks;
mod signs;
mod typings;

use rustc_hash::FxHashMap;

use self::remarks::Conclusion;
use super::candidate::{Candidate, Flaw, FoundBy};
use super::outline::Outline;
use crate::intake::formats::comments::{Passage, Role};

pub struct Statements {
    pub all: Vec<Statement>,
    /// For each name, the indices of the statements that define it, in order.
    definitions: FxHashMap<String, Vec<usize>>,
}

pub struct Statement {
    pub line: u32,
    pub last_line: u32,
    pub role: Role,
    /// Whether a number or a letter opens it as an item of its own.
    pub is_item: bool,
    /// Without its number, bullet or prompt.
    pub text: String,
    pub says: Says,
    /// The name that it is a definition of.
    pub defines: Option<String>,
    /// The exercises whose term it is, or gives a type to.
    pub restates: Vec<usize>,
    /// The type that its sentence ends in.
    pub conclusion: Option<Conclusion>,
}

pub enum Says {
    /// `subject :: τ`, in any spelling.
    Typing {
        subject: String,
        answer: Stated,
    },
    /// What a toplevel prints for an expression: `- : τ = …` or `val it = … : τ`.
    Reply(Stated),
    /// A type, or that there is none, without saying of what.
    Answer(Stated),
    /// A term or a definition.
    Code,
    /// A remark that doubts a type or offers another, or that could not be read and so might.
    Hedge,
    /// A remark that something near it is wrong.
    Denial,
    Other,
}

pub struct Stated {
    pub text: String,
    /// Whether it was picked out from among other words.
    pub is_guess: bool,
}

impl Statements {
    pub fn read(passages: &[Passage<'_>], outline: &Outline) -> Statements {
        let mut statements = Statements { all: Vec::new(), definitions: FxHashMap::default() };
        for gathered in gather::gather(passages, outline) {
            reading::read(gathered, &outline.subjects, &mut statements.all);
        }
        for (index, statement) in statements.all.iter().enumerate() {
            if let Some(name) = &statement.defines {
                statements.definitions.entry(name.clone()).or_default().push(index);
            }
        }
        statements
    }

    /// The definition of `name` that the statement at `index` is about: the nearest, by lines.
    pub fn definition_of(&self, name: &str, index: usize) -> Option<&Statement> {
        let indices = self.definitions.get(name)?;
        let statement = &self.all[index];
        let passed = indices.partition_point(|other| *other < index);
        let above = passed.checked_sub(1).map(|position| &self.all[indices[position]]);
        let below = indices.get(passed).map(|other| &self.all[*other]);
        let (Some(above), Some(below)) = (above, below) else { return above.or(below) };
        let gap_above = statement.line.saturating_sub(above.last_line);
        let gap_below = below.line.saturating_sub(statement.last_line);
        // A signature comes before its definition, and a toplevel's reply after.
        let is_reply = statement.text.starts_with("val ") && statement.defines.is_none();
        if gap_above < gap_below || (gap_above == gap_below && is_reply) { Some(above) } else { Some(below) }
    }

    /// The answer that the statement at `index` gives, as a candidate.
    pub fn candidate(&self, index: usize, exercise: usize, found_by: FoundBy) -> Option<Candidate<'static>> {
        let statement = &self.all[index];
        let answer = statement.answer()?;
        Some(Candidate {
            exercise,
            text: answer.text.clone().into(),
            line: statement.line,
            found_by: if answer.is_guess || self.may_go_on(index) { FoundBy::Guess } else { found_by },
            is_in_comment: statement.role == Role::Comment,
            flaw: if self.is_hedged(index) { Some(Flaw::IsHedged) } else { None },
        })
    }

    fn is_hedged(&self, index: usize) -> bool {
        let statement = &self.all[index];
        let is_denied_from_above = index.checked_sub(1).is_some_and(|before| {
            let before = &self.all[before];
            matches!(before.says, Says::Denial) && before.text.ends_with(':') && statement.line <= before.last_line + 2
        });
        let is_doubted_from_below = self.all.get(index + 1).is_some_and(|next| {
            let is_a_doubt = match next.says {
                Says::Hedge => true,
                Says::Denial => !next.text.ends_with(':'),
                _ => false,
            };
            is_a_doubt && !next.is_item && next.line <= statement.last_line + 1
        });
        is_denied_from_above || is_doubted_from_below
    }

    /// In a comment, a star before the next line may be its margin, or a product that goes on with the type.
    fn may_go_on(&self, index: usize) -> bool {
        let statement = &self.all[index];
        self.all.get(index + 1).is_some_and(|next| {
            let are_in_a_comment = statement.role == Role::Comment && next.role == Role::Comment;
            let is_a_bare_type = matches!(&next.says, Says::Answer(answer) if !answer.is_guess) && !next.is_item;
            are_in_a_comment && is_a_bare_type && next.line == statement.last_line + 1
        })
    }
}

impl Statement {
    pub fn answer(&self) -> Option<&Stated> {
        match &self.says {
            Says::Typing { answer, .. } | Says::Reply(answer) | Says::Answer(answer) => Some(answer),
            Says::Code | Says::Hedge | Says::Denial | Says::Other => None,
        }
    }

    /// Whether it gives a type without naming a term: by itself, or to a value, as in `54 :: Int`.
    pub fn is_of_no_term(&self) -> bool {
        match &self.says {
            Says::Answer(_) => true,
            Says::Typing { subject, .. } => self.restates.is_empty() && typings::is_a_value(subject),
            Says::Reply(_) | Says::Code | Says::Hedge | Says::Denial | Says::Other => false,
        }
    }

    /// The names that it gives a type to: `f` and `g` in `f, g :: τ`, and `f` in `f x = x :: τ`.
    pub fn typed_names(&self) -> Vec<&str> {
        let Says::Typing { subject, .. } = &self.says else { return Vec::new() };
        match &self.defines {
            Some(name) => vec![name],
            None => signs::names_in(subject),
        }
    }
}

impl Stated {
    fn plainly(text: &str) -> Stated {
        Stated { text: text.to_owned(), is_guess: false }
    }

    fn guessed(text: &str) -> Stated {
        Stated { text: text.to_owned(), is_guess: true }
    }
}
