//! From what a notation has placed to a drawing: side conditions go, named trees take their places, and lines are read.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Placed;
use super::contexts::{Contexts, inline_definition};
use super::judgments::{is_elided, may_be_a_line, read_line, tree_named_by};
use super::source::{Definition, Source};
use crate::answer::judgments::{has_turnstile, split_at_turnstile};
use crate::base::limits::TREE_LINES;
use crate::base::{Name, Span};
use crate::derivation::drawing::{Content, Drawing, Line};
use crate::infer::given::GivenTerm;
use crate::syntax::{Parse, SyntaxError};

pub fn link(source: &Source<'_>, mut placed: Vec<Placed>, given: &GivenTerm) -> Parse<Drawing> {
    let text = source.text.as_str();
    let is_line: Vec<bool> = placed.iter().map(|one| is_a_line(one, &placed, text)).collect();
    let count = is_line.iter().filter(|is_line| **is_line).count();
    TREE_LINES.check(count).map_err(|limit| SyntaxError::limit(Span::default(), limit))?;
    for one in &mut placed {
        one.premises.retain(|premise| is_line[*premise]);
    }
    let mut roots = roots_of(&placed, &is_line);
    let used = put_named_trees_in_place(source, &mut placed, &roots);
    roots.retain(|root| used.binary_search(root).is_err() && tree_named_by(placed[*root].span.of(text)).is_none());
    drop_restated_question(&mut placed, &roots, text);

    let mut contexts = Contexts::new(given);
    for Definition { name, text } in &source.definitions {
        contexts.define(Definition { name: name.clone(), text });
    }
    for one in &placed {
        if let Some(definition) = inline_definition(split_at_turnstile(one.span.of(text)).0) {
            contexts.define(definition);
        }
    }
    let mut lines = Vec::new();
    for (one, is_line) in placed.into_iter().zip(is_line) {
        lines.push(read(one, is_line, text, &mut contexts, given));
    }
    // Whatever has neither a turnstile nor premises, and is no judgment, is a remark.
    roots.retain(|root| {
        let line = &lines[*root];
        line.has_turnstile
            || line.judgment().is_some()
            || line.premises.iter().any(|premise| lines[*premise].judgment().is_some())
    });
    let mut tree_names = FxHashSet::default();
    let has_a_name_twice = contexts.has_guessed || source.tree_names.iter().any(|tree| !tree_names.insert(&tree.name));
    let doubt = if has_a_name_twice { Some("one name is given to two contexts, sets or trees") } else { None };
    Ok(Drawing { lines, roots, doubt })
}

/// What stands under a line is one too, however it is written.
fn is_a_line(one: &Placed, all: &[Placed], text: &str) -> bool {
    may_be_a_line(one.span.of(text)) || one.premises.iter().any(|premise| has_turnstile(all[*premise].span.of(text)))
}

/// In the order of the text.
fn roots_of(placed: &[Placed], is_line: &[bool]) -> Vec<usize> {
    let mut is_root = is_line.to_vec();
    for premise in placed.iter().flat_map(|one| &one.premises) {
        is_root[*premise] = false;
    }
    let mut roots: Vec<usize> = (0..placed.len()).filter(|index| is_root[*index]).collect();
    roots.sort_by_key(|root| placed[*root].span);
    roots
}

/// Gives the indices of the roots that have become premises, in order.
fn put_named_trees_in_place(source: &Source<'_>, placed: &mut [Placed], roots: &[usize]) -> Vec<usize> {
    let text = source.text.as_str();
    let mut trees: FxHashMap<&Name, usize> = FxHashMap::default();
    for name in &source.tree_names {
        if let Some(root) = roots.get(roots.partition_point(|root| placed[*root].span.end <= name.at)) {
            trees.insert(&name.name, *root);
        }
    }
    let mut used = Vec::new();
    for index in 0..placed.len() {
        for position in 0..placed[index].premises.len() {
            let name = tree_named_by(placed[placed[index].premises[position]].span.of(text));
            let Some(root) = name.and_then(|name| trees.get(&name).copied()) else { continue };
            placed[index].premises[position] = root;
            used.push(root);
            // Some write the tree's conclusion again under its name.
            if placed[index].premises.len() == 1 && is_same_text(placed[index].span, placed[root].span, text) {
                placed[index].rule = placed[root].rule.clone();
                placed[index].premises = placed[root].premises.clone();
                break;
            }
        }
    }
    used.sort_unstable();
    used.dedup();
    used
}

/// A copy of the root above its tree is the question, even if it happens to stand over a bar.
fn drop_restated_question(placed: &mut [Placed], roots: &[usize], text: &str) {
    let Some(root) = roots.last().copied() else { return };
    let Some(first) = (0..placed.len()).min_by_key(|index| placed[*index].span) else { return };
    if first != root && is_same_text(placed[first].span, placed[root].span, text) {
        for one in placed.iter_mut() {
            one.premises.retain(|premise| *premise != first);
        }
    }
}

fn is_same_text(one: Span, other: Span, text: &str) -> bool {
    let letters = |span: Span| span.of(text).chars().filter(|c| !c.is_whitespace());
    letters(one).eq(letters(other))
}

fn read<'a>(placed: Placed, is_line: bool, text: &'a str, contexts: &mut Contexts<'a>, given: &GivenTerm) -> Line {
    let Placed { mut span, mut rule, premises } = placed;
    let written = span.of(text);
    let content = if !is_line || is_elided(written) {
        Content::Elided
    } else if let Some(name) = tree_named_by(written) {
        Content::Unreadable(format!("no tree is called `{name}`"))
    } else {
        match read_line(written, contexts, &given.language) {
            Ok(read) => {
                rule = rule.or(read.rule);
                span.end = span.start + read.length;
                Content::Judgment(Box::new(read.judgment))
            }
            Err(cause) => Content::Unreadable(cause),
        }
    };
    Line { span, rule, content, has_turnstile: has_turnstile(written), premises }
}
