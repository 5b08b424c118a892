//! Opens a PDF and has its pages drawn. On a damaged file this may never return, so it is for a process of its own.

use std::io::{self, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use flate2::read::ZlibDecoder;
use hayro_interpret::hayro_syntax::object::{Array, Dict, Name, Stream};
use hayro_interpret::hayro_syntax::page::Page;
use hayro_interpret::hayro_syntax::{Filter, LoadPdfError, Pdf};
use hayro_interpret::kurbo::Rect;
use hayro_interpret::{
    Context, InterpreterCache, InterpreterSettings, InterpreterWarning, TransformExt, interpret_page,
};

use super::canvas::Canvas;
use super::glyphs::Glyphs;
use crate::base::limits::{PDF_BYTES, PDF_MARKS, PDF_PAGES};
use crate::intake::formats::pdf::{Refusal, Row, transcribe};

pub fn extract(bytes: &[u8]) -> Result<Vec<Row>, Refusal> {
    let pdf = match Pdf::new(bytes.to_vec()) {
        Ok(pdf) => pdf,
        Err(LoadPdfError::Decryption(_)) => return Err(Refusal::Locked),
        Err(LoadPdfError::Invalid) => return Err(Refusal::Damaged),
    };
    PDF_PAGES.check(pdf.pages().len())?;
    let lacks_a_font = Arc::new(AtomicBool::new(false));
    let settings = settings(Arc::clone(&lacks_a_font));
    let cache = InterpreterCache::new();
    let mut glyphs = Glyphs::default();
    let mut drawings = Vec::new();
    let mut marks = 0;
    for page in pdf.pages().iter() {
        check_contents(page)?;
        let (width, height) = page.render_dimensions();
        let paper = Rect::new(0.0, 0.0, f64::from(width), f64::from(height));
        let transform = page.initial_transform(true).to_kurbo();
        let mut canvas = Canvas::new(paper, &mut glyphs);
        interpret_page(page, &mut Context::new(transform, paper, &cache, pdf.xref(), settings.clone()), &mut canvas);
        if has_notes(page) {
            canvas.add_picture_at_the_foot();
        }
        let drawing = canvas.finish();
        marks += drawing.glyphs.len() + drawing.shapes.len();
        PDF_MARKS.check(marks)?;
        drawings.push(drawing);
    }
    // The library would draw its text in another font, where the same codes are other letters.
    if lacks_a_font.load(Ordering::Relaxed) {
        return Err(Refusal::NoText);
    }
    Ok(transcribe(drawings)?)
}

fn settings(lacks_a_font: Arc<AtomicBool>) -> InterpreterSettings {
    let note_warning = move |warning| {
        if matches!(warning, InterpreterWarning::UnsupportedFont) {
            lacks_a_font.store(true, Ordering::Relaxed);
        }
    };
    InterpreterSettings { warning_sink: Arc::new(note_warning), ..InterpreterSettings::default() }
}

/// The library draws what it can of a damaged page, and half of a wrong answer may be a right one.
fn check_contents(page: &Page<'_>) -> Result<(), Refusal> {
    const CONTENTS: &[u8] = b"Contents";
    if let Some(stream) = page.raw().get::<Stream<'_>>(CONTENTS) {
        return check_stream(&stream);
    }
    if !page.raw().contains_key(CONTENTS) {
        return Ok(());
    }
    let parts = page.raw().get::<Array<'_>>(CONTENTS).ok_or(Refusal::Damaged)?;
    let streams: Vec<Stream<'_>> = parts.iter().collect();
    if streams.len() < parts.raw_iter().count() {
        return Err(Refusal::Damaged);
    }
    streams.iter().try_for_each(check_stream)
}

fn check_stream(stream: &Stream<'_>) -> Result<(), Refusal> {
    let packed = stream.raw_data();
    if stream.filters().first() == Some(&Filter::FlateDecode) && !packed.is_empty() {
        let mut unpacked = ZlibDecoder::new(&packed[..]).take(PDF_BYTES.most as u64 + 1);
        let length = io::copy(&mut unpacked, &mut io::sink()).map_err(|_| Refusal::Damaged)?;
        PDF_BYTES.check(length as usize)?;
    }
    Ok(())
}

/// Whether the page has a note or a field whose text may not be drawn on it.
fn has_notes(page: &Page<'_>) -> bool {
    let Some(annotations) = page.raw().get::<Array<'_>>(b"Annots") else { return false };
    for annotation in annotations.iter::<Dict<'_>>() {
        if annotation.get::<Name<'_>>(b"Subtype").is_none_or(|kind| kind.as_str() != "Link") {
            return true;
        }
    }
    false
}
