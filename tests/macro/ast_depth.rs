//! No value of a generated type is too deep to drop, clone, compare, print or visit.

use crate::deepest::assert_deepest_is_safe;
use ll1::{Error, ErrorKind};

type Large = [u64; 500];

on_both! {
    chains {
        option ast;
        option rewrite;
        pub all = "e" e | "l" left | "r" right | "g" group | "b" big;
        #[precedence(left "+"; right "^"; prefix "-"; postfix "[")]
        e = e "+" e | e "^" e | "-" e | e "[" e "]" | "(" e ")" | "1";
        left = left "x" | ();
        right = "x" right | ();
        group = "x" ("," group | ";");
        big = big "x" large | large;
        large: Large = () => { [0; 500] };
    }

    fn every_kind_of_chain_ends_at_the_limit() {
        struct Idle;
        impl g::ast::Visit<'_> for Idle {}
        let deepest = |start: &str, round: &str, end: &str| {
            let text = |size| format!("{start}{}{end}", round.repeat(size));
            assert_deepest_is_safe(text, g::parse_all, |all| g::ast::visit_all(&mut Idle, all))
        };
        for (start, round) in [("e1", "+1"), ("e1", "[1]"), ("l", "x"), ("r", "x")] {
            assert!((2000..2100).contains(&deepest(start, round, "")), "{round}");
        }
        assert!(deepest("gx", ",x", ";") > 900 && deepest("e1", "^1", "") > 900 && deepest("e", "-", "1") > 900);
        assert!((50..200).contains(&deepest("b", "x", "")));
    }

    fn the_error_is_at_the_chain() {
        let error = g::parse_all(&format!("e1^(1{})", "+1".repeat(3000))).unwrap_err();
        assert_eq!(error.span(), 4..4069);
        assert!(error.to_string().starts_with("1:5: this is too long a chain"), "{error}");
    }
}

on_both! {
    flat {
        option ast;
        option max_depth = 10;
        pub all = stmt*;
        #[fallback]
        stmt = e ";" | "{" stmt* "}";
        #[precedence(left "+")]
        e = e "+" e | "1";
    }

    fn lists_have_no_depth_and_a_fallback_stands_in_for_what_has_too_much() {
        assert_eq!(g::parse_all(&"{1+1;1+1;}".repeat(10_000)).unwrap().stmt.len(), 10_000);
        let (all, errors) = g::partial_all(&format!("1{};1+1;", "+1".repeat(100)));
        assert_eq!(Vec::from_iter(errors.iter().map(Error::kind)), [ErrorKind::TooDeep]);
        assert!(matches!(all.unwrap().stmt[..], [g::ast::Stmt::Broken { .. }, g::ast::Stmt::Semi { .. }]));
    }
}

#[test]
fn in_lua() {
    use crate::languages::lua::{ast, parse_chunk};
    struct Idle;
    impl ast::Visit<'_> for Idle {}
    let shapes =
        [("x=1", "+1", ""), ("a", ".b()", ""), ("", "for a=1,2 do ", " end"), ("return ", "function()return ", " end")];
    for (start, round, close) in shapes {
        let text = |size| format!("{start}{}{}", round.repeat(size + 1), close.repeat(size + 1));
        assert!(assert_deepest_is_safe(text, parse_chunk, |chunk| ast::visit_chunk(&mut Idle, chunk)) > 200);
    }
}
