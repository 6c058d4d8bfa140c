use crate::{assert_fails, build, refused, several, table};

#[test]
fn merged_indexes_have_the_bytes_of_the_joined_inputs() {
    let header = "g,start,end,weight,text\n";
    for (first, second, flags) in [
        (
            "a,1,5,2,x\nb,,,1,y\nb,9,1,1,z\n",
            "c,x,1,1,\nb,2.5,3,,w\na,3,,0.5,\n",
            "group=g open-ended",
        ),
        ("a,1,,2,x\n", "b,,3,2,y\nc,,,,\n", "open-ended order=smallest bounds=half-open"),
        (
            "a,2020-01-01 10:00,2020-01-01 11:00,1,\n",
            "b,2020-01-01 10:00:00.25,2020-01-02,1,\n",
            "timezone=Asia/Tokyo weight-by-length",
        ),
        ("", "a,2020-01-01,2020-01-02,1,x\n", ""),
    ] {
        let flags = format!("{flags} skip-invalid");
        let index = |rows: &str| build(format!("{header}{rows}"), &flags);
        let joined = index(&format!("{first}{second}"));
        let merged = several(&[&index(first).bytes, &index(second).bytes], "").unwrap();
        assert_eq!(merged.rows, joined.rows);
        assert!(merged.bytes == joined.bytes, "{flags}");
    }
}

#[test]
fn new_rows_take_the_roles_of_the_index() {
    let old = build("a,b,c,d\n1,2,3,4\n", "left=a right=b weight=c order=smallest").bytes;
    let grown = several(&[&old, b"d,c,b,a\n8,7,6,5\n"], "").unwrap();
    assert_eq!(grown.rows, ["0: 1 2 3 d=4", "1: 5 6 7 d=8"]);
    assert_eq!(grown.schema.order.to_string(), "smallest");
    assert_eq!(build(&old, "weight=d").rows, ["0: 1 2 4 c=3"]);
}

#[test]
fn indexes_that_differ_are_refused_by_name() {
    let plain = build(table("1,2,3"), "").bytes;
    for (rows, flags, why) in [
        ("1,2,3", "bounds=half-open", "bounds"),
        ("1,2,3", "order=smallest", "order"),
        ("1,2,3", "group=weight", "groups"),
        ("1,2,3", "weight-by-length", "lengths"),
        ("2020-01-01,2020-01-02,3", "", "types"),
    ] {
        let other = build(table(rows), flags).bytes;
        assert_fails(several(&[&plain, &other], "skip-invalid"), &["a ", "and b ", why]);
    }
}

#[test]
fn a_damaged_index_is_not_merged() {
    let mut bytes = build(table("1,2,3"), "").bytes;
    refused(&bytes[..bytes.len() - 1], "", &["a: "]);
    let middle = bytes.len() / 2;
    bytes[middle] ^= 1;
    refused(bytes, "", &["a: "]);
}
