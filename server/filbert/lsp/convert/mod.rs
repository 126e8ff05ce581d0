//! Translates between the protocol's types and those of `filbert-ide`, which
//! deals in byte offsets and plain data.

pub mod from_proto;
pub mod markup;
pub mod semantic_tokens;
pub mod signature;
pub mod to_proto;
