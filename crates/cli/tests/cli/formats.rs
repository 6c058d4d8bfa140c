//! The exact bytes of each output format.

use serde_json::json;

use crate::support::{Folder, SPANS};

const HOSTILE: &str = "a\tb\nc\\d\"e\u{1b}[31m\u{9b}\u{202e}";

fn hostile() -> Folder {
    let quoted = HOSTILE.replace('"', "\"\"");
    let csv = format!(
        "g,start,end,weight,=sum\u{1b}\n@g\u{7},1,5,3,\"{quoted}\"\n@g\u{7},1,5,2,=1+1\n@g\u{7},1,5,-1,-2.5\n"
    );
    Folder::with(&csv, "--group g")
}

#[test]
fn json_lines_have_one_object_for_each_query() {
    let folder = Folder::with("start,end,weight\n29978.69,30005.27,9646\n", "");
    assert_eq!(
        folder.run("query a.stab --at 30000 1 --format jsonl").ok().out,
        "{\"at\":30000.0,\"hits\":[{\"row\":0,\"left\":29978.69,\"right\":30005.27,\"weight\":9646,\"fields\":{}}]}\n\
         {\"at\":1.0,\"hits\":[]}\n"
    );
    let count = folder.run("count a.stab --at 30000 --format jsonl").ok().out;
    assert_eq!(count, "{\"at\":30000.0,\"count\":1}\n");
}

#[test]
fn json_has_null_for_what_is_missing_or_unbounded() {
    let folder = Folder::with("start,end,weight\n-inf,1.5,\n0,inf,inf\n", "");
    let answer = &folder.run("query a.stab --at 1 --format jsonl").objects()[0];
    let hits = json!([
        {"row": 1, "left": 0.0, "right": null, "weight": "inf", "fields": {}},
        {"row": 0, "left": null, "right": 1.5, "weight": null, "fields": {}},
    ]);
    assert_eq!(answer["hits"], hits);
}

#[test]
fn a_pipe_gets_tsv() {
    let ran = Folder::with(SPANS, "").run("query a.stab --at 5 99 -k 2").ok();
    assert_eq!(
        ran.out,
        "at\trow\tleft\tright\tweight\tname\n5\t1\t5\t9\t30\tb\n5\t2\t-4\t7\t20\tc\n"
    );
    assert_eq!(ran.err, "");
}

#[test]
fn a_table_is_aligned_by_display_width() {
    let folder = Folder::with("start,end,weight,city,row\n1,500,7,東京,x\n-10,5,,Málaga,y\n", "");
    let table = [
        " at      row  start  end  weight  city    row_2",
        "  2        0      1  500       7  東京    x",
        "  2        1    -10    5          Málaga  y",
        "900  no hits\n",
    ];
    assert_eq!(folder.run("query a.stab --at 2 900 --format table").ok().out, table.join("\n"));
}

#[test]
fn times_print_as_they_went_in() {
    for [left, right] in [
        ["1969-12-31", "9999-12-31"],
        ["1969-12-31T23:59:59.05", "1970-01-01T00:00:00"],
        ["1900-03-01T09:08:07.000000001Z", "2013-07-04T23:59:59.123Z"],
    ] {
        let folder = Folder::with(&format!("start,end,weight\n{left},{right},1\n"), "");
        let out = folder.run(&format!("query a.stab --at {left}")).ok().out;
        assert_eq!(out.lines().nth(1).unwrap(), format!("{left}\t0\t{left}\t{right}\t1"));
    }
}

#[test]
fn tsv_escapes_what_would_break_a_line() {
    let out = hostile().ask("query a.stab -k 1", "1\n").ok().out;
    let cell = "a\\tb\\nc\\\\d\"e\u{1b}[31m\u{9b}\u{202e}";
    assert_eq!(out.lines().nth(1).unwrap(), format!("@g\u{7}\t1\t0\t1\t5\t3\t{cell}"));
}

#[test]
fn csv_keeps_formulas_as_text_and_numbers_as_numbers() {
    let quoted = HOSTILE.replace('"', "\"\"");
    assert_eq!(
        hostile().ask("query a.stab --format csv", "1\n").ok().out,
        format!(
            "group,at,row,left,right,weight,'=sum\u{1b}\n'@g\u{7},1,0,1,5,3,\"{quoted}\"\n\
             '@g\u{7},1,1,1,5,2,'=1+1\n'@g\u{7},1,2,1,5,-1,-2.5\n"
        )
    );
}

#[test]
fn json_is_exact() {
    let answer = &hostile().ask("query a.stab --format jsonl", "1\n").objects()[0];
    assert_eq!(answer["group"], "@g\u{7}");
    assert_eq!(answer["hits"][0]["fields"], json!({"=sum\u{1b}": HOSTILE}));
}

#[test]
fn nothing_for_people_holds_a_control_character() {
    let folder = hostile();
    for words in [
        "query a.stab --at 1 --format table",
        "query a.stab --at 1 --format jsonl",
        "export a.stab --format table",
        "info a.stab",
        "info a.stab --format json",
        "query a.stab --at 1 --group \u{9b}",
        "query a.stab --at 1 --distinct \u{9b}",
        "query a.stab --at \u{9b}",
        "query a.stab --at 1 --format \u{9b}",
        "query \u{9b}.stab --at 1",
    ] {
        let ran = folder.run(words);
        let text = ran.out + &ran.err;
        assert!(text.contains("9b") || text.contains("1b"), "{words}: {text}");
        assert!(
            !text.contains(|c: char| c.is_control() && c != '\n' || c == '\u{202e}'),
            "{text:?}"
        );
    }
}

#[test]
fn a_span_without_hits_gets_a_line() {
    let out =
        Folder::with(SPANS, "").run("timeline a.stab --from 0 --to 12 -k 1 --format csv").ok().out;
    assert_eq!(
        out,
        "from,to,bounds,row,left,right,weight,name\n0,5,[),2,-4,7,20,c\n5,9,[],1,5,9,30,b\n9,12,(],,,,,\n"
    );
}
