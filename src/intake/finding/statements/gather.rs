//! Joins the lines of one statement: a definition with its clauses, a type that is broken over lines.

use super::lead_ins::{Bare, without_lead_ins};
use super::rejections::{continues_an_error, opens_an_error};
use super::signs::{definition_head, split_name};
use crate::base::text::join;
use crate::intake::finding::outline::Outline;
use crate::intake::finding::subjects::Subjects;
use crate::intake::formats::comments::{Passage, Role};

/// A statement that has not been read yet.
pub struct Gathered {
    pub line: u32,
    pub last_line: u32,
    pub role: Role,
    pub is_item: bool,
    pub text: String,
    /// Whether it is a toplevel's error message.
    pub is_an_error: bool,
    indent: usize,
    /// Whether its first line opens a definition or a signature, so that what is indented under it is part of it.
    opens_a_block: bool,
    /// The function that it is a clause of, in Haskell.
    clause_of: Option<String>,
    /// Whether it follows OCaml's prompt, and so goes on to a `;;`.
    awaits_semicolons: bool,
}

pub fn gather(passages: &[Passage<'_>], outline: &Outline) -> Vec<Gathered> {
    let mut all: Vec<Gathered> = Vec::new();
    // A comment does not end the code that it stands in.
    let mut last_code = None;
    for passage in passages {
        let row = cells_of_row(passage);
        let bare = without_lead_ins(row.as_deref().unwrap_or(passage.text), outline);
        if passage.is_remark() && !bare.has_prompt {
            continue;
        }
        let open = if passage.role == Role::Code { last_code } else { all.len().checked_sub(1) };
        if let Some(open) = open
            && row.is_none()
            && all[open].goes_on_with(passage, &bare, &outline.subjects)
        {
            continue;
        }
        if passage.role != Role::Comment {
            last_code = Some(all.len());
        }
        all.push(Gathered::new(passage, &bare));
    }
    all
}

/// A row of a Markdown table, with tabs between its cells.
fn cells_of_row(passage: &Passage<'_>) -> Option<String> {
    let inner = passage.text.trim().strip_prefix('|')?.strip_suffix('|')?;
    Some(join(inner.split('|').map(str::trim), "\t"))
}

impl Gathered {
    fn new(passage: &Passage<'_>, bare: &Bare<'_>) -> Gathered {
        let text = bare.text;
        let first_word = text.split(' ').next().unwrap_or(text);
        let opens_a_module = ["module", "structure", "signature", "local", "open"].contains(&first_word);
        let has_keyword = ["let", "val", "fun", "and", "class", "instance", "data", "type"].contains(&first_word);
        let is_a_clause = passage.role == Role::Code && split_name(text).is_some() && !bare.is_item;
        Gathered {
            line: passage.line,
            last_line: passage.line,
            role: passage.role,
            is_item: bare.is_item,
            text: text.to_owned(),
            is_an_error: opens_an_error(text),
            indent: indent_of(passage.text),
            opens_a_block: !opens_a_module && (has_keyword || is_a_clause),
            clause_of: if has_keyword { None } else { clause_of(text, passage.role).map(str::to_owned) },
            awaits_semicolons: bare.has_prompt && first_word == "let" && passage.text.contains("# "),
        }
    }

    /// Takes the passage if it is more of this statement.
    fn goes_on_with(&mut self, passage: &Passage<'_>, bare: &Bare<'_>, subjects: &Subjects) -> bool {
        let content = passage.text.trim();
        if self.is_an_error {
            let line = passage.text.get(self.indent.min(indent_of(passage.text))..).unwrap_or(content);
            let is_more =
                passage.line <= self.last_line + 1 && !bare.has_prompt && continues_an_error(&self.text, line);
            if is_more {
                self.text.push('\n');
                self.text.push_str(content);
                self.last_line = passage.line;
            }
            return is_more;
        }
        if opens_an_error(content) {
            return false;
        }
        if passage.role != self.role || self.text.is_empty() || self.text.ends_with(";;") || bare.has_prompt {
            return false;
        }
        let is_next_line = passage.line == self.last_line + 1;
        let is_code = self.role == Role::Code;
        let is_a_reply = bare.text.starts_with("val ") || bare.text.starts_with("- :");
        let is_in_block = self.opens_a_block
            && (is_code || (is_next_line && !bare.is_item && !is_a_reply && self.is_unfinished_definition()))
            && indent_of(passage.text) > self.indent
            && !(is_a_reply && self.text.ends_with(';'));
        let is_broken = is_next_line
            && !bare.is_item
            && (self.awaits_semicolons
                || ends_in_operator(&self.text)
                || starts_with_operator(content)
                || self.has_type_that_goes_on(content, subjects))
            && !self.text.ends_with("struct");
        if !is_next_line && !is_code {
            return false;
        }
        if self.clause_of.is_some() && !bare.is_item && clause_of(bare.text, self.role) == self.clause_of.as_deref() {
            self.text.push('\n');
            self.text.push_str(bare.text);
        } else if is_in_block || (is_broken && !is_a_reply) || (is_code && passage.line == self.last_line) {
            let indent = indent_of(passage.text).saturating_sub(self.indent).max(1);
            self.text.push('\n');
            self.text.push_str(&" ".repeat(indent));
            self.text.push_str(content);
        } else {
            return false;
        }
        self.last_line = passage.line;
        true
    }

    /// Whether the line can only be the rest of an ML type, as `* 'a` and `list -> int` can.
    fn has_type_that_goes_on(&self, content: &str, subjects: &Subjects) -> bool {
        let last_line = self.text.lines().next_back().unwrap_or("");
        self.role == Role::Comment
            && !subjects.is_haskell()
            && subjects.mentions_an_answer(last_line)
            && !subjects.is_plainly_an_answer(content)
            && subjects.is_plainly_an_answer(&format!("'a {content}"))
    }

    /// In prose, a line under a whole definition is more likely its type than more of it.
    fn is_unfinished_definition(&self) -> bool {
        self.last_line > self.line
    }
}

/// The function that this line is a clause of. A definition without parameters has only one.
fn clause_of(line: &str, role: Role) -> Option<&str> {
    let Some(head) = definition_head(line) else {
        // Its guards are on the lines below.
        let (name, parameters) = split_name(line)?;
        let is_a_head = parameters.starts_with(' ') && !parameters.contains(['>', '→', ';']) && !line.contains(" :");
        return if role == Role::Code && is_a_head && !line.contains("::") { Some(name) } else { None };
    };
    if head.parameters.is_empty() || line.contains("::") { None } else { Some(head.name) }
}

fn indent_of(line: &str) -> usize {
    line.len() - line.trim_start().len()
}

fn ends_in_operator(text: &str) -> bool {
    const ENDINGS: [&str; 9] = ["->", "→", "=>", "::", " =", " *", " with", " function", " where"];
    let is_a_value_without_type = text.starts_with("val ") && text.ends_with(':');
    let is_a_header = text.starts_with("module ");
    is_a_value_without_type || (!is_a_header && ENDINGS.iter().any(|ending| text.ends_with(ending)))
}

fn starts_with_operator(content: &str) -> bool {
    ["->", "→", "=>", "::", "| ", ": ", "= ", ";;", "in "].iter().any(|opening| content.starts_with(opening))
}
