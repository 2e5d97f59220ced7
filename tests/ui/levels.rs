ll1::ll1_grammar! {
    grammar g;
    #[precedence(left "+"; right "+")]
    pub s = s "+" s | s "%" s | "1";
}

fn main() {
    let _ = g::parse_s("");
}
