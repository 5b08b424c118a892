//! Who each hand-in belongs to, by the roster if there is one, and whether their variant code is their own.

use rustc_hash::{FxHashMap, FxHashSet};

use super::results::Student;
use crate::course::variants::{SHARED_CODE, code_for};
use crate::intake::class::Bundle;
use crate::intake::roster::Roster;
use crate::intake::{Problem, Review};

pub struct Enrolled {
    pub id: String,
    pub name: Option<String>,
    /// The student's other ids, logins and addresses.
    pub keys: Vec<String>,
    pub bundle: Bundle,
    pub is_stranger: bool,
}

pub fn enrol(bundles: Vec<Bundle>, roster: Option<&Roster>) -> Vec<Enrolled> {
    let by_itself = |bundle: Bundle, is_stranger: bool| Enrolled {
        id: bundle.id.clone(),
        name: bundle.name.clone(),
        keys: Vec::new(),
        bundle,
        is_stranger,
    };
    let Some(roster) = roster else { return bundles.into_iter().map(|bundle| by_itself(bundle, false)).collect() };
    let absent = |person: &crate::intake::roster::Person| Enrolled {
        id: person.id.clone(),
        name: person.name.clone(),
        keys: person.keys.clone(),
        bundle: Bundle::default(),
        is_stranger: false,
    };
    let mut class: Vec<Enrolled> = roster.people.iter().map(absent).collect();
    let taken: FxHashSet<&String> = roster.people.iter().map(|person| &person.id).collect();
    let mut assignments = FxHashMap::<String, usize>::default();
    for (assignment, _) in bundles.iter().filter_map(|bundle| roster.cloner(bundle)) {
        *assignments.entry(assignment.to_owned()).or_default() += 1;
    }
    for bundle in bundles {
        let mut owners = roster.owners(&bundle);
        // Neither `mary-lee`, nor `hw1-jay-lee` beside `hw1-ada`, is the clone of `lee`.
        let is_whole = |(assignment, _): &(&str, usize)| {
            let mut shorter = assignment.match_indices('-').map(|(at, _)| &assignment[..=at]);
            (assignments[*assignment] > 1 || assignment.contains(|c: char| c.is_ascii_digit()))
                && shorter.all(|start| start == *assignment || !assignments.contains_key(start))
        };
        if owners.is_empty() {
            owners.extend(roster.cloner(&bundle).filter(is_whole).map(|(_, index)| index));
        }
        for index in &owners {
            let (person, mut bundle) = (&mut class[*index], bundle.clone());
            person.name = person.name.take().or_else(|| bundle.name.clone());
            bundle.is_late |= person.bundle.is_late;
            bundle.parts.append(&mut person.bundle.parts);
            person.bundle = bundle;
        }
        if owners.is_empty() {
            let mut stranger = by_itself(bundle, true);
            // A platform's number may happen to be someone else's id in the roster.
            if taken.contains(&stranger.id) {
                stranger.id.push_str(" (unmatched)");
            }
            class.push(stranger);
        }
    }
    class
}

/// Flags each student whose code is not theirs. Without a roster, that can be told only if it is plainly another's.
pub fn check_variant_codes(students: &mut [Student], has_roster: bool) {
    if students.iter().all(|student| student.codes.is_empty()) {
        return;
    }
    let owners: FxHashMap<String, usize> = students
        .iter()
        .enumerate()
        .flat_map(|(index, student)| student.all_ids().map(move |id| (code_for(id), index)))
        .collect();
    let mut users = FxHashMap::<String, Vec<usize>>::default();
    for (index, student) in students.iter().enumerate() {
        student.codes.iter().for_each(|code| users.entry(code.clone()).or_default().push(index));
    }
    for (index, student) in students.iter_mut().enumerate() {
        for code in &student.codes {
            // Nobody is named, since a student's feedback holds nothing of anyone else.
            let complaint = match owners.get(code) {
                Some(owner) if *owner == index => continue,
                Some(_) => "is another student's",
                None if code == SHARED_CODE && (users.len() == 1 || !has_roster) => continue,
                None if has_roster => "is not the one that this student was given",
                None if users[code].len() > 1 => "is also used by another student",
                None => continue,
            };
            student.problems.push(Problem::new(
                Review::Always,
                "",
                format!("the variant code `{code}` {complaint}; the answers were graded against that code's terms"),
            ));
            student.needs_review = true;
        }
    }
}
