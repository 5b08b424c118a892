//! Turns the bytes of a text file into text, however it was saved.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

pub struct Decoded {
    pub text: String,
    /// Where a byte was first read as Windows-1252 because it is not UTF-8.
    pub first_guess: Option<usize>,
}

/// The encoding that the bytes declare or plainly have, and the length of the byte-order mark.
pub fn detect(bytes: &[u8]) -> (&'static Encoding, usize) {
    if let Some(declared) = Encoding::for_bom(bytes) {
        return declared;
    }
    // Without a mark, UTF-16 shows in the zero half of each ASCII character.
    let start = &bytes[..bytes.len().min(64)];
    let even_zeros = start.iter().step_by(2).filter(|byte| **byte == 0).count();
    let odd_zeros = start.iter().skip(1).step_by(2).filter(|byte| **byte == 0).count();
    if odd_zeros * 4 > start.len() && even_zeros * 4 < odd_zeros {
        (UTF_16LE, 0)
    } else if even_zeros * 4 > start.len() && odd_zeros * 4 < even_zeros {
        (UTF_16BE, 0)
    } else {
        (UTF_8, 0)
    }
}

/// The text, with `\n` for every kind of line end.
pub fn decode(bytes: Vec<u8>) -> Decoded {
    let decoded = decode_keeping_line_ends(bytes);
    Decoded { text: with_plain_line_ends(decoded.text), ..decoded }
}

pub fn decode_keeping_line_ends(mut bytes: Vec<u8>) -> Decoded {
    let (encoding, mark_length) = detect(&bytes);
    bytes.drain(..mark_length);
    if encoding != UTF_8 {
        let text = encoding.decode_without_bom_handling(&bytes).0.into_owned();
        return Decoded { text, first_guess: None };
    }
    match String::from_utf8(bytes) {
        Ok(text) => Decoded { text, first_guess: None },
        Err(error) => decode_partly_utf8(error.as_bytes()),
    }
}

/// Text pasted from two sources may be partly UTF-8, so only the other bytes are guessed at.
fn decode_partly_utf8(bytes: &[u8]) -> Decoded {
    let mut text = String::new();
    let mut first_guess = None;
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        if first_guess.is_none() {
            first_guess = Some(text.replace("\r\n", "\n").len());
        }
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    Decoded { text, first_guess }
}

fn with_plain_line_ends(text: String) -> String {
    const OTHER_LINE_ENDS: [char; 4] = ['\r', '\u{85}', '\u{2028}', '\u{2029}'];
    const END_OF_FILE: char = '\u{1a}';
    let has_other_line_ends = OTHER_LINE_ENDS.iter().any(|line_end| text.contains(*line_end));
    if !has_other_line_ends && !text.ends_with(END_OF_FILE) {
        return text;
    }
    text.trim_end_matches(END_OF_FILE).replace("\r\r\n", "\n").replace("\r\n", "\n").replace(OTHER_LINE_ENDS, "\n")
}
