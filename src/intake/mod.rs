//! From what a platform or a TA hands over to each student's answers as text. Nothing here knows of types.
//!
//! A *bundle* is everything that one student handed in, still unread. A *document* is one of its files as text.

pub mod answers;
pub mod archive;
pub mod class;
pub mod documents;
mod docx;
mod gradescope;
mod html;
mod labels;
pub mod platforms;
pub mod roster;
pub mod selection;
pub mod spreadsheet;
mod toml_answers;

/// Something about a hand-in that the TA should know.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub message: String,
    pub file: Option<String>,
    pub review: Review,
}

/// When a problem needs a person.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Review {
    Always,
    /// Only if some answer was not found, since it might be there.
    IfIncomplete,
    Never,
}

impl Problem {
    pub fn new(review: Review, file: &str, message: impl Into<String>) -> Problem {
        Problem { message: message.into(), file: (!file.is_empty()).then(|| file.to_owned()), review }
    }
}

const ANSWER_EXTENSIONS: [&str; 9] = ["", "txt", "text", "md", "markdown", "toml", "docx", "html", "htm"];
const PICTURE_EXTENSIONS: [&str; 12] =
    ["pdf", "png", "jpg", "jpeg", "gif", "heic", "webp", "bmp", "tif", "tiff", "svg", "ps"];
const OTHER_EXTENSIONS: [&str; 13] =
    ["zip", "7z", "rar", "gz", "tgz", "doc", "odt", "rtf", "pages", "tex", "ml", "sml", "hs"];

/// Whether a file with this stem is there whatever the repository is for.
fn is_of_any_repository(stem: &str) -> bool {
    ["readme", "license", "licence", "makefile"].iter().any(|usual| stem.eq_ignore_ascii_case(usual))
}

fn is_usual_extension(extension: &str) -> bool {
    [&ANSWER_EXTENSIONS[..], &PICTURE_EXTENSIONS, &OTHER_EXTENSIONS].iter().any(|usual| usual.contains(&extension))
}

/// A file name's stem, and its extension in lower case.
fn split_extension(name: &str) -> (&str, String) {
    name.rsplit_once('.').map_or((name, String::new()), |(stem, extension)| (stem, extension.to_ascii_lowercase()))
}

/// What editors, git, Windows and macOS leave lying about.
fn is_litter(name: &str) -> bool {
    const NAMES: [&str; 6] = ["__MACOSX", "Thumbs.db", "desktop.ini", "node_modules", "__pycache__", "Icon\r"];
    const ENDINGS: [&str; 7] = ["~", ".bak", ".swp", ".swo", ".orig", ".tmp", ":Zone.Identifier"];
    name.starts_with('.')
        || name.starts_with("~$")
        || name.starts_with('#') && name.ends_with('#')
        || NAMES.contains(&name)
        || ENDINGS.iter().any(|ending| name.ends_with(ending))
}
