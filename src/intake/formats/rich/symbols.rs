//! Fonts from before Unicode, which show other signs than the characters that are stored.

use super::formula::UNREADABLE;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Font {
    Ordinary,
    Symbol,
    Wingdings,
    OtherSigns,
}

impl Font {
    pub fn named(name: &str) -> Font {
        const OTHER_SIGNS: [&str; 5] = ["wingdings", "webdings", "zapf dingbats", "zapfdingbats", "mt extra"];
        let name = name.to_ascii_lowercase();
        // LibreOffice tells two declarations of one font apart by a digit.
        match name.trim_end_matches(|c: char| c.is_ascii_digit()) {
            "symbol" => Font::Symbol,
            "wingdings" => Font::Wingdings,
            other if OTHER_SIGNS.contains(&other.trim_end()) => Font::OtherSigns,
            _ => Font::Ordinary,
        }
    }

    /// What this font shows for a character.
    pub fn shown(self, c: char) -> char {
        let code = match c {
            '\u{a0}' => return ' ',
            ' '..='\u{ff}' | '\u{f020}'..='\u{f0ff}' => c as u8,
            _ => return c,
        };
        match (self, code) {
            (Font::Ordinary, _) => c,
            (_, b' ') => ' ',
            (Font::Symbol, _) => in_symbol_font(code),
            // Word puts these in place of `-->`, `==>` and `<--`.
            (Font::Wingdings, 0xe0 | 0xe8) => '→',
            (Font::Wingdings, 0xdf) => '←',
            (Font::Wingdings | Font::OtherSigns, _) => UNREADABLE,
        }
    }
}

fn in_symbol_font(code: u8) -> char {
    const CAPITALS: &str = "ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ";
    // The font has both shapes of phi, at `f` and `j`.
    const SMALL_LETTERS: &str = "αβχδεφγηιϕκλμνοπθρστυϖωξψζ";
    match code {
        b'A'..=b'Z' => CAPITALS.chars().nth(usize::from(code - b'A')).unwrap_or(UNREADABLE),
        b'a'..=b'z' => SMALL_LETTERS.chars().nth(usize::from(code - b'a')).unwrap_or(UNREADABLE),
        0x22 => '∀',
        0x24 => '∃',
        0x27 => '∋',
        0x5e => '⊥',
        0xa2 => '′',
        0xac => '←',
        0xae => '→',
        0xb0 => '°',
        0xb2 => '″',
        0xb4 => '×',
        0xb7 => '•',
        0xb9 => '≠',
        0xba => '≡',
        0xc6 => '∅',
        0xc8 => '∪',
        0xce => '∈',
        0xde => '⇒',
        0xe1 => '⟨',
        0xf1 => '⟩',
        0x20..=0x3f | b'[' | b']' | b'_' | b'{'..=b'}' => char::from(code),
        _ => UNREADABLE,
    }
}
