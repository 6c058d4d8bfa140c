use crate::{assert_mentions, build, refused};

const TEXT: &str = "start,end,weight,city\n1,9,5,Córdoba\n2,8,4,€ Zoë\n";

#[test]
fn common_encodings_are_known_by_content() {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{feff}{TEXT}");
    let forms: [(Vec<u8>, &str); 6] = [
        (marked.clone().into(), ""),
        (utf16(&marked, u16::to_le_bytes), ""),
        (utf16(&marked, u16::to_be_bytes), ""),
        (utf16(TEXT, u16::to_le_bytes), "UTF-16LE"),
        (utf16(TEXT, u16::to_be_bytes), "UTF-16BE"),
        (encoding_rs::WINDOWS_1252.encode(TEXT).0.into(), "windows-1252"),
    ];
    for (bytes, said) in forms {
        let built = build(bytes, "");
        assert_eq!(built.rows, ["0: 1 9 5 city=Córdoba", "1: 2 8 4 city=€ Zoë"]);
        assert_mentions(&built.said, &[said]);
    }
}

#[test]
fn other_code_pages_must_be_named() {
    for (encoding, city) in [(encoding_rs::WINDOWS_1251, "Москва"), (encoding_rs::GBK, "北京市")]
    {
        let text = format!("start,end,weight,city\n1,9,5,{city}\n");
        let bytes = encoding.encode(&text).0;
        refused(&bytes, "", &["line 2", "--encoding"]);
        let built = build(&bytes, &format!("encoding={}", encoding.name()));
        assert_eq!(built.rows, [format!("0: 1 9 5 city={city}")]);
    }
    assert!(refused(TEXT, "encoding=klingon", &["klingon"]).is_usage());
}

#[test]
fn the_encoding_comes_from_the_whole_input() {
    let filler = format!("1,2,3,{}\n", "x".repeat(2000)).repeat(800);
    let late = [b"start,end,weight,city\n", filler.as_bytes(), b"1,2,3,Le\xf3n\n"].concat();
    assert_eq!(build(&late, "").rows[800], "800: 1 2 3 city=León");
    let mixed = [TEXT.as_bytes(), filler.as_bytes(), b"1,2,3,Le\xf3n\n"].concat();
    refused(mixed, "", &["line 804", "--encoding"]);
    refused([TEXT.as_bytes(), b"1,2,3,Le\xf3n\n"].concat(), "", &["line 4", "--encoding"]);
}

#[test]
fn half_a_character_is_a_cut() {
    refused(&TEXT.as_bytes()[..TEXT.len() - 2], "", &["cut off"]);
    refused(b"\xff\xfea\0,\0b", "", &["cut off"]);
}
