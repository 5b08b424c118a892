//! Cuts a text down to the lines and the stretch around its marks, and makes it safe to print.

use crate::base::Span;
use crate::base::text::visible;
use crate::compare::diff::Marked;

pub const MOST_BYTES_SHOWN: usize = 400;
const MOST_LINES_SHOWN: usize = 24;

/// Of a line that is too long, this much is shown, starting a little before its first mark.
const BYTES_OF_A_LONG_LINE: usize = 120;
const BYTES_BEFORE_THE_MARK: usize = 40;

/// The lines around the first mark, each with the marks that fall on it.
pub fn excerpts(text: &str, marks: &[Span]) -> Vec<Marked> {
    let lines: Vec<Span> = text.lines().map(|line| Span::locate(line, text)).collect();
    let has_a_mark = |line: &Span| marks.iter().any(|mark| line.start <= mark.start && mark.start <= line.end);
    let first_marked = lines.iter().position(has_a_mark).unwrap_or(0);
    let first_shown = first_marked.saturating_sub(MOST_LINES_SHOWN / 2);
    lines[first_shown..].iter().take(MOST_LINES_SHOWN).map(|line| excerpt(text, *line, marks)).collect()
}

fn excerpt(text: &str, line: Span, all_marks: &[Span]) -> Marked {
    let marks: Vec<Span> = all_marks.iter().copied().filter(|mark| is_on_line(*mark, line)).collect();
    let mut shown = line;
    if line.end - line.start > MOST_BYTES_SHOWN {
        let start = marks.first().map_or(0, |mark| mark.start.saturating_sub(BYTES_BEFORE_THE_MARK));
        shown.start = boundary(text, start, line);
        shown.end = boundary(text, shown.start + BYTES_OF_A_LONG_LINE, line);
    }
    let lead = if shown.start > line.start { "…" } else { "" };
    let tail = if shown.end < line.end { "…" } else { "" };
    // Escapes make the text longer, so each mark moves by what comes before it.
    let moved = |at: usize| lead.len() + visible(&text[shown.start..boundary(text, at, shown)]).len();
    let mut excerpt = Marked { text: format!("{lead}{}{tail}", visible(shown.of(text))), marks: Vec::new() };
    for mark in marks {
        if mark.start <= shown.end {
            excerpt.marks.push(Span::new(moved(mark.start), moved(mark.end)));
        }
    }
    excerpt
}

fn is_on_line(mark: Span, line: Span) -> bool {
    let has_a_place = mark != Span::default();
    let ends_before = mark.end <= line.start && mark.start < line.start;
    has_a_place && mark.start <= line.end && !ends_before
}

/// The last boundary of a character that is not after `at`, and is inside `within`.
fn boundary(text: &str, at: usize, within: Span) -> usize {
    let mut at = at.clamp(within.start, within.end);
    while !text.is_char_boundary(at) {
        at -= 1;
    }
    at
}
