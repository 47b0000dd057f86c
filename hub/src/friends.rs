//! Ties between people. Two are friends while each has a tie to the other, and neither blocks.

use plumbline_hub_api::{Comment, Id, NewComment, Person, Tie, limits};

use crate::access::tidied;
use crate::failure::{Failure, Outcome, line};
use crate::store::{Statement, Store, sql};

/// Friends, requests made and blocks, together.
const MOST_TIES: i64 = 100;
const COMMENTS_KEPT: i64 = 10;
const NO_FRIEND: Failure = Failure::NotFound("that is not one of your friends");

/// Each friend, and whether they may see `me` live.
pub async fn of(store: &Store, me: Id) -> anyhow::Result<Vec<(Id, bool)>> {
    let rows = store.rows::<(Id, u8)>(sql!("SELECT other, shows FROM friends WHERE owner = $1", me)).await?;
    Ok(rows.into_iter().map(|(other, shows)| (other, shows == 1)).collect())
}

pub async fn people(store: &Store, me: Id) -> anyhow::Result<Vec<Person>> {
    let comments: Vec<(Id, Id, i64, String)> =
        store.rows(sql!("SELECT author, reader, utc_ms, text FROM comments WHERE author = $1 OR reader = $1 ORDER BY utc_ms, key", me)).await?;
    // Someone who has been blocked sees a request that is never answered.
    let rows: Vec<(Id, String, i8, i8, i8)> = store
        .rows(sql!(
            "SELECT id, name, coalesce(mine.blocks, -1), coalesce(theirs.blocks, -1), coalesce(mine.shows, 0) FROM accounts
             LEFT JOIN ties AS mine ON mine.owner = $1 AND mine.other = id
             LEFT JOIN ties AS theirs ON theirs.owner = id AND theirs.other = $1
             WHERE id IN (SELECT other FROM ties WHERE owner = $1 UNION SELECT owner FROM ties WHERE other = $1 AND blocks = 0)
             ORDER BY name, id",
            me
        ))
        .await?;
    let person = |(id, name, mine, theirs, shows)| {
        let tie = match (mine, theirs) {
            (1, _) => Tie::Blocked,
            (0, 0) => Tie::Friend,
            (0, _) => Tie::Asked,
            _ => Tie::Asking,
        };
        let between = comments.iter().filter(|it| it.0 == id || it.1 == id);
        let comments = between
            .map(|(from, _, utc_ms, text)| Comment { from: *from, utc_ms: *utc_ms, text: text.clone() })
            .collect();
        Person { id, name, tie, sees_you: shows == 1, comments }
    };
    Ok(rows.into_iter().map(person).collect())
}

async fn make_room(store: &Store, me: Id, other: Id) -> Outcome {
    let others = store
        .column::<Id>(sql!("SELECT other FROM ties WHERE owner = $1 AND other <> $2", me, other))
        .await?;
    if (others.len() as i64) < MOST_TIES {
        Ok(())
    } else {
        Err(Failure::Conflict("you have 100 friends, requests and blocks, which is the most"))
    }
}

/// Returns whose code it is.
pub async fn ask(store: &Store, me: Id, code: &str) -> Outcome<Id> {
    let found = store
        .column(sql!("SELECT id FROM accounts WHERE friend_code = $1 AND id <> $2", tidied(code), me))
        .await?
        .pop();
    let other = found.ok_or(Failure::NotFound("nobody else on this hub has that friend code"))?;
    make_room(store, me, other).await?;
    let asked = store.write([sql!("INSERT INTO ties VALUES ($1, $2, 0, 0) ON CONFLICT (owner, other) DO UPDATE SET blocks = 0 WHERE ties.blocks = 0", me, other).guard()]);
    if asked.await? {
        Ok(other)
    } else {
        Err(Failure::Conflict("you have blocked them, so unblock them first"))
    }
}

/// Accepts a request, or changes what a friend sees.
pub async fn consent(store: &Store, me: Id, other: Id, shows: bool) -> Outcome {
    make_room(store, me, other).await?;
    let written =
        store.write([sql!(
        "INSERT INTO ties SELECT other, owner, 0, $3 FROM ties WHERE owner = $2 AND other = $1 AND blocks = 0
         ON CONFLICT (owner, other) DO UPDATE SET shows = $3 WHERE ties.blocks = 0",
        me, other, i64::from(shows)
    )
        .guard()]);
    if written.await? { Ok(()) } else { Err(NO_FRIEND) }
}

/// All that two people have together, but for a block by the other.
fn parting(me: Id, other: Id) -> Vec<Statement> {
    vec![
        sql!("DELETE FROM ties WHERE owner = $1 AND other = $2 OR owner = $2 AND other = $1 AND blocks = 0", me, other).guard(),
        sql!("DELETE FROM comments WHERE author = $1 AND reader = $2 OR author = $2 AND reader = $1", me, other),
        sql!(
            "DELETE FROM scores WHERE account = $1 AND challenge IN (SELECT id FROM challenges WHERE host = $2)
             OR account = $2 AND challenge IN (SELECT id FROM challenges WHERE host = $1)",
            me, other
        ),
    ]
}

/// Removes a friend, declines or withdraws a request, or lifts a block.
pub async fn remove(store: &Store, me: Id, other: Id) -> Outcome {
    if store.write(parting(me, other)).await? { Ok(()) } else { Err(NO_FRIEND) }
}

pub async fn block(store: &Store, me: Id, other: Id) -> Outcome {
    let mut statements = parting(me, other);
    statements.push(sql!("INSERT INTO ties VALUES ($1, $2, 1, 0) ON CONFLICT (owner, other) DO UPDATE SET blocks = 1, shows = 0", me, other));
    if store.write(statements).await? { Ok(()) } else { Err(NO_FRIEND) }
}

pub async fn comment(store: &Store, me: Id, other: Id, comment: &NewComment) -> Outcome {
    let (text, utc_ms) =
        (line(&comment.text, "a comment", limits::COMMENT_CHARS)?, jiff::Timestamp::now().as_millisecond());
    let written = store.write([
        sql!(
            "INSERT INTO comments SELECT owner, other, $3, $4, $5 FROM friends WHERE owner = $1 AND other = $2
             ON CONFLICT (author, reader, key) DO UPDATE SET key = $3",
            me, other, comment.key, utc_ms, text
        )
        .guard(),
        sql!(
            "DELETE FROM comments WHERE author = $1 AND reader = $2 AND key NOT IN
             (SELECT key FROM comments WHERE author = $1 AND reader = $2 ORDER BY utc_ms DESC LIMIT $3)",
            me,
            other,
            COMMENTS_KEPT
        ),
    ]);
    if written.await? { Ok(()) } else { Err(NO_FRIEND) }
}
