//! Asking, accepting, removing, blocking and commenting.

use axum::extract::{Path, State};
use axum::{Extension, Json};
use plumbline_hub_api::{Code, Consent, Id, NewComment};

use super::state::Shared;
use crate::access::Caller;
use crate::failure::Outcome;
use crate::friends;

/// Ask whoever has this friend code to be your friend.
#[utoipa::path(post, path = "/v1/friends", request_body = Code, responses((status = OK, description = "Done")))]
pub async fn ask(
    State(hub): Shared,
    Extension(me): Extension<Caller>,
    Json(Code { code }): Json<Code>,
) -> Outcome {
    friends::ask(&hub.store, me.account, &code).await.map(|other| hub.changed(&[me.account, other]))
}

/// Accept a request, or choose whether a friend sees you live.
#[utoipa::path(put, path = "/v1/friends/{id}", params(("id" = i64, Path)), request_body = Consent, responses((status = OK, description = "Done")))]
pub async fn consent(
    State(hub): Shared,
    Extension(me): Extension<Caller>,
    Path(id): Path<Id>,
    Json(consent): Json<Consent>,
) -> Outcome {
    friends::consent(&hub.store, me.account, id, consent.sees_you)
        .await
        .map(|()| hub.changed(&[me.account, id]))
}

/// Remove a friend with your comments, decline or withdraw a request, or lift a block.
#[utoipa::path(delete, path = "/v1/friends/{id}", params(("id" = i64, Path)), responses((status = OK, description = "Done")))]
pub async fn remove(State(hub): Shared, Extension(me): Extension<Caller>, Path(id): Path<Id>) -> Outcome {
    friends::remove(&hub.store, me.account, id).await.map(|()| hub.changed(&[me.account, id]))
}

/// Remove someone, and hide their requests from now on. They are not told.
#[utoipa::path(post, path = "/v1/friends/{id}/block", params(("id" = i64, Path)), responses((status = OK, description = "Done")))]
pub async fn block(State(hub): Shared, Extension(me): Extension<Caller>, Path(id): Path<Id>) -> Outcome {
    friends::block(&hub.store, me.account, id).await.map(|()| hub.changed(&[me.account, id]))
}

/// Send a friend up to 140 characters. Your last ten are kept.
#[utoipa::path(post, path = "/v1/friends/{id}/comments", params(("id" = i64, Path)), request_body = NewComment, responses((status = OK, description = "Done")))]
pub async fn comment(
    State(hub): Shared,
    Extension(me): Extension<Caller>,
    Path(id): Path<Id>,
    Json(comment): Json<NewComment>,
) -> Outcome {
    friends::comment(&hub.store, me.account, id, &comment).await.map(|()| hub.changed(&[me.account, id]))
}
