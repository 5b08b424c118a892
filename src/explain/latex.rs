//! A page as a whole LaTeX document, for pdflatex with only the packages that every installation has.

use super::document::{Block, Row, Tree, prose};
use crate::base::text::join;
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
% An inference rule: name, conclusion, premises.
\newcommand{\by}[3]{\begin{array}[b]{@{}c@{}l@{}}#3 & \raisebox{-1.3ex}[0pt][0pt]{\,\scriptsize #1}\\ \cline{1-1} \rule{0pt}{2.3ex}#2 &\end{array}}
% A derivation, shrunk if it is wider than the page.
\newsavebox{\treebox}
\newcommand{\tree}[1]{\sbox{\treebox}{\small$#1$}\begin{center}\ifdim\wd\treebox>\linewidth\resizebox{\linewidth}{!}{\usebox{\treebox}}\else\usebox{\treebox}\fi\end{center}}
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

pub fn page<'a>(blocks: impl Iterator<Item = &'a Block>) -> String {
    let mut trees = 0;
    let block = |block: &Block| match block {
        Block::Heading(level, title) => {
            format!("\\{}section*{{{}}}\n", "sub".repeat(usize::from(*level) - 1), words(title))
        }
        Block::Text(text) => paragraph(text) + "\\par\n",
        Block::Rows(rows) => join(
            rows.iter().map(|Row { depth, formula: text, remark }| {
                format!("\\row{{{}}}{{{}{{}}}}{{{}}}\n", depth.min(&16), formula(text), paragraph(remark))
            }),
            "",
        ),
        Block::Tree(tree) => {
            let mut parts = Vec::new();
            let (whole, ..) = derivation(tree, &mut parts, &mut trees);
            join(std::iter::once(whole).chain(parts.into_iter().rev()).map(|part| format!("\\tree{{{part}}}\n")), "")
        }
    };
    format!("{PREAMBLE}{}\\end{{document}}\n", join(blocks.map(block), ""))
}

/// The tree with its width and height, after moving the premises that make it too large into `parts`.
fn derivation(tree: &Tree, parts: &mut Vec<String>, named: &mut usize) -> (String, usize, usize) {
    let mut premises: Vec<_> = tree.premises.iter().map(|premise| derivation(premise, parts, named)).collect();
    let width = |premises: &[(String, usize, usize)]| premises.iter().map(|(_, width, _)| width + 3).sum::<usize>();
    loop {
        let is_too_wide = width(&premises) > MOST_WIDTH;
        let largest = premises
            .iter_mut()
            .filter(|(_, _, height)| *height >= MOST_HEIGHT || is_too_wide && *height > 0)
            .max_by_key(|(_, width, _)| *width);
        let Some(largest) = largest else { break };
        *named += 1;
        let name = format!("\\mathcal{{D}}_{{{named}}}");
        parts.push(format!("{name} = \\quad {}", std::mem::replace(largest, (name.clone(), 3, 0)).0));
    }
    let text = format!(
        "\\by{{{}}}{{{}}}{{{{}}{}}}",
        words(&tree.rule),
        formula(&tree.conclusion),
        join(premises.iter().map(|(text, ..)| text), " \\quad ")
    );
    let height = 1 + premises.iter().map(|(.., height)| *height).max().unwrap_or(0);
    (text, width(&premises).max(tree.conclusion.chars().count()) + tree.rule.len(), height)
}

fn paragraph(text: &str) -> String {
    join(
        prose(text).map(|(piece, is_formula)| if is_formula { format!("${}$", formula(piece)) } else { words(piece) }),
        "",
    )
}

/// Latin letters that pdflatex can set in any font encoding.
fn is_plain_letter(c: char) -> bool {
    c.is_ascii_alphanumeric() || ('À'..='ÿ').contains(&c) && !"×÷ÐðÞþ".contains(c)
}

fn words(text: &str) -> String {
    join(
        text.chars().map(|c| {
            if is_plain_letter(c) || " .,;:()-?!/".contains(c) {
                c.to_string()
            } else if c == '\'' || c == '’' {
                "'".to_owned()
            } else {
                format!("${}$", sign(c))
            }
        }),
        "",
    )
}

fn sign(c: char) -> String {
    let greek = || GREEK.iter().find(|(_, letter)| *letter == c && c != 'o').map(|(name, _)| format!("\\{name}"));
    let command = SIGNS.iter().find(|(known, _)| *known == c).map(|(_, command)| (*command).to_owned()).or_else(greek);
    match (command, c) {
        (Some(command), _) => format!("{{{command}}}"),
        (None, '{' | '}' | '#' | '$' | '%' | '&' | '_') => format!("{{\\{c}}}"),
        (None, '₀'..='₉') => format!("{{}}_{}", fold(c)),
        (None, c) if c.is_ascii_graphic() => format!("{{{c}}}"),
        (None, c) if fold(c) != c => sign(fold(c)),
        (None, ' ') => "\\ ".to_owned(),
        (None, c) => format!("\\mbox{{\\scriptsize[U+{:04X}]}}", u32::from(c)),
    }
}

/// Math in which spaces count as they do in the plain text.
fn formula(text: &str) -> String {
    let text = text.replace("|->", "↦").replace("->", "→").replace("=>", "⇒").replace("|-", "⊢");
    let (mut math, mut rest) = (String::new(), text.as_str());
    while let Some(first) = rest.chars().next() {
        let length = rest.find(|c| !is_plain_letter(c)).unwrap_or(rest.len());
        let (word, stem) = (&rest[..length], rest[..length].trim_end_matches(|c: char| c.is_ascii_digit()));
        let follows_greek = text[..text.len() - rest.len()].ends_with(|c| ('α'..='ω').contains(&c) && c != 'λ');
        math.push_str(&match stem.chars().count() {
            _ if first == ' ' => "\\penalty0\\hskip.3em ".to_owned(),
            _ if length == 0 => sign(first),
            0 if follows_greek => format!("{{}}_{{{word}}}"),
            0 => word.to_owned(),
            1 if word.is_ascii() => format!("{{{stem}}}_{{{}}}{{}}", &word[stem.len()..]),
            _ if KEYWORDS.contains(&word) => format!("\\textbf{{{word}}}"),
            _ => format!("\\textsf{{{word}}}"),
        });
        rest = &rest[length.max(first.len_utf8())..];
    }
    math
}
