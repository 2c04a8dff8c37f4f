//! Accepts connections until told to stop, and then finishes the requests in flight.

use std::io;
use std::net::SocketAddr;
use std::sync::Arc;
use std::time::Duration;

use hyper::Request;
use hyper::server::conn::http1;
use hyper::service::{Service as _, service_fn};
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::server::graceful::GracefulShutdown;
use hyper_util::service::TowerToHyperService;
use tokio::net::TcpListener;
use tokio::sync::Semaphore;

use super::allowance::Allowance;
use super::metrics::Metrics;
use super::request_id::RequestIds;
use super::routes;
use super::service::Service;
use super::settings::READ_BUFFER;
use super::settings::ServiceSettings;
use super::socket::Socket;
use super::workers::Workers;
use crate::checker::Checker;

/// How long to wait after `accept` fails, as it does when the process is out of file descriptors.
const ACCEPT_DELAY: Duration = Duration::from_millis(50);

/// Serves until SIGTERM or an interrupt. Calls `on_ready` once requests are taken.
pub fn serve(
    address: &str,
    checker: Checker,
    settings: ServiceSettings,
    on_ready: impl FnOnce(SocketAddr),
) -> io::Result<()> {
    // The threads here only move bytes, so a few serve many workers.
    let threads = checker.settings.threads.div_ceil(4);
    tokio::runtime::Builder::new_multi_thread().worker_threads(threads).enable_all().build()?.block_on(async {
        let stop = stop_signal()?;
        checker.pool.warm_up();
        let listener = TcpListener::bind(address).await?;
        let service = Service {
            checker,
            settings,
            workers: Workers::start(settings.workers, settings.queue, settings.max_working)?,
            buffered: Allowance::new(settings.max_buffered),
            unsent: Allowance::new(settings.max_unsent),
            metrics: Metrics::new(),
            request_ids: RequestIds::new(),
        };
        on_ready(listener.local_addr()?);
        tokio::spawn(accept(listener, service, stop)).await.map_err(io::Error::other)
    })
}

async fn accept(listener: TcpListener, service: Service, stop: impl Future<Output = ()>) {
    let settings = service.settings;
    let app = TowerToHyperService::new(routes::router(Arc::new(service)));
    let (connections, in_flight) = (Arc::new(Semaphore::new(settings.max_connections)), GracefulShutdown::new());
    let mut http = http1::Builder::new();
    http.timer(TokioTimer::new()).header_read_timeout(settings.client_timeout).max_buf_size(READ_BUFFER);
    // hyper would take the end of what a client sends for its departure. The socket can tell them apart.
    http.half_close(true);
    let accept_all = async {
        while let Ok(permit) = Arc::clone(&connections).acquire_owned().await {
            let stream = match listener.accept().await {
                Ok((stream, _)) => stream,
                Err(error) => {
                    tracing::warn!(%error, "cannot accept a connection");
                    tokio::time::sleep(ACCEPT_DELAY).await;
                    continue;
                }
            };
            // Without it an answer may wait for an acknowledgement; with a failure it is only slower.
            let _ = stream.set_nodelay(true);
            let (socket, app) = (Socket::new(stream, settings.client_timeout), app.clone());
            let stream = TokioIo::new(socket.clone());
            let app = service_fn(move |mut request: Request<_>| {
                request.extensions_mut().insert(socket.clone());
                app.call(request)
            });
            let connection = in_flight.watch(http.serve_connection(stream, app));
            tokio::spawn(async move {
                if let Err(error) = connection.await {
                    tracing::debug!(%error, "a connection ended early");
                }
                drop(permit);
            });
        }
    };
    tokio::select! {
        () = accept_all => {}
        () = stop => {}
    }
    drop(listener);
    tracing::info!("stopping after the requests in flight");
    in_flight.shutdown().await;
}

#[cfg(unix)]
fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let (mut terminate, mut interrupt) = (signal(SignalKind::terminate())?, signal(SignalKind::interrupt())?);
    Ok(async move {
        tokio::select! {
            _ = terminate.recv() => {}
            _ = interrupt.recv() => {}
        }
    })
}

#[cfg(not(unix))]
fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    let mut interrupt = tokio::signal::windows::ctrl_c()?;
    Ok(async move {
        interrupt.recv().await;
    })
}
