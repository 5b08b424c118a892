//! Commands that hold their premises as an argument: `\frac`, mathpartir's `\inferrule`, and proof.sty's `\infer`.

use super::brackets::{Cursor, command_at};
use super::judgments::is_only_a_name;
use super::source::{Source, trimmed};
use super::{Notation, Placed};
use crate::base::Span;
use crate::base::limits::DEPTH;
use crate::syntax::{Parse, SyntaxError};

pub static NOTATION: Notation =
    Notation { recognises: |text| text.split('\\').skip(1).any(|rest| COMMANDS.contains(&command_at(rest))), read };

const COMMANDS: [&str; 8] = ["frac", "dfrac", "tfrac", "cfrac", "inferrule", "inference", "infer", "deduce"];
const SEPARATORS: [&str; 6] = [r"\quad", r"\qquad", r"\and", r"\\", " & ", "\t"];

struct Reader<'a> {
    cursor: Cursor<'a>,
    /// Whether `\infer` is mathpartir's, whose premises come first.
    is_mathpartir: bool,
    placed: Vec<Placed>,
}

/// What has been met among the premises of one rule, or at the top.
#[derive(Default)]
struct Row {
    items: Vec<usize>,
    /// The fraction that a name would belong to, if it came next.
    unnamed: Option<usize>,
    /// A name that has come before its fraction.
    name: Option<String>,
}

fn read(source: &Source<'_>) -> Parse<Vec<Placed>> {
    let mut cursor = Cursor::new(&source.text);
    let is_mathpartir = has_premises_first(&mut cursor);
    let mut reader = Reader { cursor, is_mathpartir, placed: Vec::new() };
    reader.read_row(Span::whole(&source.text), 0)?;
    Ok(reader.placed)
}

/// Some `\infer` shows the order, since a conclusion is never empty and never a tree.
fn has_premises_first(cursor: &mut Cursor<'_>) -> bool {
    while let Some(command) = cursor.next_command() {
        if command == "infer" {
            cursor.eat("*");
            cursor.argument('[');
            let first = cursor.argument('{').map(|first| first.of(cursor.text));
            if first.is_some_and(|first| first.is_empty() || first.contains(r"\infer")) {
                return true;
            }
        }
    }
    false
}

impl Reader<'_> {
    fn read_row(&mut self, within: Span, depth: usize) -> Parse<Vec<usize>> {
        DEPTH.check(depth).map_err(|limit| SyntaxError::limit(Span::default(), limit))?;
        let text = self.cursor.text;
        let mut row = Row::default();
        let mut loose_start = within.start;
        let mut at = within.start;
        while at < within.end {
            let rest = &text[at..within.end];
            let command = rest.strip_prefix('\\').map_or("", command_at);
            let ends_a_line = depth == 0 && rest.starts_with('\n');
            if COMMANDS.contains(&command) {
                self.add_loose_text(Span::new(loose_start, at), depth, &mut row);
                self.cursor.at = at + 1 + command.len();
                at = self.add_rule(command, depth, &mut row)?;
            } else if let Some(separator) = SEPARATORS.iter().find(|separator| rest.starts_with(*separator)) {
                self.add_loose_text(Span::new(loose_start, at), depth, &mut row);
                at += separator.len();
            } else if ends_a_line {
                self.add_loose_text(Span::new(loose_start, at), depth, &mut row);
                row = Row { items: row.items, ..Row::default() };
                at += 1;
            } else {
                at += rest.chars().next().map_or(1, char::len_utf8);
                continue;
            }
            loose_start = at;
        }
        self.add_loose_text(Span::new(loose_start.min(within.end), within.end), depth, &mut row);
        Ok(row.items)
    }

    /// Reads the arguments of the command before the cursor, and gives the place after them.
    fn add_rule(&mut self, command: &str, depth: usize, row: &mut Row) -> Parse<usize> {
        let start = self.cursor.at;
        self.cursor.eat("*");
        let rule = self.cursor.rule_in_options();
        let (Some(first), Some(second)) = (self.cursor.argument('{'), self.cursor.argument('{')) else {
            return Err(SyntaxError::new(Span::new(start - command.len(), start), "this command lacks an argument"));
        };
        let end = self.cursor.at;
        let is_conclusion_first = command == "deduce" || (command == "infer" && !self.is_mathpartir);
        let (above, span) = if is_conclusion_first { (second, first) } else { (first, second) };
        let premises = self.read_row(above, depth + 1)?;
        let rule = rule.or(row.name.take());
        row.unnamed = if rule.is_none() { Some(self.placed.len()) } else { None };
        row.items.push(self.placed.len());
        self.placed.push(Placed { span, rule, premises });
        Ok(end)
    }

    /// Text between the commands is the name of a rule, a premise without a bar, or at the top a remark.
    fn add_loose_text(&mut self, span: Span, depth: usize, row: &mut Row) {
        let text = self.cursor.text;
        let span = Span::locate(trimmed(text, span).of(text).trim_matches(['&', ' ']), text);
        let loose = span.of(text);
        if loose.is_empty() {
            return;
        }
        if is_only_a_name(loose) {
            match row.unnamed.take() {
                Some(fraction) => self.placed[fraction].rule = Some(loose.to_owned()),
                None => row.name = Some(loose.to_owned()),
            }
        } else if depth > 0 {
            row.unnamed = None;
            row.items.push(self.placed.len());
            self.placed.push(Placed::leaf(span));
        }
    }
}
