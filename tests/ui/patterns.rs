ll1::ll1_grammar! {
    grammar g;
    skip regex r"/\*.*?\*/";
    token A = regex "a*";
    token IF = regex r"if\b";
    token B = regex "[";
    token HUGE = "";
    pub s = A IF B HUGE;
}

fn main() {
    let _ = g::parse_s("");
}
