//! Gathers the glyphs of a page into lines, by where they stand and not by the order in which they were drawn.
//!
//! A *level* is the glyphs that share a baseline. A line is one level, with those of its scripts and accents.

use super::drawing::Glyph;
use super::words::accent_of;

/// Baselines that are no further apart than this many points are one.
const SAME_BASELINE: f64 = 0.3;
/// How far a script may be above and below its line, in ems. Lines are usually 1.2 apart.
const MOST_RISE: f64 = 0.78;
const MOST_DROP: f64 = 0.4;
/// A few glyphs that are set on top of tall ones may be higher.
const MOST_RISE_OF_A_FEW: f64 = 1.0;
const A_FEW: usize = 4;
/// How far a glyph of the full size may be off its line, in ems.
const MOST_SHIFT: f64 = 0.45;
/// So many levels on either side are looked at to find the line of one.
const NEIGHBOURS: usize = 12;

pub struct Line {
    pub baseline: f64,
    /// The size of most of its glyphs.
    pub size: f64,
    /// From left to right. There is at least one.
    pub glyphs: Vec<Glyph>,
}

/// The lines, from the top down.
pub fn gather(glyphs: Vec<Glyph>) -> Vec<Line> {
    let mut levels = levels(glyphs);
    let mut by_weight: Vec<usize> = (0..levels.len()).collect();
    by_weight.sort_by_cached_key(|index| std::cmp::Reverse(weight(&levels[*index])));
    let mut is_line = vec![false; levels.len()];
    for index in by_weight {
        match line_for(index, &levels, &is_line) {
            Some(line) => {
                let glyphs = std::mem::take(&mut levels[index].glyphs);
                levels[line].glyphs.extend(glyphs);
            }
            None => is_line[index] = true,
        }
    }
    levels.retain(|level| !level.glyphs.is_empty());
    for line in &mut levels {
        line.sort();
    }
    levels
}

impl Line {
    pub fn sort(&mut self) {
        self.glyphs.sort_by(|one, other| one.left.total_cmp(&other.left).then(one.order.cmp(&other.order)));
    }
}

/// Whether `size` is that of a script on a line of `line_size`.
pub fn is_smaller(size: f64, line_size: f64) -> bool {
    size < 0.87 * line_size
}

/// The middle one of the sizes, or the larger of the two in the middle.
pub fn median(mut sizes: Vec<f64>) -> f64 {
    sizes.sort_by(f64::total_cmp);
    sizes.get(sizes.len() / 2).copied().unwrap_or(1.0)
}

fn levels(mut glyphs: Vec<Glyph>) -> Vec<Line> {
    glyphs.sort_by(|one, other| one.baseline.total_cmp(&other.baseline));
    let mut levels: Vec<Line> = Vec::new();
    for glyph in glyphs {
        match levels.last_mut() {
            Some(level) if glyph.baseline - level.baseline <= SAME_BASELINE => level.glyphs.push(glyph),
            _ => levels.push(Line { baseline: glyph.baseline, size: glyph.size, glyphs: vec![glyph] }),
        }
    }
    for level in &mut levels {
        level.size = median(level.glyphs.iter().map(|glyph| glyph.size).collect());
    }
    levels
}

/// The heavier of two levels is the line, and the other belongs to it.
fn weight(level: &Line) -> (bool, u32, usize) {
    (!is_only_accents(level), level.size.round() as u32, level.glyphs.len())
}

fn is_only_accents(level: &Line) -> bool {
    level.glyphs.iter().all(may_be_an_accent)
}

fn may_be_an_accent(glyph: &Glyph) -> bool {
    glyph.text == "." || accent_of(&glyph.text).is_some()
}

fn is_set_on_top(level: &Line, line: &Line) -> bool {
    let is_over_a_glyph = |upper: &Glyph| line.glyphs.iter().any(|lower| lower.ink.spans(upper.ink.middle_x()));
    level.glyphs.len() <= A_FEW && level.glyphs.iter().any(is_over_a_glyph)
}

/// The nearest of the lines so far to which the level at `index` could belong.
fn line_for(index: usize, levels: &[Line], is_line: &[bool]) -> Option<usize> {
    let level = &levels[index];
    let letters = level.glyphs.iter().filter(|glyph| !may_be_an_accent(glyph));
    let largest_letter = letters.map(|glyph| glyph.size).fold(0.0, f64::max);
    let mut nearest = None;
    let mut least_distance = f64::INFINITY;
    for other in index.saturating_sub(NEIGHBOURS)..levels.len().min(index + NEIGHBOURS + 1) {
        let line = &levels[other];
        let rise = (line.baseline - level.baseline) / line.size;
        let may_belong = if is_smaller(largest_letter, line.size) {
            let most_rise = if is_set_on_top(level, line) { MOST_RISE_OF_A_FEW } else { MOST_RISE };
            (-MOST_DROP..=most_rise).contains(&rise)
        } else {
            rise.abs() <= MOST_SHIFT
        };
        if is_line[other] && may_belong && rise.abs() < least_distance {
            nearest = Some(other);
            least_distance = rise.abs();
        }
    }
    nearest
}
