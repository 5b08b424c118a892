//! The text of a Word document as it is shown: with its automatic numbers, symbols and equations, and without what
//! has been deleted, hidden or struck out.

mod body;
mod equations;
mod numbering;
mod styles;
#[cfg(test)]
mod tests;

use self::numbering::Numbering;
use self::styles::Styles;
use super::ZippedFormat;
use super::page::Page;
use super::rich::package::Package;
use super::rich::xml::{self, attribute};
use crate::intake::contents::ReadError;
use crate::intake::file_names::last_name;

pub static FORMAT: ZippedFormat = ZippedFormat { recognises, read };

const NAME: &str = "Word document";

fn recognises(package: &mut Package<'_>) -> bool {
    // Workbooks and presentations have a main part too.
    let path = main_part(package);
    package.has_part(&path) && (path.starts_with("word/") || last_name(&path).starts_with("document"))
}

fn read(package: &mut Package<'_>) -> Result<Page, ReadError> {
    let main_path = main_part(package);
    let styles_path = related_part(package, &main_path, "/styles").unwrap_or("word/styles.xml".to_owned());
    let numbering_path = related_part(package, &main_path, "/numbering").unwrap_or("word/numbering.xml".to_owned());

    let styles = package.read_optional_xml(&styles_path)?;
    let styles = xml::parse(&styles, NAME)?;
    let numbering = package.read_optional_xml(&numbering_path)?;
    let numbering = xml::parse(&numbering, NAME)?;
    let document = package.read_optional_xml(&main_path)?;
    let document = xml::parse(&document, NAME)?;
    Ok(body::read(document.root(), &Styles::read(styles.root_element()), Numbering::read(numbering.root_element())))
}

fn main_part(package: &mut Package<'_>) -> String {
    let named = related_part(package, "", "/officeDocument").filter(|path| package.has_part(path));
    named.unwrap_or("word/document.xml".to_owned())
}

/// The path of the part that has this kind of relationship to the one at `source`, which is empty for the package.
fn related_part(package: &mut Package<'_>, source: &str, kind: &str) -> Option<String> {
    let (folder, name) = source.split_at(source.len() - last_name(source).len());
    let text = package.read_part(&format!("{folder}_rels/{name}.rels")).ok()??;
    let relationships = xml::parse(&text, NAME).ok()?;
    let mut all = relationships.root_element().children();
    let relationship = all.find(|node| attribute(*node, "Type").is_some_and(|uri| uri.ends_with(kind)))?;
    let target = attribute(relationship, "Target")?;
    match target.strip_prefix('/') {
        Some(from_the_top) => Some(from_the_top.to_owned()),
        None => Some(format!("{folder}{}", target.trim_start_matches("./"))),
    }
}
