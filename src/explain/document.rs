//! A page of headings, formulas and trees, and its rendering as text and as Markdown.

use unicode_width::UnicodeWidthStr;

use crate::base::markup::{code_block, markdown_code, markdown_text};
use crate::base::text::{join, visible};
use crate::base::tree::Tree;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medium {
    Text,
    Markdown,
    Latex,
}

pub enum Block {
    /// Of level 1 for the page, 2 for an exercise, or 3 for a step.
    Heading(u8, String),
    /// Prose, in which formulas stand between backticks.
    Text(String),
    Rows(Vec<Row>),
    Tree(Tree),
}

/// A formula on a line of its own, and a remark beside it.
pub struct Row {
    pub depth: usize,
    pub formula: String,
    pub remark: String,
}

impl Block {
    pub fn step(title: &str) -> Block {
        Block::Heading(3, title.to_owned())
    }

    pub fn text(text: &str) -> Block {
        Block::Text(text.to_owned())
    }

    /// Formulas, one to a line, keeping their indentation.
    pub fn lines(text: &str) -> Block {
        Block::Rows(text.lines().map(|line| Row::new(0, line, "")).collect())
    }
}

impl Row {
    pub fn new(depth: usize, formula: impl Into<String>, remark: impl Into<String>) -> Row {
        Row { depth, formula: formula.into(), remark: remark.into() }
    }

    fn indented_formula(&self) -> String {
        format!("{}{}", "  ".repeat(self.depth), self.formula)
    }
}

pub fn render(blocks: &[Block], medium: Medium) -> String {
    let shown = blocks.iter().filter(|block| !matches!(block, Block::Rows(rows) if rows.is_empty()));
    match medium {
        Medium::Text => join(shown.map(text), "").trim_start().to_owned(),
        Medium::Markdown => join(shown.map(markdown), "\n"),
        Medium::Latex => super::latex::page(shown),
    }
}

fn text(block: &Block) -> String {
    match block {
        Block::Heading(3, title) => format!("\n{}\n", visible(title)),
        Block::Heading(level, title) => {
            let underline = if *level == 1 { "═" } else { "─" };
            format!("\n{}\n{}\n", visible(title), underline.repeat(title.width()))
        }
        Block::Text(text) => format!("{}\n", visible(text)),
        Block::Rows(rows) => indented(&row_lines(rows)),
        Block::Tree(tree) => indented(&row_lines(&tree_rows(tree))),
    }
}

fn indented(lines: &[String]) -> String {
    join(lines.iter().map(|line| format!("  {}\n", visible(line))), "")
}

fn markdown(block: &Block) -> String {
    match block {
        Block::Heading(level, title) => format!("{} {}\n", "#".repeat(usize::from(*level)), markdown_text(title)),
        Block::Text(text) => markdown_paragraph(text),
        Block::Rows(rows) => code_block(&row_lines(rows).join("\n")),
        Block::Tree(tree) => code_block(&row_lines(&tree_rows(tree)).join("\n")),
    }
}

fn markdown_paragraph(text: &str) -> String {
    let mut paragraph = String::new();
    for piece in pieces(text) {
        match piece {
            Piece::Words(words) => paragraph.push_str(&markdown_text(words)),
            Piece::Formula(formula) => paragraph.push_str(&markdown_code(formula)),
        }
    }
    paragraph + "\n"
}

/// A stretch of a paragraph.
pub enum Piece<'a> {
    Words(&'a str),
    Formula(&'a str),
}

/// Cuts a paragraph at its backticks.
pub fn pieces(text: &str) -> Vec<Piece<'_>> {
    let mut pieces = Vec::new();
    for (index, piece) in text.split('`').enumerate() {
        if piece.is_empty() {
            continue;
        }
        let is_between_backticks = index % 2 == 1;
        pieces.push(if is_between_backticks { Piece::Formula(piece) } else { Piece::Words(piece) });
    }
    pieces
}

/// The rows with their remarks in one column. A very wide formula does not push the column out.
fn row_lines(rows: &[Row]) -> Vec<String> {
    const MOST_PADDED_WIDTH: usize = 76;
    let mut column = 0;
    for row in rows {
        let width = row.indented_formula().width();
        if !row.remark.is_empty() && width <= MOST_PADDED_WIDTH {
            column = column.max(width);
        }
    }
    let mut lines = Vec::new();
    for row in rows {
        let formula = row.indented_formula();
        let padding = " ".repeat(column.saturating_sub(formula.width()));
        let remark = row.remark.replace('`', "");
        lines.push(format!("{formula}{padding}   {remark}").trim_end().to_owned());
    }
    lines
}

fn tree_rows(tree: &Tree) -> Vec<Row> {
    tree.outline().into_iter().map(|row| Row::new(0, row.text, format!("({})", row.rule))).collect()
}
