//! The LaTeX questions of a kit. They carry a digest, which shows whether a student has typed into them, and what.

use sha2::{Digest, Sha256};

use crate::base::text::{hexadecimal, lines_of};
use crate::course::QUESTIONS_MARK;

/// The page, under a comment that marks it as questions.
pub fn seal(latex: &str) -> String {
    format!("% {QUESTIONS_MARK} {}\n{latex}", digest(latex))
}

/// Whether the page has been changed since it was sealed. Without a digest nobody can tell.
pub fn is_edited(text: &str) -> bool {
    let Some((_, after_mark)) = text.split_once(QUESTIONS_MARK) else { return false };
    let Some((stated, latex)) = after_mark.split_once('\n') else { return false };
    !stated.trim().is_empty() && stated.trim() != digest(latex)
}

/// The LaTeX with the questions blanked out, but for the exercises' headings, so that what was typed can be read.
///
/// The lines that look like the kit's have to give its digest. Otherwise the two cannot be told apart for sure.
pub fn without_questions(text: &str) -> Option<String> {
    let (before_mark, after_mark) = text.split_once(QUESTIONS_MARK)?;
    let (stated, latex) = after_mark.split_once('\n')?;
    let mut of_the_kit = String::new();
    let mut typed = format!("{before_mark}\n");
    let mut is_in_body = false;
    for line in lines_of(latex) {
        let is_of_the_kit = if is_in_body { is_in_body_of_kit(line.trim()) } else { !is_own_definition(line.trim()) };
        if is_of_the_kit {
            of_the_kit.push_str(line);
        }
        if !is_of_the_kit || !is_in_body || line.trim().starts_with(EXERCISE_HEADING) {
            typed.push_str(line);
        }
        typed.push('\n');
        is_in_body = (is_in_body || line.trim() == r"\begin{document}") && line.trim() != r"\end{document}";
    }
    if stated.trim() == digest(&of_the_kit) { Some(typed) } else { None }
}

const EXERCISE_HEADING: &str = r"\subsection*{";

fn is_in_body_of_kit(line: &str) -> bool {
    const OPENINGS: [&str; 4] = [r"\section*{", EXERCISE_HEADING, r"\row{", r"\end{document}"];
    OPENINGS.iter().any(|opening| line.starts_with(opening)) || line.ends_with(r"\par")
}

fn is_own_definition(line: &str) -> bool {
    const OPENINGS: [&str; 5] = [r"\newcommand", r"\renewcommand", r"\def\", r"\let\", r"\DeclareMathOperator"];
    const OF_THE_KIT: [&str; 3] = [r"\newcommand{\row}", r"\newcommand{\by}", r"\newcommand{\tree}"];
    let starts_with_any = |openings: &[&str]| openings.iter().any(|opening| line.starts_with(opening));
    starts_with_any(&OPENINGS) && !starts_with_any(&OF_THE_KIT)
}

/// Editors change line ends and other white space unasked.
fn digest(latex: &str) -> String {
    let letters: String = latex.split_whitespace().collect();
    hexadecimal(&Sha256::digest(letters)[..4])
}
