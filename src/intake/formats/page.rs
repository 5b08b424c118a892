//! What the readers of formatted documents share.

/// The text of a formatted document.
#[derive(Default)]
pub struct Page {
    pub text: String,
    /// Where in the text each picture stands, in order.
    pictures: Vec<usize>,
}

/// How the items of a list are numbered.
#[derive(Clone, Copy)]
pub enum NumberStyle {
    Decimal,
    Letter,
    Roman,
}

impl Page {
    pub fn of_text(text: String) -> Page {
        Page { text, pictures: Vec::new() }
    }

    pub fn add_picture(&mut self) {
        self.pictures.push(self.text.len());
    }

    /// The numbers of the lines on which pictures stand, in order.
    pub fn picture_lines(&self) -> Vec<u32> {
        let mut lines = Vec::new();
        let mut line = 1;
        let mut counted_to = 0;
        for picture in &self.pictures {
            // Blanks before a table's next cell are taken back, so a picture may have stood past them.
            let at = (*picture).clamp(counted_to, self.text.len());
            line += self.text.as_bytes()[counted_to..at].iter().filter(|byte| **byte == b'\n').count() as u32;
            counted_to = at;
            lines.push(line);
        }
        lines.dedup();
        lines
    }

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
