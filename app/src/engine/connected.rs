//! Serves one connection: the live stream, the window's requests, the clock and the sync.

use std::cell::Cell;
use std::rc::Rc;
use std::time::Duration;

use jiff::ZonedDateTime;
use jiff::civil::Date;
use plumbline_core::live::Live;
use plumbline_core::transitions::TeachingState;
use tokio::sync::mpsc::UnboundedReceiver;
use tokio::time::{Instant, sleep_until};

use super::adapting::Adapting;
use super::days::Days;
use super::exercising::Exercising;
use super::locating::Locating;
use super::messages::{Exercise, Intent, LinkState, PatchView, SyncState, UpdateState};
use super::recording::Recording;
use super::spine::{Duty, Post};
use super::updating::Updating;
use crate::history::HistoryError;
use crate::link::{Client, Found, LinkError, RawFor};
use crate::sync::{SyncError, Syncer};

/// Telling the patch the time this often corrects its drift.
const CLOCK_EVERY_S: i64 = 3600;
/// How soon to try again when the history cannot be written.
const SYNC_RETRY: Duration = Duration::from_secs(30);

pub(super) struct Connected<'a> {
    client: &'a mut Client,
    days: &'a Days,
    updating: &'a mut Updating,
    patch: PatchView,
    live: Rc<Cell<Live>>,
    /// Whether the sensor was faulty, and a movement just learnt, when the facts were last asked for.
    facts_asked_at: Option<(bool, bool)>,
    syncer: Syncer,
    clip_syncer: Syncer,
    synced: u32,
    sync_after: Instant,
    clock_set: ZonedDateTime,
    reviewed_on: Option<Date>,
    recording: Option<Recording>,
    exercising: Option<Exercising<'a>>,
    locating: Locating,
    duty: Duty,
}

impl<'a> Connected<'a> {
    pub async fn start(
        client: &'a mut Client,
        found: &Found,
        days: &'a Days,
        post: &Rc<Post>,
        updating: &'a mut Updating,
    ) -> Result<Self, LinkError> {
        let clock_set = days.clock.now();
        set_clock(client, &clock_set).await?;
        let (settings, calibration) = (client.settings().await?, client.calibration().await?);
        let patch = PatchView {
            name: found.name.clone(),
            firmware: client.info.firmware.to_string(),
            settings,
            calibration,
        };
        days.publisher.update(|view| (view.link, view.patch) = (LinkState::Connected, Some(patch.clone())));

        let live = Rc::new(Cell::new(Live::default()));
        let (publisher, latest) = (days.publisher.clone(), live.clone());
        client
            .stream_live(move |live| {
                latest.set(live);
                publisher.update(|view| view.live = Some(live));
            })
            .await?;
        Ok(Self {
            duty: Duty::start(post.clone(), found.clone(), client).await?,
            client,
            days,
            updating,
            patch,
            live,
            facts_asked_at: None,
            syncer: Syncer::default(),
            clip_syncer: Syncer::of_clips(),
            synced: 0,
            sync_after: Instant::now(),
            clock_set,
            reviewed_on: None,
            recording: None,
            exercising: None,
            locating: Locating::default(),
        })
    }

    /// Runs until the link fails, or until an intent ends it. `None` means that the app is closing.
    pub async fn serve(
        mut self,
        intents: &mut UnboundedReceiver<Intent>,
    ) -> Result<Option<Intent>, LinkError> {
        self.keep_facts().await?;
        self.updating.reconnected(&self.patch.firmware, &self.days.publisher);
        loop {
            if self.days.replaced.take() {
                (self.syncer, self.clip_syncer) = (Syncer::default(), Syncer::of_clips());
            }
            if self.recording.as_ref().is_some_and(Recording::must_stop) {
                self.handle(&Intent::StopRecording).await?;
            }
            let Live { next_record, next_clip, .. } = self.live.get();
            let behind = self.days.history.is_some()
                && (self.syncer.is_behind(next_record)
                    || next_clip > 0 && self.clip_syncer.is_behind(next_clip));
            tokio::select! {
                biased;
                intent = intents.recv() => match intent {
                    Some(Intent::FactoryReset) => if self.erase().await? { return Ok(Some(Intent::ForgetPatch)) },
                    Some(intent) if !intent.ends_the_connection() => self.handle(&intent).await?,
                    ending => return Ok(ending),
                },
                () = sleep_until(self.sync_after), if behind => self.sync_batch().await?,
                () = tokio::task::yield_now(), if self.updating.is_sending() => {
                    self.updating.send_piece(self.client, &self.days.publisher).await?;
                }
                () = self.duty.post.changed() => {}
                heard = self.client.listen() => heard?,
            }
            if self.duty.keep(self.client, self.live.get().battery).await? {
                self.patch.calibration = self.client.calibration().await?;
                self.days.publisher.update(|view| view.patch = Some(self.patch.clone()));
            }
            if let Some(exercising) = &mut self.exercising
                && !exercising.keep(self.client).await?
            {
                self.handle(&Intent::Exercise(Exercise::Stop)).await?;
            }
            self.locating
                .keep(self.client, &self.live.get(), &self.days.publisher)
                .await
                .or_else(LinkError::unless_refusal)?;
            self.keep_clock().await?;
            self.keep_facts().await?;
        }
    }

    async fn handle(&mut self, intent: &Intent) -> Result<(), LinkError> {
        let outcome = self.carry_out(intent).await;
        self.days.publisher.update(|view| view.patch = Some(self.patch.clone()));
        self.days.publisher.conclude(intent, outcome.as_ref().map_err(LinkError::explained).copied());
        outcome.or_else(LinkError::unless_refusal)
    }

    async fn carry_out(&mut self, intent: &Intent) -> Result<(), LinkError> {
        match *intent {
            Intent::ChangeSettings(wanted) => self.adapting().obey(wanted).await?,
            Intent::UndoChange(index) => self.adapting().undo(index).await?,
            Intent::Snooze(minutes) => self.client.snooze(minutes).await?,
            Intent::Record(ref path) if self.recording.is_none() => {
                self.recording = Recording::start(self.client, self.days, path).await?
            }
            Intent::StopRecording => {
                self.recording = None;
                self.client.stop_raw(RawFor::File).await?;
            }
            Intent::Exercise(ref wanted) => {
                self.exercising.take().into_iter().for_each(Exercising::end);
                self.exercising = Exercising::start(self.client, self.days, wanted).await?;
            }
            Intent::UpdateFirmware(ref path) => self.updating.start(path, &self.days.publisher),
            Intent::CancelUpdate if self.updating.is_sending() => {
                self.updating.stop(UpdateState::None, &self.days.publisher)
            }
            Intent::Realign => self.client.realign().await?,
            Intent::Teach(event) => self.client.teach(event).await?,
            Intent::CancelTeaching => self.client.cancel_teaching().await?,
            Intent::Correct(activity) => {
                self.client.correct_activity(activity).await?;
                self.facts_asked_at = None;
            }
            Intent::ForgetTailoring => {
                self.client.forget_tailoring().await?;
                self.facts_asked_at = None;
            }
            Intent::TestBuzz => self.client.test_buzz().await?,
            Intent::StartStep(step) => self.client.start_step(step).await?,
            Intent::CancelCalibration => self.client.cancel_calibration().await?,
            Intent::FinishCalibration(placement) => {
                self.patch.calibration = self.client.finish_calibration(placement).await?;
                self.duty.introduce(self.client).await?;
            }
            _ => {}
        }
        Ok(())
    }

    fn adapting(&mut self) -> Adapting<'_> {
        Adapting { client: self.client, days: self.days, settings: &mut self.patch.settings }
    }

    /// Once a day, when the history is up to date.
    async fn review_feedback(&mut self) -> Result<(), LinkError> {
        let today = self.days.clock.now().date();
        if self.reviewed_on.replace(today) != Some(today) {
            self.adapting().review().await.or_else(LinkError::unless_refusal)?;
            self.days.publisher.update(|view| view.patch = Some(self.patch.clone()));
        }
        Ok(())
    }

    /// Returns whether the patch was erased. It is not, unless its log is safe in the history.
    async fn erase(&mut self) -> Result<bool, LinkError> {
        let erased = async {
            let history =
                self.days.history.as_ref().ok_or(HistoryError::Inaccessible("it is not open".to_owned()))?;
            Syncer::run(self.client, history, |_| {}).await?;
            self.days.refresh();
            Ok(self.client.factory_reset().await?)
        };
        let Err(error): Result<(), SyncError> = erased.await else {
            self.days.publisher.tell(Ok("The patch has been erased. Your history is still here".into()));
            return Ok(true);
        };
        self.days
            .publisher
            .conclude(&Intent::FactoryReset, Err(format!("The reset was not confirmed. {error}")));
        if let SyncError::Link(error) = error { error.unless_refusal().map(|()| false) } else { Ok(false) }
    }

    /// Asks for what the live state does not carry: on connecting, and whenever it hints at a change.
    async fn keep_facts(&mut self) -> Result<(), LinkError> {
        let live = self.live.get();
        let hints =
            Some((live.sensor_fault, live.teaching.is_some_and(|it| it.state == TeachingState::Learnt)));
        if std::mem::replace(&mut self.facts_asked_at, hints) != hints {
            let (health, tailoring) =
                (if_known(self.client.health().await)?, if_known(self.client.tailoring().await)?);
            self.days.publisher.update(|view| (view.health, view.tailoring) = (health, tailoring));
        }
        Ok(())
    }

    async fn keep_clock(&mut self) -> Result<(), LinkError> {
        let now = self.days.clock.now();
        let since_s = now.timestamp().as_second() - self.clock_set.timestamp().as_second();
        if !(0..CLOCK_EVERY_S).contains(&since_s) || now.offset() != self.clock_set.offset() {
            set_clock(self.client, &now).await?;
            self.clock_set = now;
        }
        Ok(())
    }

    async fn sync_batch(&mut self) -> Result<(), LinkError> {
        let Some(history) = &self.days.history else { return Ok(()) };
        let syncer = if self.syncer.is_behind(self.live.get().next_record) {
            &mut self.syncer
        } else {
            &mut self.clip_syncer
        };
        match syncer.step(self.client, history).await {
            Ok(None) => {}
            Ok(Some(progress)) if progress.left == 0 => {
                self.synced = 0;
                self.days.publisher.update(|view| view.history_error = None);
                self.days.refresh();
                self.review_feedback().await?;
                self.days.publisher.update(|view| view.sync = SyncState::UpToDate);
            }
            Ok(Some(progress)) => {
                self.synced = self.synced.saturating_add(progress.stored);
                let (done, total) = (self.synced, self.synced.saturating_add(progress.left));
                self.days.publisher.update(|view| view.sync = SyncState::Fetching { done, total });
            }
            Err(SyncError::History(error)) => self.pause_sync(error.to_string()),
            Err(SyncError::Link(error)) => {
                error.clone().unless_refusal()?;
                self.pause_sync(format!("History cannot be fetched. {error}."));
            }
        }
        // A virtual patch answers at once, which would keep the engine's other task from running.
        tokio::task::yield_now().await;
        Ok(())
    }

    fn pause_sync(&mut self, cause: String) {
        self.sync_after = Instant::now() + SYNC_RETRY;
        self.days.publisher.update(|view| (view.history_error, view.sync) = (Some(cause), SyncState::NotYet));
    }
}

/// A patch whose flash has failed cannot log the time, but it can still coach.
async fn set_clock(client: &mut Client, now: &ZonedDateTime) -> Result<(), LinkError> {
    client.set_clock(now).await.or_else(LinkError::unless_refusal)
}

/// An older patch refuses what it has never heard of.
fn if_known<T>(answer: Result<T, LinkError>) -> Result<Option<T>, LinkError> {
    answer.map(Some).or_else(|error| error.unless_refusal().map(|()| None))
}
