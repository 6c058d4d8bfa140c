//! How arguments are read, and what wrong ones are told.

use crate::support::{Folder, SPANS};

#[test]
fn points_may_be_negative_repeated_or_before_the_file() {
    let folder = Folder::with(SPANS, "");
    for words in [
        "count a.stab --at -3 --at -.5 --at -inf --at -2e-1 --at 5",
        "count a.stab --at -3 -.5 -inf -2e-1 5 --format tsv",
        "count --at=-3 --at -.5 -inf -2e-1 5 a.stab",
    ] {
        assert_eq!(
            folder.run(words).ok().out,
            "at\tcount\n-3\t1\n-0.5\t1\n-inf\t0\n-0.2\t1\n5\t3\n"
        );
    }
    assert_eq!(folder.rows("a.stab --at 5 -k 1"), [1]);
    assert_eq!(folder.rows("a.stab --from -inf --to -1"), [2]);
}

#[test]
fn a_huge_k_is_all() {
    let folder = Folder::with(SPANS, "");
    for k in ["4000000000", "18446744073709551615", "99999999999999999999999"] {
        assert_eq!(folder.rows(&format!("a.stab --at 5 -k {k}")), [1, 2, 0]);
        let spans = folder.run(&format!("timeline a.stab --from 5 --to 5 -k {k} --format jsonl"));
        assert_eq!(crate::support::rows(&spans.objects()[0]), [1, 2, 0]);
    }
}

#[test]
fn an_index_without_rows_takes_points_of_any_type() {
    for flags in ["", "--group g"] {
        let folder = Folder::with("g,start,end,weight\n", flags);
        let counts = folder.run("count a.stab --at 5 2020-01-01 2020-01-01T10:00Z").ok().out;
        assert_eq!(counts, "at\tcount\n5\t0\n2020-01-01\t0\n2020-01-01T10:00:00Z\t0\n");
        assert_eq!(folder.run("timeline a.stab --from 1 --to 2 --format jsonl").ok().out, "");
        folder.run("query a.stab --from 2 --to 1").fails(2, &["reversed"]);
    }
}

#[test]
fn a_column_without_a_header_is_known_by_its_position() {
    let folder = Folder::with("1,5,3,a\n1,5,2,b\n", "--no-header --left 1 --right 2 --weight 3");
    assert_eq!(folder.rows("a.stab --at 2 --where 4=b"), [1]);
}

#[test]
fn wrong_usage_exits_2_and_prints_no_results() {
    let folder = Folder::with(SPANS, "");
    folder.build("g", "chrom,start,end,weight\nchr1,1,5,1\nchr2,1,5,2\nX,1,5,2\n", "--group chrom");
    for (words, said) in [
        ("", "Usage"),
        ("query a.stab", "--at"),
        ("query a.stab --at", "--at"),
        ("query a.stab --at -k 3", "--at"),
        ("query a.stab --at 1 --from 1 --to 2", "cannot be used"),
        ("query a.stab --at 1 --to 2", "cannot be used"),
        ("query a.stab --from 1", "--to"),
        ("query a.stab --at 1 --watch", "--watch"),
        ("query a.stab --at 1 -k -1", "whole number"),
        ("query a.stab --at 1 NaN", "NaN"),
        ("query a.stab --at 1 --layout forest", "no forest layout"),
        ("query a.stab --at 1 --where name", "COL=VALUE"),
        ("query a.stab --at 1 --where nome=a", "\"name\""),
        ("query a.stab --at 1 --group chr1", "without --group"),
        ("query a.stab --from 2 --to 1", "reversed"),
        ("query a.stab --from 2 --to 1 -k all", "reversed"),
        ("count a.stab --from 2 --to 1", "reversed"),
        ("timeline a.stab --from 2 --to 1", "reversed"),
        ("query g.stab --at 1", "--group"),
        ("query g.stab --at 1 --group 1", "are \"chr1\""),
        ("query g.stab --at 1 --group chr1 --where chrom=X", "--group"),
        ("timeline g.stab --from 1 --to 2 --group CHR2", "are \"chr2\""),
        ("timeline g.stab --from 1 --to 2", "--group"),
        ("build-index a.csv", "--output"),
        ("build-index a.csv -o b.stab --threads 0", "from 1"),
        ("build-index - - -o b.stab", "once"),
        ("build-index a.csv -o b.stab --left begin", "begin"),
    ] {
        assert_eq!(folder.run(words).fails(2, &[said]).out, "", "{words}");
    }
}

#[test]
fn a_file_that_is_no_whole_index_exits_1_by_name() {
    let folder = Folder::with(SPANS, "");
    let mut bytes = folder.read("a.stab");
    folder.write("cut.stab", &bytes[..bytes.len() - 1]);
    let middle = bytes.len() / 2;
    bytes[middle] ^= 1;
    folder.write("flipped.stab", bytes);
    for command in
        ["query --at=5", "count --at=5", "timeline --from 1 --to 5", "info", "verify", "export"]
    {
        for (file, said) in [
            ("absent.stab", "cannot open"),
            ("a.csv", "not a topstab index"),
            ("cut.stab", "truncated"),
            ("flipped.stab", "damaged"),
        ] {
            folder.run(&format!("{command} {file}")).fails(1, &[file, said]);
        }
    }
    let ran = folder.run("verify cut.stab a.stab").fails(1, &["cut.stab", "1 file of 2"]);
    assert!(ran.out.starts_with("a.stab: ok"));
}

#[test]
fn the_ways_to_open_give_the_same_answer() {
    let folder = Folder::with(SPANS, "");
    let flags: &[_] = if cfg!(unix) {
        &["--no-check", "--prefetch", "--lock", "--random-access"]
    } else {
        &["--no-check"]
    };
    for flag in flags {
        assert_eq!(folder.rows(&format!("a.stab --at 5 {flag}")), [1, 2, 0]);
    }
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = Folder::new().run(&format!("completions {shell}")).ok().out;
        assert!(script.contains("build-index") && script.contains("weight-by-length"));
    }
}
