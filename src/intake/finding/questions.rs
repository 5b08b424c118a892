//! Takes a copy of the kit's questions out of a text, so that what a student typed under them can be read.
//!
//! A *section* is what stands under one exercise's heading. The kit puts a prompt there, any words on the language, the
//! task with its conditions, and the statement. Each is taken out once, since an answer may repeat the statement.

use super::labels::{Sign, read_label};
use super::outline::Outline;
use super::statements::lead_ins::after_word_for_answer;
use crate::base::text::{holds, is_blank, lines_of};
use crate::course::QUESTIONS_MARK;
use crate::course::sheet::{Exercise, Sheet};
use crate::course::task::{HERE_LET_IS, THE_LANGUAGE_IS, YOU_MAY_ASSUME, conditions};

/// So much of a sentence is enough to know it by, wherever its line is broken.
const TELLING_LENGTH: usize = 20;

/// What the kit of one sheet says.
#[derive(Default)]
pub struct Wording {
    /// How each of the sheet's tasks starts.
    task_openings: Vec<&'static str>,
    sections: Vec<Section>,
}

/// The parts of a section that have not been met yet, each as [`plain`] gives it.
#[derive(Clone)]
struct Section {
    prompt: String,
    /// For each variant, the task and its conditions.
    tasks: Vec<String>,
    /// The lines of every variant.
    statement: Vec<String>,
    is_task_met: bool,
    is_statement_met: bool,
    has_own_text: bool,
    /// Whether the student's text, or an older wording, stands before the task.
    has_text_above: bool,
}

/// A text without the questions. Every line keeps its number.
pub struct Remainder {
    pub text: String,
    pub has_own_text: bool,
    /// The exercises whose sections are not as the kit would write them, so that some of the question may be left.
    pub entangled: Vec<usize>,
}

/// How far the lines that follow "You may assume:" have been passed.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Assumptions {
    Outside,
    Awaited,
    InFence,
    InParagraph,
}

struct Sieve<'a> {
    outline: &'a Outline,
    has_mark: bool,
    sections: Vec<Section>,
    current: Option<usize>,
    assumptions: Assumptions,
    has_own_text: bool,
}

impl Wording {
    pub fn of_sheet(sheet: &Sheet) -> Wording {
        let mut wording = Wording::default();
        for exercise in &sheet.exercises {
            let task = exercise.questions[0].kind.task;
            let opening = task.get(..TELLING_LENGTH).unwrap_or(task);
            if !wording.task_openings.contains(&opening) {
                wording.task_openings.push(opening);
            }
            wording.sections.push(Section::of_exercise(exercise));
        }
        wording
    }

    /// The blank answer file has the tasks too, but as comments.
    fn has_a_task_in(&self, text: &str) -> bool {
        for opening in &self.task_openings {
            if holds(text, opening) && text.match_indices(opening).any(|(at, _)| !text[..at].ends_with("# ")) {
                return true;
            }
        }
        false
    }
}

/// What is left of `text`, if it holds the sheet's questions.
pub fn without_questions(text: &str, outline: &Outline) -> Option<Remainder> {
    let has_mark = holds(text, QUESTIONS_MARK);
    if outline.wording.sections.is_empty() || (!has_mark && !outline.wording.has_a_task_in(text)) {
        return None;
    }
    let sections = outline.wording.sections.clone();
    let mut sieve =
        Sieve { outline, has_mark, sections, current: None, assumptions: Assumptions::Outside, has_own_text: false };
    let mut remainder = String::new();
    for line in lines_of(text) {
        remainder.push_str(&sieve.sift(line));
        remainder.push('\n');
    }
    let entangled = (0..sieve.sections.len()).filter(|index| sieve.sections[*index].is_entangled()).collect();
    Some(Remainder { text: remainder, has_own_text: sieve.has_own_text, entangled })
}

impl Sieve<'_> {
    /// What is kept of the line.
    fn sift(&mut self, line: &str) -> String {
        let content = line.trim_matches(is_blank);
        if let Some((exercise, rest)) = split_heading(content, self.outline) {
            self.current = Some(exercise);
            self.assumptions = Assumptions::Outside;
            return format!("## {}: {}", self.outline.ids[exercise], self.keep(rest));
        }
        if self.take_question(content) || self.take_language(content) {
            return String::new();
        }
        if content.is_empty() || content.starts_with("```") {
            return line.to_owned();
        }
        let title = content.trim_start_matches('#').trim_start();
        let is_heading_or_comment = title.len() < content.len();
        let sign = if is_heading_or_comment { Sign::Optional } else { Sign::Required };
        if let Some(label) = read_label(title, self.outline, None, sign)
            && let Some(slot) = label.slot
            && (!is_heading_or_comment || label.rest.is_empty() || content.starts_with("##"))
        {
            let opens_the_answer = self.current == Some(slot.exercise) && !self.sections[slot.exercise].has_own_text;
            if opens_the_answer || !line.starts_with(is_blank) {
                self.current = Some(slot.exercise);
                if self.sections[slot.exercise].take_prose(&plain(label.rest)) {
                    return format!("{}:", label.id);
                }
                self.keep(label.rest);
                return content.to_owned();
            }
        }
        if is_heading_or_comment {
            return line.to_owned();
        }
        self.keep(line).to_owned()
    }

    /// Notes that `text` is the student's own, and gives it without any "Answer:" that opens a section's.
    fn keep<'t>(&mut self, text: &'t str) -> &'t str {
        if text.is_empty() {
            return text;
        }
        self.has_own_text = true;
        let Some(current) = self.current else { return text };
        let section = &mut self.sections[current];
        if section.has_own_text {
            return text;
        }
        section.has_own_text = true;
        after_word_for_answer(text).or(text.strip_prefix("> ")).unwrap_or(text)
    }

    fn take_question(&mut self, content: &str) -> bool {
        if content.contains(QUESTIONS_MARK) {
            return true;
        }
        let Some(current) = self.current else { return false };
        let section = &mut self.sections[current];
        let line = plain(content);
        if self.assumptions != Assumptions::InFence && !content.starts_with('#') && section.take_prose(&line) {
            self.assumptions = Assumptions::Outside;
            return true;
        }
        let may_be_the_statement = self.assumptions == Assumptions::Outside && (section.is_task_met || self.has_mark);
        may_be_the_statement && section.take_statement(&line)
    }

    /// Takes the sentences about the language, and the block of what may be assumed.
    fn take_language(&mut self, content: &str) -> bool {
        let is_fence = content.starts_with("```");
        self.assumptions = match self.assumptions {
            Assumptions::Outside => {
                if content.ends_with(YOU_MAY_ASSUME) {
                    self.assumptions = Assumptions::Awaited;
                    return true;
                }
                let line = plain(content);
                return line.starts_with(&plain(THE_LANGUAGE_IS)) || line.starts_with(&plain(HERE_LET_IS));
            }
            Assumptions::Awaited if is_fence => Assumptions::InFence,
            Assumptions::Awaited if content.is_empty() => Assumptions::Awaited,
            Assumptions::InFence if is_fence => Assumptions::Outside,
            Assumptions::InFence => Assumptions::InFence,
            Assumptions::InParagraph if content.is_empty() => Assumptions::Outside,
            Assumptions::Awaited | Assumptions::InParagraph => {
                if read_label(content, self.outline, None, Sign::Required).is_some() {
                    self.assumptions = Assumptions::Outside;
                    return false;
                }
                Assumptions::InParagraph
            }
        };
        true
    }
}

impl Section {
    fn of_exercise(exercise: &Exercise) -> Section {
        let mut tasks = Vec::new();
        let mut statement = Vec::new();
        for question in &exercise.questions {
            tasks.push(plain(&format!("{}{}", question.kind.task, conditions(question).concat())));
            statement.extend(question.statement.lines().map(plain));
        }
        tasks.dedup();
        Section {
            prompt: plain(exercise.prompt.as_deref().unwrap_or("")),
            tasks,
            statement,
            is_task_met: false,
            is_statement_met: false,
            has_own_text: false,
            has_text_above: false,
        }
    }

    /// Takes the line if it is the next piece of the prompt or of the task. Paragraphs may be broken anywhere.
    fn take_prose(&mut self, line: &str) -> bool {
        if line.is_empty() {
            return false;
        }
        if !self.is_task_met && self.prompt.starts_with(line) {
            self.prompt.drain(..line.len());
            return true;
        }
        // After the statement comes the answer, even if it starts as a condition does.
        let may_be_the_task = if self.is_task_met { !self.is_statement_met } else { line.len() >= TELLING_LENGTH };
        if !may_be_the_task || !self.tasks.iter().any(|task| task.starts_with(line)) {
            return false;
        }
        self.tasks.retain(|task| task.starts_with(line));
        for task in &mut self.tasks {
            task.drain(..line.len());
        }
        if !self.is_task_met {
            self.has_text_above = self.has_own_text;
        }
        self.is_task_met = true;
        true
    }

    fn take_statement(&mut self, line: &str) -> bool {
        let Some(index) = self.statement.iter().position(|own| !line.is_empty() && own == line) else { return false };
        self.statement.remove(index);
        self.is_statement_met = true;
        true
    }

    fn is_entangled(&self) -> bool {
        self.has_own_text && (self.has_text_above || self.is_task_met != self.is_statement_met)
    }
}

/// The exercise that a line such as `## 1a (2 points)` heads, and what has been added to the line.
fn split_heading<'a>(content: &'a str, outline: &Outline) -> Option<(usize, &'a str)> {
    let (before, after) = content.split_once(" point")?;
    let rest = after.strip_prefix(')').or(after.strip_prefix("s)"))?;
    let (id, points) = before.rsplit_once(" (")?;
    points.parse::<f64>().ok()?;
    let slot = outline.slot(&id.trim_start_matches(['#', '*', ' ']).replace('\\', ""))?;
    Some((slot.exercise, rest.trim_start_matches(['*', ':', ' '])))
}

/// The text without all that depends on whether it was copied as Markdown or as it is shown.
fn plain(text: &str) -> String {
    let mut plain: String = text.chars().filter(|c| !is_blank(*c) && *c != '\\' && *c != '`').collect();
    if plain.contains('&') {
        plain = plain.replace("&lt;", "<").replace("&amp;", "&");
    }
    plain
}
