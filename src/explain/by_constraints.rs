//! The working of the three courses that first generate constraints and then solve them.

use super::document::{Block, Row};
use super::runs;
use super::subterms::SubtermPrinter;
use crate::base::limits::{Budget, Limit};
use crate::base::text::join;
use crate::infer::given::GivenTerm;
use crate::language::Language;
use crate::language::dialect::Algorithm;
use crate::syntax::terms::Term;
use crate::syntax::types::substitution::Substitution;
use crate::syntax::types::{Context, Equation, Type};
use crate::textbook::constraints::{Generated, Stopped, generate};
use crate::textbook::derivation::{Construct, Derivation};
use crate::textbook::unification::Run;
use crate::textbook::{buenos_aires, porto_alegre, with_rigid_variables};

pub fn explain(given: &GivenTerm, algorithm: Algorithm) -> Result<Vec<Block>, Limit> {
    let mut working = Working::new(given, algorithm);
    if algorithm == Algorithm::BuenosAires {
        working.rectify();
        working.annotate();
    } else if given.is_open {
        working.assume_free_names();
    }
    if let Some(generated) = working.generate_constraints()? {
        let run = working.unify(&generated.equations)?;
        working.conclude(&generated.derivation, &run)?;
    }
    Ok(working.blocks)
}

/// The term and its context as the steps so far have left them, and what those steps have written.
struct Working<'a> {
    given: &'a GivenTerm,
    language: &'a Language,
    algorithm: Algorithm,
    term: Term,
    context: Context,
    blocks: Vec<Block>,
}

impl<'a> Working<'a> {
    fn new(given: &'a GivenTerm, algorithm: Algorithm) -> Working<'a> {
        let language = &*given.language;
        let (term, context) = if given.is_open {
            (given.term.clone(), given.context.clone())
        } else {
            with_rigid_variables(language, &given.term, &given.context)
        };
        Working { given, language, algorithm, term, context, blocks: Vec::new() }
    }

    fn rectify(&mut self) {
        self.blocks.push(Block::step("Rectification"));
        if buenos_aires::unrectified(&self.term).is_empty() {
            self.blocks.push(Block::text("The term is rectified already."));
            return;
        }
        self.term = buenos_aires::rectify(&self.term, self.language);
        self.blocks.push(Block::lines(&self.language.term_printer().term(&self.term)));
    }

    fn annotate(&mut self) {
        let (with_free_names, annotated) = buenos_aires::annotate(&self.term, &self.context, self.language);
        if self.given.is_open {
            self.context = with_free_names;
        }
        // Annotating once would tie together the copies of a polymorphic definition, which are typed separately.
        if self.generate().is_ok_and(|generated| generated.derivation.copies_a_definition()) {
            return;
        }
        self.term = annotated;
        let context = self.language.notation.context(&self.context);
        let term = self.language.term_printer().term(&self.term);
        self.blocks.push(Block::step("Annotation"));
        self.blocks.push(Block::lines(&format!("Γ₀ = {context}\nM₀ = {term}")));
    }

    /// Gives each free name an unknown type, for the courses that have no step for it.
    fn assume_free_names(&mut self) {
        let (with_free_names, _) = buenos_aires::annotate(&self.term, &self.context, self.language);
        self.context = with_free_names;
    }

    fn generate(&self) -> Result<Generated, Stopped> {
        generate(self.language, self.algorithm.rules(), &self.term, &self.context)
    }

    /// Gives nothing if the working ends here, at a name that has no type.
    fn generate_constraints(&mut self) -> Result<Option<Generated>, Limit> {
        self.blocks.push(Block::step("Constraints"));
        let generated = match self.generate() {
            Ok(generated) => generated,
            Err(Stopped::Limit(limit)) => return Err(limit),
            Err(Stopped::Unbound(name)) => {
                self.blocks.push(Block::Text(format!("No rule applies to `{name}`, which is not in the context.")));
                return Ok(None);
            }
        };
        self.blocks.push(Block::text(
            "Each line gives a subterm's type and the equations that its own rule adds to those of its parts.",
        ));
        if !generated.follows_notes {
            self.blocks.push(Block::text("The notes have no rule for the lines marked *, so the obvious one is used."));
        }
        let mut rows = Vec::new();
        self.add_rows(&generated.derivation, 0, &SubtermPrinter::new(self.given, &self.term), &mut rows);
        self.blocks.push(Block::Rows(rows));

        let ty = self.language.notation.ty(&generated.derivation.ty);
        let equations = self.language.notation.equations(&generated.equations);
        self.blocks.push(Block::text("Altogether:"));
        self.blocks.push(Block::lines(&format!("{ty} | {equations}")));
        Ok(Some(generated))
    }

    /// One row for each written construct, with the rows of its parts below it.
    fn add_rows(&self, derivation: &Derivation, depth: usize, printer: &SubtermPrinter<'_>, rows: &mut Vec<Row>) {
        let mut construct = WrittenConstruct::default();
        construct.add(derivation);
        let judgment = self.judgment(derivation, &construct.equations, printer);
        rows.push(Row::new(depth, judgment, self.remark(derivation)));
        for premise in construct.premises {
            self.add_rows(premise, depth + 1, printer, rows);
        }
    }

    fn judgment(&self, derivation: &Derivation, own_equations: &[Equation], printer: &SubtermPrinter<'_>) -> String {
        let mut context = self.context.clone();
        for (name, scheme) in derivation.bound.iter() {
            context.assume(name.clone(), scheme.clone());
        }
        let context = printer.context(&context);
        let term = printer.at(derivation.span);
        let ty = self.language.notation.ty(&derivation.ty);
        let equations = self.language.notation.equations(own_equations);
        match self.algorithm {
            Algorithm::BuenosAires | Algorithm::Siegen => {
                let equations = if own_equations.is_empty() { "∅" } else { &equations };
                format!("I({context} | {term}) = ({ty} | {equations})")
            }
            Algorithm::Florence | Algorithm::PortoAlegre => format!("{context} ⊢ {term} : {ty} | {equations}"),
        }
    }

    /// The name of the rule, and for Florence the set χ.
    fn remark(&self, derivation: &Derivation) -> String {
        let mut remark = match (self.algorithm.rules().name)(&derivation.construct) {
            Some(name) => format!("({name})"),
            None if is_use_of_polymorphic_name(derivation) => "(a new copy of the definition) *".to_owned(),
            None => "*".to_owned(),
        };
        if self.algorithm == Algorithm::Florence {
            let fresh = derivation.all_fresh_variables();
            if !fresh.is_empty() {
                remark.push_str(&format!(" `χ = {{{}}}`", join(fresh, ", ")));
            }
        }
        remark
    }

    fn unify(&mut self, equations: &[Equation]) -> Result<Run, Limit> {
        let run = runs::unify(equations, self.algorithm)?;
        self.blocks.extend(runs::explain(equations, &run, self.algorithm, &self.language.notation));
        Ok(run)
    }

    /// The last step, in which each course applies the unifier in its own way.
    fn conclude(&mut self, derivation: &Derivation, run: &Run) -> Result<(), Limit> {
        let Some(unifier) = &run.unifier else { return Ok(()) };
        let budget = &mut Budget::default();
        let solved_type = unifier.apply_within(&derivation.ty, budget)?;
        match self.algorithm {
            Algorithm::PortoAlegre => self.applysubs(&derivation.ty, run, budget)?,
            Algorithm::Florence => self.principal_solution(derivation, unifier, &solved_type),
            Algorithm::BuenosAires | Algorithm::Siegen => self.solved_judgment(unifier, &solved_type, budget)?,
        }
        Ok(())
    }

    fn applysubs(&mut self, ty: &Type, run: &Run, budget: &mut Budget) -> Result<(), Limit> {
        let notation = &self.language.notation;
        let mut rows = vec![Row::new(0, format!("  {}", notation.ty(ty)), "")];
        for stage in porto_alegre::applysubs(&run.bindings(), ty, budget)? {
            let remark = format!("by `{}`", notation.substitution(&stage.binding));
            rows.push(Row::new(0, format!("↦ {}", notation.ty(&stage.ty)), remark));
        }
        self.blocks.push(Block::step("applysubs"));
        self.blocks.push(Block::Rows(rows));
        Ok(())
    }

    /// A solution speaks only of the variables that were given, so those of χ are left out.
    fn principal_solution(&mut self, derivation: &Derivation, unifier: &Substitution, solved_type: &Type) {
        let notation = &self.language.notation;
        let fresh = derivation.all_fresh_variables();
        let solution = unifier.bindings().iter().filter(|(variable, _)| !fresh.contains(&variable)).cloned().collect();
        let pair = format!("({}, {})", notation.substitution(&solution), notation.ty(solved_type));
        self.blocks.push(Block::step("Principal solution"));
        self.blocks.push(Block::lines(&pair));
    }

    fn solved_judgment(
        &mut self,
        unifier: &Substitution,
        solved_type: &Type,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let notation = &self.language.notation;
        let mut solved_context = Context::default();
        for (name, scheme) in self.context.iter() {
            solved_context.assume(name.clone(), unifier.apply_to_scheme(scheme, budget)?);
        }
        let solved_term = self.term.map_annotations(&|ty| unifier.apply(ty));
        let term = self.language.term_printer().term(&solved_term);
        let judgment = format!("{} ⊢ {term} : {}", notation.context(&solved_context), notation.ty(solved_type));
        self.blocks.push(Block::step("The judgment S(Γ) ⊢ S(M) : S(τ)"));
        self.blocks.push(Block::lines(&judgment));
        Ok(())
    }
}

/// At a use the premises are the definition, which stands elsewhere. At the `let` itself they lie inside the term.
fn is_use_of_polymorphic_name(derivation: &Derivation) -> bool {
    derivation.construct == Construct::LetPoly
        && derivation.premises.iter().all(|premise| !derivation.span.contains(premise.span))
}

/// One written construct: the rules that make up what it means, taken together.
#[derive(Default)]
struct WrittenConstruct<'d> {
    equations: Vec<Equation>,
    premises: Vec<&'d Derivation>,
}

impl<'d> WrittenConstruct<'d> {
    fn add(&mut self, derivation: &'d Derivation) {
        for premise in &derivation.premises {
            if premise.span == derivation.span {
                self.add(premise);
            } else {
                self.premises.push(premise);
            }
        }
        self.equations.extend_from_slice(&derivation.equations);
    }
}
