//! arcwise's workbench, for JavaScript. All that it does is in the library.

use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    /// What hears of a request before it is answered.
    #[wasm_bindgen(typescript_type = "{ tell(news: string): void; crash(message: string): void }")]
    pub type Listener;

    #[wasm_bindgen(method)]
    fn tell(this: &Listener, news: &str);

    #[wasm_bindgen(method)]
    fn crash(this: &Listener, message: &str);
}

thread_local! {
    static LISTENER: std::cell::OnceCell<Listener> = const { std::cell::OnceCell::new() };
}

fn with_listener(call: impl FnOnce(&Listener)) {
    LISTENER.with(|listener| listener.get().map(call));
}

/// Sets the listener, once. It is also told of a panic, after which the module must not be used.
#[wasm_bindgen]
pub fn listen(listener: Listener) {
    LISTENER.with(|own| _ = own.set(listener));
    std::panic::set_hook(Box::new(|panic| with_listener(|own| own.crash(&panic.to_string()))));
}

/// Answers requests in JSON.
#[wasm_bindgen]
pub struct Workbench(arcwise::workbench::Workbench);

#[wasm_bindgen]
impl Workbench {
    /// One that has read nothing yet.
    pub fn empty() -> Workbench {
        Workbench(arcwise::workbench::Workbench::new(|news| with_listener(|own| own.tell(news))))
    }

    /// The answer to a request, or its refusal.
    pub fn answer(&mut self, request: &str) -> String {
        self.0.answer(request)
    }

    /// The text of a file, or its refusal.
    pub fn open(&self, file: &[u8]) -> String {
        self.0.open(file)
    }
}
