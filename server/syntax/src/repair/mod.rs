//! Builds tiles from the tree-sitter tree, and keeps one slip from spoiling the
//! rest of the file.
//!
//! The grammar takes any text, but it does so greedily: a tile that lacks its
//! closer runs on for as long as it can. Two remedies confine the harm.
//!
//! - [`layout`] works on the tiles. It uses indentation to decide where an
//!   unclosed tile was meant to end. The [`tiler`] applies it as it goes.
//! - [`misreading`] works on the bytes. After some slips the tree itself is
//!   wrong, so a few bytes are masked and the text is parsed again.
//!
//! Neither touches a text whose delimiters all match, however it is indented.

mod layout;
pub(crate) mod misreading;
pub(crate) mod tiler;
