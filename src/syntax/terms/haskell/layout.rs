//! Haskell's layout rule. It is decided while parsing: to the parser of one item, the next item looks like the end.

use crate::syntax::Parse;
use crate::syntax::terms::parser::{Layout, Parser};

/// No item starts with one of these. The empty one is the end of the text.
const CLOSERS: [&str; 10] = ["in", "where", "then", "else", "of", ")", "]", "}", ",", ""];

/// block ::= `{` [item] {`;` [item]} `}` | [item] {(`;` | a new line in the same column) [item]}
///
/// An item that cannot go on ends the block, as `in` or `)` does.
pub fn block<T>(parser: &mut Parser<'_>, item: fn(&mut Parser<'_>) -> Parse<T>) -> Parse<Vec<T>> {
    let outer_layout = parser.layout;
    let has_braces = parser.eat("{");
    if !has_braces && parser.at_end() {
        return Ok(Vec::new());
    }
    let column = parser.peek().column;
    let mut items = Vec::new();
    loop {
        parser.layout = if has_braces { None } else { Some(Layout { column, item: parser.position }) };
        if !parser.at_any(&CLOSERS) && !parser.at(";") {
            items.push(parser.nested(item)?);
        }
        if !goes_on_to_next_item(parser) {
            break;
        }
    }
    if has_braces {
        parser.expect("}")?;
    }
    parser.layout = outer_layout;
    Ok(items)
}

/// Takes any `;` after an item, and tells whether the block has another item.
fn goes_on_to_next_item(parser: &mut Parser<'_>) -> bool {
    let has_semicolon = parser.eat(";");
    let next = parser.peek_past_layout();
    if CLOSERS.contains(&next.text.as_str()) {
        return false;
    }
    if let Some(layout) = parser.layout
        && next.starts_line
        && next.column <= layout.column
    {
        return next.column == layout.column;
    }
    has_semicolon
}

/// Takes a keyword that may stand at the very start of a line without starting a new item.
pub fn eat_continuation(parser: &mut Parser<'_>, keyword: &str) -> bool {
    let token = parser.peek_past_layout();
    let has_left_block = token.starts_line && parser.layout.is_some_and(|layout| token.column < layout.column);
    if token.text != keyword || has_left_block {
        return false;
    }
    parser.skip(1);
    true
}

pub fn expect_continuation(parser: &mut Parser<'_>, keyword: &str) -> Parse<()> {
    if eat_continuation(parser, keyword) { Ok(()) } else { parser.expect(keyword) }
}
