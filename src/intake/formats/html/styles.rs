//! The little of CSS that changes what a page says.

use rustc_hash::FxHashMap;

use super::ink::{built_in_ink, declared_ink};
use super::selectors::{Selector, keys_of};
use crate::base::limits::Budget;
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
    /// Whether it has a `display` other than `none`.
    pub is_displayed: bool,
}

#[derive(Default)]
pub struct StyleSheet {
    rules: Vec<Rule>,
    /// The indices of the rules, by the keys of their selectors.
    index: FxHashMap<String, Vec<usize>>,
    budget: Budget,
    /// Whether a rule that is not followed would number a list.
    pub has_unfollowed_rules: bool,
}

struct Rule {
    selector: Selector,
    style: Style,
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
        // The heads of the blocks that are open, such as `@media print`.
        let mut open: Vec<&str> = Vec::new();
        for rule in css.split('}') {
            let mut parts: Vec<&str> = rule.split('{').collect();
            let declarations = parts.pop().unwrap_or("");
            let is_a_rule = !parts.is_empty();
            open.extend(parts);
            let Some(selectors) = open.pop() else { continue };
            let is_elsewhere = |head: &&str| ["print", "dark", "keyframes"].iter().any(|word| head.contains(word));
            if is_a_rule
                && self.budget.spend(open.iter().map(|head| 1 + head.len()).sum()).is_ok()
                && !open.iter().any(is_elsewhere)
            {
                // Google Docs draws the numbers of its lists in this way.
                if selectors.contains("li:") && declarations.contains("counter") {
                    self.has_unfollowed_rules = true;
                }
                let style = declared_style(declarations);
                for selector in selectors.rsplit(';').next().unwrap_or("").split(',') {
                    self.add_rule(selector.trim(), style, open.is_empty());
                }
            }
        }
    }

    fn add_rule(&mut self, selector: &str, mut style: Style, holds_everywhere: bool) {
        // A sheet that takes a list's numbers away usually draws them again by itself.
        style.marker = style.marker.filter(|marker| !matches!(marker, Marker::NoNumber));
        let is_simple = selector.chars().all(|c| c.is_alphanumeric() || "._-".contains(c));
        if !is_simple || !holds_everywhere {
            self.has_unfollowed_rules |= style.marker.take().is_some() && holds_everywhere;
        }
        let Some(mut selector) = Selector::parse(selector) else { return };
        selector.is_exact &= holds_everywhere;
        self.index.entry(selector.key()).or_default().push(self.rules.len());
        self.rules.push(Rule { selector, style });
    }

    /// The style of the last element of `path`, which starts with the outermost.
    pub fn style_of(&mut self, path: &[&Element], outer: Style) -> Style {
        let Some(element) = path.last() else { return outer };
        let mut style = built_in_style(element);
        let mut possible = Vec::new();
        for index in self.matching_rules(element, path) {
            let rule = &self.rules[index];
            if rule.selector.is_exact {
                style = rule.style.over(style);
            } else {
                possible.push(rule.style);
            }
        }
        style = declared_style(element.attribute("style").unwrap_or("")).over(style).within(outer);
        for other in possible {
            let look = other.look.within(style.look);
            style.look.ink.is_doubted |= !look.counts() || look.ink.may_be_unseen();
        }
        style.look.ink.is_doubted |= self.budget.spend(0).is_err();
        style
    }

    /// From the weakest to the strongest.
    fn matching_rules(&mut self, element: &Element, path: &[&Element]) -> Vec<usize> {
        let mut matching = Vec::new();
        if self.rules.is_empty() || self.budget.spend(0).is_err() {
            return matching;
        }
        let mut length = 0;
        for open in path {
            length += 1 + open.attributes.len() + open.attribute("class").map_or(0, str::len) / 16;
        }
        for key in keys_of(element) {
            for index in self.index.get(&key).into_iter().flatten() {
                let selector = &self.rules[*index].selector;
                if self.budget.spend(1 + length * (1 + selector.specificity[1]) / 8).is_err() {
                    return matching;
                }
                if selector.matches(path) {
                    matching.push(*index);
                }
            }
        }
        matching.sort_by_key(|index| (self.rules[*index].selector.specificity, *index));
        matching
    }
}

impl Style {
    /// This style in place of a weaker one of the same element.
    fn over(self, weaker: Style) -> Style {
        let mut style = self.within(weaker);
        let ink = &mut style.look.ink;
        ink.background = self.look.ink.background.or(weaker.look.ink.background);
        ink.opacity = self.look.ink.opacity.or(weaker.look.ink.opacity);
        // Which of the two wins may depend on `!important`.
        if self.is_displayed && weaker.look.is_hidden == Some(true) {
            style.look.is_hidden = Some(false);
            style.look.ink.is_doubted = true;
        }
        style
    }

    pub fn within(self, outer: Style) -> Style {
        Style {
            look: self.look.within(outer.look),
            marker: self.marker.or(outer.marker),
            keeps_line_ends: self.keeps_line_ends.or(outer.keeps_line_ends),
            is_displayed: self.is_displayed,
        }
    }
}

fn built_in_style(element: &Element) -> Style {
    let mut style = Style::default();
    style.look.ink = built_in_ink(element);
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
    let text = without_comments(declarations).to_ascii_lowercase();
    let mut declarations = Vec::new();
    for (property, value) in text.split(';').filter_map(|declaration| declaration.split_once(':')) {
        declarations.push((property.trim(), value.trim().trim_end_matches("!important").trim_end()));
    }
    style.look.ink = declared_ink(&declarations);
    for declaration in declarations {
        match declaration {
            ("display", "none") | ("visibility", "hidden" | "collapse") => style.look.is_hidden = Some(true),
            ("display", _) => style.is_displayed = true,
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
