//! Turns the bytes of a text file into text, however it was saved.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

pub struct Decoded {
    pub text: String,
    /// Where a byte was first read as Windows-1252 because it is not UTF-8.
    pub first_guess: Option<usize>,
}

/// The encoding that the bytes declare or plainly have, and the length of the byte-order mark.
pub fn detect(bytes: &[u8]) -> (&'static Encoding, usize) {
    Encoding::for_bom(bytes).unwrap_or_else(|| {
        // Without a mark, UTF-16 shows in the zero half of each ASCII character.
        let start = &bytes[..bytes.len().min(64)];
        let zeros = |parity: usize| start.iter().skip(parity).step_by(2).filter(|byte| **byte == 0).count();
        match (zeros(0), zeros(1)) {
            (even, odd) if odd * 4 > start.len() && even * 4 < odd => (UTF_16LE, 0),
            (even, odd) if even * 4 > start.len() && odd * 4 < even => (UTF_16BE, 0),
            _ => (UTF_8, 0),
        }
    })
}

/// The text, with `\n` for every kind of line end.
pub fn decode(bytes: Vec<u8>) -> Decoded {
    let decoded = characters(bytes);
    Decoded { text: with_plain_line_ends(decoded.text), ..decoded }
}

/// The same, but with the line ends as they are.
pub fn characters(mut bytes: Vec<u8>) -> Decoded {
    let (encoding, mark) = detect(&bytes);
    bytes.drain(..mark);
    let mut first_guess = None;
    let text = match encoding == UTF_8 {
        false => encoding.decode_without_bom_handling(&bytes).0.into_owned(),
        true => String::from_utf8(bytes).unwrap_or_else(|error| {
            // Text pasted from two sources may be partly UTF-8, so only the other bytes are guessed at.
            let mut text = String::new();
            for chunk in error.as_bytes().utf8_chunks() {
                text.push_str(chunk.valid());
                first_guess.get_or_insert_with(|| text.replace("\r\n", "\n").len());
                text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
            }
            text
        }),
    };
    Decoded { text, first_guess }
}

fn with_plain_line_ends(text: String) -> String {
    const OTHERS: [char; 4] = ['\r', '\u{85}', '\u{2028}', '\u{2029}'];
    let is_plain = memchr::memchr(b'\r', text.as_bytes()).is_none()
        && !text.ends_with('\u{1a}')
        && (text.is_ascii() || !["\u{85}", "\u{2028}", "\u{2029}"].iter().any(|end| text.contains(end)));
    if is_plain {
        text
    } else {
        text.trim_end_matches('\u{1a}').replace("\r\r\n", "\n").replace("\r\n", "\n").replace(OTHERS, "\n")
    }
}
