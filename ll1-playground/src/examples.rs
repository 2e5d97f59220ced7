//! The menu of examples.

use serde_json::{Value, json};

macro_rules! grammar {
    ($file:literal) => {
        include_str!(concat!("../../examples/grammars/", $file))
    };
}

const JAVALIKE_TOKENS: &str = r"letter = a-z | A-Z
digit = 0-9
id: letter (letter | digit)*
num: digit+ (\L | . digit+)
relop: \=\= | !\= | < | <\= | > | >\=
addop: \+ | \-
mulop: \* | /
";

const LUA_INPUT: &str = r#"local function factorial(n)
  if n <= 1 then return 1 end
  return n * factorial(n - 1)
end
print("5! = " .. factorial(5))
"#;

/// The groups of the menu. Each has its examples by name, and each of those its fields. The page opens with the first.
pub fn examples() -> Value {
    json!({
        "Start here": {
            "Expressions": {"grammar": grammar!("expr.txt"), "input": "id + id * id", "rewrite": "on", "view": "steps"},
        },
        "Conflicts": {
            "Left recursion": {"grammar": "List -> List , item | item\n", "input": "item , item", "view": "table"},
            "FIRST/FIRST": {
                "grammar": "Stmt -> id = Expr | id ( Expr )\nExpr -> id | num\n",
                "input": "id ( num )",
                "view": "table",
            },
            "FIRST/FOLLOW: the dangling else": {
                "grammar": "Stmt -> if cond then Stmt Else | go\nElse -> else Stmt | ε\n",
                "input": "if cond then if cond then go else go",
                "view": "table",
            },
            "Operators with no order": {"grammar": "E -> E + E | E * E | id\n", "input": "id + id * id", "view": "table"},
        },
        "Courses": {
            "alcol": {
                "grammar": grammar!("alcol.ll1"),
                "input": "begin\n  read(n) ;\n  print(n)  co an echo\nend\n",
                "view": "tree",
            },
            "minic": {
                "grammar": grammar!("minic.ll1"),
                "input": "int main()\nbegin\n  float area = 3 * 4;\nend\n",
                "panic": "on",
                "view": "steps",
            },
            "javalike": {
                "grammar": grammar!("javalike.txt"),
                "tokens": JAVALIKE_TOKENS,
    "notation": "bnf",
                "input": "int n;\nwhile (n < 10) { n = n + 1; }\n",
                "rewrite": "on",
                "panic": "on",
                "view": "rewriting",
            },
            "first_follow": {"grammar": "S->ABc|Bd\nA->aA|#\nB->bB|c|#\n", "view": "sets"},
            "statements": {
                "grammar": grammar!("statements.ll1"),
                "input": "int twice(n) {\n  return n * 2;\n}\n",
                "view": "steps",
            },
        },
        "Real languages": {
            "JSON": {"grammar": grammar!("json.ll1"), "input": r#"{"primes": [2, 3, 5]}"#, "view": "tree"},
            "TOML": {"grammar": grammar!("toml.ll1"), "input": "[package]\nname = \"demo\"\n", "view": "tree"},
            "Lua": {"grammar": grammar!("lua.ll1"), "input": LUA_INPUT, "view": "diagrams"},
        },
    })
}
