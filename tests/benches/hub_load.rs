//! Wearers who each send their posture once a second to five friends, through two hub processes on PostgreSQL.
//! Run it under `tests/hub/postgres.sh`. It fails if a message is lost, doubled or out of order.

#[path = "../hub/database.rs"]
mod database;
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../hub/support.rs"]
mod support;

use std::collections::HashMap;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use futures::{SinkExt, StreamExt};
use plumbline_hub_api::{Down, Id, Posture, Up};
use support::{Hub, Process, Wearer};
use tokio::net::TcpStream;
use tokio::time::{Instant, sleep_until};
use tokio_tungstenite::WebSocketStream;
use tokio_tungstenite::tungstenite::Message;
use tokio_tungstenite::tungstenite::protocol::{Role, WebSocketConfig};

const FRIENDS: usize = 5;
const SECONDS: usize = 30;
const LATEST: Duration = Duration::from_secs(20);

/// When each wearer sent each of their messages.
type Sent = Arc<Mutex<HashMap<(Id, i16), Instant>>>;

/// Sends a numbered posture each second, and returns the delays of those that came in order, with their senders.
async fn wear(id: Id, stream: std::net::TcpStream, start: Instant, sent: Sent) -> Vec<(Id, Duration)> {
    stream.set_nonblocking(true).unwrap();
    let config = WebSocketConfig::default().read_buffer_size(4096);
    let mut socket =
        WebSocketStream::from_raw_socket(TcpStream::from_std(stream).unwrap(), Role::Client, Some(config))
            .await;
    let (mut number, mut due, mut delays) = (0, HashMap::<Id, i16>::new(), Vec::new());
    while number < SECONDS || delays.len() < FRIENDS * SECONDS {
        let next = start + Duration::from_secs(number as u64);
        tokio::select! {
            () = sleep_until(if number < SECONDS { next } else { next + LATEST }) => {
                if number == SECONDS {
                    break;
                }
                // From when it was due, so that a stalled sender cannot hide a delay.
                sent.lock().unwrap().insert((id, number as i16), next);
                let up = Up::Posture(Posture { tilt_deg: number as i16, ..Posture::default() });
                socket.send(Message::text(serde_json::to_string(&up).unwrap())).await.unwrap();
                number += 1;
            }
            message = socket.next() => {
                if let Ok(Down::Posture { from, posture }) = serde_json::from_slice(&message.unwrap().unwrap().into_data()) {
                    let due = due.entry(from).or_default();
                    assert_eq!(posture.tilt_deg, *due, "a message was lost, doubled or out of order");
                    *due += 1;
                    delays.push((from, sent.lock().unwrap()[&(from, posture.tilt_deg)].elapsed()));
                }
            }
        }
    }
    delays
}

/// The most memory that it has held in MB, and the processor time that it has used in seconds.
fn usage(process: &Process) -> [f64; 2] {
    let read = |name| std::fs::read_to_string(format!("/proc/{}/{name}", process.child.id())).unwrap();
    let peak_kb: f64 =
        read("status").split("VmHWM:").nth(1).unwrap().split_whitespace().next().unwrap().parse().unwrap();
    let ticks: f64 = read("stat").split(' ').skip(13).take(2).map(|it| it.parse::<f64>().unwrap()).sum();
    [peak_kb / 1024.0, ticks / 100.0]
}

fn measure(count: usize) {
    let mut hub = Hub::start();
    assert_eq!(hub.processes.len(), 2, "run this under tests/hub/postgres.sh");
    let wearers: Vec<Wearer> = (0..count).map(|_| hub.join("Wearer")).collect();
    // Wearers take the processes by turns, so the friends at odd distances are on the other one.
    for (index, wearer) in wearers.iter().enumerate() {
        let opposite = (index < count / 2).then_some(count / 2);
        [1, 2]
            .into_iter()
            .chain(opposite)
            .for_each(|distance| wearer.befriend(&wearers[(index + distance) % count]));
    }
    let home: HashMap<Id, &str> = wearers.iter().map(|it| (it.id, &*it.address)).collect();
    let streams: Vec<_> = wearers.iter().map(|it| it.socket().0.into_inner()).collect();
    let total = |hub: &Hub, part: usize| hub.processes.iter().map(|it| usage(it)[part]).sum::<f64>();
    let (busy_before_s, sent) = (total(&hub, 1), Sent::default());

    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
    let heard =
        runtime.block_on(async {
            let start = |index: usize, now| now + Duration::from_secs_f64(1.0 + index as f64 / count as f64);
            let (now, mut order) = (Instant::now(), Vec::from_iter(0..count));
            fastrand::Rng::with_seed(1).shuffle(&mut order);
            let each = wearers.iter().zip(streams).zip(order);
            futures::future::try_join_all(each.map(|((it, stream), turn)| {
                tokio::spawn(wear(it.id, stream, start(turn, now), sent.clone()))
            }))
            .await
            .unwrap()
        });

    let mut delays = [Vec::new(), Vec::new()];
    for (wearer, heard) in wearers.iter().zip(heard) {
        heard
            .into_iter()
            .for_each(|(from, delay)| delays[usize::from(home[&from] != wearer.address)].push(delay));
    }
    let (expected, arrived) = (count * FRIENDS * SECONDS, delays[0].len() + delays[1].len());
    let cores = (total(&hub, 1) - busy_before_s) / SECONDS as f64;
    println!(
        "{count} wearers: {arrived} of {expected} arrived. Both hubs together: {:.0} MB, {cores:.2} cores",
        total(&hub, 0)
    );
    for (name, mut delays) in ["within a process (baseline)", "across processes"].into_iter().zip(delays) {
        delays.sort();
        let [median, high, worst] =
            [0.5, 0.99, 1.0].map(|share| delays[((delays.len() - 1) as f64 * share) as usize]);
        println!(
            "  {name}: {} messages, median {median:.1?}, 99% {high:.1?}, worst {worst:.1?}",
            delays.len()
        );
    }
    assert_eq!(arrived, expected, "messages were lost");
}

fn main() {
    measure(200);
    measure(2000);
}
