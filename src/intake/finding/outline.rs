//! The ids of one sheet, which are all that finding knows of it.

use rustc_hash::FxHashMap;
use smol_str::StrExt;

use crate::base::Name;
use crate::base::text::is_invisible;
use crate::course::sheet::Sheet;

pub struct Outline {
    pub name: String,
    /// The id of each exercise, in order.
    pub ids: Vec<String>,
    /// By id in lower case. A stage has an id of its own, such as `4.rectify`.
    slots: FxHashMap<Name, Slot>,
    longest_id: usize,
}

/// An exercise, or one stage of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot {
    pub exercise: usize,
    pub stage: Option<&'static str>,
}

impl Outline {
    pub fn of_sheet(sheet: &Sheet) -> Outline {
        let mut outline = Outline::new(&sheet.name);
        for exercise in &sheet.exercises {
            outline.add_exercise(&exercise.id, exercise.questions[0].stages());
        }
        outline
    }

    pub fn new(name: &str) -> Outline {
        Outline { name: name.to_owned(), ids: Vec::new(), slots: FxHashMap::default(), longest_id: 0 }
    }

    pub fn add_exercise(&mut self, id: &str, stages: &[&'static str]) {
        let exercise = self.ids.len();
        for stage in stages {
            self.add_slot(&format!("{id}.{stage}"), Slot { exercise, stage: Some(stage) });
        }
        self.add_slot(id, Slot { exercise, stage: None });
        self.ids.push(id.to_owned());
    }

    fn add_slot(&mut self, id: &str, slot: Slot) {
        let id = id.to_lowercase_smolstr();
        self.longest_id = self.longest_id.max(id.len());
        self.slots.insert(id, slot);
    }

    /// The length in bytes of the longest id.
    pub fn longest_id(&self) -> usize {
        self.longest_id
    }

    /// Where the answer to `id` goes. Case, invisible characters and one zero in front make no difference.
    pub fn slot(&self, id: &str) -> Option<Slot> {
        if let Some(slot) = self.slots.get(id) {
            return Some(*slot);
        }
        let folded: Name = id.chars().filter(|c| !is_invisible(*c)).flat_map(char::to_lowercase).collect();
        if let Some(slot) = self.slots.get(&folded) {
            return Some(*slot);
        }
        let unpadded = id.strip_prefix('0')?;
        self.slots.get(unpadded).copied()
    }

    /// Whether some id starts with this whole number, as `1a` and `1.2` start with `1` and `10` does not.
    pub fn has_group(&self, group: &str) -> bool {
        let mut endings = self.ids.iter().filter_map(|id| id.strip_prefix(group));
        endings.any(|ending| !ending.starts_with(|c: char| c.is_ascii_digit()))
    }
}
