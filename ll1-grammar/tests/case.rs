//! The runtime ignores letter case exactly as the lexer's regexes do.

use ll1_runtime::__private::fold_case;
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

#[test]
fn letters_fold_as_in_a_regex() {
    // Later letters may be newer than one of the two sets of tables.
    for c in '\0'..'\u{A7C0}' {
        let mut class = ClassUnicode::new([ClassUnicodeRange::new(c, c)]);
        class.case_fold_simple();
        let same: Vec<char> = class.iter().flat_map(|range| range.start()..=range.end()).collect();
        assert!(same.contains(&fold_case(c)) && same.iter().all(|&other| fold_case(other) == fold_case(c)), "{c}");
    }
}
