//! What a file's name says about it.

const ANSWER_EXTENSIONS: [&str; 9] = ["", "txt", "text", "md", "markdown", "toml", "docx", "html", "htm"];
const PICTURE_EXTENSIONS: [&str; 12] =
    ["pdf", "png", "jpg", "jpeg", "gif", "heic", "webp", "bmp", "tif", "tiff", "svg", "ps"];
const OTHER_EXTENSIONS: [&str; 13] =
    ["zip", "7z", "rar", "gz", "tgz", "doc", "odt", "rtf", "pages", "tex", "ml", "sml", "hs"];

/// What follows the last `/` of a path.
pub fn last_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

/// A name without its extension.
pub fn stem(name: &str) -> &str {
    match name.rsplit_once('.') {
        Some((stem, _)) => stem,
        None => name,
    }
}

/// A name's extension in lower case, which is empty if it has none.
pub fn extension(name: &str) -> String {
    match name.rsplit_once('.') {
        Some((_, extension)) => extension.to_ascii_lowercase(),
        None => String::new(),
    }
}

pub fn is_answer_extension(extension: &str) -> bool {
    ANSWER_EXTENSIONS.contains(&extension)
}

pub fn is_picture_extension(extension: &str) -> bool {
    PICTURE_EXTENSIONS.contains(&extension)
}

pub fn is_usual_extension(extension: &str) -> bool {
    is_answer_extension(extension) || is_picture_extension(extension) || OTHER_EXTENSIONS.contains(&extension)
}

/// Whether a file with this stem is there whatever the repository is for.
pub fn is_of_any_repository(stem: &str) -> bool {
    ["readme", "license", "licence", "makefile"].iter().any(|usual| stem.eq_ignore_ascii_case(usual))
}

/// What editors, git, Windows and macOS leave lying about.
pub fn is_litter(name: &str) -> bool {
    const NAMES: [&str; 6] = ["__MACOSX", "Thumbs.db", "desktop.ini", "node_modules", "__pycache__", "Icon\r"];
    const ENDINGS: [&str; 7] = ["~", ".bak", ".swp", ".swo", ".orig", ".tmp", ":Zone.Identifier"];
    name.starts_with('.')
        || name.starts_with("~$")
        || (name.starts_with('#') && name.ends_with('#'))
        || NAMES.contains(&name)
        || ENDINGS.iter().any(|ending| name.ends_with(ending))
}
