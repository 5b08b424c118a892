//! Characters that look alike and mean the same, and the names of Greek letters.

use unicode_normalization::UnicodeNormalization;

/// The plain character that `c` stands for. Two characters fold together only if a reader would take them as one.
#[inline]
pub fn fold(c: char) -> char {
    match c {
        '`' => '\'',
        '\0'..='\x7f' => c,
        _ => fold_beyond_ascii(c),
    }
}

fn fold_beyond_ascii(c: char) -> char {
    match c {
        '→' | '×' | 'α'..='ξ' | 'π'..='ω' => c,
        '‘' | '’' | '‚' | '‛' | '´' | '′' | 'ʼ' | 'ʹ' | 'ˊ' | '＇' => '\'',
        '“' | '”' | '„' | '″' => '"',
        '‐' | '‑' | '‒' | '–' | '—' | '−' => '-',
        '⟶' | '➔' | '➜' | '➝' | '➞' | '⭢' | '🡒' | '🡢' | '🡪' | '⇾' | '\u{f0e0}' | '\u{f0ae}' => {
            '→'
        }
        '✕' | '⨯' | '∗' | '✖' => '×',
        '∶' => ':',
        c if c.is_whitespace() => ' ',
        // Subscripts, full-width forms, mathematical letters, and Greek variants. Superscripts and ℕ mean more.
        '₀'..='₉' | '\u{ff01}'..='\u{ff5e}' | '\u{1d400}'..='\u{1d7ff}' | 'ϵ' | 'ϕ' | 'ϑ' | 'ℎ' | '\u{37e}' => {
            fold_compatibility_form(c)
        }
        _ => fold_look_alike(c),
    }
}

fn fold_compatibility_form(c: char) -> char {
    let plain = std::iter::once(c).nfkc().next().unwrap_or(c);
    if plain == c || is_double_struck(c) {
        return c;
    }
    fold(plain)
}

/// Letters of other alphabets that are drawn like a Latin or Greek one.
fn fold_look_alike(c: char) -> char {
    const LOOK_ALIKES: &str = "аеорсхуіѕјАВЕКМНОРСТХУΑΒΕΖΗΙΚΜΝΟΡΤΥΧοɑµ⍺∝";
    const PLAIN: &str = "aeopcxyisjABEKMHOPCTXYABEZHIKMNOPTYXoαμαα";
    for (look_alike, plain) in LOOK_ALIKES.chars().zip(PLAIN.chars()) {
        if look_alike == c {
            return plain;
        }
    }
    c
}

/// A mark that is drawn over or under the letter before it, and makes that another letter.
pub fn is_accent(c: char) -> bool {
    matches!(c, '\u{300}'..='\u{36f}' | '\u{20d7}')
}

/// Letters like 𝔹, which name a set and are not the plain letter.
pub fn is_double_struck(c: char) -> bool {
    matches!(c, '\u{1d538}'..='\u{1d56b}')
}

pub const GREEK: [(&str, char); 24] = [
    ("alpha", 'α'),
    ("beta", 'β'),
    ("gamma", 'γ'),
    ("delta", 'δ'),
    ("epsilon", 'ε'),
    ("zeta", 'ζ'),
    ("eta", 'η'),
    ("theta", 'θ'),
    ("iota", 'ι'),
    ("kappa", 'κ'),
    ("lambda", 'λ'),
    ("mu", 'μ'),
    ("nu", 'ν'),
    ("xi", 'ξ'),
    ("omicron", 'o'),
    ("pi", 'π'),
    ("rho", 'ρ'),
    ("sigma", 'σ'),
    ("tau", 'τ'),
    ("upsilon", 'υ'),
    ("phi", 'φ'),
    ("chi", 'χ'),
    ("psi", 'ψ'),
    ("omega", 'ω'),
];

/// The Greek letter called `name`, a capital if the name starts with one.
pub fn greek_letter(name: &str) -> Option<char> {
    let (_, letter) = GREEK.iter().find(|(known, _)| known.eq_ignore_ascii_case(name))?;
    if name.starts_with(char::is_uppercase) { letter.to_uppercase().next() } else { Some(*letter) }
}

/// The length of the `(* … *)` comment that `text` starts with, or nothing if it is never closed.
pub fn nested_comment_length(text: &str, open: &str, close: &str) -> Option<usize> {
    let mut at = 0;
    let mut depth = 0;
    while at < text.len() {
        let rest = &text.as_bytes()[at..];
        if rest.starts_with(open.as_bytes()) {
            at += open.len();
            depth += 1;
        } else if rest.starts_with(close.as_bytes()) {
            at += close.len();
            depth -= 1;
            if depth <= 0 {
                return Some(at);
            }
        } else {
            at += 1;
        }
    }
    None
}
