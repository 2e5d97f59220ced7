//! Generated parsers, as their users call them.

/// Runs the same tests on both back ends. The grammar's module is `g`.
macro_rules! on_both {
    ($name:ident { $($grammar:tt)* } $($test:item)*) => {
        mod $name {
            on_both!(@ recursive_descent { $($grammar)* } $($test)*);
            on_both!(@ table { $($grammar)* } $($test)*);
        }
    };
    (@ $backend:ident { $($grammar:tt)* } $($test:item)*) => {
        mod $backend {
            #[allow(unused_imports)]
            use super::super::*;
            ll1::ll1_grammar! { grammar g; option backend = $backend; $($grammar)* }
            $(#[test] $test)*
        }
    };
}

mod corpus;
mod depth;
mod errors;
mod external;
mod fixes;
mod hygiene;
mod indentation;
mod language;
mod languages;
mod lexing;
mod precedence;
mod real;
mod recovery;
mod rewriting;
mod state;
mod tokens;
mod trees;
