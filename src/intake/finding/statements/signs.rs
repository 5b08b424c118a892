//! Names and signs in code that may not parse.

/// The places where `sign` stands outside all brackets and strings.
pub fn places_of<'a>(text: &'a str, sign: &'a str) -> impl Iterator<Item = usize> {
    outside_brackets(text).filter(move |at| text[*at..].starts_with(sign))
}

/// The places of the characters that are outside all brackets and strings. Opening brackets are among them.
pub fn outside_brackets(text: &str) -> impl Iterator<Item = usize> {
    let mut depth: usize = 0;
    let mut is_in_string = false;
    let mut skips_to = 0;
    text.char_indices().filter_map(move |(at, c)| {
        let was_outside = depth == 0 && !is_in_string && at >= skips_to;
        let rest = &text.as_bytes()[at..];
        match c {
            _ if at < skips_to => {}
            '\\' if is_in_string => skips_to = at + 2,
            '"' => is_in_string = !is_in_string,
            _ if is_in_string => {}
            '\'' if rest.len() > 2 && rest[2] == b'\'' && b"()[]{}\":=".contains(&rest[1]) => skips_to = at + 3,
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        if was_outside { Some(at) } else { None }
    })
}

/// The places of `sign`, a single character, where it is not part of a longer operator.
pub fn places_of_lone<'a>(text: &'a str, sign: &'a str) -> impl Iterator<Item = usize> {
    const SYMBOLS: [char; 7] = [':', '=', '<', '>', '/', '!', '|'];
    places_of(text, sign).filter(|at| !text[..*at].ends_with(SYMBOLS) && !text[at + 1..].starts_with([':', '=', '>']))
}

/// What is inside the round brackets, if they enclose all of the text.
pub fn inside_brackets(text: &str) -> Option<&str> {
    let inner = text.strip_prefix('(')?.strip_suffix(')')?;
    if outside_brackets(text).count() == 1 { Some(inner.trim()) } else { None }
}

/// The name that the text starts with, and what follows it. An operator's name is without its brackets.
pub fn split_name(text: &str) -> Option<(&str, &str)> {
    if let Some(after_bracket) = text.strip_prefix('(') {
        let (operator, rest) = after_bracket.split_once(')')?;
        let operator = operator.trim();
        let is_symbol = |c: char| c.is_ascii_punctuation() && !"()[]{},;'\"_".contains(c);
        return if !operator.is_empty() && operator.chars().all(is_symbol) { Some((operator, rest)) } else { None };
    }
    if !text.starts_with(|c: char| (c.is_alphabetic() && c != 'λ') || c == '_') {
        return None;
    }
    let length = text.find(|c: char| !(c.is_alphanumeric() || "_'’".contains(c))).unwrap_or(text.len());
    Some(text.split_at(length))
}

/// The names, if the text is only names with commas between them.
pub fn names_in(text: &str) -> Vec<&str> {
    let mut names = Vec::new();
    for piece in text.split(',') {
        match split_name(piece.trim()) {
            Some((name, "")) => names.push(name),
            _ => return Vec::new(),
        }
    }
    names
}

/// The start of a definition, as in `let rec f x : τ = …`, `fun f x = …` and `f x = …`.
pub struct DefinitionHead<'a> {
    pub name: &'a str,
    /// All between the name and the `=`.
    pub parameters: &'a str,
    pub body: &'a str,
}

pub fn definition_head(code: &str) -> Option<DefinitionHead<'_>> {
    let mut text = code;
    for keyword in ["let ", "val ", "fun ", "and ", "rec "] {
        text = text.strip_prefix(keyword).unwrap_or(text).trim_start();
    }
    let (name, rest) = split_name(text)?;
    let equals = places_of_lone(rest, "=").next()?;
    Some(DefinitionHead { name, parameters: rest[..equals].trim(), body: rest[equals + 1..].trim() })
}
