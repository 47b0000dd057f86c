//! Starting, scoring, finishing and leaving challenges.

use axum::extract::{Path, State};
use axum::{Extension, Json};
use plumbline_hub_api::{Id, Score, Terms};

use super::state::Shared;
use crate::access::Caller;
use crate::challenges::{self, audience};
use crate::failure::Outcome;

/// Start a challenge for your friends. The answer is its id.
#[utoipa::path(post, path = "/v1/challenges", request_body = Terms, responses((status = OK, description = "The answer", body = inline(i64), content_type = "application/json")))]
pub async fn start(
    State(hub): Shared,
    Extension(me): Extension<Caller>,
    Json(terms): Json<Terms>,
) -> Outcome<Json<Id>> {
    let id = challenges::start(&hub.store, me.account, &terms).await?;
    hub.changed(&audience(&hub.store, id).await?);
    Ok(Json(id))
}

/// Take part, or replace your score.
#[utoipa::path(put, path = "/v1/challenges/{id}/score", params(("id" = i64, Path)), request_body = Score, responses((status = OK, description = "Done")))]
pub async fn score(
    State(hub): Shared,
    Extension(me): Extension<Caller>,
    Path(id): Path<Id>,
    Json(score): Json<Score>,
) -> Outcome {
    challenges::score(&hub.store, me.account, id, score).await?;
    hub.changed(&audience(&hub.store, id).await?);
    Ok(())
}

/// Leave, and take your score away. For the host, this deletes the challenge.
#[utoipa::path(delete, path = "/v1/challenges/{id}/score", params(("id" = i64, Path)), responses((status = OK, description = "Done")))]
pub async fn leave(State(hub): Shared, Extension(me): Extension<Caller>, Path(id): Path<Id>) -> Outcome {
    let audience = audience(&hub.store, id).await?;
    challenges::leave(&hub.store, me.account, id).await.map(|()| hub.changed(&audience))
}

/// End a challenge that you host, with the standing as it is.
#[utoipa::path(post, path = "/v1/challenges/{id}/finish", params(("id" = i64, Path)), responses((status = OK, description = "Done")))]
pub async fn finish(State(hub): Shared, Extension(me): Extension<Caller>, Path(id): Path<Id>) -> Outcome {
    challenges::finish(&hub.store, me.account, id).await?;
    hub.changed(&audience(&hub.store, id).await?);
    Ok(())
}
