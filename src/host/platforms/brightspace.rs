//! Brightspace's names: `123-456 - Name - Mar 2, 2026 914 AM`, perhaps followed by ` - file`.

use rustc_hash::FxHashSet;

use super::{is_number, uploads_from};
use crate::intake::upload::{Platform, Upload};

const MONTHS: [&str; 12] = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

/// The attempt of an upload whose date cannot be read.
const UNDATED: u64 = 0;

pub fn recognise(entry: &str) -> Option<Upload> {
    let (numbers, rest) = entry.split_once(" - ")?;
    let (id, folder) = numbers.split_once('-')?;
    if !is_number(id) || !is_number(folder) {
        return None;
    }
    let pieces: Vec<&str> = rest.split(" - ").collect();
    let date = (1..pieces.len()).find(|index| pieces[*index].contains(|c: char| c.is_ascii_digit()))?;
    let name = pieces[..date].join(" - ");
    let file = pieces[date + 1..].join(" - ");
    let upload = Upload::new(Platform::Brightspace, id, Some(&name), &file);
    Some(Upload { attempt: moment(pieces[date]).unwrap_or(UNDATED), ..upload })
}

/// If the date of one attempt cannot be read, none of that student's is known to be the latest.
pub fn forget_partial_orders(uploads: &mut [Option<Upload>]) {
    let mut undated_ids = FxHashSet::default();
    for upload in uploads_from(Platform::Brightspace, uploads) {
        if upload.attempt == UNDATED {
            undated_ids.insert(upload.id.clone());
        }
    }
    for upload in uploads.iter_mut().flatten() {
        if undated_ids.contains(&upload.id) {
            upload.attempt = UNDATED;
        }
    }
}

/// A date and time with an English month or in ISO order, as a number that sorts. Any other could be misread.
fn moment(text: &str) -> Option<u64> {
    let text = text.to_lowercase();
    let numbers: Vec<&str> = text.split(|c: char| !c.is_ascii_digit()).filter(|digits| !digits.is_empty()).collect();
    let month_index = MONTHS.iter().position(|month| text.contains(month));
    let (date, time) = match (month_index, &numbers[..]) {
        (Some(index), [day, year, time @ ..]) => (date_stamp(value(year)?, index as u64 + 1, value(day)?), time),
        (None, [year, month, day, time @ ..]) if year.len() == 4 => {
            (date_stamp(value(year)?, value(month)?, value(day)?), time)
        }
        _ => return None,
    };
    let (hour, minute) = match time {
        [hour, minute, ..] => (value(hour)?, value(minute)?),
        [joined] => (value(joined)? / 100, value(joined)? % 100),
        [] => (0, 0),
    };
    Some((date * 100 + hour_of_24(hour, &text)) * 100 + minute)
}

fn date_stamp(year: u64, month: u64, day: u64) -> u64 {
    (year * 100 + month) * 100 + day
}

fn hour_of_24(hour: u64, lower_case_text: &str) -> u64 {
    let letters: String = lower_case_text.chars().filter(|c| c.is_alphanumeric()).collect();
    if letters.ends_with("pm") {
        hour % 12 + 12
    } else if letters.ends_with("am") {
        hour % 12
    } else {
        hour
    }
}

/// Only small numbers are taken, so that no stamp overflows.
fn value(digits: &str) -> Option<u64> {
    let value: u16 = digits.parse().ok()?;
    Some(u64::from(value))
}
