//! An editor that says exactly what a test tells it to.
//!
//! It answers nothing by itself, so a test can play a client that is slow or
//! wrong. A message from the server is kept until the test waits for it, so a
//! test need not know in what order messages arrive.

use std::{
    io::{self, BufRead, BufReader, Write},
    process::{Child, ChildStdout, Command, Stdio},
    sync::mpsc::{self, RecvTimeoutError},
    time::Duration,
};

use serde_json::{Value as Json, json};

/// The URI of the document that [`Client::open`] opens.
pub const URI: &str = "file:///project/main.hz";

/// How long the server may be silent before it is taken to hang. This is far
/// more than any test needs, even on a busy machine.
const HANG_TIMEOUT: Duration = Duration::from_secs(120);

/// A budget of steps that no test lives to see used up.
const ENDLESS_STEPS: u64 = 10_u64.pow(15);

/// A position in the protocol's form. Both numbers count from 0.
pub fn at(line: u32, character: u32) -> Json {
    json!({"line": line, "character": character})
}

/// A range within one line, in the protocol's form.
pub fn span(line: u32, start: u32, end: u32) -> Json {
    json!({"start": at(line, start), "end": at(line, end)})
}

/// A running server, and the editor's end of its streams. The server is killed
/// when this is dropped.
pub struct Client {
    process: Child,
    /// The messages from the server. It closes when the server's output does.
    incoming: mpsc::Receiver<io::Result<Json>>,
    /// The messages that have arrived but were not yet waited for, in order.
    unread: Vec<Json>,
    /// The id of the last request that was sent.
    last_id: i64,
    /// The version of the document at [`URI`].
    version: i64,
}

/// Starting and ending.
impl Client {
    /// Starts a server, and says nothing to it yet.
    pub fn spawn() -> Self {
        Self::spawn_with(&[])
    }

    /// Starts a server with these flags, and says nothing to it yet.
    pub fn spawn_with(flags: &[&str]) -> Self {
        let mut process = Command::new(env!("CARGO_BIN_EXE_filbert"))
            .arg("lsp")
            .args(flags)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let incoming = start_reader(process.stdout.take().unwrap());
        Self {
            process,
            incoming,
            unread: Vec::new(),
            last_id: 0,
            version: 1,
        }
    }

    /// Starts a server for a client with no optional capabilities, and opens
    /// `text` in it.
    pub fn open(text: &str) -> Self {
        Self::open_with(json!({}), text)
    }

    /// Starts a server for a client with these capabilities, and opens `text`
    /// in it. No item pauses for lack of steps until a test sets a budget.
    pub fn open_with(capabilities: Json, text: &str) -> Self {
        let mut client = Self::spawn();
        let params = json!({
            "capabilities": capabilities,
            "initializationOptions": {"budget": {"steps": ENDLESS_STEPS}},
        });
        client.request("initialize", params);
        client.notify("initialized", json!({}));
        client.open_document(URI, text);
        client
    }

    /// Closes the server's input, as the end of an editor's process does.
    pub fn hang_up(&mut self) {
        self.process.stdin = None;
    }

    /// Waits for the server to end by itself, and returns its exit status.
    pub fn exit_status(&mut self) -> i32 {
        // `Child::wait` closes the input, which would end any server. So the
        // server must first have closed its output.
        while self.receive().is_some() {}
        let status = self.process.wait().unwrap();
        status.code().expect("the server was killed by a signal")
    }
}

/// Sending and receiving any message.
impl Client {
    /// Sends any bytes as the body of a message.
    pub fn send_bytes(&mut self, body: &[u8]) {
        let input = self.process.stdin.as_mut().unwrap();
        let header = format!("Content-Length: {}\r\n\r\n", body.len());
        input.write_all(header.as_bytes()).unwrap();
        input.write_all(body).unwrap();
    }

    /// Sends a message, to which it adds the version of JSON-RPC.
    pub fn send(&mut self, mut message: Json) {
        message["jsonrpc"] = "2.0".into();
        self.send_bytes(message.to_string().as_bytes());
    }

    /// Sends a notification.
    pub fn notify(&mut self, method: &str, params: Json) {
        self.send(json!({"method": method, "params": params}));
    }

    /// Sends a request without waiting, and returns its id. Unless `params`
    /// names a document, the request is about the one at [`URI`].
    pub fn start_request(&mut self, method: &str, mut params: Json) -> i64 {
        if params.is_object() && params["textDocument"].is_null() {
            params["textDocument"] = json!({"uri": URI});
        }
        self.last_id += 1;
        self.send(json!({"id": self.last_id, "method": method, "params": params}));
        self.last_id
    }

    /// Waits for the response to a request, and returns its result. Fails the
    /// test if the response is an error.
    pub fn result_of(&mut self, id: i64) -> Json {
        let response = self.response_to(id);
        let result = response.get("result");
        result
            .unwrap_or_else(|| panic!("expected a result: {response}"))
            .clone()
    }

    /// Waits for the response to a request, and returns its error code. Fails
    /// the test if the response is no error.
    pub fn error_code_of(&mut self, id: i64) -> i64 {
        let response = self.response_to(id);
        let code = response["error"]["code"].as_i64();
        code.unwrap_or_else(|| panic!("expected an error: {response}"))
    }

    /// Sends a request, and waits for its result.
    pub fn request(&mut self, method: &str, params: Json) -> Json {
        let id = self.start_request(method, params);
        self.result_of(id)
    }

    /// Takes the first message that is wanted, waiting for it if need be.
    pub fn wait_for(&mut self, is_wanted: impl Fn(&Json) -> bool) -> Json {
        loop {
            if let Some(index) = self.unread.iter().position(&is_wanted) {
                return self.unread.remove(index);
            }
            let message = self.receive().expect("the server has ended");
            self.unread.push(message);
        }
    }

    /// Takes the server's next request or notification of this method.
    pub fn next(&mut self, method: &str) -> Json {
        self.wait_for(|message| message["method"] == method)
    }

    /// Answers the server's next request of this method, and returns the
    /// parameters that it had.
    pub fn answer(&mut self, method: &str, result: Json) -> Json {
        let mut request = self.next(method);
        self.send(json!({"id": request["id"], "result": result}));
        request["params"].take()
    }

    fn response_to(&mut self, id: i64) -> Json {
        // The server numbers its own requests too, but those have a method.
        self.wait_for(|message| message["id"] == id && message["method"].is_null())
    }

    /// The next message to arrive. None if the server has closed its output.
    fn receive(&mut self) -> Option<Json> {
        match self.incoming.recv_timeout(HANG_TIMEOUT) {
            Ok(message) => Some(message.expect("the server's output is malformed")),
            Err(RecvTimeoutError::Disconnected) => None,
            Err(RecvTimeoutError::Timeout) => panic!("the server hangs"),
        }
    }
}

/// What a user does in an editor.
impl Client {
    /// Opens a document, as its version 1.
    pub fn open_document(&mut self, uri: &str, text: &str) {
        let document =
            json!({"uri": uri, "languageId": "hazel", "version": 1, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
    }

    /// Replaces a range of the text.
    pub fn edit(&mut self, range: Json, text: &str) {
        self.change(json!({"range": range, "text": text}));
    }

    /// Replaces the whole text.
    pub fn replace_text(&mut self, text: &str) {
        self.change(json!({"text": text}));
    }

    fn change(&mut self, change: Json) {
        self.send_change(self.version + 1, change);
    }

    /// Sends the change that makes a version, which need not be the next.
    pub fn send_change(&mut self, version: i64, change: Json) {
        self.version = self.version.max(version);
        let params = json!({
            "textDocument": {"uri": URI, "version": version},
            "contentChanges": [change],
        });
        self.notify("textDocument/didChange", params);
    }

    /// Replaces all of Filbert's settings.
    pub fn configure(&mut self, settings: Json) {
        let params = json!({"settings": {"filbert": settings}});
        self.notify("workspace/didChangeConfiguration", params);
    }

    /// Waits until each item has finished or paused, and returns the report.
    pub fn report(&mut self) -> Json {
        self.request("filbert/report", json!({}))
    }

    /// The inlay hints on the lines of a range.
    pub fn hints(&mut self, range: Json) -> Vec<Json> {
        // The server answers null, and no error, if making the hints panics.
        let hints = self.request("textDocument/inlayHint", json!({"range": range}));
        hints.as_array().expect("the hints are missing").clone()
    }

    /// All the code actions for a range.
    pub fn actions(&mut self, range: Json) -> Vec<Json> {
        let params = json!({"range": range, "context": {"diagnostics": []}});
        let actions = self.request("textDocument/codeAction", params);
        actions.as_array().expect("the actions are missing").clone()
    }

    /// The first code action for a range whose title starts with `title`. Fails
    /// the test if there is none.
    pub fn action(&mut self, range: Json, title: &str) -> Json {
        let actions = self.actions(range);
        let found = actions
            .iter()
            .find(|action| action["title"].as_str().unwrap().starts_with(title));
        found
            .unwrap_or_else(|| panic!("no {title:?} in {}", json!(actions)))
            .clone()
    }

    /// Carries out the command of an action, and returns its result.
    pub fn execute(&mut self, action: &Json) -> Json {
        // An action either holds its command, or is itself a bare command.
        let command =
            if action["command"].is_object() { &action["command"] } else { action };
        self.request("workspace/executeCommand", command.clone())
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        // The server may have ended already.
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

/// Starts a thread that reads the server's messages until its output ends.
fn start_reader(output: ChildStdout) -> mpsc::Receiver<io::Result<Json>> {
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        let mut output = BufReader::new(output);
        loop {
            let message = read_message(&mut output);
            let has_ended = message
                .as_ref()
                .is_err_and(|error| error.kind() == io::ErrorKind::UnexpectedEof);
            if has_ended || sender.send(message).is_err() {
                break;
            }
        }
    });
    receiver
}

/// Reads one message, and insists on exactly the header that the server writes.
fn read_message(output: &mut impl BufRead) -> io::Result<Json> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        if output.read_line(&mut header)? == 0 {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
    }

    let digits = header.trim_end().strip_prefix("Content-Length: ");
    let Some(length) = digits.and_then(|digits| digits.parse().ok()) else {
        return Err(io::Error::other(format!("bad header {header:?}")));
    };

    let mut body = vec![0; length];
    output.read_exact(&mut body)?;
    serde_json::from_slice(&body).map_err(io::Error::other)
}
