//! Lists, whose items get the labels that a reader would see. The options are those of `enumitem` and `enumerate`.

use super::reader::{Reader, Step};
use super::tokens::{Token, characters, tokens_of};
use crate::base::limits::{Limit, TYPESETTING_DEPTH};

/// The counters of numbered lists, from the outermost inwards.
const COUNTERS: [&str; 4] = ["enumi", "enumii", "enumiii", "enumiv"];

#[derive(Default)]
pub struct Lists {
    open: Vec<List>,
    /// The labels that `\setlist` has chosen for each level.
    set_labels: [Option<Vec<Token>>; COUNTERS.len()],
}

struct List {
    /// Which of the [`COUNTERS`] numbers it, if one does.
    level: Option<usize>,
    /// Without one, it is `\labelenumi` or the like.
    label: Option<Vec<Token>>,
    /// The label of the item that is being read, as it was written.
    last_label: String,
    /// Whether its labels go on from that of the item around it.
    extends_outer_label: bool,
}

#[derive(Default)]
struct Options {
    label: Option<Vec<Token>>,
    extends_outer_label: bool,
    start: Option<Vec<Token>>,
    resumes: bool,
}

impl Lists {
    pub fn is_in_one(&self) -> bool {
        !self.open.is_empty()
    }

    /// The counter of the innermost numbered list.
    pub fn counter(&self) -> &'static str {
        COUNTERS[self.open.iter().rev().find_map(|list| list.level).unwrap_or(0)]
    }

    pub fn close_all(&mut self) {
        self.open.clear();
    }
}

pub fn begin_bulleted(reader: &mut Reader<'_>) -> Step {
    reader.input.optional_argument();
    open(reader, List { level: None, label: None, last_label: String::new(), extends_outer_label: false })
}

pub fn begin_numbered(reader: &mut Reader<'_>) -> Step {
    let level = reader.lists.open.iter().filter(|list| list.level.is_some()).count().min(COUNTERS.len() - 1);
    let options = read_options(&reader.input.optional_argument().unwrap_or_default());
    if let Some(start) = &options.start {
        let start: Option<i32> = reader.as_text(start)?.parse().ok();
        reader.counters.set(COUNTERS[level], start.map(|start| start.saturating_sub(1)));
    } else if !options.resumes {
        reader.counters.set(COUNTERS[level], Some(0));
    }
    let label = options.label.or_else(|| reader.lists.set_labels[level].clone());
    reader.input.allowance.spend(label.as_ref().map_or(0, Vec::len))?;
    let extends_outer_label = options.extends_outer_label;
    open(reader, List { level: Some(level), label, last_label: String::new(), extends_outer_label })
}

fn open(reader: &mut Reader<'_>, list: List) -> Step {
    reader.lists.open.push(list);
    reader.out.end_line();
    TYPESETTING_DEPTH.check(reader.lists.open.len())
}

pub fn end(reader: &mut Reader<'_>) {
    reader.lists.open.pop();
    reader.out.end_item();
}

pub fn item(reader: &mut Reader<'_>) -> Step {
    // No formula goes on into the next item, so a dollar is missing.
    reader.mode.leave_maths();
    let mut depth = 0;
    let label = if let Some(own) = reader.input.optional_argument() {
        reader.as_text(&own)?
    } else if let Some(level) = reader.lists.open.last().and_then(|list| list.level) {
        numbered_label(reader, level)?
    } else {
        depth = reader.lists.open.len().saturating_sub(1);
        "-".to_owned()
    };
    let is_first = reader.lists.open.last().is_some_and(|list| list.last_label.is_empty());
    if !is_first {
        reader.out.end_item();
    }
    reader.out.start_item(&label, depth);
    if let Some(list) = reader.lists.open.last_mut() {
        list.last_label = format!("{label} ");
    }
    Ok(())
}

fn numbered_label(reader: &mut Reader<'_>, level: usize) -> Result<String, Limit> {
    reader.counters.add(COUNTERS[level], Some(1));
    let mut label = String::new();
    if let [.., outer, inner] = reader.lists.open.as_slice()
        && inner.extends_outer_label
    {
        label.push_str(outer.last_label.trim_end());
        reader.input.allowance.spend(label.len())?;
    }
    let own = reader.lists.open.last().and_then(|list| list.label.clone());
    let tokens = own.unwrap_or_else(|| tokens_of(&format!(r"\label{}", COUNTERS[level])));
    Ok(label + &reader.as_text(&tokens)?)
}

/// In the exam class this is an item, and elsewhere a heading.
pub fn part(reader: &mut Reader<'_>) -> Step {
    reader.input.put_back_source(if reader.lists.is_in_one() { r"\question" } else { r"\chapter" })
}

/// `\setlist[enumerate,2]{options}`
pub fn set_list(reader: &mut Reader<'_>) -> Step {
    reader.input.eat('*');
    let which = characters(&reader.input.optional_argument().unwrap_or_default());
    let options = read_options(&reader.input.argument());
    if options.label.is_none() || (which.contains(char::is_alphabetic) && !which.contains("enumerate")) {
        return Ok(());
    }
    for (label, digit) in reader.lists.set_labels.iter_mut().zip('1'..) {
        if which.contains(digit) || !which.contains(|c: char| c.is_ascii_digit()) {
            label.clone_from(&options.label);
        }
    }
    Ok(())
}

fn read_options(tokens: &[Token]) -> Options {
    let mut options = Options::default();
    for option in split_outside_braces(tokens, ',') {
        let sides = split_outside_braces(option, '=');
        match (characters(sides[0]).as_str(), sides.get(1)) {
            (key @ ("label" | "label*"), Some(value)) => {
                options.label = Some(value.to_vec());
                options.extends_outer_label = key == "label*";
            }
            ("start", Some(value)) => options.start = Some(value.to_vec()),
            ("resume" | "resume*", _) => options.resumes = true,
            ("" | "nosep" | "noitemsep" | "nolistsep" | "wide", None) | (_, Some(_)) => {}
            (_, None) => options.label = Some(label_from_example(option)),
        }
    }
    options
}

/// The label whose first item is like `(a)`. What is in braces is not counted up.
fn label_from_example(example: &[Token]) -> Vec<Token> {
    let mut label = Vec::new();
    let mut depth = 0;
    for token in example {
        match token {
            Token::Open => depth += 1,
            Token::Close => depth -= 1,
            Token::Character(first @ ('1' | 'a' | 'A' | 'i' | 'I')) if depth == 0 => {
                label.extend(tokens_of(&format!(r"\@numeral{{{first}}}*")));
                continue;
            }
            _ => {}
        }
        label.push(token.clone());
    }
    label
}

fn split_outside_braces(tokens: &[Token], separator: char) -> Vec<&[Token]> {
    let mut parts = Vec::new();
    let mut start = 0;
    let mut depth = 0;
    for (at, token) in tokens.iter().enumerate() {
        match token {
            Token::Open => depth += 1,
            Token::Close => depth -= 1,
            Token::Character(c) if *c == separator && depth == 0 => {
                parts.push(&tokens[start..at]);
                start = at + 1;
            }
            _ => {}
        }
    }
    parts.push(&tokens[start..]);
    parts
}
