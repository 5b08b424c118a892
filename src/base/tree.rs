//! A derivation as it is shown: text for each line, and no meaning.

#[derive(Clone, Debug, serde::Serialize)]
pub struct Tree {
    pub conclusion: String,
    pub rule: String,
    pub is_faulty: bool,
    pub premises: Vec<Tree>,
}

/// One line of a tree, after the branches that lead to it.
pub struct OutlineRow<'a> {
    pub text: String,
    pub rule: &'a str,
}

impl Tree {
    pub fn new(conclusion: String, rule: String, premises: Vec<Tree>) -> Tree {
        Tree { conclusion, rule, is_faulty: false, premises }
    }

    /// The conclusion first, and its premises hanging below it.
    pub fn outline(&self) -> Vec<OutlineRow<'_>> {
        let mut rows = Vec::new();
        self.add_rows("", "", &mut rows);
        rows
    }

    /// `branch` is drawn before the conclusion, and `trunk` before every row below that.
    fn add_rows<'a>(&'a self, branch: &str, trunk: &str, rows: &mut Vec<OutlineRow<'a>>) {
        rows.push(OutlineRow { text: format!("{branch}{}", self.conclusion), rule: &self.rule });
        for (index, premise) in self.premises.iter().enumerate() {
            let is_last = index + 1 == self.premises.len();
            let fork = if is_last { "└─ " } else { "├─ " };
            let below = if is_last { "   " } else { "│  " };
            premise.add_rows(&format!("{trunk}{fork}"), &format!("{trunk}{below}"), rows);
        }
    }
}
