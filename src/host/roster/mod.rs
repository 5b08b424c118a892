//! The list of who is in the course, from a CSV file of the TA's own or a platform's.

mod columns;

use rustc_hash::FxHashMap;

use self::columns::{Columns, Listing};
use super::class::bundle::Bundle;
use super::exports::{group_key, names_agree};
use super::spreadsheet::{Row, Spreadsheet};
use crate::base::diagnostic::Diagnostic;
use crate::intake::upload::Platform;

/// The tables give people by their index in `people`.
#[derive(Default)]
pub struct Roster {
    pub people: Vec<Person>,
    /// Each id, login and address in lower case, and whose it is. `None` if it is more than one person's.
    keys: FxHashMap<String, Option<usize>>,
    /// The numbers that Moodle gave out for one assignment, which mean nothing as any other kind of id.
    participants: FxHashMap<String, Participant>,
    /// The members of each Moodle group, by its [`group_key`].
    groups: FxHashMap<String, Vec<usize>>,
    /// Canvas's own user ids.
    canvas_ids: FxHashMap<String, usize>,
}

pub struct Person {
    pub id: String,
    pub name: Option<String>,
    /// Every id, login and address that the person has.
    pub keys: Vec<String>,
}

struct Participant {
    person: usize,
    /// What the worksheet calls them: the identifier, and the name unless marking is anonymous.
    called: String,
}

/// What a file is added to the roster for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    ListPeople,
    /// No one is added: the file only links a platform's ids to people.
    LinkIds,
}

/// A clone of a course repository, which is named `<assignment>-<login>`.
pub struct RepositoryClone<'a> {
    /// With its final `-`.
    pub assignment: &'a str,
    pub owner: usize,
}

/// Where an id last stood in one file.
struct LastListing {
    line: u64,
    name: Option<String>,
}

/// Whether the table has a column that says who people are.
pub fn is_roster(sheet: &Spreadsheet) -> bool {
    Columns::find(sheet).is_ok()
}

impl Roster {
    /// Adds the people of one file. Someone who is known from an earlier file by any of their keys gains the others.
    pub fn add(&mut self, sheet: &Spreadsheet, purpose: Purpose) -> Result<(), Diagnostic> {
        let columns = Columns::find(sheet)?;
        let people_before = self.people.len();
        let mut last_listings = FxHashMap::default();
        for row in columns.rows(sheet) {
            let Some(listing) = columns.listing(row) else {
                // Canvas has rows for the points possible and the like.
                if columns.is_canvas || purpose == Purpose::LinkIds {
                    continue;
                }
                return Err(sheet.error(row.line, "this row has no id").help("fill it in, or remove the row"));
            };
            if is_repeated(&listing, row, sheet, &mut last_listings)? {
                continue;
            }
            let person = match self.find_among_first(people_before, &listing.keys) {
                Some(person) => person,
                None if purpose == Purpose::LinkIds => continue,
                None => self.add_person(&listing),
            };
            self.add_keys(person, &listing.keys);
            self.add_moodle_ids(person, &listing, row);
            if columns.is_canvas {
                self.canvas_ids.insert(listing.id.to_owned(), person);
            }
        }
        if self.people.is_empty() {
            return Err(Diagnostic::new(format!("{}: this roster has no students", sheet.name)));
        }
        Ok(())
    }

    /// Who has one of the keys, among the first `count` people.
    fn find_among_first(&self, count: usize, keys: &[&str]) -> Option<usize> {
        keys.iter().filter_map(|key| self.owner_of_key(&key.to_lowercase())).find(|person| *person < count)
    }

    fn add_person(&mut self, listing: &Listing<'_>) -> usize {
        self.people.push(Person { id: listing.id.to_owned(), name: listing.name.clone(), keys: Vec::new() });
        self.people.len() - 1
    }

    fn add_keys(&mut self, person: usize, keys: &[&str]) {
        for key in keys {
            self.people[person].keys.push(key.to_string());
            let owner = self.keys.entry(key.to_lowercase()).or_insert(Some(person));
            if *owner != Some(person) {
                *owner = None;
            }
        }
    }

    fn add_moodle_ids(&mut self, person: usize, listing: &Listing<'_>, row: &Row) {
        if let Some(number) = listing.participant {
            let called = format!("{} {}", row.cells[0], listing.name.as_deref().unwrap_or(""));
            self.participants.insert(number.to_owned(), Participant { person, called });
        }
        if let Some(group) = listing.group {
            self.groups.entry(group_key(group)).or_default().push(person);
        }
    }

    /// Whose a hand-in is: nobody's, one person's, or a group's. A name never picks a person, since two may share one,
    /// but it can show that a platform's number is another id only by chance.
    pub fn owners(&self, bundle: &Bundle) -> Vec<usize> {
        let name = bundle.name.as_deref().unwrap_or("");
        let owner = match bundle.platform {
            Some(Platform::Moodle) if !self.participants.is_empty() => {
                if let Some(members) = self.groups.get(&group_key(name)) {
                    return members.clone();
                }
                self.find_participant(&bundle.id, name)
            }
            Some(Platform::Canvas) if !self.canvas_ids.is_empty() => self.canvas_ids.get(&bundle.id).copied(),
            Some(Platform::Moodle | Platform::Canvas) => self.find_with_name(&bundle.id, name),
            Some(Platform::Blackboard | Platform::Brightspace | Platform::Gradescope) | None => {
                self.find(&bundle.id).or_else(|| self.find_by_email(bundle))
            }
        };
        owner.into_iter().collect()
    }

    /// The bundle's name read as that of a clone, if it ends in someone's login.
    pub fn as_clone<'a>(&self, bundle: &'a Bundle) -> Option<RepositoryClone<'a>> {
        if bundle.platform.is_some() {
            return None;
        }
        for (at, _) in bundle.id.match_indices('-') {
            let (assignment, login) = bundle.id.split_at(at + 1);
            let is_number = login.bytes().all(|byte| byte.is_ascii_digit());
            if !is_number && let Some(owner) = self.find(login) {
                return Some(RepositoryClone { assignment, owner });
            }
        }
        None
    }

    fn find_participant(&self, number: &str, name: &str) -> Option<usize> {
        let participant = self.participants.get(number)?;
        if names_agree(name, &participant.called, 1) { Some(participant.person) } else { None }
    }

    fn find_with_name(&self, key: &str, name: &str) -> Option<usize> {
        let person = self.find(key)?;
        match &self.people[person].name {
            Some(known) if !names_agree(name, known, 2) => None,
            _ => Some(person),
        }
    }

    fn find_by_email(&self, bundle: &Bundle) -> Option<usize> {
        let uploads = bundle.parts.iter().filter_map(|part| part.upload.as_ref());
        uploads.filter_map(|upload| upload.email.as_ref()).find_map(|email| self.find(email))
    }

    /// Who has this id, login or address. A spreadsheet drops the zeros in front of a number.
    fn find(&self, key: &str) -> Option<usize> {
        if let Some(person) = self.owner_of_key(&key.to_lowercase()) {
            return Some(person);
        }
        let number: u64 = key.parse().ok()?;
        (0..12).find_map(|width| self.owner_of_key(&format!("{number:0width$}")))
    }

    fn owner_of_key(&self, lower_case_key: &str) -> Option<usize> {
        self.keys.get(lower_case_key).copied().flatten()
    }
}

/// Whether the file has listed this person already. One id for two names is an error.
fn is_repeated(
    listing: &Listing<'_>,
    row: &Row,
    sheet: &Spreadsheet,
    last_listings: &mut FxHashMap<String, LastListing>,
) -> Result<bool, Diagnostic> {
    let this = LastListing { line: row.line, name: listing.name.clone() };
    let Some(earlier) = last_listings.insert(listing.id.to_lowercase(), this) else { return Ok(false) };
    if earlier.name != listing.name {
        let message = format!("the id `{}` is also on line {}, with another name", listing.id, earlier.line);
        return Err(sheet.error(row.line, &message));
    }
    Ok(true)
}
