//! Outlines: each premise is indented under its conclusion, by blanks, bullets or `├─`.

use super::judgments::may_be_a_line;
use super::source::{Source, column_after, rows, trimmed};
use super::{Notation, Placed};
use crate::base::Span;
use crate::syntax::Parse;

pub static NOTATION: Notation = Notation { recognises: |_| true, read };

const BRANCHES: [&str; 9] = ["|-- ", "+-- ", "`-- ", "\\-- ", "* ", "- ", "+ ", "• ", "| "];

struct Row {
    span: Span,
    depth: usize,
    /// Whether a name such as `D1 =` has come since the row before.
    starts_a_tree: bool,
}

fn read(source: &Source<'_>) -> Parse<Vec<Placed>> {
    let mut all = rows_of_trees(source);
    // Some put the premises above their conclusion, so that the root is last.
    if let [first, .., last] = &all[..]
        && all.iter().filter(|row| row.depth <= last.depth).count() == 1
        && last.depth < first.depth
        && source.tree_names.is_empty()
    {
        all.reverse();
    }
    let mut placed: Vec<Placed> = Vec::new();
    let mut open: Vec<usize> = Vec::new();
    for (index, row) in all.iter().enumerate() {
        while open.pop_if(|outer| row.starts_a_tree || all[*outer].depth >= row.depth).is_some() {}
        if let Some(parent) = open.last() {
            placed[*parent].premises.push(index);
        }
        open.push(index);
        placed.push(Placed::leaf(row.span));
    }
    Ok(placed)
}

fn rows_of_trees(source: &Source<'_>) -> Vec<Row> {
    let text = &source.text;
    let mut all: Vec<Row> = Vec::new();
    let mut names_passed = 0;
    for row in rows(text) {
        let span = trimmed(text, Span::locate(without_bullets(row.of(text)), text));
        if !may_be_a_line(span.of(text)) {
            continue;
        }
        let names_before = source.tree_names.partition_point(|name| name.at < span.start);
        let starts_a_tree = names_before > names_passed;
        names_passed = names_before;
        // A name in front of a root does not indent it.
        let is_named_here = starts_a_tree && source.tree_names[names_before - 1].at >= row.start;
        let written = row.of(source.answer);
        let margin = if is_named_here {
            &written[..written.len() - written.trim_start().len()]
        } else {
            &written[..span.start - row.start]
        };
        let depth = 2 * column_after(margin, 1);
        all.push(Row { span, depth, starts_a_tree });
    }
    // Nor does the id, so a root on its line comes just before the next row. That is why depths go up in twos.
    if let [first, second, ..] = &all[..]
        && !text[..first.span.start].contains('\n')
        && second.depth <= first.depth
    {
        all[0].depth = second.depth - 1;
    }
    all
}

/// Also without a number such as `1.2.`, which only the indentation gives a meaning to.
fn without_bullets(mut row: &str) -> &str {
    loop {
        row = row.trim_start_matches(|c: char| c.is_whitespace() || ('─'..='╿').contains(&c));
        if let Some(rest) = BRANCHES.iter().find_map(|branch| row.strip_prefix(branch)) {
            row = rest;
            continue;
        }
        let after_number = row.trim_start_matches(|c: char| c.is_ascii_digit() || "().".contains(c));
        let number = &row[..row.len() - after_number.len()];
        let is_a_number = number.contains(|c: char| c.is_ascii_digit()) && number.ends_with(['.', ')']);
        return if is_a_number && after_number.starts_with(' ') && !after_number.starts_with(" :") {
            after_number
        } else {
            row
        };
    }
}
