//! An editor that says exactly what a test tells it to.

use std::{
    io::{BufRead, BufReader, Read, Write},
    process::{Child, Command, Stdio},
    sync::mpsc,
    time::Duration,
};

use serde_json::{Value as Json, json};

pub const URI: &str = "file:///project/main.hz";
/// Only so that a test that would hang fails instead.
const FOREVER: Duration = Duration::from_secs(120);

pub struct Client {
    pub process: Child,
    incoming: mpsc::Receiver<Json>,
    unread: Vec<Json>,
    last_id: i64,
    version: i64,
}

pub fn at(line: u32, character: u32) -> Json {
    json!({"line": line, "character": character})
}

pub fn span(line: u32, start: u32, end: u32) -> Json {
    json!({"start": at(line, start), "end": at(line, end)})
}

impl Client {
    pub fn spawn() -> Self {
        let mut process = Command::new(env!("CARGO_BIN_EXE_filbert"))
            .arg("lsp")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let (mut output, (sender, incoming)) =
            (BufReader::new(process.stdout.take().unwrap()), mpsc::channel());
        std::thread::spawn(move || -> Option<()> {
            loop {
                let mut header = String::new();
                output.read_line(&mut header).ok()?;
                let mut body = vec![
                    0;
                    header
                        .trim()
                        .strip_prefix("Content-Length: ")?
                        .parse::<usize>()
                        .ok()?
                        + 2
                ];
                output.read_exact(&mut body).ok()?;
                sender.send(serde_json::from_slice(&body).ok()?).ok()?;
            }
        });
        Self {
            process,
            incoming,
            unread: Vec::new(),
            last_id: 0,
            version: 1,
        }
    }

    /// Its budget is endless unless a test configures another.
    pub fn open(capabilities: Json, text: &str) -> Self {
        let mut client = Self::spawn();
        client.request("initialize", json!({"capabilities": capabilities, "initializationOptions": {"budget": {"steps": 1e15}}}));
        client.notify("initialized", json!({}));
        client.notify("textDocument/didOpen", json!({"textDocument": {"uri": URI, "languageId": "hazel", "version": 1, "text": text}}));
        client
    }

    pub fn write(&mut self, body: &[u8]) {
        let frame =
            [format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat();
        self.process.stdin.as_mut().unwrap().write_all(&frame).unwrap();
    }

    pub fn send(&mut self, mut message: Json) {
        message["jsonrpc"] = "2.0".into();
        self.write(message.to_string().as_bytes());
    }

    pub fn notify(&mut self, method: &str, params: Json) {
        self.send(json!({"method": method, "params": params}));
    }

    /// Sends a request about the document, and gives its id.
    pub fn post(&mut self, method: &str, mut params: Json) -> i64 {
        self.last_id += 1;
        if params.is_object() && params["textDocument"].is_null() {
            params["textDocument"] = json!({"uri": URI});
        }
        self.send(json!({"id": self.last_id, "method": method, "params": params}));
        self.last_id
    }

    pub fn wait(&mut self, is_wanted: impl Fn(&Json) -> bool) -> Json {
        loop {
            if let Some(index) = self.unread.iter().position(&is_wanted) {
                return self.unread.remove(index);
            }
            self.unread
                .push(self.incoming.recv_timeout(FOREVER).expect("the server goes on"));
        }
    }

    pub fn next(&mut self, method: &str) -> Json {
        self.wait(|message| message["method"] == method)
    }

    pub fn reply(&mut self, id: i64) -> Json {
        self.wait(|message| message["id"] == id && message["method"].is_null())
    }

    pub fn request(&mut self, method: &str, params: Json) -> Json {
        let id = self.post(method, params);
        let mut reply = self.reply(id);
        assert!(reply["error"].is_null(), "{reply}");
        reply["result"].take()
    }

    /// Answers the server's next request of this method, and gives its params.
    pub fn answer(&mut self, method: &str, result: Json) -> Json {
        let mut request = self.next(method);
        self.send(json!({"id": request["id"], "result": result}));
        request["params"].take()
    }

    /// Without a range, it replaces everything.
    pub fn edit(&mut self, range: Json, text: &str) {
        self.version += 1;
        self.notify("textDocument/didChange", json!({"textDocument": {"uri": URI, "version": self.version}, "contentChanges": [{"range": range, "text": text}]}));
    }

    pub fn configure(&mut self, settings: Json) {
        self.notify(
            "workspace/didChangeConfiguration",
            json!({"settings": {"filbert": settings}}),
        );
    }

    pub fn report(&mut self) -> Json {
        self.request("filbert/report", json!({}))
    }

    pub fn action(&mut self, range: Json, title: &str) -> Json {
        let actions = self.request(
            "textDocument/codeAction",
            json!({"range": range, "context": {"diagnostics": []}}),
        );
        let found = actions
            .as_array()
            .unwrap()
            .iter()
            .find(|action| action["title"].as_str().unwrap().starts_with(title));
        found.unwrap_or_else(|| panic!("no {title} in {actions}")).clone()
    }

    pub fn execute(&mut self, action: &Json) -> Json {
        self.request(
            "workspace/executeCommand",
            if action["command"].is_object() { &action["command"] } else { action }
                .clone(),
        )
    }

    pub fn exit_status(&mut self) -> Option<i32> {
        while self
            .incoming
            .recv_timeout(FOREVER)
            .inspect_err(|why| assert_eq!(*why, mpsc::RecvTimeoutError::Disconnected))
            .is_ok()
        {}
        let input = self.process.stdin.take();
        let status = self.process.wait().unwrap().code();
        drop(input);
        status
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
