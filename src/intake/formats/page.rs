//! What every format gives: text, and what is known about where it came from.

/// The text of one file, as a reader would see it.
#[derive(Default)]
pub struct Page {
    pub text: String,
    /// How comments are written, if the text is source code.
    pub comments: Option<CommentStyle>,
    /// Whether the text had to be pieced together from marks on a page, so that any of it may be misread.
    pub is_guessed: bool,
    /// Why the text may not be all that a reader would see, as a sentence about "this" file.
    pub doubt: Option<String>,
    /// Where in the text each picture stands, in order.
    pictures: Vec<usize>,
    /// In order. Without any, the lines of the text are those of the file.
    origins: Vec<LineOrigin>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CommentStyle {
    /// `-- …` and `{- … -}`
    Haskell,
    /// `(* … *)`
    Ml,
}

/// The text from the byte `at` onwards comes from this line of the file.
struct LineOrigin {
    at: usize,
    file_line: u32,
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
        Page { text, ..Page::default() }
    }

    pub fn add_picture(&mut self) {
        self.pictures.push(self.text.len());
    }

    /// Stands for something in a line that cannot be written as text, and makes an answer that holds it unreadable.
    pub fn add_unreadable(&mut self) {
        self.text.push(char::REPLACEMENT_CHARACTER);
    }

    /// Notes that what is written next comes from this line of the file.
    pub fn continue_from(&mut self, file_line: u32) {
        if self.origins.last().is_none_or(|last| last.file_line != file_line) {
            self.origins.push(LineOrigin { at: self.text.len(), file_line });
        }
    }

    /// For each line of the text, the line of the file on which it starts. It is empty if the two are the same.
    pub fn file_lines(&self) -> Vec<u32> {
        let mut file_lines = Vec::new();
        if self.origins.is_empty() {
            return file_lines;
        }
        let mut start = 0;
        for line in self.text.split('\n') {
            let passed = self.origins.partition_point(|origin| origin.at <= start);
            file_lines.push(self.origins[passed.saturating_sub(1)].file_line);
            start += line.len() + 1;
        }
        file_lines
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

    /// Takes the text out to be written anew. The places of its pictures and its origins go with it.
    pub fn take_text(&mut self) -> String {
        self.pictures.clear();
        self.origins.clear();
        std::mem::take(&mut self.text)
    }

    pub fn end_line(&mut self) {
        if !self.text.is_empty() && !self.text.ends_with('\n') {
            self.text.push('\n');
        }
    }

    /// Marks the line as Markdown would.
    pub fn start_heading(&mut self) {
        self.text.push_str("## ");
    }
}

/// The number of an item as it is shown, without any sign after it.
pub fn item_label(style: NumberStyle, number: usize) -> String {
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
