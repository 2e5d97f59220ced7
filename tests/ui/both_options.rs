ll1::ll1_grammar! {
    grammar g;
    pub s = "if" s | "if" s "else" s | "x";
}

fn main() {
    let _ = g::parse_s("");
}
