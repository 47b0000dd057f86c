//! The routes, and the gate before all but three. The description is made from the same list.

mod account;
mod challenges;
mod cohort;
mod copy;
mod friends;
mod live;
mod state;

use std::sync::Arc;
use std::time::{Duration, Instant};

use axum::extract::{DefaultBodyLimit, MatchedPath, Request, State};
use axum::http::{Method, StatusCode, header};
use axum::middleware::{Next, from_fn_with_state};
use axum::response::{IntoResponse, Response};
use axum::{Extension, Json, Router};
use plumbline_hub_api::{Down, Up, limits};
use serde_json::{Value, json};
use utoipa::openapi::security::{Http, HttpAuthScheme, SecurityScheme};
use utoipa::openapi::{Content, ResponseBuilder};
use utoipa::{OpenApi, PartialSchema};
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

pub use self::state::Hub;
use self::state::Shared;
use crate::access;
use crate::failure::{Failure, Outcome};
use crate::store::sql;

const OPEN: [(Method, &str); 4] = [
    (Method::GET, "/health"),
    (Method::HEAD, "/health"),
    (Method::GET, "/openapi.json"),
    (Method::POST, "/v1/join"),
];
const PATIENCE: Duration = Duration::from_secs(30);

#[derive(OpenApi)]
#[openapi(
    info(title = "Plumbline hub", description = "A failure is a line of plain text: 401 without a token, 404 for what is not yours, 409, 413 or 422 past a limit, and 429 past a rate."),
    components(schemas(Up, Down)),
    security(("token" = []))
)]
struct Description;

pub fn router(hub: Arc<Hub>) -> Router {
    let (router, mut description) = OpenApiRouter::with_openapi(Description::openapi())
        .routes(routes!(health))
        .routes(routes!(describe))
        .routes(routes!(account::join))
        .routes(routes!(account::circle))
        .routes(routes!(account::export, account::delete))
        .routes(routes!(account::invite_computer))
        .routes(routes!(account::revoke))
        .routes(routes!(copy::fetch, copy::erase))
        .routes(routes!(copy::put_days))
        .routes(routes!(copy::put_profile))
        .routes(routes!(friends::ask))
        .routes(routes!(friends::consent, friends::remove))
        .routes(routes!(friends::block))
        .routes(routes!(friends::comment))
        .routes(routes!(challenges::start))
        .routes(routes!(challenges::score, challenges::leave))
        .routes(routes!(challenges::finish))
        .routes(routes!(cohort::contribute, cohort::insights, cohort::withdraw))
        .routes(routes!(live::connect))
        .split_for_parts();
    description
        .components
        .get_or_insert_default()
        .add_security_scheme("token", SecurityScheme::Http(Http::new(HttpAuthScheme::Bearer)));
    let failure = ResponseBuilder::new()
        .description("A failure, and its cause")
        .content("text/plain", Content::new(Some(String::schema())))
        .build();
    for path in description.paths.paths.values_mut() {
        for operation in
            [&mut path.get, &mut path.put, &mut path.post, &mut path.delete].into_iter().flatten()
        {
            operation.responses.responses.insert("default".into(), failure.clone().into());
        }
    }
    router
        .fallback(async || Failure::NotFound("this hub has no such route"))
        .layer(DefaultBodyLimit::max(limits::BODY_BYTES))
        .layer(Extension(Arc::new(json!(description))))
        .layer(from_fn_with_state(hub.clone(), gate))
        .with_state(hub)
}

/// Every request passes here before anything of it is parsed.
async fn gate(State(hub): Shared, mut request: Request, next: Next) -> Response {
    let (started, method, route) =
        (Instant::now(), request.method().clone(), request.extensions().get::<MatchedPath>().cloned());
    let answered = async {
        let headers = request.headers();
        let header = |name| headers.get(name).and_then(|value| value.to_str().ok());
        let is_large =
            header(header::CONTENT_LENGTH).and_then(|length| length.parse().ok()) > Some(limits::BODY_BYTES);
        if !OPEN.contains(&(method.clone(), request.uri().path())) {
            let token = header(header::AUTHORIZATION)
                .and_then(|value| value.split_once(' '))
                .filter(|it| it.0.eq_ignore_ascii_case("bearer"));
            let caller = access::caller(&hub.store, token.ok_or(Failure::NoToken)?.1).await?;
            hub.requests.take(caller.account, 1.0).then_some(()).ok_or(Failure::TooFast)?;
            request.extensions_mut().insert(caller);
        }
        Outcome::Ok(if is_large {
            (StatusCode::PAYLOAD_TOO_LARGE, "a request holds at most 256 KB").into_response()
        } else {
            next.run(request).await
        })
    };
    let response = tokio::time::timeout(PATIENCE, answered)
        .await
        .map_err(|_| (StatusCode::REQUEST_TIMEOUT, "that took over 30 s"))
        .into_response();
    // The route's pattern, as the path itself would say who is whose friend.
    let route = route.as_ref().map_or("unknown", MatchedPath::as_str);
    tracing::debug!(%method, route, status = response.status().as_u16(), ms = started.elapsed().as_millis(), "answered");
    response
}

/// Whether the hub can use its database.
#[utoipa::path(get, path = "/health", security(), responses((status = OK, description = "The answer"), (status = SERVICE_UNAVAILABLE, description = "It cannot")))]
async fn health(State(hub): Shared) -> Outcome<Json<Value>> {
    hub.store.column::<i64>(sql!("SELECT version FROM hub_format")).await?;
    Ok(Json(json!({"status": "ok", "version": env!("CARGO_PKG_VERSION")})))
}

/// This description.
#[utoipa::path(get, path = "/openapi.json", security(), responses((status = OK, description = "The answer")))]
async fn describe(Extension(description): Extension<Arc<Value>>) -> Json<Value> {
    Json(Value::clone(&description))
}
