//! Replaces forms by what they mean.

use super::Form;
use crate::base::limits::{DEPTH, Limit, TERM_NODES};
use crate::base::{Name, Span};
use crate::syntax::terms::{Pattern, PatternKind, Term, TermKind};

/// The written term was held to the depth limit itself, and each form in it may be a few levels deep inside.
const LEVELS_IN_A_FORM: usize = 4;

/// A form as a term uses it.
struct FilledForm<'a> {
    form: &'a Form,
    names: &'a [Pattern],
    terms: &'a [Term],
    span: Span,
}

impl Term {
    /// The term with each form replaced by what it means.
    pub fn expanded(&self) -> Result<Term, Limit> {
        let mut term = self.clone();
        let mut added_nodes = 0;
        let mut outcome = Ok(());
        term.rewrite(&mut |node| {
            if outcome.is_ok() {
                outcome = expand_node(node, &mut added_nodes);
            }
        });
        outcome?;
        Ok(term)
    }

    /// What this form means, if that is one built-in construct whose parts are just the terms in its holes.
    pub fn plain_meaning(&self) -> Option<Term> {
        let TermKind::Form(form, names, terms) = &self.kind else { return None };
        let (head, arguments) = form.means.spine();
        let parts = match &form.means.kind {
            TermKind::Apply(..) if matches!(head.kind, TermKind::Global(_) | TermKind::Builtin(_)) => arguments,
            TermKind::Infix(parts) if matches!(head.kind, TermKind::Global(_)) => vec![&parts[1], &parts[2]],
            TermKind::If(_) | TermKind::Tuple(_) | TermKind::List(_) | TermKind::Let(..) | TermKind::Lambda(..) => {
                form.means.children().into_iter().map(|child| child.term).collect()
            }
            _ => return None,
        };
        let mut holes: Vec<usize> = parts.iter().map(|part| form.holes.term_hole(part)).collect::<Option<_>>()?;
        holes.sort_unstable();
        let binds_only_holes = form.means.patterns().len() == names.len();
        if !binds_only_holes || !holes.into_iter().eq(0..terms.len()) {
            return None;
        }
        Some(FilledForm { form, names, terms, span: self.span }.meaning())
    }
}

/// Expands `node` if it is a form. The forms inside it have been expanded already.
fn expand_node(node: &mut Term, added_nodes: &mut usize) -> Result<(), Limit> {
    let TermKind::Form(form, names, terms) = &node.kind else { return Ok(()) };
    let filled = FilledForm { form, names, terms, span: node.span };
    // A meaning that uses a hole twice doubles the term at each level, so the nodes are counted before they are made.
    *added_nodes += filled.growth();
    TERM_NODES.check(*added_nodes)?;
    *node = filled.meaning();
    DEPTH.check(node.depth / LEVELS_IN_A_FORM)
}

impl FilledForm<'_> {
    /// How many more nodes the meaning has than the terms in the holes.
    fn growth(&self) -> usize {
        let hole_sizes: Vec<usize> = self.terms.iter().map(|term| term.subterms().count()).collect();
        let mut size: usize = 0;
        for node in self.form.means.subterms() {
            size += match self.form.holes.term_hole(node) {
                Some(hole) => hole_sizes[hole],
                None => 1,
            };
        }
        size.saturating_sub(hole_sizes.iter().sum())
    }

    /// The meaning with its holes filled. All the rest of it has the span of the whole form.
    fn meaning(&self) -> Term {
        let mut meaning = self.form.means.clone();
        meaning.rewrite_patterns(&mut |pattern| self.fill_pattern(pattern));
        meaning.rewrite(&mut |node| self.fill_node(node));
        meaning
    }

    fn fill_pattern(&self, pattern: &mut Pattern) {
        pattern.span = self.span;
        if let PatternKind::Name(name) = &pattern.kind
            && let Some(written) = self.in_name_hole(name)
        {
            *pattern = written.clone();
        }
    }

    fn fill_node(&self, node: &mut Term) {
        node.span = self.span;
        let TermKind::Variable(name) = &node.kind else { return };
        if let Some(hole) = self.form.holes.term_hole(node) {
            *node = self.terms[hole].clone();
        } else if let Some(written) = self.in_name_hole(name).and_then(Pattern::as_name) {
            node.kind = TermKind::Variable(written.clone());
        }
    }

    /// What was written in the name hole that is spelled so.
    fn in_name_hole(&self, spelling: &Name) -> Option<&Pattern> {
        let hole = self.form.holes.name_hole(spelling)?;
        Some(&self.names[hole])
    }
}
