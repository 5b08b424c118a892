//! Reads LaTeX token by token, and writes what a reader of the compiled document would see.
//!
//! The source's own line ends are kept outside formulas, since people put one answer on each line.

use rustc_hash::FxHashMap;

use super::counters::Counters;
use super::input::Input;
use super::lists::Lists;
use super::meanings::{Definitions, Meaning};
use super::tokens::{Gap, Token};
use super::{conditions, inline, trees};
use crate::base::Name;
use crate::base::limits::{Limit, TYPESETTING_DEPTH};
use crate::intake::formats::page::Page;
use crate::intake::formats::typesetting::allowance::Allowance;
use crate::intake::formats::typesetting::{Typesetter, marks};
use crate::intake::formats::visibility::{Colour, Ink};

pub type Step = Result<(), Limit>;

pub struct Reader<'a> {
    pub(super) input: Input<'a>,
    pub(super) out: Typesetter,
    pub definitions: Definitions,
    pub(super) is_next_definition_global: bool,
    pub(super) mode: Mode,
    pub(super) groups: Vec<Group>,
    pub(super) lists: Lists,
    pub(super) counters: Counters,
    /// The student's own, of which some may not have been understood.
    pub(super) colours: FxHashMap<String, Option<Colour>>,
    /// Whether the LaTeX stands in other text, where `\x` is more likely a λ than a macro.
    pub(super) is_embedded: bool,
    /// Whether the formula has both `\\{` and `\\}`.
    pub(super) has_doubled_braces: bool,
    /// How many narrow spaces have come in a row.
    pub(super) narrow_spaces: usize,
    is_in_quotes: bool,
}

/// What holds until the end of a group.
#[derive(Clone, Copy, Default)]
pub struct Mode {
    pub is_maths: bool,
    /// Whether the formula was opened by `$$` or `\[`.
    pub is_display: bool,
    pub has_open_dollar: bool,
    /// Whether `$`, `&` and `~` are only characters.
    pub is_code: bool,
    /// Whether a line end in the source is only a space, even outside maths.
    pub joins_lines: bool,
    /// Whether `&` starts a cell, and does not only align.
    pub has_cells: bool,
    /// Whether wide spaces and breaks set the premises of a rule apart.
    pub has_premises: bool,
}

/// What is in braces, in an environment, or in an argument that is read by itself.
pub struct Group {
    pub opener: Opener,
    outer_mode: Mode,
    outer_ink: Ink,
    /// The meanings that have been replaced in it.
    replaced: Vec<(Name, Meaning)>,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Opener {
    Brace,
    Argument,
    Environment(Name),
}

impl Mode {
    pub fn leave_maths(&mut self) {
        self.is_maths = false;
        self.is_display = false;
        self.has_open_dollar = false;
    }
}

impl<'a> Reader<'a> {
    /// A reader for `file`, or for pieces of it.
    pub fn new(file: &str, definitions: Definitions) -> Reader<'a> {
        Reader {
            input: Input::new(Allowance::for_text(file)),
            out: Typesetter::default(),
            definitions,
            is_next_definition_global: false,
            mode: Mode::default(),
            groups: Vec::new(),
            lists: Lists::default(),
            counters: Counters::default(),
            colours: FxHashMap::default(),
            is_embedded: false,
            has_doubled_braces: false,
            narrow_spaces: 0,
            is_in_quotes: false,
        }
    }

    pub fn read_document(&mut self, source: &'a str) -> Result<Page, Limit> {
        self.start(source, false);
        while self.read_token()? {}
        if self.input.is_cut_short {
            self.out.unreadable();
            self.out.doubt("something in this LaTeX is never closed, so some of it may be misread");
        }
        Ok(self.out.take_page())
    }

    /// Reads what stood between dollars in other text.
    pub fn read_formula(&mut self, source: &'a str) -> Result<Page, Limit> {
        self.start(source, true);
        self.mode.is_maths = true;
        self.has_doubled_braces = source.contains(r"\\{") && source.contains(r"\\}");
        while self.read_token()? {}
        if self.input.is_cut_short || !self.groups.is_empty() {
            self.out.unreadable();
        }
        Ok(self.out.take_page())
    }

    /// Reads the one command or environment that `source` starts with. Gives its length too, unless it never ends.
    pub fn read_command(&mut self, source: &'a str) -> Result<Option<(Page, usize)>, Limit> {
        self.input.allowance.spend(1)?;
        self.start(source, true);
        let mut outcome = self.read_token();
        while outcome == Ok(true) && !(self.input.is_at_source() && self.groups.is_empty()) {
            outcome = self.read_token();
        }
        // If it has no end, the same text will be read again.
        let length = source.len() - self.input.lexer.rest.len();
        self.input.allowance.spend(length)?;
        outcome?;
        let has_ended = !self.input.is_cut_short && self.groups.is_empty();
        Ok(if has_ended { Some((self.out.take_page(), length)) } else { None })
    }

    fn start(&mut self, source: &'a str, is_embedded: bool) {
        self.close_groups(0);
        self.lists.close_all();
        self.input.start(source);
        self.out = Typesetter::default();
        self.mode = Mode::default();
        self.is_embedded = is_embedded;
        self.has_doubled_braces = false;
    }

    /// Whether there was one more.
    pub(super) fn read_token(&mut self) -> Result<bool, Limit> {
        if self.input.is_at_source() {
            self.out.file_line = self.input.lexer.line;
        }
        let Some(token) = self.input.next_token() else { return Ok(false) };
        match token {
            Token::Command(name) => self.command(&name)?,
            Token::Character(c) => self.character(c)?,
            Token::Open => self.open_group(Opener::Brace)?,
            Token::Close => {
                if self.groups.last().is_some_and(|group| group.opener == Opener::Brace) {
                    self.close_groups(self.groups.len() - 1);
                }
            }
            Token::Blank(gap, line) => self.blank(gap, line),
            Token::Verbatim(text) => self.out.write(&text),
        }
        Ok(true)
    }

    fn command(&mut self, name: &Name) -> Step {
        if self.is_a_lambda(name) {
            self.definitions.note_missed(name);
            self.out.write(&format!("\\{name}"));
            return Ok(());
        }
        match self.definitions.meaning(name) {
            Some(Meaning::Macro(definition)) => return definition.expand(&mut self.input),
            Some(Meaning::Action(action)) => return action(self),
            Some(Meaning::Tree(name, signature)) => return trees::pass_through(self, name, signature),
            Some(Meaning::Switch(is_on)) => conditions::decide(self, is_on),
            Some(Meaning::Symbol(symbol)) => self.out.write_symbol(symbol),
            Some(Meaning::Letter(letter)) => self.out.write_symbol(&letter.to_string()),
            Some(Meaning::Accent(accent)) => {
                let word = self.argument_as_text()?;
                self.out.write(&marks::accented(&word, accent));
            }
            None if conditions::opens_a_condition(self, name) => conditions::skip_undecided(self),
            None => {
                self.definitions.note_missed(name);
                self.out.unreadable();
            }
        }
        self.narrow_spaces = 0;
        Ok(())
    }

    fn is_a_lambda(&self, name: &str) -> bool {
        let is_short = name.len() == 1 || (name.len() == 2 && self.definitions.meaning(name).is_none());
        self.is_embedded
            && is_short
            && name.bytes().all(|byte| byte.is_ascii_lowercase())
            && self.definitions.own(name).is_none()
            && self.input.peek() != Some(Token::Open)
    }

    fn character(&mut self, c: char) -> Step {
        if self.mode.is_code {
            self.out.write_character(c);
            return Ok(());
        }
        if c == '~' {
            return trees::narrow_space(self);
        }
        self.narrow_spaces = 0;
        match c {
            '$' => return inline::dollar(self),
            '_' | '^' if self.mode.is_maths => return inline::script(self, c),
            '&' if self.mode.has_premises => return trees::part_premises(self, " & "),
            '&' if self.mode.has_cells => self.out.next_cell(),
            '&' if self.mode.is_maths => self.out.space(),
            '`' if !self.mode.is_maths && self.input.eat('`') => {
                self.is_in_quotes = true;
                self.out.write("“");
            }
            '\'' if self.is_in_quotes && !self.mode.is_maths && self.input.eat('\'') => {
                self.is_in_quotes = false;
                self.out.write("”");
            }
            _ => self.out.write_character(c),
        }
        Ok(())
    }

    fn blank(&mut self, gap: Gap, line: u32) {
        if line > 0 {
            self.out.file_line = line;
        }
        let keeps_lines = !self.mode.is_maths && !self.mode.joins_lines;
        match gap {
            Gap::Nothing => {}
            Gap::AfterName if self.is_before_a_prime() => {}
            Gap::AfterName => self.out.space_after_name(),
            Gap::Line | Gap::Paragraph if keeps_lines => self.out.end_line(),
            // No formula goes on past an empty line, so a dollar is missing.
            Gap::Paragraph if !self.mode.joins_lines && !self.is_embedded => {
                self.mode.leave_maths();
                self.out.end_line();
            }
            Gap::Space | Gap::Line | Gap::Paragraph => self.out.space(),
        }
    }

    /// Whether this is the gap in `\alpha '`.
    fn is_before_a_prime(&mut self) -> bool {
        let is_prime = |token: Token| token == Token::Character('\'') || token.is_command("prime");
        self.out.ends_with(marks::is_greek_variable) && self.input.peek().is_some_and(is_prime)
    }

    /// Reads the tokens as a group, and nothing beyond them.
    pub(super) fn read_alone(&mut self, tokens: &[Token], mode: Mode) -> Step {
        let outer_groups = self.groups.len();
        self.open_group(Opener::Argument)?;
        self.mode = mode;
        let outer_floor = self.input.narrow(tokens)?;
        while self.read_token()? {}
        self.input.widen(outer_floor);
        self.close_groups(outer_groups);
        Ok(())
    }

    /// What the tokens would write, on one line.
    pub(super) fn as_text(&mut self, tokens: &[Token]) -> Result<String, Limit> {
        self.out.start_aside();
        self.read_alone(tokens, Mode { has_premises: false, ..self.mode })?;
        let text = self.out.end_aside();
        self.input.allowance.spend(text.len())?;
        Ok(text)
    }

    pub(super) fn argument_as_text(&mut self) -> Result<String, Limit> {
        let mut argument = self.input.argument();
        // In `x_\text{in}` and `\hat\mathbf{a}`, the font takes its own argument along.
        if matches!(argument.as_slice(), [Token::Command(name)] if name.starts_with("text") || name.starts_with("math"))
            && self.input.peek() == Some(Token::Open)
        {
            argument.push(Token::Open);
            argument.extend(self.input.argument());
            argument.push(Token::Close);
        }
        self.as_text(&argument)
    }

    pub(super) fn open_group(&mut self, opener: Opener) -> Step {
        self.groups.push(Group { opener, outer_mode: self.mode, outer_ink: self.out.ink, replaced: Vec::new() });
        TYPESETTING_DEPTH.check(self.groups.len())
    }

    /// Closes all but the outermost `kept`.
    pub(super) fn close_groups(&mut self, kept: usize) {
        while self.groups.len() > kept
            && let Some(group) = self.groups.pop()
        {
            // A dollar without a partner was meant as a character, as in `\texttt{f $ x}`.
            if self.mode.has_open_dollar && !group.outer_mode.has_open_dollar {
                self.out.unreadable();
            }
            self.mode = group.outer_mode;
            self.out.ink = group.outer_ink;
            for (name, meaning) in group.replaced.into_iter().rev() {
                self.definitions.define(name, meaning);
            }
        }
    }

    /// A name gets back its meaning at the end of the group. One that had none keeps the new one.
    pub(super) fn define(&mut self, name: Name, meaning: Meaning) {
        let is_global = std::mem::take(&mut self.is_next_definition_global);
        if !is_global
            && let Some(group) = self.groups.last_mut()
            && let Some(earlier) = self.definitions.meaning(&name)
        {
            group.replaced.push((name.clone(), earlier));
        }
        self.definitions.define(name, meaning);
    }
}
