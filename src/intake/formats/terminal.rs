//! The log of a terminal, as `script` keeps it.

const ESCAPE: char = '\u{1b}';

/// The text without the escapes that set colours and modes. `ESC E` ends a line.
pub fn without_escapes(text: String) -> String {
    if !text.contains(ESCAPE) {
        return text;
    }
    let mut pieces = text.split(ESCAPE);
    let mut shown = pieces.next().unwrap_or("").to_owned();
    for piece in pieces {
        if let Some(rest) = piece.strip_prefix('E') {
            shown.push('\n');
            shown.push_str(rest);
        } else if let Some(rest) = after_setting(piece) {
            shown.push_str(rest);
        } else {
            // It may move the cursor, so that what was typed is not what was seen.
            shown.push(ESCAPE);
            shown.push_str(piece);
        }
    }
    shown
}

fn after_setting(sequence: &str) -> Option<&str> {
    let Some(parameters) = sequence.strip_prefix('[') else { return sequence.strip_prefix(['=', '>']) };
    parameters.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';' || c == '?').strip_prefix(['m', 'h', 'l'])
}
