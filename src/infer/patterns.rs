//! The typing rules for patterns, one match arm each.
//!
//! `p : τ ⇒ Δ` says that the pattern p matches values of type τ, and binds the names in Δ to their types. The courses'
//! notes bind only plain names, so they have no names for these rules.

use super::arena::Id;
use super::classes::Constraint;
use super::engine::{Engine, Expected, ScopeEntry, Typed};
use super::error::{Cause, Site, TypeError};
use crate::base::{Name, Span};
use crate::syntax::terms::{Pattern, PatternKind};
use crate::syntax::types::Head;

/// Which type an `as` around a pattern gives to its name.
#[derive(Clone, Copy, PartialEq, Eq)]
enum AliasType {
    /// That of the value that was matched.
    Matched,
    /// That of the pattern read as a term, which may be more general: in `None as x`, `x` is any option.
    Rebuilt,
}

/// A new instance of a constructor's type.
#[derive(Clone)]
struct ConstructorInstance {
    fields: Vec<Id>,
    result: Id,
}

impl Engine<'_> {
    /// Matches the pattern against `ty`, and brings its names into scope without generalising them.
    pub fn bind_pattern(&mut self, pattern: &Pattern, ty: Id) -> Typed<()> {
        self.bind_patterns(std::slice::from_ref(pattern), &[ty])
    }

    /// The same for patterns that stand side by side, and so may not bind one name twice.
    pub fn bind_patterns(&mut self, patterns: &[Pattern], types: &[Id]) -> Typed<()> {
        let mut entries = Vec::new();
        for (pattern, ty) in patterns.iter().zip(types) {
            self.check_pattern(pattern, *ty, &mut entries)?;
        }
        self.extend_scope(entries);
        Ok(())
    }

    /// Makes `pattern : ty ⇒ Δ` hold, and adds Δ to `entries`.
    pub fn check_pattern(&mut self, pattern: &Pattern, ty: Id, entries: &mut Vec<ScopeEntry>) -> Typed<()> {
        self.match_pattern(pattern, ty, entries, AliasType::Matched)?;
        Ok(())
    }

    /// The same. Under [`AliasType::Rebuilt`], it gives the type of the pattern read as a term.
    fn match_pattern(
        &mut self,
        pattern: &Pattern,
        ty: Id,
        entries: &mut Vec<ScopeEntry>,
        alias: AliasType,
    ) -> Typed<Id> {
        let span = pattern.span;
        let expected = Expected { ty, site: Site::Pattern };
        match &pattern.kind {
            // _ : τ ⇒ ∅
            PatternKind::Wildcard => Ok(ty),
            // x : τ ⇒ {x : τ}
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
                    constraints: Vec::new(),
                });
                Ok(ty)
            }
            // c : τ ⇒ ∅   if   the literal c has type τ, and values of τ can be compared
            PatternKind::Literal(literal) => {
                let found = self.instance_of(self.language.literal(*literal), span)?;
                if let Some(class) = &self.language.typing.literal_patterns {
                    self.want(Constraint { class: class.clone(), subject: found }, span);
                }
                self.expect(found, expected, span)?;
                Ok(ty)
            }
            // (p₁, …, pₙ) : τ₁ × … × τₙ ⇒ Δ₁, …, Δₙ   if   each pᵢ : τᵢ ⇒ Δᵢ
            PatternKind::Tuple(parts) => {
                let types = self.take_apart_for_pattern(pattern, Head::Tuple(parts.len()), parts.len(), ty)?;
                let mut rebuilt_parts = Vec::new();
                for (part, ty) in parts.iter().zip(types) {
                    rebuilt_parts.push(self.match_pattern(part, ty, entries, alias)?);
                }
                Ok(self.arena.applied(Head::Tuple(parts.len()), &rebuilt_parts))
            }
            // [p₁, …, pₙ] : τ list ⇒ Δ₁, …, Δₙ   if   each pᵢ : τ ⇒ Δᵢ
            PatternKind::List(elements) => {
                let element_type = self.take_apart_for_pattern(pattern, Head::List, 1, ty)?[0];
                let rebuilt_element = self.fresh();
                for element in elements {
                    let found = self.match_pattern(element, element_type, entries, alias)?;
                    self.join_rebuilt(alias, found, rebuilt_element, span)?;
                }
                Ok(self.arena.applied(Head::List, &[rebuilt_element]))
            }
            // C p₁ … pₙ : τ ⇒ Δ₁, …, Δₙ   if   C's scheme ≥ τ₁ → … → τₙ → τ,  each pᵢ : τᵢ ⇒ Δᵢ
            PatternKind::Construct(name, arguments) => {
                let matched = self.constructor_instance(name, arguments, span)?;
                if self.arena.clash(ty, matched.result) {
                    self.match_by_own_type(pattern, ty)?;
                }
                self.expect(matched.result, expected, span)?;
                let rebuilt = match alias {
                    AliasType::Matched => matched.clone(),
                    AliasType::Rebuilt => self.constructor_instance(name, arguments, span)?,
                };
                for ((argument, field), rebuilt_field) in arguments.iter().zip(matched.fields).zip(rebuilt.fields) {
                    let found = self.match_pattern(argument, field, entries, alias)?;
                    self.join_rebuilt(alias, found, rebuilt_field, span)?;
                }
                Ok(rebuilt.result)
            }
            // p as x : τ ⇒ Δ, x : τ   if   p : τ ⇒ Δ.   A dialect may give x the rebuilt type of p instead.
            PatternKind::Alias(parts) => {
                let [inner, name] = &**parts;
                let name_type = if self.language.typing.generalise_alias {
                    self.match_pattern(inner, ty, entries, AliasType::Rebuilt)?
                } else {
                    self.check_pattern(inner, ty, entries)?;
                    ty
                };
                self.match_pattern(name, name_type, entries, AliasType::Matched)
            }
            // p₁ | p₂ : τ ⇒ Δ   if   p₁ : τ ⇒ Δ,  p₂ : τ ⇒ Δ
            PatternKind::Or(sides) => {
                let first_of_left = entries.len();
                let mut right_entries = Vec::new();
                let left = self.match_pattern(&sides[0], ty, entries, alias)?;
                let right = self.match_pattern(&sides[1], ty, &mut right_entries, alias)?;
                self.join_rebuilt(alias, right, left, span)?;
                let left_entries = &entries[first_of_left..];
                self.check_bound_alike(left_entries, &right_entries, span)?;
                self.check_bound_alike(&right_entries, left_entries, span)?;
                Ok(left)
            }
            // (p : τ) : τ ⇒ Δ   if   p : τ ⇒ Δ
            PatternKind::Typed(inner, written) => {
                let annotated = self.annotation(written)?;
                self.expect(annotated, expected, span)?;
                self.check_pattern(inner, ty, entries)?;
                Ok(ty)
            }
        }
    }

    /// Makes `ty` one built by `head`, as the pattern is, and gives its arguments.
    fn take_apart_for_pattern(&mut self, pattern: &Pattern, head: Head, arity: usize, ty: Id) -> Typed<Vec<Id>> {
        if self.rules_out(&head, arity, ty) {
            self.match_by_own_type(pattern, ty)?;
        }
        self.take_apart(head, arity, Expected { ty, site: Site::Pattern }, pattern.span)
    }

    /// Works out the pattern's type before it is held to `ty`, so that the error shows all of it.
    fn match_by_own_type(&mut self, pattern: &Pattern, ty: Id) -> Typed<()> {
        let found = self.fresh();
        self.check_pattern(pattern, found, &mut Vec::new())?;
        self.expect(found, Expected { ty, site: Site::Pattern }, pattern.span)
    }

    /// Fits the rebuilt type of a part to its place in the rebuilt type of the whole, if that type is of any use.
    fn join_rebuilt(&mut self, alias: AliasType, part: Id, place: Id, span: Span) -> Typed<()> {
        if alias == AliasType::Rebuilt {
            self.expect(part, Expected { ty: place, site: Site::Pattern }, span)?;
        }
        Ok(())
    }

    /// Checks that the other side of the or-pattern at `span` binds each name of this side, to the same type.
    fn check_bound_alike(&mut self, this_side: &[ScopeEntry], other_side: &[ScopeEntry], span: Span) -> Typed<()> {
        for entry in this_side {
            let Some(twin) = other_side.iter().find(|other| other.name == entry.name) else {
                return Err(TypeError::at(span, Cause::OnOneSideOnly(entry.name.clone())));
            };
            self.expect(twin.ty, Expected { ty: entry.ty, site: Site::Pattern }, twin.binder)?;
        }
        Ok(())
    }

    fn constructor_instance(&mut self, name: &Name, arguments: &[Pattern], span: Span) -> Typed<ConstructorInstance> {
        let Some(constant) = self.language.constants.get(name) else {
            return Err(TypeError::at(span, Cause::Unbound(name.clone())));
        };
        let (parameters, _) = constant.scheme.body.uncurried();
        self.check_argument_count(name, parameters.len(), arguments, span)?;

        let mut fields = Vec::new();
        let mut result = self.instance_of(&constant.scheme, span)?;
        while let Some(&[field, rest]) = self.arena.arguments_of(result, &Head::Arrow).as_deref() {
            fields.push(field);
            result = rest;
        }
        Ok(ConstructorInstance { fields, result })
    }

    /// Checks that a constructor in a pattern has all the arguments that it `takes`.
    fn check_argument_count(&self, name: &Name, takes: usize, arguments: &[Pattern], span: Span) -> Typed<()> {
        let mut given = arguments.len();
        if let [only] = arguments {
            match &only.kind {
                PatternKind::Tuple(parts) => self.check_field_count(name, parts.len().max(1), span)?,
                // One `_` stands for all the fields, or even for none.
                PatternKind::Wildcard if self.language.typing.exact_fields => given = takes.min(1),
                PatternKind::Wildcard => {}
                _ => self.check_field_count(name, 1, span)?,
            }
        }
        if takes != given {
            return Err(TypeError::at(span, Cause::Fields { constructor: name.clone(), takes, given }));
        }
        Ok(())
    }

    /// Where constructors are not functions, checks that one is written with as many fields as it was declared with.
    pub fn check_field_count(&self, name: &Name, given: usize, span: Span) -> Typed<()> {
        if !self.language.typing.exact_fields {
            return Ok(());
        }
        let Some(takes) = self.language.constants.get(name).and_then(|constant| constant.fields) else { return Ok(()) };
        let is_one_tuple = takes == 1 && given > 1;
        if takes == given || is_one_tuple {
            return Ok(());
        }
        Err(TypeError::at(span, Cause::Fields { constructor: name.clone(), takes, given }))
    }
}
