//! Feedback as lines that any format can show. `tell`, `reveal` and `hint` hold back what the level forbids;
//! `show` and `state` do not, so their callers check the level themselves.

pub mod assessment;
mod diagnoses;
pub mod differences;

use serde::Deserialize;

use crate::base::Span;
use crate::base::text::{clip, visible};
use crate::compare::diff::Marked;
use crate::feedback::assessment::{Assessment, Verdict};
use crate::language::Language;
use crate::syntax::SyntaxError;

/// How much feedback gives away.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq, PartialOrd, Ord, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum FeedbackLevel {
    /// Only the verdict, and why an answer could not be read
    Verdict,
    /// Where to look, without the answer
    Hint,
    /// The reference answer, and exactly what differs
    Full,
}

/// One line of feedback. Its text has no control characters.
#[derive(Clone, Debug)]
pub enum Line {
    Shown(&'static str, Marked),
    Said(String),
}

impl Line {
    pub fn said(text: &str) -> Line {
        Line::Said(visible(&clip(text, 2 * MOST_BYTES_SHOWN)).into_owned())
    }
}

pub struct Feedback<'a> {
    pub language: &'a Language,
    pub answer: &'a str,
    pub level: FeedbackLevel,
    reference: &'a str,
    shows_reference: bool,
    lines: Vec<Line>,
}

/// Longer text is cut down to the stretch around its first mark, and to this many lines.
const MOST_BYTES_SHOWN: usize = 400;
const MOST_LINES_SHOWN: usize = 24;

impl<'a> Feedback<'a> {
    pub fn new(language: &'a Language, answer: &'a str, reference: &'a str, level: FeedbackLevel) -> Feedback<'a> {
        Feedback { language, answer, level, reference, shows_reference: false, lines: Vec::new() }
    }

    /// Shows the answer as it was written.
    pub fn yours(&mut self, marks: &[Span]) {
        self.show("yours", self.answer, marks);
    }

    /// Shows text that holds nothing of the reference.
    pub fn show(&mut self, label: &'static str, text: &str, marks: &[Span]) {
        let touches =
            |line: &&str| marks.iter().any(|mark| Span::locate(line, text).contains(Span::new(mark.start, mark.start)));
        let first_marked = text.lines().position(|line| touches(&line)).unwrap_or(0);
        let lines = text.lines().skip(first_marked.saturating_sub(MOST_LINES_SHOWN / 2)).take(MOST_LINES_SHOWN);
        for (index, line) in lines.enumerate() {
            self.lines
                .push(Line::Shown(if index == 0 { label } else { "" }, excerpt(text, Span::locate(line, text), marks)));
        }
    }

    /// Shows the reference, or the part of it that matters.
    pub fn reveal(&mut self, label: &'static str, text: &str, marks: &[Span]) {
        if self.level == FeedbackLevel::Full {
            self.shows_reference = true;
            self.show(label, text, marks);
        }
    }

    /// Keeps the reference from being added, where it would say nothing about what went wrong.
    pub fn omit_reference(&mut self) {
        self.shows_reference = true;
    }

    /// Says something that is part of the verdict itself.
    pub fn state(&mut self, sentence: impl AsRef<str>) {
        self.say(FeedbackLevel::Verdict, sentence.as_ref());
    }

    /// Says something that does not give the answer away.
    pub fn hint(&mut self, sentence: impl AsRef<str>) {
        self.say(FeedbackLevel::Hint, sentence.as_ref());
    }

    /// Says something that may give the answer away.
    pub fn tell(&mut self, sentence: impl AsRef<str>) {
        self.say(FeedbackLevel::Full, sentence.as_ref());
    }

    /// Says `full` where the answer may be given away, and `hint` where it may not.
    pub fn either(&mut self, hint: impl AsRef<str>, full: impl AsRef<str>) {
        if self.level == FeedbackLevel::Full { self.tell(full) } else { self.hint(hint) }
    }

    pub fn unreadable(&mut self, error: &SyntaxError) {
        let help = error.help.as_ref().map(|help| format!(" {}", sentence(help))).unwrap_or_default();
        self.say(FeedbackLevel::Verdict, &format!("{}{help}", sentence(&error.cause)));
    }

    /// Words a finding about one part of the answer, as if that part were all of it.
    pub fn about_part(&mut self, answer: &str, reference: &str, word: impl FnOnce(&mut Feedback<'_>)) {
        let mut inner = Feedback::new(self.language, answer, reference, self.level);
        word(&mut inner);
        inner.complete();
        self.shows_reference = true;
        self.lines.extend(inner.lines);
    }

    fn say(&mut self, needs: FeedbackLevel, text: &str) {
        if self.level >= needs {
            self.lines.push(Line::said(text));
        }
    }

    /// Adds the reference after the answer, unless the finding has shown it.
    fn complete(&mut self) {
        if !self.shows_reference && !self.reference.is_empty() {
            let after_answer = self.lines.iter().position(|line| !matches!(line, Line::Shown("yours" | "", _)));
            let later = self.lines.split_off(after_answer.unwrap_or(self.lines.len()));
            self.reveal("expected", self.reference, &[]);
            self.lines.extend(later);
        }
    }

    pub fn finish(mut self, assessment: &Assessment) -> Vec<Line> {
        if matches!(assessment.verdict, Verdict::Correct | Verdict::Missing) {
            return Vec::new();
        }
        self.complete();
        if let Some(misconception) = assessment.diagnosis {
            self.either(diagnoses::nudge(misconception), diagnoses::explanation(misconception));
        }
        self.lines
    }
}

/// The clause with a capital and a full stop.
pub fn sentence(clause: &str) -> String {
    let mut letters = clause.chars();
    let first = letters.next().map(|first| first.to_ascii_uppercase());
    first.into_iter().chain(letters).chain((!clause.ends_with(['.', '?'])).then_some('.')).collect()
}

/// One line of `text`, made safe to print, with the marks that fall on it moved to match.
fn excerpt(text: &str, line: Span, marks: &[Span]) -> Marked {
    let is_on_line = |mark: &&Span| {
        **mark != Span::default() && mark.start <= line.end && (mark.end > line.start || mark.start >= line.start)
    };
    let marks: Vec<&Span> = marks.iter().filter(is_on_line).collect();
    let boundary = |at: usize| {
        (line.start..=at.clamp(line.start, line.end)).rev().find(|at| text.is_char_boundary(*at)).unwrap_or(line.start)
    };
    let is_long = line.end - line.start > MOST_BYTES_SHOWN;
    let from = boundary(marks.first().filter(|_| is_long).map_or(0, |mark| mark.start.saturating_sub(40)));
    let to = boundary(from + if is_long { 120 } else { MOST_BYTES_SHOWN });
    let lead = if from > line.start { "…" } else { "" };
    let offset = |at: usize| lead.len() + visible(&text[from..boundary(at).clamp(from, to)]).len();
    Marked {
        text: format!("{lead}{}{}", visible(&text[from..to]), if to < line.end { "…" } else { "" }),
        marks: marks
            .iter()
            .filter(|mark| mark.start <= to)
            .map(|mark| Span::new(offset(mark.start), offset(mark.end)))
            .collect(),
    }
}
