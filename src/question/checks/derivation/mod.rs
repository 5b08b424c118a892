//! Marks a tree against the goal of an exercise: `walk` checks its steps, `pairing` finds their premises, and `score`
//! adds up.

mod pairing;
mod score;
mod walk;

use self::pairing::{Filler, Pairer};
use self::score::Score;
use self::walk::{State, Walker};
use crate::base::limits::{Budget, Limit};
use crate::compare::{Comparer, Relation};
use crate::derivation::drawing::{Assumptions, Drawing, Judgment};
use crate::derivation::fault::Fault;
use crate::derivation::goal::Goal;
use crate::derivation::schemes::difference;
use crate::derivation::steps::{Rules, Settled, Stated};
use crate::feedback::assessment::{Assessment, Verdict};
use crate::feedback::derivations::{TreeFinding, Trouble, WholeTree, marked_tree};
use crate::infer::given::GivenTerm;
use crate::syntax::types::Type;

/// What a tree is held to.
pub struct Task {
    pub given: GivenTerm,
    pub goal: Goal,
    pub rules: Rules,
    pub root_type: RootType,
}

pub enum RootType {
    Any,
    /// This one, up to renaming.
    Given(Type),
    /// The same, but a flawless tree of a less general type is too specific.
    Principal(Type),
}

impl Task {
    /// The drawing has at least one root.
    pub fn assess(&self, drawing: &Drawing, answer: &str) -> Result<Assessment, Limit> {
        let mut walker = self.walker(drawing);
        let Root { line, filler, has_a_rival } = self.choose_root(&mut walker.pairer)?;
        let mut root = walker.visit(&self.goal, filler)?;
        let other_goal =
            if matches!(root.state, State::Replaced(_)) { self.own_goal_if_it_follows(drawing, line)? } else { None };
        let mismatch = drawing.lines[line].judgment().and_then(|judgment| self.mismatch(judgment));
        let is_less_general = matches!((&root.state, &mismatch), (State::Holds(_), Some(Fault::NotPrincipal)));
        if let Some(fault) = mismatch {
            root.fail(line, fault);
        }
        let score = Score::of(root, drawing, self.rules);
        if let Some(other) = other_goal {
            let assessment = Assessment::in_parts(0, score.total, score.parts, WholeTree::IsOfAnotherTerm);
            let may_be_miscopied = other.shape.is_nearly(&self.goal.shape)
                || 2 * score.outright >= score.total
                || has_stray_lines(drawing);
            return Ok(if may_be_miscopied {
                assessment.doubted("the tree is of another term, which may be miscopied")
            } else {
                assessment
            });
        }

        let is_only_less_general = is_less_general && score.earned + 1 == score.total && score.outright == score.earned;
        let doubt = if has_a_rival {
            Some("there are two trees for the term, and the last was graded")
        } else if is_less_general && !is_only_less_general {
            Some("the tree has a slip and is not principal either, and was marked line by line")
        } else {
            drawing.doubt.or_else(|| doubt(&score, drawing, walker.has_unruled_fault))
        };
        let Score { earned, total, parts, remarks, .. } = score;
        let finding = TreeFinding { tree: marked_tree(drawing, line, answer, &remarks), remarks, earned, total };
        let assessment = if is_only_less_general {
            Assessment { parts, ..Assessment::new(Verdict::TooSpecific, finding) }
        } else {
            Assessment::in_parts(earned, total, parts, finding)
        };
        Ok(Assessment { doubt: doubt.map(Into::into), ..assessment })
    }

    fn walker<'a>(&'a self, drawing: &'a Drawing) -> Walker<'a> {
        let rigid = self.given.context.free_variables();
        let used = rigid.iter().cloned().chain(self.given.term.annotation_variables()).collect();
        Walker {
            pairer: Pairer { language: &self.given.language, drawing, scope: Vec::new(), budget: Budget::default() },
            rules: self.rules,
            settled: Settled { rigid, used, ..Settled::default() },
            has_unruled_fault: false,
        }
    }

    /// The last tree that is about the exercise's term, or else the last of all. A line by itself yields to a tree about
    /// the term, since it may be the question again.
    fn choose_root<'a>(&self, pairer: &mut Pairer<'a>) -> Result<Root<'a>, Limit> {
        let drawing = pairer.drawing;
        let is_a_tree = |line: usize| !drawing.lines[line].premises.is_empty() || self.goal.premises.is_empty();
        let mut about_the_term = Vec::new();
        for root in &drawing.roots {
            let line = self.below_the_question(*root, pairer)?;
            about_the_term.extend(pairer.stated(line, &self.goal, &[])?);
        }
        about_the_term.sort_by_key(|stated| is_a_tree(stated.line));
        let Some(chosen) = about_the_term.pop() else {
            let line = drawing.roots.iter().copied().max_by_key(|root| is_a_tree(*root)).unwrap_or_default();
            return Ok(Root { line, filler: Filler::Other(line), has_a_rival: false });
        };
        let comparer = Comparer::new(&self.given.language);
        let is_a_rival = |other: &Stated<'_>| {
            is_a_tree(other.line) || !comparer.same(&other.judgment.scheme, &chosen.judgment.scheme)
        };
        let has_a_rival = about_the_term.iter().any(is_a_rival);
        Ok(Root { line: chosen.line, filler: Filler::Stated(chosen), has_a_rival })
    }

    /// An outline may hang from a copy of the question, with or without its type.
    fn below_the_question(&self, root: usize, pairer: &mut Pairer<'_>) -> Result<usize, Limit> {
        let line = &pairer.drawing.lines[root];
        let [only] = line.premises[..] else { return Ok(root) };
        let Some(premise) = pairer.stated(only, &self.goal, &[])? else { return Ok(root) };
        let is_a_copy = match line.judgment() {
            Some(own) => own.scheme == premise.judgment.scheme && pairer.stated(root, &self.goal, &[])?.is_some(),
            None => true,
        };
        Ok(if is_a_copy && line.rule.is_none() { only } else { root })
    }

    /// How the root differs from what the exercise asks for.
    fn mismatch(&self, root: &Judgment) -> Option<Fault> {
        let language = &*self.given.language;
        let context: Assumptions =
            self.given.context.iter().map(|(name, scheme)| (name.clone(), scheme.clone())).collect();
        if difference(&context, &root.context, &[], language).is_some() {
            return Some(Fault::RootContext);
        }
        let (RootType::Given(asked) | RootType::Principal(asked)) = &self.root_type else { return None };
        let comparer = Comparer { language, rigid: &self.given.context.free_variables() };
        match (comparer.relate(&root.scheme.body.clone().into(), &asked.clone().into()), &self.root_type) {
            (Relation::Same, _) => None,
            (Relation::TooSpecific(_), RootType::Principal(_)) => Some(Fault::NotPrincipal),
            _ => Some(Fault::RootType),
        }
    }

    /// The goal of the line's own term, if the line follows from its premises.
    fn own_goal_if_it_follows(&self, drawing: &Drawing, line: usize) -> Result<Option<Goal>, Limit> {
        let Some(judgment) = drawing.lines[line].judgment() else { return Ok(None) };
        let term = judgment.with_forms.as_ref().unwrap_or(&judgment.term);
        let Ok(goal) = Goal::of(term, "", &self.given.context, &self.given.language) else { return Ok(None) };
        let mut walker = self.walker(drawing);
        let Some(stated) = walker.pairer.stated(line, &goal, &[])? else { return Ok(None) };
        let follows = matches!(walker.visit(&goal, Filler::Stated(stated))?.state, State::Holds(_));
        Ok(if follows { Some(goal) } else { None })
    }
}

/// Why a person should look at a tree that has lost marks.
fn doubt(score: &Score<'_>, drawing: &Drawing, has_unruled_fault: bool) -> Option<&'static str> {
    let has_trouble = |is_it: fn(&Trouble) -> bool| score.remarks.iter().any(|remark| is_it(&remark.trouble));
    let is_unread = |line: &usize| drawing.lines[*line].judgment().is_none();
    if score.earned == score.total {
        None
    } else if has_trouble(|trouble| matches!(trouble, Trouble::Unreadable(_))) || score.spare.iter().any(is_unread) {
        Some("a line of the tree could not be read")
    } else if has_trouble(|trouble| matches!(trouble, Trouble::Elided)) {
        Some("a line of the tree is abbreviated with `…`")
    } else if has_stray_lines(drawing) || (score.has_absent_line && !score.spare.is_empty() && score.outright > 0) {
        Some("some lines have no place in the tree, and its layout may have been misread")
    } else if has_unruled_fault {
        Some("the notes have no rule for a line that fails, and the student's own may be as good")
    } else if has_trouble(|trouble| matches!(trouble, Trouble::Fault(Fault::TrivialEquations(_)))) {
        Some("a line is right but for equations whose sides are the same")
    } else if score.lacks_a_library_function {
        Some("a function of the library has no line, as if it were a prefix with a rule of its own")
    } else {
        None
    }
}

fn has_stray_lines(drawing: &Drawing) -> bool {
    drawing.roots.iter().filter(|root| drawing.lines[**root].has_turnstile).count() > 1
}

struct Root<'a> {
    line: usize,
    filler: Filler<'a>,
    /// Whether an earlier tree is about the same term.
    has_a_rival: bool,
}
