//! A document's threads.

use std::sync::mpsc;

use filbert_ide::{Change, LiveDocument, Settings, Units, Wait};

/// Waits for a document's evaluation to finish, and prints its short result.
fn result_of(document: &LiveDocument) -> String {
    let (sender, receiver) = mpsc::channel();
    document.inspect(Wait::Finish, move |live| {
        let result = live.outcome.print(live.outcome.result(), 10);
        sender.send(result).unwrap();
    });
    receiver.recv().unwrap()
}

#[test]
fn a_panic_costs_one_answer_and_the_next_edit_works() {
    let document =
        LiveDocument::open("1".into(), 1, Units::Utf8, Settings::default(), |_| {})
            .unwrap();

    // A question only reads, so its panic leaves the values as they were.
    document.analyze(|_| panic!("in a question about the text"));
    document.inspect(Wait::Finish, |_| panic!("in a question about values"));
    assert_eq!(result_of(&document), "1");

    // A panic that may have damaged the session costs the values until an edit.
    document.control(|_| panic!("in the evaluator"));
    document.edit(2, vec![Change { span: None, text: "2".into() }]);
    assert_eq!(result_of(&document), "2");
}
