//! The XML of an office document. Names are matched without their namespaces.

use quick_xml::events::Event;
use roxmltree::{Document, Node};

use crate::base::limits::{MARKUP_ATTRIBUTES, MARKUP_DEPTH};
use crate::intake::contents::ReadError;

/// Properties come first and are few. Searching further, once for each piece of text, would take quadratic time.
pub const MOST_SEARCHED: usize = 64;

/// `format` is what people call the file that the XML is part of.
pub fn parse<'a>(xml: &'a str, format: &'static str) -> Result<Document<'a>, ReadError> {
    check_limits(xml, format)?;
    Document::parse(xml).map_err(|cause| damaged(format, cause))
}

/// The parser recurses, and compares each attribute with the others and with the namespaces declared around it.
fn check_limits(xml: &str, format: &'static str) -> Result<(), ReadError> {
    let past = |limit| ReadError::PastLimit { format, limit };
    let mut reader = quick_xml::Reader::from_str(xml);
    reader.config_mut().expand_empty_elements = true;
    // For each open element, how many attributes it and those around it have.
    let mut attribute_counts: Vec<usize> = Vec::new();
    loop {
        match reader.read_event().map_err(|cause| damaged(format, cause))? {
            Event::Start(tag) => {
                let own_count = tag.attributes().with_checks(false).take(MARKUP_ATTRIBUTES.most + 1).count();
                let count = attribute_counts.last().unwrap_or(&0) + own_count;
                attribute_counts.push(count);
                MARKUP_ATTRIBUTES.check(count).map_err(past)?;
                MARKUP_DEPTH.check(attribute_counts.len()).map_err(past)?;
            }
            Event::End(_) => {
                attribute_counts.pop();
            }
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}

fn damaged(format: &'static str, cause: impl std::error::Error + 'static) -> ReadError {
    ReadError::Damaged { format, cause: Box::new(cause) }
}

pub fn name<'a>(node: Node<'a, 'a>) -> &'a str {
    node.tag_name().name()
}

pub fn children_named<'a>(node: Node<'a, 'a>, name: &'static str) -> impl Iterator<Item = Node<'a, 'a>> {
    node.children().filter(move |child| child.tag_name().name() == name)
}

/// The element that the names in `path` lead to, from child to child.
pub fn descendant<'a>(mut node: Node<'a, 'a>, path: &[&str]) -> Option<Node<'a, 'a>> {
    for name in path {
        node = node.children().take(MOST_SEARCHED).find(|child| child.tag_name().name() == *name)?;
    }
    Some(node)
}

pub fn attribute<'a>(node: Node<'a, 'a>, name: &str) -> Option<&'a str> {
    let found = node.attributes().take(MOST_SEARCHED).find(|attribute| attribute.name() == name)?;
    Some(found.value())
}

/// The `val` of the element that `path` leads to.
pub fn setting<'a>(node: Node<'a, 'a>, path: &[&str]) -> Option<&'a str> {
    attribute(descendant(node, path)?, "val")
}
