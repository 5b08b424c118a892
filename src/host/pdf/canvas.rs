//! Takes down what the library draws on one page, and whether a person could see it.

use hayro_interpret::font::GlyphRun;
use hayro_interpret::kurbo::{self, Affine, BezPath, PathEl, PathSeg, Point, Rect, Shape as _};
use hayro_interpret::{BlendMode, ClipPath, Device, DrawMode, DrawProps, Image, ImageDrawProps, Paint, SoftMask};

use super::glyphs::{EM, Glyphs, Letter, contours};
use crate::base::limits::PDF_MARKS;
use crate::intake::formats::pdf::drawing::{Area, Drawing, Glyph, Shape, ShapeKind};

/// A box that is no thicker than this many points is a line.
const THIN: f64 = 2.0;
/// Text that is smaller than this many points cannot be read.
const LEAST_SIZE: f64 = 2.0;
/// So many of the latest fills are looked at to find what some text is written on.
const BACKGROUNDS_KEPT: usize = 200;

/// Red, green, blue and opacity.
type Colour = [u8; 4];

const WHITE: Colour = [255; 4];

pub struct Canvas<'g> {
    drawing: Drawing,
    glyphs: &'g mut Glyphs,
    paper: Rect,
    /// The part of the paper that can be drawn on, for each clip in force.
    clips: Vec<Rect>,
    /// The innermost comes last.
    layers: Vec<Layer>,
    /// An image or a pattern has no one colour.
    backgrounds: Vec<(Rect, Option<Colour>)>,
    follows_a_space: bool,
}

/// A group that is painted as one, with the effect of those around it.
#[derive(Clone, Copy)]
struct Layer {
    opacity: f32,
    is_blended: bool,
}

impl<'g> Canvas<'g> {
    pub fn new(paper: Rect, glyphs: &'g mut Glyphs) -> Canvas<'g> {
        Canvas {
            drawing: Drawing { height: paper.height(), ..Drawing::default() },
            glyphs,
            paper,
            clips: Vec::new(),
            layers: Vec::new(),
            backgrounds: Vec::new(),
            follows_a_space: false,
        }
    }

    pub fn add_picture_at_the_foot(&mut self) {
        self.add_shape(ShapeKind::Figure, Rect::new(0.0, self.paper.y1, 0.0, self.paper.y1));
    }

    pub fn finish(self) -> Drawing {
        self.drawing
    }

    /// The page will be refused, so nothing more need be kept.
    fn is_full(&self) -> bool {
        PDF_MARKS.check(self.drawing.glyphs.len() + self.drawing.shapes.len()).is_err()
    }

    fn clip(&self) -> Rect {
        self.clips.last().copied().unwrap_or(self.paper)
    }

    fn layer(&self) -> Layer {
        self.layers.last().copied().unwrap_or(Layer { opacity: 1.0, is_blended: false })
    }

    fn add_shape(&mut self, kind: ShapeKind, bounds: Rect) {
        if !self.is_full() && bounds.is_finite() && bounds.overlaps(self.clip()) {
            self.drawing.shapes.push(Shape { kind, area: area(bounds.intersect(self.clip())) });
        }
    }

    fn add_fill(&mut self, bounds: Rect, colour: Option<Colour>, hides_what_is_under: bool) {
        if hides_what_is_under && !self.drawing.glyphs.is_empty() {
            self.add_shape(ShapeKind::Cover { glyphs_before: self.drawing.glyphs.len() }, bounds);
        }
        if self.backgrounds.len() == 2 * BACKGROUNDS_KEPT {
            self.backgrounds.drain(..BACKGROUNDS_KEPT);
        }
        self.backgrounds.push((bounds.intersect(self.clip()), colour));
    }

    fn add_figure(&mut self, contour: &BezPath) {
        /// How far, in points, the straight pieces may be from the curve.
        const TOLERANCE: f64 = 1.0;
        let bounds = contour.bounding_box();
        self.add_shape(ShapeKind::Figure, bounds);
        // A curve that runs far off the paper would be cut into too many pieces.
        if !bounds.is_finite() || bounds.size().max_side() > 4.0 * self.paper.size().max_side() {
            return;
        }
        let mut pen = Point::ZERO;
        kurbo::flatten(contour, TOLERANCE, |element| {
            if let PathEl::LineTo(end) = element {
                self.add_shape(ShapeKind::Stroke, Rect::from_points(pen, end));
            }
            pen = element.end_point().unwrap_or(pen);
        });
    }

    /// Adds the level sides of a box or a table that is drawn with a pen.
    fn add_rules(&mut self, contour: &BezPath) {
        for segment in contour.segments() {
            let side = segment.bounding_box();
            if side.width() > side.height() {
                self.add_shape(ShapeKind::Rule, side);
            }
        }
    }

    fn add_glyph(&mut self, letter: Letter, transform: Affine, colour: Option<Colour>, is_invisible: bool) {
        let follows_a_space = std::mem::replace(&mut self.follows_a_space, letter.ink.is_none());
        let Some(ink) = letter.ink else { return };
        let ink = transform.transform_rect_bbox(ink);
        let [across, turn, _, up, ..] = transform.as_coeffs();
        let is_upright = across > 0.0 && up < 0.0 && turn.abs() < 0.02 * across;
        if !is_upright || !ink.is_finite() {
            return self.add_shape(ShapeKind::Figure, ink);
        }
        let origin = transform * Point::new(0.0, letter.baseline);
        let size = -up * EM;
        let is_seen = size >= LEAST_SIZE && self.clip().contains(ink.center()) && self.stands_out(colour, ink);
        self.drawing.glyphs.push(Glyph {
            text: letter.text,
            left: origin.x,
            right: origin.x + letter.advance * across,
            baseline: origin.y,
            size,
            ink: area(ink),
            order: self.drawing.glyphs.len(),
            follows_a_space,
            is_hidden: is_invisible || !is_seen,
        });
    }

    /// Whether ink of this colour can be told from what it is put on.
    fn stands_out(&self, colour: Option<Colour>, ink: Rect) -> bool {
        const LEAST_DIFFERENCE: u8 = 16;
        let Some(colour) = colour else { return true };
        if f32::from(colour[3]) * self.layer().opacity < f32::from(LEAST_DIFFERENCE) {
            return false;
        }
        let middle = ink.center();
        let background = match self.backgrounds.iter().rfind(|(bounds, _)| bounds.contains(middle)) {
            Some((_, Some(background))) => *background,
            Some((_, None)) => return true,
            None => WHITE,
        };
        (0..3).any(|channel| colour[channel].abs_diff(background[channel]) >= LEAST_DIFFERENCE)
    }

    /// A highlighter lets the text show through.
    fn is_opaque(&self, blend_mode: BlendMode, is_masked: bool) -> bool {
        let layer = self.layer();
        layer.opacity > 0.9 && !layer.is_blended && blend_mode == BlendMode::Normal && !is_masked
    }
}

impl<'a> Device<'a> for Canvas<'_> {
    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, props: DrawProps<'a>, mode: &DrawMode) {
        let colour = colour(&props.paint);
        let is_text = run.glyphs().iter().any(|glyph| is_small_letter_or_digit(glyph.char_code()));
        for glyph in run.glyphs() {
            if self.is_full() {
                return;
            }
            let letter = self.glyphs.letter(glyph, is_text);
            self.add_glyph(letter, props.transform * glyph.transform(), colour, matches!(mode, DrawMode::Invisible));
        }
    }

    fn draw_path(&mut self, path: &BezPath, props: DrawProps<'a>, mode: &DrawMode) {
        let colour = colour(&props.paint);
        let is_solid = colour.is_none_or(|colour| colour[3] > 230);
        let is_opaque = is_solid && self.is_opaque(props.blend_mode, props.soft_mask.is_some());
        if self.is_full() || !(is_opaque || is_fine_pen(mode, props.transform)) {
            return;
        }
        let is_filled = matches!(mode, DrawMode::Fill(_) | DrawMode::FillAndStroke(..));
        let contours = contours(&(props.transform * path));
        for contour in &contours {
            let bounds = contour.bounding_box();
            let is_thin = bounds.size().min_side() <= THIN;
            if !is_boxy(contour) {
                self.add_figure(contour);
            } else if !is_filled {
                self.add_rules(contour);
            } else if is_thin && bounds.width() > bounds.height() {
                self.add_shape(ShapeKind::Rule, bounds);
            }
            // Several contours may be a frame, which is not filled in the middle.
            if is_filled && !is_thin && contours.len() == 1 {
                self.add_fill(bounds, colour, true);
            }
        }
    }

    fn draw_image(&mut self, image: Image<'a, '_>, props: ImageDrawProps<'a>) {
        let pixels = Rect::new(0.0, 0.0, f64::from(image.width()), f64::from(image.height()));
        let bounds = props.transform.transform_rect_bbox(pixels);
        // Some programs draw a rule as an image.
        if bounds.height() <= THIN {
            return self.add_shape(ShapeKind::Rule, bounds);
        }
        self.add_shape(ShapeKind::Figure, bounds);
        self.add_fill(bounds, None, self.is_opaque(props.blend_mode, props.soft_mask.is_some()));
    }

    fn push_clip_path(&mut self, clip: &ClipPath) {
        self.clips.push(self.clip().intersect(clip.path.bounding_box()));
    }

    fn pop_clip(&mut self) {
        self.clips.pop();
    }

    fn push_transparency_group(&mut self, opacity: f32, mask: Option<SoftMask<'a>>, blend_mode: BlendMode) {
        let outer = self.layer();
        let is_blended = outer.is_blended || mask.is_some() || blend_mode != BlendMode::Normal;
        self.layers.push(Layer { opacity: outer.opacity * opacity, is_blended });
    }

    fn pop_transparency_group(&mut self) {
        self.layers.pop();
    }
}

fn is_small_letter_or_digit(code: u32) -> bool {
    char::from_u32(code).is_some_and(|c| c.is_ascii_lowercase() || c.is_ascii_digit())
}

/// A fine pen strikes text out even if its ink is faint.
fn is_fine_pen(mode: &DrawMode, transform: Affine) -> bool {
    let DrawMode::Stroke(pen) = mode else { return false };
    f64::from(pen.line_width) * transform.determinant().abs().sqrt() <= THIN
}

/// Whether it has only level and upright sides.
fn is_boxy(contour: &BezPath) -> bool {
    contour.segments().all(|side| matches!(side, PathSeg::Line(_)) && side.bounding_box().size().min_side() < 0.2)
}

fn colour(paint: &Paint<'_>) -> Option<Colour> {
    match paint {
        Paint::Color(colour) => Some(colour.to_rgba().to_rgba8()),
        Paint::Pattern(_) => None,
    }
}

fn area(bounds: Rect) -> Area {
    Area { left: bounds.x0, top: bounds.y0, right: bounds.x1, bottom: bounds.y1 }
}
