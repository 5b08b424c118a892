//! Types that are written in a term, and how far their variables reach.
//!
//! - In a plain *annotation*, one name is one variable throughout the top-level definition.
//! - In Standard ML annotations are *scoped*: a variable belongs to the outermost declaration that mentions it outside
//!   any inner one. It is rigid while that declaration is checked, and must then be generalised.
//! - A *signature* quantifies its own variables, as every type written in Haskell does.

use super::arena::{GENERIC, Id, Level, Node};
use super::classes::Undecided;
use super::engine::{Engine, Expected, NamedType, ScopeEntry, Typed};
use super::error::{Cause, Site, TypeError};
use super::import::{Fresh, Imported, is_blank};
use crate::base::{Name, Span};
use crate::language::dialect::AnnotationScope;
use crate::language::settings::Annotations;
use crate::syntax::terms::{Binding, Group, Term, TermKind};
use crate::syntax::types::{Scheme, Type, variables_of};

/// The level of a top-level definition's own variables. An annotation's variables live there, so that the definition
/// generalises them and no `let` inside it does.
const TOP: Level = 1;

// Annotations.
impl Engine<'_> {
    /// Checks `(term : scheme)`, and gives the type that it has where it stands.
    pub fn check_annotated(&mut self, term: &Term, scheme: &Scheme) -> Typed<Id> {
        let is_signature = self.language.typing.annotation_scope == AnnotationScope::Annotation;
        if is_signature && self.signatures_are_rigid() {
            self.prove_signature(term, scheme)?;
            return self.instance_of(scheme, term.span);
        }
        let ty = if is_signature { self.instance_of(scheme, term.span)? } else { self.annotation(&scheme.body)? };
        self.check(term, Expected { ty, site: Site::Annotation })?;
        Ok(ty)
    }

    /// The type that an annotation stands for.
    pub fn annotation(&mut self, written: &Type) -> Typed<Id> {
        let mut names = std::mem::take(&mut self.named);
        // Each `_` is unknown here only, so an enclosing `let` may generalise it.
        for name in written.variables() {
            if is_blank(&name) {
                names.push(NamedType { name, ty: self.fresh() });
            }
        }
        let fresh = match self.language.annotations {
            Annotations::Rigid => Fresh::Rigid(0),
            Annotations::Flexible => Fresh::Variable(TOP),
        };
        let imported = self.import_scheme(&written.clone().into(), &mut names, fresh);
        self.named = names;

        let Imported { ty, constraints } = imported?;
        for constraint in constraints {
            match self.language.annotations {
                Annotations::Rigid => self.given.push(constraint),
                Annotations::Flexible => self.want(constraint, Span::default()),
            }
        }
        Ok(ty)
    }
}

// Scoped annotations.
impl Engine<'_> {
    /// Makes the variables that belong to this declaration rigid, and gives them.
    pub fn scope_annotations_of_group(&mut self, group: &Group) -> Vec<NamedType> {
        if !self.scopes_annotations() {
            return Vec::new();
        }
        let mut written = Vec::new();
        for binding in &group.bindings {
            written.extend(binding.pattern.annotations());
        }
        for binding in &group.bindings {
            collect_unguarded_annotations(&binding.value, &mut written);
        }
        self.scope_variables_of(written)
    }

    /// The same for the whole term, which counts as a declaration.
    pub fn scope_annotations_of_term(&mut self, term: &Term) -> Vec<NamedType> {
        if !self.scopes_annotations() {
            return Vec::new();
        }
        let mut written = Vec::new();
        collect_unguarded_annotations(term, &mut written);
        self.scope_variables_of(written)
    }

    fn scopes_annotations(&self) -> bool {
        self.language.typing.annotation_scope == AnnotationScope::Declaration
            && self.language.annotations == Annotations::Rigid
    }

    fn scope_variables_of(&mut self, written: Vec<&Type>) -> Vec<NamedType> {
        let outer_named = self.named.len();
        for name in variables_of(written) {
            self.name_variable(name, Fresh::Rigid(self.level));
        }
        self.named[outer_named..].to_vec()
    }

    /// Once their declaration has been checked, its rigid variables become ordinary ones to be generalised.
    pub fn release_annotations(&mut self, scoped: &[NamedType], first_wanted: usize) -> Typed<()> {
        if scoped.is_empty() {
            return Ok(());
        }
        // Only while the variables are rigid is a constraint that their names do not grant an error.
        self.reduce_wanted(first_wanted)?;
        for variable in scoped {
            self.arena.set(variable.ty, Node::Variable(self.level + 1));
            if let Some(constraint) = self.implied_constraint(variable) {
                self.want(constraint, Span::default());
            }
        }
        Ok(())
    }

    /// Fails at `span` if a released variable has been pinned, since it was written to stand for every type.
    pub fn check_annotations_are_general(&mut self, scoped: &[NamedType], span: Span) -> Typed<()> {
        for variable in scoped {
            if self.arena.level(variable.ty).is_some_and(|level| level <= self.level) {
                return Err(TypeError::at(span, Cause::Escape(Type::variable(variable.name.clone()))));
            }
        }
        Ok(())
    }
}

/// Adds the annotations in `term` that are outside any declaration inside it.
fn collect_unguarded_annotations<'t>(term: &'t Term, written: &mut Vec<&'t Type>) {
    if let TermKind::Let(_, body) = &term.kind {
        collect_unguarded_annotations(body, written);
        return;
    }
    written.extend(term.own_annotations());
    for child in term.children() {
        collect_unguarded_annotations(child.term, written);
    }
}

// Signatures.
impl Engine<'_> {
    /// Brings the names whose types the group declares into scope, before any definition is looked at.
    pub fn assume_signatures(&mut self, group: &Group) -> Typed<()> {
        for (pattern, scheme) in &group.signatures {
            if let Some(name) = pattern.as_name() {
                let entry = self.signed_entry(name, pattern.span, scheme)?;
                self.scope.push(entry);
            }
        }
        Ok(())
    }

    /// The binding's signature, unless it has none or its variables are only unknowns to be solved for.
    pub fn signature_to_prove<'t>(&self, binding: &'t Binding) -> Option<&'t Scheme> {
        if self.signatures_are_rigid() { binding.signature.as_ref() } else { None }
    }

    /// Proves each signature in the group, and gives the entries for their names.
    pub fn prove_signatures(&mut self, group: &Group) -> Typed<Vec<ScopeEntry>> {
        let mut entries = Vec::new();
        for binding in &group.bindings {
            let Some(scheme) = self.signature_to_prove(binding) else { continue };
            let Some(name) = binding.pattern.as_name() else { continue };
            let entry = self.signed_entry(name, binding.pattern.span, scheme)?;
            let outer_scope = self.scope.len();
            // With a signature, a name is polymorphic even in its own definition.
            if group.is_recursive {
                self.scope.push(entry.clone());
            }
            self.prove_signature(&binding.value, scheme)?;
            self.scope.truncate(outer_scope);
            entries.push(entry);
        }
        Ok(entries)
    }

    /// Γ ⊢ e : ∀α. τ   if   Γ ⊢ e : τ,  α is rigid and not free in Γ
    fn prove_signature(&mut self, term: &Term, scheme: &Scheme) -> Typed<()> {
        let first_wanted = self.wanted.len();
        self.level += 1;
        let imported = self.import_scheme(scheme, &mut Vec::new(), Fresh::Rigid(self.level))?;
        self.given.extend(imported.constraints);
        self.check(term, Expected { ty: imported.ty, site: Site::Annotation })?;
        self.level -= 1;
        self.settle_constraints(first_wanted, &[], Undecided::MayWait)?;
        Ok(())
    }

    fn signed_entry(&mut self, name: &Name, binder: Span, scheme: &Scheme) -> Typed<ScopeEntry> {
        let Imported { ty, constraints } = self.import_scheme(scheme, &mut Vec::new(), Fresh::Variable(GENERIC))?;
        Ok(ScopeEntry { name: name.clone(), binder, ty, is_generic: true, constraints })
    }

    /// Where every written type is a signature, the setting for annotations decides this too.
    fn signatures_are_rigid(&self) -> bool {
        self.language.annotations == Annotations::Rigid
            || self.language.typing.annotation_scope != AnnotationScope::Annotation
    }
}
