//! The text of an OpenDocument text file as it is shown: with its automatic numbers and formulas, and without comments
//! or what has been deleted, hidden or struck out.

mod body;
mod deletions;
mod numbering;
mod styles;
#[cfg(test)]
mod tests;

use self::numbering::Numbering;
use self::styles::Styles;
use super::ZippedFormat;
use super::page::Page;
use super::rich::package::Package;
use super::rich::xml::{self, children_named};
use crate::intake::contents::ReadError;

pub static FORMAT: ZippedFormat = ZippedFormat { recognises, read };

const NAME: &str = "OpenDocument text";

fn recognises(package: &mut Package<'_>) -> bool {
    let Ok(Some(media_type)) = package.read_part("mimetype") else { return false };
    media_type.starts_with("application/vnd.oasis.opendocument.text") && package.has_part("content.xml")
}

fn read(package: &mut Package<'_>) -> Result<Page, ReadError> {
    let named_styles = package.read_optional_xml("styles.xml")?;
    let named_styles = xml::parse(&named_styles, NAME)?;
    let content = package.read_optional_xml("content.xml")?;
    let content = xml::parse(&content, NAME)?;

    // The automatic styles of `styles.xml` are those of headers and footers, and reuse the names of the content's.
    let mut declarations = Vec::new();
    for group in children_named(named_styles.root_element(), "styles") {
        declarations.extend(group.children());
    }
    for group in children_named(content.root_element(), "automatic-styles") {
        declarations.extend(group.children());
    }
    Ok(body::read(content.root_element(), package, Styles::read(&declarations), Numbering::read(&declarations)))
}
