//! `build-index` and `info`.

use std::fs::{self, File};

use serde_json::json;

use crate::support::{Folder, Ran, SPANS};

#[test]
fn the_summary_goes_to_standard_error_and_says_what_was_assumed() {
    let ran = Folder::new().build("a", "Start;End;Weight\n1,5;2;\n", "");
    assert_eq!(ran.out, "");
    for said in ["--delimiter", "\"Start\" to \"End\": float, closed", "wrote a.stab: 1 interval,"]
    {
        assert!(ran.err.contains(said), "{said} in {ran:?}");
    }
}

#[test]
fn a_dry_run_tells_the_exact_sizes_and_writes_nothing() {
    let folder = Folder::with(SPANS, "--layout forest,tiered,st-psa");
    let info = &folder.run("info a.stab --format json").objects()[0];
    let sizes =
        folder.run("build-index a.csv -o b.stab --layout forest,tiered,st-psa --dry-run").ok().out;
    for layout in ["tiered", "st-psa", "forest"] {
        assert!(sizes.contains(&format!("\n{layout}\t{}\t", info["layouts"][layout])), "{sizes}");
    }
    assert!(sizes.contains(&format!("\nfile\t{}\t", folder.read("a.stab").len())));
    assert!(!folder.path("b.stab").exists());
}

#[test]
fn info_shows_what_was_skipped() {
    let folder = Folder::with(
        "start,end,weight,x\n1,2,,a\n,,5,b\n3,x,5,c\n9,4,5,d\n3,4,5,e\n",
        "--skip-invalid --keep none",
    );
    let info = &folder.run("info a.stab --format json").objects()[0];
    let keys = ["rows", "intervals", "missing_weights", "skipped_no_ends", "skipped_invalid"];
    assert_eq!(keys.map(|key| info[key].as_u64().unwrap()), [5, 2, 1, 1, 2]);
    assert_eq!((&info["extent"], &info["kept_columns"]), (&json!([1, 4]), &json!([])));
    let text = folder.run("info a.stab").ok().out;
    assert!(text.contains("1 with neither end, 2 invalid"));
    assert!(text.contains(info["fingerprint"].as_str().unwrap()));
}

#[test]
fn every_flag_reaches_the_reader_of_inputs() {
    let folder = Folder::new();
    folder.write(
        "a.txt",
        b"1|2|3|4\n02/01/2020 10:00|01/01/2020 10:00|1.000,5|\xe1\\tb\n25/10/2020 02:30|-999|2|c\n",
    );
    let flags = "--left 1 --right 2 --weight 3 --no-header --skip-lines 1 --delimiter | --input-format csv \
        --encoding windows-1251 --quoting escapes --decimal comma --missing -999 --open-ended --swap-reversed \
        --timezone Europe/Madrid --clock-change later --temp-dir . --threads 1";
    let mut build = folder.command(&format!("build-index a.txt -o a.stab {flags}"));
    Ran::from(build.args(["--date-format", "%d/%m/%Y %H:%M"]).output().unwrap()).ok();
    let rows = folder.run("export a.stab").ok().out;
    assert_eq!(
        rows.split_once('\n').unwrap().1,
        "2020-01-01T09:00:00Z\t2020-01-02T09:00:00Z\t1000.5\tб\\tb\n2020-10-25T01:30:00Z\t\t2.0\tc\n"
    );
    folder.build(
        "b",
        "start,end,weight\n0,1500,0.5\n0,1500,9007199254740993\n",
        "--epoch ms --allow-rounding",
    );
    assert_eq!(folder.rows("b.stab --at 1970-01-01T00:00:01.5Z"), [1, 0]);
    assert_eq!(folder.rows("b.stab --at 2 --epoch s"), [0; 0]);
}

#[test]
fn standard_input_and_output_carry_the_same_bytes() {
    let folder = Folder::with(SPANS, "");
    let mut command = folder.command("build-index - -o -");
    let built = command.stdin(File::open(folder.path("a.csv")).unwrap()).output().unwrap();
    assert!(built.status.success() && built.stdout == folder.read("a.stab"));
}

#[test]
fn an_input_is_never_overwritten_unless_it_is_an_index() {
    let folder = Folder::with(SPANS, "");
    fs::create_dir(folder.path("sub")).unwrap();
    let mut spellings = vec!["a.csv", "./sub/../a.csv"];
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("a.csv", folder.path("soft")).unwrap();
        fs::hard_link(folder.path("a.csv"), folder.path("hard")).unwrap();
        spellings.extend(["soft", "hard"]);
        let mut piped = folder.command("build-index - -o a.csv");
        piped.stdin(File::open(folder.path("a.csv")).unwrap());
        Ran::from(piped.output().unwrap()).fails(2, &["input"]);
    }
    for other in spellings {
        folder.run(&format!("build-index a.csv -o {other}")).fails(2, &["input"]);
        folder.run(&format!("build-index {other} -o a.csv")).fails(2, &["input"]);
    }
    assert_eq!(folder.read("a.csv"), SPANS.as_bytes());
    folder.run("build-index a.stab a.csv -o a.stab").ok();
    assert_eq!(folder.rows("a.stab --at 9"), [1, 4]);
}

#[test]
fn a_failed_build_leaves_the_old_index() {
    let folder = Folder::with(SPANS, "");
    folder.write("bad.csv", "start,end,weight\n1,2,3\n1,x,3\n");
    folder.run("build-index bad.csv -o a.stab").fails(1, &["bad.csv", "line 3", "end"]);
    assert_eq!(folder.rows("a.stab --at 9"), [1]);
    folder.run("build-index a.csv -o absent/a.stab").fails(1, &["no folder absent"]);
    folder.run("build-index a.csv -o .").fails(1, &["folder"]);
}
