//! What is drawn on one page of a PDF. Lengths are in points, from the top left corner.

#[derive(Default)]
pub struct Drawing {
    pub height: f64,
    /// In the order in which they are drawn.
    pub glyphs: Vec<Glyph>,
    pub shapes: Vec<Shape>,
}

#[derive(Clone, Default)]
pub struct Glyph {
    /// What the font says that it stands for, or [`UNREADABLE`].
    pub text: String,
    pub left: f64,
    /// Where the next glyph would start.
    pub right: f64,
    pub baseline: f64,
    /// The size of its font, which is one *em*.
    pub size: f64,
    pub ink: Area,
    /// How many glyphs were drawn before it.
    pub order: usize,
    pub follows_a_space: bool,
    /// Whether a person cannot see it, as with the text that is laid over a scan.
    pub is_hidden: bool,
}

pub struct Shape {
    pub kind: ShapeKind,
    pub area: Area,
}

#[derive(Clone, Copy, PartialEq)]
pub enum ShapeKind {
    /// A thin level line.
    Rule,
    /// A straight piece of the outline of a figure.
    Stroke,
    /// An image, or a path that is more than level and upright lines.
    Figure,
    /// Paint that hides what it is put on.
    Cover { glyphs_before: usize },
}

#[derive(Clone, Copy, Default)]
pub struct Area {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

/// What `Page::add_unreadable` writes.
pub const UNREADABLE: &str = "\u{fffd}";

impl Glyph {
    pub fn width(&self) -> f64 {
        self.right - self.left
    }

    pub fn make_unreadable(&mut self) {
        self.text = UNREADABLE.to_owned();
    }
}

impl Area {
    pub fn width(&self) -> f64 {
        self.right - self.left
    }

    pub fn height(&self) -> f64 {
        self.bottom - self.top
    }

    pub fn middle_x(&self) -> f64 {
        (self.left + self.right) / 2.0
    }

    pub fn middle_y(&self) -> f64 {
        (self.top + self.bottom) / 2.0
    }

    pub fn spans(&self, x: f64) -> bool {
        self.left <= x && x <= self.right
    }

    pub fn holds_middle_of(&self, other: &Area) -> bool {
        self.spans(other.middle_x()) && self.top <= other.middle_y() && other.middle_y() <= self.bottom
    }

    pub fn touches(&self, other: &Area) -> bool {
        self.left <= other.right && other.left <= self.right && self.top <= other.bottom && other.top <= self.bottom
    }

    /// The area without a fifth on each side.
    pub fn core(&self) -> Area {
        let (x, y) = (self.width() / 5.0, self.height() / 5.0);
        Area { left: self.left + x, top: self.top + y, right: self.right - x, bottom: self.bottom - y }
    }
}
