//! The commands of each release keep working.

#[path = "../../../tests/frozen/command.rs"]
mod first;
#[path = "../../../tests/frozen/2b50ea9/command.rs"]
mod fourth;
#[path = "../../../tests/frozen/2f99c68/command.rs"]
mod second;
#[path = "../../../tests/frozen/b1e818e/command.rs"]
mod third;
