//! Splits an answer file into answers. Each runs from its id to the next, so a bad one costs only itself.

use std::borrow::Cow;

pub use super::labels::Outline;
use super::labels::{Label, Slot};
use super::toml_answers;
use crate::base::Span;
use crate::base::text::{is_invisible, lines, one_line, strip_prefix_any_case};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Found<'a> {
    pub text: Cow<'a, str>,
    pub line: u32,
    /// The line of an earlier answer to the same id that says something else.
    pub replaces: Option<u32>,
}

#[derive(Debug, Default)]
pub struct Answers<'a> {
    /// One place for each exercise of the sheet.
    pub found: Vec<Option<Found<'a>>>,
    /// Lines that look like answers but have no id of this sheet: the line's number and how it starts.
    pub strays: Vec<(u32, String)>,
}

/// An answer whose last line has not come yet.
struct Open<'a> {
    slot: Option<Slot>,
    line: u32,
    indent: usize,
    /// The column at which its first line starts.
    column: usize,
    first: &'a str,
    more: Vec<(usize, &'a str)>,
    is_assignment: bool,
}

impl Open<'_> {
    fn is_empty(&self) -> bool {
        self.first.is_empty() && self.more.is_empty()
    }
}

/// The value of a line such as `sheet: hw1` or `variant = "k3x9"`.
pub fn header<'a>(text: &'a str, key: &str) -> Option<&'a str> {
    lines(text).find_map(|line| header_on(line, key))
}

fn header_on<'a>(line: &'a str, key: &str) -> Option<&'a str> {
    let value = strip_prefix_any_case(line.trim_start_matches([' ', '\t', '*', '-']), key)?
        .trim_start_matches([' ', '*'])
        .strip_prefix([':', '='])?;
    let value = value
        .split(" #")
        .next()
        .unwrap_or(value)
        .trim_matches(|c: char| c.is_whitespace() || is_invisible(c) || "\"'`*“”‘’".contains(c));
    (!value.is_empty()).then_some(value)
}

impl<'a> Answers<'a> {
    pub fn read(text: &'a str, file_name: &str, outline: &Outline) -> Answers<'a> {
        let mut answers = Answers { found: vec![None; outline.ids.len()], strays: Vec::new() };
        let is_named_toml = file_name.to_ascii_lowercase().contains(".toml");
        match (is_named_toml || memchr::memmem::find(text.as_bytes(), b"= \"").is_some())
            .then(|| toml_answers::read(text))
            .flatten()
        {
            Some(entries) => entries.into_iter().for_each(|(id, line, value)| {
                let slot = outline
                    .slot(&id)
                    .or_else(|| outline.label(&id, None, true).filter(|label| label.rest.is_empty())?.slot);
                match slot {
                    Some(slot) => answers.add(slot, line, value.into()),
                    None if ["sheet", "variant", "name", "student", "id", "email"].contains(&id.as_str()) => {}
                    None => answers.strays.push((line, id)),
                }
            }),
            None => {
                answers.read_lines(text, is_named_toml, outline);
                answers.find_buried(text, outline);
            }
        }
        answers
    }

    pub fn is_empty(&self) -> bool {
        self.found.iter().all(Option::is_none)
    }

    fn read_lines(&mut self, text: &'a str, is_named_toml: bool, outline: &Outline) {
        let (mut open, mut group, mut is_in_fence) = (None::<Open<'a>>, None::<&str>, false);
        for (number, line) in (1..).zip(lines(text)) {
            let content = line.trim_start_matches(|c: char| c.is_whitespace() || is_invisible(c));
            let (mut indent, content) = (width(&line[..line.len() - content.len()]), content.trim_end());
            let column_of = |part: &str| width(&line[..Span::locate(part, line).start]);
            is_in_fence ^= is_fence(content);
            if content.is_empty() || is_decoration(content) {
                continue;
            }
            let is_at_a_prompt = content.ends_with(";;") && open.as_ref().is_some_and(Open::is_empty);
            let hashes = content.bytes().take_while(|byte| *byte == b'#').count();
            let heading = content[hashes..]
                .strip_prefix([' ', '\t'])
                .or(content[hashes..].is_empty().then_some(""))
                .filter(|_| hashes > 0 && !is_at_a_prompt);
            let is_indented = open.as_ref().is_some_and(|open| indent > open.indent);
            let mut label = match heading {
                _ if is_indented => None,
                Some(heading) => outline
                    .label(heading.trim(), group, true)
                    .filter(|label| label.rest.is_empty() || hashes > 1 && label.slot.is_some()),
                // Under `e:`, the line `f = tail` is a definition, even if the sheet has an `f`.
                None => outline.label(content, group, false).filter(|label| {
                    !(label.is_assignment
                        && label.id.chars().all(char::is_alphabetic)
                        && open.as_ref().is_some_and(|open| open.is_empty() && !open.is_assignment))
                }),
            };
            // `1. a) …` is the id `1a`, and so is `a) …` on a line under `1.`.
            if let Some(Label { id, slot: None, rest, .. }) = label {
                let inner = outline.label(rest, Some(id), false).filter(|inner| inner.slot.is_some());
                let is_a_group = outline.ids.iter().any(|own| {
                    own.strip_prefix(id).is_some_and(|rest| !rest.starts_with(|c: char| c.is_ascii_digit()))
                });
                if is_a_group && (inner.is_some() || rest.is_empty()) {
                    // A `b)` that is aligned under this `a)` is not indented beyond it.
                    indent = column_of(rest).max(indent);
                    (group, label) = (Some(id), inner);
                    self.close(open.take(), is_named_toml);
                    if label.is_none() {
                        continue;
                    }
                }
            }
            if let Some((head, part)) = label.as_ref().and_then(Label::parts) {
                // A `b)` that is aligned under this `a)` is not indented beyond it.
                (group, indent) = (Some(head), column_of(part));
            }
            match (label, &mut open) {
                (Some(label), _) => {
                    self.close(open.take(), is_named_toml);
                    self.strays.extend(
                        (label.slot.is_none() && !label.rest.is_empty()).then(|| (number, label.id.to_owned())),
                    );
                    let column = column_of(label.rest);
                    is_in_fence ^= is_fence(label.rest);
                    let first = if is_fence(label.rest) { "" } else { label.rest };
                    open = Some(Open {
                        slot: label.slot,
                        line: number,
                        indent,
                        column,
                        first,
                        more: Vec::new(),
                        is_assignment: label.is_assignment,
                    });
                }
                (None, _) if heading.is_some() => {}
                (None, _) if !is_indented && !is_in_fence && is_about_the_file(content) => {
                    self.close(open.take(), is_named_toml)
                }
                (None, Some(open)) => open.more.push((indent, content)),
                (None, None) => {
                    let first_word = content
                        .split([' ', '\t'])
                        .next()
                        .filter(|word| *word != content && outline.slot(word).is_some());
                    self.strays.extend(first_word.map(|word| (number, word.to_owned())));
                }
            }
        }
        self.close(open, is_named_toml);
    }

    /// Notes where the id of a missing answer stands in the middle of other text, with what may be its answer.
    fn find_buried(&mut self, text: &str, outline: &Outline) {
        if self.found.iter().all(Option::is_some) {
            return;
        }
        for (number, line) in (1..).zip(lines(text)).filter(|(_, line)| !line.trim_start().starts_with('#')) {
            let buried = outline.buried(line).find(|(_, slot)| self.found[slot.exercise].is_none());
            if self.strays.len() < 100 && !self.strays.iter().any(|(known, _)| *known == number) {
                self.strays.extend(buried.map(|(id, _)| (number, id.to_owned())));
            }
        }
    }

    fn close(&mut self, open: Option<Open<'a>>, is_named_toml: bool) {
        let Some(Open { slot: Some(slot), line, column, first, more, is_assignment, .. }) = open else { return };
        let mut text = Cow::Borrowed(first);
        // Later lines keep their indentation relative to the first, for the languages in which it matters.
        let margin = more.iter().map(|(indent, _)| *indent).min().unwrap_or(0).min(if first.is_empty() {
            usize::MAX
        } else {
            column
        });
        for (indent, content) in more {
            let line_end = (!text.is_empty()).then_some('\n');
            text.to_mut().extend(
                line_end.into_iter().chain(std::iter::repeat_n(' ', (indent - margin).min(200))).chain(content.chars()),
            );
        }
        if is_assignment {
            text = Cow::Owned(toml_answers::unquoted(&text, is_named_toml));
        }
        self.add(slot, line, text);
    }

    fn add(&mut self, slot: Slot, line: u32, text: Cow<'a, str>) {
        if text.trim().is_empty() {
            return;
        }
        let place = &mut self.found[slot.exercise];
        match (slot.stage, place.as_mut()) {
            (Some(stage), Some(found)) => found.text.to_mut().extend(["\n", stage, ": ", &text]),
            (Some(stage), None) => {
                *place = Some(Found { text: format!("{stage}: {text}").into(), line, replaces: None })
            }
            (None, earlier) => {
                let replaces = earlier.and_then(|earlier| {
                    if one_line(&earlier.text) == one_line(&text) { earlier.replaces } else { Some(earlier.line) }
                });
                *place = Some(Found { text, line, replaces });
            }
        }
    }
}

fn width(start_of_line: &str) -> usize {
    start_of_line
        .chars()
        .filter(|c| !is_invisible(*c))
        .fold(0, |column, c| if c == '\t' { column / 8 * 8 + 8 } else { column + 1 })
}

fn is_fence(content: &str) -> bool {
    content.starts_with("```") && !content.trim_start_matches('`').contains('`') || content.starts_with("~~~")
}

/// A fence, a rule, or another line that belongs to Markdown or TOML and not to an answer.
fn is_decoration(content: &str) -> bool {
    !content.starts_with(|c: char| c.is_ascii_alphanumeric())
        && (is_fence(content)
            || content.len() >= 3 && content.bytes().all(|byte| b"-=*_|: ".contains(&byte))
            || content.eq_ignore_ascii_case("[answers]")
            || content.starts_with("<!--") && content.ends_with("-->"))
}

fn is_about_the_file(content: &str) -> bool {
    ["sheet", "variant"].iter().any(|key| header_on(content, key).is_some())
        || ["name: ", "student: ", "date: ", "email: "].iter().any(|key| strip_prefix_any_case(content, key).is_some())
}
