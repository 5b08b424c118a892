//! The model answer: the term's shortest tree, with every line written in full.

use super::goal::{Goal, NOBODY};
use super::names::rule_name;
use super::steps::Rules;
use crate::base::Name;
use crate::base::tree::Tree;
use crate::compare::Comparer;
use crate::infer::Inferred;
use crate::infer::given::GivenTerm;
use crate::language::Language;
use crate::syntax::types::substitution::Substitution;
use crate::syntax::types::{Context, Scheme, Sort, Type, variables_of};
use crate::textbook::algorithm_of;
use crate::textbook::derivation::Derivation;

struct Typed<'a> {
    language: &'a Language,
    inferred: &'a Inferred,
    /// From the variables of inference to the types that the tree has for them.
    instance: Substitution,
    context: Context,
}

/// The tree whose root has the type that is `asked` for, or else the principal type. There is none if the term does not
/// have that type. `inferred` must have its parts.
pub fn declarative(goal: &Goal, given: &GivenTerm, inferred: &Inferred, asked: Option<&Type>) -> Option<Tree> {
    let language = &*given.language;
    let renaming = ordinary_names(given, inferred, asked);
    let mut instance = renaming.clone();
    if let Some(asked) = asked {
        let principal = renaming.apply(&inferred.scheme.body);
        let comparer = Comparer { language, rigid: &given.variables() };
        let narrowing = comparer.instance(&principal.into(), &asked.clone().into())?;
        instance = renaming.bindings().iter().map(|(variable, ty)| (variable.clone(), narrowing.apply(ty))).collect();
    }
    Typed { language, inferred, instance, context: given.context.clone() }.tree(goal)
}

/// New names for the variables of inference, unlike any in the type that is `asked` for. One that the value
/// restriction has held back may still be any one type, so all become ordinary variables.
pub fn ordinary_names(given: &GivenTerm, inferred: &Inferred, asked: Option<&Type>) -> Substitution {
    let rigid = given.variables();
    let mut taken = rigid.clone();
    taken.extend(variables_of(asked));
    let mut fresh = given.language.notation.fresh_variables(&taken);
    let mut parts: Vec<_> = inferred.subterms.iter().collect();
    parts.sort();
    let all_types = inferred.scheme.types().chain(parts.into_iter().map(|(_, ty)| ty));
    let mut renaming = Substitution::default();
    for variable in variables_of(all_types.chain(inferred.binders.values().map(|scheme| &scheme.body))) {
        if !rigid.contains(&variable) {
            renaming.bind(variable, Type::variable(fresh(Sort::Ordinary)));
        }
    }
    renaming
}

impl Typed<'_> {
    fn tree(&mut self, goal: &Goal) -> Option<Tree> {
        let ty = self.instance.apply(self.inferred.subterms.get(&goal.span)?);
        let conclusion = judgment(&self.context, goal, &ty, self.language);
        let mut premises = Vec::new();
        for (index, premise) in goal.required().enumerate() {
            let outer = self.context.len();
            for binder in premise.binders.iter().filter(|binder| binder.name != NOBODY) {
                let scheme = self.inferred.binders.get(&binder.span)?;
                let bound = if goal.generalises(index) { self.renamed(&scheme.bound) } else { Vec::new() };
                self.context.assume(binder.name.clone(), Scheme { bound, ..self.instance.apply(&scheme.body).into() });
            }
            premises.push(self.tree(&premise.goal)?);
            self.context.truncate(outer);
        }
        Some(Tree::new(conclusion, rule_name(goal, Rules::Declarative), premises))
    }

    fn renamed(&self, variables: &[Name]) -> Vec<Name> {
        variables_of(variables.iter().filter_map(|variable| self.instance.get(variable)))
    }
}

/// The tree of the course's rules with constraints. Each line has all the equations so far.
pub fn with_constraints(goal: &Goal, given: &GivenTerm, derivation: &Derivation) -> Option<Tree> {
    let language = &*given.language;
    let rules = algorithm_of(language).rules();
    let context =
        given.context.iter().chain(derivation.bound.iter()).map(|(name, scheme)| (name.clone(), scheme.clone()));
    let typing = judgment(&context.collect(), goal, &derivation.ty, language);
    let conclusion = format!("{typing} | {}", language.notation.equations(&derivation.all_equations(rules.order)));
    let mut premises = Vec::new();
    for premise in goal.required() {
        premises.push(with_constraints(&premise.goal, given, derivation.at(premise.goal.span)?)?);
    }
    let name_in_notes = (rules.name)(&derivation.construct).filter(|name| name.starts_with(char::is_alphabetic));
    Some(Tree::new(
        conclusion,
        name_in_notes.map_or_else(|| rule_name(goal, Rules::WithConstraints), str::to_owned),
        premises,
    ))
}

fn judgment(context: &Context, goal: &Goal, ty: &Type, language: &Language) -> String {
    let notation = &language.notation;
    format!("{} {} {} : {}", notation.context(context), notation.turnstile, goal.text, notation.ty(ty))
}
