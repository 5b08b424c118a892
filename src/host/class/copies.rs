//! Students whose names differ only as a browser or a file manager renames a second copy: `hal` and `hal (1)`.

use rustc_hash::FxHashMap;

use super::bundle::Bundle;

const WORDS_FOR_A_COPY: [&str; 6] = ["copy", "copia", "cópia", "copie", "kopie", "kopia"];

/// They stay apart, since they may be two people, but each is told of the other. `positions` finds a bundle by its id.
pub fn note_namesakes(bundles: &mut [Bundle], positions: &FxHashMap<String, usize>) {
    let mut first_copies: FxHashMap<String, usize> = FxHashMap::default();
    for position in 0..bundles.len() {
        if bundles[position].platform.is_some() {
            continue;
        }
        let Some(original) = original_name(&bundles[position].id) else { continue };
        let other = match positions.get(original) {
            Some(other) => *other,
            None => *first_copies.entry(original.to_owned()).or_insert(position),
        };
        if other != position {
            bundles[position].parts[0].namesake = Some(bundles[other].id.as_str().into());
            bundles[other].parts[0].namesake = Some(bundles[position].id.as_str().into());
        }
    }
}

/// The `hal` of `hal (1)`, `hal[1]`, `hal - Copy` or `hal copy 2`.
fn original_name(id: &str) -> Option<&str> {
    let unnumbered = without_number_in_brackets(id);
    let name = unnumbered.unwrap_or(id).trim_end_matches(|c: char| c.is_ascii_digit()).trim_end();
    if let Some((original, last_word)) = name.rsplit_once(' ')
        && WORDS_FOR_A_COPY.contains(&last_word.to_lowercase().as_str())
    {
        return Some(original.trim_end_matches([' ', '-']));
    }
    unnumbered
}

/// A longer number is more likely to be a student's own.
fn without_number_in_brackets(id: &str) -> Option<&str> {
    let (name, number) = id.strip_suffix([')', ']'])?.rsplit_once(['(', '['])?;
    let is_a_count = (1..=2).contains(&number.len()) && number.bytes().all(|byte| byte.is_ascii_digit());
    if is_a_count { Some(name.trim_end()) } else { None }
}
