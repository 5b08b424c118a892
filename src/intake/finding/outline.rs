//! All that finding knows of a sheet: its ids, and the wording and subjects of its questions. It has no references.

use rustc_hash::FxHashMap;
use smol_str::StrExt;
use unicode_normalization::char::is_combining_mark;

use super::questions::Wording;
use super::subjects::Subjects;
use crate::base::Name;
use crate::base::text::is_invisible;
use crate::course::sheet::Sheet;

const MOST_BYTES_IN_A_STAGE: usize = 32;

pub struct Outline {
    pub name: String,
    /// The id of each exercise, in order.
    pub ids: Vec<String>,
    pub(super) wording: Wording,
    pub(super) subjects: Subjects,
    /// The index of each exercise, by its id in lower case.
    exercises: FxHashMap<Name, usize>,
    /// Whether each exercise is answered in stages, each under an id such as `4.rectify`.
    has_stages: Vec<bool>,
    longest_id: usize,
}

/// An exercise, or one stage of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot {
    pub exercise: usize,
    pub is_stage: bool,
}

impl Outline {
    pub fn of_sheet(sheet: &Sheet) -> Outline {
        let mut outline = Outline {
            name: sheet.name.clone(),
            ids: Vec::new(),
            wording: Wording::of_sheet(sheet),
            subjects: Subjects::of_sheet(sheet),
            exercises: FxHashMap::default(),
            has_stages: Vec::new(),
            longest_id: 0,
        };
        for exercise in &sheet.exercises {
            outline.add_exercise(&exercise.id, exercise.questions[0].stages());
        }
        outline
    }

    fn add_exercise(&mut self, id: &str, stages: &[&'static str]) {
        let folded = id.to_lowercase_smolstr();
        let room_for_a_stage = if stages.is_empty() { 0 } else { MOST_BYTES_IN_A_STAGE };
        self.longest_id = self.longest_id.max(folded.len() + room_for_a_stage);
        self.exercises.insert(folded, self.ids.len());
        self.has_stages.push(!stages.is_empty());
        self.ids.push(id.to_owned());
    }

    /// The length in bytes of the longest id.
    pub fn longest_id(&self) -> usize {
        self.longest_id
    }

    /// Where the answer to `id` goes. Any word may name a stage: what it means is for the reader of the answer to say.
    pub fn slot(&self, id: &str) -> Option<Slot> {
        if let Some(exercise) = self.exercise(id) {
            return Some(Slot { exercise, is_stage: false });
        }
        let (id, word) = id.rsplit_once('.')?;
        let exercise = self.exercise(id)?;
        if self.has_stages[exercise] && may_name_a_stage(word) { Some(Slot { exercise, is_stage: true }) } else { None }
    }

    /// Where the answer to a part of a group goes: `a` of `1` is `1a` or `1.a`, and `2` of `1` is `1.2`.
    pub fn part(&self, group: &str, part: &str) -> Option<Slot> {
        if !part.starts_with(|c: char| c.is_ascii_digit())
            && let Some(slot) = self.slot(&format!("{group}{part}"))
        {
            return Some(slot);
        }
        self.slot(&format!("{group}.{part}"))
    }

    /// Case, invisible characters and one zero in front make no difference.
    fn exercise(&self, id: &str) -> Option<usize> {
        if let Some(exercise) = self.exercises.get(id) {
            return Some(*exercise);
        }
        if let Some(exercise) = self.exercises.get(&folded(id)) {
            return Some(*exercise);
        }
        let unpadded = id.strip_prefix('0')?;
        self.exercises.get(unpadded).copied()
    }

    /// Whether this number has parts, and is no exercise itself.
    pub fn is_only_a_group(&self, number: &str) -> bool {
        self.slot(number).is_none() && self.has_group(number)
    }

    /// Whether some id starts with this whole number, as `1a` and `1.2` start with `1` and `10` does not.
    pub fn has_group(&self, group: &str) -> bool {
        let mut endings = self.ids.iter().filter_map(|id| id.strip_prefix(group));
        endings.any(|ending| !ending.starts_with(|c: char| c.is_ascii_digit()))
    }
}

/// The word that ends the id of a stage.
pub fn stage_of(id: &str) -> Name {
    folded(id.rsplit('.').next().unwrap_or(id))
}

fn folded(id: &str) -> Name {
    id.chars().filter(|c| !is_invisible(*c)).flat_map(char::to_lowercase).collect()
}

/// One letter is not a word, but the `a` of `4.a`.
fn may_name_a_stage(word: &str) -> bool {
    let is_in_a_word = |c: char| c.is_alphabetic() || c == '-' || c == '_' || is_combining_mark(c) || is_invisible(c);
    word.chars().filter(|c| c.is_alphabetic()).count() > 1 && word.chars().all(is_in_a_word)
}
