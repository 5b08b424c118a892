//! Source code, which is read as it stands. All that its format adds is how comments are written.

use super::TextFormat;
use super::page::{CommentStyle, Page};
use crate::base::text::lines_of;

pub static HASKELL: TextFormat =
    TextFormat { extensions: &["hs"], read: |text| Ok(page_of_code(text, CommentStyle::Haskell)) };

pub static LITERATE_HASKELL: TextFormat =
    TextFormat { extensions: &["lhs"], read: |text| Ok(page_of_code(without_prose(&text), CommentStyle::Haskell)) };

pub static ML: TextFormat =
    TextFormat { extensions: &["ml", "mli", "sml", "sig"], read: |text| Ok(page_of_code(text, CommentStyle::Ml)) };

fn page_of_code(text: String, comments: CommentStyle) -> Page {
    let mut page = Page::of_text(text);
    page.comments = Some(comments);
    page
}

/// Literate Haskell as plain Haskell, line for line: the prose becomes comments.
fn without_prose(text: &str) -> String {
    let mut code = String::new();
    let mut is_in_code = false;
    for line in lines_of(text) {
        if line.starts_with("\\begin{code}") || line.starts_with("\\end{code}") {
            is_in_code = line.starts_with("\\begin");
        } else if is_in_code || line.trim().is_empty() {
            code.push_str(line);
        } else if let Some(tracked) = line.strip_prefix('>') {
            code.push_str(tracked.strip_prefix(' ').unwrap_or(tracked));
        } else {
            code.push_str("-- ");
            code.push_str(line);
        }
        code.push('\n');
    }
    code
}
