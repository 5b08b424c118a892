//! `\begin{…} … \end{…}`. The text of an environment that is not known is read as it stands.

use super::lists;
use super::macros::Macro;
use super::meanings::Meaning;
use super::reader::{Mode, Opener, Reader, Step};
use super::tokens::Token;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Document,
    Block,
    Shaded,
    /// It starts with a heading, and its argument is the number of an exercise.
    Exercise,
    Formula,
    /// Rows of maths that may stand within a line.
    Rows,
    /// Rows of maths between brackets.
    Bracketed(&'static str, &'static str),
    Table,
    Numbered,
    Bulleted,
    Code,
    Hidden,
    Picture,
    Tree,
    Unknown,
}

/// The kind of each environment, the signature of the arguments that it does not show, and the names.
#[rustfmt::skip]
const ENVIRONMENTS: &[(Kind, &str, &str)] = &[
    (Kind::Document, "", "document"),
    (Kind::Block, "", "center flushleft flushright quote quotation verse small footnotesize landscape framed Shaded"),
    (Kind::Shaded, "", "shaded snugshade"),
    (Kind::Block, "o", "figure table proof solution tcolorbox mdframed"),
    (Kind::Block, "m", "multicols spacing adjustbox"),
    (Kind::Block, "mm", "adjustwidth"),
    (Kind::Block, "ooom", "minipage"),
    (Kind::Exercise, "", "exercise problem question answer homeworkProblem ejercicio aufgabe"),
    (Kind::Formula, "", "equation displaymath align flalign gather multline eqnarray"),
    (Kind::Formula, "m", "alignat"),
    (Kind::Rows, "", "math aligned gathered split matrix"),
    (Kind::Rows, "m", "alignedat"),
    (Kind::Bracketed("{", "}"), "", "cases Bmatrix"),
    (Kind::Bracketed("(", ")"), "", "pmatrix"),
    (Kind::Bracketed("[", "]"), "", "bmatrix"),
    (Kind::Table, "om", "tabular longtable array tblr"),
    (Kind::Table, "mom", "tabular* tabularx tabulary"),
    (Kind::Numbered, "", "enumerate compactenum inparaenum questions parts subparts"),
    (Kind::Bulleted, "", "itemize compactitem description trivlist"),
    (Kind::Code, "", "verbatim code spec alltt"),
    (Kind::Code, "o", "lstlisting Verbatim BVerbatim"),
    (Kind::Code, "om", "minted"),
    (Kind::Hidden, "", "comment filecontents"),
    (Kind::Picture, "", "tikzpicture tikzcd picture forest pspicture"),
    (Kind::Tree, "", "prooftree mathpar mathparpagebreakable"),
];

fn look_up(name: &str) -> (Kind, &'static str) {
    for wanted in [name, name.trim_end_matches('*')] {
        for (kind, signature, names) in ENVIRONMENTS {
            if names.split(' ').any(|known| known == wanted) {
                return (*kind, signature);
            }
        }
    }
    (Kind::Unknown, "")
}

/// The macro that the student has defined to start the environment, which then has one to end it too.
fn own_opening(reader: &Reader<'_>, name: &str) -> Option<Meaning> {
    reader.definitions.own(&format!("end{name}"))?;
    reader.definitions.own(name).cloned()
}

pub fn begin(reader: &mut Reader<'_>) -> Step {
    let name = reader.input.word_argument();
    if let Some(Meaning::Macro(opening)) = own_opening(reader, &name) {
        if opening.body.iter().any(|token| token.is_command("comment")) {
            return pass_over(reader, &name);
        }
        if opening.body.iter().any(|token| token.is_command("verbatim")) {
            return code(reader, &name, "o");
        }
        reader.open_group(Opener::Environment(name.into()))?;
        return opening.expand(&mut reader.input);
    }
    let (kind, signature) = look_up(&name);
    match kind {
        Kind::Document => {
            // A preamble prints nothing, whatever is not understood in it.
            reader.close_groups(0);
            reader.mode = Mode::default();
            reader.input.is_cut_short = false;
            let ink = reader.out.ink;
            reader.out.take_page();
            reader.out.ink = ink;
            return Ok(());
        }
        Kind::Code => return code(reader, &name, signature),
        Kind::Hidden => return pass_over(reader, &name),
        Kind::Picture => {
            reader.out.picture();
            return pass_over(reader, &name);
        }
        _ => {}
    }
    reader.open_group(Opener::Environment(name.as_str().into()))?;
    // The brackets in `\begin{solution} [a] -> a` are not an option.
    if signature != "o" || reader.input.peek() == Some(Token::Character('[')) {
        Macro::with_signature(signature, "").expand(&mut reader.input)?;
    }
    start(reader, kind, &name)
}

fn start(reader: &mut Reader<'_>, kind: Kind, name: &str) -> Step {
    let maths = Mode { is_maths: true, joins_lines: true, has_cells: false, ..reader.mode };
    match kind {
        Kind::Numbered => return lists::begin_numbered(reader),
        Kind::Bulleted => return lists::begin_bulleted(reader),
        Kind::Exercise => return exercise(reader),
        Kind::Formula => {
            reader.out.end_line();
            reader.mode = maths;
        }
        Kind::Shaded => {
            reader.out.end_line();
            return super::ink::shade(reader);
        }
        Kind::Rows => reader.mode = maths,
        Kind::Bracketed(open, _) => {
            reader.out.write(open);
            reader.mode = maths;
        }
        Kind::Table => {
            break_outside_maths(reader);
            reader.mode = Mode { joins_lines: true, has_cells: true, ..reader.mode };
        }
        Kind::Tree => {
            break_outside_maths(reader);
            reader.out.write(&format!(r"\begin{{{name}}} "));
            if name.starts_with("mathpar") {
                reader.mode = Mode { has_premises: true, ..maths };
            } else {
                reader.input.optional_argument();
            }
        }
        Kind::Unknown if reader.mode.is_maths => reader.out.unreadable(),
        Kind::Unknown => {
            reader.definitions.note_missed(name);
            reader.definitions.note_missed(&format!("end{name}"));
            // What its arguments are for is not known, and they may or may not be shown.
            if matches!(reader.input.peek(), Some(Token::Open | Token::Character('['))) {
                reader.out.unreadable();
            }
            reader.out.end_line();
        }
        Kind::Block | Kind::Document | Kind::Code | Kind::Hidden | Kind::Picture => reader.out.end_line(),
    }
    Ok(())
}

fn exercise(reader: &mut Reader<'_>) -> Step {
    let number = match reader.input.peek() {
        Some(Token::Open) => reader.input.argument(),
        Some(Token::Character('[')) => reader.input.optional_argument().unwrap_or_default(),
        _ => Vec::new(),
    };
    let number = reader.as_text(&number)?;
    if number.is_empty() {
        reader.out.end_line();
    } else {
        reader.out.heading(&number);
    }
    Ok(())
}

pub fn end(reader: &mut Reader<'_>) -> Step {
    let name = reader.input.word_argument();
    if own_opening(reader, &name).is_some()
        && let Some(Meaning::Macro(closing)) = reader.definitions.meaning(&format!("end{name}"))
    {
        reader.input.put_back_source(&format!(r"\@close{{{name}}}"))?;
        return closing.expand(&mut reader.input);
    }
    close_group_of(reader, &name);
    match look_up(&name).0 {
        Kind::Document if !reader.is_embedded => while reader.input.next_token().is_some() {},
        Kind::Numbered | Kind::Bulleted => lists::end(reader),
        Kind::Rows => {}
        Kind::Bracketed(_, close) => reader.out.write(close),
        Kind::Tree => {
            reader.out.write(&format!(r" \end{{{name}}}"));
            break_outside_maths(reader);
        }
        _ => break_outside_maths(reader),
    }
    Ok(())
}

/// `\@close{name}` follows what the student has defined to end an environment.
pub fn close(reader: &mut Reader<'_>) -> Step {
    let name = reader.input.word_argument();
    close_group_of(reader, &name);
    Ok(())
}

/// Closes the environment and all that was left open in it. An argument that is being read cannot be closed.
fn close_group_of(reader: &mut Reader<'_>, name: &str) {
    let opener = Opener::Environment(name.into());
    let innermost = reader.groups.iter().rposition(|group| group.opener == opener || group.opener == Opener::Argument);
    if let Some(index) = innermost
        && reader.groups[index].opener == opener
    {
        reader.close_groups(index);
    }
}

fn break_outside_maths(reader: &mut Reader<'_>) {
    if !reader.mode.is_maths {
        reader.out.end_line();
    }
}

/// `\@codeenvironment{name}{options}`. Commands may be allowed in it, as in what pandoc has coloured.
pub fn new_code_environment(reader: &mut Reader<'_>) -> Step {
    let name = reader.input.word_argument();
    let has_commands = reader.input.word_argument().contains("commandchars");
    let definition = if has_commands { r"[1][]{\@fence}{\@fence}" } else { r"{\verbatim}{}" };
    reader.input.put_back_source(&format!(r"\newenvironment{{{name}}}{definition}"))
}

fn code(reader: &mut Reader<'_>, name: &str, signature: &str) -> Step {
    if !reader.input.is_at_source() {
        reader.out.unreadable();
        return pass_over(reader, name);
    }
    // Options stand on the line of the `\begin`. Brackets on the next are code.
    if signature.contains('o') && reader.input.lexer.rest.trim_start_matches(' ').starts_with('[') {
        reader.input.optional_argument();
    }
    if signature.contains('m') {
        reader.input.argument();
    }
    let line = reader.input.lexer.line;
    match reader.input.lexer.raw_until(&format!(r"\end{{{name}}}")) {
        Some(text) => match text.split_once('\n') {
            Some((first, rest)) if first.trim().is_empty() => reader.out.code_block(rest, line + 1),
            _ => reader.out.code_block(text, line),
        },
        None => reader.input.is_cut_short = true,
    }
    Ok(())
}

fn pass_over(reader: &mut Reader<'_>, name: &str) -> Step {
    if reader.input.is_at_source() {
        reader.input.is_cut_short |= reader.input.lexer.raw_until(&format!(r"\end{{{name}}}")).is_none();
        return Ok(());
    }
    while let Some(token) = reader.input.next_token() {
        if token.is_command("end") && reader.input.word_argument() == name {
            return Ok(());
        }
    }
    reader.input.is_cut_short = true;
    Ok(())
}
