//! What a file's name says about it.

const ANSWER_EXTENSIONS: &[&str] =
    &["", "ipynb", "txt", "text", "md", "markdown", "toml", "docx", "odt", "html", "htm"];
const PICTURE_EXTENSIONS: [&str; 12] =
    ["pdf", "png", "jpg", "jpeg", "gif", "heic", "webp", "bmp", "tif", "tiff", "svg", "ps"];
const DATA_EXTENSIONS: [&str; 9] = ["csv", "tsv", "json", "yaml", "yml", "xlsx", "xls", "ods", "numbers"];
const OTHER_EXTENSIONS: [&str; 15] =
    ["zip", "7z", "rar", "gz", "tgz", "doc", "rtf", "pages", "tex", "typ", "ml", "mli", "sml", "hs", "lhs"];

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

/// Whether it is that of a table or a data file, which a teacher may have as well as a student.
pub fn is_data_extension(extension: &str) -> bool {
    DATA_EXTENSIONS.contains(&extension)
}

pub fn is_usual_extension(extension: &str) -> bool {
    is_answer_extension(extension)
        || is_picture_extension(extension)
        || is_data_extension(extension)
        || OTHER_EXTENSIONS.contains(&extension)
}

/// Whether a file with this stem is there whatever the repository is for.
pub fn is_of_any_repository(stem: &str) -> bool {
    ["readme", "license", "licence", "makefile"].iter().any(|usual| stem.eq_ignore_ascii_case(usual))
}

/// Whether it is a data file that a build tool, a platform or this program keeps beside a student's work.
pub fn is_data_of_a_tool(name: &str) -> bool {
    const STEMS: [&str; 13] = [
        "package",
        "package-lock",
        "stack",
        "hie",
        "environment",
        "docker-compose",
        "autograding",
        "metadata",
        "submission_metadata",
        "results",
        "grades",
        "roster",
        "variants",
    ];
    STEMS.contains(&stem(name)) && is_data_extension(&extension(name))
}

/// Whether it is named as the questions of a kit are.
pub fn is_questions(name: &str) -> bool {
    stem(name).ends_with("-questions")
}

/// What git, Word, Windows and macOS leave lying about, and what is hidden and unlike anyone's work.
pub fn is_litter(name: &str) -> bool {
    const NAMES: [&str; 6] = ["__MACOSX", "Thumbs.db", "desktop.ini", "node_modules", "__pycache__", "Icon\r"];
    if name.starts_with('.') {
        return !is_hidden_work(name);
    }
    name.starts_with("~$") || NAMES.contains(&name) || name.ends_with(":Zone.Identifier")
}

/// A hidden file such as `.hw1.txt`, which no tool would have made. It is not read, but someone is told of it.
pub fn is_hidden_work(name: &str) -> bool {
    let Some(visible) = name.strip_prefix('.') else { return false };
    let extension = extension(visible);
    let is_of_a_tool = extension.is_empty() || extension == "toml" || is_data_extension(&extension);
    visible.starts_with(char::is_alphanumeric) && is_usual_extension(&extension) && !is_of_a_tool
}

/// What an editor keeps beside a file. It is litter too, unless a student has uploaded it.
pub fn is_backup(name: &str) -> bool {
    const ENDINGS: [&str; 6] = ["~", ".bak", ".swp", ".swo", ".orig", ".tmp"];
    (name.starts_with('#') && name.ends_with('#')) || ENDINGS.iter().any(|ending| name.ends_with(ending))
}
