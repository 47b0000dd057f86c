//! Counts the packets in which a day of history syncs, beside a sync of one record a request.
//!
//! `cargo test --workspace --bench sync_packets`

use std::cell::Cell;
use std::process::ExitCode;
use std::rc::Rc;
use std::time::Duration;

use async_trait::async_trait;
use futures::executor::block_on;
use jiff::{ToSpan, ZonedDateTime};
use plumbline::clock::reading_of;
use plumbline::history::History;
use plumbline::link::{Client, Connection, Found, LinkError, Radio};
use plumbline::sync::Syncer;
use plumbline::virtual_patch::{Playback, VirtualPatch, VirtualRadio, blank_flash, mount};
use plumbline_core::log::{Bands, Content, Minute};
use plumbline_core::reading::Activity;

const TARGET_PACKETS: u32 = 150;

/// Counts every packet, both ways.
struct Counted<T>(T, Rc<Cell<u32>>);

#[async_trait(?Send)]
impl Radio for Counted<VirtualRadio> {
    async fn scan(&mut self, duration: Duration) -> Result<Vec<Found>, LinkError> {
        self.0.scan(duration).await
    }

    async fn connect(&mut self, address: &str) -> Result<Box<dyn Connection>, LinkError> {
        Ok(Box::new(Counted(self.0.connect(address).await?, self.1.clone())))
    }
}

#[async_trait(?Send)]
impl Connection for Counted<Box<dyn Connection>> {
    fn max_packet(&self) -> usize {
        self.0.max_packet()
    }

    async fn send(&mut self, packet: &[u8]) -> Result<(), LinkError> {
        self.1.update(|count| count + 1);
        self.0.send(packet).await
    }

    async fn receive(&mut self) -> Result<Vec<u8>, LinkError> {
        self.0.receive().await.inspect(|_| self.1.update(|count| count + 1))
    }

    async fn close(&mut self) {
        self.0.close().await;
    }
}

/// A month into a boot, with three states, a slouch, a buzz and steps in every minute, a clock each hour, and tilts every three.
fn busy_day(hours: u32) -> anyhow::Result<VirtualPatch> {
    let mut minute = Minute::default();
    for activity in [Activity::Sitting, Activity::Standing, Activity::Walking] {
        minute.activity_s[activity as usize] = 20;
    }
    (minute.good_s, minute.poor_s, minute.steps, minute.slouches, minute.buzzes, minute.answered) =
        (25, 15, 37, 1, 1, 1);
    minute.answer_s = 4;
    let start: ZonedDateTime = "2026-03-02T00:00+01:00[Europe/Amsterdam]".parse()?;
    let mut store = mount(blank_flash())?;
    for index in 0..hours * 60 {
        let uptime_s = 30 * 86_400 + index * 60;
        if index % 60 == 0 {
            let now = start.checked_add(i64::from(index).minutes())?;
            block_on(store.append(uptime_s, Content::Clock(reading_of(&now))))?;
        }
        block_on(store.append(uptime_s, Content::Minute(minute)))?;
        if index % 180 == 179 {
            let seconds = [4000, 3000, 2000, 900, 400, 200, 100, 60, 40, 30, 20, 10, 40];
            block_on(store.append(uptime_s, Content::Bands(Bands { pitch_s: seconds, roll_s: seconds })))?;
        }
    }
    Ok(VirtualPatch::new("Patch", store.into_flash(), Playback::new(std::iter::empty()), 1.0)?)
}

/// From the greeting to the last chunk.
async fn packets(
    hours: u32,
    mtu: usize,
    sync: impl AsyncFnOnce(&mut Client) -> anyhow::Result<u32>,
) -> anyhow::Result<u32> {
    let radio = VirtualRadio::new(busy_day(hours)?).with_mtu(mtu);
    let (address, count) = (radio.found().address, Rc::new(Cell::new(0)));
    let records = sync(&mut Client::connect(&mut Counted(radio, count.clone()), &address).await?).await?;
    anyhow::ensure!(records == hours * 61 + hours / 3, "only {records} records arrived");
    Ok(count.get())
}

async fn batched(client: &mut Client) -> anyhow::Result<u32> {
    Ok(Syncer::run(client, &History::in_memory()?, |_| {}).await?)
}

/// The baseline takes one record from each answer, as reading a characteristic would.
async fn one_by_one(client: &mut Client) -> anyhow::Result<u32> {
    let mut next = 0;
    loop {
        client.ask_for_log(next, 1).await?;
        next += 1;
        if client.next_chunk().await?.is_none_or(|chunk| next >= chunk.end) {
            return Ok(next);
        }
    }
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> anyhow::Result<ExitCode> {
    println!("Packets, both ways, to sync one busy day (target: {TARGET_PACKETS} at an MTU of 247)");
    println!("hours worn  MTU 247  MTU 185  MTU 23  a record a request, MTU 247");
    let mut met = true;
    for hours in [16, 24] {
        let large = packets(hours, 247, batched).await?;
        let (medium, small) = (packets(hours, 185, batched).await?, packets(hours, 23, batched).await?);
        println!(
            "{hours:>10}  {large:>7}  {medium:>7}  {small:>6}  {:>7}",
            packets(hours, 247, one_by_one).await?
        );
        met &= large <= TARGET_PACKETS;
    }
    Ok(if met { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
