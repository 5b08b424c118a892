//! The selectors of CSS. Tags, ids, classes and ancestors are followed; of anything else, a match is only possible.

use crate::intake::formats::rich::element::Element;

/// What is only so while the page is being used, or is no text of the page.
const PASSING: [&str; 10] =
    [":hover", ":focus", ":active", ":target", ":empty", ":before", ":after", "::-", "::selection", "::marker"];

pub struct Selector {
    /// The element itself, and then its ancestors.
    steps: Vec<Step>,
    /// Whether what it matches here is sure to match in a browser.
    pub is_exact: bool,
    /// The numbers of ids, classes and tags.
    pub specificity: [usize; 3],
}

#[derive(Default)]
struct Step {
    tag: String,
    id: Option<String>,
    classes: Vec<String>,
    attribute: Option<String>,
}

impl Selector {
    /// Gives nothing for one that selects no text of a page at rest.
    pub fn parse(text: &str) -> Option<Selector> {
        if text.is_empty() || (PASSING.iter().any(|state| text.contains(state)) && !text.contains(":not(")) {
            return None;
        }
        let text = text.replace(":root", "html");
        let is_exact = !text.contains([':', '[', '+', '~', '>', '\\', ')']);
        let mut selector = Selector { steps: Vec::new(), is_exact, specificity: [0; 3] };
        let is_name = |c: char| c.is_alphanumeric() || "-_".contains(c);
        let after_siblings = text.rsplit(['+', '~']).next().unwrap_or("");
        for compound in after_siblings.rsplit(|c: char| c.is_whitespace() || c == '>').filter(|one| !one.is_empty()) {
            let name_at = |at: usize| compound[at..].split(|c| !is_name(c)).next().unwrap_or("").to_owned();
            let mut step = Step { tag: name_at(0).to_ascii_lowercase(), ..Step::default() };
            for (at, sign) in compound.char_indices() {
                match sign {
                    '#' => step.id = Some(name_at(at + 1)),
                    '.' => step.classes.push(name_at(at + 1)),
                    '[' => step.attribute = Some(name_at(at + 1)),
                    _ => {}
                }
                if sign == '[' || sign == ':' {
                    break;
                }
            }
            selector.specificity[0] += usize::from(step.id.is_some());
            selector.specificity[1] += step.classes.len();
            selector.specificity[2] += usize::from(!step.tag.is_empty());
            // A browser supplies these elements to a page that lacks them.
            let is_implied = !selector.steps.is_empty() && ["html", "body", "tbody"].contains(&step.tag.as_str());
            if !is_implied || step.id.is_some() || !step.classes.is_empty() || step.attribute.is_some() {
                selector.steps.push(step);
            }
        }
        if selector.steps.is_empty() { None } else { Some(selector) }
    }

    /// One of the [`keys_of`] every element that it matches.
    pub fn key(&self) -> String {
        let step = &self.steps[0];
        match (&step.id, step.classes.first()) {
            (Some(id), _) => format!("#{id}"),
            (None, Some(class)) => format!(".{class}"),
            (None, None) => step.tag.clone(),
        }
    }

    /// `path` is the elements from the outermost to the one in question.
    pub fn matches(&self, path: &[&Element]) -> bool {
        let mut elements = path.iter().rev();
        elements.next().is_some_and(|element| self.steps[0].matches(element))
            && self.steps[1..].iter().all(|step| elements.any(|ancestor| step.matches(ancestor)))
    }
}

pub fn keys_of(element: &Element) -> Vec<String> {
    let mut keys = vec![String::new(), element.name.clone()];
    keys.extend(element.attribute("id").map(|id| format!("#{id}")));
    keys.extend(element.classes().map(|class| format!(".{class}")));
    keys
}

impl Step {
    fn matches(&self, element: &Element) -> bool {
        (self.tag.is_empty() || self.tag == element.name)
            && self.id.as_deref().is_none_or(|id| element.attribute("id") == Some(id))
            && self.classes.iter().all(|class| element.has_class(class))
            && self.attribute.as_deref().is_none_or(|name| element.attribute(name).is_some())
    }
}
