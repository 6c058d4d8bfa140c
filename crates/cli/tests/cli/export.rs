//! An export, built again with the flags that it names, gives the same answers.

use crate::support::Folder;

#[track_caller]
fn round_trip(csv: &str, flags: &str, place: &str) {
    let folder = Folder::with(csv, flags);
    let ask = |file| folder.run(&format!("query {file} {place} -k all --format jsonl")).ok().out;
    assert!(ask("a.stab").contains("\"row\""));
    for format in ["tsv", "csv", "jsonl"] {
        let export = folder.run(&format!("export a.stab --format {format}")).ok();
        folder.write("rows", &export.out);
        let flags = export.err.split_once("give build-index ").unwrap().1.trim();
        folder.run(&format!("build-index rows -o b.stab {flags}")).ok();
        assert_eq!(ask("b.stab"), ask("a.stab"), "{export:?}");
        assert_eq!(folder.run(&format!("export b.stab --format {format}")).out, export.out);
    }
}

#[test]
fn text_comes_back() {
    let csv = "g,start,end,weight,note\n\"a\tb\",1,5,3,\"x\ty\r\n\\n \"\"z\"\"\"\n\"a\tb\",2,2,3, 007 \n\
        other,1,9,4,NA\n\"a\tb\",0,9,,\n";
    round_trip(csv, "--group g --bounds half-open --order smallest", "--group a\tb --at 2");
}

#[test]
fn numbers_come_back() {
    let csv = "start,end,weight\n-9223372036854775808,9007199254740993,9223372036854775807\n";
    round_trip(csv, "", "--at 0");
    let csv = "start,end,weight\n-0.0,1e300,5e-324\n-inf,inf,-inf\n-1.125,2.375,\n";
    round_trip(csv, "", "--at 0");
    round_trip("start,end,weight\n1.125,2.375,3.625\n", "--decimal point", "--at 2");
}

#[test]
fn times_and_their_zone_come_back() {
    let csv = "start,end\n2020-01-01 10:00:00.25,2020-06-01 10:00\n";
    round_trip(csv, "--weight-by-length --timezone Europe/Madrid", "--at 2020-02-01T00:00");
    let csv = "start,end,weight\n2020-01-01,,1\n,9999-12-31,2\n-infinity,infinity,3\n";
    round_trip(csv, "--open-ended", "--at 2021-01-01");
}

#[test]
fn skipped_rows_keep_the_numbers_of_the_others() {
    let csv = "g,start,end,weight\nx,,,1\nx,1,2,3\nx,9,oops,3\nx,1,2,4\nx,,,1\n";
    round_trip(csv, "--skip-invalid --group g", "--at 1");
    round_trip(csv, "--skip-invalid --keep none", "--at 1");
}

#[test]
fn a_column_with_two_roles_comes_back() {
    round_trip("low,high\n1,5\n2,7\n", "--left low --right high --weight high", "--at 3");
}

#[test]
fn csv_says_when_it_guards_a_formula() {
    let export =
        Folder::with("start,end,weight,x\n1,2,3,=A1\n", "").run("export a.stab --format csv").ok();
    assert_eq!(export.out, "start,end,weight,x\n1,2,3,'=A1\n");
    assert!(export.err.contains("1 cell from running as a formula"));
}
