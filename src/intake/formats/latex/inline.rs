//! The commands that act within a line, or end it.

use super::reader::{Reader, Step};
use super::tokens::{Token, characters};
use crate::base::text::clip;
use crate::intake::formats::typesetting::marks;
use crate::intake::formats::visibility::{MARK, is_far};

pub fn dollar(reader: &mut Reader<'_>) -> Step {
    // In `$a$$b$` the two in the middle are not a pair.
    let is_in_inline_formula = reader.mode.is_maths && !reader.mode.is_display;
    if is_in_inline_formula {
        end_formula(reader)
    } else if !reader.input.eat('$') {
        reader.mode.has_open_dollar = true;
        start_formula(reader)
    } else if reader.mode.is_maths {
        end_display(reader)
    } else {
        start_display(reader)
    }
}

pub fn start_formula(reader: &mut Reader<'_>) -> Step {
    reader.mode.is_maths = true;
    Ok(())
}

pub fn end_formula(reader: &mut Reader<'_>) -> Step {
    reader.mode.leave_maths();
    Ok(())
}

pub fn start_display(reader: &mut Reader<'_>) -> Step {
    reader.mode.is_display = true;
    paragraph(reader)?;
    start_formula(reader)
}

pub fn end_display(reader: &mut Reader<'_>) -> Step {
    paragraph(reader)?;
    end_formula(reader)
}

pub fn text_mode(reader: &mut Reader<'_>) -> Step {
    reader.mode.joins_lines |= reader.mode.is_maths;
    reader.mode.leave_maths();
    Ok(())
}

/// Writes the fence that opens or closes code in which commands are allowed.
pub fn fence(reader: &mut Reader<'_>) -> Step {
    reader.mode.is_code = !reader.mode.is_code;
    reader.out.end_item();
    reader.out.write("```");
    paragraph(reader)
}

/// What is left of `\lstinline` in the body of a macro. An argument that was filled in is read as other text is.
pub fn verbatim(reader: &mut Reader<'_>) -> Step {
    if reader.input.is_at_source() {
        match reader.input.lexer.delimited() {
            Some(text) => reader.out.write(text),
            None => reader.out.unreadable(),
        }
    }
    Ok(())
}

pub fn paragraph(reader: &mut Reader<'_>) -> Step {
    reader.out.end_line();
    Ok(())
}

/// `\\`, perhaps with a length in square brackets. Other brackets there are the start of a list type.
pub fn line_break(reader: &mut Reader<'_>) -> Step {
    // Markdown takes one backslash for itself, so people write `\\{` there for `\{`.
    if reader.has_doubled_braces && matches!(reader.input.peek(), Some(Token::Open | Token::Close)) {
        let is_open = reader.input.next_token() == Some(Token::Open);
        reader.out.write(if is_open { "{" } else { "}" });
        return Ok(());
    }
    reader.input.eat('*');
    if reader.input.eat('[') {
        let is_a_length = matches!(reader.input.peek(), Some(Token::Character('0'..='9' | '.' | '-')))
            || reader.input.peek().is_some_and(|token| token.is_command("baselineskip") || token.is_command("jot"));
        if is_a_length {
            reader.input.until(&Token::Character(']'));
        } else {
            reader.input.put_back_source("[")?;
        }
    }
    if reader.mode.has_premises {
        super::trees::part_premises(reader, r" \\ ")?;
    } else {
        reader.out.end_line();
    }
    Ok(())
}

/// What follows `_` or `^`.
pub fn script(reader: &mut Reader<'_>, sign: char) -> Step {
    reader.input.skip_blanks();
    let is_braced = reader.input.peek() == Some(Token::Open);
    let text = reader.argument_as_text()?;
    if sign == '_' {
        reader.out.subscript(&text);
    } else {
        reader.out.superscript(&text);
    }
    if is_braced && matches!(reader.input.peek(), Some(Token::Character(c)) if c.is_alphanumeric()) {
        reader.out.space();
    }
    Ok(())
}

/// After `\left` and `\right`, a dot is no bracket at all, and `<` is an angle bracket.
pub fn delimiter(reader: &mut Reader<'_>) -> Step {
    reader.input.skip_blanks();
    if reader.input.eat('<') {
        reader.out.write("⟨");
    } else if reader.input.eat('>') {
        reader.out.write("⟩");
    } else {
        reader.input.eat('.');
    }
    Ok(())
}

pub fn double_struck(reader: &mut Reader<'_>) -> Step {
    let text = reader.argument_as_text()?;
    reader.out.write(marks::double_struck(&text));
    Ok(())
}

pub fn stacked(reader: &mut Reader<'_>) -> Step {
    let above = reader.argument_as_text()?;
    let sign = reader.argument_as_text()?;
    reader.out.write(&format!(" {} ", marks::stacked(&above, &sign)));
    Ok(())
}

pub fn underline(reader: &mut Reader<'_>) -> Step {
    let text = reader.argument_as_text()?;
    if reader.mode.is_maths {
        reader.out.write(&marks::underlined(&text));
    } else {
        reader.out.write(&text);
    }
    Ok(())
}

/// Passes the length in `\vskip 2mm` or `\itemsep=0.5\baselineskip`.
pub fn length(reader: &mut Reader<'_>) -> Step {
    reader.input.skip_blanks();
    reader.input.eat('=');
    reader.input.skip_blanks();
    let mut length = reader.input.number();
    let unit = reader.input.argument();
    if matches!(unit.as_slice(), [Token::Character(_)]) {
        length.push_str(&characters(&unit));
        length.push_str(&characters(reader.input.next_token().as_slice()));
    }
    if is_far(&length) {
        reader.out.write(MARK);
    }
    reader.out.space();
    Ok(())
}

pub fn picture(reader: &mut Reader<'_>) -> Step {
    reader.out.picture();
    Ok(())
}

/// `\input`. Within a list or a line, what is missing is part of an answer.
pub fn other_file(reader: &mut Reader<'_>) -> Step {
    reader.input.skip_blanks();
    let mut name = String::new();
    if reader.input.peek() == Some(Token::Open) {
        name = reader.input.word_argument();
    } else {
        while let Some(Token::Character(c)) = reader.input.peek() {
            name.push(c);
            reader.input.next_token();
        }
    }
    reader.out.doubt(&format!("this takes in the file `{}`, which was not read as part of it", clip(&name, 60)));
    if reader.lists.is_in_one() || reader.out.ends_with(|c| c != '\n') {
        reader.out.unreadable();
    }
    Ok(())
}
