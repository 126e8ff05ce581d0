//! The thread that parses and checks. Edits that arrive together are analysed once.

use std::{
    sync::mpsc::{Receiver, Sender},
    time::Instant,
};

use super::{Event, Listener, Message, Order, guarded};
use crate::document::Document;

pub(super) fn serve(
    mut document: Document,
    inbox: &Receiver<Message>,
    orders: &Sender<Order>,
    listener: &Listener,
) {
    let (mut analysis, mut is_stale) = (None, true);
    loop {
        let next = match inbox.try_recv() {
            Ok(message) => Some(message),
            Err(_) if is_stale => None,
            Err(_) => match inbox.recv() {
                Ok(message) => Some(message),
                Err(_) => return,
            },
        };
        if let Some(Message::Edit(version, changes)) = next {
            guarded("an edit", || {
                changes.into_iter().for_each(|change| document.change(change))
            });
            (document.version, is_stale) = (version, true);
            continue;
        }
        if std::mem::take(&mut is_stale) {
            let started = Instant::now();
            let _ = orders.send(Order::Expect);
            // The old analysis is freed once the new one is on its way.
            let _old = std::mem::replace(
                &mut analysis,
                guarded("checking", || document.analyze()),
            );
            tracing::debug!(version = document.version, took = ?started.elapsed(), "analysed");
            match &analysis {
                Some(analysis) => {
                    let _ = orders.send(Order::Load(analysis.clone()));
                    guarded("reporting", || listener(Event::Analyzed(analysis)));
                }
                None => document.reset(),
            }
        }
        // Without an analysis of this very text, a question is dropped rather than answered wrongly.
        match (next, &analysis) {
            (Some(Message::Analyze(question)), Some(analysis)) => {
                guarded("a request", || question(analysis));
            }
            (Some(Message::Forward(Order::Ask(..))), None) => {}
            (Some(Message::Forward(order)), _) => drop(orders.send(order)),
            _ => {}
        }
    }
}
