//! Serves until told to stop, and then lets what is under way finish.

use std::net::SocketAddr;
use std::sync::Arc;
use std::time::Duration;

use axum::serve::ListenerExt;
use tokio::net::TcpListener;

use crate::routes::{Hub, router};
use crate::store::Store;

const FAREWELL: Duration = Duration::from_secs(10);

pub async fn serve(
    listener: TcpListener,
    store: Store,
    stop: impl Future<Output = ()>,
) -> anyhow::Result<()> {
    let hub = Arc::new(Hub::new(store).await?);
    let mut stopping = hub.stopping.subscribe();
    let listener = listener.tap_io(|stream| drop(stream.set_nodelay(true)));
    let serving =
        axum::serve(listener, router(hub.clone()).into_make_service_with_connect_info::<SocketAddr>())
            .with_graceful_shutdown(async move { drop(stopping.wait_for(|stopping| *stopping).await) });
    let finished = async {
        serving.await?;
        hub.stopping.closed().await;
        Ok(())
    };
    let overdue = async {
        stop.await;
        hub.stopping.send_replace(true);
        tokio::time::sleep(FAREWELL).await;
        tracing::warn!("some connections did not finish in time");
    };
    tokio::select! {
        outcome = finished => outcome,
        () = overdue => Ok(()),
    }
}
