//! The personal copy.

use axum::extract::State;
use axum::{Extension, Json};
use plumbline_hub_api::{Id, PersonalCopy, Profile, Summary, limits};

use super::state::Shared;
use crate::access::Caller;
use crate::failure::{Outcome, require};
use crate::store::{Store, sql};

pub async fn load(store: &Store, account: Id) -> anyhow::Result<PersonalCopy> {
    Ok(PersonalCopy {
        profile: store.documents(sql!("SELECT json FROM profiles WHERE account = $1", account)).await?.pop(),
        days: store.documents(sql!("SELECT json FROM days WHERE account = $1 ORDER BY day", account)).await?,
    })
}

/// Your summaries, goals and avatar.
#[utoipa::path(get, path = "/v1/copy", responses((status = OK, description = "The answer", body = PersonalCopy)))]
pub async fn fetch(State(hub): Shared, Extension(me): Extension<Caller>) -> Outcome<Json<PersonalCopy>> {
    Ok(Json(load(&hub.store, me.account).await?))
}

/// Store up to 200 days, all or none. Sending one again never doubles it.
#[utoipa::path(put, path = "/v1/copy/days", request_body = Vec<Summary>, responses((status = OK, description = "Done")))]
pub async fn put_days(
    State(hub): Shared,
    Extension(me): Extension<Caller>,
    Json(mut days): Json<Vec<Summary>>,
) -> Outcome {
    require(days.len() <= limits::DAYS_A_REQUEST, "a request holds at most 200 days")?;
    // In one order, so that two uploads cannot deadlock.
    days.sort_by_key(|day| day.date);
    let mut statements = Vec::new();
    for day in &days {
        require(
            limits::YEARS.contains(&day.date.year()) && day.activity_s.len() <= 32,
            "a day is from 2000 to 2099, and has at most 32 activities",
        )?;
        statements.push(sql!(
            "INSERT INTO days VALUES ($1, $2, $3, $4) ON CONFLICT (account, day) DO UPDATE SET worn_s = $3, json = $4 WHERE days.worn_s <= $3",
            me.account, day.date.to_string(), i64::from(day.worn_s), serde_json::to_string(day)?
        ));
    }
    hub.store.write(statements).await?;
    Ok(())
}

/// Replace your goals and avatar.
#[utoipa::path(put, path = "/v1/copy/profile", request_body = Profile, responses((status = OK, description = "Done")))]
pub async fn put_profile(
    State(hub): Shared,
    Extension(me): Extension<Caller>,
    Json(profile): Json<Profile>,
) -> Outcome {
    hub.store
        .write([sql!(
            "INSERT INTO profiles VALUES ($1, $2) ON CONFLICT (account) DO UPDATE SET json = $2",
            me.account,
            serde_json::to_string(&profile)?
        )])
        .await?;
    Ok(())
}

/// Erase the copy.
#[utoipa::path(delete, path = "/v1/copy", responses((status = OK, description = "Done")))]
pub async fn erase(State(hub): Shared, Extension(me): Extension<Caller>) -> Outcome {
    hub.store
        .write([
            sql!("DELETE FROM days WHERE account = $1", me.account),
            sql!("DELETE FROM profiles WHERE account = $1", me.account),
        ])
        .await?;
    hub.changed(&[me.account]);
    Ok(())
}
