//! Parses Typst's maths. Signs such as `->` stay as they are typed, since that is how plain text spells them too.

use super::code;
use super::parser::{Parsed, Parser};
use super::syntax::{Argument, Node, Piece};

/// What is between the dollars that come next. With a blank inside each, it has a line to itself.
pub fn formula(parser: &mut Parser<'_>) -> Parsed<Node> {
    parser.take_character();
    let starts_with_blank = parser.peek().is_some_and(char::is_whitespace);
    let mut nodes = maths(parser, "")?;
    if starts_with_blank && parser.previous().is_some_and(char::is_whitespace) {
        nodes.insert(0, Node::Piece(Piece::LineEnd));
        nodes.push(Node::Piece(Piece::LineEnd));
    }
    parser.expect("$");
    Ok(Node::Sequence(nodes))
}

/// Maths up to a dollar, or to one of `stops` that is outside brackets.
pub fn maths(parser: &mut Parser<'_>, stops: &str) -> Parsed<Vec<Node>> {
    parser.nested(|parser| {
        let mut nodes = vec![parser.file_line()];
        let mut open_brackets = 0_usize;
        while let Some(c) = parser.peek() {
            if c == '$' || (open_brackets == 0 && stops.contains(c)) {
                break;
            }
            match c {
                '(' | '[' | '{' => open_brackets += 1,
                ')' | ']' | '}' => open_brackets = open_brackets.saturating_sub(1),
                _ => {}
            }
            if c.is_whitespace() || parser.ahead().skip_comment() {
                parser.skip_blanks();
                nodes.extend([Node::Piece(Piece::Gap), parser.file_line()]);
            } else if c == '_' || c == '^' {
                parser.take_character();
                nodes.push(Node::Script(c, Box::new(script(parser)?)));
            } else {
                nodes.push(atom(parser)?);
            }
        }
        Ok(nodes)
    })
}

/// The round brackets around a script are not shown.
fn script(parser: &mut Parser<'_>) -> Parsed<Node> {
    parser.skip_blanks();
    if parser.eat("(") {
        let nodes = maths(parser, ")")?;
        parser.expect(")");
        return Ok(Node::Sequence(nodes));
    }
    if parser.peek().is_none_or(|c| c == '$') { Ok(Node::nothing()) } else { atom(parser) }
}

fn atom(parser: &mut Parser<'_>) -> Parsed<Node> {
    let Some(first) = parser.peek() else { return Ok(Node::nothing()) };
    let is_a_name = first.is_alphabetic() && parser.rest()[first.len_utf8()..].starts_with(char::is_alphanumeric);
    Ok(match first {
        '"' => parser.string(),
        '#' => code::embedded(parser)?,
        '\\' => parser.backslash(),
        '&' => {
            parser.take_character();
            Node::Piece(Piece::Space)
        }
        _ if is_a_name && first.is_ascii() => name_or_call(parser)?,
        _ if first.is_ascii_digit() => Node::text(parser.take_while(|c| c.is_ascii_digit())),
        _ => Node::text(parser.take_character()),
    })
}

fn name_or_call(parser: &mut Parser<'_>) -> Parsed<Node> {
    let path = parser.path(char::is_alphanumeric).into();
    if !parser.eat("(") {
        return Ok(Node::Path(path));
    }
    let mut arguments = Vec::new();
    loop {
        parser.skip_blanks();
        if parser.peek().is_none_or(|c| c == ')' || c == '$') {
            break;
        }
        let name = argument_name(parser).map(Into::into);
        arguments.push(Argument { name, is_spread: false, value: Node::Sequence(maths(parser, ",)")?) });
        parser.eat(",");
    }
    parser.expect(")");
    Ok(Node::Call { path, arguments })
}

fn argument_name<'a>(parser: &mut Parser<'a>) -> Option<&'a str> {
    let mut ahead = parser.ahead();
    let name = ahead.take_while(char::is_alphanumeric);
    let is_named = name.starts_with(char::is_alphabetic) && ahead.eat(":") && !ahead.rest().starts_with([':', '=']);
    if !is_named {
        return None;
    }
    *parser = ahead;
    Some(name)
}
