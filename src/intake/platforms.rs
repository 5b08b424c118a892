//! What the names in a download from Moodle, Canvas, Blackboard or Brightspace say about whose each entry is.

use rustc_hash::{FxHashMap, FxHashSet};

use super::split_extension;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Platform {
    Moodle,
    Canvas,
    Blackboard,
    Brightspace,
    Gradescope,
}

#[derive(Clone, Debug)]
pub struct Upload {
    pub platform: Platform,
    pub id: String,
    pub name: Option<String>,
    pub is_late: bool,
    /// The student's own name for the file, if the entry is one.
    pub file: String,
    /// Later attempts are higher.
    pub attempt: u64,
    /// An attempt certainly replaces those of the same series. Canvas does not say which files were handed in together.
    pub series: String,
    pub is_receipt: bool,
    /// Another id that the platform gives for the student.
    pub email: Option<String>,
    /// Whether the entry's name could also be read as another student's.
    pub is_ambiguous: bool,
}

impl Upload {
    pub fn new(platform: Platform, id: &str, name: Option<&str>, file: &str) -> Upload {
        let (id, name) = (id.to_owned(), name.map(str::to_owned));
        Upload {
            platform,
            id,
            name,
            is_late: false,
            file: file.to_owned(),
            attempt: 0,
            series: String::new(),
            is_receipt: false,
            email: None,
            is_ambiguous: false,
        }
    }
}

/// Recognises each name, given whether it is a folder's. `receipt` gives the text of the entry with an index.
pub fn recognise(names: &[(&str, bool)], receipt: impl Fn(usize) -> Option<String>) -> Vec<Option<Upload>> {
    let one = |(name, is_folder): &(&str, bool)| {
        moodle(name)
            .or_else(|| blackboard(name))
            .or_else(|| brightspace(name))
            .or_else(|| canvas(name).filter(|_| !is_folder))
    };
    let mut uploads: Vec<Option<Upload>> = names.iter().map(one).collect();
    reject_false_canvas(&mut uploads);
    split_blackboard_users(&mut uploads, receipt);
    forget_partial_orders(&mut uploads);
    uploads
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// `Name_4711_assignsubmission_file`, perhaps followed by `_` and the file's name.
fn moodle(entry: &str) -> Option<Upload> {
    let (who, rest) = entry.split_once("_assignsubmission_")?;
    let (name, id) = who.rsplit_once('_').filter(|(_, id)| is_number(id)).unwrap_or((who, who));
    Some(Upload::new(Platform::Moodle, id, Some(name), rest.split_once('_').map_or("", |(_, file)| file)))
}

/// `name[_LATE]_30125_884201_file`, `name_30125_text.html`, or `[LATE_]anon_k7Qz2_884201_file`.
fn canvas(entry: &str) -> Option<Upload> {
    let parts: Vec<&str> = entry.split('_').collect();
    let is_late = |part: &&str| part.eq_ignore_ascii_case("late");
    let is_anonymous = parts.iter().find(|part| !is_late(part)) == Some(&"anon");
    let (at, is_ambiguous) =
        if is_anonymous { (parts.iter().position(|part| *part == "anon")? + 1, false) } else { canvas_id(&parts)? };
    let (before, id, after) = (&parts[..at], parts.get(at)?, &parts[at + 1..]);
    let name = before.iter().filter(|part| !is_late(part)).copied().collect::<Vec<_>>().join("_");
    let (attempt, file) = match after {
        ["text.html" | "link.html"] => (0, after[0].to_owned()),
        [attachment, file @ ..] if is_number(attachment) && !file.is_empty() => {
            (attachment.parse().ok()?, file.join("_"))
        }
        _ => return None,
    };
    // Canvas adds `-1`, `-2` to the name of a file that is uploaded again.
    let (stem, extension) = split_extension(&file);
    let series = format!(
        "{}.{extension}",
        stem.rsplit_once('-').filter(|(_, count)| is_number(count)).map_or(stem, |(stem, _)| stem)
    );
    let upload = Upload::new(Platform::Canvas, id, Some(name.as_str()).filter(|_| !is_anonymous), &file);
    name.chars().all(|c| c == '_' || (c.is_alphanumeric() || !c.is_ascii()) && !c.is_uppercase()).then(|| Upload {
        is_late: before.iter().any(is_late),
        attempt,
        series,
        is_ambiguous,
        ..upload
    })
}

/// Which part is the user's id, and whether that is in doubt. A group's name may end in numbers, and a file's may start
/// with them; Canvas's own are seldom short.
fn canvas_id(parts: &[&str]) -> Option<(usize, bool)> {
    let is_id = |at: &usize| {
        is_number(parts[*at])
            && matches!(parts[at + 1..], [next, ref file @ ..] if is_number(next) && !file.is_empty() || ["text.html", "link.html"].contains(&next))
    };
    let places: Vec<usize> = (1..parts.len()).filter(is_id).collect();
    let at = *places.iter().find(|at| parts[**at].len() > 2).or(places.last())?;
    Some((at, places.len() > 1 && parts[at].len() < 4))
}

/// If the date of one attempt cannot be read, none of that student's is known to be the latest.
fn forget_partial_orders(uploads: &mut [Option<Upload>]) {
    let is_undated = |upload: &&Upload| upload.platform == Platform::Brightspace && upload.attempt == 0;
    let undated: FxHashSet<String> =
        uploads.iter().flatten().filter(is_undated).map(|upload| upload.id.clone()).collect();
    uploads.iter_mut().flatten().filter(|upload| undated.contains(&upload.id)).for_each(|upload| upload.attempt = 0);
}

/// `ada_2026_03_hw1.txt` looks like Canvas, until `bob_2026_03_hw1.txt` has the same "id".
fn reject_false_canvas(uploads: &mut [Option<Upload>]) {
    let mut names = FxHashMap::default();
    let mut of_canvas = uploads.iter().flatten().filter(|upload| upload.platform == Platform::Canvas);
    if of_canvas.any(|upload| *names.entry(&upload.id).or_insert(&upload.name) != &upload.name) {
        uploads.iter_mut().for_each(|upload| drop(upload.take_if(|upload| upload.platform == Platform::Canvas)));
    }
}

/// `Title_user_attempt_2026-03-02-09-14-07_file`, or a receipt without the `_file`. For now the id is `Title_user`.
fn blackboard(entry: &str) -> Option<Upload> {
    let (who, rest) = entry.split_once("_attempt_")?;
    let (stamp, file) = rest.split_at_checked("2026-03-02-09-14-07".len())?;
    let attempt = stamp.replace('-', "").parse().ok()?;
    Some(Upload {
        attempt,
        is_receipt: file == ".txt",
        ..Upload::new(Platform::Blackboard, who, None, file.trim_start_matches('_'))
    })
}

/// Both a title and a user name may hold `_`. A receipt tells where one ends; failing that, what the entries share does.
fn split_blackboard_users(uploads: &mut [Option<Upload>], receipt: impl Fn(usize) -> Option<String>) {
    let (mut people, mut titles, mut all) = (FxHashMap::default(), Vec::new(), Vec::new());
    for (index, upload) in uploads.iter().enumerate() {
        let Some(upload) = upload.as_ref().filter(|upload| upload.platform == Platform::Blackboard) else { continue };
        all.push(upload.id.clone());
        let text = upload.is_receipt.then(|| receipt(index)).flatten().unwrap_or_default();
        let person =
            text.lines().next().and_then(|line| line.split_once(':')?.1.trim().strip_suffix(')')?.rsplit_once(" ("));
        if let Some((name, title)) = person
            .and_then(|(name, user)| Some((name, upload.id.strip_suffix(user).filter(|title| title.ends_with('_'))?)))
        {
            people.insert(upload.id.clone(), name.to_owned());
            titles.push(title.to_owned());
        }
    }
    titles.dedup();
    all.sort();
    all.dedup();
    for upload in uploads.iter_mut().flatten().filter(|upload| upload.platform == Platform::Blackboard) {
        let who = upload.id.as_str();
        let ends: Vec<usize> = who.match_indices('_').map(|(at, _)| at + 1).collect();
        let sharing = |end: usize| {
            let from = all.partition_point(|other| other.as_str() < &who[..end]);
            all[from..].partition_point(|other| other.starts_with(&who[..end]))
        };
        let by_receipt = titles.iter().filter(|title| who.starts_with(*title)).map(String::len).max();
        let by_spaces = ends.first().copied().filter(|end| who[..*end].contains(' '));
        let shared = || ends.iter().copied().take_while(|end| sharing(*end) == sharing(ends[0])).last();
        let title_length = by_receipt.or(by_spaces.filter(|_| all.len() == 1)).or_else(shared).unwrap_or(0);
        upload.name = people.get(who).cloned();
        upload.id = who[title_length..].to_owned();
    }
}

/// `123-456 - Name - Mar 2, 2026 914 AM`, perhaps followed by ` - file`.
fn brightspace(entry: &str) -> Option<Upload> {
    let (numbers, rest) = entry.split_once(" - ")?;
    let (id, _) = numbers.split_once('-').filter(|(id, folder)| is_number(id) && is_number(folder))?;
    let parts: Vec<&str> = rest.split(" - ").collect();
    let date = parts.iter().skip(1).position(|part| part.contains(|c: char| c.is_ascii_digit()))? + 1;
    let upload =
        Upload::new(Platform::Brightspace, id, Some(&parts[..date].join(" - ")), &parts[date + 1..].join(" - "));
    Some(Upload { attempt: moment(parts[date]).unwrap_or(0), ..upload })
}

/// A date and time with an English month or in ISO order, as a number that sorts. Any other could be misread.
fn moment(text: &str) -> Option<u64> {
    const MONTHS: [&str; 12] = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
    let text = text.to_lowercase();
    let numbers: Vec<&str> = text.split(|c: char| !c.is_ascii_digit()).filter(|digits| !digits.is_empty()).collect();
    let value = |digits: &str| digits.parse::<u16>().ok().map(u64::from);
    let (year, month, day, time) = match (MONTHS.iter().position(|month| text.contains(month)), &numbers[..]) {
        (Some(month), [day, year, time @ ..]) => (value(year)?, month as u64 + 1, value(day)?, time),
        (None, [year, month, day, time @ ..]) if year.len() == 4 => (value(year)?, value(month)?, value(day)?, time),
        _ => return None,
    };
    let (hour, minute) = match time {
        [hour, minute, ..] => (value(hour)?, value(minute)?),
        [joined] => (value(joined)? / 100, value(joined)? % 100),
        [] => (0, 0),
    };
    let letters: String = text.chars().filter(|c| c.is_alphanumeric()).collect();
    let hour = if letters.ends_with("pm") {
        hour % 12 + 12
    } else if letters.ends_with("am") {
        hour % 12
    } else {
        hour
    };
    Some([year, month, day, hour, minute].into_iter().fold(0, |stamp, part| stamp * 100 + part))
}

/// What a student typed into Blackboard's own text box.
pub fn typed_in_receipt(receipt: &str) -> Option<&str> {
    let (_, typed) = receipt.split_once("Submission Field:")?;
    Some(typed.rsplit_once("\nComments:").map_or(typed, |(typed, _)| typed))
        .filter(|typed| !typed.contains("There is no student submission"))
}
