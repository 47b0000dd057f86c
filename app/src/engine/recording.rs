//! A recording of raw samples that is under way. Dropping it, as a lost link does, ends it and says so.

use std::cell::RefCell;
use std::path::Path;
use std::rc::Rc;

use super::days::Days;
use super::publisher::Publisher;
use crate::link::{Client, LinkError, RawFor};
use crate::raw_recorder::RawRecorder;

pub(super) struct Recording {
    recorder: Rc<RefCell<RawRecorder>>,
    publisher: Publisher,
}

impl Recording {
    /// `None` if the file cannot be made, which the view then says.
    pub async fn start(client: &mut Client, days: &Days, path: &Path) -> Result<Option<Self>, LinkError> {
        let allowed = days.history.iter().try_for_each(|history| history.check_is_not(path));
        let recorder = match allowed.and_then(|()| RawRecorder::create(path, false)) {
            Ok(recorder) => Rc::new(RefCell::new(recorder)),
            Err(error) => {
                days.publisher.tell(Err(error));
                return Ok(None);
            }
        };
        let (sink, publisher) = (recorder.clone(), days.publisher.clone());
        client
            .stream_raw(RawFor::File, false, move |samples, _| {
                sink.borrow_mut().add(samples);
                publisher.update(|view| view.recorded_s = Some(sink.borrow().seconds()));
            })
            .await?;
        Ok(Some(Self { recorder, publisher: days.publisher.clone() }))
    }

    pub fn must_stop(&self) -> bool {
        self.recorder.borrow().must_stop()
    }
}

impl Drop for Recording {
    fn drop(&mut self) {
        self.publisher.update(|view| view.recorded_s = None);
        self.publisher.tell(self.recorder.borrow_mut().finish());
    }
}
