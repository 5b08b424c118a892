//! One course week, from an empty folder to a filled worksheet.

use crate::support::{Scratch, assert_has, run_in, zip};

#[test]
fn set_hand_out_check_grade_and_return() {
    let scratch = Scratch::empty();
    assert_eq!(scratch.run(&["init", "--dialect", "ocaml"]).status, 0);
    scratch.put(
        "exercises/hw2.toml",
        scratch.run(&["generate", "--count", "4", "--seed", "2", "--variants", "3", "--untypable", "0"]).out,
    );
    scratch.put("roster.csv", "id,name,email\ns1,Ada One,a@example.org\ns2,Bo Two,b@example.org\ns3,Cy Copy,c@example.org\ns4,Di Bare,d@example.org\n");
    assert_eq!(scratch.run(&["handout", "hw2", "--roster", "roster.csv", "--out", "kits"]).status, 0);

    // A student works each term out, and fills in the first `count` blanks.
    let fill_in = |student: &str, count: usize| {
        let (mut filled, mut term) = (String::new(), "");
        let blank = scratch.read(&format!("kits/{student}/hw2.txt"));
        for line in blank.lines() {
            term = line.strip_prefix("# given: ").unwrap_or(term);
            let is_wanted = line.strip_suffix(": ").is_some_and(|id| id.parse::<usize>().unwrap() <= count);
            filled += &format!("{line}{}\n", if is_wanted { scratch.run(&["infer", term]).out } else { String::new() });
        }
        scratch.put(&format!("kits/{student}/hw2.txt"), &filled);
        (filled, run_in(&scratch.path(&format!("kits/{student}")), &["check"]))
    };
    let ((ada, ada_checked), (bo, bo_checked), (di, _)) = (fill_in("s1", 4), fill_in("s2", 3), fill_in("s4", 4));
    assert_eq!((ada_checked.status, bo_checked.status), (0, 1), "{}", ada_checked.out);
    assert_has(&bo_checked.out, "3 of 4 correct");

    let without_code = di.replace("variant:", "#");
    let files = [("Ada One_71", &ada), ("Bo Two_72", &bo), ("Cy Copy_73", &ada), ("Di Bare_74", &without_code)];
    let files = files.map(|(who, text)| (format!("{who}_assignsubmission_file/hw2.txt"), text));
    scratch.put("download.zip", zip(&files.each_ref().map(|(name, text)| (name.as_str(), text.as_bytes()))));
    let worksheet = |[a, b, c, d]: [&str; 4]| {
        format!(
            "Identifier,\"Full name\",\"Email address\",Grade,\"Maximum Grade\"\n\"Participant 71\",\"Ada One\",a@example.org,{a},10.00\n\
             \"Participant 72\",\"Bo Two\",b@example.org,{b},10.00\n\"Participant 73\",\"Cy Copy\",c@example.org,{c},10.00\n\
             \"Participant 74\",\"Di Bare\",d@example.org,{d},10.00\n"
        )
    };
    scratch.put("worksheet.csv", worksheet([""; 4]));
    let call = ["download.zip", "--roster", "roster.csv", "--gradebook", "worksheet.csv", "--out", "marks"];
    assert_eq!(scratch.marks(&call), "s1 4, s2 3, s3 4 review, s4 4 review");
    assert_has(&scratch.read("marks/feedback/s3.txt"), "is another student's");
    assert_eq!(scratch.read("marks/worksheet.csv"), worksheet(["10.00", "7.50", "10.00", "10.00"]));
}
