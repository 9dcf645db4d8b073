//! Drives a headless Chromium through `chromedriver`.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::http;

pub const TAB: &str = "\u{e004}";
pub const ENTER: &str = "\u{e007}";
pub const END: &str = "\u{e010}";
pub const HOME: &str = "\u{e011}";
pub const LEFT: &str = "\u{e012}";
pub const RIGHT: &str = "\u{e014}";
/// Control and A, and then letting go of Control.
const SELECT_ALL: &str = "\u{e009}a\u{e000}";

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

pub struct Browser {
    driver: Child,
    port: u16,
    /// The path that each command starts with.
    prefix: String,
}

impl Browser {
    pub fn open(url: &str) -> Self {
        let mut command = Command::new("chromedriver");
        let mut driver = command
            .arg("--port=0")
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let lines = BufReader::new(driver.stdout.as_mut().unwrap()).lines();
        let port = lines.map_while(Result::ok).find_map(|line| {
            let (_, port) = line.split_once("successfully on port ")?;
            port.trim_end_matches('.').parse().ok()
        });
        let mut browser = Self {
            driver,
            port: port.expect("chromedriver names its port"),
            prefix: "/session".into(),
        };
        let wishes = json!({
            "goog:chromeOptions": { "args": ARGUMENTS },
            "goog:loggingPrefs": { "browser": "ALL" },
        });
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
        let deadline = Instant::now() + Duration::from_secs(60);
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
        self.type_into(selector, &format!("{SELECT_ALL}{text}"));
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

    pub fn point_at(&self, selector: &str) {
        let moving =
            json!({ "type": "pointerMove", "origin": self.element(selector), "x": 0, "y": 0 });
        self.post(
            "/actions",
            json!({ "actions": [{ "type": "pointer", "id": "mouse", "actions": [moving] }] }),
        );
    }

    /// The console holds any script error, failed request or breach of the content policy.
    #[track_caller]
    pub fn expect_quiet_console(&self) {
        assert_eq!(
            self.post("/se/log", json!({ "type": "browser" })),
            json!([])
        );
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        http::send_json(self.port, "DELETE", &self.prefix, None);
        let _ = self.driver.kill();
        let _ = self.driver.wait();
    }
}
