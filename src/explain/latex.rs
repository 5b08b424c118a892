//! A page as a whole LaTeX document, for pdflatex with only the packages that every installation has.

use super::document::{Block, Piece, Row, pieces};
use crate::base::text::join;
use crate::base::tree::Tree;
use crate::syntax::characters::{GREEK, fold};

const PREAMBLE: &str = r"\documentclass[10pt]{article}
\usepackage[T1]{fontenc}
\usepackage[utf8]{inputenc}
\usepackage{amsmath,amssymb,graphicx}
\usepackage[a4paper,margin=2cm]{geometry}
\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{\renewcommand{\encodingdefault}{OT1}}
\setlength{\parindent}{0pt}
\setlength{\parskip}{4pt}
\raggedright
% A formula on its own line, which may break at its spaces: depth, formula, remark.
\newcommand{\row}[3]{{\parskip=1pt\leftskip=\dimexpr 1em + #1em\relax\hangindent=2em $#2$\quad{\small #3}\par}}
% An inference rule, as proof.sty has it: name, conclusion, premises.
\providecommand{\infer}[3][]{\begin{array}[b]{@{}c@{}l@{}}#3 & \raisebox{-1.3ex}[0pt][0pt]{\,\scriptsize #1}\\ \cline{1-1} \rule{0pt}{2.3ex}#2 &\end{array}}
\begin{document}
";

const KEYWORDS: [&str; 22] = [
    "if", "then", "else", "let", "rec", "in", "fn", "fun", "case", "of", "match", "with", "try", "val", "end",
    "function", "where", "do", "and", "or", "forall", "when",
];
const SIGNS: [(char, &str); 44] = [
    ('→', r"\to"),
    ('←', r"\leftarrow"),
    ('↦', r"\mapsto"),
    ('⇒', r"\Rightarrow"),
    ('⇝', r"\rightsquigarrow"),
    ('↝', r"\rightsquigarrow"),
    ('↪', r"\hookrightarrow"),
    ('⊢', r"\vdash"),
    ('▷', r"\triangleright"),
    ('≟', r"\stackrel{?}{=}"),
    ('≐', r"\doteq"),
    ('×', r"\times"),
    ('∘', r"\circ"),
    ('°', r"\circ"),
    ('∅', r"\emptyset"),
    ('∀', r"\forall"),
    ('∃', r"\exists"),
    ('∈', r"\in"),
    ('∪', r"\cup"),
    ('∩', r"\cap"),
    ('∧', r"\wedge"),
    ('∨', r"\vee"),
    ('¬', r"\neg"),
    ('≤', r"\leq"),
    ('≥', r"\geq"),
    ('≠', r"\neq"),
    ('⟨', r"\langle"),
    ('⟩', r"\rangle"),
    ('□', r"\square"),
    ('…', r"\ldots"),
    ('·', r"\cdot"),
    ('Γ', r"\Gamma"),
    ('Δ', r"\Delta"),
    ('Σ', r"\Sigma"),
    ('Λ', r"\Lambda"),
    ('′', r"{}^\prime"),
    ('\'', r"\mbox{\textquotesingle}"),
    ('"', r"\mbox{\ttfamily\char34}"),
    ('`', r"\mbox{\textasciigrave}"),
    ('\\', r"\backslash"),
    ('^', r"\mbox{\textasciicircum}"),
    ('~', r"\sim"),
    ('⊥', r"\bot"),
    ('⊕', r"\oplus"),
];

/// A tree wider than this many characters, or taller than this many rules, has parts set out by themselves.
const MOST_WIDTH: usize = 115;
const MOST_HEIGHT: usize = 7;
/// Rows that are nested deeper than this are indented no further.
const MOST_INDENTATION: usize = 16;

pub fn page<'a>(blocks: impl Iterator<Item = &'a Block>) -> String {
    let mut page = PREAMBLE.to_owned();
    let mut trees = TreeSetter::default();
    for block in blocks {
        match block {
            Block::Heading(level, title) => page.push_str(&heading(*level, title)),
            Block::Text(text) => page.push_str(&format!("{}\\par\n", paragraph(text))),
            Block::Rows(rows) => page.push_str(&join(rows.iter().map(row), "")),
            Block::Tree(tree) => page.push_str(&trees.set(tree)),
        }
    }
    page + "\\end{document}\n"
}

fn heading(level: u8, title: &str) -> String {
    format!("\\{}section*{{{}}}\n", "sub".repeat(usize::from(level) - 1), words(title))
}

fn row(row: &Row) -> String {
    let depth = row.depth.min(MOST_INDENTATION);
    format!("\\row{{{depth}}}{{{}{{}}}}{{{}}}\n", formula(&row.formula), paragraph(&row.remark))
}

/// Sets the trees of one page. A part that is set out by itself gets a name: D₁, D₂ and so on through the page.
#[derive(Default)]
struct TreeSetter {
    names_given: usize,
    /// The parts that have been taken out of the present tree, innermost first.
    parts: Vec<String>,
}

/// The LaTeX of a tree, with its rough width in characters and its height in rules.
struct SetTree {
    latex: String,
    width: usize,
    height: usize,
}

/// The room for the gap between two premises, and for the name of a part.
const GAP_WIDTH: usize = 3;
const NAME_WIDTH: usize = 3;

impl TreeSetter {
    /// The tree, and after it the parts that it names.
    fn set(&mut self, tree: &Tree) -> String {
        let mut latex = fitted(&self.set_rule(tree).latex);
        while let Some(part) = self.parts.pop() {
            latex.push_str(&fitted(&part));
        }
        latex
    }

    fn set_rule(&mut self, tree: &Tree) -> SetTree {
        let mut premises = Vec::new();
        for premise in &tree.premises {
            premises.push(self.set_rule(premise));
        }
        while let Some(premise) = premise_to_take_out(&mut premises) {
            self.names_given += 1;
            let name = format!("\\mathcal{{D}}_{{{}}}", self.names_given);
            self.parts.push(format!("{name} = \\quad {}", premise.latex));
            *premise = SetTree { latex: name, width: NAME_WIDTH, height: 0 };
        }
        let above = join(premises.iter().map(|premise| &premise.latex), " \\quad ");
        SetTree {
            latex: format!("\\infer[{{{}}}]{{{}}}{{{{}}{above}}}", words(&tree.rule), formula(&tree.conclusion)),
            width: total_width(&premises).max(tree.conclusion.chars().count()) + tree.rule.len(),
            height: 1 + premises.iter().map(|premise| premise.height).max().unwrap_or(0),
        }
    }
}

/// The tree by itself, shrunk if it is wider than the page.
fn fitted(tree: &str) -> String {
    const WIDTH: &str = r"\ifdim\width>\linewidth\linewidth\else\width\fi";
    format!("\\begin{{center}}\\resizebox{{{WIDTH}}}{{!}}{{\\small${tree}$}}\\end{{center}}\n")
}

/// The widest of the premises that make the tree too large. One that is only a name cannot get smaller.
fn premise_to_take_out(premises: &mut [SetTree]) -> Option<&mut SetTree> {
    let least_height = if total_width(premises) > MOST_WIDTH { 1 } else { MOST_HEIGHT };
    premises.iter_mut().filter(|premise| premise.height >= least_height).max_by_key(|premise| premise.width)
}

fn total_width(premises: &[SetTree]) -> usize {
    premises.iter().map(|premise| premise.width + GAP_WIDTH).sum()
}

fn paragraph(text: &str) -> String {
    let mut latex = String::new();
    for piece in pieces(text) {
        match piece {
            Piece::Words(text) => latex.push_str(&words(text)),
            Piece::Formula(text) => latex.push_str(&format!("${}$", formula(text))),
        }
    }
    latex
}

/// Latin letters that pdflatex can set in any font encoding.
fn is_plain_letter(c: char) -> bool {
    c.is_ascii_alphanumeric() || ('À'..='ÿ').contains(&c) && !"×÷ÐðÞþ".contains(c)
}

fn words(text: &str) -> String {
    let mut latex = String::new();
    for c in text.chars() {
        if is_plain_letter(c) || " .,;:()-?!/".contains(c) {
            latex.push(c);
        } else if c == '\'' || c == '’' {
            latex.push('\'');
        } else {
            latex.push_str(&format!("${}$", sign(c)));
        }
    }
    latex
}

/// Math in which spaces count as they do in the plain text.
fn formula(text: &str) -> String {
    let text = text.replace("|->", "↦").replace("->", "→").replace("=>", "⇒").replace("|-", "⊢");
    let mut math = String::new();
    let mut at = 0;
    while let Some(first) = text[at..].chars().next() {
        if is_plain_letter(first) {
            let (before, rest) = text.split_at(at);
            let length = rest.find(|c| !is_plain_letter(c)).unwrap_or(rest.len());
            math.push_str(&word_in_formula(&rest[..length], before));
            at += length;
        } else if first == ' ' {
            math.push_str("\\allowbreak\\ ");
            at += 1;
        } else {
            math.push_str(&sign(first));
            at += first.len_utf8();
        }
    }
    math
}

/// A run of letters and digits. The digits of `X1` or `α1` are a subscript, so the text `before` it matters.
fn word_in_formula(word: &str, before: &str) -> String {
    let stem = word.trim_end_matches(|c: char| c.is_ascii_digit());
    let digits = &word[stem.len()..];
    if stem.is_empty() {
        let follows_greek = before.ends_with(|c| ('α'..='ω').contains(&c) && c != 'λ');
        if follows_greek { format!("{{}}_{{{digits}}}") } else { digits.to_owned() }
    } else if stem.len() == 1 {
        format!("{{{stem}}}_{{{digits}}}{{}}")
    } else if KEYWORDS.contains(&word) {
        format!("\\textbf{{{word}}}")
    } else {
        format!("\\textsf{{{word}}}")
    }
}

/// One character, in math.
fn sign(c: char) -> String {
    if let Some((_, command)) = SIGNS.iter().find(|(known, _)| *known == c) {
        return format!("{{{command}}}");
    }
    // LaTeX has no command for omicron, which looks like `o`.
    if let Some((name, _)) = GREEK.iter().find(|(_, letter)| *letter == c && c != 'o') {
        return format!("{{\\{name}}}");
    }
    match c {
        '{' | '}' | '#' | '$' | '%' | '&' | '_' => format!("{{\\{c}}}"),
        '₀'..='₉' => format!("{{}}_{}", fold(c)),
        '!'..='~' => format!("{{{c}}}"),
        ' ' => "\\ ".to_owned(),
        _ if fold(c) != c => sign(fold(c)),
        _ => format!("\\mbox{{\\scriptsize[U+{:04X}]}}", u32::from(c)),
    }
}
