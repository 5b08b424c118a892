//! Spells the glyphs of a line as words. Every mark on a letter is kept or makes it unreadable, since without its
//! mark one variable would pass for another.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::drawing::{Glyph, UNREADABLE};
use super::lines::{Line, is_smaller};
use super::shapes::BAR;
use crate::syntax::characters::fold;

/// A wider gap than this, in ems, parts two words. TeX's thinnest space is a sixth.
const WORD_GAP: f64 = 0.145;
/// The same in code that is set in columns, where the letters of a word are spread out too.
const WORD_GAP_IN_COLUMNS: f64 = 0.38;
/// A wider gap than this, in ems, parts a letter from what would be its script.
const SCRIPT_GAP: f64 = 0.3;
/// A gap of this many ems is more than a space.
pub const WIDE_GAP: f64 = 0.9;
/// So many glyphs on either side of an accent may be its letter.
const NEIGHBOURS: usize = 3;

/// The signs that TeX builds from several glyphs, longest first.
const BUILT_SIGNS: [(&str, &str); 6] = [("↦−→", "↦"), ("↦→", "↦"), ("−→", "→"), ("←−", "←"), ("=⇒", "⇒"), ("⇐⇒", "⇔")];

pub struct SpeltPage {
    pub height: f64,
    pub lines: Vec<SpeltLine>,
    /// How far down each picture ends.
    pub pictures: Vec<f64>,
}

pub struct SpeltLine {
    pub baseline: f64,
    pub size: f64,
    /// The width of every glyph, if all have the same, as in code.
    pub pitch: Option<f64>,
    /// There is at least one.
    pub words: Vec<Word>,
}

#[derive(Default)]
pub struct Word {
    pub text: String,
    pub left: f64,
    pub right: f64,
}

#[derive(Clone, Copy, PartialEq)]
enum Position {
    OnTheLine,
    Above,
    Below,
}

/// A word, and the scripts of its last letter, which are written when all are known.
#[derive(Default)]
struct OpenWord {
    word: Word,
    subscript: String,
    superscript: String,
}

pub fn spell(mut line: Line) -> SpeltLine {
    for glyph in &mut line.glyphs {
        glyph.text = if glyph.is_hidden { UNREADABLE.to_owned() } else { plain_text(&glyph.text) };
    }
    attach_accents(&mut line.glyphs);
    settle_overlaps(&mut line);
    let pitch = pitch(&line);
    let word_gap = match pitch {
        Some(pitch) => pitch / 2.0 / line.size,
        None if is_set_in_columns(&line) => WORD_GAP_IN_COLUMNS,
        None => WORD_GAP,
    };
    let mut words = Vec::new();
    let mut open = OpenWord::default();
    for glyph in &line.glyphs {
        let mut position = position(glyph, &line);
        let gap = (glyph.left - open.word.right) / line.size;
        let most_gap = if position == Position::OnTheLine { word_gap } else { SCRIPT_GAP };
        let is_spaced = glyph.follows_a_space && gap > 0.05;
        let is_a_bar = glyph.text == BAR || open.word.text == BAR;
        if !open.word.text.is_empty() && (gap > most_gap || is_spaced || is_a_bar) {
            words.push(std::mem::take(&mut open).close());
        }
        if open.word.text.is_empty() {
            open.word = Word { text: String::new(), left: glyph.left, right: glyph.left };
            position = Position::OnTheLine;
        }
        open.add(glyph, position);
    }
    words.push(open.close());
    move_primes_to_their_letters(&mut words);
    SpeltLine { baseline: line.baseline, size: line.size, pitch, words }
}

/// TeX sets the prime of `\to 'a` on the arrow. One that follows no letter or bracket belongs to the letter after it.
fn move_primes_to_their_letters(words: &mut Vec<Word>) {
    for index in 1..words.len() {
        let before = words[index - 1].text.trim_end_matches('′');
        let is_on_an_operand =
            before.ends_with(|c: char| c.is_alphanumeric() || is_combining_mark(c) || ")]}⟩".contains(c));
        if !is_on_an_operand && words[index].text.starts_with(char::is_alphabetic) {
            let length = before.len();
            let primes = words[index - 1].text.split_off(length);
            words[index].text.insert_str(0, &primes);
        }
    }
    words.retain(|word| !word.text.is_empty());
}

/// The combining form of a glyph that may be an accent.
pub fn accent_of(text: &str) -> Option<char> {
    const SPACING: &str = "`´ˆ^˜~¯ˉ˘˙¨˚˝ˇ¸";
    const COMBINING: &str =
        "\u{300}\u{301}\u{302}\u{302}\u{303}\u{303}\u{304}\u{304}\u{306}\u{307}\u{308}\u{30a}\u{30b}\u{30c}\u{327}";
    let c: char = text.parse().ok()?;
    if c.is_ascii_alphanumeric() {
        return None;
    }
    if is_combining_mark(c) {
        return Some(c);
    }
    COMBINING.chars().nth(SPACING.chars().position(|spacing| spacing == c)?)
}

impl SpeltLine {
    /// The runs of words that wide gaps set apart.
    pub fn cells(&self) -> Vec<String> {
        let mut cells: Vec<String> = Vec::new();
        let mut right = f64::NEG_INFINITY;
        for word in &self.words {
            match cells.last_mut() {
                Some(cell) if word.left - right < WIDE_GAP * self.size => {
                    cell.push(' ');
                    cell.push_str(&word.text);
                }
                _ => cells.push(word.text.clone()),
            }
            right = word.right;
        }
        cells
    }

    pub fn is_only_bars(&self) -> bool {
        self.words.iter().all(|word| word.text == BAR)
    }
}

impl OpenWord {
    fn add(&mut self, glyph: &Glyph, position: Position) {
        match position {
            Position::Above => self.superscript.push_str(&glyph.text),
            Position::Below => self.subscript.push_str(&glyph.text),
            Position::OnTheLine => {
                self.write_scripts();
                self.word.text.push_str(&glyph.text);
            }
        }
        // TeX leaves room after a slanted capital, which is no space.
        let right = if glyph.text.starts_with(char::is_uppercase) { glyph.ink.right } else { glyph.right };
        self.word.right = self.word.right.max(glyph.right).max(right);
    }

    fn write_scripts(&mut self) {
        let text = &mut self.word.text;
        text.push_str(&script(&std::mem::take(&mut self.subscript), '_', "₀₁₂₃₄₅₆₇₈₉"));
        let superscript = std::mem::take(&mut self.superscript);
        if superscript.chars().all(|c| matches!(fold(c), '\'' | '"')) {
            text.push_str(&superscript.replace('″', "′′"));
        } else {
            text.push_str(&script(&superscript, '^', "⁰¹²³⁴⁵⁶⁷⁸⁹"));
        }
    }

    fn close(mut self) -> Word {
        self.write_scripts();
        let mut word = self.word;
        if !word.text.is_ascii() {
            for (parts, sign) in BUILT_SIGNS {
                word.text = word.text.replace(parts, sign);
            }
            word.text = word.text.nfc().collect();
        }
        word
    }
}

/// A number is written in `digits`, and anything else after `sign`.
fn script(text: &str, sign: char, digits: &str) -> String {
    let mut number = String::new();
    for c in text.chars() {
        let Some(digit) = c.to_digit(10) else { return format!("{sign}{text}") };
        number.extend(digits.chars().nth(digit as usize));
    }
    number
}

/// The text of a glyph without ligatures, and without characters that mean something only in their own font.
fn plain_text(text: &str) -> String {
    let mut plain = String::new();
    for c in text.chars() {
        match c {
            'ﬀ'..='ﬆ' => plain.extend(std::iter::once(c).nfkc()),
            // Word gives each letter of an equation twice.
            '\u{1d400}'..='\u{1d7ff}' if plain.ends_with(c) => {}
            '\u{ad}' => plain.push('-'),
            '\u{f0b7}' => plain.push('•'),
            '\u{e000}'..='\u{f8ff}' if fold(c) == c => plain.push_str(UNREADABLE),
            _ if c.is_control() || c.is_whitespace() => plain.push_str(UNREADABLE),
            _ => plain.push(c),
        }
    }
    if plain.is_empty() { UNREADABLE.to_owned() } else { plain }
}

/// Moves each accent into the text of the glyph that it is drawn on.
fn attach_accents(glyphs: &mut Vec<Glyph>) {
    for index in 0..glyphs.len() {
        let Some(accent) = accent_of(&glyphs[index].text) else { continue };
        match letter_under(index, glyphs) {
            Some(letter) => {
                glyphs[index].text.clear();
                glyphs[letter].text = format!("{}{accent}", glyphs[letter].text.replace('ı', "i"));
            }
            None if glyphs[index].text.starts_with(is_combining_mark) => glyphs[index].make_unreadable(),
            None => {}
        }
    }
    glyphs.retain(|glyph| !glyph.text.is_empty());
}

/// Of the glyphs under the accent at `index`, the one whose middle is nearest.
fn letter_under(index: usize, glyphs: &[Glyph]) -> Option<usize> {
    let middle = glyphs[index].ink.middle_x();
    let mut nearest = None;
    let mut least_distance = f64::INFINITY;
    let first = index.saturating_sub(NEIGHBOURS);
    for (other, glyph) in glyphs.iter().enumerate().skip(first).take(2 * NEIGHBOURS + 1) {
        let is_a_letter = !glyph.text.is_empty() && accent_of(&glyph.text).is_none();
        let is_under = glyph.left < middle && middle < glyph.right.max(glyph.ink.right);
        let distance = (glyph.ink.middle_x() - middle).abs();
        if is_a_letter && is_under && distance < least_distance {
            nearest = Some(other);
            least_distance = distance;
        }
    }
    nearest
}

/// Two glyphs in one place are a known sign, or one glyph made bold, or else unreadable.
fn settle_overlaps(line: &mut Line) {
    let mut settled: Vec<Glyph> = Vec::new();
    for glyph in std::mem::take(&mut line.glyphs) {
        let Some(last) = settled.last_mut().filter(|last| is_drawn_over(&glyph, last, line)) else {
            settled.push(glyph);
            continue;
        };
        let is_level = position(&glyph, line) == position(last, line);
        match (last.text.as_str(), glyph.text.as_str()) {
            ("=", "?") | ("?", "=") => last.text = "≟".to_owned(),
            ("=", ".") | (".", "=") => last.text = "≐".to_owned(),
            (one, other) if one == other && is_level => {}
            _ => last.make_unreadable(),
        }
        if !is_level {
            last.baseline = line.baseline;
        }
        last.right = last.right.max(glyph.right);
    }
    line.glyphs = settled;
}

fn is_drawn_over(glyph: &Glyph, last: &Glyph, line: &Line) -> bool {
    let shared = last.right.min(glyph.right) - glyph.left;
    let narrower = last.width().min(glyph.width());
    let are_two_scripts = matches!(
        (position(glyph, line), position(last, line)),
        (Position::Above, Position::Below) | (Position::Below, Position::Above)
    );
    // A subscript may be tucked under its letter.
    let is_tucked = position(glyph, line) == Position::Below && position(last, line) == Position::OnTheLine;
    let least_share = if is_tucked { 0.95 } else { 0.65 };
    narrower > 0.0 && shared > least_share * narrower && !are_two_scripts
}

fn position(glyph: &Glyph, line: &Line) -> Position {
    let rise = (line.baseline - glyph.baseline) / line.size;
    let least_shift = if is_smaller(glyph.size, line.size) { 0.05 } else { 0.2 };
    if rise > least_shift {
        Position::Above
    } else if rise < -least_shift {
        Position::Below
    } else {
        Position::OnTheLine
    }
}

/// Whether the line is as LaTeX's listings are: plain characters of which none touch, with wide spaces between words.
fn is_set_in_columns(line: &Line) -> bool {
    let is_plain = |glyph: &Glyph| glyph.text.is_ascii() || ["−", "∗", "’"].contains(&glyph.text.as_str());
    let mut spaces = 0;
    for pair in line.glyphs.windows(2) {
        let gap = (pair[1].left - pair[0].right) / line.size;
        if gap.abs() < 0.003 {
            return false;
        }
        spaces += usize::from(gap > WORD_GAP_IN_COLUMNS);
    }
    spaces >= 2 && line.glyphs.iter().all(is_plain)
}

fn pitch(line: &Line) -> Option<f64> {
    let width = line.glyphs.first()?.width();
    let is_even = line.glyphs.iter().all(|glyph| (glyph.width() - width).abs() < 0.02 * width);
    // Digits are of one width in any font, and so may a few letters be.
    let has_a_sign = line.glyphs.iter().any(|glyph| !glyph.text.starts_with(char::is_alphanumeric));
    let is_telling = has_a_sign || line.glyphs.len() > 3;
    if is_even && is_telling && line.glyphs.len() > 1 && line.glyphs[0].text != BAR { Some(width) } else { None }
}
