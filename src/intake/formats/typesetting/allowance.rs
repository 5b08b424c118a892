//! How much work the macros of one file may cause.

use crate::base::limits::{EXPANSION, EXPANSION_PER_BYTE, Limit};

/// A file that is shorter than this is allowed as much as one of this length.
const SHORT_FILE: usize = 2000;

pub struct Allowance {
    bytes: usize,
    spent: usize,
}

impl Allowance {
    pub fn for_text(text: &str) -> Allowance {
        Allowance { bytes: text.len().max(SHORT_FILE), spent: 0 }
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), Limit> {
        self.spent = self.spent.saturating_add(steps);
        EXPANSION_PER_BYTE.check(self.spent / self.bytes)?;
        EXPANSION.check(self.spent)
    }
}
