//! Invitations and tokens. Both are long and random, so a plain hash of each is enough to store.

use plumbline_hub_api::{Computer, Id, Joined, Joining, limits};
use sha2::{Digest, Sha256};

use crate::failure::{Failure, Outcome, line};
use crate::now_s;
use crate::store::{Store, sql};

/// Crockford's base 32, which has no letters that look like digits.
const ALPHABET: &[u8; 32] = b"0123456789ABCDEFGHJKMNPQRSTVWXYZ";
const COMPUTER_CODE_S: i64 = 15 * 60;
const MOST_COMPUTERS: i64 = 8;

#[derive(Debug, Clone, Copy)]
pub struct Caller {
    pub account: Id,
    pub computer: Id,
}

pub(crate) fn new_id() -> anyhow::Result<Id> {
    Ok((getrandom::u64().map_err(anyhow::Error::msg)? >> 11) as Id)
}

/// Each group of four letters holds 20 bits.
fn new_code(groups: usize) -> anyhow::Result<String> {
    let mut bytes = vec![0; 4 * groups];
    getrandom::fill(&mut bytes).map_err(anyhow::Error::msg)?;
    let letters = |group: &[u8]| {
        group.iter().map(|byte| char::from(ALPHABET[usize::from(byte % 32)])).collect::<String>()
    };
    Ok(bytes.chunks(4).map(letters).collect::<Vec<_>>().join("-"))
}

/// A code as it was made, however it was typed.
pub(crate) fn tidied(code: &str) -> String {
    let letters = code.chars().filter(char::is_ascii_alphanumeric).take(64).map(|letter| {
        match letter.to_ascii_uppercase() {
            'O' => '0',
            'I' | 'L' => '1',
            other => other,
        }
    });
    letters.collect::<Vec<_>>().chunks(4).map(String::from_iter).collect::<Vec<_>>().join("-")
}

fn hash(secret: &str) -> String {
    Sha256::digest(secret).iter().map(|byte| format!("{byte:02x}")).collect()
}

pub async fn invite(store: &Store, uses: u32, days: u32) -> anyhow::Result<String> {
    let code = new_code(4)?;
    store
        .write([
            sql!("DELETE FROM invitations WHERE uses = 0 OR expires_s <= $1", now_s()),
            sql!(
                "INSERT INTO invitations VALUES ($1, $2, $3)",
                hash(&code),
                i64::from(uses),
                now_s() + i64::from(days) * 86_400
            ),
        ])
        .await?;
    Ok(code)
}

/// An invitation to the caller's own account. It replaces any earlier one.
pub(crate) async fn invite_computer(store: &Store, account: Id) -> Outcome<String> {
    let code = new_code(4)?;
    let written = store.write([sql!(
        "INSERT INTO computer_codes SELECT $1, $2, $3 WHERE (SELECT count(*) FROM tokens WHERE account = $1) < $4
         ON CONFLICT (account) DO UPDATE SET hash = $2, expires_s = $3",
        account, hash(&code), now_s() + COMPUTER_CODE_S, MOST_COMPUTERS
    ).guard()]);
    if written.await? {
        Ok(code)
    } else {
        Err(Failure::Conflict("an account has at most 8 computers, so sign one out first"))
    }
}

pub(crate) async fn join(store: &Store, joining: &Joining) -> Outcome<Joined> {
    let (invitation, token) = (hash(&tidied(&joining.invitation)), new_code(13)?);
    let known =
        store.column(sql!("SELECT account FROM computer_codes WHERE hash = $1", &*invitation)).await?.pop();
    let account = known.map_or_else(new_id, Ok)?;
    let mut statements = match known {
        Some(_) => vec![
            sql!("DELETE FROM computer_codes WHERE hash = $1 AND expires_s > $2", invitation, now_s())
                .guard(),
        ],
        None => vec![
            sql!(
                "UPDATE invitations SET uses = uses - 1 WHERE hash = $1 AND uses > 0 AND expires_s > $2",
                invitation,
                now_s()
            )
            .guard(),
            sql!(
                "INSERT INTO accounts VALUES ($1, $2, $3, $4)",
                account,
                line(&joining.name, "a name", limits::NAME_CHARS)?,
                new_code(3)?,
                now_s()
            ),
        ],
    };
    statements.push(sql!(
        "INSERT INTO tokens VALUES ($1, $2, $3, $4)",
        new_id()?,
        account,
        hash(&token),
        now_s()
    ));
    if store.write(statements).await? {
        Ok(Joined { account, token })
    } else {
        Err(Failure::NotFound("that invitation is mistyped, used up or too old, so ask for another"))
    }
}

pub(crate) async fn caller(store: &Store, token: &str) -> Outcome<Caller> {
    let found = store.row(sql!("SELECT account, id FROM tokens WHERE hash = $1", hash(token))).await?;
    found.map(|(account, computer)| Caller { account, computer }).ok_or(Failure::NoToken)
}

pub(crate) async fn computers(store: &Store, caller: Caller) -> anyhow::Result<Vec<Computer>> {
    let rows = store
        .rows(sql!(
            "SELECT id, joined_s FROM tokens WHERE account = $1 ORDER BY joined_s, id",
            caller.account
        ))
        .await?;
    Ok(rows
        .into_iter()
        .map(|(id, joined_utc_s)| Computer { id, joined_utc_s, is_this_one: id == caller.computer })
        .collect())
}
