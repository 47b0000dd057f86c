//! Challenges. The host's friends may take part, and only those who do see the standing.

use jiff::ToSpan;
use jiff::tz::TimeZone;
use plumbline_hub_api::{Challenge, Id, Measure, Place, Score, Terms, limits};

use crate::access::new_id;
use crate::failure::{Failure, Outcome, line, require};
use crate::now_s;
use crate::store::{Store, sql};

/// By noon in UTC, the day before is over everywhere.
const GRACE_S: i64 = 36 * 3600;
const KEPT_S: i64 = 30 * 86_400;
const MOST_HOSTED: i64 = 10;
const UNRANKED: i64 = -1;
const NOT_OPEN: Failure = Failure::NotFound("that challenge is over, or is not open to you");

pub async fn visible(store: &Store, me: Id) -> anyhow::Result<Vec<Challenge>> {
    let rows: Vec<(Id, Id, i64, String)> = store
        .rows(sql!(
            "SELECT id, host, ends_s, terms FROM challenges
             WHERE (host = $1 OR host IN (SELECT other FROM friends WHERE owner = $1))
             AND (ends_s > $2 OR host = $1 OR id IN (SELECT challenge FROM scores WHERE account = $1))
             ORDER BY ends_s DESC, id",
            me,
            now_s()
        ))
        .await?;
    let places: Vec<(Id, Id, String, i64)> = store
        .rows(sql!(
            "SELECT challenge, id, name, value FROM scores JOIN accounts ON id = account
             WHERE challenge IN (SELECT challenge FROM scores WHERE account = $1)
             AND NOT EXISTS (SELECT * FROM ties WHERE blocks = 1 AND (owner = $1 AND other = id OR owner = id AND other = $1))
             ORDER BY value DESC, name",
            me
        ))
        .await?;
    let challenge = |(id, host, ends_s, terms): (Id, Id, i64, String)| {
        let own = places.iter().filter(|place| place.0 == id);
        let standing = own
            .map(|(_, id, name, value)| Place {
                id: *id,
                name: name.clone(),
                value: u32::try_from(*value).ok(),
            })
            .collect();
        Ok(Challenge { id, host, terms: serde_json::from_str(&terms)?, is_over: ends_s <= now_s(), standing })
    };
    rows.into_iter().map(challenge).collect()
}

/// Everyone who can see it.
pub async fn audience(store: &Store, id: Id) -> anyhow::Result<Vec<Id>> {
    store.column(sql!("SELECT host FROM challenges WHERE id = $1 UNION SELECT other FROM friends JOIN challenges ON owner = host WHERE id = $1", id)).await
}

pub async fn start(store: &Store, me: Id, terms: &Terms) -> Outcome<Id> {
    let terms = Terms { title: line(&terms.title, "a title", limits::NAME_CHARS)?.into(), ..terms.clone() };
    let ends_s =
        terms.last.to_zoned_datetime(TimeZone::UTC).map_or(0, |last| last.timestamp().as_second() + GRACE_S);
    require(
        terms.first <= terms.last && terms.last < terms.first.saturating_add(limits::CHALLENGE_DAYS.days()),
        "a challenge lasts from 1 to 31 days",
    )?;
    require(
        (now_s()..now_s() + 366 * 86_400).contains(&ends_s),
        "a challenge must end within the coming year",
    )?;
    let id = new_id()?;
    let written = store.write([
        sql!("DELETE FROM challenges WHERE host = $1 AND ends_s < $2", me, now_s() - KEPT_S),
        sql!("INSERT INTO challenges SELECT $1, $2, $3, $4 WHERE (SELECT count(*) FROM challenges WHERE host = $2) < $5", id, me, ends_s, serde_json::to_string(&terms)?, MOST_HOSTED).guard(),
        sql!("INSERT INTO scores VALUES ($1, $2, $3)", id, me, UNRANKED),
    ]);
    if written.await? {
        Ok(id)
    } else {
        Err(Failure::Conflict("you host 10 challenges, which is the most, so delete one first"))
    }
}

/// The first score is what takes part.
pub async fn score(store: &Store, me: Id, id: Id, score: Score) -> Outcome {
    let open = store.documents::<Terms>(sql!("SELECT terms FROM challenges WHERE id = $1 AND (host = $2 OR host IN (SELECT other FROM friends WHERE owner = $2))", id, me));
    let measure = open.await?.pop().ok_or(NOT_OPEN)?.measure;
    require(
        score.value <= Some(if measure == Measure::Upright { 1000 } else { 10_000_000 }),
        "that score is impossible",
    )?;
    let written = store.write([sql!(
        "INSERT INTO scores SELECT id, $2, $3 FROM challenges
         WHERE id = $1 AND ends_s > $4 AND (host = $2 OR host IN (SELECT other FROM friends WHERE owner = $2))
         ON CONFLICT (challenge, account) DO UPDATE SET value = $3",
        id,
        me,
        score.value.map_or(UNRANKED, i64::from),
        now_s()
    )
    .guard()]);
    if written.await? { Ok(()) } else { Err(NOT_OPEN) }
}

pub async fn finish(store: &Store, me: Id, id: Id) -> Outcome {
    let written = store.write([sql!(
        "UPDATE challenges SET ends_s = $3 WHERE id = $1 AND host = $2 AND ends_s > $3",
        id,
        me,
        now_s()
    )
    .guard()]);
    if written.await? { Ok(()) } else { Err(NOT_OPEN) }
}

/// A host who leaves takes the challenge with them.
pub async fn leave(store: &Store, me: Id, id: Id) -> Outcome {
    let written = store.write([
        sql!("DELETE FROM scores WHERE challenge = $1 AND account = $2", id, me).guard(),
        sql!("DELETE FROM challenges WHERE id = $1 AND host = $2", id, me),
    ]);
    if written.await? { Ok(()) } else { Err(Failure::NotFound("you are not in that challenge")) }
}
