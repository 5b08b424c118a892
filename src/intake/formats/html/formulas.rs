//! The ways in which a page holds a formula. Most hold it twice, once drawn and once as its source.

use crate::intake::formats::rich::element::Element;
use crate::intake::formats::rich::mathml;

/// The classes of what KaTeX and MathJax draw, whose characters are not in the order in which they are read.
const DRAWN: [&str; 7] =
    ["katex", "MathJax", "MathJax_Display", "MathJax_CHTML", "MJXc-display", "MathJax_SVG", "MathJax_SVG_Display"];
/// The classes of further copies, for before a formula is drawn and for screen readers.
const COPIES: [&str; 2] = ["MathJax_Preview", "hidden-readable"];

/// The classes of the pictures that Canvas, Moodle's TeX filter and pandoc make of LaTeX.
const PICTURES: [&str; 3] = ["equation_image", "texrender", "math"];

pub enum Formula {
    /// LaTeX is left as it is, between `\(` and `\)`.
    Text(String),
    /// The same formula is read from an element beside this one.
    Copy,
    OnlyDrawn,
}

/// The formula that `element` is, if it is one. `next` is the element that follows it.
pub fn formula_of(element: &Element, next: Option<&Element>) -> Option<Formula> {
    if element.name == "math" {
        return Some(Formula::Text(mathml::text(element)));
    }
    if is_latex_script(element) || is_bare_latex(element) {
        return Some(latex(&element.own_text()));
    }
    if element.name == "img" && element.classes().any(|class| PICTURES.contains(&class)) {
        let source = element.attribute("data-equation-content").or(element.attribute("title"));
        return Some(source.filter(|source| !source.trim().is_empty()).map_or(Formula::OnlyDrawn, latex));
    }
    if element.classes().any(|class| COPIES.contains(&class)) {
        return Some(Formula::Copy);
    }
    if element.name != "mjx-container" && !element.classes().any(|class| DRAWN.contains(&class)) {
        return None;
    }
    if next.is_some_and(is_latex_script) {
        return Some(Formula::Copy);
    }
    Some(element.find(&["math"]).map_or(Formula::OnlyDrawn, |math| Formula::Text(mathml::text(math))))
}

fn is_latex_script(element: &Element) -> bool {
    element.name == "script" && element.attribute("type").is_some_and(|kind| kind.starts_with("math/tex"))
}

/// For KaTeX, pandoc writes the source with no signs around it.
fn is_bare_latex(element: &Element) -> bool {
    if element.name != "span" || !element.has_class("math") || element.elements().next().is_some() {
        return false;
    }
    let text = element.own_text();
    text.contains(['\\', '_', '^']) && !["\\(", "\\[", "$"].iter().any(|sign| text.trim_start().starts_with(sign))
}

fn latex(source: &str) -> Formula {
    // A line end means no more than a space, unless it ends a comment.
    if source.contains('%') {
        return Formula::Text(format!("\\({source}\n\\)"));
    }
    Formula::Text(format!("\\({}\\)", source.replace(['\r', '\n'], " ")))
}
