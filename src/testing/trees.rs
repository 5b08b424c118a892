//! A tree written out in each notation, as it is once LaTeX and Typst have become plain text.

use unicode_width::UnicodeWidthStr;

use crate::base::text::join;
use crate::base::tree::Tree;
use crate::question::{Question, Subject};

pub const NOTATIONS: [fn(&Tree) -> String; 10] =
    [outline, bars, copl, numbered, bussproofs, ebproof, fractions, mathpartir, proof_sty, curryst];

/// The model answer, if there is a derivation.
pub fn model(question: &Question) -> Option<Tree> {
    if let Subject::Tree { tree, .. } = question.subject() { Some(tree.clone()) } else { None }
}

/// The line at this index, counted from the root as an outline has them.
pub fn line_mut<'a>(tree: &'a mut Tree, index: &mut usize) -> Option<&'a mut Tree> {
    if *index == 0 {
        return Some(tree);
    }
    *index -= 1;
    tree.premises.iter_mut().find_map(|premise| line_mut(premise, index))
}

fn premises(tree: &Tree, write: fn(&Tree) -> String, separator: &str) -> String {
    join(tree.premises.iter().map(write), separator)
}

pub fn outline(tree: &Tree) -> String {
    join(tree.outline().iter().map(|row| format!("{}  [{}]", row.text, row.rule)), "\n")
}

fn bars(tree: &Tree) -> String {
    join(rows_of_bars(tree).iter().rev(), "\n")
}

/// From the conclusion up, all of one width.
fn rows_of_bars(tree: &Tree) -> Vec<String> {
    let blocks: Vec<Vec<String>> = tree.premises.iter().map(rows_of_bars).collect();
    let mut above = Vec::new();
    for level in 0..blocks.iter().map(Vec::len).max().unwrap_or(0) {
        let cell = |block: &Vec<String>| block.get(level).cloned().unwrap_or(" ".repeat(block[0].width()));
        above.push(join(blocks.iter().map(cell), "   "));
    }
    let length = above.first().map_or(0, |row| row.trim_end().width()).max(tree.conclusion.width());
    let mut rows = vec![tree.conclusion.clone(), format!("{} {}", "-".repeat(length), tree.rule)];
    rows.extend(above);
    let width = rows.iter().map(|row| row.width()).max().unwrap_or(0);
    rows.iter().map(|row| format!("{row}{}", " ".repeat(width - row.width()))).collect()
}

fn copl(tree: &Tree) -> String {
    format!("{} by {} {{ // a comment\n{}}}", tree.conclusion, tree.rule, premises(tree, copl, ";\n"))
}

fn numbered(tree: &Tree) -> String {
    fn add(tree: &Tree, rows: &mut Vec<String>) -> String {
        let cited: Vec<String> = tree.premises.iter().map(|premise| add(premise, rows)).collect();
        rows.push(
            format!("({}) {} [{} {}]", rows.len() + 1, tree.conclusion, tree.rule, cited.join(", ")).replace(" ]", "]"),
        );
        rows.len().to_string()
    }
    let mut rows = Vec::new();
    add(tree, &mut rows);
    rows.join("\n")
}

fn bussproofs(tree: &Tree) -> String {
    let above = if tree.premises.is_empty() { r"\AxiomC{}".to_owned() } else { premises(tree, bussproofs, "\n") };
    let command = ["Unary", "Unary", "Binary", "Trinary"][tree.premises.len()];
    format!("{above}\\RightLabel{{{}}}\n\\{command}InfC{{{}}}", tree.rule, tree.conclusion)
}

fn ebproof(tree: &Tree) -> String {
    format!("{}\\infer{}[{}]{{{}}}\n", premises(tree, ebproof, ""), tree.premises.len(), tree.rule, tree.conclusion)
}

fn fractions(tree: &Tree) -> String {
    format!("\\dfrac{{{}}}{{{}}} ({})", premises(tree, fractions, r" \quad "), tree.conclusion, tree.rule)
}

fn mathpartir(tree: &Tree) -> String {
    format!("\\inferrule*[right={}]{{{}}}{{{}}}", tree.rule, premises(tree, mathpartir, " \\\\\n"), tree.conclusion)
}

fn proof_sty(tree: &Tree) -> String {
    format!("\\infer[{}]{{{}}}{{{}}}", tree.rule, tree.conclusion, premises(tree, proof_sty, " & "))
}

fn curryst(tree: &Tree) -> String {
    format!("rule(name: [{}], ${}$, {})", tree.rule, tree.conclusion, premises(tree, curryst, ", "))
}
