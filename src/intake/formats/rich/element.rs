//! A tree of elements, which can be made from HTML as well as from XML.

#[derive(Default)]
pub struct Element {
    /// Without any namespace.
    pub name: String,
    pub attributes: Vec<(String, String)>,
    pub children: Vec<Child>,
    /// The line of the file on which it starts, if it is from HTML.
    pub line: u32,
}

pub enum Child {
    Element(Element),
    Text { text: String, line: u32 },
}

impl Element {
    pub fn from_xml(node: roxmltree::Node<'_, '_>) -> Element {
        let mut element = Element { name: node.tag_name().name().to_owned(), ..Element::default() };
        for attribute in node.attributes() {
            element.attributes.push((attribute.name().to_owned(), attribute.value().to_owned()));
        }
        for child in node.children() {
            if child.is_element() {
                element.children.push(Child::Element(Element::from_xml(child)));
            } else if child.is_text() {
                element.children.push(Child::Text { text: child.text().unwrap_or("").to_owned(), line: 0 });
            }
        }
        element
    }

    pub fn attribute(&self, name: &str) -> Option<&str> {
        let (_, value) = self.attributes.iter().find(|(key, _)| key == name)?;
        Some(value)
    }

    pub fn classes(&self) -> impl Iterator<Item = &str> {
        self.attribute("class").unwrap_or("").split_ascii_whitespace()
    }

    pub fn has_class(&self, wanted: &str) -> bool {
        self.classes().any(|class| class == wanted)
    }

    /// The elements that are directly inside it.
    pub fn elements(&self) -> impl Iterator<Item = &Element> {
        self.children.iter().filter_map(Child::as_element)
    }

    /// The first element inside it, at any depth, that has one of these names.
    pub fn find(&self, names: &[&str]) -> Option<&Element> {
        self.elements().find_map(|inner| if inner.is_any_of(names) { Some(inner) } else { inner.find(names) })
    }

    pub fn is_any_of(&self, names: &[&str]) -> bool {
        names.contains(&self.name.as_str())
    }

    /// The text that is directly inside it.
    pub fn own_text(&self) -> String {
        let mut own_text = String::new();
        for child in &self.children {
            if let Child::Text { text, .. } = child {
                own_text.push_str(text);
            }
        }
        own_text
    }
}

impl Child {
    pub fn as_element(&self) -> Option<&Element> {
        match self {
            Child::Element(element) => Some(element),
            Child::Text { .. } => None,
        }
    }
}
