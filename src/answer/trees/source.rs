//! The text of an answer, without its comments and the definitions among its trees: `Γ1 = Γ, x : τ`, `C1 = {…}` and `D1 =`.

use unicode_width::UnicodeWidthChar;

use crate::answer::judgments::has_turnstile;
use crate::base::{Name, Span};
use crate::syntax::characters::fold;

pub struct Source<'a> {
    pub answer: &'a str,
    /// The answer with blanks in place of all that is no part of a tree. Every byte keeps its offset.
    pub text: String,
    pub definitions: Vec<Definition<'a>>,
    /// In order.
    pub tree_names: Vec<TreeName>,
}

/// A context or a set of constraints, with its name.
pub struct Definition<'a> {
    pub name: Name,
    pub text: &'a str,
}

/// It names the first tree that ends after it.
pub struct TreeName {
    pub name: Name,
    pub at: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Named {
    Context,
    Constraints,
    Tree,
}

/// The `Γ1 =` of a definition.
struct Opening {
    name: Name,
    start: usize,
    body_start: usize,
}

/// A sentence goes on with one of these after a definition.
const CONTINUATIONS: [&str; 12] =
    ["and", "und", "be", "then", "Then", "so", "So", "for", "is", "We", "entonces", "Entonces"];

impl<'a> Source<'a> {
    pub fn new(answer: &'a str) -> Source<'a> {
        let mut source = Source { answer, text: answer.to_owned(), definitions: Vec::new(), tree_names: Vec::new() };
        for row in rows(answer) {
            let content = row.of(answer).trim_start();
            let start = row.end - content.len();
            if content.starts_with("-- ") || content.trim_end() == "--" {
                source.blank(Span::new(start, start + "--".len()));
            }
            if let Some(comment) = content.find("//") {
                source.blank(Span::new(start + comment, row.end));
            }
            for (at, mark) in content.match_indices('`').chain(content.match_indices("**")) {
                // A backtick may also be the corner of a branch.
                if !content[at..].starts_with("`--") {
                    source.blank(Span::new(start + at, start + at + mark.len()));
                }
            }
            for cell in cells(&source.text, row) {
                source.take_definitions(cell);
            }
            source.take_tree_names(row);
        }
        source
    }

    fn blank(&mut self, span: Span) {
        self.text.replace_range(span.start..span.end, &" ".repeat(span.end - span.start));
    }

    /// Takes the cell if it is only definitions, as in `where Γ1 = x : a, Γ2 = Γ1, y : b`.
    fn take_definitions(&mut self, cell: Span) {
        let text = cell.of(self.answer);
        if has_turnstile(text) {
            return;
        }
        let mut starts: Vec<Opening> = Vec::new();
        for (equals, _) in text.match_indices('=') {
            let (before, name) = split_last_word(&text[..equals]);
            if let Some((name, Named::Context | Named::Constraints)) = name_of(name)
                && (starts.is_empty() || !is_in_braces(before))
            {
                starts.push(Opening { name, start: before.len(), body_start: equals + 1 });
            }
        }
        let is_only_words = |before: &str| before.chars().all(|c| c.is_alphabetic() || " ,:-*()".contains(c));
        if !starts.first().is_some_and(|first| is_only_words(&text[..first.start])) {
            return;
        }
        let ends: Vec<usize> = starts.iter().skip(1).map(|next| next.start).chain([text.len()]).collect();
        for (Opening { name, body_start, .. }, end) in starts.into_iter().zip(ends) {
            self.definitions
                .push(Definition { name, text: without_words_after(text.get(body_start..end).unwrap_or("")) });
        }
        self.blank(cell);
    }

    fn take_tree_names(&mut self, row: Span) {
        let text = row.of(self.answer);
        if let Some((name, Named::Tree)) = text.trim().strip_suffix(':').and_then(name_of) {
            self.tree_names.push(TreeName { name, at: row.start });
            return self.blank(row);
        }
        for (equals, _) in text.match_indices('=') {
            let (before, word) = split_last_word(&text[..equals]);
            let stands_first = before.trim_end_matches(' ').ends_with('}') || before.trim().len() <= "where".len();
            if stands_first
                && !before.ends_with('{')
                && let Some((name, Named::Tree)) = name_of(word)
            {
                self.tree_names.push(TreeName { name, at: row.start + equals });
                self.blank(Span::new(row.start + before.len(), row.start + equals + 1));
            }
        }
    }
}

/// The body of a definition, without the rest of its sentence.
fn without_words_after(text: &str) -> &str {
    let mut body = text.trim();
    let next_word = body.split(' ').find(|word| CONTINUATIONS.contains(&word.trim_end_matches([':', ','])));
    if let Some(word) = next_word {
        body = body[..Span::locate(word, body).start].trim_end();
    }
    // Spanish `y` and Italian `e` are also type variables.
    if let Some(before) = body.strip_suffix(" y").or(body.strip_suffix(" e"))
        && !before.trim_end().ends_with([':', '>', '→', '×', '*', '.'])
    {
        body = before;
    }
    body.trim_end_matches([' ', ',', ';', '.', ':', '\\'])
}

fn is_in_braces(before: &str) -> bool {
    const MOST_BYTES_SEARCHED: usize = 400;
    before.bytes().rev().take(MOST_BYTES_SEARCHED).find(|byte| b"{}".contains(byte)) == Some(b'{')
}

/// What comes before the last word, and that word. The colon of a `:=` is left out.
fn split_last_word(text: &str) -> (&str, &str) {
    const MOST_CHARACTERS_IN_A_NAME: usize = 16;
    let text = text.strip_suffix(':').unwrap_or(text).trim_end();
    let is_in_a_name = |c: &char| c.is_alphanumeric() || "_'′’".contains(*c);
    let length: usize =
        text.chars().rev().take(MOST_CHARACTERS_IN_A_NAME).take_while(is_in_a_name).map(char::len_utf8).sum();
    text.split_at(text.len() - length)
}

/// The name that the word is, in one spelling: `Gamma_1`, `G1` and `Γ₁` are all `Γ1`.
pub fn name_of(word: &str) -> Option<(Name, Named)> {
    const STEMS: [(&str, &str, Named); 16] = [
        ("Gamma", "Γ", Named::Context),
        ("gamma", "Γ", Named::Context),
        ("Delta", "Δ", Named::Context),
        ("env", "E", Named::Context),
        ("Γ", "Γ", Named::Context),
        ("G", "Γ", Named::Context),
        ("Δ", "Δ", Named::Context),
        ("E", "E", Named::Context),
        ("C", "C", Named::Constraints),
        ("D", "D", Named::Tree),
        ("𝒟", "D", Named::Tree),
        ("Π", "Π", Named::Tree),
        ("π", "Π", Named::Tree),
        ("Tree", "T", Named::Tree),
        ("T", "T", Named::Tree),
        ("P", "P", Named::Tree),
    ];
    let (index, stem, named) =
        STEMS.iter().find_map(|(written, stem, named)| Some((word.strip_prefix(written)?, stem, named)))?;
    let mut name = (*stem).to_owned();
    for c in index.chars().filter(|c| !"_{}".contains(*c)) {
        match c {
            '₀'..='₉' => name.extend(char::from_digit(c as u32 - '₀' as u32, 10)),
            _ if c.is_ascii_digit() || fold(c) == '\'' => name.push(fold(c)),
            _ if index.starts_with('_') && c.is_alphabetic() => name.push(c),
            _ => return None,
        }
    }
    Some((name.into(), *named))
}

/// Each row, without its line end.
pub fn rows(text: &str) -> impl Iterator<Item = Span> {
    text.split('\n').map(|row| Span::locate(row.trim_end_matches('\r'), text))
}

/// The pieces that three blanks or a tab set apart.
pub fn cells(text: &str, within: Span) -> Vec<Span> {
    let mut cells = Vec::new();
    for piece in within.of(text).split('\t').flat_map(|piece| piece.split("   ")) {
        if !piece.trim().is_empty() {
            cells.push(Span::locate(piece.trim(), text));
        }
    }
    cells
}

/// The span without the blanks at its ends.
pub fn trimmed(text: &str, span: Span) -> Span {
    Span::locate(span.of(text).trim(), text)
}

/// The column that is reached after `text`, which starts at `column`.
pub fn column_after(text: &str, mut column: usize) -> usize {
    const TAB_WIDTH: usize = 8;
    for c in text.chars() {
        column += if c == '\t' { TAB_WIDTH - column % TAB_WIDTH } else { c.width().unwrap_or(0) };
    }
    column
}
