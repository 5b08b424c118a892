//! Splits plain text or Markdown into answers. Each runs from its id to the next, so a bad one costs only itself.

use std::borrow::Cow;

use super::answers::{Answers, Stray};
use super::header::is_about_the_file;
use super::labels::{Label, Sign, read_label};
use super::outline::Outline;
use super::toml_answers::{FileKind, unquoted};
use crate::base::Span;
use crate::base::text::{is_blank, is_invisible, lines_of};

const MOST_INDENT_KEPT: usize = 200;

struct Splitter<'a, 'o> {
    outline: &'o Outline,
    file_kind: FileKind,
    answers: Answers<'a>,
    open: Option<OpenAnswer<'a>>,
    /// The last group that was named, to which a lone `b)` belongs.
    group: Option<&'a str>,
    is_in_fence: bool,
}

#[derive(Clone, Copy)]
struct Line<'a> {
    number: u32,
    whole: &'a str,
    indent: usize,
    /// Without the blanks around it.
    content: &'a str,
}

/// An answer whose last line has not come yet.
struct OpenAnswer<'a> {
    label: Label<'a>,
    label_line: Line<'a>,
    /// A line that is indented beyond this belongs to the answer, whatever it starts with.
    indent: usize,
    /// What follows the label on its own line.
    first: &'a str,
    more: Vec<Line<'a>>,
}

/// A Markdown heading, or a comment, which looks the same.
struct Heading<'a> {
    level: usize,
    title: &'a str,
}

pub fn read_lines<'a>(text: &'a str, file_kind: FileKind, outline: &Outline) -> Answers<'a> {
    let answers = Answers::none_yet(outline);
    let mut splitter = Splitter { outline, file_kind, answers, open: None, group: None, is_in_fence: false };
    for (number, whole) in (1..).zip(lines_of(text)) {
        splitter.read_line(Line::new(number, whole));
    }
    splitter.close_answer();
    splitter.answers
}

impl<'a> Splitter<'a, '_> {
    fn read_line(&mut self, line: Line<'a>) {
        if is_fence(line.content) {
            self.is_in_fence = !self.is_in_fence;
            return;
        }
        if line.content.is_empty() || is_decoration(line.content) {
            return;
        }
        let is_indented = self.open.as_ref().is_some_and(|open| line.indent > open.indent);
        if let Some(heading) = self.heading(line.content) {
            if !is_indented && let Some(label) = self.label_of_heading(&heading) {
                self.read_labelled_line(line, label);
            }
        } else if is_indented {
            self.read_unlabelled_line(line);
        } else if let Some(label) = self.label_of_text(line.content) {
            self.read_labelled_line(line, label);
        } else if !self.is_in_fence && is_about_the_file(line.content) {
            self.close_answer();
        } else {
            self.read_unlabelled_line(line);
        }
    }

    fn heading(&self, content: &'a str) -> Option<Heading<'a>> {
        let title = content.strip_prefix('#')?.trim_start_matches('#');
        if !title.is_empty() && !title.starts_with([' ', '\t']) {
            return None;
        }
        let is_ocaml_prompt = content.ends_with(";;") && self.open.as_ref().is_some_and(OpenAnswer::is_empty);
        if is_ocaml_prompt {
            return None;
        }
        Some(Heading { level: content.len() - title.len(), title: title.trim() })
    }

    /// After a single `#`, an id with an answer is one that the student has commented out.
    fn label_of_heading(&self, heading: &Heading<'a>) -> Option<Label<'a>> {
        let label = read_label(heading.title, self.outline, self.group, Sign::Optional)?;
        let may_hold_an_answer = heading.level > 1 && label.slot.is_some();
        if label.rest.is_empty() || may_hold_an_answer { Some(label) } else { None }
    }

    fn label_of_text(&self, content: &'a str) -> Option<Label<'a>> {
        let label = read_label(content, self.outline, self.group, Sign::Required)?;
        // Under `e:`, the line `f = tail` is a definition, even if the sheet has an `f`.
        let looks_like_a_definition = label.is_assignment && label.id.chars().all(char::is_alphabetic);
        let awaits_an_answer = self.open.as_ref().is_some_and(|open| open.is_empty() && !open.label.is_assignment);
        if looks_like_a_definition && awaits_an_answer { None } else { Some(label) }
    }

    fn read_labelled_line(&mut self, line: Line<'a>, label: Label<'a>) {
        self.close_answer();
        let Some(grouped) = label.grouped(self.outline) else {
            return self.open_answer(line, label, line.indent);
        };
        self.group = Some(grouped.group);
        if let Some(label) = grouped.label {
            // A `b)` that is aligned under the `a)` of `1. a)` is not indented beyond it.
            self.open_answer(line, label, line.column_of(grouped.part));
        }
    }

    fn read_unlabelled_line(&mut self, line: Line<'a>) {
        if let Some(open) = &mut self.open {
            open.more.push(line);
        } else if let Some((first_word, _)) = line.content.split_once([' ', '\t'])
            && self.outline.slot(first_word).is_some()
        {
            self.answers.strays.push(Stray { line: line.number, id: first_word.to_owned() });
        }
    }

    fn open_answer(&mut self, line: Line<'a>, label: Label<'a>, indent: usize) {
        if label.slot.is_none() && !label.rest.is_empty() {
            self.answers.strays.push(Stray { line: line.number, id: label.id.to_owned() });
        }
        let mut first = label.rest;
        if is_fence(first) {
            self.is_in_fence = !self.is_in_fence;
            first = "";
        }
        self.open = Some(OpenAnswer { label, label_line: line, indent, first, more: Vec::new() });
    }

    fn close_answer(&mut self) {
        let Some(open) = self.open.take() else { return };
        let Some(slot) = open.label.slot else { return };
        let mut text = open.text();
        if open.label.is_assignment {
            text = Cow::Owned(unquoted(&text, self.file_kind));
        }
        self.answers.add(slot, open.label.id, open.label_line.number, text);
    }
}

impl<'a> OpenAnswer<'a> {
    fn is_empty(&self) -> bool {
        self.first.is_empty() && self.more.is_empty()
    }

    /// Later lines keep their indentation relative to the first, for the languages in which it matters.
    fn text(&self) -> Cow<'a, str> {
        let Some(mut margin) = self.more.iter().map(|line| line.indent).min() else {
            return Cow::Borrowed(self.first);
        };
        if !self.first.is_empty() {
            margin = margin.min(self.label_line.column_of(self.first));
        }
        let mut text = self.first.to_owned();
        for line in &self.more {
            if !text.is_empty() {
                text.push('\n');
            }
            let indent = (line.indent - margin).min(MOST_INDENT_KEPT);
            text.push_str(&" ".repeat(indent));
            text.push_str(line.content);
        }
        Cow::Owned(text)
    }
}

impl<'a> Line<'a> {
    fn new(number: u32, whole: &'a str) -> Line<'a> {
        let unindented = whole.trim_start_matches(is_blank);
        let indentation = &whole[..whole.len() - unindented.len()];
        Line { number, whole, indent: width(indentation), content: unindented.trim_end() }
    }

    /// The column at which `part`, a slice of this line, starts.
    fn column_of(&self, part: &str) -> usize {
        let start = Span::locate(part, self.whole).start;
        width(&self.whole[..start])
    }
}

fn width(start_of_line: &str) -> usize {
    const TAB_WIDTH: usize = 8;
    let mut column = 0;
    for c in start_of_line.chars() {
        if c == '\t' {
            column += TAB_WIDTH - column % TAB_WIDTH;
        } else if !is_invisible(c) {
            column += 1;
        }
    }
    column
}

fn is_fence(content: &str) -> bool {
    let is_backtick_fence = content.starts_with("```") && !content.trim_start_matches('`').contains('`');
    is_backtick_fence || content.starts_with("~~~")
}

/// Whether the line belongs to Markdown or TOML and not to an answer.
fn is_decoration(content: &str) -> bool {
    let is_rule = content.len() >= 3 && content.bytes().all(|byte| b"-=*_|: ".contains(&byte));
    let is_comment = content.starts_with("<!--") && content.ends_with("-->");
    is_rule || is_comment || content.eq_ignore_ascii_case("[answers]")
}
