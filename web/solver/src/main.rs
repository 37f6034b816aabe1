//! The entry points of the solver worker.

use std::cell::Cell;
use std::ops::ControlFlow;

use fairgame::budget::Budget;
use fairgame_solver::protocol::{self, Reply};
use js_sys::{Date, Function, Uint8Array};
use wasm_bindgen::prelude::*;

const PROGRESS_EVERY_MS: f64 = 300.0;

/// Answers one encoded request, calling `post` with each encoded reply.
#[wasm_bindgen]
pub fn answer(request: &[u8], post: Function) {
    let send = move |reply: &[u8]| {
        post.call1(&JsValue::NULL, &Uint8Array::from(reply)).expect("a worker can always post");
    };
    let reported = Cell::new(Date::now());
    let budget = Budget::unlimited().on_progress({
        let send = send.clone();
        move |progress| {
            if Date::now() - reported.get() >= PROGRESS_EVERY_MS {
                reported.set(Date::now());
                send(&protocol::encode(&Reply::Progress(progress)));
            }
            ControlFlow::Continue(())
        }
    });
    let request = protocol::decode(request).expect("the page and its worker are built together");
    fairgame_solver::answer(request, &budget, &|reply| send(&protocol::encode_reply(&reply)));
}

fn main() {
    // Without this, the page would only hear "unreachable".
    std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&panic.to_string())));
    fairgame_solver::rehearse();
}
