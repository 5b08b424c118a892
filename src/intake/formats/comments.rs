//! Tells code from comment, without parsing either, so that a file that does not compile is still read.

use super::page::CommentStyle;
use crate::base::text::{is_blank, lines_of};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Code,
    Comment,
    /// The text of a document, outside its code blocks.
    Prose,
}

/// So much of one line as has one role, without the marks of a comment. It is never blank.
#[derive(Clone, Copy, Debug)]
pub struct Passage<'a> {
    pub line: u32,
    pub role: Role,
    pub text: &'a str,
}

impl Passage<'_> {
    /// Whether it starts with `# `, as a kit's instructions do.
    pub fn is_remark(&self) -> bool {
        let text = self.text.trim();
        text.starts_with("# ") || text == "#"
    }
}

struct Scanner<'a> {
    style: CommentStyle,
    /// The role of what is not in a comment.
    outside: Role,
    open_comments: usize,
    /// Where the last comment's opening mark has its star. One under it is a margin.
    star_column: usize,
    passages: Vec<Passage<'a>>,
}

/// The passages of a source file.
pub fn of_source(text: &str, style: CommentStyle) -> Vec<Passage<'_>> {
    let mut scanner = Scanner { style, outside: Role::Code, open_comments: 0, star_column: 0, passages: Vec::new() };
    for (number, line) in (1..).zip(lines_of(text)) {
        scanner.scan(number, line);
    }
    scanner.passages
}

/// The passages of a document. Code may have been pasted anywhere in it, so comments count in its prose too.
pub fn of_document(text: &str, style: CommentStyle) -> Vec<Passage<'_>> {
    let mut scanner = Scanner { style, outside: Role::Prose, open_comments: 0, star_column: 0, passages: Vec::new() };
    for (number, line) in (1..).zip(lines_of(text)) {
        if is_fence(line.trim()) {
            scanner.outside = if scanner.outside == Role::Prose { Role::Code } else { Role::Prose };
            scanner.open_comments = 0;
        } else {
            scanner.scan(number, line);
        }
    }
    scanner.passages
}

pub fn is_fence(content: &str) -> bool {
    let is_backtick_fence = content.starts_with("```") && !content.trim_start_matches('`').contains('`');
    is_backtick_fence || content.starts_with("~~~")
}

impl<'a> Scanner<'a> {
    fn scan(&mut self, number: u32, line: &'a str) {
        let (open, close) = match self.style {
            CommentStyle::Haskell => (b"{-", b"-}"),
            CommentStyle::Ml => (b"(*", b"*)"),
        };
        let bytes = line.as_bytes();
        let mut is_in_line_comment = false;
        let mut start = 0;
        let mut at = 0;
        while at < bytes.len() {
            let rest = &bytes[at..];
            let is_in_comment = is_in_line_comment || self.open_comments > 0;
            let role = if is_in_comment { Role::Comment } else { self.outside };
            let mark_length;
            if rest.starts_with(b"(*)") {
                at += "(*)".len();
                continue;
            } else if rest.starts_with(open) && !is_in_line_comment {
                self.open_comments += 1;
                self.star_column = at + 1;
                mark_length = open.len();
            } else if rest.starts_with(close) && self.open_comments > 0 {
                self.open_comments -= 1;
                mark_length = close.len();
            } else if self.style == CommentStyle::Haskell
                && let Some(length) = dashes_of_line_comment(bytes, at)
            {
                is_in_line_comment = self.open_comments == 0;
                mark_length = length;
            } else {
                at += if role == Role::Code { literal_length(rest) } else { 1 };
                continue;
            }
            self.add(number, role, &line[start..at], start);
            at += mark_length;
            start = at;
        }
        let role = if is_in_line_comment || self.open_comments > 0 { Role::Comment } else { self.outside };
        self.add(number, role, &line[start..], start);
    }

    fn add(&mut self, line: u32, role: Role, mut text: &'a str, column: usize) {
        if role == Role::Comment {
            text = self.without_decoration(text, column);
        } else if column > 0 {
            text = text.trim_start();
        }
        if !text.chars().all(is_blank) {
            self.passages.push(Passage { line, role, text: text.trim_end() });
        }
    }

    /// Without the marks of documentation, as in `-- | …` and `(** … **)`, and of banners.
    fn without_decoration(&self, text: &'a str, column: usize) -> &'a str {
        let banner = if self.style == CommentStyle::Ml { '*' } else { '-' };
        let text = text.trim_end_matches(banner);
        if column == 0 {
            let content = text.trim_start();
            if self.style == CommentStyle::Ml
                && let Some(rest) = content.strip_prefix("* ")
            {
                let is_a_margin = text.len() - content.len() == self.star_column || rest.trim_start().starts_with("->");
                return if is_a_margin { rest } else { text };
            }
            return text;
        }
        let text = text.trim_start_matches(banner);
        match text.trim_start().strip_prefix(['|', '^']) {
            Some(rest) if self.style == CommentStyle::Haskell && !rest.contains(['|', '=']) => rest,
            _ => text,
        }
    }
}

/// How many dashes open a comment here. `-->` and `|--` are operators, and `--}` ends a comment.
fn dashes_of_line_comment(bytes: &[u8], at: usize) -> Option<usize> {
    const SYMBOLS: &[u8] = b"!$%&*+/<=>@\\~:-}";
    let is_after_a_symbol = at > 0 && (SYMBOLS.contains(&bytes[at - 1]) || bytes[at - 1] == b'|');
    if is_after_a_symbol || !bytes[at..].starts_with(b"--") {
        return None;
    }
    let dashes = bytes[at..].iter().take_while(|byte| **byte == b'-').count();
    let is_before_a_symbol = bytes.get(at + dashes).is_some_and(|next| SYMBOLS.contains(next));
    if is_before_a_symbol { None } else { Some(dashes) }
}

/// How far to go on from the start of `code`: past a string or `'"'`, and else by one byte.
fn literal_length(code: &[u8]) -> usize {
    if code.starts_with(b"'\"'") {
        return 3;
    }
    if code[0] != b'"' {
        return 1;
    }
    let mut at = 1;
    while at < code.len() && code[at] != b'"' {
        at += if code[at] == b'\\' { 2 } else { 1 };
    }
    code.len().min(at + 1)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::text::join;

    fn printed(passages: &[Passage<'_>]) -> String {
        join(passages.iter().map(|one| format!("{} {:?} [{}]", one.line, one.role, one.text.trim())), " ")
    }

    #[test]
    fn comments_are_told_from_code() {
        let haskell = |text| printed(&of_source(text, CommentStyle::Haskell));
        assert_eq!(haskell("x = 1 --one"), "1 Code [x = 1] 1 Comment [one]");
        assert_eq!(haskell("x = \"--\" --> y"), "1 Code [x = \"--\" --> y]");
        assert_eq!(haskell("q = '\"' -- | c"), "1 Code [q = '\"'] 1 Comment [c]");
        assert_eq!(haskell("{-- a {- b -}\nc --}\nd"), "1 Comment [a] 1 Comment [b] 2 Comment [c] 3 Code [d]");
        assert_eq!(haskell("-- a {- b -- c\nd"), "1 Comment [a {- b] 1 Comment [c] 2 Code [d]");
        let ml = |text| printed(&of_source(text, CommentStyle::Ml));
        assert_eq!(ml("(** a * b **) let x = \"(*\""), "1 Comment [a * b] 1 Code [let x = \"(*\"]");
        assert_eq!(ml("let m = (*) (* never closed\nx"), "1 Code [let m = (*)] 1 Comment [never closed] 2 Comment [x]");
    }

    #[test]
    fn a_fence_holds_code_and_ends_its_comments() {
        let passages = of_document("a\n```ocaml\nb (* c\n```\nd", CommentStyle::Ml);
        assert_eq!(printed(&passages), "1 Prose [a] 3 Code [b] 3 Comment [c] 5 Prose [d]");
    }
}
