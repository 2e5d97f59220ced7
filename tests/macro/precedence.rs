//! `#[precedence]`.

// The calculator has an unused token, which is a warning.
#![allow(deprecated)]

on_both! { calculator {
    skip regex r"\s+";
    skip line "//";
    skip block "/*" "*/" nested;
    token NUM = regex r"[0-9]+(\.[0-9]+)?";
    token LET = "let";

    #[precedence(left "+" "-"; left "*" "/"; prefix "-"; right "^")]
    pub expr: f64
        = a:expr "+" b:expr => { a + b }
        | a:expr "-" b:expr => { a - b }
        | a:expr "*" b:expr => { a * b }
        | a:expr "/" b:expr => { a / b }
        | a:expr "^" b:expr => { a.powf(b) }
        | "-" a:expr        => { -a }
        | atom;
    atom: f64
        = n:NUM =>? { n.parse::<f64>() }
        | "(" e:expr ")" => { e }
        | "max" "(" xs:expr ++ "," ")" => { xs.into_iter().fold(f64::MIN, f64::max) };
}
    fn operators_bind_as_declared() {
        for (input, value) in [
            ("8 - 2 - 1", 5.0),
            ("2^3^2", 512.0),
            ("-2^2", -4.0),
            ("2^-1", 0.5),
            ("2^-1*4", 2.0),
            ("1+2*3-max(1,(2))/2", 6.0),
        ] {
            assert_eq!(g::parse_expr(input), Ok(value), "{input}");
        }
        assert_eq!(g::parse_expr(&format!("0{}", "+1".repeat(1_000_000))), Ok(1e6));
    }

    fn the_tree_is_that_of_the_written_rule() {
        assert_eq!(
            g::tree_expr("1-2-3*-4").tree().derivation().collect::<Vec<_>>(),
            [2, 2, 7, 8, 7, 8, 3, 7, 8, 6, 7, 8]
        );
    }
}

on_both! { fixities {
    skip " ";
    token ID = regex "[a-z]";
    #[precedence(right "?"; left "|"; prefix "not"; none "<" ">"; left add; postfix "!" "(")]
    pub e: String
        = a:e "?" b:e ":" c:e => { format!("({a}?{b}:{c})") }
        | a:e op:("<" | ">") b:e => { format!("({a}{op}{b})") }
        | a:e "|" b:e => { format!("({a}|{b})") }
        | a:e op:add b:e => { format!("({a}{op}{b})") }
        | "not" a:e => { format!("(not {a})") }
        | a:e "!" => { format!("({a}!)") }
        | f:e "(" all:e ** "," ")" => { format!("{f}[{}]", all.join(",")) }
        | name:ID => { name.into() };
    add: &str = "+" | "-";
}
    fn every_fixity() {
        assert_eq!(g::parse_e("a ? b : c ? d : e").unwrap(), "(a?b:(c?d:e))");
        assert_eq!(g::parse_e("not a < b - c + d! | f(x, y)!").unwrap(), "((not (a<((b-c)+(d!))))|(f[x,y]!))");
    }

    fn none_does_not_chain_at_any_depth() {
        for input in ["a < b < c", "x | a < b > c", "not a < b < c", "x + not a < b < c"] {
            let error = g::parse_e(input).unwrap_err();
            assert_eq!(error.span().start, input.len() - 3, "{input}");
            assert!(!error.expected().contains(&"`<`".into()));
        }
    }
}

on_both! { juxtaposition {
    token ID = regex "[a-z]";
    #[precedence(left "+"; left ID "(")]
    pub e: String
        = a:e "+" b:e => { format!("({a}+{b})") }
        | f:e x:e => { format!("({f} {x})") }
        | "(" inner:e ")" => { inner }
        | name:ID => { name.into() };
}
    fn has_the_level_of_the_tokens_that_begin_an_operand() {
        assert_eq!(g::parse_e("fx(y)+gz").unwrap(), "(((f x) y)+(g z))");
    }
}

on_both! { through_other_rules {
    skip " ";
    token N = regex "[0-9]+";
    #[precedence(left "-"; left "*"; prefix "!")]
    pub e: String = text:binary<"-"> => { format!("[{text}]") } | binary<"*"> | not | n:N => { n.into() };
    binary<O>: String = a:e op:O b:e => { format!("({a}{op}{b})") };
    not: String = "!" operand:e => { format!("!{operand}") };
}
    fn the_levels_hold_and_every_action_runs() {
        assert_eq!(g::parse_e("2 * 3 - ! 1 * 4 - 5").unwrap(), "[([((2*3)-(!1*4))]-5)]");
        let parse = g::tree_e("1 - ! 2");
        let names = Vec::from_iter(parse.tree().root().descendants().map(|node| node.name()));
        assert_eq!(names, ["e", "binary", "e", "e", "not", "e"]);
    }
}
