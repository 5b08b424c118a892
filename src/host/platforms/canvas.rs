//! Canvas's names: `name[_LATE]_30125_884201_file`, `name_30125_text.html`, or `[LATE_]anon_k7Qz2_884201_file`.

use rustc_hash::FxHashMap;

use super::is_number;
use crate::intake::file_names::{extension, stem};
use crate::intake::upload::{Platform, Upload};

/// What Canvas calls a hand-in that is not an attachment.
const PAGES: [&str; 2] = ["text.html", "link.html"];

/// Which of the pieces of a name is the user's id.
struct IdPlace {
    index: usize,
    is_ambiguous: bool,
}

pub fn recognise(entry: &str) -> Option<Upload> {
    let pieces: Vec<&str> = entry.split('_').collect();
    let first_word = pieces.iter().position(|piece| !is_late_mark(piece))?;
    let is_anonymous = pieces[first_word] == "anon";
    let place = if is_anonymous { IdPlace { index: first_word + 1, is_ambiguous: false } } else { find_id(&pieces)? };
    let id = pieces.get(place.index)?;
    let before_id = &pieces[..place.index];

    let words: Vec<&str> = before_id.iter().copied().filter(|piece| !is_late_mark(piece)).collect();
    let name = words.join("_");
    if !name.chars().all(may_be_in_a_name) {
        return None;
    }
    let (attempt, file) = match &pieces[place.index + 1..] {
        [page] if PAGES.contains(page) => (0, page.to_string()),
        [attachment, file @ ..] if is_number(attachment) && !file.is_empty() => {
            (attachment.parse().ok()?, file.join("_"))
        }
        _ => return None,
    };
    let name = if is_anonymous { None } else { Some(name.as_str()) };
    Some(Upload {
        is_late: before_id.iter().any(|piece| is_late_mark(piece)),
        attempt,
        series: series(&file),
        is_ambiguous: place.is_ambiguous,
        ..Upload::new(Platform::Canvas, id, name, &file)
    })
}

/// `ada_2026_03_hw1.txt` looks like Canvas, until `bob_2026_03_hw1.txt` has the same "id".
pub fn reject_lookalikes(uploads: &mut [Option<Upload>]) {
    if !has_one_id_for_two_names(uploads) {
        return;
    }
    for place in uploads {
        if place.as_ref().is_some_and(|upload| upload.platform == Platform::Canvas) {
            *place = None;
        }
    }
}

fn has_one_id_for_two_names(uploads: &[Option<Upload>]) -> bool {
    let mut names = FxHashMap::default();
    for upload in uploads.iter().flatten().filter(|upload| upload.platform == Platform::Canvas) {
        if let Some(other_name) = names.insert(&upload.id, &upload.name)
            && *other_name != upload.name
        {
            return true;
        }
    }
    false
}

fn is_late_mark(piece: &str) -> bool {
    piece.eq_ignore_ascii_case("late")
}

/// Canvas writes names in lower case and without signs.
fn may_be_in_a_name(c: char) -> bool {
    c == '_' || ((c.is_alphanumeric() || !c.is_ascii()) && !c.is_uppercase())
}

/// A group's name may end in numbers, and a file's may start with them; Canvas's own are seldom short.
fn find_id(pieces: &[&str]) -> Option<IdPlace> {
    let indices: Vec<usize> = (1..pieces.len()).filter(|index| could_start_at_the_id(&pieces[*index..])).collect();
    let first_long = indices.iter().find(|index| pieces[**index].len() > 2);
    let index = *first_long.or(indices.last())?;
    Some(IdPlace { index, is_ambiguous: indices.len() > 1 && pieces[index].len() < 4 })
}

fn could_start_at_the_id(pieces: &[&str]) -> bool {
    let [id, next, file @ ..] = pieces else { return false };
    let is_attachment = is_number(next) && !file.is_empty();
    is_number(id) && (is_attachment || PAGES.contains(next))
}

/// The file's name without the `-1`, `-2` that Canvas adds when it is uploaded again.
fn series(file: &str) -> String {
    let first_stem = match stem(file).rsplit_once('-') {
        Some((first_stem, count)) if is_number(count) => first_stem,
        _ => stem(file),
    };
    format!("{first_stem}.{}", extension(file))
}
