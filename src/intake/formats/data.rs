//! Tables and data files that pair ids with answers, rewritten as the lines of an answer file.

use serde_json::Value;

use crate::base::limits::ANSWER_BYTES;
use crate::base::text::join;

/// The text with a line `id: answer` for each pair, if it is laid out in pairs.
pub fn as_answer_lines(text: &str, extension: &str) -> Option<String> {
    match extension {
        "csv" | "tsv" => from_table(text),
        "json" => from_json(text),
        "yaml" | "yml" => Some(join(text.lines().map(from_yaml_line), "\n")),
        _ => None,
    }
}

/// Lines that keep the numbers which they had in the file, as far as they can.
#[derive(Default)]
struct Lines {
    text: String,
    count: usize,
}

impl Lines {
    fn add(&mut self, line_number: usize, id: &str, answer: &str) {
        while self.count + 1 < line_number {
            self.text.push('\n');
            self.count += 1;
        }
        let answer = answer.trim();
        self.text.push_str(&format!("{}: {}\n", id.trim(), answer.replace('\n', "\n ")));
        self.count += 1 + answer.matches('\n').count();
    }
}

/// Each row is an id and then its answer, whose commas need not be in quotes.
fn from_table(text: &str) -> Option<String> {
    let separator = text.bytes().find(|byte| b",;\t".contains(byte))?;
    let mut reader =
        csv::ReaderBuilder::new().has_headers(false).flexible(true).delimiter(separator).from_reader(text.as_bytes());
    let mut lines = Lines::default();
    for record in reader.records() {
        let record = record.ok()?;
        let id = record.get(0)?;
        if id.contains([':', '=']) {
            // These are the lines of an answer file already.
            return None;
        }
        let cells = record.iter().skip(1).filter(|cell| !cell.trim().is_empty());
        let answer = join(cells, &char::from(separator).to_string());
        if !answer.is_empty() {
            lines.add(record.position()?.line() as usize, id, &answer);
        }
    }
    Some(lines.text)
}

/// An object of strings, at the top or under `answers`.
fn from_json(text: &str) -> Option<String> {
    // Each key is searched for in the text.
    ANSWER_BYTES.check(text.len()).ok()?;
    let top: Value = serde_json::from_str(text).ok()?;
    let mut pairs = Vec::new();
    for object in [Some(&top), top.get("answers")].into_iter().flatten().filter_map(Value::as_object) {
        for (id, value) in object {
            if let Some(answer) = value.as_str() {
                let at = text.find(&format!("\"{id}\"")).unwrap_or(0);
                let written = strings_under(id, text);
                if written.len() > 1 {
                    pairs.extend(written.into_iter().map(|(at, answer)| (at, id, answer)));
                } else {
                    pairs.push((at, id, answer.to_owned()));
                }
            }
        }
    }
    pairs.sort_unstable();
    pairs.dedup();
    let mut lines = Lines::default();
    for (at, id, answer) in pairs {
        lines.add(1 + text[..at].matches('\n').count(), id, &answer);
    }
    Some(lines.text)
}

/// Each string that the key is given, and where. A parser keeps only the last.
fn strings_under(key: &str, json: &str) -> Vec<(usize, String)> {
    let mut strings = Vec::new();
    for (at, quoted) in json.match_indices(&format!("\"{key}\"")) {
        if let Some(value) = json[at + quoted.len()..].trim_start().strip_prefix(':')
            && let Some(Ok(string)) = serde_json::Deserializer::from_str(value).into_iter().next()
        {
            strings.push((at, string));
        }
    }
    strings
}

/// YAML is an answer file but for its quotes, and the sign before a block.
fn from_yaml_line(line: &str) -> String {
    let Some((key, value)) = line.split_once(": ") else { return line.to_owned() };
    let key = key.replace('\'', "");
    let value = value.trim();
    if ["|", "|-", ">", ">-"].contains(&value) {
        return format!("{key}:");
    }
    if let Ok(string) = serde_json::from_str::<String>(value) {
        return format!("{key}: {}", string.replace('\n', &format!("\n{}", " ".repeat(key.len().min(40) + 2))));
    }
    if let Some(inner) = value.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\''))
        && !inner.replace("''", "").contains('\'')
    {
        return format!("{key}: {}", inner.replace("''", "'"));
    }
    line.to_owned()
}
