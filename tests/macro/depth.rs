//! Deep and long inputs. Each test runs on a thread with 2 MiB of stack.

use ll1::ErrorKind;
use std::io::Write;

fn nested(depth: usize) -> String {
    format!("{}1{}", "(".repeat(depth), ")".repeat(depth))
}

on_both! { limits {
    pub sum: u64 = terms:term ++ "+" => { terms.iter().sum() };
    term: u64 = "1" => { 1 } | "(" inner:sum ")" => { inner };
    pub brackets = "(" brackets ")" | "1";
    pub large: [u8; 4096] = "(" inner:large ")" => { inner } | "1" => { [1; 4096] };
    pub right: usize = "1" rest:right => { rest + 1 } | () => { 0 };
    pub ping = "1" pong?;
    pong = "+" ping;
    pub plain = "1" plain | ();
}
    fn deep_input_is_an_error_and_not_an_abort() {
        let input = "(".repeat(100_000);
        let (error, parse) = (g::parse_sum(&input).unwrap_err(), g::tree_sum(&input));
        assert_eq!(
            (error.kind(), parse.errors(), parse.tree().to_string()),
            (ErrorKind::TooDeep, &[error][..], input.clone())
        );
    }

    fn the_default_limit_is_2000_levels() {
        assert_eq!(
            (g::parse_brackets(&nested(2000)), g::parse_large(&nested(2000)).map(|bytes| bytes[9])),
            (Ok(()), Ok(1))
        );
        assert_eq!(g::parse_brackets(&nested(2001)).unwrap_err().span(), 2001..2002);
        assert_eq!((g::parse_sum(&nested(999)), g::tree_brackets(&nested(2000)).errors()), (Ok(1), &[][..]));
    }

    fn long_flat_input_has_no_depth() {
        let (ones, sum) = ("1".repeat(1_000_000), format!("1{}", "+1".repeat(999_999)));
        assert_eq!((g::parse_right(&ones), g::parse_plain(&ones)), (Ok(1_000_000), Ok(())));
        assert_eq!((g::parse_sum(&sum), g::parse_ping(&sum)), (Ok(1_000_000), Ok(())));
        let parse = g::tree_right(&ones);
        assert_eq!((parse.tree().to_string() == ones, parse.tree().derivation().count()), (true, 1_000_001));
        let tree = g::tree_ping(&sum[..99_999]);
        write!(std::io::sink(), "{}{}{}", tree.tree().indented(), tree.tree().dot(), tree.tree().latex()).unwrap();
    }

    fn recovery_copes_with_a_deep_stack() {
        let input = format!("{}1{}", "(".repeat(900), "11)".repeat(900));
        assert_eq!(g::tree_sum(&input).errors().last().map(ll1::Error::kind), Some(ErrorKind::TooManyErrors));
        assert_eq!(g::tree_right(&format!("{})", "1".repeat(200_000))).errors().len(), 1);
    }
}

on_both! { raised {
    option max_depth = 1_000_000;
    pub depth: u32 = "(" inner:depth ")" => { inner + 1 } | "1" => { 0 };
}
    fn any_limit_is_safe() {
        assert_eq!(g::parse_depth(&nested(300_000)), Ok(300_000));
    }
}
