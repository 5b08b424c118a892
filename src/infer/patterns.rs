//! The typing rules for patterns.

use super::arena::Id;
use super::engine::{Engine, Expected, ScopeEntry, Typed};
use super::error::{Cause, Site, TypeError};
use super::predicates::WantedPredicate;
use crate::base::{Name, Span};
use crate::syntax::terms::{Pattern, PatternKind};
use crate::syntax::types::Head;

impl Engine<'_> {
    /// Matches each pattern against its type, and brings the names into scope as they are.
    pub fn bind_patterns(&mut self, patterns: &[Pattern], types: &[Id]) -> Typed<()> {
        let mut entries = Vec::new();
        patterns.iter().zip(types).try_for_each(|(pattern, ty)| self.pattern(pattern, *ty, &mut entries).map(drop))?;
        self.bring_into_scope(entries);
        Ok(())
    }

    pub fn pattern(&mut self, pattern: &Pattern, ty: Id, entries: &mut Vec<ScopeEntry>) -> Typed<Id> {
        self.pattern_under(pattern, ty, entries, false)
    }

    /// Gives the type that an `as` around the pattern would bind. With `rebuilds`, that is the type of the pattern
    /// read as an expression, which may be more general: in `None as x`, `x` is any option.
    fn pattern_under(&mut self, pattern: &Pattern, ty: Id, entries: &mut Vec<ScopeEntry>, rebuilds: bool) -> Typed<Id> {
        let (span, expected) = (pattern.span, Expected { ty, site: Site::Pattern });
        match &pattern.kind {
            PatternKind::Wildcard => {}
            PatternKind::Name(name) => {
                self.arena.budget.spend(entries.len() / 16)?;
                if entries.iter().any(|entry| entry.name == *name) {
                    return Err(TypeError::at(span, Cause::BoundTwice(name.clone())));
                }
                entries.push(ScopeEntry {
                    name: name.clone(),
                    binder: span,
                    ty,
                    is_generic: false,
                    predicates: Vec::new(),
                });
            }
            PatternKind::Literal(literal) => {
                let found = self.instance_of(self.language.literal(*literal), span)?;
                self.wanted.extend(self.language.typing.literal_patterns.clone().map(|class| WantedPredicate {
                    class,
                    subject: found,
                    span,
                }));
                self.expect(found, expected, span)?;
            }
            PatternKind::Tuple(parts) => {
                let types = self.take_apart(Head::Tuple(parts.len()), parts.len(), expected, span)?;
                let rebuilt = parts.iter().zip(types).map(|(part, ty)| self.pattern_under(part, ty, entries, rebuilds));
                let rebuilt = rebuilt.collect::<Typed<Vec<Id>>>()?;
                return Ok(self.arena.applied(Head::Tuple(parts.len()), &rebuilt));
            }
            PatternKind::List(elements) => {
                let (element, rebuilt) = (self.take_apart(Head::List, 1, expected, span)?[0], self.fresh());
                for part in elements {
                    let own = self.pattern_under(part, element, entries, rebuilds)?;
                    self.expect_if(rebuilds, own, rebuilt, span)?;
                }
                return Ok(self.arena.applied(Head::List, &[rebuilt]));
            }
            PatternKind::Construct(name, arguments) => {
                let (fields, result) = self.constructor(name, arguments, span)?;
                self.expect(result, expected, span)?;
                let (new_fields, rebuilt) =
                    if rebuilds { self.constructor(name, arguments, span)? } else { (fields.clone(), result) };
                for ((argument, field), new_field) in arguments.iter().zip(fields).zip(new_fields) {
                    let own = self.pattern_under(argument, field, entries, rebuilds)?;
                    self.expect_if(rebuilds, own, new_field, span)?;
                }
                return Ok(rebuilt);
            }
            PatternKind::Alias(parts) => {
                let generalises = self.language.typing.generalise_alias;
                let rebuilt = self.pattern_under(&parts[0], ty, entries, generalises)?;
                return self.pattern(&parts[1], if generalises { rebuilt } else { ty }, entries);
            }
            PatternKind::Or(sides) => {
                let (first, mut others) = (entries.len(), Vec::new());
                let left = self.pattern_under(&sides[0], ty, entries, rebuilds)?;
                let right = self.pattern_under(&sides[1], ty, &mut others, rebuilds)?;
                self.expect_if(rebuilds, right, left, span)?;
                for (these, those) in [(&entries[first..], &others[..]), (&others[..], &entries[first..])] {
                    for entry in these {
                        let lacking = || TypeError::at(span, Cause::OnOneSideOnly(entry.name.clone()));
                        let twin = those.iter().find(|other| other.name == entry.name).ok_or_else(lacking)?;
                        self.expect_if(true, twin.ty, entry.ty, twin.binder)?;
                    }
                }
                return Ok(left);
            }
            PatternKind::Typed(inner, written) => {
                let annotated = self.annotation(written)?;
                self.expect(annotated, expected, span)?;
                self.pattern_under(inner, ty, entries, false)?;
            }
        }
        Ok(ty)
    }

    fn expect_if(&mut self, applies: bool, found: Id, ty: Id, span: Span) -> Typed<()> {
        if applies { self.expect(found, Expected { ty, site: Site::Pattern }, span) } else { Ok(()) }
    }

    /// A new instance of a constructor: the types of its arguments, and of what it makes.
    fn constructor(&mut self, name: &Name, arguments: &[Pattern], span: Span) -> Typed<(Vec<Id>, Id)> {
        let constant =
            self.language.constants.get(name).ok_or_else(|| TypeError::at(span, Cause::Unbound(name.clone())))?;
        let (takes, mut given) = (constant.scheme.body.uncurried().0.len(), arguments.len());
        if let [only] = arguments {
            match &only.kind {
                PatternKind::Tuple(parts) => self.check_fields(name, parts.len().max(1), span)?,
                // One `_` stands for all the fields, or even for none.
                PatternKind::Wildcard if self.language.typing.exact_fields => given = takes.min(1),
                PatternKind::Wildcard => {}
                _ => self.check_fields(name, 1, span)?,
            }
        }
        if takes != given {
            return Err(TypeError::at(span, Cause::Fields { constructor: name.clone(), takes, given }));
        }
        let (mut fields, mut result) = (Vec::new(), self.instance_of(&constant.scheme, span)?);
        while let Some(&[from, to]) = self.arena.arguments_of(result, &Head::Arrow).as_deref() {
            fields.push(from);
            result = to;
        }
        Ok((fields, result))
    }

    /// Where constructors are not functions, checks that one is written with as many fields as it was declared with.
    pub fn check_fields(&self, name: &Name, given: usize, span: Span) -> Typed<()> {
        match self.language.constants.get(name).and_then(|constant| constant.fields) {
            // A single field may itself be a tuple.
            Some(takes) if self.language.typing.exact_fields && takes != given && !(takes == 1 && given > 1) => {
                Err(TypeError::at(span, Cause::Fields { constructor: name.clone(), takes, given }))
            }
            _ => Ok(()),
        }
    }
}
