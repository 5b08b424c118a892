//! Which of a student's files answers which sheet.

use std::cmp::Reverse;

use super::answers::{Answers, Outline, header};
use super::documents::Document;
use super::{Problem, Review, is_of_any_repository, split_extension};
use crate::base::text::join;

/// The course's sheets, and which of them are being graded.
pub struct Sheets<'a> {
    pub all: &'a [Outline],
    pub graded: &'a [usize],
    /// Whether they were chosen by what the class handed in, and not by the teacher.
    pub is_guessed: bool,
    /// Whether the whole class is one student, who may really be several in a layout that was not understood.
    pub is_for_one: bool,
    /// Whether a student is checking their own work, which they may not have begun.
    pub is_check: bool,
}

pub struct Chosen<'a> {
    pub document: &'a Document,
    pub answers: Answers<'a>,
}

/// What a document says about its sheet.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Claim<'a> {
    Sheet { index: usize, is_exact: bool },
    Unknown(&'a str),
    Nothing,
}

fn squeezed(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// Whether `name` holds the sheet's name, whatever its case and spacing: `Ada_HW 1 (2)` holds `hw1`; `hw10` does not.
fn mentions(name: &str, sheet: &str) -> bool {
    fn pieces(name: &str) -> Vec<String> {
        let letters: Vec<char> = name.chars().collect();
        let runs = letters.chunk_by(|a, b| {
            a.is_alphabetic() && b.is_alphabetic() && !(a.is_lowercase() && b.is_uppercase())
                || a.is_numeric() && b.is_numeric()
        });
        let piece = |run: &[char]| {
            run.iter().skip_while(|digit| **digit == '0' && run.len() > 1).flat_map(|c| c.to_lowercase()).collect()
        };
        runs.filter(|run| run[0].is_alphanumeric()).map(piece).collect()
    }
    let (pieces, wanted) = (pieces(name), pieces(sheet));
    !wanted.is_empty() && pieces.windows(wanted.len()).any(|window| window == wanted)
        || squeezed(name) == squeezed(sheet)
}

pub fn is_named_after(document: &Document, sheet: &Outline) -> bool {
    sheet.name.eq_ignore_ascii_case(stem(document))
}

fn stem(document: &Document) -> &str {
    split_extension(document.own_path.rsplit('/').next().unwrap_or("")).0
}

fn claim<'a>(document: &'a Document, sheets: &[Outline]) -> Claim<'a> {
    let exact = sheets.iter().position(|sheet| is_named_after(document, sheet));
    let mentioned_in = |name: &str| {
        let found: Vec<usize> = (0..sheets.len()).filter(|index| mentions(name, &sheets[*index].name)).collect();
        // `hw1-extra` also mentions `hw1`; but a name that mentions two unrelated sheets tells nothing.
        found
            .iter()
            .copied()
            .find(|index| found.iter().all(|other| mentions(&sheets[*index].name, &sheets[*other].name)))
    };
    let index = match header(&document.text, "sheet") {
        Some(stated) => match mentioned_in(stated)
            .or(exact.filter(|_| sheets.len() > 1 && !stated.contains(|c: char| c.is_ascii_digit())))
        {
            None => return Claim::Unknown(stated),
            index => index,
        },
        None => exact.or_else(|| {
            document
                .own_path
                .rsplit('/')
                .find_map(|name| mentioned_in(split_extension(name).0).or_else(|| mentioned_in(name)))
        }),
    };
    index.map_or(Claim::Nothing, |index| Claim::Sheet { index, is_exact: exact == Some(index) })
}

fn read<'a>(document: &'a Document, outline: &Outline) -> Answers<'a> {
    Answers::read(&document.text, &document.own_path, outline)
}

/// The sheets for which the documents hold answers under that sheet's name.
pub fn sheets_answered(documents: &[Document], sheets: &[Outline]) -> Vec<usize> {
    let answered = |document: &Document| match claim(document, sheets) {
        Claim::Sheet { index, .. } => (!read(document, &sheets[index]).is_empty()).then_some(index),
        Claim::Unknown(_) | Claim::Nothing => None,
    };
    let mut indices: Vec<usize> = documents.iter().filter_map(answered).collect();
    indices.sort_unstable();
    indices.dedup();
    indices
}

/// For each sheet that is being graded, the file that answers it.
pub fn choose<'a>(
    documents: &'a [Document],
    sheets: &Sheets<'_>,
    problems: &mut Vec<Problem>,
) -> Vec<Option<Chosen<'a>>> {
    let mut candidates: Vec<Vec<(bool, Chosen<'a>)>> = sheets.graded.iter().map(|_| Vec::new()).collect();
    let mut unused: Vec<(usize, &Document)> = Vec::new();
    for document in documents {
        let claim = claim(document, sheets.all);
        let mut report = |review: Review, message: String| problems.push(Problem::new(review, &document.path, message));
        let position = match claim {
            Claim::Sheet { index, .. } => sheets.graded.iter().position(|graded| *graded == index),
            Claim::Unknown(_) | Claim::Nothing => (sheets.graded.len() == 1).then_some(0),
        };
        let Some(position) = position else {
            match claim {
                Claim::Sheet { index, .. } if sheets.is_guessed && !read(document, &sheets.all[index]).is_empty() => {
                    report(
                        Review::IfIncomplete,
                        format!("this answers {}, which is not being graded", sheets.all[index].name),
                    );
                }
                Claim::Sheet { index, .. }
                    if sheets.graded.iter().any(|graded| is_named_after(document, &sheets.all[*graded])) =>
                {
                    let message =
                        format!("this was not graded, because its `sheet:` line says {}", sheets.all[index].name);
                    report(Review::IfIncomplete, message);
                }
                Claim::Sheet { .. } => {}
                _ if sheets.all.iter().all(|outline| read(document, outline).is_empty()) => {}
                _ => report(
                    if document.is_secondary { Review::IfIncomplete } else { Review::Always },
                    "this holds answers but does not say to which sheet; name it after one, or add a `sheet:` line"
                        .to_owned(),
                ),
            }
            continue;
        };
        let outline = &sheets.all[sheets.graded[position]];
        let answers = read(document, outline);
        if answers.is_empty() {
            unused.push((position, document));
            // An answer file that was left blank says what it means; other text may be answers in a form not understood.
            let is_blank = answers.strays.is_empty() && document.text.lines().all(|line| is_unanswered(line, outline));
            if !is_blank && !document.is_secondary {
                report(
                    Review::IfIncomplete,
                    format!(
                        "no answers to {} were found here; each starts with its id, as in `{}:`",
                        outline.name, outline.ids[0]
                    ),
                );
            }
            continue;
        } else if let Claim::Unknown(stated) = claim {
            report(Review::Always, format!("this says that it is for `{stated}`, but was graded as {}", outline.name));
        }
        candidates[position].push((matches!(claim, Claim::Sheet { is_exact: true, .. }), Chosen { document, answers }));
    }
    if sheets.is_for_one
        && candidates
            .iter()
            .any(|candidates| candidates.iter().filter(|(_, one)| !one.document.is_secondary).count() > 1)
    {
        let message = "several files answer one sheet, and all were taken as this one student's; if they are a class, give `grade` the folder that holds the students";
        problems.push(Problem::new(Review::Always, "", message));
    }
    let chosen: Vec<Option<Chosen<'a>>> = candidates.into_iter().map(|candidates| best(candidates, problems)).collect();
    for (position, document) in unused {
        let graded = chosen[position].as_ref().map(|chosen| chosen.document);
        if graded.is_some_and(|graded| document.series == graded.series && document.attempt > graded.attempt) {
            let message = "no answers were found in this later attempt, so an earlier one was graded";
            problems.push(Problem::new(Review::Always, &document.path, message));
        } else if graded.is_none() && document.is_secondary && !is_starter(document) && !sheets.is_check {
            problems.push(Problem::new(
                Review::IfIncomplete,
                &document.path,
                "no answers were found here or elsewhere",
            ));
        }
    }
    chosen
}

/// Whether it is what a repository holds before its student has touched it.
fn is_starter(document: &Document) -> bool {
    is_of_any_repository(stem(document)) && !document.text.contains("->")
}

fn is_unanswered(line: &str, outline: &Outline) -> bool {
    let line = line.trim();
    if let Some(comment) = line.strip_prefix('#') {
        return !super::labels::starts_like_an_answer(comment.trim());
    }
    line.is_empty()
        || ["sheet", "variant"].iter().any(|key| header(line, key).is_some())
        || outline.label(line, None, false).is_some()
}

/// The platform's latest wins, then an exact name. If that does not settle it, the first by name is graded and flagged.
fn best<'a>(mut candidates: Vec<(bool, Chosen<'a>)>, problems: &mut Vec<Problem>) -> Option<Chosen<'a>> {
    let rank =
        |(is_exact, chosen): &(bool, Chosen<'_>)| (!chosen.document.is_secondary, chosen.document.attempt, *is_exact);
    candidates.sort_by_key(|candidate| Reverse(rank(candidate)));
    let mut candidates = candidates.into_iter();
    let winner = candidates.next()?;
    fn texts<'b>(chosen: &'b Chosen<'_>) -> impl Iterator<Item = Option<&'b str>> {
        chosen.answers.found.iter().map(|found| Some(found.as_ref()?.text.as_ref()))
    }
    let others: Vec<_> = candidates.filter(|(_, other)| !texts(other).eq(texts(&winner.1))).collect();
    let is_unsettled = |other: &(bool, Chosen<'_>)| {
        let may_be_same_attempt = other.1.document.series != winner.1.document.series && !other.1.document.is_secondary;
        rank(other) == rank(&winner)
            || other.1.document.series == winner.1.document.series
                && other.1.document.attempt > winner.1.document.attempt
            || may_be_same_attempt && (other.0 || !winner.0)
    };
    if !others.is_empty() {
        let is_replaced = |other: &(bool, Chosen<'_>)| {
            other.1.document.attempt < winner.1.document.attempt
                && texts(&other.1).zip(texts(&winner.1)).all(|(old, new)| old.is_none() || new.is_some())
        };
        let review = if others.iter().any(is_unsettled) {
            Review::Always
        } else if others.iter().all(is_replaced) {
            Review::Never
        } else {
            Review::IfIncomplete
        };
        let paths = join(others.iter().take(5).map(|(_, other)| &other.document.path), ", ");
        problems.push(Problem::new(
            review,
            &winner.1.document.path,
            format!("this was graded, but there are other answers in {paths}"),
        ));
    }
    Some(winner.1)
}
