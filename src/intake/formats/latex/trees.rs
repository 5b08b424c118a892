//! The commands of derivation trees. They stay as they are written, and only their arguments become plain text.

use super::reader::{Mode, Reader, Step};
use super::tokens::{Token, characters};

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
    reader.out.write(&format!("\\{name}"));
    arguments(reader, signature)?;
    if signature.is_empty() {
        reader.out.space();
    }
    Ok(())
}

/// ebproof has `\infer2[name]{conclusion}`. proof.sty and mathpartir have two arguments, in either order.
pub fn infer(reader: &mut Reader<'_>) -> Step {
    reader.out.write(r"\infer");
    arguments(reader, "so")?;
    let first = reader.input.argument();
    let count = characters(&first);
    if first.len() == 1 && count.parse::<u8>().is_ok() {
        reader.out.write(&count);
        return arguments(reader, "om");
    }
    enclose(reader, &first, 'p')?;
    arguments(reader, "p")
}

fn arguments(reader: &mut Reader<'_>, signature: &str) -> Step {
    for kind in signature.chars() {
        if kind == 's' {
            if reader.input.eat('*') {
                reader.out.write("*");
            }
        } else if kind == 'o' {
            if let Some(options) = reader.input.optional_argument() {
                enclose(reader, &options, kind)?;
            }
        } else {
            let argument = reader.input.argument();
            enclose(reader, &argument, kind)?;
        }
    }
    Ok(())
}

fn enclose(reader: &mut Reader<'_>, tokens: &[Token], kind: char) -> Step {
    let (open, close) = if kind == 'o' { ("[", "]") } else { ("{", "}") };
    let is_maths = kind == 'm' || kind == 'p';
    reader.out.start_aside();
    reader.read_alone(tokens, Mode { is_maths, joins_lines: true, has_premises: kind == 'p', ..Mode::default() })?;
    let text = reader.out.end_aside();
    reader.input.allowance.spend(text.len())?;
    reader.out.write(&format!("{open}{text}{close}"));
    reader.narrow_spaces = 0;
    Ok(())
}

pub fn wide_space(reader: &mut Reader<'_>) -> Step {
    reader.out.write(if reader.mode.has_premises { r" \quad " } else { " " });
    Ok(())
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
    reader.out.write(if reader.mode.has_premises { r" \and " } else { " " });
    Ok(())
}
