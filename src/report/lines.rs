//! Feedback laid out as plain or coloured text, for every format that shows it that way.

use anstyle::{AnsiColor, Style};
use unicode_width::UnicodeWidthStr;

use crate::base::Span;
use crate::base::text::{one_line, visible};
use crate::compare::diff::Marked;
use crate::feedback::assessment::Verdict;
use crate::feedback::{FeedbackLevel, Line};
use crate::grading::changes::Change;
use crate::grading::results::{Concern, MarkedAnswer, Results, Student};

const LABEL_WIDTH: usize = 11;

pub fn paint(text: &str, style: Style, colour: bool) -> String {
    if colour && !text.is_empty() { format!("{style}{text}{style:#}") } else { text.to_owned() }
}

pub fn verdict_style(verdict: Verdict) -> Style {
    let colour = match verdict {
        Verdict::Correct => AnsiColor::Green,
        Verdict::TooSpecific | Verdict::TooGeneral | Verdict::Partial => AnsiColor::Yellow,
        Verdict::Wrong => AnsiColor::Red,
        Verdict::Unreadable => AnsiColor::Magenta,
        Verdict::Missing => return Style::new().dimmed(),
    };
    colour.on_default().bold()
}

/// A stretch of a shown line. An empty marked piece is a place where something is lacking.
pub struct Piece<'a> {
    pub text: &'a str,
    pub is_marked: bool,
}

/// The text as pieces that are plain and marked in turn. The first and the last are plain.
pub fn pieces(marked: &Marked) -> Vec<Piece<'_>> {
    let between = |start, end| Span::new(start, end).of(&marked.text);
    let mut marks = marked.marks.clone();
    marks.sort();
    let mut pieces = Vec::new();
    let mut at = 0;
    for mark in marks {
        // Marks may overlap, and no text is shown twice.
        let start = mark.start.max(at);
        let end = mark.end.max(at);
        pieces.push(Piece { text: between(at, start), is_marked: false });
        pieces.push(Piece { text: between(start, end), is_marked: true });
        at = end;
    }
    pieces.push(Piece { text: between(at, marked.text.len()), is_marked: false });
    pieces
}

pub fn lay_out(lines: &[Line], colour: bool) -> Vec<String> {
    let mut laid_out = Vec::new();
    let mut style = Style::new();
    for line in lines {
        match line {
            Line::Said(text) => laid_out.push(text.clone()),
            Line::Drawn(_) => {}
            Line::Shown(label, marked) => {
                // A line with no label continues the one before it.
                if !label.is_empty() {
                    style = label_style(label);
                }
                laid_out.push(labelled(label, marked, style, colour));
                if !marked.marks.is_empty() {
                    laid_out.push(paint(&carets(marked), style, colour));
                }
            }
        }
    }
    laid_out
}

fn label_style(label: &str) -> Style {
    match label {
        "principal" | "expected" | "should be" | "asked for" => AnsiColor::Green.on_default().bold(),
        _ => AnsiColor::Red.on_default().bold(),
    }
}

fn labelled(label: &str, marked: &Marked, style: Style, colour: bool) -> String {
    let mut text = paint(&format!("{label:LABEL_WIDTH$}"), Style::new().dimmed(), colour);
    for piece in pieces(marked) {
        if piece.is_marked {
            text.push_str(&paint(piece.text, style.underline(), colour));
        } else {
            text.push_str(piece.text);
        }
    }
    text
}

/// The line that goes under a labelled one, with `^` below what is marked.
fn carets(marked: &Marked) -> String {
    let mut carets = " ".repeat(LABEL_WIDTH);
    for piece in pieces(marked) {
        if piece.is_marked {
            carets.push_str(&"^".repeat(piece.text.width().max(1)));
        } else {
            carets.push_str(&" ".repeat(piece.text.width()));
        }
    }
    carets.trim_end().to_owned()
}

/// All the feedback on an answer, as plain text.
pub fn message(entry: &MarkedAnswer<'_>, level: FeedbackLevel) -> String {
    lay_out(&entry.feedback(level), false).join("\n")
}

/// What the question gave, on one line that is safe to print.
pub fn statement(entry: &MarkedAnswer<'_>) -> String {
    visible(&one_line(&entry.question().statement)).into_owned()
}

/// Whether a report that leaves out plainly correct answers shows this one.
pub fn is_notable(entry: &MarkedAnswer<'_>) -> bool {
    !entry.passes() || entry.applied_override().is_some()
}

/// The student's concerns that a person must look at.
pub fn concerns_to_review(results: &Results<'_>, student: &Student) -> Vec<Concern> {
    let mut concerns = results.concerns(student);
    concerns.retain(|concern| concern.needs_review);
    concerns
}

/// "too specific, 1/2"
pub fn outcome(entry: &MarkedAnswer<'_>) -> String {
    format!("{}, {}/{}", entry.verdict().words(), entry.score(), entry.exercise.points)
}

/// The file and line, if they are known, and then the message.
pub fn concern(concern: &Concern) -> String {
    let message = &concern.message;
    let text = match (&concern.file, concern.line) {
        (Some(file), Some(line)) => format!("{file}:{line}: {message}"),
        (Some(file), None) => format!("{file}: {message}"),
        (None, _) => message.clone(),
    };
    visible(&text).into_owned()
}

/// What is special about a student's hand-in, in a word or two.
pub fn remarks(student: &Student) -> String {
    let mut remarks = Vec::new();
    if !student.has_handed_in {
        remarks.push("handed in nothing");
    }
    if student.is_late {
        remarks.push("late");
    }
    if student.needs_review {
        remarks.push("review");
    }
    if student.is_overridden() {
        remarks.push("overridden");
    }
    remarks.join(", ")
}

/// "3 → 4"
pub fn movement(change: &Change) -> String {
    let show = |score: Option<f64>| score.map_or("none".to_owned(), |score| score.to_string());
    format!("{} → {}", show(change.before), show(change.after))
}

pub fn percent(share: f64) -> String {
    // Rounded down, so that only a full score shows as 100%.
    format!("{}%", (share * 100.0 + 1e-9).floor())
}
