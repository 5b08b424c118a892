//! A page of headings, formulas and trees, and its rendering as text and as Markdown.

use unicode_width::UnicodeWidthStr;

use crate::base::markup::{code_block, markdown_code, markdown_text};
use crate::base::text::{join, visible};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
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

pub struct Tree {
    pub conclusion: String,
    pub rule: String,
    pub premises: Vec<Tree>,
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
    let indented = |lines: Vec<String>| join(lines.iter().map(|line| format!("  {}\n", visible(line))), "");
    match block {
        Block::Heading(3, title) => format!("\n{}\n", visible(title)),
        Block::Heading(level, title) => {
            format!("\n{}\n{}\n", visible(title), if *level == 1 { "═" } else { "─" }.repeat(title.width()))
        }
        Block::Text(text) => format!("{}\n", visible(text)),
        Block::Rows(rows) => indented(row_lines(rows)),
        Block::Tree(tree) => indented(row_lines(&tree_rows(tree))),
    }
}

fn markdown(block: &Block) -> String {
    match block {
        Block::Heading(level, title) => format!("{} {}\n", "#".repeat(usize::from(*level)), markdown_text(title)),
        Block::Text(text) => {
            join(
                prose(text)
                    .map(|(piece, is_formula)| if is_formula { markdown_code(piece) } else { markdown_text(piece) }),
                "",
            ) + "\n"
        }
        Block::Rows(rows) => code_block(&row_lines(rows).join("\n")),
        Block::Tree(tree) => code_block(&row_lines(&tree_rows(tree)).join("\n")),
    }
}

/// The pieces of a paragraph, each with whether it is a formula.
pub fn prose(text: &str) -> impl Iterator<Item = (&str, bool)> {
    text.split('`').enumerate().map(|(index, piece)| (piece, index % 2 == 1)).filter(|(piece, _)| !piece.is_empty())
}

fn row_lines(rows: &[Row]) -> Vec<String> {
    const MOST_PADDED_WIDTH: usize = 76;
    let formula = |row: &Row| format!("{}{}", "  ".repeat(row.depth), row.formula);
    let widths = rows.iter().filter(|row| !row.remark.is_empty()).map(|row| formula(row).width());
    let width = widths.filter(|width| *width <= MOST_PADDED_WIDTH).max().unwrap_or(0);
    let line = |row: &Row| {
        format!(
            "{}{}   {}",
            formula(row),
            " ".repeat(width.saturating_sub(formula(row).width())),
            row.remark.replace('`', "")
        )
        .trim_end()
        .to_owned()
    };
    rows.iter().map(line).collect()
}

/// The conclusion first, and its premises hanging below it.
fn tree_rows(tree: &Tree) -> Vec<Row> {
    fn add(tree: &Tree, branch: &str, trunk: &str, rows: &mut Vec<Row>) {
        rows.push(Row::new(0, format!("{branch}{}", tree.conclusion), format!("({})", tree.rule)));
        for (index, premise) in tree.premises.iter().enumerate() {
            let (fork, below) =
                if index + 1 == tree.premises.len() { ("└─ ", "   ") } else { ("├─ ", "│  ") };
            add(premise, &format!("{trunk}{fork}"), &format!("{trunk}{below}"), rows);
        }
    }
    let mut rows = Vec::new();
    add(tree, "", "", &mut rows);
    rows
}
