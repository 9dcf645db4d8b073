//! `lexgen play`.

use std::net::{Ipv4Addr, TcpListener};

use crate::arguments::Play;
use crate::console::{self, Outcome, Stop};
use crate::playground::{Playground, serve};
use crate::sources::is_standard;

pub(crate) fn run(arguments: &Play) -> Outcome {
    let file = arguments.file.as_deref();
    if file.is_some_and(is_standard) {
        let message = "`play` follows a file as it is saved, so it cannot read standard input";
        return Err(Stop::Unable(message.into()));
    }
    let playground = Playground::new(file, arguments.reading.overrides())?;
    let port = arguments.port.unwrap_or(0);
    let cannot_listen = |error| {
        Stop::Unable(format!(
            "cannot listen on port {port}: {error}; without `--port`, a free one is chosen"
        ))
    };
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(cannot_listen)?;
    let url = format!("http://{}/", listener.local_addr().map_err(cannot_listen)?);
    console::print(&format!("{url}\n"))?;
    console::note("the playground runs until you press Ctrl-C");
    if !arguments.no_open && open::that_detached(&url).is_err() {
        console::note("no browser could be started; open the address above in yours");
    }
    serve(listener, playground)
        .map_err(|error| Stop::Unable(format!("cannot serve {url}: {error}")))
}
