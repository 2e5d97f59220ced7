ll1::ll1_grammar! {
    grammar g;
    token NAME = regex "[a-z]+";
    pub call = NAME ("(" argument:NAME ")")? => { let _ = argument; };
}

fn main() {
    let _ = g::parse_call("");
}
