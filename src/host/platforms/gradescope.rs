//! Gradescope's "Export submissions": folders named by number, and a YAML file that says whose each one is.

use rustc_hash::{FxHashMap, FxHashSet};
use yaml_rust2::ScanError;
use yaml_rust2::parser::{Event, Parser};

use crate::intake::upload::{Platform, Upload};

pub const METADATA: &str = "submission_metadata.yml";

/// For each folder, its submitters.
type Submitters = FxHashMap<String, Vec<Upload>>;

#[derive(Default)]
struct MetadataReader {
    /// The collections that have started and not ended, the outermost first.
    open: Vec<Collection>,
    /// The keys and values of the submitter who is being read.
    fields: FxHashMap<String, String>,
    submitters: Submitters,
}

enum Collection {
    /// With the key whose value is being read.
    Mapping(Option<String>),
    Sequence,
}

/// A student is known by their student id, or else by their email address.
pub fn submitters(metadata: &str) -> Result<Submitters, ScanError> {
    // Events are read one by one, since the file also holds autograder output that nobody needs in memory.
    let mut parser = Parser::new_from_str(metadata);
    let mut reader = MetadataReader::default();
    loop {
        let (event, _) = parser.next_token()?;
        match event {
            Event::StreamEnd => return Ok(with_distinct_ids(reader.submitters)),
            Event::MappingStart(..) => reader.open.push(Collection::Mapping(None)),
            Event::SequenceStart(..) => reader.open.push(Collection::Sequence),
            Event::Scalar(text, ..) => reader.scalar(text),
            Event::Alias(_) => reader.end_value(),
            Event::MappingEnd | Event::SequenceEnd => reader.end_collection(),
            _ => {}
        }
    }
}

impl MetadataReader {
    /// The folder whose submitter is being read, if one is.
    fn current_folder(&self) -> Option<&str> {
        use Collection::{Mapping, Sequence};
        match &self.open[..] {
            [Mapping(Some(folder)), Mapping(Some(key)), Sequence, Mapping(_)] if key == ":submitters" => Some(folder),
            _ => None,
        }
    }

    fn scalar(&mut self, text: String) {
        let Some(Collection::Mapping(current_key)) = self.open.last_mut() else { return };
        let Some(key) = current_key.take() else {
            *current_key = Some(text);
            return;
        };
        if self.current_folder().is_some() {
            self.fields.insert(key, text);
        }
    }

    fn end_collection(&mut self) {
        if let Some(folder) = self.current_folder() {
            let id = self.field(":sid").or(self.field(":email")).unwrap_or(folder);
            let mut upload = Upload::new(Platform::Gradescope, id, self.field(":name"), "");
            upload.email = self.field(":email").map(str::to_owned);
            self.submitters.entry(folder.to_owned()).or_default().push(upload);
            self.fields.clear();
        }
        self.open.pop();
        self.end_value();
    }

    /// In a mapping, what comes next is a key.
    fn end_value(&mut self) {
        if let Some(Collection::Mapping(current_key)) = self.open.last_mut() {
            *current_key = None;
        }
    }

    fn field(&self, key: &str) -> Option<&str> {
        let value = self.fields.get(key)?.as_str();
        if ["", "~", "null"].contains(&value) { None } else { Some(value) }
    }
}

/// A student id that two people have, such as `N/A`, gives way to the email address.
fn with_distinct_ids(mut submitters: Submitters) -> Submitters {
    let mut emails_by_id: FxHashMap<String, FxHashSet<Option<String>>> = FxHashMap::default();
    for upload in submitters.values().flatten() {
        emails_by_id.entry(upload.id.clone()).or_default().insert(upload.email.clone());
    }
    for upload in submitters.values_mut().flatten() {
        if emails_by_id[&upload.id].len() > 1
            && let Some(email) = &upload.email
        {
            upload.id = email.clone();
        }
    }
    submitters
}
