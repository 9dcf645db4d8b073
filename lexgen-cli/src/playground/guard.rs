//! Keeps other web sites away from the playground.
//!
//! Any site that the user visits can make the browser send requests to the loopback address. Those
//! carry the site's `Origin`, or its `Host` if it has pointed a name of its own at that address.

use hyper::header::{HOST, HeaderMap, ORIGIN};

const OWN_NAMES: [&str; 2] = ["127.0.0.1", "localhost"];
const DEFAULT_PORT: u16 = 80;

/// Whether a request with these headers comes from our own page, or from no page at all.
pub(super) fn is_own(headers: &HeaderMap, port: u16) -> bool {
    let values = |name| {
        headers
            .get_all(name)
            .iter()
            .map(|value| value.to_str().ok())
    };
    let is_own_host = |host: Option<&str>| host.is_some_and(|host| names_us(host, port));
    let is_own_origin = |origin: Option<&str>| {
        is_own_host(origin.and_then(|origin| origin.strip_prefix("http://")))
    };
    headers.contains_key(HOST) && values(HOST).all(is_own_host) && values(ORIGIN).all(is_own_origin)
}

fn names_us(host: &str, port: u16) -> bool {
    let (name, has_our_port) = match host.rsplit_once(':') {
        Some((name, given)) => (name, given == port.to_string()),
        None => (host, port == DEFAULT_PORT),
    };
    has_our_port && OWN_NAMES.iter().any(|own| name.eq_ignore_ascii_case(own))
}
