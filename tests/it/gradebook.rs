//! Returning marks to Moodle and Canvas.

use crate::support::{RIGHT, Scratch, assert_has, unzip, utf16};

const TWO_THIRDS: &str = "1: a -> b -> b\n3: untypable";

#[test]
fn a_moodle_worksheet_changes_only_in_its_grades() {
    let scratch = Scratch::course();
    for (who, name, text) in [
        ("Ada One_1", "a.txt", RIGHT),
        ("Bo Two_2", "a.txt", TWO_THIRDS),
        ("Cy Scan_3", "a.pdf", ""),
        ("Team Heron_4", "a.txt", RIGHT),
    ] {
        scratch.put(&format!("submissions/{who}_assignsubmission_file/{name}"), text);
    }
    let worksheet = |first: &str, second: &str| {
        format!(
            "\u{feff}ID;\"Vollständiger Name\";Online;Bewertung;Bestwertung;Zuletzt\r\n\"Teilnehmer/in1\";\"Ada One\";\"a;\"\"b\"\"\r\nc\";{first};10,00;-\r\n\
             Teilnehmer/in2;Bo Two;;{second};10,00;-\r\nTeilnehmer/in3;Cy Scan;;;10,00;-\r\nTeilnehmer/in4;Di Away;;\"4,00\";10,00;-"
        )
    };
    let saved: [fn(&str) -> Vec<u8>; 2] = [|text| text.as_bytes().to_vec(), |text| utf16(text, u16::to_le_bytes)];
    for save in saved {
        let run = scratch.put("sheet.csv", save(&worksheet("", "\"1,00\""))).run(&[
            "--gradebook",
            "sheet.csv",
            "--out",
            "out",
        ]);
        assert_eq!(
            std::fs::read(scratch.path("out/sheet.csv")).unwrap(),
            save(&worksheet("10.00", "6.67")),
            "{}",
            run.err
        );
        for warning in
            ["not in the gradebook: 4 (Team Heron)", "left as they were: Di Away", "left as they were: 3 (Cy Scan)"]
        {
            assert_has(&run.err, warning);
        }
    }
    let returned = unzip(&scratch.path("out/feedback.zip"));
    assert_eq!(returned[1].0, "studentbotwo_2_assignsubmission_file_feedback.txt");
    assert_has(&String::from_utf8_lossy(&returned[1].1), "2/3 points");
}

#[test]
fn a_canvas_export() {
    let scratch = Scratch::course();
    scratch
        .put("submissions/oneada_LATE_31_900_a.txt", TWO_THIRDS)
        .put("submissions/s2/a.txt", RIGHT)
        .put("submissions/ex_33_901_a.txt", RIGHT);
    let export = |first: &str, second: &str| {
        format!(
            "Student,ID,SIS User ID,SIS Login ID,Section,Quiz (1),Types (2),Current Score\n,,,,,,Manual Posting,\n    Points Possible,,,,,5.00,30.00,(read only)\n\
             \"One, Ada\",31,s1,a,A,5.00,{first},1\n\"Two, Bo\",32,s2,b,A,,{second},1\n\"Ex, Cy\",33,s3,c,A,,EX,1\n\"Student, Test\",99,,t,A,,,\n"
        )
    };
    scratch.put("export.csv", export("", "1.00"));
    assert_has(&scratch.run(&["--gradebook", "export.csv", "--out", "out"]).err, "--assignment");
    assert_eq!(scratch.run(&["--gradebook", "export.csv", "--assignment", "Types", "--out", "out"]).status, 0);
    assert_eq!(scratch.read("out/export.csv"), export("20.00", "30.00"));
    assert_eq!(unzip(&scratch.path("out/feedback.zip"))[0].0, "studentoneada_31_900_feedback.txt");
}

#[test]
fn each_mark_goes_to_its_own_row_and_overrides_stand_in_for_a_pdf() {
    let scratch = Scratch::course();
    let export = |marks: [&str; 2]| {
        format!(
            "Student,ID,SIS Login ID,Section,hw1 (5),Notes\nPoints Possible,,,,3,\nAnn,1,ann,s,{},see\u{2028}me\nBob,2,bob,s,{},\nCy,3,cy,s,,\n",
            marks[0], marks[1]
        )
    };
    scratch.put("submissions/ann.txt", RIGHT).put("submissions/bob.pdf", "%PDF-").put("export.csv", export(["", ""]));
    scratch.put("overrides.toml", "[[override]]\nsheet = 'hw1'\nexercise = 1\nstudent = 'bob'\npoints = 1\n");
    scratch.run(&["--gradebook", "export.csv", "--out", "out"]);
    assert_eq!(scratch.read("out/export.csv"), export(["3.00", "1.00"]));
}
