//! Readers for the files of other tools. Only the command needs them, so a macro's user does not compile them.

mod antlr;
mod jflap;
mod latex;

use ll1_grammar::diagnostic::Diagnostic;
use ll1_grammar::model::Draft;
use ll1_grammar::read::{Foreign, Reader};

type Result<T> = std::result::Result<T, Diagnostic>;

pub(crate) fn read(format: Foreign, reader: &mut Reader<'_>) -> Result<Draft> {
    match format {
        Foreign::Antlr => antlr::read(reader),
        Foreign::Latex => latex::read(reader),
        Foreign::Jflap => jflap::read(reader),
    }
}
