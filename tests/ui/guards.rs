ll1::ll1_grammar! {
    grammar misplaced;
    pub s = "a" &"b" "b";
    t = &(x:"a") "a";
}

ll1::ll1_grammar! {
    grammar never;
    pub s = &"a" "b" | !"c"? "c" | "b" | "c";
}

ll1::ll1_grammar! {
    grammar endless;
    pub s = &(s "!") "a" | "a" "b";
}

ll1::ll1_grammar! {
    grammar operand;
    #[precedence(left "+")]
    pub e = &("a" "+") e "+" e | "a";
}

ll1::ll1_grammar! {
    grammar offered;
    option rewrite;
    pub p = "int" (d | a)?;
    d = "*" d | "x" | "(" d ")";
    a = "*" a? | "(" a ")";
}

fn main() {}
