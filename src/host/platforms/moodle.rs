//! Moodle's names: `Name_4711_assignsubmission_file`, perhaps followed by `_` and the file's name.

use super::is_number;
use crate::intake::upload::{Platform, Upload};

pub fn recognise(entry: &str) -> Option<Upload> {
    let (who, rest) = entry.split_once("_assignsubmission_")?;
    let (name, id) = match who.rsplit_once('_') {
        Some((name, id)) if is_number(id) => (name, id),
        _ => (who, who),
    };
    let file = rest.split_once('_').map_or("", |(_, file)| file);
    Some(Upload::new(Platform::Moodle, id, Some(name), file))
}
