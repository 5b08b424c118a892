//! Feedback laid out as plain or coloured text, for every format that shows it that way.

use anstyle::{AnsiColor, Style};
use unicode_width::UnicodeWidthStr;

use crate::base::Span;
use crate::base::text::{join, visible};
use crate::compare::diff::Marked;
use crate::feedback::assessment::Verdict;
use crate::feedback::{FeedbackLevel, Line};
use crate::grading::changes::Change;
use crate::grading::results::{Concern, MarkedAnswer, Student};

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

/// The text as pieces, each with whether it is marked. An empty marked piece is a place where something is lacking.
pub fn pieces(marked: &Marked) -> Vec<(&str, bool)> {
    let mut marks = marked.marks.clone();
    marks.sort();
    let (mut pieces, mut at) = (Vec::new(), 0);
    for mark in marks {
        let mark = Span::new(mark.start.max(at), mark.end.max(at));
        pieces.extend([(Span::new(at, mark.start).of(&marked.text), false), (mark.of(&marked.text), true)]);
        at = mark.end;
    }
    pieces.push((Span::new(at, marked.text.len()).of(&marked.text), false));
    pieces
}

pub fn lay_out(lines: &[Line], colour: bool) -> Vec<String> {
    let (mut laid_out, mut style) = (Vec::new(), Style::new());
    for line in lines {
        let (label, marked) = match line {
            Line::Said(text) => {
                laid_out.push(text.clone());
                continue;
            }
            Line::Shown(label, marked) => (*label, marked),
        };
        style = match label {
            "" => style,
            "principal" | "expected" | "should be" | "asked for" => AnsiColor::Green.on_default().bold(),
            _ => AnsiColor::Red.on_default().bold(),
        };
        let (mut text, mut carets) =
            (paint(&format!("{label:LABEL_WIDTH$}"), Style::new().dimmed(), colour), " ".repeat(LABEL_WIDTH));
        for (piece, is_marked) in pieces(marked) {
            text.push_str(&paint(piece, style.underline(), colour && is_marked));
            carets.push_str(&if is_marked { "^".repeat(piece.width().max(1)) } else { " ".repeat(piece.width()) });
        }
        laid_out.push(text);
        laid_out.extend((!marked.marks.is_empty()).then(|| paint(carets.trim_end(), style, colour)));
    }
    laid_out
}

/// All the feedback on an answer, as plain text.
pub fn message(entry: &MarkedAnswer<'_>, level: FeedbackLevel) -> String {
    join(lay_out(&entry.feedback(level), false), "\n")
}

/// "too specific, 1/2"
pub fn outcome(entry: &MarkedAnswer<'_>) -> String {
    format!("{}, {}/{}", entry.verdict().words(), entry.score(), entry.exercise.points)
}

/// The file and line, if they are known, and then the message.
pub fn concern(concern: &Concern) -> String {
    let line = concern.line.map_or(String::new(), |line| format!(":{line}"));
    let place = concern.file.as_ref().map_or(String::new(), |file| format!("{file}{line}: "));
    visible(&format!("{place}{}", concern.message)).into_owned()
}

/// What is special about a student's hand-in, in a word or two.
pub fn remarks(student: &Student) -> String {
    let is_overridden = student.is_overridden();
    let all = [
        (!student.has_handed_in, "handed in nothing"),
        (student.is_late, "late"),
        (student.needs_review, "review"),
        (is_overridden, "overridden"),
    ];
    join(all.iter().filter(|(holds, _)| *holds).map(|(_, word)| word), ", ")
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
