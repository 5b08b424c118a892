//! What each platform hands over, zipped or unpacked, and rosters.

use crate::support::{RIGHT, Scratch, WRONG, assert_has, utf16, zip};

/// Checks that the entries give these marks both ways, and leaves them in `class/` and `class.zip`.
#[track_caller]
fn download(entries: &[(&str, &str)], marks: &str) -> Scratch {
    let scratch = Scratch::course();
    scratch.put("class.zip", zip(&entries.iter().map(|(name, text)| (*name, text.as_bytes())).collect::<Vec<_>>()));
    for (name, text) in entries {
        scratch.put(&format!("class/{name}"), text);
    }
    assert_eq!([scratch.marks(&["class.zip"]), scratch.marks(&["class"])], [marks; 2]);
    scratch
}

#[test]
fn moodle() {
    let entries = [
        ("Kim Twin_11_assignsubmission_file/a.txt", RIGHT),
        ("Kim Twin_12_assignsubmission_file_/a.txt", WRONG),
        ("Zoe\u{308} Flat_13_assignsubmission_file_my_answers.txt", RIGHT),
        ("Zoe\u{308} Flat_13_assignsubmission_onlinetext_onlinetext.html", "<p></p>"),
        ("Default group_assignsubmission_file/a.txt", RIGHT),
    ];
    assert_eq!(download(&entries, "11 3, 12 0, 13 3, Default group 3").students(&["class.zip"])[2]["name"], "Zoë Flat");
}

#[test]
fn canvas() {
    let entries = [
        ("one_21_900_hw1.txt", WRONG),
        ("one_21_905_hw1-1.txt", RIGHT),
        ("two_b_LATE_22_901_a_b.txt", RIGHT),
        ("three_23_link.html", "<a href='x'>x</a>"),
        ("LATE_anon_k7Qz2_902_a.txt", RIGHT),
        ("four_24_903_final.txt", RIGHT),
        ("four_24_904_notes.txt", WRONG),
    ];
    let students = download(&entries, "21 3, 22 3, 23 0 review, 24 0 review, k7Qz2 3").students(&["class"]);
    assert_eq!(
        students.iter().map(|student| student["late"] == true).collect::<Vec<_>>(),
        [false, true, false, false, true]
    );
    download(&[("ada_2026_03_hw1.txt", RIGHT), ("bob_2026_03_hw1.txt", WRONG)], "ada_2026_03_hw1 3, bob_2026_03_hw1 0");
}

#[test]
fn blackboard() {
    let typed = format!("Name: Cy Typed (c_typed)\nAssignment: HW_1\n\nSubmission Field:\n{RIGHT}\nComments:\nnone\n");
    let entries = [
        ("HW_1_a_one_attempt_2026-03-02-09-14-07_hw1.txt", WRONG),
        ("HW_1_a_one_attempt_2026-03-10-08-00-00_redo.txt", RIGHT),
        ("HW_1_b_one_attempt_2026-03-02-09-14-07_hw1.txt", RIGHT),
        ("HW_1_b_one_attempt_2026-03-03-09-14-07_scan.pdf", ""),
        ("HW_1_c_typed_attempt_2026-03-02-09-14-07.txt", &typed),
    ];
    download(&entries, "a_one 3, b_one 3 review, c_typed 3");
    download(&entries[..4], "a_one 3, b_one 3 review");
}

#[test]
fn brightspace() {
    let entries = [
        ("index.html", "<p>1: comments</p>"),
        ("31-7 - Ada One - Mar 2, 2026 1014 AM/hw1.txt", WRONG),
        ("31-7 - Ada One - Mar 2, 2026 914 PM/hw1.txt", RIGHT),
        ("32-7 - Bo - Two - Feb 28, 2026 100 PM - a.txt", RIGHT),
    ];
    download(&entries, "31 3, 32 3");
}

#[test]
fn gradescope() {
    let metadata = "---\nsubmission_1:\n  :submitters:\n  - :name: Ada One\n    :sid: '0042'\n    :email: a@example.org\n  - :name: Bo Two\n    :sid: \n    \
                    :email: b@example.org\n  :created_at: 2026-03-02 09:14:07.000000000 Z\n  :results:\n    tests:\n    - name: x\n\
                    submission_2:\n  :submitters:\n  - :name: Cy\n    :sid: 77\n";
    let entries = [
        ("export/submission_metadata.yml", metadata),
        ("export/submission_1/a.txt", RIGHT),
        ("export/submission_2/a.txt", WRONG),
    ];
    download(&entries, "0042 3, 77 0, b@example.org 3");
}

#[test]
fn plain_folders_and_files() {
    download(
        &[
            ("hw1-ada/.git/hw1.txt", WRONG),
            ("hw1-ada/hw1.txt", RIGHT),
            ("bob.md", RIGHT),
            ("README.md", "1. Read"),
            ("roster.csv", "id"),
        ],
        "bob 3, hw1-ada 3",
    );
    let scratch = Scratch::course();
    scratch.put("all.zip", zip(&[("all/ada/hw1.txt", RIGHT.as_bytes()), ("all/../bob/hw1.txt", WRONG.as_bytes())]));
    assert_eq!(scratch.marks(&["all.zip"]), "ada 3, bob 0");
    assert_eq!(scratch.put("in/ada/hw1.txt", RIGHT).put("in/ada/scan.pdf", "").marks(&["in/ada"]), "ada 3");
}

#[test]
fn a_roster_adds_names_and_absences_and_finds_strangers() {
    let scratch = download(
        &[("hw1-alpha/hw1.txt", RIGHT), ("s2/hw1.txt", RIGHT), ("nobody/hw1.txt", RIGHT)],
        "hw1-alpha 3, nobody 3, s2 3",
    );
    let text = "Class list\n\nStudent ID;First name;Last name;GitHub\ns1;Zoë;\"One; the first\";alpha\nS2;Bo;Two;\n;;;\ns3;Cy;Away;\n";
    let legacy: Vec<u8> = text.chars().map(|c| c as u8).collect();
    for bytes in [
        text.as_bytes().to_vec(),
        legacy,
        utf16(&format!("\u{feff}{}", text.replace(';', "\t").replace("One\t", "One;")), u16::to_le_bytes),
    ] {
        scratch.put("roster.csv", bytes);
        assert_eq!(scratch.marks(&["class", "--roster", "roster.csv"]), "nobody 3 review, s1 3, S2 3, s3 0");
        assert_eq!(scratch.students(&["class", "--roster", "roster.csv"])[1]["name"], "Zoë One; the first");
    }
    for (text, cause) in [
        ("who,what\nada,1\n", "roster.csv:1"),
        ("id,name\n1,Ada\n,Bo\n", "roster.csv:3"),
        ("id,name\n1,Ada\n1,Bo\n", "also on line 2"),
    ] {
        assert_has(&scratch.put("roster.csv", text).run(&["class", "--roster", "roster.csv"]).err, cause);
    }
}

#[test]
fn moodle_ids_reach_the_roster_through_the_worksheet() {
    let scratch = download(&[("Ada One_11_assignsubmission_file/a.txt", RIGHT)], "11 3");
    scratch.put("roster.csv", "id,name,email\ns1,Ada One,a@example.org\n11,Bo Two,b@example.org\n");
    scratch.put("sheet.csv", "Identifier,Full name,Email address,Grade\nParticipant 11,Ada One,a@example.org,\nParticipant 12,Bo Two,b@example.org,\n");
    assert_eq!(scratch.marks(&["class", "--roster", "roster.csv", "--roster", "sheet.csv"]), "11 0, s1 3");
}

#[test]
fn numbers_in_a_canvas_name_are_not_taken_for_the_id_in_silence() {
    download(&[("lab_2_1_5560_991_hw1.txt", RIGHT), ("lab_2_2_5570_992_hw1.txt", WRONG)], "5560 3, 5570 0");
    download(&[("team_3_2_88_hw1.txt", RIGHT), ("कृष्ण_1200_994_2026_hw1.txt", RIGHT)], "2 3 review, 1200 3");
}

#[test]
fn a_class_is_never_taken_for_one_student_in_silence() {
    let class = zip(&[("ada/hw1.txt", RIGHT.as_bytes()), ("bob/hw1.txt", WRONG.as_bytes())]);
    assert_eq!(Scratch::course().put("submissions/download.zip", class).marks(&[]), "ada 3, bob 0");
    download(
        &[
            ("dl/A_1_assignsubmission_file/a.txt", RIGHT),
            ("dl/B_2_assignsubmission_file/a.txt", RIGHT),
            ("r.csv", "id"),
        ],
        "1 3, 2 3",
    );
    download(&[("cs_101_1001_hw1.txt", RIGHT), ("cs_101_1002_hw1.txt", RIGHT)], "101 3 review");
    download(&[("ada.lovelace", RIGHT), ("ada.byron", RIGHT)], "ada.byron 3, ada.lovelace 3");
}

#[test]
fn an_earlier_attempt_is_never_graded_in_silence() {
    let entries = [
        ("HW_ada_attempt_2026-03-01-09-00-00_a.txt", WRONG),
        ("HW_ada_attempt_2026-03-02-09-00-00_a.txt", "see my email"),
        ("HW_bob_attempt_2026-03-01-09-00-00_a.txt", WRONG),
        ("HW_bob_attempt_2026-03-02-09-00-00_a.ml", RIGHT),
        ("HW_cy_attempt_2026-03-01-09-00-00_a.txt", RIGHT),
        ("HW_cy_attempt_2026-03-02-09-00-00_fix.txt", "3: untypable"),
    ];
    download(&entries, "ada 0 review, bob 0 review, cy 1 review");
    let entries = [
        ("1-9 - A - Mar 2, 2026 1014 a.m./a.txt", WRONG),
        ("1-9 - A - Mar 2, 2026 114 p.m./a.txt", RIGHT),
        ("2-9 - B - 30 September 2026/a.txt", WRONG),
        ("2-9 - B - 2 Oktober 2026/a.txt", RIGHT),
    ];
    download(&entries, "1 3, 2 3 review");
}

#[test]
fn an_id_that_is_someone_elses_by_chance_matches_nobody() {
    let scratch = download(&[("Zed Quux_2_assignsubmission_file/a.txt", RIGHT)], "2 3");
    scratch.put("roster.csv", "id,name\n2,Bo Bee\n3,Zed Quux\n");
    assert_eq!(scratch.marks(&["class", "--roster", "roster.csv"]), "2 0, 2 (unmatched) 3 review, 3 0");
    let scratch = download(&[("hw1-ada/a.txt", RIGHT), ("hw1-jay-lee/a.txt", RIGHT)], "hw1-ada 3, hw1-jay-lee 3");
    scratch.put("roster.csv", "login\nada\nlee\n");
    assert_eq!(scratch.marks(&["class", "--roster", "roster.csv"]), "ada 3, hw1-jay-lee 3 review, lee 0");
    scratch.put("other/mary-lee/a.txt", RIGHT);
    assert_eq!(scratch.marks(&["other", "--roster", "roster.csv"]), "ada 0, lee 0, mary-lee 3 review");
}

#[test]
fn each_member_of_a_moodle_group_gets_its_marks() {
    let entries = [("Team 11_1_assignsubmission_file/a.txt", RIGHT), ("Team 1.1_2_assignsubmission_file/a.txt", WRONG)];
    let scratch = download(&entries, "1 3, 2 0");
    scratch.put("roster.csv", "id,email\nann,a@example.org\nbo,b@example.org\ncy,c@example.org\n").put(
        "sheet.csv",
        "Identifier,Full name,Email address,Group,Grade,Maximum Grade\nParticipant 1,Ann,a@example.org,Team 1.1,,9.00\n\
         Participant 2,Bo,b@example.org,Team 11,,9.00\nParticipant 3,Cy,c@example.org,Team 11,,9.00\n",
    );
    let call = ["class", "--roster", "roster.csv", "--gradebook", "sheet.csv", "--out", "out"];
    assert_eq!(scratch.marks(&call), "ann 0, bo 3, cy 3");
    let filled = scratch.read("out/sheet.csv");
    assert_eq!(
        filled.lines().skip(1).map(|row| row.split(',').nth(4).unwrap()).collect::<Vec<_>>(),
        ["0.00", "9.00", "9.00"]
    );
}
