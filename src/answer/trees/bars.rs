//! Trees as they are drawn on paper: premises side by side over a bar, and the conclusion under it.

use super::judgments::{is_only_a_name, may_be_a_line};
use super::source::{Source, cells, column_after, rows};
use super::{Notation, Placed};
use crate::answer::judgments::has_turnstile;
use crate::base::Span;
use crate::syntax::Parse;

pub static NOTATION: Notation = Notation { recognises, read };

const STROKES: [char; 9] = ['-', '_', '─', '―', '—', '–', '‾', '=', '═'];
const FEWEST_STROKES: usize = 3;

/// The columns that something takes up.
#[derive(Clone, Copy)]
struct Extent {
    left: usize,
    right: usize,
}

struct Bar {
    extent: Extent,
    rule: Option<String>,
    /// The index of its conclusion.
    conclusion: Option<usize>,
}

struct Text {
    extent: Extent,
    /// Its index among what is placed.
    index: usize,
    /// The conclusion that it is a premise of.
    below: Option<usize>,
}

#[derive(Default)]
struct Row {
    bars: Vec<Bar>,
    texts: Vec<Text>,
    is_blank: bool,
}

/// A rule across the page, or the branch of an outline, is no bar.
fn recognises(text: &str) -> bool {
    let mut filled = rows(text).filter(|row| !row.of(text).trim().is_empty()).peekable();
    let mut is_branching = false;
    let mut has_a_bar = false;
    while let Some(row) = filled.next() {
        is_branching |= row.of(text).contains(['├', '└']);
        has_a_bar |= !bars_in(text, row).is_empty() && filled.peek().is_some_and(|next| next.of(text).contains(':'));
    }
    has_a_bar && !is_branching
}

fn read(source: &Source<'_>) -> Parse<Vec<Placed>> {
    let mut placed = Vec::new();
    let mut all: Vec<Row> = rows(&source.text).map(|row| read_row(source, row, &mut placed)).collect();
    // Where every bar has a blank row under it, such rows do not part two trees.
    let is_double_spaced = all.windows(2).all(|pair| pair[0].bars.is_empty() || pair[1].is_blank);
    let mut under = Row::default();
    let mut is_parted = false;
    while let Some(mut row) = all.pop() {
        if row.is_blank {
            is_parted = !is_double_spaced;
            continue;
        }
        for bar in &mut row.bars {
            bar.conclusion = nearest(&under.texts, |text| text.extent, bar.extent).map(|text| text.index);
            if let Some(conclusion) = bar.conclusion
                && bar.rule.is_some()
            {
                placed[conclusion].rule = bar.rule.take();
            }
        }
        for text in &mut row.texts {
            text.below = if is_parted { None } else { conclusion_of(text.extent, &under) };
            if let Some(conclusion) = text.below {
                placed[conclusion].premises.push(text.index);
            }
        }
        under = row;
        is_parted = false;
    }
    for line in &mut placed {
        line.premises.sort_unstable();
    }
    Ok(placed)
}

/// Premises may also stand over one another, above the same bar.
fn conclusion_of(premise: Extent, under: &Row) -> Option<usize> {
    let bar = nearest(&under.bars, |bar| bar.extent, premise);
    let text = nearest(&under.texts, |text| text.extent, premise).filter(|text| text.extent.overlap(premise) > 0);
    match (bar, text) {
        (Some(bar), Some(text)) if bar.extent.overlap(premise) <= 0 => text.below.or(bar.conclusion),
        (Some(bar), _) => bar.conclusion,
        (None, text) => text?.below,
    }
}

/// Of things in a row, the one that overlaps `extent` most, or else the nearest.
fn nearest<T>(things: &[T], extent_of: impl Fn(&T) -> Extent, extent: Extent) -> Option<&T> {
    let first = things.partition_point(|thing| extent_of(thing).right <= extent.left).saturating_sub(1);
    let end = things.len().min(things.partition_point(|thing| extent_of(thing).left < extent.right) + 1);
    things[first..end].iter().rev().max_by_key(|thing| extent_of(thing).overlap(extent))
}

impl Extent {
    /// It is negative if there is a gap.
    fn overlap(self, other: Extent) -> isize {
        self.right.min(other.right) as isize - self.left.max(other.left) as isize
    }
}

fn read_row(source: &Source<'_>, row: Span, placed: &mut Vec<Placed>) -> Row {
    let text = source.text.as_str();
    let mut read = Row { is_blank: row.of(text).trim().is_empty(), ..Row::default() };
    let mut measured = Span::new(row.start, row.start);
    let mut column = 0;
    let mut extent_of = |span: Span| {
        let left = column_after(Span::new(measured.end, span.start).of(source.answer), column);
        column = column_after(span.of(source.answer), left);
        measured = span;
        Extent { left, right: column }
    };
    let mut name_on_the_left = None;
    let mut start = row.start;
    for bar in bars_in(text, row).into_iter().map(Some).chain([None]) {
        for cell in judgments_in(text, Span::new(start, bar.map_or(row.end, |bar| bar.start))) {
            let extent = extent_of(cell);
            if may_be_a_line(cell.of(text)) {
                read.texts.push(Text { extent, index: placed.len(), below: None });
                placed.push(Placed::leaf(cell));
            } else if is_only_a_name(cell.of(text)) {
                let gap_after = bar.map_or(usize::MAX, |bar| bar.start - cell.end);
                match read.bars.last_mut() {
                    Some(last) if last.rule.is_none() && cell.start - start <= gap_after => {
                        last.rule = Some(cell.of(text).to_owned())
                    }
                    _ => name_on_the_left = Some(cell.of(text).to_owned()),
                }
            }
        }
        if let Some(bar) = bar {
            read.bars.push(Bar { extent: extent_of(bar), rule: name_on_the_left.take(), conclusion: None });
            start = bar.end;
        }
    }
    read
}

fn bars_in(text: &str, row: Span) -> Vec<Span> {
    let runs = row.of(text).split(|c: char| !STROKES.contains(&c));
    let long_runs = runs.filter(|run| run.chars().nth(FEWEST_STROKES - 1).is_some()).map(|run| Span::locate(run, text));
    long_runs.filter(|run| !text[run.end..].starts_with('>') && !text[..run.start].ends_with('|')).collect()
}

/// The cells of a stretch. One with two turnstiles is two judgments with only two blanks between them.
fn judgments_in(text: &str, stretch: Span) -> Vec<Span> {
    let mut judgments = Vec::new();
    for cell in cells(text, stretch) {
        let pieces: Vec<&str> = cell.of(text).split("  ").collect();
        if pieces.iter().all(|piece| has_turnstile(piece)) {
            judgments.extend(pieces.iter().map(|piece| Span::locate(piece.trim_end_matches([',', ';']), text)));
        } else {
            judgments.push(cell);
        }
    }
    judgments
}
