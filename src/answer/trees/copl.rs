//! CoPL: `Γ ⊢ M : τ by T-App { …; … }`.

use super::source::{Source, rows, trimmed};
use super::{Notation, Placed};
use crate::answer::judgments::has_turnstile;
use crate::base::Span;
use crate::syntax::Parse;

pub static NOTATION: Notation =
    Notation { recognises: |text| text.match_indices("by").any(|(at, _)| opening_at(text, at).is_some()), read };

/// A `by NAME {`.
struct Opening<'a> {
    name: &'a str,
    end: usize,
}

fn opening_at(text: &str, at: usize) -> Option<Opening<'_>> {
    let rest = text[at..].strip_prefix("by")?;
    if !text[..at].ends_with(char::is_whitespace) || !rest.starts_with(char::is_whitespace) {
        return None;
    }
    let rest = rest.trim_start();
    let (name, after) = rest.split_at(rest.find(|c: char| !c.is_alphanumeric() && !"-_".contains(c))?);
    let inside = after.trim_start().strip_prefix('{')?;
    Some(Opening { name, end: text.len() - inside.len() })
}

fn read(source: &Source<'_>) -> Parse<Vec<Placed>> {
    let text = source.text.as_str();
    let mut placed: Vec<Placed> = Vec::new();
    let mut open: Vec<usize> = Vec::new();
    // The brackets that are open inside the judgment that starts at `start`.
    let mut depth = 0_usize;
    let mut start = 0;
    let mut is_in_term = false;
    for (at, c) in text.char_indices() {
        if at < start {
            continue;
        }
        let opening = opening_at(text, at);
        if c == '⊢' || text[at..].starts_with("|-") {
            is_in_term = true;
        } else if depth == 0 && text[at..].starts_with(" : ") {
            is_in_term = false;
        }
        // A course's own form may have a `;` in it.
        let ends_a_premise = depth == 0 && ((c == ';' && !is_in_term) || c == '}');
        if opening.is_none() && !ends_a_premise {
            match c {
                '(' | '[' | '{' => depth += 1,
                ')' | ']' | '}' => depth = depth.saturating_sub(1),
                _ => {}
            }
            continue;
        }
        let mut span = trimmed(text, Span::new(start, at));
        if open.is_empty() {
            span = without_remarks_above(text, span);
        }
        let index = placed.len();
        if span.start < span.end || opening.is_some() {
            placed.push(Placed { rule: opening.as_ref().map(|opening| opening.name.to_owned()), ..Placed::leaf(span) });
            if let Some(parent) = open.last() {
                placed[*parent].premises.push(index);
            }
        }
        depth = 0;
        is_in_term = false;
        start = at + 1;
        if let Some(opening) = opening {
            open.push(index);
            start = opening.end;
        } else if c == '}' {
            open.pop();
        }
    }
    Ok(placed)
}

/// A root starts on the last row that has a turnstile.
fn without_remarks_above(text: &str, span: Span) -> Span {
    let last = rows(span.of(text)).filter(|row| has_turnstile(row.of(span.of(text)))).last();
    trimmed(text, Span::new(span.start + last.map_or(0, |row| row.start), span.end))
}
