//! What the shapes on a page do to its text: they strike it out, cover it, put a bar on a letter, or stand in a line.

use super::drawing::{Area, Glyph, Shape, ShapeKind, UNREADABLE};
use super::lines::Line;
use crate::base::limits::{Budget, Limit};

/// No line has ink further than this many points from its baseline.
const REACH: f64 = 24.0;
/// What stands for a rule between lines, such as the bar of an inference.
pub const BAR: &str = "─";

/// Changes the lines as the shapes do, and gives how far down the page each picture ends.
pub fn apply(shapes: &[Shape], lines: &mut Vec<Line>, budget: &mut Budget) -> Result<Vec<f64>, Limit> {
    let mut pictures = Vec::new();
    let mut bars = Vec::new();
    for shape in shapes {
        let area = &shape.area;
        let first = lines.partition_point(|line| line.baseline < area.top - REACH);
        let end = lines.partition_point(|line| line.baseline <= area.bottom + REACH).max(first);
        let mut is_part_of_a_line = false;
        let mut bottom = area.bottom;
        for line in &mut lines[first..end] {
            budget.spend(1)?;
            if area.bottom < line.baseline - 1.2 * line.size || area.top > line.baseline + 0.4 * line.size {
                continue;
            }
            budget.spend(line.glyphs.len())?;
            match shape.kind {
                ShapeKind::Rule => is_part_of_a_line |= apply_rule(area, line),
                ShapeKind::Stroke => _ = strike_out(area, line),
                ShapeKind::Figure if stands_in_the_line(area, line) => {
                    insert(UNREADABLE, area, line);
                    bottom = line.baseline;
                }
                ShapeKind::Figure => {}
                ShapeKind::Cover { glyphs_before } => cover(area, glyphs_before, line),
            }
        }
        if shape.kind == ShapeKind::Figure {
            // One that stands on a line comes after that line's id.
            pictures.push(bottom + 1.0);
        } else if shape.kind == ShapeKind::Rule && !is_part_of_a_line {
            bars.push(*area);
        }
    }
    add_bars(bars, lines, budget)?;
    for line in lines {
        line.sort();
    }
    Ok(pictures)
}

/// Whether the rule turned out to be a part of the line.
fn apply_rule(rule: &Area, line: &mut Line) -> bool {
    let rise = (line.baseline - rule.middle_y()) / line.size;
    let width = rule.width() / line.size;
    if rise > 0.1 && strike_out(rule, line) {
        return true;
    }
    if line.glyphs.iter().any(|glyph| rule.spans(glyph.ink.middle_x())) {
        return width < 3.0 && mark_letters(rule, line);
    }
    if !is_beside_a_glyph(rule, line, 0.4) {
        return false;
    }
    // Some of TeX's fonts have no underscore, and one is drawn.
    if rise.abs() <= 0.1 && width < 0.7 {
        insert("_", rule, line);
        return true;
    }
    if (0.1..0.5).contains(&rise) && width < 2.0 {
        insert(UNREADABLE, rule, line);
        return true;
    }
    false
}

/// Puts a bar on the letters that a short rule is just above, or that it alone is just below.
fn mark_letters(rule: &Area, line: &mut Line) -> bool {
    let mut has_marked = false;
    for glyph in &mut line.glyphs {
        if !rule.spans(glyph.ink.middle_x()) || !glyph.text.starts_with(char::is_alphabetic) {
            continue;
        }
        let above = (glyph.ink.top - rule.middle_y()) / line.size;
        let below = (rule.middle_y() - glyph.ink.bottom) / line.size;
        let fits_the_letter = rule.width() < glyph.width() + 0.5 * line.size;
        // The side of a box or a table is further off, or longer.
        if (0.0..0.25).contains(&above) || (fits_the_letter && (0.0..0.6).contains(&above)) {
            glyph.text.push('\u{304}');
            has_marked = true;
        } else if fits_the_letter && (-0.3..0.25).contains(&below) {
            glyph.text.push('\u{332}');
            has_marked = true;
        }
    }
    has_marked
}

/// Whether the stroke goes through any glyph.
fn strike_out(stroke: &Area, line: &mut Line) -> bool {
    let mut has_struck = false;
    for glyph in &mut line.glyphs {
        if stroke.touches(&glyph.ink.core()) {
            glyph.make_unreadable();
            has_struck = true;
        }
    }
    has_struck
}

/// A small figure in a line may be an arrow, an accent or a formula. One around glyphs is a frame, and one before
/// them all is a bullet.
fn stands_in_the_line(figure: &Area, line: &Line) -> bool {
    let rise = (line.baseline - figure.middle_y()) / line.size;
    let is_in_the_line = figure.height() < 2.5 * line.size && (-0.2..1.0).contains(&rise);
    let is_a_frame = line.glyphs.iter().any(|glyph| figure.holds_middle_of(&glyph.ink));
    let is_a_bullet = figure.right <= line.glyphs[0].left;
    is_in_the_line && !is_a_frame && !is_a_bullet && is_beside_a_glyph(figure, line, 2.0)
}

fn cover(paint: &Area, glyphs_before: usize, line: &mut Line) {
    for glyph in &mut line.glyphs {
        if glyph.order < glyphs_before && paint.holds_middle_of(&glyph.ink) {
            glyph.is_hidden = true;
        }
    }
}

fn is_beside_a_glyph(area: &Area, line: &Line, most_ems: f64) -> bool {
    let gap = most_ems * line.size;
    line.glyphs.iter().any(|glyph| glyph.left - gap <= area.right && area.left <= glyph.right + gap)
}

fn insert(text: &str, area: &Area, line: &mut Line) {
    line.glyphs.push(Glyph {
        text: text.to_owned(),
        left: area.left,
        right: area.right,
        baseline: line.baseline,
        size: line.size,
        ink: *area,
        order: usize::MAX,
        ..Glyph::default()
    });
}

/// A bar goes on the line of the name beside it, or else on one of its own.
fn add_bars(mut bars: Vec<Area>, lines: &mut Vec<Line>, budget: &mut Budget) -> Result<(), Limit> {
    const LEAST_WIDTH: f64 = 10.0;
    bars.retain(|bar| bar.width() >= LEAST_WIDTH);
    bars.sort_by(|one, other| one.top.total_cmp(&other.top));
    let mut own_lines: Vec<Line> = Vec::new();
    for bar in bars {
        let below = lines.partition_point(|line| line.baseline < bar.bottom);
        if let Some(line) = lines.get_mut(below)
            && line.baseline - bar.bottom < 0.5 * line.size
        {
            budget.spend(line.glyphs.len())?;
            if !is_beside_a_glyph(&bar, line, -0.1) && is_beside_a_glyph(&bar, line, 1.0) {
                insert(BAR, &bar, line);
                continue;
            }
        }
        if own_lines.last().is_none_or(|line| bar.top - line.baseline > 1.0) {
            own_lines.push(Line { baseline: bar.top, size: LEAST_WIDTH, glyphs: Vec::new() });
        }
        if let Some(line) = own_lines.last_mut() {
            insert(BAR, &bar, line);
        }
    }
    lines.extend(own_lines);
    lines.sort_by(|one, other| one.baseline.total_cmp(&other.baseline));
    Ok(())
}
