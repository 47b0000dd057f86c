//! Opting in to the cohort, and out again.

use axum::extract::State;
use axum::{Extension, Json};
use plumbline_hub_api::{CohortDay, Contribution, Insights, limits};

use super::state::Shared;
use crate::access::Caller;
use crate::cohort::{self, Traits};
use crate::failure::{Failure, Outcome, require};
use crate::store::sql;

/// Insights read every member, so they count as this many requests.
const INSIGHTS_COST: f64 = 10.0;

/// Opt in, or replace all that you have given.
#[utoipa::path(put, path = "/v1/cohort", request_body = Contribution, responses((status = OK, description = "Done")))]
pub async fn contribute(
    State(hub): Shared,
    Extension(me): Extension<Caller>,
    Json(given): Json<Contribution>,
) -> Outcome {
    require(given.days.len() <= limits::COHORT_DAYS, "the cohort takes at most 90 days")?;
    let is_possible = |day: &CohortDay| {
        day.pain <= Some(10)
            && [day.sitting_s, day.walking_s, day.good_s, day.poor_s].iter().all(|&it| it <= day.worn_s)
    };
    require(
        given.days.iter().all(is_possible),
        "pain is from 0 to 10, and nothing lasts longer than the patch was worn",
    )?;
    let [contribution, traits] =
        [serde_json::to_string(&given)?, serde_json::to_string(&Traits::of(&given))?];
    hub.store.write([sql!("INSERT INTO cohort VALUES ($1, $2, $3) ON CONFLICT (account) DO UPDATE SET contribution = $2, traits = $3", me.account, contribution, traits)]).await?;
    Ok(())
}

/// Links with pain among people like you, and suggestions. It is for those who have opted in.
#[utoipa::path(get, path = "/v1/cohort", responses((status = OK, description = "The answer", body = Insights)))]
pub async fn insights(State(hub): Shared, Extension(me): Extension<Caller>) -> Outcome<Json<Insights>> {
    hub.requests.take(me.account, INSIGHTS_COST - 1.0).then_some(()).ok_or(Failure::TooFast)?;
    let mine = hub
        .store
        .documents(sql!("SELECT contribution FROM cohort WHERE account = $1", me.account))
        .await?
        .pop();
    let mine = mine.ok_or(Failure::NotFound("insights are for those who have opted in"))?;
    Ok(Json(cohort::insights(
        &mine,
        &hub.store.documents(sql!("SELECT traits FROM cohort WHERE account <> $1", me.account)).await?,
    )))
}

/// Opt out, and erase what you have given.
#[utoipa::path(delete, path = "/v1/cohort", responses((status = OK, description = "Done")))]
pub async fn withdraw(State(hub): Shared, Extension(me): Extension<Caller>) -> Outcome {
    hub.store.write([sql!("DELETE FROM cohort WHERE account = $1", me.account)]).await?;
    hub.changed(&[me.account]);
    Ok(())
}
