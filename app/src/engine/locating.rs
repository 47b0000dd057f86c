//! Watches a calibration's walk, to tell if the patch is on an arm or a leg.

use plumbline_core::calibration::Step;
use plumbline_core::live::Live;
use plumbline_motion::location::Walk;

use super::publisher::Publisher;
use crate::analysis::location::on_a_limb;
use crate::link::{Client, LinkError, RawFor};

#[derive(Default)]
pub(super) struct Locating {
    walking: bool,
}

impl Locating {
    pub async fn keep(
        &mut self,
        client: &mut Client,
        live: &Live,
        publisher: &Publisher,
    ) -> Result<(), LinkError> {
        let walking = live.calibrating.is_some_and(|it| it.step == Step::Walk && it.state.is_running());
        if std::mem::replace(&mut self.walking, walking) == walking {
            return Ok(());
        }
        if !walking {
            return client.stop_raw(RawFor::Location).await;
        }
        publisher.update(|view| view.misplaced_on = None);
        let (mut walk, publisher) = (Walk::default(), publisher.clone());
        let judged = client.stream_raw(RawFor::Location, true, move |samples, _| {
            let before = walk.gaits.len();
            samples.iter().for_each(|sample| walk.handle(&sample.into()));
            if walk.gaits.len() > before {
                publisher.update(|view| view.misplaced_on = on_a_limb(&walk.gaits));
            }
        });
        judged.await
    }
}
