//! The typing rules for terms, one match arm each.
//!
//! Above each arm stands its rule, as `conclusion  if  premises`. The first name is the one that a printed derivation
//! uses. Then come the names in the courses' notes: Siegen's case (a) to (h), Buenos Aires' case of I, Florence's CT
//! rule, and the construct in Porto Alegre's `collect`. τ is a type, σ a scheme, and `σ ≥ τ` says that τ is an
//! instance of σ.
//!
//! Like Siegen's `solution(Γ, e, τ)`, `check` pushes the type that is expected down into a term. The reason that it is
//! expected goes with it, so a failure is found, and explained, at the smallest subterm that causes it.

use super::arena::{Id, Node};
use super::engine::{Engine, Expected, NamedType, Typed};
use super::error::{Cause, Remark, Site, TypeError};
use crate::base::{Name, Span};
use crate::syntax::terms::{Builtin, Clause, Literal, Term, TermKind};
use crate::syntax::types::Head;

/// What an arrow that is expected of a function says of its two halves.
struct FunctionParts {
    parameter: Id,
    body: Expected,
}

impl Engine<'_> {
    /// Finds τ such that Γ ⊢ term : τ.
    pub fn infer(&mut self, term: &Term) -> Typed<Id> {
        let ty = self.fresh();
        self.check(term, Expected { ty, site: Site::Free })?;
        Ok(ty)
    }

    /// Makes Γ ⊢ term : expected hold.
    pub fn check(&mut self, term: &Term, expected: Expected) -> Typed<()> {
        let Err(mut error) = self.check_by_rule(term, expected) else { return Ok(()) };
        // These have the very type of a part that shares their span.
        let is_a_wrapper = matches!(term.kind, TermKind::Let(..) | TermKind::Annotated(..) | TermKind::Form(..));
        if error.span == term.span && !is_a_wrapper {
            error.nodes_at_span += 1;
        }
        Err(error)
    }

    fn check_by_rule(&mut self, term: &Term, expected: Expected) -> Typed<()> {
        let span = term.span;
        let outer_scope = self.scope.len();
        match &term.kind {
            // T-Var, (b), I(3), CT-Var, id:   Γ ⊢ x : τ   if   Γ(x) ≥ τ
            TermKind::Variable(name) => {
                let found = self.instance_of_name(name, span, self.scope.len())?;
                self.expect(found, expected, span)?;
            }
            // T-Const, (a), P-CONST:   Γ ⊢ c : τ   if   the language gives c the scheme σ,  σ ≥ τ
            TermKind::Global(name) => {
                let found = self.instance_of_name(name, span, self.declared)?;
                self.expect(found, expected, span)?;
            }
            // The same rule. Syntax such as `try e₁ with e₂` is a constant applied to its parts.
            TermKind::Builtin(builtin) => {
                let found = self.instance_of_builtin(*builtin, span)?;
                self.expect(found, expected, span)?;
            }
            // T-Const, (a), I(1), I(2), I(7), CT-True, CT-False, CT-Zero, bval, nval:   Γ ⊢ true : Bool,  Γ ⊢ 0 : Int
            TermKind::Literal(literal, _) => {
                let found = self.instance_of(self.language.literal(*literal), span)?;
                self.expect(found, expected, span)?;
            }
            // T-Abs, (f), I(6), CT-Abs, CT-AbsInf, fn:   Γ ⊢ λx. e : τ₁ → τ₂   if   Γ, x : τ₁ ⊢ e : τ₂
            TermKind::Lambda(pattern, body) => {
                let function = self.as_function(expected, span, pattern.span)?;
                self.bind_pattern(pattern, function.parameter)?;
                self.check(body, function.body)?;
            }
            // T-Abs, by cases:   Γ ⊢ function p₁ → e₁ | … : τ₁ → τ₂   if   each pᵢ : τ₁ ⇒ Δᵢ,  Γ, Δᵢ ⊢ eᵢ : τ₂
            TermKind::Cases(clauses) => {
                let mut parameters = Vec::new();
                let mut result = expected;
                for pattern in &clauses[0].patterns {
                    let function = self.as_function(result, span, pattern.span)?;
                    parameters.push(function.parameter);
                    result = function.body;
                }
                self.check_clauses(clauses, &parameters, result)?;
            }
            // T-App, (c), I(5), CT-App, app:   Γ ⊢ e₁ e₂ : τ   if   Γ ⊢ e₁ : τ₂ → τ,  Γ ⊢ e₂ : τ₂
            TermKind::Apply(function, argument) => {
                let function_type = self.infer(function)?;
                let result = self.apply(function_type, function.span, argument)?;
                self.expect(result, expected, span)?;
            }
            // T-App twice, binop, cons:   Γ ⊢ e₁ ⊕ e₂ : τ   if   Γ ⊢ (⊕) : τ₁ → τ₂ → τ,  Γ ⊢ e₁ : τ₁,  Γ ⊢ e₂ : τ₂
            TermKind::Infix(parts) => {
                let [operator, left, right] = &**parts;
                let operator_type = self.infer(operator)?;
                let partial = self.apply(operator_type, operator.span, left)?;
                let result = self.apply(partial, operator.span, right)?;
                self.expect(result, expected, span)?;
            }
            // T-App, for a constructor that is no function:   Γ ⊢ C e : τ   if   C's scheme ≥ τ₁ → τ,  Γ ⊢ e : τ₁
            TermKind::Construct(name, argument) => {
                let found = self.construct(name, argument.as_deref(), span)?;
                self.expect(found, expected, span)?;
            }
            // T-If, (d), I(4), CT-If, if:
            //     Γ ⊢ if e₀ then e₁ else e₂ : τ   if   Γ ⊢ e₀ : Bool,  Γ ⊢ e₁ : τ,  Γ ⊢ e₂ : τ
            TermKind::If(parts) => {
                let [condition, yes, no] = &**parts;
                let boolean = self.instance_of(self.language.literal(Literal::Bool), span)?;
                self.check(condition, Expected { ty: boolean, site: Site::Condition })?;
                if is_missing_else(no, span) {
                    self.check_lone_branch(yes, expected, span)?;
                } else {
                    let expected_of_no = self.after_first(expected, Site::Branch);
                    self.check(yes, expected)?;
                    self.check(no, expected_of_no)?;
                }
            }
            // T-Let, T-LetRec, (h), let, letrec:
            //     Γ ⊢ let x = e₁ in e₂ : τ   if   Γ ⊢ e₁ : τ₁,  Γ, x : Closure(τ₁) ⊢ e₂ : τ
            TermKind::Let(group, body) => {
                self.bind_group(group, None)?;
                self.check(body, expected)?;
            }
            // T-Rec, (g):   Γ ⊢ rec x. e : τ   if   Γ, x : τ ⊢ e : τ
            TermKind::Rec(pattern, body) => {
                self.bind_pattern(pattern, expected.ty)?;
                let expected_of_body = self.after_first(expected, Site::Recursion(pattern.span));
                self.check(body, expected_of_body)?;
            }
            // The next two rules, where the expected type says nothing of the parts. An error then shows the whole type.
            TermKind::Tuple(_) | TermKind::List(_) if self.must_infer_first(term, expected) => {
                let found = self.infer(term)?;
                self.expect(found, expected, span)?;
            }
            // T-Tuple, (e), pair:   Γ ⊢ (e₁, …, eₙ) : τ₁ × … × τₙ   if   each Γ ⊢ eᵢ : τᵢ
            TermKind::Tuple(parts) => {
                let types = self.take_apart(Head::Tuple(parts.len()), parts.len(), expected, span)?;
                for (part, ty) in parts.iter().zip(types) {
                    self.check(part, expected.part(ty))?;
                }
            }
            // T-List, nil:   Γ ⊢ [e₁, …, eₙ] : τ list   if   each Γ ⊢ eᵢ : τ
            TermKind::List(elements) => {
                let element_type = self.take_apart(Head::List, 1, expected, span)?[0];
                let mut expected_of_next = expected.part(element_type);
                let expected_of_later = self.after_first(expected_of_next, Site::Element);
                for element in elements {
                    self.check(element, expected_of_next)?;
                    expected_of_next = expected_of_later;
                }
            }
            // T-Match:   Γ ⊢ match e with p₁ → e₁ | … : τ   if   Γ ⊢ e : τ₀,  each pᵢ : τ₀ ⇒ Δᵢ,  Γ, Δᵢ ⊢ eᵢ : τ
            TermKind::Match(subject, clauses) => {
                if self.language.typing.generalise_match {
                    self.check_generalising_match(subject, clauses, expected)?;
                } else {
                    let subject_type = self.infer(subject)?;
                    self.check_clauses(clauses, &[subject_type], expected)?;
                }
            }
            // T-Annot:   Γ ⊢ (e : τ) : τ   if   Γ ⊢ e : τ
            TermKind::Annotated(inner, scheme) => {
                let found = self.check_annotated(inner, scheme)?;
                self.expect(found, expected, span)?;
            }
            // T-Const, for a selector:   Γ ⊢ #i : τ₁ × … × τₙ → τᵢ   once something else has decided n
            TermKind::Select(position) => {
                let function = self.as_function(expected, span, span)?;
                self.want_selection(function.parameter, *position, function.body.ty, span);
            }
            // A course's own syntax has the type of what it means.
            TermKind::Form(..) => self.check(&term.expanded()?, expected)?,
        }
        // What a rule has added to Γ holds only in its premises.
        self.scope.truncate(outer_scope);
        if self.problem.keeps_parts {
            self.subterms.push((span, expected.ty));
        }
        Ok(())
    }

    /// Whether a tuple or list is expected to be something else, or to be a variable that its own parts may mention.
    fn must_infer_first(&mut self, term: &Term, expected: Expected) -> bool {
        if self.arena.is_unknown(expected.ty) {
            return expected.site != Site::Free;
        }
        match &term.kind {
            TermKind::Tuple(parts) => self.rules_out(&Head::Tuple(parts.len()), parts.len(), expected.ty),
            _ => self.rules_out(&Head::List, 1, expected.ty),
        }
    }

    /// Γ ⊢ if e₀ then e₁ : unit   if   Γ ⊢ e₁ : unit
    fn check_lone_branch(&mut self, branch: &Term, expected: Expected, span: Span) -> Typed<()> {
        let unit = self.arena.applied(Head::Tuple(0), &[]);
        self.check(branch, Expected { ty: unit, site: Site::LoneBranch })?;
        let Err(mut error) = self.expect(unit, expected, span) else { return Ok(()) };
        if error.span == span {
            error.remark = Some(Remark::NoElse);
        }
        Err(error)
    }

    /// A new instance of the name's type, looking at the first `visible` names in scope and then at the constants.
    fn instance_of_name(&mut self, name: &Name, span: Span, visible: usize) -> Typed<Id> {
        self.arena.budget.spend(1 + visible / 16)?;
        if let Some(entry) = self.scope[..visible].iter().rfind(|entry| entry.name == *name).cloned() {
            if let Some(loose) = self.loosen_by_mistake(&entry, span) {
                return Ok(loose);
            }
            return self.instantiate(&entry, span);
        }
        if let Some(constant) = self.language.constants.get(name) {
            return self.instance_of(&constant.scheme, span);
        }
        if self.problem.is_open {
            return Ok(self.assumption_for(name));
        }
        Err(TypeError::at(span, Cause::Unbound(name.clone())))
    }

    fn instance_of_builtin(&mut self, builtin: Builtin, span: Span) -> Typed<Id> {
        match self.language.builtins.get(&builtin) {
            Some(scheme) => self.instance_of(scheme, span),
            None => Err(TypeError::at(span, Cause::Unbound(builtin.spelling()))),
        }
    }

    /// The one unknown type of a free name. It belongs to the context, so no `let` generalises it.
    fn assumption_for(&mut self, name: &Name) -> Id {
        if let Some(assumption) = self.assumptions.iter().find(|assumption| assumption.name == *name) {
            return assumption.ty;
        }
        let ty = self.arena.add(Node::Variable(0));
        self.assumptions.push(NamedType { name: name.clone(), ty });
        ty
    }

    /// The type of applying a function of type `function_type`, written at `function`, to `argument`.
    fn apply(&mut self, function_type: Id, function: Span, argument: &Term) -> Typed<Id> {
        let [parameter, result] = match self.arena.arguments_of(function_type, &Head::Arrow).as_deref() {
            Some(&[parameter, result]) => [parameter, result],
            _ => {
                let halves = [self.fresh(), self.fresh()];
                let arrow = self.arena.applied(Head::Arrow, &halves);
                self.expect(function_type, Expected { ty: arrow, site: Site::Applied }, function)?;
                halves
            }
        };
        self.check(argument, Expected { ty: parameter, site: Site::Argument(function) })?;
        self.resolve_selections()?;
        Ok(result)
    }

    /// The type of a constructor together with what is written after it.
    fn construct(&mut self, name: &Name, argument: Option<&Term>, span: Span) -> Typed<Id> {
        let written_fields = match argument.map(|argument| &argument.kind) {
            None => 0,
            Some(TermKind::Tuple(parts)) => parts.len().max(1),
            Some(_) => 1,
        };
        self.check_field_count(name, written_fields, span)?;
        // No name in scope can hide a constructor.
        let constructor_type = self.instance_of_name(name, span, 0)?;
        let Some(argument) = argument else { return Ok(constructor_type) };
        let name_span = Span::new(span.start, span.start + name.len());
        self.apply(constructor_type, name_span, argument)
    }

    /// Matches the patterns of each clause against the same types, and holds every body to the same result.
    fn check_clauses(&mut self, clauses: &[Clause], matched: &[Id], result: Expected) -> Typed<()> {
        let mut expected_of_next = result;
        let expected_of_later = self.after_first(result, Site::Clause);
        for clause in clauses {
            let outer_scope = self.scope.len();
            self.bind_patterns(&clause.patterns, matched)?;
            self.check(&clause.body, expected_of_next)?;
            self.scope.truncate(outer_scope);
            expected_of_next = expected_of_later;
        }
        Ok(())
    }

    /// Makes the expected type an arrow, for the function at `span`. If it cannot be one, the `parameter` is at fault.
    fn as_function(&mut self, expected: Expected, span: Span, parameter: Span) -> Typed<FunctionParts> {
        match self.take_apart(Head::Arrow, 2, expected, span) {
            Ok(halves) => Ok(FunctionParts { parameter: halves[0], body: expected.part(halves[1]) }),
            Err(mut error) => {
                if let Cause::Mismatch(mismatch) = &error.cause {
                    let expected = mismatch.expected.clone();
                    error.cause =
                        if parameter == span { Cause::IsAFunction(expected) } else { Cause::ExtraParameter(expected) };
                    error.span = parameter;
                }
                Err(error)
            }
        }
    }
}

/// Whether the branch is the `()` that a parser supplies for the `if` at `conditional`.
fn is_missing_else(branch: &Term, conditional: Span) -> bool {
    branch.span == conditional && matches!(&branch.kind, TermKind::Tuple(parts) if parts.is_empty())
}
