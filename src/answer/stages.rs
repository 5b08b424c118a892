//! An answer in five stages, each under its name.

use super::Part;
use super::headings::{Heading, read_heading, split_number};
use crate::base::Name;
use crate::base::text::join;
use crate::syntax::Parse;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    Rectify,
    Annotate,
    Constraints,
    Unify,
    Judgment,
}

impl Stage {
    pub const ALL: [Stage; 5] = [Stage::Rectify, Stage::Annotate, Stage::Constraints, Stage::Unify, Stage::Judgment];

    /// The names of [`Stage::ALL`], as answer files and JSON have them.
    pub const NAMES: [&str; 5] = ["rectify", "annotate", "constraints", "unify", "judgment"];

    pub fn name(self) -> &'static str {
        Stage::NAMES[self as usize]
    }
}

/// What a student wrote for each stage.
#[derive(Default)]
pub struct StageTexts {
    texts: [String; 5],
    /// Whether some stage was given twice, differently. The last one counts.
    pub has_repeat: bool,
    /// The first line that belongs to no stage.
    pub stray_line: Option<String>,
}

impl StageTexts {
    /// `names` are those in the exercise's term, which are no headings even before a colon.
    pub fn read(answer: &str, names: &[Name]) -> Parse<StageTexts> {
        let lines: Vec<&str> = answer.lines().filter(|line| !line.trim().is_empty()).collect();
        let headings: Vec<_> = lines.iter().map(|line| read_heading(line, names)).collect();
        let mut named = Vec::new();
        for (heading, _) in headings.iter().flatten() {
            if let Heading::Named(stage) = heading
                && !named.contains(stage)
            {
                named.push(*stage);
            }
        }
        if named.len() < 2
            && let Some(numbered) = StageTexts::read_numbered(&lines)
        {
            return Ok(numbered);
        }
        if named.is_empty()
            && let Some(line) = lines.first()
        {
            let error = Part::whole(answer).narrowed(line).error("this line does not say which stage it is");
            let names = join(Stage::NAMES, ", ");
            return Err(error.help(format!("start each stage with its name and a colon: {names}")));
        }

        let mut stages = StageTexts::default();
        let mut current = None;
        for (line, heading) in lines.into_iter().zip(headings) {
            let awaits_its_text = current.is_some_and(|stage| stages.get(stage).is_empty());
            match heading {
                Some((Heading::Named(stage), rest)) if current != Some(stage) || !stages.goes_on(stage, rest) => {
                    stages.start(stage, rest);
                    current = Some(stage);
                    continue;
                }
                Some((Heading::Hinted(stage), rest)) if !named.contains(&stage) && current < Some(stage) => {
                    stages.start(stage, rest);
                    current = Some(stage);
                    continue;
                }
                Some((Heading::Hinted(stage), _))
                    if !awaits_its_text && current < Some(stage) && current != Some(Stage::Unify) =>
                {
                    current = None;
                }
                Some((Heading::Unknown, _)) if !awaits_its_text => current = None,
                _ => {}
            }
            match current {
                Some(stage) => stages.continue_with(stage, line),
                None if stages.stray_line.is_none() => stages.stray_line = Some(line.trim().to_owned()),
                None => {}
            }
        }
        Ok(stages)
    }

    /// Stages under `1)`, `2)` and so on. With fewer than four, the numbers could be those of anything.
    fn read_numbered(lines: &[&str]) -> Option<StageTexts> {
        let mut stages = StageTexts::default();
        let mut count = 0;
        for line in lines {
            match split_number(line) {
                Some((number, rest)) if number == count + 1 => {
                    stages.start(*Stage::ALL.get(count)?, rest);
                    count += 1;
                }
                None if count > 0 => stages.continue_with(Stage::ALL[count - 1], line),
                _ => return None,
            }
        }
        if count >= 4 { Some(stages) } else { None }
    }

    /// The text of a stage, which is empty if the stage is missing.
    pub fn get(&self, stage: Stage) -> &str {
        &self.texts[stage as usize]
    }

    /// Whether a second heading of the stage is part of it: `mgu:` after a run, or `Constraints:` after `Type:`.
    fn goes_on(&self, stage: Stage, rest: &str) -> bool {
        let earlier = self.get(stage);
        match stage {
            Stage::Rectify => earlier.is_empty() && rest.is_empty(),
            Stage::Constraints => super::constraints::is_only_the_type(earlier),
            Stage::Unify => earlier.contains('\n'),
            Stage::Annotate | Stage::Judgment => false,
        }
    }

    fn start(&mut self, stage: Stage, text: &str) {
        let earlier = self.get(stage);
        if !earlier.is_empty() && earlier != text {
            self.has_repeat = true;
        }
        self.texts[stage as usize] = text.to_owned();
    }

    fn continue_with(&mut self, stage: Stage, line: &str) {
        let text = &mut self.texts[stage as usize];
        if text.is_empty() {
            text.push_str(line.trim_start());
        } else {
            text.push('\n');
            text.push_str(line);
        }
    }
}

/// Whether a later text under the same id, such as `4. judgment: …`, adds a stage rather than starts afresh.
pub fn adds_a_stage(earlier: &str, later: &str) -> bool {
    let (Some(first), Some(added)) = (opening_stage(earlier), opening_stage(later)) else { return false };
    first != added || (earlier.contains('\n') && !later.contains('\n'))
}

fn opening_stage(text: &str) -> Option<Stage> {
    match read_heading(text.lines().next()?, &[])? {
        (Heading::Named(stage), _) => Some(stage),
        _ => None,
    }
}
