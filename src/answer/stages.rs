//! An answer in five stages, each under its name.

use super::Part;
use super::words::words;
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

    /// The stage that a label names, in any spelling and in the courses' languages: `judgement`, `restricciones`.
    pub fn named(label: &str) -> Option<Stage> {
        let [word] = &words(label)[..] else { return None };
        Stage::ALL.into_iter().find(|stage| word.starts_with_any(stage.stems()))
    }

    fn stems(self) -> &'static [&'static str] {
        match self {
            Stage::Rectify => &["rectif", "retific"],
            Stage::Annotate => &["annotat", "anotac", "anotar"],
            Stage::Constraints => &["constraint", "restric"],
            Stage::Unify => &["unify", "unifi", "mgu"],
            Stage::Judgment => &["judgment", "judgement", "juicio", "julgamento"],
        }
    }
}

/// What a student wrote for each stage.
#[derive(Default)]
pub struct StageTexts {
    texts: [String; 5],
    /// Whether some stage was given twice, differently. The last one counts.
    pub has_repeat: bool,
}

impl StageTexts {
    pub fn read(answer: &str) -> Parse<StageTexts> {
        let mut stages = StageTexts::default();
        let mut current = None;
        for line in answer.lines().filter(|line| !line.trim().is_empty()) {
            if let Some((stage, rest)) = split_label(line) {
                stages.start(stage, rest.trim());
                current = Some(stage);
            } else if let Some(stage) = current {
                stages.continue_with(stage, line);
            } else {
                let error = Part::whole(answer).narrowed(line).error("this line does not say which stage it is");
                let names = join(Stage::NAMES, ", ");
                return Err(error.help(format!("start each stage with its name and a colon: {names}")));
            }
        }
        Ok(stages)
    }

    /// The text of a stage, which is empty if the stage is missing.
    pub fn get(&self, stage: Stage) -> &str {
        &self.texts[stage as usize]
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

/// The stage that a line such as `4.unify: …` or `unify: …` starts, and the rest of the line.
fn split_label(line: &str) -> Option<(Stage, &str)> {
    let (label, rest) = line.split_once(':')?;
    if rest.starts_with('=') {
        return None;
    }
    let name = label.rsplit(['.', ')']).next()?;
    Some((Stage::named(name)?, rest))
}
