//! Typst's own functions, and those of curryst. One that is not known makes the answer that holds it unreadable.

use super::evaluate::{Given, Value};
use super::layout::as_text;
use super::symbols::piece_for;
use super::syntax::{Marker, Numbering, Piece, UNDECIDED, UNREADABLE};
use super::{ink, trees};
use crate::intake::formats::page::item_number;
use crate::intake::formats::typesetting::marks;
use crate::intake::formats::visibility::{Ink, MARK};

/// Functions that only change how their last argument looks.
const STYLES: &str = "text strong emph smallcaps highlight box raw link upright italic bold sans serif mono cal frak \
    scr display inline script sscript op lr mid class limits scripts scale move rotate";
/// The same, but their argument has lines of its own.
const BLOCKS: &str = "block align par pad rect figure quote place columns page";
/// Functions that show nothing, or show their argument struck out.
const UNSEEN: &str = "hide strike cancel metadata label outline line";
const MOST_COLUMNS: usize = 100;

pub fn call(name: &str, given: Vec<Given>) -> Value {
    if let Some(colour) = ink::colour(name, &given) {
        return Value::Content(vec![Piece::Colour(colour)]);
    }
    let is_among = |names: &str| names.split_whitespace().any(|one| one == name);
    let text = |text: &str| vec![Piece::Text(text.into())];
    let pieces = match name {
        _ if is_among(STYLES) => styled(name, given),
        _ if is_among(BLOCKS) => [vec![Piece::LineEnd], styled(name, given), vec![Piece::LineEnd]].concat(),
        _ if is_among(UNSEEN) => Vec::new(),
        "h" if ink::of_settings(name, &given).is_doubted => text(MARK),
        "h" => vec![Piece::Space],
        "v" | "linebreak" | "parbreak" | "pagebreak" | "colbreak" => vec![Piece::Break],
        "image" | "cetz.canvas" | "canvas" | "diagram" => vec![Piece::Picture],
        "heading" | "title" => vec![Piece::Heading(as_text(&last(given)).into())],
        "equation" => last(given),
        "bb" => text(marks::double_struck(&as_text(&last(given)))),
        "underline" => text(&marks::underlined(&as_text(&last(given)))),
        "sub" => vec![Piece::Script('_', as_text(&last(given)).into())],
        "super" => vec![Piece::Script('^', as_text(&last(given)).into())],
        "attach" => attached(&given),
        "enum" | "list" => list(name, given),
        "table" | "grid" => table(given),
        "table.header" | "table.footer" | "grid.header" | "table.hline" | "table.vline" | "grid.hline" => {
            return Value::Several(positional(given).map(|content| Given { name: None, content }).collect());
        }
        "table.cell" | "grid.cell" => return cell(given),
        "frac" => vec![trees::fraction(given)],
        "rule" | "prooftree" | "proof-tree" => vec![trees::rule(name, given)],
        _ => match accent(name, &given) {
            Some(accent) => text(&marks::accented(&as_text(&positional(given).next().unwrap_or_default()), accent)),
            None => unknown(name, given),
        },
    };
    Value::Content(pieces)
}

/// What a `#set` rule changes of the text.
pub fn set_rule(target: &str, given: &[Given]) -> Vec<Piece> {
    match target {
        "enum" => vec![numbering(given)],
        "text" | "page" => vec![Piece::StartInk(Box::new(ink::of_settings(target, given)))],
        _ => Vec::new(),
    }
}

/// In maths, brackets after something that is no function are shown, as in `Gamma(x)`.
pub fn followed_by(mut content: Vec<Piece>, arguments: Vec<Given>) -> Vec<Piece> {
    content.push(Piece::Text("(".into()));
    for (index, argument) in arguments.into_iter().enumerate() {
        if index > 0 {
            content.push(Piece::Text(", ".into()));
        }
        if let Some(name) = argument.name {
            content.push(Piece::Text(format!("{name}:").into()));
        }
        content.extend(argument.content);
    }
    content.push(Piece::Text(")".into()));
    content
}

/// What a function from another file does with its arguments is not known, so they are shown but not trusted.
fn unknown(name: &str, given: Vec<Given>) -> Vec<Piece> {
    let piece = piece_for(name);
    if piece != UNREADABLE {
        return followed_by(vec![piece], given);
    }
    let mut pieces = vec![UNREADABLE];
    for content in positional(given) {
        pieces.extend(content);
        pieces.push(UNREADABLE);
    }
    pieces
}

fn positional(given: Vec<Given>) -> impl Iterator<Item = Vec<Piece>> {
    given.into_iter().filter(|one| one.name.is_none()).map(|one| one.content)
}

fn last(given: Vec<Given>) -> Vec<Piece> {
    positional(given).last().unwrap_or_default()
}

fn named<'a>(given: &'a [Given], name: &str) -> Option<&'a [Piece]> {
    let found = given.iter().rfind(|one| one.name.as_deref() == Some(name))?;
    Some(&found.content)
}

fn named_text(given: &[Given], name: &str) -> Option<String> {
    named(given, name).map(as_text)
}

/// The last positional argument, as the others make it look.
fn styled(name: &str, mut given: Vec<Given>) -> Vec<Piece> {
    let Some(index) = given.iter().rposition(|one| one.name.is_none()) else { return Vec::new() };
    let body = given.remove(index).content;
    let ink = ink::of_settings(name, &given);
    if ink == Ink::default() {
        body
    } else {
        [vec![Piece::StartInk(Box::new(ink))], body, vec![Piece::EndInk]].concat()
    }
}

fn accent(name: &str, given: &[Given]) -> Option<char> {
    Some(match name {
        "grave" => '\u{300}',
        "acute" => '\u{301}',
        "hat" => '\u{302}',
        "tilde" => '\u{303}',
        "macron" | "overline" | "dash" => '\u{304}',
        "breve" => '\u{306}',
        "dot" => '\u{307}',
        "dot.double" | "diaer" => '\u{308}',
        "circle" => '\u{30a}',
        "caron" => '\u{30c}',
        // With more than a letter in them, the brackets are those of a type.
        "arrow"
            if given.len() == 1
                && !trees::has_tree(&given[0].content)
                && as_text(&given[0].content).chars().count() == 1 =>
        {
            '\u{350}'
        }
        _ => return None,
    })
}

fn attached(given: &[Given]) -> Vec<Piece> {
    let mut pieces = Vec::new();
    for one in given {
        let text = as_text(&one.content).into();
        match one.name.as_deref() {
            None => pieces.push(Piece::Text(text)),
            Some("t" | "tr") => pieces.push(Piece::Script('^', text)),
            Some("b" | "br") => pieces.push(Piece::Script('_', text)),
            Some(_) => pieces.push(UNREADABLE),
        }
    }
    pieces
}

fn numbering(given: &[Given]) -> Piece {
    let mut pattern = named_text(given, "numbering");
    let start = named_text(given, "start").map(|start| item_number(&start));
    if start == Some(None) || named_text(given, "reversed").is_some_and(|value| value != "false") {
        pattern = Some(char::REPLACEMENT_CHARACTER.to_string());
    }
    let is_full = named_text(given, "full").map(|value| value == "true");
    Piece::StartNumbering(Box::new(Numbering { pattern: pattern.map(Into::into), start: start.flatten(), is_full }))
}

fn list(name: &str, given: Vec<Given>) -> Vec<Piece> {
    let mut pieces = vec![numbering(&given)];
    for content in positional(given) {
        pieces.push(Piece::StartItem(if name == "enum" { Marker::Next } else { Marker::Bullet }));
        pieces.extend(content);
        pieces.push(Piece::EndItem);
    }
    pieces.push(Piece::EndNumbering);
    pieces
}

/// Each row becomes a line.
fn table(given: Vec<Given>) -> Vec<Piece> {
    let widths = named(&given, "columns").unwrap_or_default();
    let listed = widths.iter().filter(|piece| **piece == Piece::NextCell).count();
    let columns = item_number(&as_text(widths)).filter(|_| listed == 0).unwrap_or(listed).max(1);
    let mut pieces = vec![Piece::Break];
    if widths.contains(&UNDECIDED) {
        pieces.push(UNDECIDED);
    }
    for (count, content) in (1..).zip(positional(given)) {
        for piece in content {
            pieces.push(if piece == Piece::LineEnd { Piece::Space } else { piece });
        }
        pieces.push(if count % columns == 0 { Piece::Break } else { Piece::NextCell });
    }
    pieces.push(Piece::Break);
    pieces
}

/// A wide cell is followed by empty ones. One that is tall, or is put in its place by hand, would shift the others.
fn cell(given: Vec<Given>) -> Value {
    let width = named_text(&given, "colspan").map_or(Some(1), |width| item_number(&width));
    let shifts_others = ["rowspan", "x", "y"].iter().any(|name| named(&given, name).is_some());
    let Some(width @ 1..=MOST_COLUMNS) = width.filter(|_| !shifts_others) else {
        return Value::Content(vec![UNREADABLE, UNDECIDED]);
    };
    let mut cells = vec![Given { name: None, content: Vec::new() }; width];
    cells[0].content = last(given);
    Value::Several(cells)
}
