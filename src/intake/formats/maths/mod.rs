//! The LaTeX and Typst that stand in other text: in Markdown, plain text and online text.
//!
//! A *formula* stands between delimiters such as dollars. A *bare* command, such as `\vdash`, stands without them.

mod bare;
mod delimiters;
mod scanner;
mod splice;
#[cfg(test)]
mod tests;

use self::scanner::Scanner;
use super::page::Page;

/// The page with its maths as plain text. Pictures stay on their lines, and lines keep their origins.
///
/// Maths that is past a limit becomes unreadable, and costs only the answers that hold it.
pub fn translate(page: Page) -> Page {
    if memchr::memchr2(b'$', b'\\', page.text.as_bytes()).is_none() || !may_hold_maths(&page.text) {
        return page;
    }
    let translations = Scanner::translations(&page.text);
    if translations.is_empty() { page } else { splice::splice(page, translations) }
}

/// A backslash before a single letter is a λ, and most texts that have backslashes have only those.
fn may_hold_maths(text: &str) -> bool {
    for at in memchr::memchr2_iter(b'$', b'\\', text.as_bytes()) {
        match text.as_bytes()[at..] {
            [b'\\', letter, b' ' | b'.' | b':' | b'-', ..] if letter.is_ascii_alphabetic() => {}
            _ => return true,
        }
    }
    false
}
