//! Asks a running service.

use std::time::Duration;

use serde::de::DeserializeOwned;

use super::reply::Verdicts;
use crate::syntax::{Format, Options};

/// How often a request is sent to a service whose queue is full.
const TRIES: usize = 5;
const TIMEOUT: Duration = Duration::from_secs(300);
const MAX_ANSWER: u64 = 1 << 30;

pub struct Remote {
    agent: ureq::Agent,
    server: String,
    query: String,
}

impl Remote {
    pub fn new(server: &str, options: Options) -> Self {
        let config = ureq::Agent::config_builder()
            .http_status_as_error(false)
            .timeout_global(Some(TIMEOUT))
            .proxy(None)
            .max_redirects(0);
        let (scheme, query) = (if server.contains("://") { "" } else { "http://" }, options.to_query());
        let server = format!("{scheme}{}", server.trim_end_matches('/'));
        Self { agent: config.build().into(), server, query }
    }

    /// Posts `body` to `route`, and wraps what that answers. An error means that no answer came.
    pub fn ask<T: DeserializeOwned>(
        &self,
        route: &str,
        body: &[u8],
        format: Option<Format>,
        wrap: fn(T) -> Verdicts,
    ) -> Result<Verdicts, String> {
        let url = format!("{}/{route}{}{}", self.server, if self.query.is_empty() { "" } else { "?" }, self.query);
        let content_type = format.and_then(Format::media_type).unwrap_or("application/octet-stream");
        let failed = |error: ureq::Error| format!("no answer from {url}: {error}");
        let send = || self.agent.post(&url).content_type(content_type).send(body).map_err(failed);
        let mut reply = send()?;
        for _ in 1..TRIES {
            let Some(seconds) =
                reply.headers().get("retry-after").and_then(|value| value.to_str().ok()?.parse::<u64>().ok())
            else {
                break;
            };
            std::thread::sleep(Duration::from_secs(seconds.min(10)));
            reply = send()?;
        }
        let (status, json) =
            (reply.status(), reply.body_mut().with_config().limit(MAX_ANSWER).read_to_vec().map_err(failed)?);
        let answer = if status.is_success() {
            serde_json::from_slice(&json).map(wrap)
        } else {
            serde_json::from_slice(&json).map(Verdicts::Refused)
        };
        answer.map_err(|_| format!("{url} answered {status}, and not as inhabit does"))
    }
}
