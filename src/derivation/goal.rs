//! The lines of a term's shortest tree, and the further lines that a tree may have.

use super::rules::{self, Rule, Source};
use super::subterms::written;
use crate::base::limits::{Budget, Limit};
use crate::base::{Name, Span};
use crate::infer::ValueTest;
use crate::language::Language;
use crate::syntax::terms::equivalence::{Shape, Silhouette};
use crate::syntax::terms::{Builtin, Group, Pattern, PatternKind, Term, TermKind};
use crate::syntax::types::{Context, Type};
use crate::textbook::global_scheme;

/// What a wildcard is called among the names in scope.
pub const NOBODY: &str = "_";

/// One line that a tree must have, with all that stand above it.
pub struct Goal {
    pub construct: Construct,
    pub text: String,
    pub span: Span,
    /// Under the names that are bound around it.
    pub shape: Shape,
    /// Every pattern in it, in the order of its [`Silhouette`].
    pub patterns: Vec<GivenPattern>,
    pub is_value: bool,
    /// The required ones first.
    pub premises: Vec<Premise>,
    /// The term with a [`hole`] in place of each required premise.
    pub frame: Term,
    pub(super) rule: Rule,
}

pub struct Premise {
    /// The names that the rule adds to its context.
    pub binders: Vec<Binder>,
    /// An optional line has no premises of its own here, since they are among those of the line that it serves.
    pub goal: Goal,
    pub is_optional: bool,
}

pub struct GivenPattern {
    pub span: Span,
    pub annotation: Option<Type>,
}

#[derive(Clone)]
pub struct Binder {
    pub name: Name,
    /// The place of its name, and that of its name together with any annotation.
    pub span: Span,
    pub pattern_span: Span,
    pub annotation: Option<Type>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Construct {
    Variable,
    /// A name that the language gives a type to.
    LibraryName,
    Literal,
    Abstraction,
    Application,
    /// An operator, a prefix or a constructor, with its operands.
    Operator,
    If,
    Tuple,
    List,
    Let,
    LetRec,
    Rec,
    Match,
    Form,
}

/// Why a term has no goal.
pub enum Unsupported {
    /// No rule covers the construct at this place.
    Construct(Span),
    Limit(Limit),
}

struct Planner<'a> {
    language: &'a Language,
    source: &'a str,
    context: &'a Context,
    /// The names that the term has bound, outermost first.
    scope: Vec<Name>,
    budget: Budget,
}

/// A construct, with its premises and perhaps the name or operator whose type its rule looks up.
pub(super) struct Parts {
    pub construct: Construct,
    pub premises: Vec<Premise>,
    pub source: Option<Source>,
}

type Planned<T> = Result<T, Unsupported>;

impl From<Limit> for Unsupported {
    fn from(limit: Limit) -> Unsupported {
        Unsupported::Limit(limit)
    }
}

/// The name that stands in a frame for the premise at this index. Nobody can type it.
pub fn hole(index: usize) -> Name {
    format!("%{index}").into()
}

impl Goal {
    /// `source` is the text that the term was read from.
    pub fn of(term: &Term, source: &str, context: &Context, language: &Language) -> Planned<Goal> {
        Planner { language, source, context, scope: Vec::new(), budget: Budget::default() }.goal(term)
    }

    pub fn required(&self) -> impl Iterator<Item = &Premise> {
        self.premises.iter().filter(|premise| !premise.is_optional)
    }

    /// How many lines the shortest tree has.
    pub fn size(&self) -> usize {
        1 + self.required().map(|premise| premise.goal.size()).sum::<usize>()
    }

    /// Whether the rule generalises the names that it binds in the premise at this index.
    pub fn generalises(&self, index: usize) -> bool {
        self.rule.premises[index].is_generalised
    }
}

impl Planner<'_> {
    fn goal(&mut self, term: &Term) -> Planned<Goal> {
        let meaning = term.plain_meaning();
        let parts = self.parts(meaning.as_ref().unwrap_or(term), meaning.is_some())?;
        let mut goal = self.line(term, parts.construct)?;
        goal.frame = frame(meaning.unwrap_or(goal.frame), &parts.premises);
        goal.rule = rules::rule(&parts, &goal.frame, self.language).ok_or(Unsupported::Construct(term.span))?;
        goal.premises = parts.premises;
        Ok(goal)
    }

    /// The goal without its premises and its rule.
    fn line(&mut self, term: &Term, construct: Construct) -> Planned<Goal> {
        let expanded = term.expanded()?;
        self.budget.spend(expanded.subterms().count() + self.scope.len())?;
        let Silhouette { shape, patterns } = Silhouette::under(&self.scope, &expanded);
        let given = |pattern: &Pattern| GivenPattern { span: pattern.span, annotation: pattern.annotation().cloned() };
        Ok(Goal {
            construct,
            text: written(term, self.source, self.language),
            span: term.span,
            shape,
            patterns: patterns.into_iter().map(given).collect(),
            is_value: ValueTest::new(self.language, self.context.names().chain(&self.scope)).is_value(&expanded),
            premises: Vec::new(),
            frame: term.clone(),
            rule: Rule::unconditional(),
        })
    }

    fn parts(&mut self, term: &Term, is_meaning_of_form: bool) -> Planned<Parts> {
        let (head, arguments) = term.spine();
        let construct = match &term.kind {
            TermKind::Variable(_) | TermKind::Global(_) | TermKind::Literal(..) | TermKind::Construct(_, None) => {
                return self.leaf(term);
            }
            TermKind::Infix(parts) => return self.operator(&parts[0], &[&parts[1], &parts[2]]),
            TermKind::Construct(name, Some(argument)) => {
                let span = Span::new(term.span.start, term.span.start + name.len());
                return self.operator(&Term::new(TermKind::Construct(name.clone(), None), span), &[argument]);
            }
            TermKind::Apply(..) if is_meaning_of_form || self.is_prefix(head, term, arguments.len()) => {
                return self.operator(head, &arguments);
            }
            TermKind::Let(group, body) if group.is_recursive && is_one_binding(group) => {
                return self.let_rec(group, body);
            }
            TermKind::Let(group, _) if is_one_binding(group) => Construct::Let,
            TermKind::Apply(..) => Construct::Application,
            TermKind::Lambda(..) => Construct::Abstraction,
            TermKind::If(parts) if parts[2].span != term.span => Construct::If,
            TermKind::Tuple(parts) if parts.is_empty() => Construct::Literal,
            TermKind::Tuple(_) => Construct::Tuple,
            TermKind::List(_) => Construct::List,
            TermKind::Rec(..) => Construct::Rec,
            TermKind::Match(..) => Construct::Match,
            TermKind::Form(..) => Construct::Form,
            _ => return Err(Unsupported::Construct(term.span)),
        };
        let mut premises = Vec::new();
        for child in term.children() {
            premises.push(self.premise(child.term, binders(&child.binders)?)?);
        }
        Ok(Parts { construct, premises, source: None })
    }

    fn premise(&mut self, term: &Term, binders: Vec<Binder>) -> Planned<Premise> {
        let outer = self.scope.len();
        self.scope.extend(binders.iter().map(|binder| binder.name.clone()));
        let goal = self.goal(term)?;
        self.scope.truncate(outer);
        Ok(Premise { binders, goal, is_optional: false })
    }

    fn leaf(&self, term: &Term) -> Planned<Parts> {
        let source = self.source_of(term)?;
        let construct = match &source {
            _ if matches!(term.kind, TermKind::Literal(..)) => Construct::Literal,
            Source::Bound(_) => Construct::Variable,
            Source::Free { name, .. } if self.context.contains(name) => Construct::Variable,
            Source::Free { .. } | Source::Fixed { .. } => Construct::LibraryName,
        };
        Ok(Parts { construct, premises: Vec::new(), source: Some(source) })
    }

    /// Where the type of a name, a literal or an operator is to be found.
    fn source_of(&self, term: &Term) -> Planned<Source> {
        let scheme = match &term.kind {
            TermKind::Variable(name) => {
                return Ok(match self.scope.iter().rposition(|bound| bound == name) {
                    Some(level) => Source::Bound(level),
                    None => Source::Free { name: name.clone(), in_language: global_scheme(self.language, term) },
                });
            }
            TermKind::Literal(literal, _) => Some(self.language.literal(*literal).clone().closed()),
            TermKind::Construct(name, None) => self.language.constants.get(name).map(|found| found.scheme.clone()),
            TermKind::Global(_) => global_scheme(self.language, term),
            TermKind::Builtin(builtin) if self.language.is_teaching() || *builtin == Builtin::Negate => {
                global_scheme(self.language, term)
            }
            _ => None,
        };
        let scheme = scheme.ok_or(Unsupported::Construct(term.span))?.closed();
        Ok(Source::Fixed { text: written(term, self.source, self.language), scheme })
    }

    /// Whether `head`, with the arguments that make it `term`, is written before them and has a rule of its own.
    fn is_prefix(&self, head: &Term, term: &Term, arguments: usize) -> bool {
        let TermKind::Variable(name) = &head.kind else { return head.span == term.span };
        let has_a_form = self.language.grammar.forms.iter().any(|form| form.token_at(0) == Some(name));
        let is_hidden = self.scope.contains(name) || self.context.contains(name);
        let is_made_up = head.span == term.span;
        is_made_up
            || (arguments == 1 && !is_hidden && (has_a_form || self.language.grammar.style.prefixes.contains(name)))
    }

    /// The operands; and, if the student likes, the operator and its application to the first few of them.
    fn operator(&mut self, operator: &Term, operands: &[&Term]) -> Planned<Parts> {
        let source = Some(self.source_of(operator)?);
        let mut premises = Vec::new();
        for operand in operands {
            premises.push(self.premise(operand, Vec::new())?);
        }
        let goal = if operator.as_builtin().is_some() {
            self.line(operator, Construct::LibraryName)?
        } else {
            self.goal(operator)?
        };
        premises.push(Premise { binders: Vec::new(), goal, is_optional: true });
        let mut applied = operator.clone();
        for operand in &operands[..operands.len() - 1] {
            applied = applied.applied_to([(*operand).clone()]);
            premises.push(Premise {
                binders: Vec::new(),
                goal: self.line(&applied, Construct::Application)?,
                is_optional: true,
            });
        }
        Ok(Parts { construct: Construct::Operator, premises, source })
    }

    /// In `let rec f = λy. M in N` the line for `λy. M` may be left out.
    fn let_rec(&mut self, group: &Group, body: &Term) -> Planned<Parts> {
        let binding = &group.bindings[0];
        if binding.pattern.as_name().is_none() {
            return Err(Unsupported::Construct(binding.pattern.span));
        }
        let own = binders(&[&binding.pattern])?;
        let premises = match &binding.value.kind {
            TermKind::Lambda(parameter, inner) if is_one_name(parameter) => {
                let definition = self.premise(inner, binders(&[&binding.pattern, parameter])?)?;
                self.scope.push(own[0].name.clone());
                let goal = self.line(&binding.value, Construct::Abstraction)?;
                self.scope.pop();
                vec![definition, self.premise(body, own.clone())?, Premise { binders: own, goal, is_optional: true }]
            }
            _ => vec![self.premise(&binding.value, own.clone())?, self.premise(body, own)?],
        };
        Ok(Parts { construct: Construct::LetRec, premises, source: None })
    }
}

fn is_one_binding(group: &Group) -> bool {
    !group.is_top && group.bindings.len() == 1 && group.bindings[0].signature.is_none()
}

pub(super) fn is_one_name(pattern: &Pattern) -> bool {
    matches!(pattern.without_annotation().kind, PatternKind::Name(_) | PatternKind::Wildcard)
}

/// The names and wildcards in the patterns, from left to right.
fn binders(patterns: &[&Pattern]) -> Planned<Vec<Binder>> {
    let mut found = Vec::new();
    for pattern in patterns {
        let bare = pattern.without_annotation();
        match &bare.kind {
            PatternKind::Name(_) | PatternKind::Wildcard => found.push(Binder {
                name: pattern.as_name().cloned().unwrap_or(NOBODY.into()),
                span: bare.span,
                pattern_span: pattern.span,
                annotation: pattern.annotation().cloned(),
            }),
            PatternKind::Alias(_) | PatternKind::Or(_) => return Err(Unsupported::Construct(pattern.span)),
            _ => found.extend(binders(&Vec::from_iter(bare.parts()))?),
        }
    }
    Ok(found)
}

fn frame(mut term: Term, premises: &[Premise]) -> Term {
    let mut holes = rustc_hash::FxHashMap::default();
    for (index, premise) in premises.iter().enumerate() {
        if !premise.is_optional {
            holes.insert(premise.goal.span, index);
        }
    }
    term.rewrite(&mut |node| {
        if let Some(index) = holes.get(&node.span) {
            *node = Term::variable(hole(*index), node.span);
        }
    });
    term
}
