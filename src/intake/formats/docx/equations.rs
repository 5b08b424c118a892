//! The text of one of Word's equations, in which brackets, accents and indices are structure and not characters.

use roxmltree::Node;

use super::body::character_of;
use super::styles::{Styles, switch};
use crate::base::text::clip;
use crate::intake::formats::rich::formula::{self, BAR, LOW_LINE, WORD_END};
use crate::intake::formats::rich::look::Look;
use crate::intake::formats::rich::xml::{attribute, descendant, name, setting};

#[derive(Clone, Copy)]
struct Equation<'a> {
    styles: &'a Styles<'a>,
    look: Look,
    /// In an array of equations, `&` only says where the rows are aligned.
    is_in_array: bool,
    is_double_struck: bool,
}

pub fn text(node: Node<'_, '_>, styles: &Styles<'_>, look: Look) -> String {
    formula::finish(&Equation { styles, look, is_in_array: false, is_double_struck: false }.piece(node))
}

impl Equation<'_> {
    fn piece(self, node: Node<'_, '_>) -> String {
        match name(node) {
            "del" | "moveFrom" | "Fallback" => String::new(),
            "r" | "ins" | "moveTo" => self.run(node),
            "t" => self.characters(node.text().unwrap_or("")),
            "drawing" | "pict" | "object" | "footnoteReference" | "endnoteReference" => formula::unreadable(""),
            _ if self.is_taken_back(node) => self.pieces(node).concat(),
            "oMathPara" | "m" => self.pieces(node).join("\n"),
            "eqArr" => Equation { is_in_array: true, ..self }.pieces(node).join("\n"),
            "mr" => self.pieces(node).join(" "),
            "d" => self.brackets(node),
            "sSub" | "sSup" | "sSubSup" => {
                formula::with_scripts(&self.part(node, "e"), &self.part(node, "sub"), &self.part(node, "sup"))
            }
            "acc" => formula::with_above(&self.part(node, "e"), setting(node, &["accPr", "chr"]).unwrap_or("^")),
            "bar" if setting(node, &["barPr", "pos"]) == Some("top") => formula::with_above(&self.part(node, "e"), BAR),
            "bar" => formula::with_below(&self.part(node, "e"), LOW_LINE),
            "limUpp" => formula::with_above(&self.part(node, "e"), &self.part(node, "lim")),
            "limLow" => formula::with_below(&self.part(node, "e"), &self.part(node, "lim")),
            "groupChr" => self.stretched_character(node),
            "f" if setting(node, &["fPr", "type"]) != Some("noBar") => {
                formula::fraction(&self.part(node, "num"), &self.part(node, "den"))
            }
            "func" => format!("{}{WORD_END}{}", self.part(node, "fName"), self.part(node, "e")),
            "phant" if switch(node, &["phantPr", "show"]) == Some(false) => " ".to_owned(),
            "borderBox" if has_a_stroke(node) => formula::unreadable(&self.part(node, "e")),
            "f" | "rad" | "nary" | "sPre" => formula::unreadable(&self.pieces(node).join(" ")),
            _ => match character_of(node) {
                Some(character) if self.look.counts() => character.to_string(),
                _ => self.pieces(node).concat(),
            },
        }
    }

    fn pieces(self, node: Node<'_, '_>) -> Vec<String> {
        let shown = node.children().filter(|child| child.is_element() && !name(*child).ends_with("Pr"));
        shown.map(|child| self.piece(child)).collect()
    }

    fn part(self, node: Node<'_, '_>, name: &str) -> String {
        descendant(node, &[name]).map(|part| self.piece(part)).unwrap_or_default()
    }

    /// With Track Changes, the properties and text of a run may be wrapped in an insertion.
    fn run(self, node: Node<'_, '_>) -> String {
        let look = self.styles.look_of_run(node, self.look);
        let is_double_struck = self.is_double_struck || setting(node, &["rPr", "scr"]) == Some("double-struck");
        Equation { look, is_double_struck, ..self }.pieces(node).concat()
    }

    fn characters(self, text: &str) -> String {
        let mut text = self.look.plain_text(text).replace('\n', " ");
        if self.is_in_array {
            text = text.replace('&', "");
        }
        if self.is_double_struck { formula::double_struck(&text) } else { text }
    }

    /// Whether the structure itself, such as a pair of brackets, is deleted or struck out. Its contents may not be.
    fn is_taken_back(self, node: Node<'_, '_>) -> bool {
        let Some(control) = descendant(node, &[&format!("{}Pr", name(node)), "ctrlPr"]) else { return false };
        let insertion = descendant(control, &["ins"]).unwrap_or(control);
        let is_deleted = descendant(insertion, &["del"]).or(descendant(control, &["moveFrom"])).is_some();
        is_deleted || !self.styles.look_of_run(insertion, self.look).counts()
    }

    fn brackets(self, node: Node<'_, '_>) -> String {
        let sign = |property, usual| match descendant(node, &["dPr", property]) {
            Some(given) => clip(attribute(given, "val").unwrap_or(""), 1),
            None => clip(usual, 1),
        };
        format!("{}{}{}", sign("begChr", "("), self.pieces(node).join(&sign("sepChr", "|")), sign("endChr", ")"))
    }

    /// A brace that spans its contents, or an arrow that has them as its label.
    fn stretched_character(self, node: Node<'_, '_>) -> String {
        let contents = self.part(node, "e");
        match setting(node, &["groupChrPr", "chr"]) {
            None | Some("⏟" | "⏞" | "︸" | "︷") => contents,
            Some(character) => formula::with_above(character, &contents),
        }
    }
}

/// A stroke may take something back, or may negate it.
fn has_a_stroke(border_box: Node<'_, '_>) -> bool {
    const STROKES: [&str; 4] = ["strikeH", "strikeV", "strikeBLTR", "strikeTLBR"];
    STROKES.iter().any(|stroke| switch(border_box, &["borderBoxPr", stroke]) == Some(true))
}
