//! Fills the marks into the TA's own Moodle worksheet or Canvas export. Every other byte stays as it was.

mod finder;

use std::path::Path;

use encoding_rs::{UTF_8, UTF_16LE};
use rustc_hash::FxHashMap;

use self::finder::Finder;
use crate::base::diagnostic::Diagnostic;
use crate::base::text::join;
use crate::base::{Span, encoding, files};
use crate::grading::results::{Results, Student};
use crate::intake::platforms::Platform;
use crate::intake::spreadsheet::{Spreadsheet, header_key, participant_number};

pub struct Gradebook {
    pub sheet: Spreadsheet,
    bytes: Vec<u8>,
}

pub struct Filled {
    pub bytes: Vec<u8>,
    pub count: usize,
    pub warnings: Vec<Diagnostic>,
}

/// Where the marks go, and what tells whose each row is.
struct Layout {
    platform: Platform,
    column: usize,
    maximum: f64,
    /// The rows that are students, by index, each with its id on the platform.
    rows: Vec<(usize, String)>,
}

const GRADE_HEADERS: [&str; 8] =
    ["grade", "bewertung", "calificación", "nota", "valutazione", "note", "cijfer", "ocena"];

fn number(cell: &str) -> Option<f64> {
    cell.replace(',', ".").parse().ok().filter(|value: &f64| value.is_finite())
}

impl Gradebook {
    pub fn open(path: &Path) -> Result<Gradebook, Diagnostic> {
        Ok(Gradebook { sheet: Spreadsheet::open(path)?, bytes: files::read(path)? })
    }

    fn cell(&self, row: usize, column: usize) -> &str {
        self.sheet.rows.get(row).and_then(|row| row.cells.get(column)).map_or("", String::as_str)
    }

    fn headers(&self) -> impl Iterator<Item = (usize, &String)> {
        self.sheet.rows.iter().take(1).flat_map(|row| row.cells.iter().enumerate())
    }

    fn column(&self, names: &[&str]) -> Option<usize> {
        self.headers().find(|(_, header)| names.contains(&header_key(header).as_str())).map(|(column, _)| column)
    }

    fn error(&self, message: &str) -> Diagnostic {
        Diagnostic::new(format!("{}:1: {message}", self.sheet.name))
    }

    fn moodle(&self) -> Result<Layout, Diagnostic> {
        let rows: Vec<_> = (1..self.sheet.rows.len())
            .filter_map(|row| Some((row, participant_number(self.cell(row, 0))?.to_owned())))
            .collect();
        // In any language, the maximum is the same number in every row, and the grade stands just before it.
        let is_maximum = |column: usize| {
            rows.iter().all(|(row, _)| self.cell(*row, column) == self.cell(1, column))
                && self.cell(1, column).contains(['.', ','])
                && number(self.cell(1, column)).is_some()
        };
        let column = self
            .column(&GRADE_HEADERS)
            .or_else(|| self.headers().map(|(column, _)| column).filter(|column| is_maximum(column + 1)).last());
        let found = column.and_then(|column| Some((column, number(self.cell(1, column + 1))?)));
        let (column, maximum) = found.ok_or_else(|| {
            self.error("this worksheet has no grade with a maximum beside it")
                .help("an assignment that is graded on a scale cannot be filled in")
        })?;
        Ok(Layout { platform: Platform::Moodle, column, maximum, rows })
    }

    fn canvas(&self, assignment: Option<&str>, results: &Results<'_>) -> Result<Layout, Diagnostic> {
        let help = "--gradebook takes a Moodle grading worksheet or a Canvas gradebook export";
        let (id, section) = self
            .column(&["id"])
            .zip(self.column(&["section"]))
            .ok_or_else(|| self.error("this is not a gradebook that is known").help(help))?;
        let parts = |header: &str| {
            Some(header.strip_suffix(')')?.rsplit_once(" (").filter(|(_, id)| number(id).is_some())?)
                .map(|(title, id)| [header_key(title), id.to_owned(), header_key(header)])
        };
        let all: Vec<(usize, [String; 3])> = self
            .headers()
            .filter(|(column, _)| *column > section)
            .filter_map(|(column, header)| Some((column, parts(header)?)))
            .collect();
        let own_names = results
            .sheets()
            .flat_map(|sheet| [Some(&sheet.name), sheet.title.as_ref()])
            .flatten()
            .filter(|_| results.sheets.len() == 1);
        let wanted: Vec<String> = assignment
            .map_or_else(|| own_names.map(|name| header_key(name)).collect(), |given| vec![header_key(given)]);
        let matching: Vec<usize> = all
            .iter()
            .filter(|(_, names)| {
                names.iter().any(|name| wanted.contains(name)) || all.len() == 1 && assignment.is_none()
            })
            .map(|(column, _)| *column)
            .collect();
        let [column] = matching[..] else {
            let titles = join(all.iter().map(|(column, _)| self.cell(0, *column)), ", ");
            return Err(self
                .error("it is not clear which assignment's column to fill")
                .help(format!("give its title or number with --assignment; there are: {titles}")));
        };
        let possible = (1..self.sheet.rows.len().min(4))
            .filter(|row| self.cell(*row, id).is_empty())
            .find_map(|row| number(self.cell(row, column)));
        let maximum = possible.ok_or_else(|| self.error("there is no `Points Possible` for this assignment"))?;
        let is_student = |row: &usize| {
            !self.cell(*row, id).is_empty() && !["Student, Test", "Test Student"].contains(&self.cell(*row, 0))
        };
        Ok(Layout {
            platform: Platform::Canvas,
            column,
            maximum,
            rows: (1..self.sheet.rows.len())
                .filter(is_student)
                .map(|row| (row, self.cell(row, id).to_owned()))
                .collect(),
        })
    }

    pub fn fill(&self, results: &Results<'_>, assignment: Option<&str>) -> Result<Filled, Diagnostic> {
        let layout = if participant_number(self.cell(1, 0)).is_some() {
            self.moodle()?
        } else {
            self.canvas(assignment, results)?
        };
        let finder = Finder::new(self, &layout, results);
        let (mut marks, mut seen) = (FxHashMap::default(), rustc_hash::FxHashSet::default());
        let [mut absent, mut held, mut flagged] = [const { Vec::new() }; 3];
        for (row, id) in &layout.rows {
            let student = finder.find(*row, id);
            seen.extend(student.map(|student| &student.id));
            match student.filter(|student| student.has_handed_in || student.is_overridden()) {
                None => absent.push(format!(
                    "{} (line {})",
                    self.cell(*row, usize::from(layout.platform == Platform::Moodle)),
                    self.sheet.rows[*row].line
                )),
                // A zero for a PDF that nobody has read would be a wrong mark, and an excused student is to stay so.
                Some(student)
                    if student.needs_review && !student.has_answers() && !student.is_overridden()
                        || self.cell(*row, layout.column) == "EX" =>
                {
                    held.push(student.title())
                }
                Some(student) => {
                    flagged.extend(student.needs_review.then(|| student.title()));
                    marks.insert(
                        *row,
                        format!(
                            "{:.2}",
                            (student.score.share_of(results.max()).min(1.0) * layout.maximum * 100.0 + 1e-6).round()
                                / 100.0
                        ),
                    );
                }
            }
        }
        let strangers = results
            .students
            .iter()
            .filter(|student| student.has_handed_in && !seen.contains(&student.id))
            .map(Student::title)
            .collect();
        let lists = [
            (strangers, "handed in but are not in the gradebook"),
            (absent, "are in the gradebook but handed nothing in, and were left as they were"),
            (held, "are excused, or have no readable answers, and were left as they were"),
            (flagged, "were filled in but still need a person's look"),
        ];
        let warning = |(who, what): (Vec<String>, &str)| {
            (!who.is_empty()).then(|| Diagnostic::new(format!("these students {what}: {}", who.join(", "))).warning())
        };
        Ok(Filled {
            count: marks.len(),
            bytes: self.with_cells(layout.column, &marks),
            warnings: lists.into_iter().filter_map(warning).collect(),
        })
    }

    /// The file with `column` replaced in the given rows, in its own encoding.
    fn with_cells(&self, column: usize, values: &FxHashMap<usize, String>) -> Vec<u8> {
        let (encoding, mark) = encoding::detect(&self.bytes);
        let (mark, body) = self.bytes.split_at(mark);
        let converted = (encoding != UTF_8).then(|| encoding.decode_without_bom_handling(body).0);
        let body = converted.as_ref().map_or(body, |text| text.as_bytes());
        let (mut filled, mut copied) = (Vec::new(), 0);
        for (row, cell) in cells_of_column(body, self.sheet.separator, column) {
            if let Some(value) = values.get(&row) {
                filled.extend([&body[copied..cell.start], value.as_bytes()].concat());
                copied = cell.end;
            }
        }
        filled.extend(&body[copied..]);
        if converted.is_some() {
            let unit = if encoding == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
            filled = String::from_utf8_lossy(&filled).encode_utf16().flat_map(unit).collect();
        }
        [mark, &filled].concat()
    }
}

/// Where the cell of `column` stands in each row, with its quotes and without its separator.
fn cells_of_column(text: &[u8], separator: u8, column: usize) -> Vec<(usize, Span)> {
    use csv_core::ReadFieldResult::{End, Field, InputEmpty, OutputFull};
    let mut reader = csv_core::ReaderBuilder::new().delimiter(separator).build();
    let (mut cells, mut scratch) = (Vec::new(), [0; 1024]);
    let (mut at, mut start, mut row, mut field) = (0, 0, 0, 0);
    loop {
        let (result, taken, _) = reader.read_field(&text[at..], &mut scratch);
        at += taken;
        match result {
            End => return cells,
            InputEmpty | OutputFull => {}
            Field { record_end } => {
                cells.extend((field == column).then(|| (row, Span::new(start, at - usize::from(taken > 0)))));
                (start, row, field) = if record_end { (at, row + 1, 0) } else { (at, row, field + 1) };
            }
        }
    }
}
