//! The id at the start of a line, in the many ways that people write it: `1a:`, `(1a)`, `- Q1a.`, `## Exercise 1a`.

use rustc_hash::FxHashMap;
use smol_str::StrExt;

use crate::base::text::{is_invisible, strip_prefix_any_case};
use crate::base::{Name, Span};

/// The ids of one sheet.
pub struct Outline {
    pub name: String,
    pub ids: Vec<String>,
    slots: FxHashMap<Name, Slot>,
    longest: usize,
}

/// An exercise, or one stage of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot {
    pub exercise: usize,
    pub stage: Option<&'static str>,
}

pub struct Label<'a> {
    pub id: &'a str,
    /// Where its answer goes, if the sheet has this id.
    pub slot: Option<Slot>,
    pub rest: &'a str,
    /// Whether it ends in `=`, as in TOML, so that quotes around the answer are not part of it.
    pub is_assignment: bool,
}

const PREFIXES: [&str; 16] = [
    "question",
    "exercise",
    "problem",
    "answer",
    "task",
    "ejercicio",
    "pregunta",
    "aufgabe",
    "esercizio",
    "exercício",
    "questão",
    "ex.",
    "ex",
    "ej.",
    "q",
    "#",
];

fn is_blank(c: char) -> bool {
    c.is_whitespace() || is_invisible(c)
}

/// Whether a line starts as a numbered answer would.
pub fn starts_like_an_answer(line: &str) -> bool {
    unknown(line).is_some_and(|label| !label.rest.is_empty() && line.contains(": "))
}

impl<'a> Label<'a> {
    /// The `1` and the `a` of an id that is written `1. a)`.
    pub fn parts(&self) -> Option<(&'a str, &'a str)> {
        let (head, part) = self.id.split_once(' ').filter(|_| self.slot.is_some())?;
        Some((head.trim_end_matches(['.', ')']), part.trim_start()))
    }
}

impl Outline {
    pub fn new(name: &str, exercises: impl IntoIterator<Item = (String, &'static [&'static str])>) -> Outline {
        let (mut ids, mut slots) = (Vec::new(), FxHashMap::default());
        for (exercise, (id, stages)) in exercises.into_iter().enumerate() {
            slots.extend(
                stages.iter().map(|stage| {
                    (format!("{id}.{stage}").to_lowercase_smolstr(), Slot { exercise, stage: Some(*stage) })
                }),
            );
            slots.insert(id.to_lowercase_smolstr(), Slot { exercise, stage: None });
            ids.push(id);
        }
        Outline { name: name.to_owned(), ids, longest: slots.keys().map(Name::len).max().unwrap_or(0), slots }
    }

    pub fn slot(&self, id: &str) -> Option<Slot> {
        let folded = || id.chars().filter(|c| !is_invisible(*c)).flat_map(char::to_lowercase).collect::<Name>();
        let unpadded = || self.slots.get(id.strip_prefix('0')?);
        self.slots.get(id).or_else(|| self.slots.get(&folded())).or_else(unpadded).copied()
    }

    /// The label that `line` starts with. Under the heading `group`, a lone `a)` is the id `1a`.
    /// With `stands_alone`, as in a heading, an id needs no sign after it.
    pub fn label<'a>(&self, line: &'a str, group: Option<&str>, stands_alone: bool) -> Option<Label<'a>> {
        if let Some(label) = self.known(line, group, stands_alone) {
            return Some(label);
        }
        let unlisted = ["- ", "* ", "+ ", "• ", "•\t", "– ", "> ", "|"]
            .iter()
            .find_map(|bullet| line.strip_prefix(bullet))
            .unwrap_or(line);
        let plain = unlisted.trim_start_matches(|c: char| is_blank(c) || "*_`\"“([".contains(c));
        let stands_alone = stands_alone || unlisted.starts_with("**");
        let named = PREFIXES
            .iter()
            .filter_map(|prefix| strip_prefix_any_case(plain, prefix))
            .map(|rest| rest.trim_start_matches([' ', '#', '\u{a0}']));
        let known = self
            .known(plain, group, stands_alone)
            .or_else(|| named.clone().find_map(|rest| self.known(rest, None, true)));
        let mut label = known
            .or_else(|| unknown(plain).filter(|label| stands_alone || label.id.len() < plain.trim_end().len()))
            .or_else(|| named.clone().find_map(unknown))?;
        if line.starts_with('|') {
            label.rest = label.rest.trim_end_matches(['|', ' ']);
        } else if unlisted.starts_with("**") && label.rest.matches("**").count() == 1 {
            label.rest = label.rest.trim_end_matches('*');
        }
        Some(label)
    }

    /// The ids that stand anywhere in `line` before what looks like an answer, as in `Nr. 2: int` and `2 a -> a`.
    pub fn buried<'a>(&'a self, line: &'a str) -> impl Iterator<Item = (&'a str, Slot)> {
        line.split(is_blank).filter(|word| !word.is_empty()).take(200).enumerate().filter_map(move |(index, word)| {
            let place = Span::locate(word, line);
            let (before, rest) = (line[..place.start].trim_end(), line[place.end..].trim_start());
            let id = word.trim_end_matches([':', ')', '.']);
            let has_sign = word.ends_with(':') || id.len() < word.len() && index == 0;
            let is_placed =
                index < 3 && !before.contains([':', '(', '=']) || has_sign && before.ends_with([',', ';', '.']);
            let starts_a_line = has_sign && index == 0 && !rest.is_empty();
            let is_typelike = ["->", "→", "untyp"].iter().any(|mark| rest.contains(mark));
            // A step of unification starts with its rule's number, and a term may start with a name.
            let is_other = rest.starts_with(['{', '∅', ':', '=', '-', '→'])
                || !has_sign && !id.contains(|c: char| c.is_ascii_digit());
            if !is_placed || is_other || !(starts_a_line || is_typelike || has_sign && before.ends_with([',', ';'])) {
                return None;
            }
            let number = id.rsplit(|c: char| !c.is_ascii_digit() && c != '.').next()?;
            Some((id, self.slot(id).or_else(|| self.slot(&id.replace('.', ""))).or_else(|| self.slot(number))?))
        })
    }

    /// The longest id of this sheet that the text starts with and that a sign ends.
    fn known<'a>(&self, text: &'a str, group: Option<&str>, stands_alone: bool) -> Option<Label<'a>> {
        let mut best = None;
        for (at, sign) in text.char_indices().take(self.longest + 8).chain(stands_alone.then_some((text.len(), '\n'))) {
            let (id, after) = text.split_at(at);
            let ends_id = match sign {
                ':' if after.starts_with("::") && id.ends_with(' ') => break,
                ':' | '：' | ')' | ']' | '=' | '\t' | '|' | '\n' => true,
                '.' => !after[1..].starts_with(|c: char| c.is_ascii_digit()),
                '-' | '–' | '—' => id.ends_with(' ') && after[sign.len_utf8()..].starts_with(' '),
                '(' => {
                    stands_alone
                        && after.ends_with(')')
                        && after[1..].starts_with(|c: char| c.is_ascii_digit())
                        && after.contains('p')
                }
                _ => false,
            };
            if ends_id {
                let id = id.trim_end_matches(|c: char| is_blank(c) || "*_`\"”'".contains(c) && sign != '.');
                let squeezed =
                    || matches!(sign, ')' | ':').then(|| self.slot(&id.replace(['.', ' ', '(', ')'], ""))).flatten();
                let in_group = || {
                    group.and_then(|group| {
                        self.slot(&format!("{group}{id}")).or_else(|| self.slot(&format!("{group}.{id}")))
                    })
                };
                if let Some(slot) = self
                    .slot(id)
                    .or_else(|| id.contains(['.', ' ', '(']).then(squeezed)?)
                    .or_else(in_group)
                    .filter(|_| !id.is_empty())
                {
                    best = Some(Label {
                        id,
                        slot: Some(slot),
                        rest: if sign == '(' { "" } else { after_sign(after) },
                        is_assignment: sign == '=',
                    });
                }
                if sign == ':' || sign == '=' {
                    break;
                }
            }
        }
        best
    }
}

/// What follows the sign that ends an id, and any more that people add, as in `1a):` and `**1a.**`.
fn after_sign(text: &str) -> &str {
    let mut letters = text.chars();
    let (sign, rest) = (letters.next(), letters.as_str());
    let rest = if sign == Some('=') {
        rest.strip_prefix('>').unwrap_or(rest)
    } else {
        rest.trim_start_matches([')', ':', '.'])
    };
    let rest = ["**", "__"]
        .iter()
        .find_map(|emphasis| rest.strip_prefix(emphasis))
        .map_or(rest, |rest| rest.trim_start_matches(':'));
    rest.trim_matches(is_blank)
}

/// A label such as `9:`, `4b)` or `2.1.` that is not one of the sheet's.
fn unknown(text: &str) -> Option<Label<'_>> {
    let length = text.find(|c: char| !(c.is_ascii_alphanumeric() || c == '.')).unwrap_or(text.len());
    let id = text[..length].trim_end_matches('.');
    let after = text[id.len()..].trim_start_matches(['*', '"', ' ']);
    let is_ended = after.is_empty()
        || after.starts_with([':', ')', '.', '=']) && !after.starts_with("::") && !after.starts_with("=>");
    (id.starts_with(|c: char| c.is_ascii_digit()) && id.len() <= 24 && is_ended).then(|| Label {
        id,
        slot: None,
        rest: after_sign(after),
        is_assignment: after.starts_with('='),
    })
}
