//! Joining, the circle, computers, and leaving with everything.

use std::net::SocketAddr;

use axum::extract::{ConnectInfo, Path, State};
use axum::{Extension, Json};
use plumbline_hub_api::{Circle, Code, Contribution, Id, Joined, Joining, PersonalCopy};
use serde::Serialize;

use super::copy;
use super::state::Shared;
use crate::access::Caller;
use crate::failure::{Failure, Outcome};
use crate::store::{Store, sql};
use crate::{access, challenges, friends};

/// Turn an invitation into a token.
#[utoipa::path(post, path = "/v1/join", security(), request_body = Joining, responses((status = OK, description = "The answer", body = Joined)))]
pub async fn join(
    State(hub): Shared,
    ConnectInfo(peer): ConnectInfo<SocketAddr>,
    Json(joining): Json<Joining>,
) -> Outcome<Json<Joined>> {
    hub.failed_joins.take(peer.ip(), 1.0).then_some(()).ok_or(Failure::TooFast)?;
    let joined = access::join(&hub.store, &joining).await?;
    hub.failed_joins.take(peer.ip(), -1.0);
    hub.changed(&[joined.account]);
    Ok(Json(joined))
}

async fn load_circle(store: &Store, me: Caller) -> Outcome<Circle> {
    let row = store.row(sql!(
        "SELECT name, friend_code, (SELECT count(*) FROM profiles WHERE account = $1) + (SELECT count(*) FROM days WHERE account = $1),
         (SELECT count(*) FROM cohort WHERE account = $1) FROM accounts WHERE id = $1",
        me.account
    ));
    let (name, friend_code, copied, given): (_, _, u64, u64) = row.await?.ok_or(Failure::NoToken)?;
    Ok(Circle {
        id: me.account,
        name,
        friend_code,
        people: friends::people(store, me.account).await?,
        challenges: challenges::visible(store, me.account).await?,
        computers: access::computers(store, me).await?,
        has_copy: copied > 0,
        is_in_cohort: given > 0,
    })
}

/// Your friends, comments, challenges and computers.
#[utoipa::path(get, path = "/v1/circle", responses((status = OK, description = "The answer", body = Circle)))]
pub async fn circle(State(hub): Shared, Extension(me): Extension<Caller>) -> Outcome<Json<Circle>> {
    load_circle(&hub.store, me).await.map(Json)
}

#[derive(Serialize, utoipa::ToSchema)]
pub struct Everything {
    circle: Circle,
    copy: PersonalCopy,
    cohort: Option<Contribution>,
}

/// All that the hub holds of you.
#[utoipa::path(get, path = "/v1/account", responses((status = OK, description = "The answer", body = Everything)))]
pub async fn export(State(hub): Shared, Extension(me): Extension<Caller>) -> Outcome<Json<Everything>> {
    let cohort = hub
        .store
        .documents(sql!("SELECT contribution FROM cohort WHERE account = $1", me.account))
        .await?
        .pop();
    Ok(Json(Everything {
        circle: load_circle(&hub.store, me).await?,
        copy: copy::load(&hub.store, me.account).await?,
        cohort,
    }))
}

/// Delete the account with all its data.
#[utoipa::path(delete, path = "/v1/account", responses((status = OK, description = "Done")))]
pub async fn delete(State(hub): Shared, Extension(me): Extension<Caller>) -> Outcome {
    let known = hub.store.column(sql!("SELECT other FROM ties WHERE owner = $1 UNION SELECT owner FROM ties WHERE other = $1 UNION SELECT $1", me.account)).await?;
    hub.store.write([sql!("DELETE FROM accounts WHERE id = $1", me.account)]).await?;
    hub.changed(&known);
    Ok(())
}

/// An invitation that adds one more computer to this account, within 15 minutes.
#[utoipa::path(post, path = "/v1/computers", responses((status = OK, description = "The answer", body = Code)))]
pub async fn invite_computer(State(hub): Shared, Extension(me): Extension<Caller>) -> Outcome<Json<Code>> {
    Ok(Json(Code { code: access::invite_computer(&hub.store, me.account).await? }))
}

/// Revoke the token of one of your computers, and any invitation for another.
#[utoipa::path(delete, path = "/v1/computers/{id}", params(("id" = i64, Path)), responses((status = OK, description = "Done")))]
pub async fn revoke(State(hub): Shared, Extension(me): Extension<Caller>, Path(id): Path<Id>) -> Outcome {
    let revoked = hub.store.write([
        sql!("DELETE FROM tokens WHERE id = $1 AND account = $2", id, me.account).guard(),
        sql!("DELETE FROM computer_codes WHERE account = $1", me.account),
    ]);
    revoked
        .await?
        .then(|| hub.changed(&[me.account]))
        .ok_or(Failure::NotFound("that is not one of your computers"))
}
