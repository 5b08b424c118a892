//! From bytes to text, with one file for each format. This one tells the formats apart.

pub mod archive;
pub mod comments;
pub mod data;
mod docx;
pub mod html;
mod inflate;
mod latex;
pub mod markdown;
pub mod maths;
mod notebook;
mod odt;
pub mod page;
pub mod pdf;
pub mod receipt;
pub mod rich;
pub mod sealed;
mod source;
mod terminal;
mod typesetting;
mod typst;
pub mod visibility;

use self::page::Page;
use self::rich::package::Package;
use super::contents::ReadError;
use super::finding::labels::starts_like_an_answer;
use crate::base::encoding::decode;
use crate::base::limits::FILE_BYTES;

/// A format whose files are text, and are known by their names.
pub struct TextFormat {
    extensions: &'static [&'static str],
    read: fn(String) -> Result<Page, ReadError>,
}

#[rustfmt::skip]
static TEXT_FORMATS: &[&TextFormat] = &[
    &source::HASKELL,
    &source::LITERATE_HASKELL,
    &source::ML,
    &markdown::MARKDOWN,
    &notebook::NOTEBOOK,
    &latex::LATEX,
    &typst::TYPST,
];

/// A format that may hold answers, but that only a person can read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unsupported {
    Pdf,
    Picture,
    RichText,
    OldWordDocument,
    OtherOfficeDocument,
    Utf32,
    Binary,
}

/// A format whose files are zips, and are known by what is in them.
pub struct ZippedFormat {
    recognises: fn(&mut Package<'_>) -> bool,
    read: fn(&mut Package<'_>) -> Result<Page, ReadError>,
}

static ZIPPED_FORMATS: &[&ZippedFormat] = &[&docx::FORMAT, &odt::FORMAT];

/// What a zip stands for.
#[derive(Clone, Copy)]
pub enum ZipKind {
    Document(&'static ZippedFormat),
    OtherOfficeDocument,
    Folder,
}

/// How an old or protected Microsoft Office file starts.
pub const OLD_OFFICE_SIGNATURE: &[u8] = b"\xd0\xcf\x11\xe0";

const SIGNATURES: [(&[u8], Unsupported); 7] = [
    (pdf::SIGNATURE, Unsupported::Pdf),
    (b"\x89PNG", Unsupported::Picture),
    (b"\xff\xd8\xff", Unsupported::Picture),
    (b"{\\rtf", Unsupported::RichText),
    (OLD_OFFICE_SIGNATURE, Unsupported::OldWordDocument),
    (b"\xff\xfe\0\0", Unsupported::Utf32),
    (b"\0\0\xfe\xff", Unsupported::Utf32),
];

/// The text of a file that is not a zip, unless its bytes show that it is something else.
pub fn read_text(bytes: Vec<u8>) -> Result<String, Unsupported> {
    for (signature, format) in SIGNATURES {
        if bytes.starts_with(signature) {
            return Err(format);
        }
    }
    let text = decode(bytes).text;
    if looks_binary(&text) {
        return Err(Unsupported::Binary);
    }
    Ok(text)
}

/// What a reader would see in a file of text. One in no known format is taken for Markdown.
pub fn read_page(text: String, extension: &str) -> Result<Page, ReadError> {
    match TEXT_FORMATS.iter().find(|format| format.extensions.contains(&extension)) {
        Some(format) => (format.read)(text),
        None => Ok(maths::translate(markdown::read(terminal::without_escapes(text)))),
    }
}

fn looks_binary(text: &str) -> bool {
    let start = &text.as_bytes()[..text.len().min(512)];
    let control_bytes = start.iter().filter(|byte| **byte < b'\t' || (14..27).contains(*byte)).count();
    control_bytes > 2 && control_bytes * 20 > start.len() && !text.lines().any(starts_like_an_answer)
}

pub fn zip_kind(package: &mut Package<'_>) -> ZipKind {
    const OFFICE_MEMBERS: [&str; 3] = ["mimetype", "[Content_Types].xml", "Index/Document.iwa"];
    if let Some(format) = ZIPPED_FORMATS.iter().find(|format| (format.recognises)(package)) {
        ZipKind::Document(format)
    } else if OFFICE_MEMBERS.iter().any(|path| package.has_part(path)) {
        ZipKind::OtherOfficeDocument
    } else {
        ZipKind::Folder
    }
}

impl ZippedFormat {
    pub fn read_page(&self, package: &mut Package<'_>) -> Result<Page, ReadError> {
        let page = (self.read)(package)?;
        FILE_BYTES.check(page.text.len()).map_err(ReadError::FilePastLimit)?;
        Ok(page)
    }
}

impl Unsupported {
    pub fn message(self) -> String {
        format!("this is {}, which needs a person; answers are read from plain text", self.words())
    }

    /// What follows "this is".
    pub fn words(self) -> &'static str {
        match self {
            Unsupported::Pdf => "a PDF",
            Unsupported::Picture => "a picture",
            Unsupported::RichText => "rich text (RTF)",
            Unsupported::OldWordDocument => "an old or protected Word document",
            Unsupported::OtherOfficeDocument => "an office document other than .docx or .odt",
            Unsupported::Utf32 => "text in UTF-32",
            Unsupported::Binary => "not text",
        }
    }
}
