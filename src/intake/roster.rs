//! The list of who is in the course, from a CSV file of the TA's own or a platform's.

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::class::Bundle;
use super::platforms::Platform;
use super::spreadsheet::{Spreadsheet, header_key, participant_number};
use crate::base::diagnostic::Diagnostic;
use crate::base::text::one_line;

#[derive(Default)]
pub struct Roster {
    pub people: Vec<Person>,
    /// Each id, login and address in lower case, and whose it is. `None` if it is more than one person's.
    keys: FxHashMap<String, Option<usize>>,
    /// The numbers that Moodle gave out for one assignment, which mean nothing as any other kind of id.
    /// Each comes with what the worksheet calls that person.
    participants: FxHashMap<String, (usize, String)>,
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

pub const GROUP_HEADERS: [&str; 4] = ["group", "gruppe", "grupo", "gruppo"];

/// A group's name as it is both in Moodle's worksheet and in its download, which drops some signs.
pub fn group_key(name: &str) -> String {
    one_line(&name.to_lowercase().replace('_', " ").replace(|c| "&<>\"`|':\\/".contains(c), ""))
}

/// Whether `uploaded`, as a platform writes a name into a file's, holds `enough` words of `known`, or else all of them.
pub fn names_agree(uploaded: &str, known: &str, enough: usize) -> bool {
    let plain = |name: &str| name.nfd().filter(|c| c.is_alphabetic()).flat_map(char::to_lowercase).collect::<String>();
    let words: Vec<String> = known.split([' ', '-', ',']).map(plain).filter(|word| word.len() > 1).collect();
    let uploaded = plain(uploaded);
    words.iter().filter(|word| uploaded.contains(*word)).count() >= enough.min(words.len())
}

impl Roster {
    /// Adds the people of one file. Someone who is known already by any of their keys gains the others.
    /// With `is_bridge`, no one is added: the file only links a platform's ids to people.
    pub fn add(&mut self, sheet: &Spreadsheet, is_bridge: bool) -> Result<(), Diagnostic> {
        let is_header = |cells: &[String]| cells.iter().any(|cell| ID_HEADERS.contains(&header_key(cell).as_str()));
        let is_worksheet = |at: &usize| {
            sheet.rows.get(at + 1).is_some_and(|row| row.cells.len() > 3 && participant_number(&row.cells[0]).is_some())
        };
        let Some(start) =
            sheet.rows.iter().take(20).position(|row| is_header(&row.cells)).or(Some(0).filter(is_worksheet))
        else {
            let diagnostic =
                Diagnostic::new(format!("{}:1: no column of this roster says who each student is", sheet.name));
            return Err(diagnostic.help("give it a header row with `id`, `username`, `login` or `email`, and `name`"));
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
        let (groups, known_before, mut lines) = (columns(&GROUP_HEADERS), self.people.len(), FxHashMap::default());
        for row in sheet.rows[start + 1..].iter().filter(|row| {
            row.cells.iter().any(|cell| !cell.trim_matches('`').is_empty()) && row.cells != sheet.rows[start].cells
        }) {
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
                    return Err(Diagnostic::new(format!("{}:{}: this row has no id", sheet.name, row.line))
                        .help("fill it in, or remove the row"));
                }
            };
            match lines.insert(id.to_lowercase(), (row.line, name.clone())) {
                Some((_, earlier)) if earlier == name => continue,
                Some((line, _)) => {
                    return Err(Diagnostic::new(format!(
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
                    self.people.push(Person { id: id.to_owned(), name: name.clone(), keys: Vec::new() });
                    self.people.len() - 1
                }
            };
            let called = || format!("{} {}", row.cells[0], name.as_deref().unwrap_or(""));
            self.participants.extend(participant.map(|number| (number.to_owned(), (index, called()))));
            if let Some(group) = groups.first().and_then(cell).filter(|_| is_worksheet) {
                self.groups.entry(group_key(group)).or_default().push(index);
            }
            self.canvas_ids.extend(is_canvas.then(|| (id.to_owned(), index)));
            for key in keys {
                self.people[index].keys.push(key.to_owned());
                let owner = self.keys.entry(key.to_lowercase()).or_insert(Some(index));
                *owner = owner.filter(|owner| *owner == index);
            }
        }
        if self.people.is_empty() {
            Err(Diagnostic::new(format!("{}: this roster has no students", sheet.name)))
        } else {
            Ok(())
        }
    }

    /// Whose a hand-in is: nobody's, one person's, or a group's. A name never picks a person, since two may share one,
    /// but it can show that a platform's number is another id only by chance.
    pub fn owners(&self, bundle: &Bundle) -> Vec<usize> {
        let (id, name) = (bundle.id.as_str(), bundle.name.as_deref().unwrap_or(""));
        let is_named =
            |index: &usize| self.people[*index].name.as_ref().is_none_or(|known| names_agree(name, known, 2));
        let email = || bundle.parts.iter().find_map(|part| self.find(part.upload.as_ref()?.email.as_ref()?));
        Vec::from_iter(match bundle.platform {
            Some(Platform::Moodle) if !self.participants.is_empty() => match self.groups.get(&group_key(name)) {
                Some(members) => return members.clone(),
                None => {
                    self.participants.get(id).filter(|(_, known)| names_agree(name, known, 1)).map(|(index, _)| *index)
                }
            },
            Some(Platform::Canvas) if !self.canvas_ids.is_empty() => self.canvas_ids.get(id).copied(),
            Some(Platform::Moodle | Platform::Canvas) => self.find(id).filter(is_named),
            _ => self.find(id).or_else(email),
        })
    }

    /// Who has this id, login or address. A spreadsheet drops the zeros in front of a number.
    fn find(&self, key: &str) -> Option<usize> {
        let exact = |key: &str| self.keys.get(key).copied().flatten();
        let padded = |number: u64| (0..12).find_map(|width| exact(&format!("{number:0width$}")));
        exact(&key.to_lowercase()).or_else(|| padded(key.parse().ok()?))
    }

    /// A clone of a course repository is named `<assignment>-<login>`. Gives the first part, and whose the login is.
    pub fn cloner<'a>(&self, bundle: &'a Bundle) -> Option<(&'a str, usize)> {
        bundle.id.match_indices('-').filter(|_| bundle.platform.is_none()).find_map(|(at, _)| {
            let (assignment, login) = bundle.id.split_at(at + 1);
            Some((assignment, self.find(login).filter(|_| !login.bytes().all(|byte| byte.is_ascii_digit()))?))
        })
    }
}
