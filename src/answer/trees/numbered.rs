//! Numbered lines that cite their premises: `3. Γ ⊢ M N : τ   by App from 1, 2`, or `(3) … [App 1, 2]`.

use rustc_hash::FxHashMap;

use super::source::{Source, rows, trimmed};
use super::{Notation, Placed};
use crate::base::Span;
use crate::syntax::{Parse, SyntaxError};

pub static NOTATION: Notation =
    Notation { recognises: |text| numbered_rows(text).iter().any(|row| !row.cited.is_empty()), read };

struct Row<'a> {
    number: &'a str,
    judgment: Span,
    rule: Option<&'a str>,
    cited: Vec<&'a str>,
}

fn read(source: &Source<'_>) -> Parse<Vec<Placed>> {
    let all = numbered_rows(&source.text);
    let mut indices = FxHashMap::default();
    for (index, row) in all.iter().enumerate() {
        if indices.insert(row.number, index).is_some() {
            return Err(SyntaxError::new(Span::locate(row.number, &source.text), "two lines have this number"));
        }
    }
    let mut placed = Vec::new();
    for row in &all {
        // A number that no line has is a premise that is absent.
        let premises = row.cited.iter().filter_map(|number| indices.get(number).copied()).collect();
        placed.push(Placed { span: row.judgment, rule: row.rule.map(str::to_owned), premises });
    }
    Ok(placed)
}

fn numbered_rows(text: &str) -> Vec<Row<'_>> {
    let mut all = Vec::new();
    for row in rows(text) {
        let Some((number, rest)) = split_number(row.of(text)) else { continue };
        let (judgment, reason) = split_reason(rest.trim_end());
        let words =
            reason.split(|c: char| c.is_whitespace() || "()[],;:.&".contains(c)).filter(|word| !word.is_empty());
        let (cited, names): (Vec<&str>, Vec<&str>) =
            words.partition(|word| word.bytes().all(|byte| byte.is_ascii_digit()));
        let rule = names.into_iter().find(|word| !["by", "from", "rule", "por"].contains(word));
        all.push(Row { number, judgment: trimmed(text, Span::locate(judgment, text)), rule, cited });
    }
    all
}

/// The number of `3.`, `3)`, `(3)` or `[3]`, and the rest of the row.
pub fn split_number(row: &str) -> Option<(&str, &str)> {
    let opened = row.trim_start().trim_start_matches(['(', '[']);
    let (number, rest) = opened.split_at(opened.bytes().take_while(u8::is_ascii_digit).count());
    let rest = rest.strip_prefix(['.', ')', ']', ':'])?;
    if number.is_empty() || rest.trim_start().starts_with(':') { None } else { Some((number, rest)) }
}

/// The judgment, and what follows its type: from a `by`, from a wide gap, or in brackets at the end.
fn split_reason(text: &str) -> (&str, &str) {
    let Some(colon) = text.rfind(" : ").or(text.rfind(':')) else { return (text, "") };
    let type_start = text.len() - text[colon..].trim_start_matches([' ', ':']).len();
    let ty = &text[type_start..];
    let mut starts: Vec<usize> =
        [" by ", " from ", " por ", "  ", "\t"].iter().filter_map(|sign| ty.find(sign)).collect();
    let bracket = ty.rfind(" [").or(ty.rfind(" (")).filter(|at| {
        let inside = ty[*at..].trim_end_matches([')', ']']);
        inside.ends_with(|c: char| c.is_ascii_digit())
            && inside.split([' ', ',']).any(|word| word.parse::<u32>().is_ok())
    });
    starts.extend(bracket);
    text.split_at(starts.into_iter().min().map_or(text.len(), |start| type_start + start))
}
