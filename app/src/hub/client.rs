//! Requests to a hub, and its WebSocket.

use std::sync::Arc;
use std::time::Duration;

use plumbline_hub_api::limits;
use serde::Serialize;
use serde::de::DeserializeOwned;
use tokio::net::TcpStream;
use tokio_tungstenite::tungstenite::client::IntoClientRequest;
use tokio_tungstenite::tungstenite::protocol::WebSocketConfig;
use tokio_tungstenite::{MaybeTlsStream, WebSocketStream, connect_async_with_config};
use ureq::Agent;
use ureq::http::{Method, Request, header};
use ureq::tls::{RootCerts, TlsConfig};

use super::address::Address;

const CONNECTING: Duration = Duration::from_secs(5);
const PATIENCE: Duration = Duration::from_secs(30);
/// Twice a century of summaries.
const ANSWER_BYTES: u64 = 32 << 20;
const REASON_CHARS: usize = 200;

pub type Socket = WebSocketStream<MaybeTlsStream<TcpStream>>;

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum HubError {
    #[error("the hub cannot be reached ({0})")]
    Unreachable(String),
    #[error(
        "the hub has signed this computer out. Leave it under Account, then join again with a new invitation"
    )]
    SignedOut,
    #[error("{0}")]
    Refused(String),
    #[error("what answers at that address is not a Plumbline hub")]
    Foreign,
}

fn unreachable(cause: impl ToString) -> HubError {
    let cause = cause.to_string();
    let words = cause.split_once(" (os error").map_or(&*cause, |(words, _)| words);
    HubError::Unreachable(words.trim_start_matches("io: ").to_owned())
}

#[derive(Clone)]
pub struct Client {
    address: Address,
    bearer: Arc<str>,
    agent: Agent,
}

impl Client {
    pub fn new(address: Address, token: &str) -> Self {
        // It fails only when that is already done.
        #[allow(
            deprecated,
            reason = "the post-quantum provider needs more than a C compiler on some systems"
        )]
        rustls::crypto::ring::default_provider().install_default().ok();
        // A proxy or a redirect would take the token somewhere that the wearer has not chosen.
        let config = Agent::config_builder().proxy(None).max_redirects(0).http_status_as_error(false);
        let config = config.timeout_connect(Some(CONNECTING)).timeout_global(Some(PATIENCE));
        let agent = config
            .tls_config(TlsConfig::builder().root_certs(RootCerts::PlatformVerifier).build())
            .build()
            .into();
        Self { address, bearer: format!("Bearer {token}").into(), agent }
    }

    pub async fn get<T: DeserializeOwned>(&self, path: &str) -> Result<T, HubError> {
        self.call(Method::GET, path, Vec::new()).await
    }

    pub async fn delete(&self, path: &str) -> Result<(), HubError> {
        self.call(Method::DELETE, path, Vec::new()).await
    }

    pub async fn put(&self, path: &str, body: impl Serialize) -> Result<(), HubError> {
        self.call(Method::PUT, path, serde_json::json!(body).to_string().into()).await
    }

    pub async fn post<T: DeserializeOwned>(&self, path: &str, body: impl Serialize) -> Result<T, HubError> {
        self.call(Method::POST, path, serde_json::json!(body).to_string().into()).await
    }

    async fn call<T: DeserializeOwned>(
        &self,
        method: Method,
        path: &str,
        body: Vec<u8>,
    ) -> Result<T, HubError> {
        let request = Request::builder().method(method).uri(format!("{}/v1/{path}", self.address.as_str()));
        let request = request
            .header(header::AUTHORIZATION, &*self.bearer)
            .header(header::CONTENT_TYPE, "application/json");
        let (request, agent) = (request.body(body).map_err(unreachable)?, self.agent.clone());
        let answer = tokio::task::spawn_blocking(move || {
            let mut response = agent.run(request)?;
            let body = response.body_mut().with_config().limit(ANSWER_BYTES).read_to_vec()?;
            Ok::<_, ureq::Error>((
                response.status().as_u16(),
                response.body().mime_type() == Some("text/plain"),
                body,
            ))
        });
        match answer.await.map_err(unreachable)?.map_err(unreachable)? {
            (200, _, body) => serde_json::from_slice(if body.is_empty() { b"null" } else { &body })
                .map_err(|_| HubError::Foreign),
            // Joining needs no token, so whatever asks for one there is not a hub.
            (401, ..) if path == "join" => Err(HubError::Foreign),
            (401, true, _) => Err(HubError::SignedOut),
            (400..500 | 503, true, why) if !why.is_empty() => {
                Err(HubError::Refused(String::from_utf8_lossy(&why).chars().take(REASON_CHARS).collect()))
            }
            (status @ 500.., ..) => Err(unreachable(format!("its proxy answers {status}"))),
            _ => Err(HubError::Foreign),
        }
    }

    pub async fn socket(&self) -> Result<Socket, HubError> {
        let url = format!("{}/v1/live", self.address.as_str().replacen("http", "ws", 1));
        let mut request = url.into_client_request().map_err(unreachable)?;
        request.headers_mut().insert(header::AUTHORIZATION, self.bearer.parse().map_err(unreachable)?);
        // With room for a later hub's messages.
        let most = Some(16 * limits::MESSAGE_BYTES);
        let config =
            WebSocketConfig::default().max_message_size(most).max_frame_size(most).read_buffer_size(4096);
        let connected =
            tokio::time::timeout(PATIENCE, connect_async_with_config(request, Some(config), true)).await;
        Ok(connected.map_err(unreachable)?.map_err(unreachable)?.0)
    }
}
