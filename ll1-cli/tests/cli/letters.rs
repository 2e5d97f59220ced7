//! Scripts and encodings in grammar files.

use crate::{Sandbox, productions};

fn read(bytes: impl AsRef<[u8]>) -> String {
    productions(&Sandbox::new(bytes).run("table g --format json"))
}

#[test]
fn names_can_have_the_marks_of_any_script() {
    for text in ["pub संख्या = \"x\" ชื่อ; ชื่อ = \"y\";", "संख्या -> x ชื่อ\nชื่อ -> y", "<संख्या> ::= x <ชื่อ>\n<ชื่อ> ::= y"]
    {
        assert_eq!(read(text), "संख्या -> x ชื่อ; ชื่อ -> y");
    }
}

#[test]
fn a_file_has_one_encoding() {
    assert_eq!(read(b"S -> \x93CAF\xC9\x94 S | \x93th\xE9\x85\x94"), "S -> CAFÉ S; S -> thé…");
    assert_eq!(read([&b"// caf\xE9 th\xE9\n"[..], "S -> a S | ε".as_bytes()].concat()), "S -> a S; S ->");
}

#[test]
fn utf16_needs_no_mark() {
    for text in ["выражение -> слагаемое плюс", "संख्या -> पहलाअंक दूसराअंक", "算術式表現 -> 最初の項目 演算子記号"]
    {
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_eq!(read(text.encode_utf16().flat_map(order).collect::<Vec<_>>()), text);
        }
    }
}
