//! The list of who is in the course, from a CSV file of the TA's own or a platform's.

use rustc_hash::FxHashMap;

use super::platforms::Platform;
use super::spreadsheet::{Spreadsheet, header_key, participant_number};
use crate::base::fault::Fault;

#[derive(Default)]
pub struct Roster {
    pub people: Vec<Person>,
    /// Each id, login and address in lower case, and whose it is. `None` if it is more than one person's.
    keys: FxHashMap<String, Option<usize>>,
    /// The numbers that Moodle gave out for one assignment, which mean nothing as any other kind of id.
    participants: FxHashMap<String, usize>,
    /// Canvas's own user ids.
    canvas_ids: FxHashMap<String, usize>,
}

pub struct Person {
    pub id: String,
    pub name: Option<String>,
    /// Every id, login and address that the person has.
    pub keys: Vec<String>,
}

/// Columns that identify a student, the best for an `id` first.
const ID_HEADERS: [&str; 30] = [
    "id",
    "studentid",
    "idnumber",
    "studentnumber",
    "studentno",
    "sid",
    "matrikelnummer",
    "idnummer",
    "matricula",
    "matrícula",
    "matricola",
    "legajo",
    "lu",
    "identifier",
    "orgdefinedid",
    "userid",
    "sisuserid",
    "platformid",
    "username",
    "login",
    "sisloginid",
    "netid",
    "user",
    "github",
    "githubusername",
    "githublogin",
    "email",
    "emailaddress",
    "emailadresse",
    "mail",
];
const NAME_HEADERS: [&str; 8] =
    ["name", "fullname", "studentname", "student", "vollständigername", "nombrecompleto", "nombre", "nome"];
const GIVEN_HEADERS: [&str; 5] = ["firstname", "givenname", "first", "vorname", "nombre"];
const FAMILY_HEADERS: [&str; 7] = ["lastname", "surname", "familyname", "last", "nachname", "apellido", "cognome"];

impl Roster {
    /// Adds the people of one file. Someone who is known already by any of their keys gains the others.
    /// With `is_bridge`, no one is added: the file only links a platform's ids to people.
    pub fn add(&mut self, sheet: &Spreadsheet, is_bridge: bool) -> Result<(), Fault> {
        let is_header = |cells: &[String]| cells.iter().any(|cell| ID_HEADERS.contains(&header_key(cell).as_str()));
        let is_worksheet = |at: &usize| {
            sheet.rows.get(at + 1).is_some_and(|row| row.cells.len() > 3 && participant_number(&row.cells[0]).is_some())
        };
        let Some(start) =
            sheet.rows.iter().take(20).position(|row| is_header(&row.cells)).or(Some(0).filter(is_worksheet))
        else {
            let fault = Fault::new(format!("{}:1: no column of this roster says who each student is", sheet.name));
            return Err(fault.help("give it a header row with `id`, `username`, `login` or `email`, and `name`"));
        };
        let headers: Vec<String> = sheet.rows[start].cells.iter().map(|cell| header_key(cell)).collect();
        let columns = |names: &[&str]| -> Vec<usize> {
            names.iter().filter_map(|name| headers.iter().position(|header| header == name)).collect()
        };
        let (is_worksheet, is_canvas) = (
            is_worksheet(&start),
            headers.iter().any(|header| header == "sisloginid")
                || headers.starts_with(&["student".to_owned(), "id".to_owned()]),
        );
        let (ids, names, given, family) =
            (columns(&ID_HEADERS), columns(&NAME_HEADERS), columns(&GIVEN_HEADERS), columns(&FAMILY_HEADERS));
        let (known_before, mut lines) = (self.people.len(), FxHashMap::default());
        for row in sheet.rows[start + 1..]
            .iter()
            .filter(|row| row.cells.iter().any(|cell| !cell.is_empty()) && row.cells != sheet.rows[start].cells)
        {
            let cell = |column: &usize| {
                row.cells
                    .get(*column)
                    .map(|cell| cell.trim_start_matches('#'))
                    .filter(|cell| !cell.is_empty() && *cell != "-")
            };
            let participant = participant_number(&row.cells[0]).filter(|_| is_worksheet);
            let mut keys: Vec<&str> =
                ids.iter().filter(|column| participant.is_none() || **column > 0).filter_map(cell).collect();
            let has_own_id = keys.first().is_some_and(|key| !key.contains('@'));
            keys.extend(
                row.cells
                    .iter()
                    .map(String::as_str)
                    .filter(|cell| is_worksheet && cell.contains('@') && !cell.contains(' ')),
            );
            let split_name = given
                .first()
                .and_then(cell)
                .zip(family.first().and_then(cell))
                .map(|(given, family)| format!("{given} {family}"));
            let name = split_name.or_else(|| {
                names.iter().chain(&family).chain(is_worksheet.then_some(&1)).find_map(cell).map(str::to_owned)
            });
            let id = match participant.filter(|_| !has_own_id).or(keys.first().copied()) {
                Some(id)
                    if !(is_canvas
                        && name.as_deref().is_some_and(|name| ["Student, Test", "Test Student"].contains(&name))) =>
                {
                    id
                }
                _ if is_canvas || is_bridge => continue,
                _ => {
                    return Err(Fault::new(format!("{}:{}: this row has no id", sheet.name, row.line))
                        .help("fill it in, or remove the row"));
                }
            };
            match lines.insert(id.to_lowercase(), (row.line, name.clone())) {
                Some((_, earlier)) if earlier == name => continue,
                Some((line, _)) => {
                    return Err(Fault::new(format!(
                        "{}:{}: the id `{id}` is also on line {line}, with another name",
                        sheet.name, row.line
                    )));
                }
                None => {}
            }
            let index = match keys.iter().find_map(|key| {
                self.keys.get(&key.to_lowercase()).copied().flatten().filter(|index| *index < known_before)
            }) {
                Some(index) => index,
                None if is_bridge => continue,
                None => {
                    self.people.push(Person { id: id.to_owned(), name, keys: Vec::new() });
                    self.people.len() - 1
                }
            };
            self.participants.extend(participant.map(|number| (number.to_owned(), index)));
            self.canvas_ids.extend(is_canvas.then(|| (id.to_owned(), index)));
            for key in keys {
                self.people[index].keys.push(key.to_owned());
                let owner = self.keys.entry(key.to_lowercase()).or_insert(Some(index));
                *owner = owner.filter(|owner| *owner == index);
            }
        }
        if self.people.is_empty() {
            Err(Fault::new(format!("{}: this roster has no students", sheet.name)))
        } else {
            Ok(())
        }
    }

    /// Who handed in under `id`. Names are never used: two students may share one.
    pub fn find(&self, id: &str, platform: Option<Platform>) -> Option<usize> {
        let key = |key: &str| self.keys.get(&key.to_lowercase()).copied().flatten();
        // A spreadsheet drops the zeros in front of a number.
        let by_key = || key(id).or_else(|| id.parse::<u64>().ok().and_then(|number| key(&number.to_string())));
        match platform {
            Some(Platform::Moodle) if !self.participants.is_empty() => self.participants.get(id).copied(),
            Some(Platform::Canvas) if !self.canvas_ids.is_empty() => self.canvas_ids.get(id).copied(),
            Some(_) => by_key(),
            // A clone of a course repository is named `<assignment>-<login>`.
            None => by_key().or_else(|| {
                id.match_indices('-').find_map(|(at, _)| {
                    key(&id[at + 1..]).filter(|_| !id[at + 1..].bytes().all(|byte| byte.is_ascii_digit()))
                })
            }),
        }
    }
}
