//! What the readers of formatted documents share.

/// The text of a formatted document.
#[derive(Default)]
pub struct Page {
    pub text: String,
    pub has_pictures: bool,
}

/// How the items of a list are numbered.
#[derive(Clone, Copy)]
pub enum NumberStyle {
    Decimal,
    Letter,
    Roman,
}

impl Page {
    pub fn end_line(&mut self) {
        if !self.text.is_empty() && !self.text.ends_with('\n') {
            self.text.push('\n');
        }
    }

    /// Writes what is shown before item `number` of a list.
    pub fn start_item(&mut self, style: NumberStyle, number: usize) {
        self.text.push_str(&item_label(style, number));
        self.text.push_str(". ");
    }

    /// Marks the line as Markdown would.
    pub fn start_heading(&mut self) {
        self.text.push_str("## ");
    }
}

fn item_label(style: NumberStyle, number: usize) -> String {
    const ROMAN_UNITS: [&str; 10] = ["", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"];
    match (style, number) {
        (NumberStyle::Letter, 1..=26) => char::from(b'a' + number as u8 - 1).to_string(),
        (NumberStyle::Roman, 1..40) => "x".repeat(number / 10) + ROMAN_UNITS[number % 10],
        _ => number.to_string(),
    }
}

/// The number of an item, as an attribute gives it.
pub fn item_number(text: &str) -> Option<usize> {
    let number: u16 = text.parse().ok()?;
    Some(usize::from(number))
}
