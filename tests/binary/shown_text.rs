//! How a user's names and comments reach an editor's pop-ups.

use serde_json::{Value as Json, json};

use crate::client::{Client, at, span};

/// The capabilities of Helix that matter here. It reads the description of a
/// completion as Markdown without saying so.
fn reads_markdown() -> Json {
    json!({
        "textDocument": {
            "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}},
            "hover": {"contentFormat": ["markdown"]},
            "signatureHelp": {
                "signatureInformation": {
                    "documentationFormat": ["markdown"],
                    "parameterInformation": {"labelOffsetSupport": true},
                },
            },
        },
    })
}

fn ask(client: &mut Client, feature: &str, position: Json) -> Json {
    client.request(&format!("textDocument/{feature}"), json!({"position": position}))
}

/// The signature for a call that is the second line of a program.
fn signature_of(definition: &str, call: &str) -> Json {
    let mut client =
        Client::open_with(reads_markdown(), &format!("{definition}\n{call}"));
    let end = at(1, call.encode_utf16().count() as u32);
    ask(&mut client, "signatureHelp", end)["signatures"][0].take()
}

#[test]
fn a_comment_is_no_markup_in_any_pop_up() {
    let program = "# w*h*2,\tsee <notes> on snake_case #\n\
        let area = fun (w, h) -> w * h in\n\
        area(1, 2)";
    let shown = "`w*h*2,` see `<notes>` on snake_case";
    let mut client = Client::open_with(reads_markdown(), program);

    let hover = ask(&mut client, "hover", at(1, 5));
    assert!(hover["contents"]["value"].as_str().unwrap().ends_with(shown), "{hover}");

    let help = ask(&mut client, "signatureHelp", at(2, 5));
    let markdown = json!({"kind": "markdown", "value": shown});
    assert_eq!(help["signatures"][0]["documentation"], markdown);

    let list = ask(&mut client, "completion", at(2, 4));
    let mut items = list["items"].as_array().unwrap().iter();
    let area = items.find(|item| item["label"] == "area").unwrap();
    assert_eq!(area["documentation"], shown);
}

/// Every string in an answer, apart from the text that an edit inserts.
fn shown_strings(answer: &Json) -> String {
    match answer {
        Json::String(text) => text.clone(),
        Json::Array(items) => items.iter().map(shown_strings).collect(),
        Json::Object(fields) => fields
            .iter()
            .filter(|(name, _)| !["newText", "filterText"].contains(&name.as_str()))
            .map(|(_, field)| shown_strings(field))
            .collect(),
        _ => String::new(),
    }
}

#[test]
fn no_answer_passes_on_a_direction_override_or_a_control_character() {
    let program = "# a§b #\n\
        let f§ = fun (r: (`a§b`=Int)) -> r in\n\
        let x§ = (`a§b`=1 + 1) in\n\
        f§(?)";
    for character in ["\u{202e}", "\u{9b}"] {
        for capabilities in [reads_markdown(), json!({"workspace": {"applyEdit": true}})]
        {
            let text = program.replace('§', character);
            let mut client = Client::open_with(capabilities, &text);
            let lines = json!({"start": at(0, 0), "end": at(3, 5)});
            let answers = [
                json!(client.hints(lines)),
                json!(client.actions(span(3, 3, 3))),
                ask(&mut client, "hover", at(1, 4)),
                ask(&mut client, "hover", at(2, 4)),
                ask(&mut client, "hover", at(3, 3)),
                ask(&mut client, "signatureHelp", at(3, 3)),
                ask(&mut client, "completion", at(3, 3)),
                client.request("textDocument/documentSymbol", json!({})),
            ];
            for answer in answers {
                let shown = shown_strings(&answer);

                // A name has an escape, and a label shows as the call that
                // makes its string.
                let is_spelled_out =
                    shown.contains("\\u{") || shown.contains("string_unescaped(");
                assert!(is_spelled_out, "nothing is spelled out: {answer}");
                assert!(!shown.contains(character), "{answer}");
            }
        }
    }
}

#[test]
fn parameters_have_offsets_only_where_all_units_agree() {
    let ascii = signature_of("let size: (Int, Int) -> Int = ? in", "size(1, ");
    assert_eq!(ascii["parameters"], json!([{"label": [5, 8]}, {"label": [10, 13]}]));

    let other = signature_of("let f(größe: Int, n: Int) = n in", "f(1, ");
    assert_eq!(
        other["parameters"],
        json!([{"label": "größe: Int"}, {"label": "n: Int"}])
    );
}

#[test]
fn the_text_of_the_active_parameter_occurs_no_earlier() {
    let found = signature_of("let größe: (Int, Int, Int) -> Int = ? in", "größe(1, ");
    assert_eq!(found["label"], "größe(Int, Int , Int) -> Int");
    assert_eq!(
        found["parameters"],
        json!([{"label": "Int"}, {"label": "Int "}, {"label": "Int"}])
    );
}
