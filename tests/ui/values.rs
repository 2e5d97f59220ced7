ll1::ll1_grammar! {
    grammar g;
    pub s: u8 = "(" one ")";
    one: u8 = "1" => { 1 };
}

fn main() {
    let _ = g::parse_s("");
}
