//! `report.html` in headless Chromium. The page is given one more script, which uses it as a TA would.

use std::process::Command;

use crate::support::{RIGHT, Scratch, assert_has, zip};

const VISIT: &str = r##"<script>
const seen = [], $ = (selector) => document.querySelector(selector), rows = () => grid.tBodies[0].rows;
const search = (text) => { $("#search").value = text; $("#search").dispatchEvent(new Event("input")); };
seen.push(`rows ${rows().length} of ${$("#position").textContent}`);
$("#next").click();
seen.push(`next ${$("#position").textContent}`);
$("[data-sort='1']").click();
seen.push(`lowest ${rows()[0].cells[1].textContent}`);
$("[data-sort='1']").click();
seen.push(`highest ${rows()[0].cells[1].textContent}`);
search("script");
seen.push(`found ${rows().length}: ${rows()[0].cells[0].firstChild.textContent}`);
rows()[0].querySelector("button").focus();
document.activeElement.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight", bubbles: true }));
document.activeElement.click();
seen.push(`open ${$("#detail").open}: ${$("#detail code").textContent}, marked ${$("#detail mark").textContent}`);
const before = getComputedStyle(document.body).backgroundColor;
$("#theme").click();
seen.push(`theme changes ${before !== getComputedStyle(document.body).backgroundColor}`);
seen.push(`attacked ${window.attacked === true}, requests ${performance.getEntriesByType("resource").length}`);
document.body.replaceChildren(encodeURIComponent(seen.join("\n")).replaceAll("%20", " "));
</script>"##;

#[test]
#[ignore = "needs chromium"]
fn the_report_works_and_keeps_text_as_text() {
    let scratch = Scratch::course();
    let attack = "<script>window.attacked=true</script><img src=x onerror=window.attacked=true><!--";
    let mut files: Vec<(String, String)> = (0..2000)
        .map(|index| (format!("s{index}.txt"), if index % 3 == 0 { "1: int".to_owned() } else { RIGHT.to_owned() }))
        .collect();
    files.push(("<script>.txt".to_owned(), format!("1: {attack}\n")));
    scratch
        .put("class.zip", zip(&files.iter().map(|(name, text)| (name.as_str(), text.as_bytes())).collect::<Vec<_>>()));
    let page = scratch.run(&["class.zip", "--format", "html"]).out;
    scratch.put("page.html", page.replace("</body>", &format!("{VISIT}</body>")));

    let is_root = Command::new("id").arg("-u").output().is_ok_and(|output| output.stdout == b"0\n");
    let output = Command::new(std::env::var("CHROMIUM").unwrap_or_else(|_| "chromium".to_owned()))
        .args("--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync --dump-dom".split(' '))
        .args(is_root.then_some("--no-sandbox"))
        .arg(format!("--user-data-dir={}", scratch.path("profile").display()))
        .arg(format!("file://{}", scratch.path("page.html").display()))
        .output()
        .unwrap();
    let dom = String::from_utf8_lossy(&output.stdout);
    let seen = dom.rsplit_once("<body>").unwrap().1;
    let wanted = [
        "rows 50 of 1%E2%80%9350 of 2001",
        "next 51",
        "lowest 0",
        "highest 3",
        "found 1%3A %3Cscript%3E",
        "open true%3A %3Cscript%3Ewindow.attacked",
        "marked %3C%0A",
        "theme changes true",
        "attacked false%2C requests 0",
    ];
    wanted.iter().for_each(|line| assert_has(seen, line));
}

#[test]
fn a_ready_override_can_be_pasted_as_it_is() {
    let scratch = Scratch::course();
    scratch
        .put("submissions/a.txt", "1: 'p -> 'p -> 'p")
        .put("submissions/b.txt", "1: q -> q -> q")
        .put("submissions/c.txt", "1: int");
    let page = scratch.run(&["--format", "html"]).out;
    assert_has(&page, "2 students");
    let ready = page
        .split_once("<pre>")
        .unwrap()
        .1
        .split_once("</pre>")
        .unwrap()
        .0
        .replace("&quot;", "\"")
        .replace("&gt;", ">");
    assert_eq!(scratch.put("overrides.toml", ready).marks(&[]), "a 1, b 1, c 0");
}
