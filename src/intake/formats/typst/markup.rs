//! Parses Typst's markup: text, headings, lists and raw text.

use super::parser::{Parsed, Parser};
use super::syntax::{Marker, Node, Piece, UNREADABLE};
use super::{code, formulas};
use crate::intake::formats::page::item_number;

/// Where markup ends, besides at the bracket that closes its block.
#[derive(Clone, Copy)]
pub enum Until {
    Close,
    LineEnd,
    /// Before a line that is not indented beyond this column.
    Dedent(usize),
}

pub fn markup(parser: &mut Parser<'_>, until: Until) -> Parsed<Vec<Node>> {
    let mut nodes = vec![parser.file_line()];
    let mut is_at_start = !matches!(until, Until::LineEnd);
    let mut open_brackets = 0;
    let mut open_emphasis = Vec::new();
    while let Some(c) = parser.peek() {
        if c.is_whitespace() || parser.ahead().skip_comment() {
            let Some(starts_line) = blank(parser, until, &mut nodes) else { break };
            is_at_start |= starts_line;
            continue;
        }
        if std::mem::take(&mut is_at_start)
            && let Some(node) = parser.nested(heading_or_item)?
        {
            nodes.push(node);
            continue;
        }
        match c {
            ']' if open_brackets == 0 && parser.open_blocks > 0 => break,
            '[' | ']' => {
                open_brackets = if c == '[' { open_brackets + 1 } else { usize::saturating_sub(open_brackets, 1) };
                nodes.push(Node::text(parser.take_character()));
            }
            '*' | '_' => nodes.push(emphasis(parser, c, &mut open_emphasis)),
            _ => nodes.push(inline(parser, c)?),
        }
    }
    // What was taken for emphasis was something else, such as a product.
    if !open_emphasis.is_empty() {
        parser.is_cut_short = true;
    }
    Ok(nodes)
}

/// Passes white space and comments, and says whether a line ended. Gives nothing if the markup ends here.
fn blank(parser: &mut Parser<'_>, until: Until, nodes: &mut Vec<Node>) -> Option<bool> {
    let mut ahead = parser.ahead();
    ahead.skip_blanks();
    let starts_line = ahead.line > parser.line;
    let is_over = match until {
        Until::Close => false,
        Until::LineEnd => true,
        Until::Dedent(column) => ahead.column() <= column,
    };
    if starts_line && is_over {
        return None;
    }
    *parser = ahead;
    if starts_line && !parser.is_in_definition {
        nodes.extend([Node::Piece(Piece::LineEnd), parser.file_line()]);
    } else {
        nodes.push(Node::Piece(Piece::Space));
    }
    Some(starts_line)
}

fn heading_or_item(parser: &mut Parser<'_>) -> Parsed<Option<Node>> {
    let column = parser.column();
    let mut ahead = parser.ahead();
    let sign = ahead.take_while(|c| c.is_ascii_digit() || "=+-/.".contains(c));
    if !ahead.peek().is_none_or(char::is_whitespace) {
        return Ok(None);
    }
    if !sign.is_empty() && sign.bytes().all(|byte| byte == b'=') {
        *parser = ahead;
        return Ok(Some(Node::Heading(markup(parser, Until::LineEnd)?)));
    }
    let marker = match (sign, sign.strip_suffix('.').and_then(item_number)) {
        ("-" | "/", _) => Marker::Bullet,
        ("+", _) => Marker::Next,
        (_, Some(number)) => Marker::Number(number),
        _ => return Ok(None),
    };
    *parser = ahead;
    let body = Node::Block(markup(parser, Until::Dedent(column))?);
    Ok(Some(Node::Sequence(vec![Node::Piece(Piece::StartItem(marker)), body, Node::Piece(Piece::EndItem)])))
}

/// A star between spaces, or inside a word, is taken to be meant as a star.
fn emphasis(parser: &mut Parser<'_>, sign: char, open: &mut Vec<char>) -> Node {
    let previous = parser.previous();
    let written = parser.take_character();
    let next = parser.peek();
    let is_in_a_word = previous.is_some_and(char::is_alphanumeric) && next.is_some_and(char::is_alphanumeric);
    if open.contains(&sign) && !is_in_a_word {
        open.retain(|other| *other != sign);
        return Node::nothing();
    }
    let starts_a_word = previous.is_none_or(|c| c.is_whitespace() || "([*_".contains(c));
    if starts_a_word && next.is_some_and(|c| !c.is_whitespace()) {
        open.push(sign);
        return Node::nothing();
    }
    Node::text(written)
}

fn inline(parser: &mut Parser<'_>, first: char) -> Parsed<Node> {
    let is_before_a_name = parser.rest()[first.len_utf8()..].starts_with(char::is_alphabetic);
    Ok(match first {
        '#' => code::embedded(parser)?,
        '$' => formulas::formula(parser)?,
        '`' => raw(parser),
        '\\' => parser.backslash(),
        '~' => {
            parser.take_character();
            Node::Piece(Piece::Space)
        }
        '<' if is_before_a_name && eat_label(parser) => Node::nothing(),
        '@' if is_before_a_name && !parser.previous().is_some_and(char::is_alphanumeric) => {
            parser.take_character();
            Node::Piece(UNREADABLE)
        }
        'h' if parser.rest().starts_with("http://") || parser.rest().starts_with("https://") => {
            Node::text(parser.take_while(|c| !c.is_whitespace() && c != ']'))
        }
        _ if first.is_alphanumeric() => Node::text(parser.take_while(char::is_alphanumeric)),
        _ => Node::text(parser.take_character()),
    })
}

/// Passes `<name>` if it comes next.
pub fn eat_label(parser: &mut Parser<'_>) -> bool {
    let mut ahead = parser.ahead();
    ahead.take_character();
    let name = ahead.take_while(|c| c.is_alphanumeric() || "_-:.".contains(c));
    let is_a_label = name.starts_with(char::is_alphabetic) && !name.ends_with('-') && ahead.eat(">");
    if is_a_label {
        *parser = ahead;
    }
    is_a_label
}

/// Text between backticks.
pub fn raw(parser: &mut Parser<'_>) -> Node {
    let fence = parser.take_while(|c| c == '`');
    if fence.len() == 2 {
        return Node::nothing();
    }
    if fence.len() > 2 && parser.peek().is_some_and(char::is_alphabetic) {
        parser.take_while(|c| c.is_alphanumeric() || c == '_' || c == '-');
    }
    let line = parser.line;
    let text = parser.take(parser.rest().find(fence).unwrap_or(parser.rest().len()));
    parser.expect(fence);
    match text.split_once('\n') {
        Some((first, rest)) if fence.len() > 2 && first.trim().is_empty() => code_block(rest, line + 1),
        Some(_) if fence.len() > 2 => code_block(text, line),
        _ => Node::text(text),
    }
}

/// The indentation that all its lines share is not shown.
fn code_block(text: &str, first_line: u32) -> Node {
    let indent = |line: &str| line.len() - line.trim_start_matches(' ').len();
    let margin = text.lines().filter(|line| !line.trim().is_empty()).map(indent).min().unwrap_or(0);
    let lines: Vec<&str> = text.lines().map(|line| &line[margin.min(indent(line))..]).collect();
    Node::Piece(Piece::Code { text: lines.join("\n").into(), first_line })
}
