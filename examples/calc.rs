//! A calculator with operator precedence: `echo '2 ^ 3 ^ 2' | cargo run --example calc`.

mod common;

ll1::ll1_grammar! {
    pub grammar calc;

    skip regex r"\s+";
    skip line "//";
    skip block "/*" "*/" nested;
    #[expected = "a number"]
    token NUM = regex r"[0-9]+(\.[0-9]+)?";

    #[precedence(left "+" "-"; left "*" "/"; prefix "-"; right "^")]
    pub expr: f64
        = a:expr "+" b:expr => { a + b }
        | a:expr "-" b:expr => { a - b }
        | a:expr "*" b:expr => { a * b }
        | a:expr "/" b:expr =>? { if b == 0.0 { Err("division by zero") } else { Ok(a / b) } }
        | a:expr "^" b:expr => { a.powf(b) }
        | "-" a:expr => { -a }
        | atom;

    atom: f64
        = n:NUM =>? { n.parse::<f64>() }
        | "(" e:expr ")" => { e }
        | "max" "(" xs:expr ++ "," ")" => { xs.into_iter().fold(f64::MIN, f64::max) };
}

fn main() -> std::process::ExitCode {
    let source = common::Source::read(std::env::args().nth(1), "max(8 - 2 - 1, -2 ^ 2) * (3 + 0.5)");
    source.show(calc::parse_expr(&source.text), |value| println!("{value}"))
}
