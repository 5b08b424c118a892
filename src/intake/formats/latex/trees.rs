//! The commands of derivation trees. They stay as they are written, and only their arguments become plain text.

use super::reader::{Mode, Opener, Reader, Step};
use super::tokens::{Gap, Token};
use crate::base::limits::Limit;

/// Signatures and names. An argument is a star (`s`), options (`o`), text (`t`), a formula (`m`) or premises (`p`).
#[rustfmt::skip]
pub const COMMANDS: &[(&str, &str)] = &[
    ("t", "AxiomC UnaryInfC BinaryInfC TrinaryInfC QuaternaryInfC QuinaryInfC LeftLabel RightLabel"),
    ("", "DisplayProof noLine singleLine doubleLine dashedLine"),
    ("om", "hypo Hypo"),
    ("mm", "ellipsis"),
    ("sopm", "inferrule"),
    ("opm", "inference"),
    ("omp", "deduce"),
    ("pm", "frac dfrac tfrac cfrac"),
];

/// So many narrow spaces in a row set premises apart.
const NARROW_SPACES_IN_A_WIDE_ONE: usize = 3;

pub fn pass_through(reader: &mut Reader<'_>, name: &str, signature: &str) -> Step {
    write_name(reader, name);
    arguments(reader, signature)?;
    if signature.is_empty() {
        reader.out.space();
    }
    Ok(())
}

/// ebproof has `\infer2[name]{conclusion}`. proof.sty and mathpartir have two arguments, in either order.
pub fn infer(reader: &mut Reader<'_>) -> Step {
    write_name(reader, "infer");
    arguments(reader, "so")?;
    if let Some(count) = number_of_premises(reader)? {
        reader.out.write_character(count);
        return arguments(reader, "om");
    }
    arguments(reader, "pp")
}

/// Takes `2` or `{2}` if it comes next.
fn number_of_premises(reader: &mut Reader<'_>) -> Result<Option<char>, Limit> {
    skip_blanks(reader);
    let mut taken = Vec::new();
    loop {
        match (taken.as_slice(), reader.input.peek()) {
            ([Token::Character(count)] | [Token::Open, Token::Character(count), Token::Close], _) => {
                return Ok(Some(*count));
            }
            ([], Some(Token::Open)) | ([] | [_], Some(Token::Character('0'..='9'))) | ([_, _], Some(Token::Close)) => {
                taken.extend(reader.input.next_token());
            }
            _ => return reader.input.put_back(&taken).map(|()| None),
        }
    }
}

/// The outermost rule stays on the row of any name before it.
fn write_name(reader: &mut Reader<'_>, name: &str) {
    if reader.out.open_trees > 0 {
        reader.out.tree_sign(&format!("\\{name}"));
    } else {
        reader.out.write(&format!("\\{name}"));
    }
}

fn skip_blanks(reader: &mut Reader<'_>) {
    while let Some(Token::Blank(gap, line)) = reader.input.peek()
        && gap != Gap::Paragraph
    {
        reader.input.next_token();
        if line > 0 {
            reader.out.file_line = line;
        }
    }
}

fn arguments(reader: &mut Reader<'_>, signature: &str) -> Step {
    for kind in signature.chars() {
        if kind == 's' {
            if reader.input.eat('*') {
                reader.out.write("*");
            }
        } else if kind == 'o' {
            if let Some(options) = reader.input.optional_argument() {
                enclose(reader, Some(&options), kind)?;
            }
        } else {
            skip_blanks(reader);
            let is_braced = reader.input.peek() == Some(Token::Open);
            let tokens = if is_braced { None } else { Some(reader.input.argument()) };
            enclose(reader, tokens.as_deref(), kind)?;
        }
    }
    Ok(())
}

/// Writes an argument: these tokens, or else what is in the braces that come next.
fn enclose(reader: &mut Reader<'_>, tokens: Option<&[Token]>, kind: char) -> Step {
    let (open, close) = if kind == 'o' { ("[", "]") } else { ("{", "}") };
    let is_maths = kind == 'm' || kind == 'p';
    let mode = Mode { is_maths, joins_lines: true, has_premises: kind == 'p', ..Mode::default() };
    reader.out.tree_sign(open);
    reader.out.open_trees += 1;
    match tokens {
        Some(tokens) => reader.read_alone(tokens, mode)?,
        None => read_braces(reader, mode)?,
    }
    reader.out.open_trees = reader.out.open_trees.saturating_sub(1);
    reader.out.close_tree_argument(close);
    reader.narrow_spaces = 0;
    Ok(())
}

/// The tokens are read as they come. Gathered first, those of a deep tree would be copied once for each level.
fn read_braces(reader: &mut Reader<'_>, mode: Mode) -> Step {
    let outer_groups = reader.groups.len();
    reader.input.next_token();
    reader.open_group(Opener::Brace)?;
    reader.mode = mode;
    while reader.groups.len() > outer_groups {
        if !reader.read_token()? {
            reader.input.is_cut_short = true;
            reader.close_groups(outer_groups);
        }
    }
    Ok(())
}

/// Writes the sign if this is among premises, and otherwise a space.
pub fn part_premises(reader: &mut Reader<'_>, sign: &str) -> Step {
    if !reader.mode.has_premises {
        reader.out.space();
    } else if reader.out.open_trees > 0 {
        reader.out.tree_sign(sign);
    } else {
        reader.out.write(sign);
    }
    Ok(())
}

pub fn wide_space(reader: &mut Reader<'_>) -> Step {
    part_premises(reader, r" \quad ")
}

pub fn narrow_space(reader: &mut Reader<'_>) -> Step {
    reader.narrow_spaces += 1;
    if reader.narrow_spaces == NARROW_SPACES_IN_A_WIDE_ONE {
        return wide_space(reader);
    }
    reader.out.space();
    Ok(())
}

pub fn and(reader: &mut Reader<'_>) -> Step {
    part_premises(reader, r" \and ")
}
