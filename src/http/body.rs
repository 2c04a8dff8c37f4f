//! Reads a request's body and headers, within the limits on size and time.

use std::time::Duration;

use axum::body::Body;
use axum::http::{HeaderMap, header};
use http_body_util::BodyExt;

use super::allowance::Share;
use super::service::Service;
use crate::syntax::{Code, Fault, Format};

/// A client that is still sending cannot read a refusal, so the rest of its body is thrown away, for
/// at most this long.
const DRAIN_TIME: Duration = Duration::from_secs(5);

pub struct Upload {
    pub bytes: Vec<u8>,
    pub format: Option<Format>,
    pub charset: Option<String>,
    /// Its share of the memory for bodies.
    share: Share,
}

impl Upload {
    /// Its format, as far as that is plain before it is decoded.
    pub fn plain_format(&self) -> Option<Format> {
        self.format.or(self.bytes.starts_with(b"{").then_some(Format::Json))
    }
}

pub async fn read(service: &Service, headers: &HeaderMap, mut body: Body) -> Result<Upload, Fault> {
    let text = |name| headers.get(name).and_then(|value| value.to_str().ok());
    let media_type = text(header::CONTENT_TYPE).and_then(|value| value.parse::<mime::Mime>().ok());
    let format = media_type.as_ref().and_then(|media_type| Format::with_media_type(media_type.essence_str()));
    let charset = media_type
        .as_ref()
        .and_then(|media_type| media_type.get_param(mime::CHARSET))
        .map(|charset| charset.to_string());
    let mut upload = Upload { bytes: Vec::new(), format, charset, share: Share::default() };

    let announced = text(header::CONTENT_LENGTH).and_then(|length| length.parse::<u64>().ok());
    let timeout = service.settings.client_timeout;
    let fault = if let Some(coding) =
        text(header::CONTENT_ENCODING).filter(|coding| !coding.eq_ignore_ascii_case("identity"))
    {
        Fault::whole(
            Code::ContentEncoding,
            format!("content encoding {} is not supported; send the body as it is", crate::syntax::quoted(coding)),
        )
    } else if announced.is_some_and(|length| length > service.checker.settings.max_body as u64) {
        service.checker.body_too_large()
    } else {
        match tokio::time::timeout(timeout, collect(service, &mut body, &mut upload)).await {
            Ok(Ok(())) => return Ok(upload),
            Ok(Err(fault)) => fault,
            Err(_) => {
                let message =
                    format!("the body took longer than the limit of {} s (--client-timeout)", timeout.as_secs_f64());
                return Err(Fault::whole(Code::Timeout, message));
            }
        }
    };
    // A client that waits for leave to send has sent nothing, and polling the body would give it.
    if !(upload.bytes.is_empty() && headers.contains_key(header::EXPECT)) {
        tokio::spawn(tokio::time::timeout(DRAIN_TIME, async move { while let Some(Ok(_)) = body.frame().await {} }));
    }
    Err(fault)
}

async fn collect(service: &Service, body: &mut Body, upload: &mut Upload) -> Result<(), Fault> {
    while let Some(frame) = body.frame().await {
        let frame = frame.map_err(|_| Fault::whole(Code::Syntax, "the body was cut short"))?;
        let Ok(chunk) = frame.into_data() else { continue };
        if upload.bytes.len() + chunk.len() > service.checker.settings.max_body {
            return Err(service.checker.body_too_large());
        }
        upload.share.join(service.buffered.try_take(chunk.len()).ok_or_else(|| {
            let limit = service.buffered.limit();
            let message = format!("the bodies that wait take the limit of {limit} bytes (--max-buffered); try again");
            Fault::whole(Code::Overloaded, message)
        })?);
        upload.bytes.extend_from_slice(&chunk);
    }
    Ok(())
}
