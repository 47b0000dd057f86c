//! Why a request was not carried out. The answer is a status and a line of plain text.

use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};

#[derive(Debug)]
pub enum Failure {
    NoToken,
    /// Also for what exists but is not the caller's, which is nobody else's business.
    NotFound(&'static str),
    Invalid(String),
    Conflict(&'static str),
    TooFast,
    Internal(anyhow::Error),
}

pub type Outcome<T = ()> = Result<T, Failure>;

impl<E: Into<anyhow::Error>> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::Internal(error.into())
    }
}

impl IntoResponse for Failure {
    fn into_response(self) -> Response {
        match self {
            Self::NoToken => (
                StatusCode::UNAUTHORIZED,
                [(header::WWW_AUTHENTICATE, "Bearer")],
                "this needs a token that has not been revoked",
            )
                .into_response(),
            Self::NotFound(why) => (StatusCode::NOT_FOUND, why).into_response(),
            Self::Invalid(why) => (StatusCode::UNPROCESSABLE_ENTITY, why).into_response(),
            Self::Conflict(why) => (StatusCode::CONFLICT, why).into_response(),
            Self::TooFast => (
                StatusCode::TOO_MANY_REQUESTS,
                [(header::RETRY_AFTER, "1")],
                "too many requests, so wait a moment",
            )
                .into_response(),
            Self::Internal(error) => {
                tracing::error!("{error:#}");
                (StatusCode::SERVICE_UNAVAILABLE, "the hub cannot use its database just now").into_response()
            }
        }
    }
}

pub fn require(holds: bool, why: &str) -> Outcome {
    if holds { Ok(()) } else { Err(Failure::Invalid(why.into())) }
}

/// Trimmed, and on one line.
pub fn line<'a>(text: &'a str, what: &str, most_chars: usize) -> Outcome<&'a str> {
    let text = text.trim();
    let fits = (1..=most_chars).contains(&text.chars().count()) && !text.contains(char::is_control);
    require(fits, &format!("{what} needs 1 to {most_chars} characters, on one line")).map(|()| text)
}
