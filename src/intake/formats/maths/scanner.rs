//! Goes through a text, and has each formula and bare command in it translated.

use std::ops::Range;

use super::bare::Backslashes;
use super::delimiters::enclosed;
use crate::base::limits::Limit;
use crate::base::text::lines_of;
use crate::intake::formats::latex::meanings::Definitions;
use crate::intake::formats::latex::reader::Reader;
use crate::intake::formats::latex::tokens::name_at_start;
use crate::intake::formats::page::Page;
use crate::intake::formats::typesetting::allowance::Allowance;
use crate::intake::formats::typesetting::marks;
use crate::intake::formats::typst;
use crate::intake::formats::typst::evaluate::Evaluator;

/// How Typst's code starts in other text, where `#` is mostly a comment or a heading.
const TYPST_OPENINGS: [&str; 5] = ["#let ", "#import \"", "#prooftree(", "#proof-tree(", "#rule("];
/// Words that show a formula to be Typst.
const TYPST_WORDS: [&str; 6] = ["tack", "arrow", "times", "emptyset", "lambda", "mapsto"];
/// What keeping one translation counts as, in steps of work.
const COST_OF_A_TRANSLATION: usize = 40;

/// What a part of the text is to be replaced with.
pub struct Translation {
    pub replaced: Range<usize>,
    pub page: Page,
}

pub struct Scanner<'a> {
    text: &'a str,
    at: usize,
    /// Where the line that `at` is in ends, and what its backslashes are.
    line_end: usize,
    backslashes: Backslashes<'a>,
    /// The text before this offset is code, in which a dollar is only a dollar.
    code_end: usize,
    /// Whether the fence that is open holds LaTeX or Typst, and so is not code.
    is_in_markup_fence: bool,
    has_typst_code: bool,
    latex: Reader<'a>,
    typst: Evaluator,
    allowance: Allowance,
    translations: Vec<Translation>,
}

impl<'a> Scanner<'a> {
    /// In the order of the text.
    pub fn translations(text: &'a str) -> Vec<Translation> {
        let mut first = Scanner::new(text, Definitions::default(), Evaluator::new(text));
        first.scan();
        let has_late_typst = first.typst.start_again();
        let late_latex = first.latex.definitions.late_ones();
        if late_latex.is_none() && !has_late_typst {
            return first.translations;
        }
        let mut second = Scanner::new(text, late_latex.unwrap_or_default(), first.typst);
        second.scan();
        second.translations
    }

    fn new(text: &'a str, definitions: Definitions, typst: Evaluator) -> Scanner<'a> {
        Scanner {
            text,
            at: 0,
            line_end: 0,
            backslashes: Backslashes::default(),
            code_end: 0,
            is_in_markup_fence: false,
            has_typst_code: TYPST_OPENINGS.iter().any(|opening| text.contains(opening)),
            latex: Reader::new(text, definitions),
            typst,
            allowance: Allowance::for_text(text),
            translations: Vec::new(),
        }
    }

    fn scan(&mut self) {
        while let Some(skipped) = self.text[self.at..].find(['$', '\\', '`', '~', '#']) {
            self.at += skipped;
            let rest = &self.text[self.at..];
            let is_in_code = self.at < self.code_end;
            if let Err(limit) = self.allowance.spend(0) {
                return self.replace(1, Err(limit));
            }
            match rest.as_bytes() {
                [b'$', ..] | [b'\\', b'(' | b'[', ..] if !is_in_code => self.formula(),
                [b'\\', ..] => self.backslash(),
                [b'`' | b'~', ..] if !is_in_code => self.code(),
                [b'#', ..] if !is_in_code && TYPST_OPENINGS.iter().any(|opening| rest.starts_with(opening)) => {
                    let outcome = typst::read_expression(rest, &mut self.typst);
                    self.replace_if_ended(outcome, 1);
                }
                _ => self.at += 1,
            }
        }
    }

    /// Counts work, such as a search of text that may be searched again. `scan` stops once there is too much.
    fn spend(&mut self, steps: usize) {
        let _checked_by_scan = self.allowance.spend(steps);
    }

    fn formula(&mut self) {
        match enclosed(self.text, self.at) {
            Ok(enclosed) if enclosed.is_formula(&self.latex.definitions) => {
                let page = self.read_formula(enclosed.inside);
                return self.replace(enclosed.length, page);
            }
            Ok(enclosed) => self.spend(enclosed.length),
            Err(searched) => self.spend(searched),
        }
        self.at += if self.text[self.at..].starts_with("$$") { 2 } else { 1 };
    }

    fn read_formula(&mut self, source: &'a str) -> Result<Page, Limit> {
        let has_commands = source.split('\\').skip(1).any(|after| !name_at_start(after).is_empty());
        let has_typst_word = source.split(|c: char| !c.is_alphabetic()).any(|word| TYPST_WORDS.contains(&word));
        let looks_like_typst = self.has_typst_code || has_typst_word || source.matches('"').count() > 1;
        if looks_like_typst && !has_commands {
            return typst::read_formula(source, &mut self.typst);
        }
        // Without commands, braces and indices are as in plain text, where `{x : Nat}` is a context.
        if !source.contains(['\\', '&', '~', '%']) {
            return Ok(Page::of_text(source.trim().replace(['\r', '\n'], " ")));
        }
        self.latex.read_formula(source)
    }

    fn backslash(&mut self) {
        let rest = &self.text[self.at..];
        if rest.starts_with(r"\\vdash") {
            return self.replace(r"\\vdash".len(), Ok(Page::of_text("⊢".to_owned())));
        }
        if self.at >= self.line_end {
            let start = self.text[..self.at].rfind('\n').map_or(0, |newline| newline + 1);
            self.line_end = self.at + rest.find('\n').unwrap_or(rest.len());
            self.backslashes = Backslashes::of(&self.text[start..self.line_end], &self.latex.definitions);
        }
        let name = name_at_start(&rest[1..]);
        if !self.backslashes.is_command(rest, &self.latex.definitions) {
            if name.len() > 1 {
                self.latex.definitions.note_missed(name);
            }
            self.at += if rest[1..].starts_with(['\\', '$', '`', '#']) { 2 } else { 1 };
        } else if name == "documentclass" {
            self.whole_document();
        } else if rest[1..].starts_with([',', ';', ' ']) || name.ends_with("quad") {
            self.replace(1 + name.len().max(1), Ok(Page::of_text(" ".to_owned())));
        } else {
            let outcome = self.latex.read_command(rest);
            self.replace_if_ended(outcome, 1 + name.len());
            self.take_space_after_name();
        }
    }

    /// The space in `\lambda x` is there only to end the name.
    fn take_space_after_name(&mut self) {
        if let Some(last) = self.translations.last_mut()
            && marks::awaits_a_word(&last.page.text)
            && self.text[..self.at].ends_with(char::is_alphabetic)
            && self.text[self.at..].starts_with(' ')
        {
            self.at += 1;
            last.replaced.end = self.at;
        }
    }

    /// LaTeX that was pasted in, preamble and all.
    fn whole_document(&mut self) {
        const END: &str = r"\end{document}";
        let rest = &self.text[self.at..];
        if let Some(end) = rest.find(END) {
            let page = self.latex.read_document(&rest[..end]);
            self.replace(end + END.len(), page);
        } else {
            self.spend(rest.len());
            self.at += 1;
        }
    }

    /// Notes how far the fenced block or the code span that may start here goes.
    fn code(&mut self) {
        let rest = &self.text[self.at..];
        let sign = char::from(rest.as_bytes()[0]);
        let after = rest.trim_start_matches(sign);
        let fence = &rest[..rest.len() - after.len()];
        let line = lines_of(after).next().unwrap_or_default();
        self.spend(line.len() / 8);
        if let Some(length) = line.find(fence) {
            if sign == '`' {
                self.code_end = self.at + fence.len() + length + fence.len();
            }
        } else if fence.len() >= 3 && !std::mem::take(&mut self.is_in_markup_fence) {
            let body = &after[line.len()..];
            let body = &body[..body.find(fence).unwrap_or(body.len())];
            let length = rest.len().min(fence.len() + line.len() + body.len() + fence.len());
            match line.trim() {
                "math" => {
                    let page = self.latex.read_formula(body);
                    return self.replace(length, page);
                }
                "latex" | "tex" | "typst" | "typ" => self.is_in_markup_fence = true,
                _ => self.code_end = self.at + length,
            }
        }
        self.at += fence.len();
    }

    /// Of a command that never ends, only the first `name_length` bytes are replaced.
    fn replace_if_ended(&mut self, outcome: Result<Option<(Page, usize)>, Limit>, name_length: usize) {
        match outcome {
            Ok(Some((page, length))) => self.replace(length, Ok(page)),
            Ok(None) => self.replace(name_length, Ok(unreadable())),
            Err(limit) => self.replace(name_length, Err(limit)),
        }
    }

    fn replace(&mut self, length: usize, outcome: Result<Page, Limit>) {
        let page = outcome.unwrap_or_else(|limit| {
            let mut page = unreadable();
            page.doubt = Some(format!("some of the maths in this is past {limit}"));
            page
        });
        self.spend(COST_OF_A_TRANSLATION);
        self.translations.push(Translation { replaced: self.at..self.at + length, page });
        self.at += length;
    }
}

fn unreadable() -> Page {
    let mut page = Page::default();
    page.add_unreadable();
    page
}
