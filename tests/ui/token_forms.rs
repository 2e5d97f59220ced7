ll1::ll1_grammar! {
    grammar fragments;
    fragment DIGIT = "[0-9]";
    fragment LOOP = "a(?&LOOP)";
    fragment BAD = "(";
    token A = regex "(?&DIGITS)+";
    pub s = A DIGIT;
}

ll1::ll1_grammar! {
    grammar forms;
    skip end;
    token A = regex "a+" not_before "bc";
    token B = block regex "b+" "$1";
    token C = block regex "(c)(c*)" "$2";
    token D = block regex "d+" "e" nested;
    token E = block "'" "'" escape "'";
    token F = end not_before "f";
    token G = regex "^g";
    token H = regex "<!--.*?-->";
    pub s = A B C D E F G H;
}

ll1::ll1_grammar! {
    grammar soft;
    #[soft("on" "+")]
    token NAME = regex "[a-z]+";
    #[soft]
    token LET = "let";
    pub s = NAME - "let" name - "on" LET;
    name = NAME;
}

ll1::ll1_grammar! {
    grammar attributes;
    #[contextual]
    skip " ";
    #[soft]
    pub s = "a";
}

ll1::ll1_grammar! {
    grammar both_readings;
    #[soft]
    token NAME = regex "[a-z]+";
    pub s = "type" NAME | NAME "=";
}

fn main() {}
