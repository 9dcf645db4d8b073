//! Drives a headless Chromium through `chromedriver`, or, with `LEXGEN_TEST_BROWSER=firefox`, a
//! headless Firefox through `geckodriver`.

use std::net::{Ipv4Addr, TcpListener};
use std::process::{Child, Command};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::http;
use crate::support::Folder;

pub const TAB: &str = "\u{e004}";
pub const ENTER: &str = "\u{e007}";
pub const END: &str = "\u{e010}";
pub const HOME: &str = "\u{e011}";
pub const LEFT: &str = "\u{e012}";
pub const RIGHT: &str = "\u{e014}";
pub const BACKSPACE: &str = "\u{e003}";
pub const UNDO: &str = "\u{e009}z\u{e000}";
pub const REDO: &str = "\u{e009}y\u{e000}";
pub const PASTE: &str = "\u{e009}v\u{e000}";
const COPY: &str = "\u{e009}c\u{e000}";
/// Control and A, and then letting go of Control.
const SELECT_ALL: &str = "\u{e009}a\u{e000}";

const PATIENCE: Duration = Duration::from_secs(60);

const ARGUMENTS: [&str; 9] = [
    "--headless",
    // It does not start as root otherwise, and it loads only the test's own page.
    "--no-sandbox",
    "--disable-gpu",
    "--disable-dev-shm-usage",
    "--disable-background-networking",
    "--disable-component-update",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--window-size=1360,960",
];

fn uses_firefox() -> bool {
    std::env::var_os("LEXGEN_TEST_BROWSER").is_some_and(|name| name == "firefox")
}

/// The driver's command, and what to ask of its browser.
fn driver_and_wishes() -> (Command, Value) {
    if !uses_firefox() {
        let mut command = Command::new("chromedriver");
        // Its own choice is a port that is free for IPv6, but may be taken for IPv4.
        let free = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap();
        command.arg(format!("--port={}", free.local_addr().unwrap().port()));
        let wishes = json!({
            "goog:chromeOptions": { "args": ARGUMENTS },
            "goog:loggingPrefs": { "browser": "ALL" },
        });
        return (command, wishes);
    }
    let mut command = Command::new("geckodriver");
    command.args(["--port=0", "--websocket-port=0"]);
    let options = json!({
        "args": ["-headless", "-width=1360", "-height=960"],
        // It is to reach nothing but the test's own page.
        "prefs": { "network.dns.disabled": true, "network.proxy.type": 0 },
    });
    (command, json!({ "moz:firefoxOptions": options }))
}

/// Waits until the driver has printed the port on which it listens.
fn port_of_driver(folder: &Folder) -> u16 {
    let deadline = Instant::now() + PATIENCE;
    loop {
        let log = folder.read("log");
        let port = ["successfully on port ", "Listening on 127.0.0.1:"]
            .into_iter()
            .find_map(|words| {
                log.split_once(words)?
                    .1
                    .split_once(['.', '\n'])?
                    .0
                    .parse()
                    .ok()
            });
        if let Some(port) = port {
            return port;
        }
        assert!(Instant::now() < deadline, "the driver names no port: {log}");
        std::thread::sleep(Duration::from_millis(30));
    }
}

pub struct Browser {
    driver: Child,
    port: u16,
    /// The path that each command starts with.
    prefix: String,
    /// Holds what the driver prints, in the file `log`.
    folder: Folder,
}

impl Browser {
    pub fn open(url: &str) -> Self {
        let folder = Folder::new();
        let log = std::fs::File::create(folder.path("log")).unwrap();
        let (mut command, wishes) = driver_and_wishes();
        let driver = command
            .stdout(log.try_clone().unwrap())
            .stderr(log)
            .spawn()
            .unwrap();
        let mut browser = Self {
            driver,
            port: port_of_driver(&folder),
            prefix: "/session".into(),
            folder,
        };
        let started = browser.post("", json!({ "capabilities": { "alwaysMatch": wishes } }));
        browser.prefix = format!("/session/{}", started["sessionId"].as_str().unwrap());
        browser.post("/url", json!({ "url": url }));
        browser
    }

    pub fn post(&self, path: &str, body: Value) -> Value {
        let reply = http::send_json(
            self.port,
            "POST",
            &format!("{}{path}", self.prefix),
            Some(body),
        );
        assert_eq!(reply.status, 200, "{path}: {}", reply.body);
        serde_json::from_str::<Value>(&reply.body).unwrap()["value"].take()
    }

    /// The value of a JavaScript expression, in which `all(selector)` gives a list of elements.
    pub fn evaluate(&self, expression: &str) -> Value {
        let all = "const all = (selector) => [...document.querySelectorAll(selector)];";
        let script = format!("{all} return {expression};");
        self.post("/execute/sync", json!({ "script": script, "args": [] }))
    }

    /// Waits until the texts of the elements that `selector` finds, joined by `|`, are `expected`.
    #[track_caller]
    pub fn expect(&self, selector: &str, expected: &str) {
        self.wait_for(selector, expected, |text| text == expected);
    }

    /// The same, but `expected` need only be a part of them.
    #[track_caller]
    pub fn expect_part(&self, selector: &str, expected: &str) {
        self.wait_for(selector, expected, |text| text.contains(expected));
    }

    #[track_caller]
    fn wait_for(&self, selector: &str, expected: &str, is_right: impl Fn(&str) -> bool) {
        let deadline = Instant::now() + PATIENCE;
        let texts = format!(
            "all({}).map((own) => own.value || own.textContent).join('|')",
            json!(selector)
        );
        loop {
            let found = self.evaluate(&texts);
            let is_busy = self.evaluate("all('[aria-busy=true]').length") != 0;
            if !is_busy && is_right(found.as_str().unwrap()) {
                return;
            }
            assert!(
                Instant::now() < deadline,
                "{selector} has {found}, not {expected:?}"
            );
            std::thread::sleep(Duration::from_millis(30));
        }
    }

    fn element(&self, selector: &str) -> Value {
        self.post(
            "/element",
            json!({ "using": "css selector", "value": selector }),
        )
    }

    fn post_to(&self, selector: &str, command: &str, body: Value) {
        let element = self.element(selector);
        let id = element.as_object().unwrap().values().next().unwrap();
        self.post(
            &format!("/element/{}/{command}", id.as_str().unwrap()),
            body,
        );
    }

    pub fn click(&self, selector: &str) {
        self.post_to(selector, "click", json!({}));
    }

    /// Clicks the radio button with this value.
    pub fn choose(&self, group: &str, value: &str) {
        self.click(&format!("#{group} label:has([value={value}])"));
    }

    pub fn type_into(&self, selector: &str, keys: &str) {
        self.post_to(selector, "value", json!({ "text": keys }));
    }

    pub fn replace_text(&self, selector: &str, text: &str) {
        // Firefox lets go of Control only at the end of a command.
        self.type_into(selector, SELECT_ALL);
        self.type_into(selector, text);
    }

    /// Presses keys, wherever the focus is.
    pub fn press(&self, keys: &str) {
        let stroke =
            |key: char| ["keyDown", "keyUp"].map(|kind| json!({ "type": kind, "value": key }));
        let strokes: Vec<Value> = keys.chars().flat_map(stroke).collect();
        self.post(
            "/actions",
            json!({ "actions": [{ "type": "key", "id": "keys", "actions": strokes }] }),
        );
    }

    /// Puts `text` on the clipboard. A text field could not hold its line ends.
    pub fn copy(&self, text: &str, field: &str) {
        self.evaluate(&format!(
            "addEventListener('copy', (event) => {{
                event.clipboardData.setData('text/plain', {});
                event.preventDefault();
            }}, {{ once: true }})",
            json!(text)
        ));
        self.replace_text(field, COPY);
    }

    fn use_pointer(&self, actions: Value) {
        let pointer = json!({ "type": "pointer", "id": "mouse", "actions": actions });
        self.post("/actions", json!({ "actions": [pointer] }));
    }

    /// The move to a point, which is given from the middle of an element.
    fn move_to(&self, selector: &str, (x, y): (i64, i64)) -> Value {
        json!({ "type": "pointerMove", "origin": self.element(selector), "x": x, "y": y })
    }

    pub fn point_at(&self, selector: &str) {
        self.use_pointer(json!([self.move_to(selector, (0, 0))]));
    }

    /// Presses the button at one point of an element, and lets go at another.
    pub fn drag(&self, selector: &str, from: (i64, i64), to: (i64, i64)) {
        let onward = json!({ "type": "pointerMove", "origin": "pointer", "x": to.0 - from.0, "y": to.1 - from.1 });
        let [down, up] =
            ["pointerDown", "pointerUp"].map(|kind| json!({ "type": kind, "button": 0 }));
        self.use_pointer(json!([self.move_to(selector, from), down, onward, up]));
    }

    /// Chromium's console holds any script error, failed request or breach of the content policy.
    /// Firefox prints its script errors.
    #[track_caller]
    pub fn expect_quiet_console(&self) {
        if uses_firefox() {
            let log = self.folder.read("log");
            assert!(!log.contains("JavaScript error: http://"), "{log}");
        } else {
            assert_eq!(
                self.post("/se/log", json!({ "type": "browser" })),
                json!([])
            );
        }
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        http::send_json(self.port, "DELETE", &self.prefix, None);
        let _ = self.driver.kill();
        let _ = self.driver.wait();
    }
}
