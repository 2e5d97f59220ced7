//! The benchmark's grammars, on both back ends.

use shared::{Expr, Op, Stmt, Value};

ll1::ll1_grammar! { pub grammar json from "json.ll1"; }
ll1::ll1_grammar! { pub grammar json_table from "json.ll1"; option backend = table; }
ll1::ll1_grammar! { pub grammar program from "program.ll1"; }
ll1::ll1_grammar! { pub grammar program_table from "program.ll1"; option backend = table; }
