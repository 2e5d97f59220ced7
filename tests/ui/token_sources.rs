ll1::ll1_grammar! {
    grammar swallowed;
    indentation NEWLINE INDENT DEDENT except "|" "|";
    skip regex r"\s+";
    pub s = "|" "\n" NEWLINE INDENT DEDENT;
}

ll1::ll1_grammar! {
    grammar twice;
    indentation NEWLINE INDENT DEDENT;
    indentation A B C;
    pub s = NEWLINE INDENT DEDENT A B C;
}

ll1::ll1_grammar! {
    grammar rule;
    indentation NEWLINE INDENT DEDENT except s ")";
    pub s = NEWLINE INDENT DEDENT;
}

ll1::ll1_grammar! {
    grammar half;
    indentation NEWLINE INDENT DEDENT except "(";
    pub s = "a";
}

ll1::ll1_grammar! {
    grammar no_pattern;
    token NAME;
    pub s = NAME;
}

ll1::ll1_grammar! {
    grammar external;
    option lexer = external;
    indentation NEWLINE INDENT DEDENT;
    skip " ";
    token NUM = regex "[0-9]+";
    #[contextual]
    token SHR;
    #[soft]
    token NAME;
    pub s = NUM SHR NAME NEWLINE INDENT DEDENT;
}

fn main() {}
