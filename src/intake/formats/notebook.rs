//! Jupyter notebooks, as Markdown: each cell of code, and what it printed, becomes a fenced block.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::value::RawValue;

use super::page::Page;
use super::{TextFormat, markdown, maths};
use crate::base::Span;
use crate::intake::contents::ReadError;

pub static NOTEBOOK: TextFormat = TextFormat {
    extensions: &["ipynb"],
    read: |text| read(&text).map_err(|cause| ReadError::Damaged { format: "notebook", cause: cause.into() }),
};

#[derive(Deserialize)]
struct Notebook<'a> {
    #[serde(borrow)]
    cells: Vec<Cell<'a>>,
}

/// Each text is a string or a list of strings. It is kept as it stands in the file, which tells its line.
#[derive(Deserialize)]
struct Cell<'a> {
    cell_type: String,
    #[serde(borrow)]
    source: &'a RawValue,
    #[serde(borrow, default)]
    outputs: Vec<Output<'a>>,
}

#[derive(Deserialize)]
struct Output<'a> {
    #[serde(borrow)]
    text: Option<&'a RawValue>,
    /// The same result in several media types.
    #[serde(borrow, default)]
    data: BTreeMap<String, &'a RawValue>,
}

struct Writer<'a> {
    file: &'a str,
    line_ends: Vec<usize>,
    page: Page,
}

fn read(file: &str) -> serde_json::Result<Page> {
    let notebook: Notebook<'_> = serde_json::from_str(file)?;
    let line_ends = file.match_indices('\n').map(|(at, _)| at).collect();
    let mut writer = Writer { file, line_ends, page: Page::default() };
    for cell in notebook.cells {
        if cell.cell_type == "code" {
            writer.add_block(cell.source)?;
        } else {
            writer.add_text(cell.source, markdown::add_line)?;
        }
        for output in cell.outputs {
            if output.data.keys().any(|media_type| media_type.starts_with("image/")) {
                writer.page.add_picture();
            } else if let Some(text) = output.text.or(output.data.get("text/plain").copied()) {
                writer.add_block(text)?;
            }
        }
    }
    Ok(maths::translate(writer.page))
}

impl Writer<'_> {
    fn add_block(&mut self, text: &RawValue) -> serde_json::Result<()> {
        self.page.text.push_str("```\n");
        self.add_text(text, |page, line| page.text.push_str(line))?;
        self.page.text.push_str("```\n");
        Ok(())
    }

    fn add_text(&mut self, text: &RawValue, add_line: fn(&mut Page, &str)) -> serde_json::Result<()> {
        let pieces = if text.get().starts_with('[') { serde_json::from_str(text.get())? } else { vec![text] };
        for piece in pieces {
            let start = Span::locate(piece.get(), self.file).start;
            self.page.continue_from(1 + self.line_ends.partition_point(|end| *end < start) as u32);
            let lines: String = serde_json::from_str(piece.get())?;
            for line in lines.split_inclusive('\n') {
                add_line(&mut self.page, line);
            }
        }
        self.page.end_line();
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cells_and_outputs_keep_their_lines() {
        let file = r##"{"cells": [
            {"cell_type": "markdown", "source": ["1. int\n",
                "![](attachment:a.png)"]},
            {"cell_type": "code", "source": "let x = 1", "outputs": [
                {"data": {"text/plain": ["val x : int = 1"]}}, {"ename": "error"}]}]}"##;
        let page = read(file).unwrap();
        assert_eq!(page.text, "1. int\n```\nlet x = 1\n```\n```\nval x : int = 1\n```\n");
        assert_eq!(page.file_lines()[..6], [2, 3, 4, 4, 4, 5]);
        assert_eq!(page.picture_lines(), [2]);
    }

    #[test]
    fn other_json_is_refused() {
        assert!(read("{\"cells\": [{\"cell_type\": \"code\", \"source\": 3}]}").is_err());
        assert!(read("[]").is_err());
    }
}
