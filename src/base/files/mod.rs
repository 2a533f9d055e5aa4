//! Reading files as people save them, and writing them whole or not at all.

mod encoding;
mod origin;
mod write;

pub use encoding::{Decoded, decode};
pub use origin::{BUNDLED_FOLDER, Origin, hex, is_folder};
pub use write::{Existing, already_exists, folder_of, unwritable, write_whole};
