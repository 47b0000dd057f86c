//! Requests and their answers over a connection that may lose packets or fall silent.

use std::time::Duration;

use plumbline_core::live::Live;
use plumbline_core::protocol::{DecodeError, Joiner, RawSample, Refusal, Report, Request, Splitter, UNASKED};
use tokio::time::{Instant, timeout_at};

use super::error::LinkError;
use super::limits;
use super::transport::Connection;

/// A patch speaks at least once a second, so this much silence means that the link is gone.
const SILENCE: Duration = Duration::from_secs(4);
/// How long to wait for an answer before asking again.
const PATIENCE: Duration = Duration::from_millis(1500);
const TRIES: u32 = 5;

/// Given samples, and the patch's time in milliseconds as it sent them.
pub(super) type OnRaw = Box<dyn FnMut(&[RawSample], u32)>;

/// Several parts of the app can take raw samples at once.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum RawFor {
    File,
    Spine,
    Exercise,
    Location,
}

pub(super) struct Exchange {
    connection: Box<dyn Connection>,
    joiner: Joiner,
    id: u8,
    heard: Instant,
    /// Set while the patch streams its live state.
    pub on_live: Option<Box<dyn FnMut(Live)>>,
    /// Each with what it is for, and whether it wants the gyroscope.
    pub on_raw: Vec<(RawFor, bool, OnRaw)>,
}

impl Exchange {
    pub fn new(connection: Box<dyn Connection>) -> Self {
        // A link can outlive the app. Starting anywhere keeps answers to the last run from fitting.
        Self {
            connection,
            joiner: Joiner::default(),
            id: fastrand::u8(..),
            heard: Instant::now(),
            on_live: None,
            on_raw: Vec::new(),
        }
    }

    pub fn max_packet(&self) -> usize {
        self.connection.max_packet()
    }

    /// Asks until there is an answer. A refusal is an error.
    pub async fn call(&mut self, request: &Request) -> Result<Report, LinkError> {
        self.ask(request).await?;
        for _ in 1..TRIES {
            if let Some(report) = self.answer().await? {
                return Ok(report);
            }
            self.send(request).await?;
        }
        self.answer().await?.ok_or(LinkError::NoAnswer)
    }

    /// Sends a new request once. Answers to earlier ones are ignored from here on.
    pub async fn ask(&mut self, request: &Request) -> Result<(), LinkError> {
        self.id = self.id.checked_add(1).unwrap_or(UNASKED + 1);
        if self.on_live.is_none() {
            // With no stream, the silence so far meant nothing.
            self.heard = Instant::now();
        }
        self.send(request).await
    }

    async fn send(&mut self, request: &Request) -> Result<(), LinkError> {
        for packet in Splitter::new(&request.encode(self.id), self.max_packet()) {
            let sent = timeout_at(self.heard + SILENCE, self.connection.send(&packet)).await;
            sent.unwrap_or(Err(LinkError::TimedOut("sending to the patch")))?;
        }
        Ok(())
    }

    /// The next answer to the latest request, or `None` if it seems to have been lost.
    pub async fn answer(&mut self) -> Result<Option<Report>, LinkError> {
        let deadline = Instant::now() + PATIENCE;
        while Instant::now() < deadline {
            match timeout_at(deadline, self.listen()).await.unwrap_or(Ok(None))? {
                Some(Report::Refused { reason }) => return Err(refused(reason)),
                Some(report) => return Ok(Some(report)),
                None => {}
            }
        }
        Ok(None)
    }

    /// Takes one packet, and returns the answer that it completes, if any. Dropping the future loses nothing.
    pub async fn listen(&mut self) -> Result<Option<Report>, LinkError> {
        let packet = timeout_at(self.heard + SILENCE, self.connection.receive())
            .await
            .unwrap_or(Err(LinkError::Lost))?;
        self.heard = Instant::now();
        match self.joiner.push(&packet).map(Report::decode) {
            Some(Ok((UNASKED, Report::Live { live }))) => {
                self.on_live.iter_mut().for_each(|on_live| on_live(live))
            }
            Some(Ok((UNASKED, Report::Raw { samples, sent_ms }))) => {
                self.on_raw.iter_mut().for_each(|(.., on_raw)| on_raw(&samples, sent_ms))
            }
            Some(Ok((id, report))) if id == self.id => return Ok(Some(report)),
            Some(Err(error @ DecodeError::Malformed { .. })) => tracing::debug!(?error, "skipped a report"),
            _ => {}
        }
        Ok(None)
    }

    pub async fn close(&mut self) {
        limits::close(self.connection.as_mut()).await;
    }
}

pub(super) fn refused(reason: Refusal) -> LinkError {
    LinkError::Refused(match reason {
        Refusal::Unsupported => return LinkError::FirmwareTooOld,
        Refusal::Malformed => "it could not read the request",
        Refusal::OutOfRange => "a value is out of range",
        Refusal::Incomplete => "the calibration needs a walk, or a good sit and a lean back",
        Refusal::Storage => "its memory failed",
        Refusal::BadSignature => "the firmware is damaged, or was not signed with this patch's key",
        Refusal::LowBattery => "its battery is too low for an update, so charge it first",
        Refusal::OutOfOrder => "it was not ready for that",
        _ => "it gave a reason that this app does not know",
    })
}
