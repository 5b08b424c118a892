//! The little of CSS that changes what a page says. Of a style sheet, only rules for one tag or class are followed.

use rustc_hash::FxHashMap;

use crate::intake::formats::page::NumberStyle;
use crate::intake::formats::rich::element::Element;
use crate::intake::formats::rich::lists::Marker;
use crate::intake::formats::rich::look::{Look, Position};
use crate::intake::formats::rich::symbols::Font;

#[derive(Clone, Copy, Default)]
pub struct Style {
    pub look: Look,
    pub marker: Option<Marker>,
    pub keeps_line_ends: Option<bool>,
}

#[derive(Default)]
pub struct StyleSheet {
    /// By selectors such as `ol`, `.answer` and `span.gone`.
    rules: FxHashMap<String, Style>,
    /// Whether a rule that is not followed would number a list or strike something out.
    pub has_unfollowed_rules: bool,
}

impl StyleSheet {
    /// Adds the rules of every `<style>` inside the element.
    pub fn add_all_in(&mut self, element: &Element) {
        for inner in element.elements() {
            if inner.name == "style" && inner.attribute("media") != Some("print") {
                self.add_rules(&without_comments(&inner.own_text()));
            }
            self.add_all_in(inner);
        }
    }

    fn add_rules(&mut self, css: &str) {
        // Rules inside another block, such as `@media`, hold only on some screens.
        let mut depth: usize = 0;
        for rule in css.split('}') {
            depth += rule.matches('{').count();
            if depth == 1
                && let Some((selectors, declarations)) = rule.split_once('{')
            {
                // Google Docs draws the numbers of its lists in this way.
                if selectors.contains("li:") && declarations.contains("counter") {
                    self.has_unfollowed_rules = true;
                }
                let style = declared_style(declarations);
                for selector in selectors.rsplit(';').next().unwrap_or("").split(',') {
                    self.add_rule(selector.trim(), style);
                }
            }
            depth = depth.saturating_sub(1);
        }
    }

    fn add_rule(&mut self, selector: &str, mut style: Style) {
        // A sheet that takes a list's numbers away usually draws them again by itself.
        style.marker = style.marker.filter(|marker| !matches!(marker, Marker::NoNumber));
        let is_simple = selector.chars().all(|c| c.is_alphanumeric() || "._-".contains(c));
        if is_simple && selector.matches('.').count() <= 1 {
            let earlier = self.rules.entry(selector.to_owned()).or_default();
            *earlier = style.within(*earlier);
        } else if style.marker.is_some() || style.look.is_struck_out == Some(true) {
            self.has_unfollowed_rules = true;
        }
    }

    /// The style that the element has of itself, without what it inherits.
    pub fn style_of(&self, element: &Element) -> Style {
        const LONGEST_TAG: usize = 16;
        let mut style = built_in_style(element);
        if !self.rules.is_empty() && element.name.len() <= LONGEST_TAG {
            let mut selectors = vec![element.name.clone()];
            selectors.extend(element.classes().map(|class| format!(".{class}")));
            selectors.extend(element.classes().map(|class| format!("{}.{class}", element.name)));
            for rule in selectors.iter().filter_map(|selector| self.rules.get(selector)) {
                style = rule.within(style);
            }
        }
        declared_style(element.attribute("style").unwrap_or("")).within(style)
    }
}

impl Style {
    pub fn within(self, outer: Style) -> Style {
        Style {
            look: self.look.within(outer.look),
            marker: self.marker.or(outer.marker),
            keeps_line_ends: self.keeps_line_ends.or(outer.keeps_line_ends),
        }
    }
}

fn built_in_style(element: &Element) -> Style {
    let mut style = Style::default();
    match element.name.as_str() {
        "s" | "del" | "strike" => style.look.is_struck_out = Some(true),
        "sup" => style.look.position = Some(Position::Raised),
        "sub" => style.look.position = Some(Position::Lowered),
        "font" => style.look.font = element.attribute("face").map(first_font),
        "pre" | "textarea" | "xmp" => style.keeps_line_ends = Some(true),
        "ul" | "menu" => style.marker = Some(Marker::NoNumber),
        "ol" => style.marker = element.attribute("type").and_then(marker).or(marker("1")),
        "li" => style.marker = element.attribute("type").and_then(marker),
        _ => {}
    }
    if element.attribute("hidden").is_some() {
        style.look.is_hidden = Some(true);
    }
    style
}

fn declared_style(declarations: &str) -> Style {
    let mut style = Style::default();
    for declaration in declarations.to_ascii_lowercase().split(';') {
        let Some((property, value)) = declaration.split_once(':') else { continue };
        match (property.trim(), value.trim().trim_end_matches("!important").trim_end()) {
            ("display", "none") | ("visibility", "hidden" | "collapse") => style.look.is_hidden = Some(true),
            // A line that is drawn through an element cannot be taken away by one inside it.
            ("text-decoration" | "text-decoration-line", lines) => {
                style.look.is_struck_out = lines.contains("line-through").then_some(true);
                style.look.is_overlined = lines.contains("overline").then_some(true);
            }
            ("vertical-align", "super") => style.look.position = Some(Position::Raised),
            ("vertical-align", "sub") => style.look.position = Some(Position::Lowered),
            ("font-family", fonts) => style.look.font = Some(first_font(fonts)),
            ("white-space", value) if value.starts_with("pre") || value == "break-spaces" => {
                style.keeps_line_ends = Some(true);
            }
            ("list-style-type", "inherit" | "initial" | "unset" | "revert") => {}
            ("list-style-type", value) => style.marker = marker(value).or(Some(Marker::OtherNumber)),
            ("list-style", values) => style.marker = values.split(' ').find_map(marker),
            _ => {}
        }
    }
    style
}

fn marker(name: &str) -> Option<Marker> {
    match name.trim_start_matches("lower-").trim_start_matches("upper-") {
        "1" | "decimal" | "decimal-leading-zero" => Some(Marker::Number(NumberStyle::Decimal)),
        "a" | "A" | "alpha" | "latin" => Some(Marker::Number(NumberStyle::Letter)),
        "i" | "I" | "roman" => Some(Marker::Number(NumberStyle::Roman)),
        "none" | "disc" | "circle" | "square" => Some(Marker::NoNumber),
        "greek" => Some(Marker::OtherNumber),
        _ => None,
    }
}

fn first_font(fonts: &str) -> Font {
    Font::named(fonts.split(',').next().unwrap_or("").trim_matches(['"', '\'', ' ']))
}

fn without_comments(css: &str) -> String {
    let mut kept = String::new();
    let mut rest = css;
    while let Some((before, comment)) = rest.split_once("/*") {
        kept.push_str(before);
        rest = comment.split_once("*/").map_or("", |(_, after)| after);
    }
    kept + rest
}
