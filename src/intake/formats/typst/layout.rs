//! Writes pieces onto a page, and numbers the items of lists.

use super::syntax::{Marker, Numbering, Piece};
use crate::base::text::clip;
use crate::intake::formats::page::Page;
use crate::intake::formats::typesetting::{Typesetter, marks};
use crate::intake::formats::visibility::Ink;

const COUNTING_SYMBOLS: [char; 5] = ['1', 'a', 'A', 'i', 'I'];
const LONGEST_PATTERN: usize = 60;
const MOST_LEVELS: usize = 8;

#[derive(Default)]
struct Layout {
    out: Typesetter,
    /// The last is in force.
    numberings: Vec<Numbering>,
    /// For each item that is open, its number unless it has a bullet.
    open_items: Vec<Option<usize>>,
    /// The number of the item that has just ended. Anything but a blank after it ends its list.
    ended_item: Option<usize>,
    outer_inks: Vec<Ink>,
}

pub fn as_page(pieces: &[Piece]) -> Page {
    let mut layout = Layout::default();
    for piece in pieces {
        layout.write(piece);
    }
    layout.out.take_page()
}

/// The pieces on one line.
pub fn as_text(pieces: &[Piece]) -> String {
    let mut layout = Layout::default();
    layout.out.start_aside();
    for piece in pieces {
        layout.write(piece);
        if *piece == Piece::Picture {
            layout.out.unreadable();
        }
    }
    layout.out.end_aside()
}

impl Layout {
    fn write(&mut self, piece: &Piece) {
        let keeps_list_open = matches!(
            piece,
            Piece::Space
                | Piece::LineEnd
                | Piece::FileLine(_)
                | Piece::StartItem(_)
                | Piece::Doubt(_)
                | Piece::StartInk(_)
                | Piece::EndInk
        );
        if !keeps_list_open {
            self.ended_item = None;
        }
        match piece {
            Piece::Text(text) => self.out.write(text),
            Piece::Space => self.out.space(),
            Piece::Gap => self.out.space_after_name(),
            Piece::LineEnd | Piece::Break => self.out.end_line(),
            Piece::FileLine(line) => self.out.file_line = *line,
            Piece::NextCell => self.out.next_cell(),
            Piece::Script('_', index) => self.out.subscript(index),
            Piece::Script(_, exponent) => self.out.superscript(exponent),
            Piece::Heading(title) => self.out.heading(title),
            Piece::Code { text, first_line } => self.out.code_block(text, *first_line),
            Piece::Opening(sign) if self.out.open_trees > 1 || sign.len() == 1 => self.out.tree_sign(sign),
            Piece::Opening(sign) => self.out.write(sign),
            Piece::Closing(sign) => {
                self.out.close_tree_argument(sign);
            }
            Piece::Tree(tree) => {
                self.out.open_trees += 1;
                for piece in &tree.pieces {
                    self.write(piece);
                }
                self.out.open_trees -= 1;
            }
            Piece::Picture if self.out.open_trees > 0 => self.out.unreadable(),
            Piece::Picture => self.out.picture(),
            Piece::StartItem(marker) => self.start_item(*marker),
            Piece::EndItem => {
                self.ended_item = self.open_items.pop().flatten();
                self.out.end_item();
            }
            Piece::StartNumbering(inner) => {
                let outer = self.numbering();
                self.numberings.push(Numbering {
                    pattern: inner.pattern.clone().or(outer.pattern),
                    start: inner.start.or(outer.start),
                    is_full: inner.is_full.or(outer.is_full),
                });
            }
            Piece::EndNumbering => {
                self.numberings.pop();
            }
            Piece::Colour(_) => self.out.unreadable(),
            Piece::StartInk(ink) => {
                self.outer_inks.push(self.out.ink);
                self.out.ink = ink.within(self.out.ink);
            }
            Piece::EndInk => self.out.ink = self.outer_inks.pop().unwrap_or_default(),
            Piece::Doubt(reason) => self.out.doubt(reason),
        }
    }

    fn numbering(&self) -> Numbering {
        self.numberings.last().cloned().unwrap_or_default()
    }

    fn start_item(&mut self, marker: Marker) {
        let numbering = self.numbering();
        let previous = self.ended_item.take();
        let number = match marker {
            Marker::Bullet => {
                self.out.start_item("-", self.open_items.len().min(MOST_LEVELS));
                return self.open_items.push(None);
            }
            Marker::Number(number) => number,
            Marker::Next => previous.map_or(numbering.start.unwrap_or(1), |previous| previous + 1),
        };
        let mut numbers: Vec<usize> = self.open_items.iter().take(MOST_LEVELS).flatten().copied().collect();
        numbers.push(number);
        self.open_items.push(Some(number));
        let pattern = clip(numbering.pattern.as_deref().unwrap_or("1."), LONGEST_PATTERN);
        let is_full = numbering.is_full == Some(true);
        // An inner list that is numbered like the outer one holds steps of an answer, and not other answers.
        let is_like_outer = numbers.len() > 1 && !is_full && pattern.matches(COUNTING_SYMBOLS).eq(["1"]);
        self.out.start_item(&label(&pattern, &numbers, is_full), if is_like_outer { numbers.len() } else { 0 });
    }
}

/// A pattern such as `1.a)` has a counting symbol for each level, each with a prefix, and one suffix.
fn label(pattern: &str, numbers: &[usize], is_full: bool) -> String {
    let mut levels = Vec::new();
    let mut suffix = pattern;
    while let Some(at) = suffix.find(COUNTING_SYMBOLS) {
        levels.push((&suffix[..at], char::from(suffix.as_bytes()[at])));
        suffix = &suffix[at + 1..];
    }
    let Some((first_prefix, _)) = levels.first() else { return char::REPLACEMENT_CHARACTER.to_string() };
    let mut label = String::new();
    for (level, number) in numbers.iter().enumerate() {
        let (prefix, symbol) = levels[level.min(levels.len() - 1)];
        if is_full {
            label.push_str(if level >= levels.len() && prefix.is_empty() { suffix } else { prefix });
        } else {
            label = (*first_prefix).to_owned();
        }
        label.push_str(&marks::numeral(symbol, *number));
    }
    label + suffix
}
