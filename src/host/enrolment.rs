//! Who each hand-in belongs to, by the roster if there is one.

use rustc_hash::{FxHashMap, FxHashSet};

use super::class::bundle::Bundle;
use super::roster::{Person, Roster};
use crate::grading::student::Identity;

/// A student, and all that is theirs.
pub struct Enrolled {
    id: String,
    name: Option<String>,
    /// The student's other ids, logins and addresses.
    keys: Vec<String>,
    is_stranger: bool,
    pub bundle: Bundle,
}

/// Everyone in the roster, and then those who handed in but match nobody in it.
pub fn enrol(bundles: Vec<Bundle>, roster: Option<&Roster>) -> Vec<Enrolled> {
    let Some(roster) = roster else { return bundles.into_iter().map(Enrolled::from_bundle).collect() };
    let mut class: Vec<Enrolled> = roster.people.iter().map(Enrolled::from_roster).collect();
    let roster_ids: FxHashSet<&String> = roster.people.iter().map(|person| &person.id).collect();
    let clone_counts = count_clones(&bundles, roster);
    for bundle in bundles {
        let owners = owners(&bundle, roster, &clone_counts);
        for owner in &owners {
            class[*owner].add_bundle(bundle.clone());
        }
        if owners.is_empty() {
            let mut stranger = Enrolled { is_stranger: true, ..Enrolled::from_bundle(bundle) };
            // A platform's number may happen to be someone else's id in the roster.
            if roster_ids.contains(&stranger.id) {
                stranger.id.push_str(" (unmatched)");
            }
            class.push(stranger);
        }
    }
    class
}

impl Enrolled {
    pub fn identity(&self) -> Identity {
        let uploads = self.bundle.parts.iter().filter_map(|part| part.upload.as_ref());
        Identity {
            id: self.id.clone(),
            name: self.name.clone(),
            keys: self.keys.clone(),
            upload: uploads.max_by_key(|upload| upload.attempt).cloned(),
            is_late: self.bundle.is_late,
            is_stranger: self.is_stranger,
        }
    }

    fn from_bundle(bundle: Bundle) -> Enrolled {
        Enrolled { id: bundle.id.clone(), name: bundle.name.clone(), keys: Vec::new(), is_stranger: false, bundle }
    }

    fn from_roster(person: &Person) -> Enrolled {
        Enrolled {
            id: person.id.clone(),
            name: person.name.clone(),
            keys: person.keys.clone(),
            is_stranger: false,
            bundle: Bundle::default(),
        }
    }

    fn add_bundle(&mut self, mut bundle: Bundle) {
        if self.name.is_none() {
            self.name = bundle.name.clone();
        }
        bundle.is_late |= self.bundle.is_late;
        bundle.parts.append(&mut self.bundle.parts);
        self.bundle = bundle;
    }
}

/// For each assignment, how many bundles are named as clones of it.
fn count_clones(bundles: &[Bundle], roster: &Roster) -> FxHashMap<String, usize> {
    let mut counts = FxHashMap::default();
    for clone in bundles.iter().filter_map(|bundle| roster.as_clone(bundle)) {
        *counts.entry(clone.assignment.to_owned()).or_default() += 1;
    }
    counts
}

fn owners(bundle: &Bundle, roster: &Roster, clone_counts: &FxHashMap<String, usize>) -> Vec<usize> {
    let mut owners = roster.owners(bundle);
    if owners.is_empty()
        && let Some(clone) = roster.as_clone(bundle)
        && is_an_assignment(clone.assignment, clone_counts)
    {
        owners.push(clone.owner);
    }
    owners
}

/// Neither `mary-lee`, nor `hw1-jay-lee` beside `hw1-ada`, is the clone of `lee`.
fn is_an_assignment(prefix: &str, clone_counts: &FxHashMap<String, usize>) -> bool {
    let is_shared = clone_counts[prefix] > 1;
    let has_a_number = prefix.contains(|c: char| c.is_ascii_digit());
    let mut starts = prefix.match_indices('-').map(|(at, _)| &prefix[..=at]);
    let extends_another = starts.any(|start| start != prefix && clone_counts.contains_key(start));
    (is_shared || has_a_number) && !extends_another
}
