//! Links each word to the opener that it lies in, and each opener to its
//! closer.

use super::Word;

/// How many unclosed openers a closer may pass on the way to its own, so that
/// linking takes linear time.
const MAX_UNCLOSED: usize = 32;

/// Sets the `parent` and the `closer` of every word.
pub(super) fn link(words: &mut [Word]) {
    let mut open: Vec<usize> = Vec::new();
    for index in 0..words.len() {
        let text = words[index].text;
        if let Some(depth) = depth_closed(words, &open, index) {
            let opener = open[depth];
            if closer_of(words[opener].text) == Some(text) {
                words[opener].closer = Some(index);
            }
            open.truncate(depth);
        }
        words[index].parent = open.last().copied();

        // A member of a module ends at its `;`, and has no `in`.
        if text == ";"
            && let [.., brace, member] = open[..]
            && words[brace].text == "{"
            && words[member].is_any("let type module")
        {
            open.pop();
        }
        if closer_of(text).is_some() {
            open.push(index);
        }
    }
}

/// The place in `open` of the opener that the word at `index` ends, if any.
fn depth_closed(words: &[Word], open: &[usize], index: usize) -> Option<usize> {
    let word = &words[index];

    // An `if` that has lost its `then` must not take that of a later one, nor a
    // `fun` a later `->`.
    let innermost = words[*open.last()?].text;
    if matches!((innermost, word.text), ("if", "else" | "=>") | ("fun", "=>" | "in")) {
        let outer = &open[..open.len() - 1];
        let is_let = outer.last().is_some_and(|&opener| words[opener].text == "let");
        return Some(outer.len() - usize::from(is_let && word.text == "in"));
    }

    for (depth, &opener) in open.iter().enumerate().rev().take(MAX_UNCLOSED) {
        if closer_of(words[opener].text) == Some(word.text) {
            return Some(depth);
        }
        let is_out_of_reach = words[opener].opens_bracket() && !word.closes_bracket();
        if is_out_of_reach || word.text == "->" {
            return None;
        }
    }
    None
}

/// The word that an opener waits for.
fn closer_of(opener: &str) -> Option<&'static str> {
    let closer = match opener {
        "(" => ")",
        "[" => "]",
        "{" => "}",
        "{!" => "!}",
        "let" | "type" | "module" | "use" => "in",
        "if" => "then",
        "then" => "else",
        "case" | "test" => "end",
        "fun" | "fix" | "typfun" | "poly" | "forall" => "->",
        _ => return None,
    };
    Some(closer)
}
