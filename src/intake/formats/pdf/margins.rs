//! Takes page numbers and running heads and feet off the pages, so that they do not run into an answer.
//!
//! A line that stays by mistake gets its answer flagged, while one that goes by mistake could change a mark. So a line
//! goes only if it is near an edge, set apart from the text, and unlike an answer.

use rustc_hash::FxHashMap;

use super::drawing::UNREADABLE;
use super::words::{SpeltLine, SpeltPage};
use crate::intake::seems_to_hold_types;

/// The share of a page's height, at its top and at its bottom, in which a head or a foot may stand.
const MARGIN: f64 = 0.2;
/// The share at the bottom in which there is hardly anything else.
const FOOT: f64 = 0.075;
/// The least distance from a head or a foot to the text, in ems from baseline to baseline.
const LEAST_GAP: f64 = 1.6;
const MOST_LINES: usize = 3;

const WORDS_FOR_PAGE: [&str; 7] = ["page", "p", "pg", "seite", "página", "pagina", "pág"];
const WORDS_FOR_OF: [&str; 5] = ["of", "von", "de", "di", "sur"];

/// A line near an edge: how far down it is, and what it says besides the number of its page.
type Wording = (i64, String);

#[derive(Clone, Copy, PartialEq)]
enum Edge {
    Top,
    Bottom,
}

pub fn trim(pages: &mut [SpeltPage]) {
    for edge in [Edge::Top, Edge::Bottom] {
        let mut pages_with: FxHashMap<Wording, usize> = FxHashMap::default();
        for (number, page) in (1..).zip(pages.iter()) {
            for line in lines_from(edge, page).into_iter().take(MOST_LINES) {
                *pages_with.entry(wording(line, number)).or_default() += 1;
            }
        }
        for (number, page) in (1..).zip(pages.iter_mut()) {
            let Some(border) = border_of_the_text(edge, page, number, &pages_with) else { continue };
            match edge {
                // What heads the first page is above every answer, and may name the sheet.
                Edge::Top if number == 1 => {}
                Edge::Top => page.lines.retain(|line| line.baseline >= border),
                Edge::Bottom => page.lines.retain(|line| line.baseline <= border),
            }
        }
    }
}

/// The lines of text, starting with the one that is nearest to the edge.
fn lines_from(edge: Edge, page: &SpeltPage) -> Vec<&SpeltLine> {
    let mut lines: Vec<&SpeltLine> = page.lines.iter().filter(|line| !line.is_only_bars()).collect();
    if edge == Edge::Bottom {
        lines.reverse();
    }
    lines
}

/// The baseline of the line that is next to the head or foot, if the page has one.
fn border_of_the_text(
    edge: Edge,
    page: &SpeltPage,
    number: usize,
    pages_with: &FxHashMap<Wording, usize>,
) -> Option<f64> {
    let lines = lines_from(edge, page);
    let far_edge = if edge == Edge::Top { f64::INFINITY } else { f64::NEG_INFINITY };
    for (index, line) in lines.iter().enumerate().take(MOST_LINES) {
        let from_edge = if edge == Edge::Top { line.baseline } else { page.height - line.baseline } / page.height;
        let next = lines.get(index + 1).map_or(far_edge, |next| next.baseline);
        let gap = (next - line.baseline).abs() / line.size;
        let wording = wording(line, number);
        if from_edge > MARGIN || may_be_part_of_an_answer(&wording.1) {
            break;
        }
        let is_repeated = pages_with.get(&wording).is_some_and(|pages| *pages > 1);
        let is_numbered = wording.1 != line.cells().join(" ");
        let is_a_foot = edge == Edge::Bottom && from_edge < FOOT && gap > 2.0 * LEAST_GAP;
        let is_a_ruled_head = edge == Edge::Top && index == 0 && is_ruled_head(page);
        if !(is_repeated || is_numbered || is_a_foot || is_a_ruled_head) {
            break;
        }
        if gap >= LEAST_GAP {
            return Some(next);
        }
    }
    None
}

/// Whether the page starts with a line in several parts, with a rule under it and room under that.
fn is_ruled_head(page: &SpeltPage) -> bool {
    let [head, rule, text, ..] = page.lines.as_slice() else { return false };
    head.cells().len() > 1 && rule.is_only_bars() && text.baseline - rule.baseline > LEAST_GAP * text.size
}

fn may_be_part_of_an_answer(text: &str) -> bool {
    let first_word = text.split(' ').next().unwrap_or(text);
    let is_an_id = first_word.len() <= 5 && first_word.starts_with(|c: char| c.is_ascii_digit());
    is_an_id || seems_to_hold_types(text) || text.contains(['×', '*', '=', '↦', '⇒']) || text.contains(UNREADABLE)
}

fn wording(line: &SpeltLine, page_number: usize) -> Wording {
    let mut cells = line.cells();
    let is_alone = cells.len() == 1;
    // A bare number that starts a longer line may be an id.
    if cells.last().is_some_and(|cell| is_page_number(cell, page_number, is_alone)) {
        cells.pop();
    }
    cells.retain(|cell| !(cell.contains(char::is_alphabetic) && is_page_number(cell, page_number, false)));
    (line.baseline.round() as i64, cells.join(" "))
}

/// Whether it is like `3`, `- 3 -`, `3/4` or `Page 3 of 4`. One that `is_alone` may leave out a title page.
fn is_page_number(cell: &str, page_number: usize, is_alone: bool) -> bool {
    if cell.ends_with([':', '.', ')']) {
        return false;
    }
    let lower_case = cell.to_lowercase();
    let mut words: Vec<&str> = lower_case.split([' ', '-', '–', '—', '/', '.', '|']).collect();
    words.retain(|word| !word.is_empty() && !WORDS_FOR_OF.contains(word));
    let is_named = words.first().is_some_and(|word| WORDS_FOR_PAGE.contains(word));
    let numbers = &words[usize::from(is_named)..];
    if numbers.len() > 2 || numbers.iter().any(|number| number.parse::<usize>().is_err()) {
        return false;
    }
    let Some(Ok(number)) = numbers.first().map(|number| number.parse::<usize>()) else { return false };
    is_named || number == page_number || (is_alone && number < page_number)
}
