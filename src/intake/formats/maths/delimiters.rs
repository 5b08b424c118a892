//! Tells a formula's delimiters from Haskell's `$`, from prices, and from brackets that Markdown has escaped.

use super::bare::Backslashes;
use crate::intake::finding::labels::starts_like_an_answer;
use crate::intake::formats::latex::meanings::Definitions;

const DELIMITERS: [(&str, &str); 5] = [("$$", "$$"), ("$`", "`$"), ("$", "$"), (r"\(", r"\)"), (r"\[", r"\]")];

/// What may be a formula, with the text around it.
pub struct Enclosed<'a> {
    before: &'a str,
    open: &'static str,
    pub inside: &'a str,
    after: &'a str,
    /// With both delimiters.
    pub length: usize,
}

/// What the delimiter at `at` encloses. If it is not closed, the error is how many bytes were searched.
pub fn enclosed(text: &str, at: usize) -> Result<Enclosed<'_>, usize> {
    let (before, rest) = text.split_at(at);
    let (open, close) = DELIMITERS.into_iter().find(|(open, _)| rest.starts_with(open)).ok_or(0_usize)?;
    let rest = &rest[open.len()..];
    let end = find_close(rest, open, close)?;
    let length = open.len() + end + close.len();
    Ok(Enclosed { before, open, inside: &rest[..end], after: &rest[end + close.len()..], length })
}

/// A formula ends before the next answer starts, so that a missing dollar costs only one.
fn find_close(text: &str, open: &str, close: &str) -> Result<usize, usize> {
    let bytes = text.as_bytes();
    let mut has_environment = false;
    let mut depth = 0;
    // In `\text{$x$}` the dollars are a formula of their own.
    let mut is_in_text = false;
    let mut at = 0;
    while at < bytes.len() {
        let rest = &bytes[at..];
        if rest.starts_with(close.as_bytes()) && !(is_in_text && depth > 0) {
            return Ok(at);
        }
        match rest[0] {
            b'\\' if rest.starts_with(open.as_bytes()) => return Err(at),
            b'\\' => {
                has_environment |= rest.starts_with(br"\begin{");
                is_in_text |= rest.starts_with(br"\text") || rest.starts_with(br"\mbox");
                at += 1;
            }
            b'{' => depth += 1,
            b'}' => depth -= 1,
            b'\n' => {
                let line = text[at + 1..].lines().next().unwrap_or_default().trim();
                if (line.is_empty() && open == "$") || (starts_an_answer(line) && !has_environment) {
                    return Err(at + line.len());
                }
            }
            _ => {}
        }
        at += 1;
    }
    Err(text.len())
}

/// In a formula, `0 : Nat` is a judgment and not the answer to an exercise.
fn starts_an_answer(line: &str) -> bool {
    let first_word = line.split(' ').next().unwrap_or_default();
    let id = first_word.trim_end_matches([':', '.', ')']);
    let is_a_heading = first_word.starts_with('#') && first_word.ends_with('#');
    is_a_heading || (id.len() < first_word.len() && starts_like_an_answer(&format!("{id}: answer")))
}

impl Enclosed<'_> {
    pub fn is_formula(&self, definitions: &Definitions) -> bool {
        // A dollar on a later line that touches only what follows it opens another formula.
        let opens_another = self.inside.ends_with(' ') && self.after.starts_with(|c: char| !c.is_whitespace());
        if self.open == "$" && opens_another && self.inside.contains('\n') {
            return false;
        }
        let backslashes = Backslashes::of(self.inside, definitions);
        if backslashes.has_sure_command {
            return true;
        }
        let is_padded = self.inside.starts_with(char::is_whitespace) && self.inside.ends_with(char::is_whitespace);
        match self.open {
            r"\[" => backslashes.has_possible_command || is_padded,
            r"\(" => backslashes.has_possible_command || !self.groups_part_of_a_type(),
            _ if self.inside.trim().is_empty() => false,
            "$" if self.inside.contains('\n') => self.stands_alone(),
            _ => self.is_tight() || self.stands_alone() || (self.open == "$$" && is_padded && self.ends_its_line()),
        }
    }

    /// As in `\(a -> b\) -> c`.
    fn groups_part_of_a_type(&self) -> bool {
        let is_an_operator = |c: char| "-→*×>".contains(c);
        let is_beside_an_operator = self.after.trim_start_matches(' ').starts_with(is_an_operator)
            || self.before.trim_end_matches(' ').ends_with(['>', '→']);
        is_beside_an_operator && self.inside.contains(|c| is_an_operator(c) || c == ',')
    }

    /// Whether the dollars touch what is between them, and nothing outside. Not so in `f $ g $ x`, `<$>` or `($)`.
    fn is_tight(&self) -> bool {
        let joins = |c: char| c.is_alphanumeric() || "<$".contains(c);
        !self.inside.starts_with(|c: char| c.is_whitespace() || ")>!".contains(c))
            && !self.inside.ends_with(|c: char| c.is_whitespace() || "(<".contains(c))
            && !self.before.ends_with(joins)
            && !self.after.starts_with(joins)
    }

    /// Whether it is all that follows a label, or all of its line. An operator would need operands.
    fn stands_alone(&self) -> bool {
        let before = self.before.trim_end_matches([' ', '\t', '*']);
        (before.is_empty() || before.ends_with([':', '.', ')', '|', '\n'])) && self.ends_its_line()
    }

    fn ends_its_line(&self) -> bool {
        let after = self.after.trim_start_matches([' ', '\t', '.', ',', '|', '\r']);
        after.is_empty() || after.starts_with('\n')
    }
}
