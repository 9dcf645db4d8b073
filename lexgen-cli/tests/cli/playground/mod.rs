//! `lexgen play`: its server by itself, and its page in a browser.

mod browser;
mod conversion_view;
mod http;
mod lexer_view;
mod page;
mod server;

use std::io::{BufRead, BufReader};
use std::process::Child;

use serde_json::Value;

use crate::support::{Folder, LEXGEN};

/// A running `lexgen play`, which ends with the test.
struct Playground {
    process: Child,
    url: String,
    port: u16,
}

impl Playground {
    fn start(folder: &Folder, arguments: &[&str]) -> Self {
        let mut command = folder.command(LEXGEN, &["play", "--no-open"]);
        // With nothing on the path, it cannot be using Graphviz or node.
        let mut process = command.args(arguments).env("PATH", "").spawn().unwrap();
        let mut lines = BufReader::new(process.stdout.take().unwrap()).lines();
        let url = lines.next().expect("it prints its address").unwrap();
        let port = url.strip_prefix("http://127.0.0.1:").unwrap();
        let port = port.trim_end_matches('/').parse().unwrap();
        Self { process, url, port }
    }

    /// Asks what the page would ask.
    fn ask(&self, kind: &str, question: Option<Value>) -> Value {
        let method = if question.is_some() { "POST" } else { "GET" };
        let reply = http::send_json(self.port, method, &format!("/api/{kind}"), question);
        assert_eq!(reply.status, 200, "{}", reply.body);
        serde_json::from_str(&reply.body).unwrap()
    }
}

impl Drop for Playground {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
