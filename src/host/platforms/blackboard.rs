//! Blackboard's names: `Title_user_attempt_2026-03-02-09-14-07_file`, or for a receipt the same with `.txt` at the end.

use rustc_hash::FxHashMap;

use super::{read_text, uploads_from};
use crate::host::class::bundle::Part;
use crate::intake::upload::{Platform, Upload};

/// What the receipts of a download say.
#[derive(Default)]
struct Receipts {
    /// The student's name for each `Title_user`.
    names: FxHashMap<String, String>,
    /// Each with its final `_`.
    titles: Vec<String>,
}

/// Until [`split_titles_from_users`] has run, the id is `Title_user`.
pub fn recognise(entry: &str) -> Option<Upload> {
    let (who, rest) = entry.split_once("_attempt_")?;
    let (stamp, file) = rest.split_at_checked("2026-03-02-09-14-07".len())?;
    let attempt = stamp.replace('-', "").parse().ok()?;
    let upload = Upload::new(Platform::Blackboard, who, None, file.trim_start_matches('_'));
    Some(Upload { attempt, is_receipt: file == ".txt", ..upload })
}

/// Both a title and a user name may hold `_`. A receipt tells where one ends; failing that, what the entries share does.
pub fn split_titles_from_users(uploads: &mut [Option<Upload>], parts: &[Part]) {
    let receipts = read_receipts(uploads, parts);
    let mut everyone: Vec<String> =
        uploads_from(Platform::Blackboard, uploads).map(|upload| upload.id.clone()).collect();
    everyone.sort();
    everyone.dedup();
    for upload in uploads_from(Platform::Blackboard, uploads) {
        let title_length = title_length(&upload.id, &receipts, &everyone);
        upload.name = receipts.names.get(&upload.id).cloned();
        upload.id = upload.id[title_length..].to_owned();
    }
}

fn read_receipts(uploads: &[Option<Upload>], parts: &[Part]) -> Receipts {
    let mut receipts = Receipts::default();
    for (upload, part) in uploads.iter().zip(parts) {
        if let Some(upload) = upload
            && upload.is_receipt
            && let Ok(text) = read_text(part)
            && let Some((name, user)) = name_and_user(&text)
            && let Some(title) = upload.id.strip_suffix(user)
            && title.ends_with('_')
        {
            receipts.names.insert(upload.id.clone(), name.to_owned());
            receipts.titles.push(title.to_owned());
        }
    }
    receipts.titles.dedup();
    receipts
}

/// A receipt starts with the line `Name: Ada Lovelace (ada)`.
fn name_and_user(receipt: &str) -> Option<(&str, &str)> {
    let (_, value) = receipt.lines().next()?.split_once(':')?;
    value.trim().strip_suffix(')')?.rsplit_once(" (")
}

/// How much of `who`, a `Title_user`, is the title and its `_`. `everyone` has all of those, sorted.
fn title_length(who: &str, receipts: &Receipts, everyone: &[String]) -> usize {
    let known_titles = receipts.titles.iter().filter(|title| who.starts_with(*title));
    if let Some(longest) = known_titles.map(String::len).max() {
        return longest;
    }
    let mut possible_titles = who.match_indices('_').map(|(at, _)| &who[..=at]);
    let Some(mut title) = possible_titles.next() else { return 0 };
    // A lone entry has nothing to be compared with, but a title that has spaces is unlikely to have a `_` too.
    if everyone.len() == 1 && title.contains(' ') {
        return title.len();
    }
    let sharers = count_starting_with(title, everyone);
    for longer in possible_titles {
        if count_starting_with(longer, everyone) != sharers {
            break;
        }
        title = longer;
    }
    title.len()
}

fn count_starting_with(prefix: &str, sorted: &[String]) -> usize {
    let first = sorted.partition_point(|other| other.as_str() < prefix);
    sorted[first..].partition_point(|other| other.starts_with(prefix))
}
