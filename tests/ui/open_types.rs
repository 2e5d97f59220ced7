ll1::ll1_grammar! {
    grammar opaque_rule;
    pub s: impl Iterator<Item = u8> = "a" => { 0..1 };
}

ll1::ll1_grammar! {
    grammar opaque_state;
    option state = impl FnMut(u8);
    pub s = "a" => { state(1) };
}

ll1::ll1_grammar! {
    grammar inferred;
    pub s: Vec<_> = "a"*;
}

fn main() {
    opaque_rule::parse_s("a").unwrap().next();
    opaque_state::parse_s("a", &mut |_: u8| ()).unwrap();
    inferred::parse_s("a").unwrap().len();
}
