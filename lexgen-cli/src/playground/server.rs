//! HTTP. One thread talks to the browser, and hands each question to the thread that called
//! [`serve`], whose stack is deep enough to compile any rules.

use std::convert::Infallible;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc;
use std::time::Duration;
use std::{io, thread};

use http_body_util::{BodyExt, Full, LengthLimitError, Limited};
use hyper::body::{Bytes, Incoming};
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper::{Method, Request, StatusCode, header};
use hyper_util::rt::TokioIo;
use lexgen_compiler::limits::Limit;
use serde::de::DeserializeOwned;
use tokio::net::TcpListener;
use tokio::sync::oneshot;

use super::{Playground, Question, assets, guard};

/// The page may load nothing from elsewhere, run no inline script, and stand in no frame.
const CONTENT_POLICY: &str =
    "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
/// What a request may hold besides the rules.
const SPARE_BYTES: usize = 1 << 20;

type Response = hyper::Response<Full<Bytes>>;
/// A status other than success, and its reason.
type Refusal = (StatusCode, String);

/// A question, and where to send its answer.
type Job = (Question, oneshot::Sender<String>);

#[derive(Clone)]
struct Server {
    port: u16,
    largest_body: usize,
    jobs: mpsc::Sender<Job>,
}

/// Serves the playground. It returns only if it cannot start.
pub(crate) fn serve(listener: std::net::TcpListener, mut playground: Playground) -> io::Result<()> {
    let (jobs, waiting) = mpsc::channel();
    let largest_file = playground.file.overrides().limits.get(Limit::FileBytes);
    let server = Server {
        port: listener.local_addr()?.port(),
        // JSON doubles each quote, backslash and line end.
        largest_body: largest_file.saturating_mul(2).saturating_add(SPARE_BYTES),
        jobs,
    };
    listener.set_nonblocking(true)?;
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .build()?;
    let talker = thread::Builder::new().spawn(move || runtime.block_on(server.accept(listener)))?;
    for (question, reply) in waiting {
        if reply.is_closed() {
            continue;
        }
        // A bug must not end the server, since the page may hold edits that are saved nowhere.
        if let Ok(answer) = catch_unwind(AssertUnwindSafe(|| playground.answer(&question))) {
            // The browser may have gone away in the meantime.
            let _ = reply.send(answer);
        }
    }
    talker
        .join()
        .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

impl Server {
    async fn accept(self, listener: std::net::TcpListener) -> io::Result<()> {
        let listener = TcpListener::from_std(listener)?;
        loop {
            let Ok((stream, _)) = listener.accept().await else {
                // Such a failure passes: a connection was reset, or too many are open.
                tokio::time::sleep(Duration::from_millis(100)).await;
                continue;
            };
            let server = self.clone();
            let service = service_fn(move |request| server.clone().respond(request));
            tokio::spawn(http1::Builder::new().serve_connection(TokioIo::new(stream), service));
        }
    }

    async fn respond(self, request: Request<Incoming>) -> Result<Response, Infallible> {
        let refuse =
            |(status, reason): Refusal| response(status, "text/plain; charset=utf-8", reason);
        Ok(self.route(request).await.unwrap_or_else(refuse))
    }

    async fn route(&self, request: Request<Incoming>) -> Result<Response, Refusal> {
        if !guard::is_own(request.headers(), self.port) {
            let reason = format!(
                "the playground answers only at http://127.0.0.1:{}/",
                self.port
            );
            return Err((StatusCode::FORBIDDEN, reason));
        }
        let (head, body) = request.into_parts();
        let not_found = || (StatusCode::NOT_FOUND, "there is no such page".to_owned());
        let question = match (&head.method, head.uri.path()) {
            (&Method::GET, "/api/file") => Question::File,
            (&Method::POST, "/api/tokens") => Question::Tokens(self.read(body).await?),
            (&Method::POST, "/api/details") => Question::Details(self.read(body).await?),
            (&Method::POST, "/api/scene") => Question::Scene(self.read(body).await?),
            (&Method::POST, "/api/conversion") => Question::Conversion(self.read(body).await?),
            (&Method::GET | &Method::HEAD, path) => {
                let (media_type, text) = assets::find(path).ok_or_else(not_found)?;
                return Ok(response(StatusCode::OK, media_type, text));
            }
            _ => return Err(not_found()),
        };
        let answer = self.ask(question).await.ok_or_else(|| {
            let reason = "lexgen has a bug here; its terminal shows the details";
            (StatusCode::INTERNAL_SERVER_ERROR, reason.to_owned())
        })?;
        Ok(response(StatusCode::OK, "application/json", answer))
    }

    async fn read<T: DeserializeOwned>(&self, body: Incoming) -> Result<T, Refusal> {
        let malformed = |error: &dyn std::error::Error| {
            (
                StatusCode::BAD_REQUEST,
                format!("cannot read the request: {error}"),
            )
        };
        match Limited::new(body, self.largest_body).collect().await {
            Ok(body) => serde_json::from_slice(&body.to_bytes()).map_err(|error| malformed(&error)),
            Err(error) if error.is::<LengthLimitError>() => {
                let reason = "this text is too long (the limit `file-bytes`)";
                Err((StatusCode::PAYLOAD_TOO_LARGE, reason.into()))
            }
            Err(error) => Err(malformed(&*error)),
        }
    }

    async fn ask(&self, question: Question) -> Option<String> {
        let (reply, answer) = oneshot::channel();
        self.jobs.send((question, reply)).ok()?;
        answer.await.ok()
    }
}

fn response(status: StatusCode, media_type: &'static str, body: impl Into<Bytes>) -> Response {
    hyper::Response::builder()
        .status(status)
        .header(header::CONTENT_TYPE, media_type)
        .header(header::CONTENT_SECURITY_POLICY, CONTENT_POLICY)
        .header(header::X_CONTENT_TYPE_OPTIONS, "nosniff")
        .header(header::CACHE_CONTROL, "no-store")
        .header("cross-origin-resource-policy", "same-origin")
        .body(Full::new(body.into()))
        .expect("these headers are valid")
}
