ll1::ll1_grammar! {
    grammar g;
    token N = regex "[0-9]+";
    pub s: u32 = n:N => { n } | "(" t ")" =>? { 1 } | word;
    word: String = "a" => { missing() };
    t = x:("b" | word) => { drop(x) };
}

fn main() {
    let _ = g::parse_s("");
}
