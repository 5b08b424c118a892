//! Follows the numbers of a document, so that `b)` under `1.` is known to be `1b`.

use super::file_name::number_in;
use crate::base::Name;
use crate::intake::finding::candidate::FoundBy;
use crate::intake::finding::labels::{Label, Sign, read_label};
use crate::intake::finding::outline::{Outline, Slot};

pub struct Numbering<'o> {
    outline: &'o Outline,
    group: Option<Group>,
}

/// The last group that was named.
struct Group {
    number: Name,
    /// How its label was set, unless only the file's name gave it.
    look: Option<Look>,
    /// How many parts have been numbered `1.`, `2.` and so on under it, and how the last was set.
    numbered_parts: usize,
    look_of_parts: Option<Look>,
}

/// How a label is set on its line. Those of one list are set alike.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Look {
    pub indent: usize,
    /// It is 0 outside a heading.
    pub heading_level: usize,
}

/// What a label stands for, given those before it.
#[derive(Clone, Copy)]
pub struct Item<'a> {
    pub label: Label<'a>,
    pub found_by: FoundBy,
    /// Whether it only names a group, whose parts are still to come.
    pub is_group: bool,
    /// In `1. a)`, the text that starts at the `a`.
    pub part: Option<&'a str>,
    /// Whether it is a part of the group that an earlier line named.
    pub is_under_a_group: bool,
}

impl<'o> Numbering<'o> {
    pub fn new(file_name: &str, outline: &'o Outline) -> Numbering<'o> {
        let mut numbering = Numbering { outline, group: None };
        if let Some(number) = number_in(file_name)
            && outline.is_only_a_group(number)
        {
            numbering.enter(number, None);
        }
        numbering
    }

    /// The label that the text starts with.
    pub fn label<'a>(&self, text: &'a str, sign: Sign) -> Option<Label<'a>> {
        read_label(text, self.outline, self.group_number(), sign)
    }

    pub fn group_number(&self) -> Option<&str> {
        self.group.as_ref().map(|group| group.number.as_str())
    }

    /// Takes note of the next label.
    pub fn item<'a>(&mut self, label: Label<'a>, look: Look) -> Item<'a> {
        let mut item = Item { label, found_by: FoundBy::Id, is_group: false, part: None, is_under_a_group: false };
        let digits = label.id.bytes().take_while(u8::is_ascii_digit).count();
        if digits == 0 {
            if let Some(group) = &self.group
                && self.outline.slot(label.id).is_none()
            {
                item.is_under_a_group = true;
                item.found_by = if group.look.is_some() { FoundBy::Id } else { FoundBy::Guess };
            }
        } else if let Some((slot, found_by)) = self.numbered_part(label.id, look) {
            item = Item { label: Label { slot: Some(slot), ..label }, found_by, is_under_a_group: true, ..item };
        } else if label.slot.is_some() {
            self.enter(&label.id[..digits], Some(look));
            item.part = label.id.split_once(' ').map(|(_, part)| part.trim_start());
        } else if self.outline.has_group(label.id) {
            self.enter(label.id, Some(look));
            match self.label(label.rest, Sign::Required).filter(|inner| inner.slot.is_some()) {
                Some(inner) => item = Item { label: inner, part: Some(label.rest), ..item },
                None => item.is_group = true,
            }
        } else {
            self.group = None;
        }
        item
    }

    /// The item's own text, and the label of the next part, if that is on the same line. The `b)` of `(a -> b)` is none.
    pub fn split_at_next_part<'a>(&self, item: &Item<'a>) -> Option<(&'a str, Label<'a>)> {
        let letter = item.label.id.bytes().next_back().filter(|letter| (b'a'..=b'y').contains(letter))?;
        let text = item.label.rest;
        let mut depth = 0;
        for (at, byte) in text.bytes().enumerate() {
            depth += i32::from(byte == b'(') - i32::from(byte == b')');
            if depth == 0 && text.as_bytes()[at..].starts_with(&[b' ', letter + 1, b')', b' ']) {
                let label = self.label(&text[at + 1..], Sign::Required).filter(|label| label.slot.is_some())?;
                return Some((text[..at].trim_end_matches([' ', ',', ';']), label));
            }
        }
        None
    }

    fn enter(&mut self, number: &str, look: Option<Look>) {
        self.group = Some(Group { number: number.into(), look, numbered_parts: 0, look_of_parts: None });
    }

    /// The exercise that `id` is, if it is the next number of a list under the group.
    fn numbered_part(&mut self, id: &str, look: Look) -> Option<(Slot, FoundBy)> {
        let group = self.group.as_mut()?;
        let number: usize = id.parse().ok()?;
        if number != group.numbered_parts + 1 || group.look_of_parts.is_some_and(|earlier| earlier != look) {
            return None;
        }
        let is_set_apart = group.look != Some(look);
        let could_be_the_next_group = group.number.parse().is_ok_and(|own: usize| number == own + 1);
        if !is_set_apart && could_be_the_next_group && self.outline.has_group(id) {
            return None;
        }
        let mut found_by = if group.look.is_some() { FoundBy::Id } else { FoundBy::Guess };
        let mut slot = self.outline.part(&group.number, id);
        // In Markdown an inner list has numbers, even where the sheet has letters.
        let is_inner =
            group.look.is_some_and(|outer| look.indent > outer.indent || look.heading_level < outer.heading_level);
        if slot.is_none() && is_inner && look.heading_level == 0 {
            let letter = ('a'..='z').nth(number - 1)?;
            slot = self.outline.part(&group.number, &letter.to_string());
            found_by = FoundBy::Guess;
        }
        let slot = slot?;
        group.numbered_parts = number;
        group.look_of_parts = Some(look);
        Some((slot, found_by))
    }
}
