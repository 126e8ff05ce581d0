//! Turns a signature into the protocol's type, so that every editor marks the
//! right parameter.
//!
//! A parameter is given by its offsets in the signature, or by its text. The
//! editors disagree on what offsets count: bytes, characters or UTF-16 units,
//! whatever was agreed for positions. So offsets serve only for ASCII, where
//! those are all the same.

use filbert_ide::{signature::Signature, text::inert};
use tower_lsp::lsp_types::{
    ParameterInformation, ParameterLabel, SignatureHelp, SignatureInformation,
};

use super::markup;
use crate::lsp::profile::ClientProfile;

/// The signature of the function that is being called.
pub fn signature_help(mut found: Signature, profile: ClientProfile) -> SignatureHelp {
    make_inert(&mut found);
    let uses_offsets = profile.parameter_offsets && found.label.is_ascii();
    if !uses_offsets {
        set_active_parameter_apart(&mut found);
    }

    let parameters = found.parameters.iter().map(|bytes| {
        let label = if uses_offsets {
            ParameterLabel::LabelOffsets([bytes.start as u32, bytes.end as u32])
        } else {
            ParameterLabel::Simple(found.label[bytes.clone()].into())
        };
        ParameterInformation { label, documentation: None }
    });
    let signature = SignatureInformation {
        parameters: Some(parameters.collect()),
        label: found.label,
        documentation: found.documentation.map(|text| {
            markup::documentation(&text, profile.markdown_signatures, profile)
        }),
        active_parameter: None,
    };
    SignatureHelp {
        signatures: vec![signature],
        active_signature: Some(0),
        active_parameter: Some(found.active as u32),
    }
}

/// Makes the label [`inert`], and moves the parameters along with their text.
fn make_inert(signature: &mut Signature) {
    let mut label = String::new();
    let mut copied_up_to = 0;
    for parameter in &mut signature.parameters {
        label += &inert(&signature.label[copied_up_to..parameter.start]);
        let start = label.len();
        label += &inert(&signature.label[parameter.clone()]);
        copied_up_to = parameter.end;
        *parameter = start..label.len();
    }
    label += &inert(&signature.label[copied_up_to..]);
    signature.label = label;
}

/// Adds blanks to the active parameter until its text occurs no earlier in the
/// label. An editor marks the first occurrence, which for the second parameter
/// of `größe(Int, Int)` would be the wrong one.
fn set_active_parameter_apart(signature: &mut Signature) {
    let Signature { label, parameters, active, .. } = signature;
    let Some([active, later @ ..]) = parameters.get_mut(*active..) else { return };

    while label.find(&label[active.clone()]) != Some(active.start) {
        label.insert(active.end, ' ');
        active.end += 1;
        for parameter in &mut *later {
            *parameter = parameter.start + 1..parameter.end + 1;
        }
    }
}
