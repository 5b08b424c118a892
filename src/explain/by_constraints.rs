//! The working of the three courses that first generate constraints and then solve them.

use super::document::{Block, Row};
use super::{Shown, runs};
use crate::base::Name;
use crate::base::limits::{Budget, Limit};
use crate::base::text::join;
use crate::language::dialect::Algorithm;
use crate::question::given::GivenTerm;
use crate::syntax::types::Context;
use crate::syntax::types::Equation;
use crate::syntax::types::substitution::Substitution;
use crate::textbook::constraints::{Construct, Derivation, Stopped, generate};
use crate::textbook::{buenos_aires, porto_alegre, with_rigid_variables};

pub fn explain(given: &GivenTerm, algorithm: Algorithm) -> Result<Vec<Block>, Limit> {
    let (language, notation, printer) = (&*given.language, &given.language.notation, given.language.term_printer());
    let (mut term, mut context) = if given.is_open {
        (given.term.clone(), given.context.clone())
    } else {
        with_rigid_variables(language, &given.term, &given.context)
    };
    let mut blocks = Vec::new();
    if algorithm == Algorithm::BuenosAires {
        let is_rectified = buenos_aires::unrectified(&term).is_empty();
        term = buenos_aires::rectify(&term, language);
        blocks.extend([
            Block::step("Rectification"),
            if is_rectified {
                Block::text("The term is rectified already.")
            } else {
                Block::lines(&printer.term(&term))
            },
        ]);
    }
    if algorithm == Algorithm::BuenosAires || given.is_open {
        let (opened, annotated) = buenos_aires::annotate(&term, &context, language);
        context = if given.is_open { opened } else { context };
        // Annotating once would tie together the copies of a polymorphic definition, which are typed separately.
        let has_copies = generate(language, algorithm.rules(), &term, &context)
            .is_ok_and(|generated| has_copies(&generated.derivation));
        if algorithm == Algorithm::BuenosAires && !has_copies {
            term = annotated;
            blocks.extend([
                Block::step("Annotation"),
                Block::lines(&format!("Γ₀ = {}\nM₀ = {}", notation.context(&context), printer.term(&term))),
            ]);
        }
    }
    blocks.push(Block::step("Constraints"));
    let generated = match generate(language, algorithm.rules(), &term, &context) {
        Ok(generated) => generated,
        Err(Stopped::Limit(limit)) => return Err(limit),
        Err(Stopped::Unbound(name)) => {
            return Ok(blocks
                .into_iter()
                .chain([Block::Text(format!("No rule applies to `{name}`, which is not in the context."))])
                .collect());
        }
    };
    let mut writer = Writer { shown: Shown::new(given, &term), algorithm, context: &context, rows: Vec::new() };
    writer.write(&generated.derivation, 0);
    blocks.push(Block::text(
        "Each line gives a subterm's type and the equations that its own rule adds to those of its parts.",
    ));
    blocks.extend(
        (!generated.follows_notes)
            .then(|| Block::text("The notes have no rule for the lines marked *, so the obvious one is used.")),
    );
    let ty = &generated.derivation.ty;
    blocks.extend([
        Block::Rows(writer.rows),
        Block::text("Altogether:"),
        Block::lines(&format!("{} | {}", notation.ty(ty), notation.equations(&generated.equations))),
    ]);

    let (working, run) = runs::unify(&generated.equations, algorithm, notation)?;
    blocks.extend(working);
    let Some(unifier) = &run.unifier else { return Ok(blocks) };
    let budget = &mut Budget::default();
    let result = notation.ty(&unifier.apply_within(ty, budget)?);
    blocks.extend(match algorithm {
        Algorithm::PortoAlegre => {
            let bindings = run.bindings();
            let stage = |(binding, ty): &(&(Name, _), _)| {
                Row::new(
                    0,
                    format!("↦ {}", notation.ty(ty)),
                    format!("by `{}`", notation.substitution(&Substitution::from_iter([(*binding).clone()]))),
                )
            };
            let stages = porto_alegre::applysubs(&bindings, ty, budget)?;
            [
                Block::step("applysubs"),
                Block::Rows(
                    std::iter::once(Row::new(0, format!("  {}", notation.ty(ty)), ""))
                        .chain(stages.iter().map(stage))
                        .collect(),
                ),
            ]
        }
        Algorithm::Florence => {
            let fresh = fresh_in(&generated.derivation);
            let own = unifier.bindings().iter().filter(|(variable, _)| !fresh.contains(&variable)).cloned().collect();
            [Block::step("Principal solution"), Block::lines(&format!("({}, {result})", notation.substitution(&own)))]
        }
        Algorithm::BuenosAires | Algorithm::Siegen => {
            let solved = context
                .iter()
                .map(|(name, scheme)| Ok((name.clone(), unifier.apply_to_scheme(scheme, budget)?)))
                .collect::<Result<Context, Limit>>()?;
            let term = printer.term(&term.map_annotations(&|ty| unifier.apply(ty)));
            [
                Block::step("The judgment S(Γ) ⊢ S(M) : S(τ)"),
                Block::lines(&format!("{} ⊢ {term} : {result}", notation.context(&solved))),
            ]
        }
    });
    Ok(blocks)
}

fn has_copies(derivation: &Derivation) -> bool {
    derivation.construct == Construct::LetPoly || derivation.premises.iter().any(has_copies)
}

struct Writer<'a> {
    shown: Shown<'a>,
    algorithm: Algorithm,
    context: &'a Context,
    rows: Vec<Row>,
}

/// One written construct: the rules that make up what it means, taken together.
#[derive(Default)]
struct Merged<'d> {
    equations: Vec<Equation>,
    premises: Vec<&'d Derivation>,
}

impl<'d> Merged<'d> {
    fn add(&mut self, derivation: &'d Derivation) {
        for premise in &derivation.premises {
            if premise.span == derivation.span { self.add(premise) } else { self.premises.push(premise) }
        }
        self.equations.extend(derivation.equations.iter().cloned());
    }
}

/// The set χ of Florence's rules: every variable that the derivation makes up.
fn fresh_in(derivation: &Derivation) -> Vec<&Name> {
    let (own, above) = (derivation.fresh.iter(), derivation.premises.iter().flat_map(fresh_in));
    if derivation.construct == Construct::Application { above.chain(own).collect() } else { own.chain(above).collect() }
}

impl Writer<'_> {
    fn write(&mut self, derivation: &Derivation, depth: usize) {
        let notation = &self.shown.given.language.notation;
        let mut merged = Merged::default();
        merged.add(derivation);
        let mut context = self.context.clone();
        for (name, scheme) in derivation.bound.iter() {
            context.assume(name.clone(), scheme.clone());
        }
        let context = self.shown.context(&context);
        let (term, ty, own) =
            (self.shown.at(derivation.span), notation.ty(&derivation.ty), notation.equations(&merged.equations));
        let formula = match self.algorithm {
            Algorithm::BuenosAires | Algorithm::Siegen => {
                format!("I({context} | {term}) = ({ty} | {})", if merged.equations.is_empty() { "∅" } else { &own })
            }
            Algorithm::Florence | Algorithm::PortoAlegre => format!("{context} ⊢ {term} : {ty} | {own}"),
        };
        let rule = match ((self.algorithm.rules().name)(&derivation.construct), &derivation.construct) {
            (Some(name), _) => format!("({name})"),
            (None, Construct::LetPoly)
                if derivation.premises.iter().all(|premise| !derivation.span.contains(premise.span)) =>
            {
                "(a new copy of the definition) *".to_owned()
            }
            (None, _) => "*".to_owned(),
        };
        let fresh = fresh_in(derivation);
        let chi = (self.algorithm == Algorithm::Florence && !fresh.is_empty())
            .then(|| format!(" `χ = {{{}}}`", join(fresh, ", ")));
        self.rows.push(Row::new(depth, formula, rule + &chi.unwrap_or_default()));
        merged.premises.into_iter().for_each(|premise| self.write(premise, depth + 1));
    }
}
