//! The labels that a word processor shows before the items of its lists, which are not in the document's text.

use crate::intake::formats::page::{NumberStyle, item_label};

pub const LEVELS: usize = 9;
const LONGEST_TEMPLATE: usize = 48;

/// How the items at one depth of a list are labelled.
#[derive(Clone)]
pub struct Level {
    pub marker: Marker,
    pub first_number: usize,
    /// The label, in which `%1` stands for the number of the outermost level, `%2` for the next, and so on.
    template: String,
    /// An item at a lesser depth than this makes the level start again.
    pub restarted_above: usize,
    /// Whether the numbers of outer levels are shown as digits, whatever their own style.
    pub shows_only_digits: bool,
}

#[derive(Clone, Copy)]
pub enum Marker {
    Number(NumberStyle),
    /// Numbers in words or in another alphabet. Digits are written for them, which is a guess.
    OtherNumber,
    /// A bullet, or nothing at all.
    NoNumber,
}

pub type Levels = [Level; LEVELS];

/// The number of the latest item at each depth of a list.
#[derive(Clone, Default)]
pub struct Counters([Option<usize>; LEVELS]);

pub struct Label {
    pub text: String,
    pub is_guessed: bool,
}

impl Level {
    /// The level that is labelled `1.`, `2.` and so on.
    pub fn decimal(depth: usize) -> Level {
        Level {
            marker: Marker::Number(NumberStyle::Decimal),
            first_number: 1,
            template: format!("%{}.", depth + 1),
            restarted_above: depth,
            shows_only_digits: false,
        }
    }

    pub fn set_template(&mut self, template: &str) {
        self.template = template.chars().take(LONGEST_TEMPLATE).collect();
    }
}

impl Counters {
    /// Counts an item at this depth, which is less than [`LEVELS`]. It takes `own_number` if it has one.
    pub fn count_item(&mut self, levels: &Levels, depth: usize, own_number: Option<usize>) {
        for (other_depth, (counter, level)) in self.0.iter_mut().zip(levels).enumerate() {
            if other_depth < depth {
                counter.get_or_insert(level.first_number);
            } else if other_depth == depth {
                let next_number = counter.map_or(level.first_number, |number| number + 1);
                *counter = Some(own_number.unwrap_or(next_number));
            } else if depth < level.restarted_above {
                *counter = None;
            }
        }
    }

    pub fn has_counted(&self, depth: usize) -> bool {
        self.0[depth].is_some()
    }

    /// The label of the latest item at this depth, unless it has no number.
    pub fn label(&self, levels: &Levels, depth: usize) -> Option<Label> {
        let own_level = &levels[depth];
        if matches!(own_level.marker, Marker::NoNumber) {
            return None;
        }
        let mut pieces = own_level.template.split('%');
        let mut label = Label { text: pieces.next()?.trim_start().to_owned(), is_guessed: false };
        let mut numbers_shown = 0;
        for piece in pieces {
            let Some(digit @ b'1'..=b'9') = piece.bytes().next() else {
                label.text.push_str(piece);
                continue;
            };
            let shown_depth = usize::from(digit - b'1');
            let number = self.0[shown_depth].unwrap_or(levels[shown_depth].first_number);
            match levels[shown_depth].marker {
                Marker::NoNumber => {}
                _ if own_level.shows_only_digits => label.text.push_str(&number.to_string()),
                Marker::Number(style) => label.text.push_str(&item_label(style, number)),
                Marker::OtherNumber => {
                    label.text.push_str(&number.to_string());
                    label.is_guessed = true;
                }
            }
            label.text.push_str(&piece[1..]);
            numbers_shown += 1;
        }
        label.text = with_closing_sign(label.text.trim_end(), numbers_shown);
        Some(label).filter(|label| !label.text.is_empty())
    }
}

/// On the page a gap shows where a label such as `1` or `1.a.` ends. In plain text a colon has to.
fn with_closing_sign(label: &str, numbers_shown: usize) -> String {
    let label = if numbers_shown > 1 { label.trim_end_matches('.') } else { label };
    if label.ends_with(char::is_alphanumeric) { format!("{label}:") } else { label.to_owned() }
}
