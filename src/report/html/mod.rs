//! The class report: one HTML file that needs no network. All but the grid is plain markup; the grid is drawn by
//! `report.js` from [`grid`]'s data, a page of rows at a time, so that a large class opens at once.

mod grid;

use std::io::{self, Write};

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::lines::{self, percent, pieces};
use super::{Audience, Format, Report, json};
use crate::base::text::{clip, count, one_line, visible};
use crate::base::tree::Tree;
use crate::feedback::Line;
use crate::feedback::assessment::Verdict;
use crate::grading::changes::Change;
use crate::grading::results::{Concern, MarkedAnswer, Results};
use crate::grading::tally::{Group, Tally, averages, tally};

pub static FORMAT: Format = Format { name: "html", render, audience: Audience::Staff { shows_changes: true } };

/// A sign for each of [`Verdict::ALL`], so that nothing is told by colour alone.
const SIGNS: [&str; 7] = ["✓", "S", "G", "½", "✗", "?", "–"];
const MOST_GROUPS_SHOWN: usize = 12;
const MOST_CONCERNS_SHOWN: usize = 5;
/// The height of the histogram's tallest bar, in percent. The rest is for its labels.
const TALLEST_BAR: usize = 78;

pub fn render(report: &Report<'_>, out: &mut dyn Write) -> io::Result<()> {
    let mut data = Vec::new();
    json::write(&grid::data(report), &mut data)?;
    let title = visible(&report.title()).into_owned();
    let tallies = tally(report.results);
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";
                title { (title) }
                style { (PreEscaped(include_str!("report.css"))) }
            }
            body {
                header {
                    h1 { (title) }
                    nav aria-label="Sections" {
                        a href="#review" { "Review" }
                        a href="#scores" { "Scores" }
                        a href="#students" { "Students" }
                        a href="#exercises" { "Exercises" }
                        button #theme type="button" { "Light or dark" }
                    }
                }
                main {
                    (figures(report))
                    (review(report))
                    @if let Some(moved) = report.changes { (changes(moved)) }
                    div.pair #scores { (histogram(report)) (difficulty(&tallies)) }
                    (students())
                    section #exercises {
                        h2 { "Wrong answers, by exercise" }
                        @for (index, tally) in tallies.iter().enumerate() { (exercise(report, index, tally)) }
                    }
                }
                dialog #detail aria-labelledby="detail-title" {
                    form method="dialog" { h2 #detail-title {} button { "Close" } }
                    div #detail-body {}
                }
                script #data type="application/json" { (PreEscaped(String::from_utf8_lossy(&data))) }
                script { (PreEscaped(include_str!("report.js"))) }
            }
        }
    };
    writeln!(out, "{}", page.into_string())
}

fn figures(report: &Report<'_>) -> Markup {
    let students = &report.results.students;
    let max = report.results.max();
    let handed_in = students.iter().filter(|student| student.has_handed_in).count();
    let to_review = students.iter().filter(|student| student.needs_review).count();
    html! {
        dl.figures {
            div { dt { "Handed in" } dd { (handed_in) small { " of " (students.len()) } } }
            @if let Some((mean, median)) = averages(report.results) {
                div { dt { "Mean" } dd { (format!("{:.1}", mean.rounded())) small { " of " (max) } } }
                div { dt { "Median" } dd { (median) small { " of " (max) } } }
            }
            div { dt { "To review" } dd { (to_review) } }
        }
        @if let Some(note) = report.left_out() { p.quiet { (visible(&note)) } }
    }
}

fn review(report: &Report<'_>) -> Markup {
    let flagged: Vec<_> =
        report.results.students.iter().enumerate().filter(|(_, student)| student.needs_review).collect();
    html! {
        section #review.attention[!flagged.is_empty()] {
            h2 {
                "Needs a person's look"
                @if !flagged.is_empty() { small { (count(flagged.len(), "student")) } }
            }
            @if flagged.is_empty() { p.quiet { "Nothing does." } }
            ul.scroll {
                @for (index, student) in flagged {
                    @let concerns = lines::concerns_to_review(report.results, student);
                    li {
                        button.link type="button" data-student=(index) { (visible(&student.title())) }
                        div { @for concern in concerns.iter().take(MOST_CONCERNS_SHOWN) { (reason(concern)) } }
                    }
                }
            }
        }
    }
}

/// The cause first, since a platform's paths are long and much alike.
fn reason(concern: &Concern) -> Markup {
    html! {
        p {
            (visible(&concern.message))
            @if let Some(file) = &concern.file {
                " "
                small.quiet {
                    (visible(file))
                    @if let Some(line) = concern.line { ":" (line) }
                }
            }
        }
    }
}

fn changes(changes: &[Change]) -> Markup {
    html! {
        section {
            h2 { "Marks that have moved" }
            @if changes.is_empty() { p.quiet { "None have." } }
            ul.scroll {
                @for change in changes {
                    li {
                        strong { (visible(&change.student)) ": " (lines::movement(change)) }
                        div { @for reason in &change.reasons { p { (visible(reason)) } } }
                    }
                }
            }
        }
    }
}

fn histogram(report: &Report<'_>) -> Markup {
    let bins = students_by_tenth(report.results);
    let fullest = bins.iter().copied().max().unwrap_or(0).max(1);
    html! {
        section {
            h2 { "Scores" }
            ol.histogram {
                @for (bin, students) in bins.iter().enumerate() {
                    li aria-label=(format!("{} from {}%", count(*students, "student"), bin * 10)) {
                        span { (students) }
                        span.bar style=(format!("height:{}%", students * TALLEST_BAR / fullest)) {}
                        span.axis { (bin * 10) "%" }
                    }
                }
            }
        }
    }
}

/// How many of those who handed in have a score in each tenth of the points. The last tenth has the full scores too.
fn students_by_tenth(results: &Results<'_>) -> [usize; 10] {
    let max = results.max();
    let mut bins = [0; 10];
    for student in &results.students {
        if student.has_handed_in {
            // The small addition keeps a score on a boundary from being rounded into the tenth below.
            let tenth = (student.score.share_of(max) * 10.0 + 1e-9) as usize;
            bins[tenth.min(9)] += 1;
        }
    }
    bins
}

fn difficulty(tallies: &[Tally<'_>]) -> Markup {
    let mut hardest: Vec<_> = tallies.iter().enumerate().collect();
    hardest.sort_by(|(_, one), (_, other)| share_earned(one).total_cmp(&share_earned(other)));
    html! {
        section {
            h2 { "Difficulty" small { "share of the points earned, hardest first" } }
            ol.difficulty.scroll {
                @for (index, tally) in hardest {
                    @let earned = percent(share_earned(tally).min(1.0));
                    li {
                        a href=(format!("#exercise-{index}")) { (visible(&tally.sheet.name)) " " (tally.exercise.id) }
                        code { (statement(tally)) }
                        span.track { span.bar style=(format!("width:{earned}")) {} }
                        span.number { (earned) }
                    }
                }
            }
        }
    }
}

fn share_earned(tally: &Tally<'_>) -> f64 {
    tally.earned.share_of(tally.possible)
}

fn statement(tally: &Tally<'_>) -> String {
    match &tally.exercise.questions[..] {
        [only] => visible(&clip(&one_line(&only.statement), 160)).into_owned(),
        pool => count(pool.len(), "variant"),
    }
}

fn badge(verdict: Verdict) -> Markup {
    html! {
        span class=(format!("badge {}", verdict.code())) {
            span aria-hidden="true" { (SIGNS[verdict as usize]) }
            " " (verdict.words())
        }
    }
}

fn students() -> Markup {
    html! {
        section #students {
            h2 { "Students" small { "open a cell for its diff; the arrow keys move between cells" } }
            div.controls {
                input #search type="search" placeholder="Search by id or name" aria-label="Search by id or name";
                label { input #flagged type="checkbox"; " Only those to review" }
                span.legend { @for verdict in Verdict::ALL { (badge(verdict)) } span.badge { "* overridden" } }
            }
            noscript { p { "The grid needs JavaScript. The same marks are in grades.csv." } }
            div.grid { table #grid { thead {} tbody {} } }
            div.controls {
                button #previous type="button" { "Previous" }
                button #next type="button" { "Next" }
                span #position.quiet aria-live="polite" {}
            }
        }
    }
}

fn exercise(report: &Report<'_>, index: usize, tally: &Tally<'_>) -> Markup {
    let correct = tally.verdicts[Verdict::Correct as usize];
    let wrong: usize = tally.wrong.iter().map(|group| group.count).sum();
    let missing = tally.verdicts[Verdict::Missing as usize];
    let groups_left_out = tally.wrong.len().saturating_sub(MOST_GROUPS_SHOWN);
    html! {
        details id=(format!("exercise-{index}")) {
            summary {
                strong { (visible(&tally.sheet.name)) " " (tally.exercise.id) }
                code { (statement(tally)) }
                span.quiet { (correct) " correct, " (wrong) " not, " (missing) " missing" }
            }
            @if tally.wrong.is_empty() { p.quiet { "Nobody gave a wrong answer." } }
            @for group in tally.wrong.iter().take(MOST_GROUPS_SHOWN) { (wrong_answer(report, group)) }
            @if groups_left_out > 0 { p.quiet { "The grid has " (count(groups_left_out, "rarer answer")) "." } }
        }
    }
}

fn wrong_answer(report: &Report<'_>, group: &Group<'_>) -> Markup {
    let example = &group.example;
    html! {
        article {
            h3 {
                (count(group.count, "student")) (badge(example.verdict()))
                @if let Some(code) = example.diagnosis(report.level) { span.badge { (code) } }
                @if example.exercise.questions.len() > 1 { code { (lines::statement(example)) } }
            }
            div.feedback {
                @for line in example.feedback(report.level) { (feedback_line(&line)) }
            }
            @if let Some(text) = ready_override(example) {
                div.override { pre { (text) } button.copy type="button" { "Copy override" } }
            }
        }
    }
}

fn feedback_line(line: &Line) -> Markup {
    match line {
        Line::Said(text) => html! { p { (text) } },
        Line::Drawn(tree) => html! { div.drawn { (rule_with_premises(tree)) } },
        Line::Shown(label, marked) => html! {
            div.shown {
                span { (label) }
                code {
                    @for piece in pieces(marked) {
                        @if piece.is_marked { mark { (piece.text) } } @else { (piece.text) }
                    }
                }
            }
        },
    }
}

/// `report.js` draws the same for the grid.
fn rule_with_premises(tree: &Tree) -> Markup {
    html! {
        div.rule {
            div.premises { @for premise in &tree.premises { (rule_with_premises(premise)) } }
            code { @if tree.is_faulty { mark { (tree.conclusion) } } @else { (tree.conclusion) } }
            small { (tree.rule) }
        }
    }
}

/// An entry for `overrides.toml` that gives everyone with this answer full marks.
fn ready_override(entry: &MarkedAnswer<'_>) -> Option<String> {
    let submitted = entry.submitted()?;
    let has_control_characters = submitted.contains(|c: char| c.is_control() && c != '\n' && c != '\t');
    if submitted.len() >= 2000 || has_control_characters {
        return None;
    }
    let mut lines = vec!["[[override]]".to_owned()];
    lines.push(format!("sheet = {}", toml_quoted(&entry.sheet.name)));
    lines.push(format!("exercise = {}", toml_quoted(&entry.exercise.id)));
    if let Some(term) = entry.exercise.variants.get(entry.variant()) {
        lines.push(format!("term = {}", toml_quoted(&term.value)));
    }
    lines.push(format!("answer = {}", toml_quoted(submitted)));
    lines.push(format!("points = {}", entry.exercise.points));
    lines.push("comment = \"Accepted.\"".to_owned());
    Some(lines.join("\n"))
}

/// A TOML string, in which nothing opens a CI command.
fn toml_quoted(text: &str) -> String {
    let escaped = text.replace('\\', r"\\").replace('"', "\\\"").replace('\n', r"\n");
    format!("\"{}\"", escaped.replace("##[", r"##\u005B"))
}
