//! Counters, and the headings that they number.

use rustc_hash::FxHashMap;

use super::macros::Macro;
use super::meanings::Meaning;
use super::reader::{Reader, Step};
use super::tokens::{Token, characters, tokens_of};
use crate::base::limits::Limit;
use crate::intake::formats::typesetting::marks;

pub struct Counters {
    /// A counter that is not here is 0. One that is `None` was set to something that could not be worked out.
    values: FxHashMap<String, Option<i32>>,
    /// Pairs of an outer counter, and an inner one that starts again when that is stepped.
    nested: Vec<(String, String)>,
}

impl Default for Counters {
    fn default() -> Counters {
        let sections = [("section", "subsection"), ("section", "subsubsection"), ("subsection", "subsubsection")];
        let nested = sections.map(|(outer, inner)| (outer.to_owned(), inner.to_owned())).to_vec();
        Counters { values: FxHashMap::default(), nested }
    }
}

impl Counters {
    pub fn get(&self, counter: &str) -> Option<i32> {
        self.values.get(counter).copied().unwrap_or(Some(0))
    }

    pub fn set(&mut self, counter: &str, value: Option<i32>) {
        self.values.insert(counter.to_owned(), value);
    }

    pub fn add(&mut self, counter: &str, amount: Option<i32>) {
        let sum = self.get(counter).zip(amount).and_then(|(value, amount)| value.checked_add(amount));
        self.set(counter, sum);
    }
}

/// `\newcounter{name}[outer]`
pub fn new_counter(reader: &mut Reader<'_>) -> Step {
    let name = reader.input.word_argument();
    let outer = reader.input.optional_argument();
    declare(reader, &name, outer.as_deref(), &format!(r"\arabic{{{name}}}"));
    Ok(())
}

fn declare(reader: &mut Reader<'_>, name: &str, outer: Option<&[Token]>, shown: &str) {
    if let Some(outer) = outer {
        reader.counters.nested.push((characters(outer), name.to_owned()));
    }
    reader.define(format!("the{name}").into(), Meaning::Macro(Macro::with_signature("", shown).into()));
}

pub fn set_counter(reader: &mut Reader<'_>) -> Step {
    let name = reader.input.word_argument();
    let value = number_argument(reader)?;
    reader.counters.set(&name, value);
    Ok(())
}

pub fn add_to_counter(reader: &mut Reader<'_>) -> Step {
    let name = reader.input.word_argument();
    let amount = number_argument(reader)?;
    reader.counters.add(&name, amount);
    Ok(())
}

pub fn step_counter(reader: &mut Reader<'_>) -> Step {
    let name = reader.input.word_argument();
    step(reader, &name)
}

fn step(reader: &mut Reader<'_>, name: &str) -> Step {
    let Counters { values, nested } = &mut reader.counters;
    for (outer, inner) in nested {
        reader.input.allowance.spend(1 + (outer.len() + inner.len()) / 16)?;
        if outer == name {
            values.remove(inner);
        }
    }
    reader.counters.add(name, Some(1));
    Ok(())
}

/// `\@numeral{a}{counter}`. The counter `*` is that of the list.
pub fn numeral(reader: &mut Reader<'_>) -> Step {
    let first = reader.input.word_argument().chars().next().unwrap_or('1');
    let mut counter = reader.input.word_argument();
    if counter == "*" {
        counter = reader.lists.counter().to_owned();
    }
    match reader.counters.get(&counter).and_then(|value| usize::try_from(value).ok()) {
        Some(value) => reader.out.write(&marks::numeral(first, value)),
        None => reader.out.unreadable(),
    }
    Ok(())
}

/// `\@section{star}{counter}{title}`. A title such as "Exercise 3" says more than its number, so only an empty one
/// is given that.
pub fn section(reader: &mut Reader<'_>) -> Step {
    let is_numbered = reader.input.word_argument().is_empty();
    let counter = reader.input.word_argument();
    if is_numbered {
        step(reader, &counter)?;
    }
    let mut title = reader.argument_as_text()?;
    if is_numbered && title.is_empty() {
        title = reader.as_text(&tokens_of(&format!(r"\the{counter}")))?;
    }
    reader.out.heading(&title);
    Ok(())
}

pub fn heading(reader: &mut Reader<'_>) -> Step {
    let title = reader.argument_as_text()?;
    reader.out.heading(&title);
    Ok(())
}

/// `\newtheorem{name}[shared counter]{Title}[outer counter]` makes an environment that starts with a heading.
pub fn new_theorem(reader: &mut Reader<'_>) -> Step {
    let is_numbered = !reader.input.eat('*');
    let name = reader.input.word_argument();
    let shared = reader.input.optional_argument();
    let title = reader.argument_as_text()?.replace(|c: char| !c.is_alphanumeric(), " ");
    let outer = reader.input.optional_argument();
    if shared.is_none() {
        let prefix = outer.as_ref().map(|outer| format!(r"\the{}.", characters(outer))).unwrap_or_default();
        declare(reader, &name, outer.as_deref(), &format!(r"{prefix}\arabic{{{name}}}"));
    }
    let counter = shared.map_or(name.clone(), |shared| characters(&shared));
    let body = if is_numbered {
        format!(r"\stepcounter{{{counter}}}\@heading{{{title} \the{counter}{{}} #1}}")
    } else {
        format!(r"\@heading{{{title} #1}}")
    };
    reader.define(format!("end{name}").into(), Meaning::Macro(Macro::with_signature("", r"\par").into()));
    reader.define(name.into(), Meaning::Macro(Macro::with_signature("o", &body).into()));
    Ok(())
}

/// The number that comes next, in digits or as `\value{counter}`.
pub fn number(reader: &mut Reader<'_>) -> Option<i32> {
    reader.input.skip_blanks();
    if reader.input.peek()?.is_command("value") {
        reader.input.next_token();
        let counter = reader.input.word_argument();
        return reader.counters.get(&counter);
    }
    reader.input.number().parse().ok()
}

fn number_argument(reader: &mut Reader<'_>) -> Result<Option<i32>, Limit> {
    let argument = reader.input.argument();
    match argument.as_slice() {
        [value, Token::Open, counter @ .., Token::Close] if value.is_command("value") => {
            Ok(reader.counters.get(&characters(counter)))
        }
        _ => Ok(reader.as_text(&argument)?.parse().ok()),
    }
}
