//! Splits plain text or Markdown into answers. Each runs from its id to the next, so a bad one costs only itself.

use std::borrow::Cow;

use super::numbering::{Item, Look, Numbering};
use super::toml_answers::{FileKind, unquoted};
use super::tree_rows::TreeRows;
use super::unsigned_ids::label_without_sign;
use crate::base::Span;
use crate::base::text::{is_blank, is_invisible, lines_of};
use crate::intake::file_names::extension;
use crate::intake::finding::answers::{Answers, Stray};
use crate::intake::finding::candidate::{Candidate, Flaw, FoundBy};
use crate::intake::finding::header::is_about_the_file;
use crate::intake::finding::labels::{Label, Sign};
use crate::intake::finding::outline::Outline;
use crate::intake::finding::statements::rejections::{is_a_location, is_an_excerpt};
use crate::intake::finding::statements::remarks::denies_what_follows;
use crate::intake::formats::comments::is_fence;
use crate::question::AnswerForm;

const MOST_INDENT_KEPT: usize = 200;

struct Splitter<'a, 'o> {
    outline: &'o Outline,
    file_kind: FileKind,
    answers: Answers<'a>,
    open: Option<OpenAnswer<'a>>,
    numbering: Numbering<'o>,
    is_in_fence: bool,
    is_markdown: bool,
    /// Whether OCaml is quoting the lines that an error is on, with their numbers.
    is_in_excerpt: bool,
    /// The line under the last remark such as "Wrong answer:".
    denied_line: u32,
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
    item: Item<'a>,
    label_line: Line<'a>,
    /// A line that is indented beyond this belongs to the answer, whatever it starts with.
    indent: usize,
    /// What follows the label on its own line.
    first: &'a str,
    more: Vec<Line<'a>>,
    /// For a derivation, these take the place of `first` and `more`.
    tree: Option<TreeRows>,
    is_denied: bool,
}

/// A Markdown heading, or a comment, which looks the same.
struct Heading<'a> {
    level: usize,
    title: &'a str,
}

/// What stands under each id, as it is written.
pub fn read_lines<'a>(text: &'a str, file_name: &str, outline: &Outline) -> Answers<'a> {
    let mut splitter = Splitter {
        outline,
        file_kind: FileKind::of(file_name),
        answers: Answers::none_yet(outline),
        open: None,
        numbering: Numbering::new(file_name, outline),
        is_in_fence: false,
        is_markdown: extension(file_name) == "md",
        is_in_excerpt: false,
        denied_line: 0,
    };
    for (number, whole) in (1..).zip(lines_of(text)) {
        splitter.read_line(Line::new(number, whole));
    }
    splitter.close_answer();
    splitter.answers
}

impl<'a> Splitter<'a, '_> {
    fn read_line(&mut self, line: Line<'a>) {
        self.sort_line(line);
        let is_markup = is_fence(line.content) || self.heading(line.content).is_some();
        if let Some(OpenAnswer { tree: Some(tree), label_line, .. }) = &mut self.open
            && label_line.number < line.number
        {
            tree.add(if is_markup { "" } else { line.whole });
        }
    }

    fn sort_line(&mut self, line: Line<'a>) {
        if is_fence(line.content) {
            self.is_in_fence = !self.is_in_fence;
            if self.is_in_fence
                && let Some(open) = &mut self.open
            {
                open.drop_introduction(self.outline);
            }
            return;
        }
        if line.content.is_empty() || is_decoration(line.content) {
            return;
        }
        if self.is_in_excerpt && is_an_excerpt(line.content) {
            return;
        }
        self.is_in_excerpt = is_a_location(line.content);
        let open_slot = self.open.as_ref().and_then(|open| open.item.label.slot);
        let is_indented = self.open.as_ref().is_some_and(|open| line.indent > open.indent);
        if let Some(heading) = self.heading(line.content) {
            if !is_indented && let Some(label) = self.label_of_heading(&heading) {
                self.read_labelled_line(line, label, heading.level);
            } else if heading.level > 1 || line.content.contains(";;") {
                self.answers.has_other_text = true;
            }
        } else if is_indented {
            self.read_unlabelled_line(line);
        } else if let Some(label) = self.label_of_text(line.content) {
            let tree = self.open.as_mut().and_then(|open| open.tree.as_mut());
            if tree.is_some_and(|tree| tree.claims(line.content, &label)) {
                return;
            }
            self.read_labelled_line(line, label, 0);
        } else if !self.is_in_fence && is_about_the_file(line.content) {
            self.close_answer();
        } else if let Some(label) = label_without_sign(line.content, open_slot, self.outline) {
            self.read_labelled_line(line, label, 0);
            if let Some(open) = &mut self.open {
                open.item.found_by = FoundBy::Guess;
            }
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

    /// After a single `#`, an id with an answer is one that the student has commented out, except in Markdown.
    fn label_of_heading(&self, heading: &Heading<'a>) -> Option<Label<'a>> {
        let label = self.numbering.label(heading.title, Sign::Optional)?;
        let is_shown = self.is_markdown && !self.is_in_fence && self.outline.subjects.mentions_an_answer(label.rest);
        let may_hold_an_answer = (heading.level > 1 || is_shown) && label.slot.is_some();
        if label.rest.is_empty() || may_hold_an_answer || self.outline.is_only_a_group(label.id) {
            Some(label)
        } else {
            None
        }
    }

    fn label_of_text(&self, content: &'a str) -> Option<Label<'a>> {
        let label = self.numbering.label(content, Sign::Required)?;
        // Under `e:`, the line `f = tail` is a definition, even if the sheet has an `f`.
        let looks_like_a_definition = label.is_assignment && label.id.chars().all(char::is_alphabetic);
        let awaits_an_answer = self.open.as_ref().is_some_and(|open| open.is_empty() && !open.item.label.is_assignment);
        if looks_like_a_definition && awaits_an_answer { None } else { Some(label) }
    }

    fn read_labelled_line(&mut self, line: Line<'a>, label: Label<'a>, heading_level: usize) {
        self.close_answer();
        let item = self.numbering.item(label, Look { indent: line.indent, heading_level });
        let last_stray = self.answers.strays.last().map(|stray| stray.id.as_str());
        if item.is_under_a_group && last_stray == self.numbering.group_number() {
            // What followed the number of the group was the wording of its question.
            self.answers.strays.pop();
        }
        if item.label.slot.is_none() && !item.label.rest.is_empty() {
            self.answers.strays.push(Stray { line: line.number, id: item.label.id.to_owned() });
            self.answers.has_other_text = true;
        }
        if item.is_group {
            return;
        }
        // A `b)` that is aligned under the `a)` of `1. a)` is not indented beyond it.
        let indent = item.part.map_or(line.indent, |part| line.column_of(part));
        self.open_answer(line, item, indent);
        if item.part.is_some()
            && let Some((first, next)) = self.numbering.split_at_next_part(&item)
        {
            if let Some(open) = &mut self.open {
                open.first = first;
                open.item.found_by = FoundBy::Guess;
            }
            self.read_parts_in_line(line, next, indent);
        }
    }

    /// Reads the `b) … c) …` of `2. a) … b) … c) …`.
    fn read_parts_in_line(&mut self, line: Line<'a>, second: Label<'a>, indent: usize) {
        let mut next = Some(second);
        while let Some(label) = next.take() {
            self.close_answer();
            let mut item = self.numbering.item(label, Look { indent: line.indent, heading_level: 0 });
            item.found_by = FoundBy::Guess;
            if let Some((own, following)) = self.numbering.split_at_next_part(&item) {
                item.label.rest = own;
                next = Some(following);
            }
            self.open_answer(line, item, indent);
        }
    }

    fn read_unlabelled_line(&mut self, line: Line<'a>) {
        if denies_what_follows(line.content) {
            self.denied_line = line.number + 1;
        }
        if let Some(open) = &mut self.open {
            self.answers.has_other_text |= open.item.label.slot.is_none();
            return open.more.push(line);
        }
        self.answers.has_other_text = true;
        if let Some((first_word, rest)) = line.content.split_once([' ', '\t'])
            && self.outline.slot(first_word).is_some()
            && !rest.trim_start().starts_with("::")
        {
            self.answers.strays.push(Stray { line: line.number, id: first_word.to_owned() });
        }
    }

    fn open_answer(&mut self, line: Line<'a>, item: Item<'a>, indent: usize) {
        let mut first = item.label.rest;
        if is_fence(first) {
            self.is_in_fence = !self.is_in_fence;
            first = "";
        }
        let is_a_tree =
            item.label.slot.is_some_and(|slot| self.outline.subjects.get(slot.exercise).form == AnswerForm::Tree);
        let tree = if is_a_tree { Some(TreeRows::new(line.whole, first)) } else { None };
        let is_denied = line.number == self.denied_line;
        self.open = Some(OpenAnswer { is_denied, item, label_line: line, indent, first, more: Vec::new(), tree });
    }

    fn close_answer(&mut self) {
        let Some(open) = self.open.take() else { return };
        let Item { label, found_by, .. } = open.item;
        let Some(slot) = label.slot else { return };
        let mut text = open.text();
        if label.is_assignment {
            text = Cow::Owned(unquoted(&text, self.file_kind));
        }
        let flaw = if open.is_denied { Some(Flaw::IsHedged) } else { None };
        let section = Candidate { found_by, flaw, ..Candidate::by_id(slot.exercise, open.label_line.number, text) };
        self.answers.add_section(slot, label.id, section);
    }
}

impl<'a> OpenAnswer<'a> {
    fn is_empty(&self) -> bool {
        self.first.is_empty() && self.more.is_empty()
    }

    /// Where a term is asked for, a sentence that leads up to a code block is no part of it.
    fn drop_introduction(&mut self, outline: &Outline) {
        let Some(slot) = self.item.label.slot else { return };
        let sentence = match &self.more[..] {
            [] => self.first,
            [only] if self.first.is_empty() => only.content,
            _ => return,
        };
        let is_a_sentence = sentence.starts_with(char::is_uppercase) && sentence.ends_with([':', '.']);
        if is_a_sentence && outline.subjects.get(slot.exercise).form == AnswerForm::Term {
            self.first = "";
            self.more.clear();
            self.item.found_by = FoundBy::Guess;
        }
    }

    /// Later lines keep their indentation relative to the first, for the languages in which it matters.
    fn text(&self) -> Cow<'a, str> {
        if let Some(tree) = &self.tree {
            return Cow::Owned(tree.text());
        }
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

pub(super) fn width(start_of_line: &str) -> usize {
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

/// Whether the line belongs to Markdown or TOML and not to an answer.
fn is_decoration(content: &str) -> bool {
    let is_rule = content.len() >= 3 && content.bytes().all(|byte| b"-=*_|: ".contains(&byte));
    let is_comment = content.starts_with("<!--") && content.ends_with("-->");
    is_rule || is_comment || content.eq_ignore_ascii_case("[answers]")
}
