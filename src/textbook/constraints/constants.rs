//! The rule for a constant that is written with its arguments, as in `succ(M)`, `hd e` or `a + b`.
//!
//! Unless a course's notes say otherwise it is the obvious one. With A₁ → … → Aₙ → B a new instance of the type of c:
//!
//! ```text
//! Γ ⊢ c t₁ … tₙ : B | C₁ ∪ … ∪ Cₙ ∪ {T₁ = A₁, …, Tₙ = Aₙ}
//! ```

use super::{Concluded, Conclusion, Generator, RuleUse, Scope, Stopped, meaning_in};
use crate::language::ConstantKind;
use crate::syntax::terms::{Builtin, Term, TermKind};
use crate::syntax::types::Scheme;
use crate::textbook::derivation::Construct;
use crate::textbook::{global_scheme, unbound_name};

impl Generator<'_> {
    pub(super) fn constant<'t>(
        &mut self,
        constant: &Term,
        arguments: &[&'t Term],
        scope: &Scope<'t>,
        rule: &mut RuleUse,
    ) -> Concluded {
        let Some(scheme) = global_scheme(self.language, constant) else {
            return Err(Stopped::Unbound(unbound_name(constant)));
        };
        let mut argument_types = Vec::new();
        for argument in arguments {
            argument_types.push(self.premise(argument, scope, rule)?);
        }
        let construct = self.construct_of(constant, arguments.len());
        if let Some(special) = (self.rules.special)(&construct, &argument_types) {
            rule.equations.push(special.equation);
            return Ok(Conclusion { construct, ty: special.ty });
        }
        let mut ty = self.instance(&scheme, rule);
        for argument_type in argument_types {
            let Some((parameter, result)) = ty.as_arrow() else {
                return Err(Stopped::Unbound(unbound_name(constant)));
            };
            rule.equate(argument_type, parameter.clone());
            ty = result.clone();
        }
        Ok(Conclusion { construct, ty })
    }

    /// Whether `term`, which is `head` applied to so many arguments, is one construct and not a row of applications.
    pub(super) fn is_constant_with_arguments(
        &self,
        term: &Term,
        head: &Term,
        arguments: usize,
        scope: &Scope<'_>,
    ) -> bool {
        if arguments == 0 {
            return false;
        }
        let Some(scheme) = self.scheme_of_constant(head, scope) else { return false };
        let (parameters, _) = scheme.body.uncurried();
        if parameters.len() < arguments {
            return false;
        }
        let is_infix = matches!(term.kind, TermKind::Infix(_));
        let is_meaning_of_form = head.span == term.span;
        let prefixes = &self.language.grammar.style.prefixes;
        let is_prefix = arguments == 1 && head.name().is_some_and(|name| prefixes.contains(name));
        let is_in_notes = (self.rules.name)(&self.construct_of(head, arguments)).is_some();
        is_infix || is_meaning_of_form || is_prefix || is_in_notes
    }

    /// The type of `head`, if it is a constant that neither the term nor the context hides.
    fn scheme_of_constant(&self, head: &Term, scope: &Scope<'_>) -> Option<&Scheme> {
        match &head.kind {
            TermKind::Variable(name) if meaning_in(scope, name).is_some() || self.context.contains(name) => None,
            TermKind::Variable(name) | TermKind::Global(name) => Some(&self.language.constants.get(name)?.scheme),
            TermKind::Builtin(builtin) => self.language.builtins.get(builtin),
            _ => None,
        }
    }

    /// Which construct a constant is, when it is written with this many arguments.
    fn construct_of(&self, constant: &Term, arguments: usize) -> Construct {
        if constant.as_builtin() == Some(Builtin::Try) && arguments == 2 {
            return Construct::Try;
        }
        let Some(name) = constant.name() else { return Construct::Other };
        let is_declared = self.language.declared_names().any(|declared| declared == name);
        match self.language.constants.get(name).map(|found| found.kind) {
            Some(ConstantKind::Cons) if arguments == 2 && !is_declared => Construct::Cons,
            Some(ConstantKind::Raise) if arguments == 0 && !is_declared => Construct::Raise,
            _ => Construct::Constant(name.clone(), arguments),
        }
    }
}
