//! Gradescope's "Export submissions": folders named by number, and a YAML file that says whose each one is.

use rustc_hash::{FxHashMap, FxHashSet};
use yaml_rust2::parser::{Event, Parser};

use super::platforms::{Platform, Upload};

pub const METADATA: &str = "submission_metadata.yml";

/// For each folder, its submitters. A student is known by their student id, or else by their email address.
pub fn submitters(metadata: &str) -> Result<FxHashMap<String, Vec<Upload>>, String> {
    // Events are read one by one, since the file also holds autograder output that nobody needs in memory.
    let mut parser = Parser::new_from_str(metadata);
    // For each open mapping the key whose value is being read, and `None` for each open sequence.
    let mut open: Vec<Option<Option<String>>> = Vec::new();
    let (mut found, mut fields) = (FxHashMap::<String, Vec<Upload>>::default(), FxHashMap::<String, String>::default());
    loop {
        let event = parser.next_token().map_err(|error| error.to_string())?.0;
        let folder = match &open[..] {
            [Some(Some(folder)), Some(Some(key)), None, Some(_)] if key == ":submitters" => Some(folder.clone()),
            _ => None,
        };
        match (event, open.last_mut()) {
            (Event::StreamEnd, _) => return Ok(with_distinct_ids(found)),
            (Event::MappingStart(..), _) => open.push(Some(None)),
            (Event::SequenceStart(..), _) => open.push(None),
            (Event::Scalar(text, ..), Some(Some(key @ None))) => *key = Some(text),
            (Event::Scalar(text, ..), Some(Some(key))) => {
                fields.extend(key.take().zip(Some(text)).filter(|_| folder.is_some()))
            }
            (Event::Alias(_), Some(Some(key))) => *key = None,
            (Event::MappingEnd | Event::SequenceEnd, _) => {
                open.pop();
                open.last_mut().into_iter().flatten().for_each(|key| *key = None);
                if let Some(folder) = folder {
                    let field = |key: &str| {
                        fields.get(key).map(String::as_str).filter(|value| !["", "~", "null"].contains(value))
                    };
                    let upload = Upload::new(
                        Platform::Gradescope,
                        field(":sid").or(field(":email")).unwrap_or(&folder),
                        field(":name"),
                        "",
                    );
                    let email = field(":email").map(str::to_owned);
                    found.entry(folder).or_default().push(Upload { email, ..upload });
                    fields.clear();
                }
            }
            _ => {}
        }
    }
}

/// A student id that two people have, such as `N/A`, gives way to the email address.
fn with_distinct_ids(mut found: FxHashMap<String, Vec<Upload>>) -> FxHashMap<String, Vec<Upload>> {
    let mut emails = FxHashMap::<String, FxHashSet<Option<String>>>::default();
    for upload in found.values().flatten() {
        emails.entry(upload.id.clone()).or_default().insert(upload.email.clone());
    }
    for upload in found.values_mut().flatten() {
        if let Some(email) = upload.email.as_ref().filter(|_| emails[&upload.id].len() > 1) {
            upload.id.clone_from(email);
        }
    }
    found
}
