//! Ids in the comments of source code: `-- 1a: τ`, `(* Exercise 2 *)`, and `-- b) τ` under `-- 1`.

use super::numbering::{Item, Look, Numbering};
use super::sections::{answer_among, narrow};
use super::tree_rows::TreeRows;
use crate::base::text::{join, lines_of};
use crate::intake::finding::answers::Answers;
use crate::intake::finding::candidate::{Candidate, Flaw, FoundBy};
use crate::intake::finding::labels::{Label, Sign};
use crate::intake::finding::outline::Outline;
use crate::intake::finding::statements::remarks::denies_what_follows;
use crate::intake::finding::statements::{Says, Statement, Statements};
use crate::intake::finding::subjects::{Subject, squeezed};
use crate::intake::formats::comments::{Passage, Role, is_fence};
use crate::question::AnswerForm;

/// Where the code stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Setting {
    SourceFile,
    /// The ids outside its comments have been read with the rest of the document.
    Document,
}

/// An id, and all from there to the next.
struct Section<'a> {
    item: Item<'a>,
    indent: usize,
    /// Whether the line above it says that it is wrong.
    is_denied: bool,
    /// For a derivation, which may number its own lines.
    tree: Option<TreeRows>,
    /// The first is what follows the id on its line, and may be empty.
    passages: Vec<Passage<'a>>,
}

/// The passages are those of `text`.
pub fn propose(
    text: &str,
    passages: &[Passage<'_>],
    file_name: &str,
    setting: Setting,
    outline: &Outline,
    answers: &mut Answers<'_>,
) {
    let lines: Vec<&str> = lines_of(text).collect();
    let mut numbering = Numbering::new(file_name, outline);
    let mut open: Option<Section<'_>> = None;
    let mut last_code_line = 0;
    for (index, passage) in passages.iter().enumerate() {
        // What stands beside code is about that code, as the `4` of `2 + 2 -- 4` is.
        let is_beside_code = passage.line == last_code_line;
        if passage.role != Role::Comment {
            last_code_line = passage.line;
        }
        let label = if is_beside_code { None } else { label_of(passage, &numbering, outline) };
        let Some(label) =
            label.filter(|label| !open.as_mut().is_some_and(|section| section.claims(passage, label, outline)))
        else {
            if let Some(section) = &mut open {
                section.passages.push(*passage);
            }
            continue;
        };
        if let Some(section) = &mut open
            && let Some(slot) = label.slot
        {
            section.drop_next_question(outline.subjects.get(slot.exercise));
        }
        close(open.take(), &lines, passage.line, outline, answers);
        let indent = indent_of(passage);
        let item = numbering.item(label, Look { indent, heading_level: 0 });
        if passage.role == Role::Comment || setting == Setting::SourceFile {
            let is_a_tree =
                item.label.slot.is_some_and(|slot| outline.subjects.get(slot.exercise).form == AnswerForm::Tree);
            let tree =
                if is_a_tree { Some(TreeRows::new(lines[passage.line as usize - 1], item.label.rest)) } else { None };
            let is_denied = passages[..index].last().is_some_and(|above| denies_what_follows(above.text));
            open = Some(Section {
                is_denied,
                item,
                indent,
                tree,
                passages: vec![Passage { text: item.label.rest, ..*passage }],
            });
        }
    }
    close(open, &lines, lines.len() as u32 + 1, outline, answers);
}

fn label_of<'a>(passage: &Passage<'a>, numbering: &Numbering<'_>, outline: &Outline) -> Option<Label<'a>> {
    let text = passage.text.trim();
    if passage.role == Role::Comment
        && let Some(label) = numbering.label(text.trim_matches(['=', '-', '*', ' ']), Sign::Optional)
        && label.rest.is_empty()
    {
        return Some(label);
    }
    let label = numbering.label(text, Sign::Required)?;
    // In code, `f = …` and `f :: …` are about the name, and `1 : xs` is a term.
    let after_id = text.strip_prefix(label.id).unwrap_or("");
    let is_code = label.is_assignment || after_id.starts_with(" :") || after_id.starts_with("::");
    let is_within_code =
        passage.role == Role::Code && (indent_of(passage) > 0 || !text.starts_with(char::is_alphanumeric));
    let is_a_name = !outline.subjects.named(label.id).is_empty() && !label.rest.is_empty();
    if is_code || is_within_code || is_a_name { None } else { Some(label) }
}

fn indent_of(passage: &Passage<'_>) -> usize {
    passage.text.len() - passage.text.trim_start().len()
}

impl Section<'_> {
    /// A question may be copied above its id, and is then no part of the answer before it.
    fn drop_next_question(&mut self, next: &Subject) {
        if let [.., before, last] = &self.passages[..]
            && (before.is_remark() || before.line + 1 < last.line)
            && next.statements.contains(&squeezed(last.text))
        {
            self.passages.pop();
        }
    }

    /// Whether a passage with this label is a line of this section's working, which may have a number of its own.
    fn claims(&mut self, passage: &Passage<'_>, label: &Label<'_>, outline: &Outline) -> bool {
        let Some(slot) = self.item.label.slot else { return false };
        let is_working = matches!(outline.subjects.get(slot.exercise).form, AnswerForm::Working | AnswerForm::Tree);
        let is_a_row = self.tree.as_mut().is_some_and(|tree| tree.claims(passage.text.trim(), label));
        is_a_row || (is_working && indent_of(passage) > self.indent)
    }
}

/// `end` is the first line that is not the section's.
fn close(section: Option<Section<'_>>, lines: &[&str], end: u32, outline: &Outline, answers: &mut Answers<'_>) {
    let Some(Section { item, passages, tree: rows, is_denied, .. }) = section else { return };
    let Some(slot) = item.label.slot else { return };
    let answer = match rows {
        Some(rows) => tree(rows, &passages, slot.exercise, lines, end),
        None => answer_in_code(&passages, slot.exercise, outline),
    };
    if let Some(answer) = answer {
        let found_by = answer.found_by.min(item.found_by);
        let flaw = if is_denied { Some(Flaw::IsHedged) } else { answer.flaw };
        answers.add_section(slot, item.label.id, Candidate { found_by, flaw, ..answer });
    }
}

/// The answer to an exercise in the comments and code that are about it.
pub fn answer_in_code(passages: &[Passage<'_>], exercise: usize, outline: &Outline) -> Option<Candidate<'static>> {
    let subject = outline.subjects.get(exercise);
    match subject.form {
        AnswerForm::Type => {
            let statements = Statements::read(passages, outline);
            answer_among(&statements, exercise, outline).or_else(|| unreadable_type(&statements, exercise, outline))
        }
        AnswerForm::Term => definitions(&Statements::read(passages, outline), exercise)
            .or_else(|| opening_lines(passages, exercise, outline)),
        AnswerForm::Working | AnswerForm::Tree | AnswerForm::Other => opening_lines(passages, exercise, outline),
    }
}

/// The first remark, if it seems to be meant as a type. A comment that only words the question is no candidate.
fn unreadable_type(statements: &Statements, exercise: usize, outline: &Outline) -> Option<Candidate<'static>> {
    let first = statements.all.first()?;
    let is_a_remark = matches!(first.says, Says::Other | Says::Hedge | Says::Answer(_));
    if !is_a_remark || !outline.subjects.mentions_an_answer(&first.text) || outline.subjects.is_given(&first.text) {
        return None;
    }
    // A plain type is left over only if the section has another.
    let is_one_of_two = matches!(&first.says, Says::Answer(answer) if !answer.is_guess);
    Some(Candidate {
        found_by: if is_one_of_two { FoundBy::Id } else { FoundBy::Guess },
        is_in_comment: first.role == Role::Comment,
        flaw: Some(if is_one_of_two { Flaw::IsHedged } else { Flaw::IsNoAnswer }),
        ..Candidate::by_id(exercise, first.line, first.text.clone().into())
    })
}

/// The live code, without its signatures. Of several definitions, some may have nothing to do with the exercise.
fn definitions(statements: &Statements, exercise: usize) -> Option<Candidate<'static>> {
    let is_code = |statement: &&Statement| statement.role == Role::Code && statement.defines.is_some();
    let code: Vec<&Statement> = statements.all.iter().filter(is_code).collect();
    let text = join(code.iter().map(|statement| &statement.text), "\n");
    let found_by = if code.len() == 1 { FoundBy::Id } else { FoundBy::Guess };
    Some(Candidate { found_by, ..Candidate::by_id(exercise, code.first()?.line, text.into()) })
}

/// The lines of a derivation as they stand in the file, up to `end` or to where code and comment change places.
fn tree(
    mut rows: TreeRows,
    passages: &[Passage<'_>],
    exercise: usize,
    lines: &[&str],
    end: u32,
) -> Option<Candidate<'static>> {
    let first = passages.first()?;
    let end = passages.iter().find(|passage| passage.role != first.role).map_or(end, |passage| passage.line);
    for line in lines.get(first.line as usize..end as usize - 1).unwrap_or(&[]) {
        let mut row = line.trim_end().trim_end_matches("-}").trim_end_matches("*)").to_owned();
        if row.trim_start().starts_with("(*") || row.trim_start().starts_with("{-") {
            row = row.replacen("(*", "  ", 1).replacen("{-", "  ", 1);
        }
        let content = row.trim_start_matches([' ', '-']);
        rows.add(if content.starts_with("# ") || is_fence(content) { "" } else { &row });
    }
    Some(Candidate {
        is_in_comment: first.role == Role::Comment,
        ..Candidate::by_id(exercise, first.line, rows.text().into())
    })
}

/// The lines from the id up to where code and comment change places.
fn opening_lines(passages: &[Passage<'_>], exercise: usize, outline: &Outline) -> Option<Candidate<'static>> {
    let mut lines: Vec<&Passage<'_>> = Vec::new();
    for passage in passages {
        if lines.first().is_some_and(|first| first.role != passage.role) {
            break;
        }
        if !passage.text.is_empty() && !passage.is_remark() {
            lines.push(passage);
        }
    }
    let first = lines.first()?;
    let text = join(lines.iter().map(|passage| passage.text), "\n");
    let section = Candidate {
        found_by: if lines.len() == 1 { FoundBy::Id } else { FoundBy::Guess },
        is_in_comment: first.role == Role::Comment,
        ..Candidate::by_id(exercise, first.line, text.trim_start().to_owned().into())
    };
    Some(narrow(section, outline))
}
