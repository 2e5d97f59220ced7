ll1::ll1_grammar! {
    grammar g;
    pub s = "x" ("," "x")* ","?;
}

fn main() {
    let _ = g::parse_s("");
}
