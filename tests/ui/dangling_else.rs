ll1::ll1_grammar! {
    grammar g;
    token ID = regex "[a-z]+";
    pub s = "if" ID "then" s ("else" s)? | ID;
}

fn main() {
    let _ = g::parse_s("");
}
