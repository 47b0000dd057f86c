//! Waits for a computer to connect.

use embassy_time::{Duration, Instant, with_deadline, with_timeout};
use plumbline_core::protocol::SERVICE_UUID;
use trouble_host::prelude::*;

use super::timing::{FAST_ADVERTISING_INTERVAL_US, SLOW_ADVERTISING_INTERVAL_US};

/// Covers the controller's start, with the making of its keys.
const CONTROLLER_PATIENCE: Duration = Duration::from_secs(10);

/// Advertises fast until `fast_until`, and slowly from then on. `None` if the controller fails.
pub(super) async fn accept<'stack, C: Controller>(
    stack: &'stack Stack<'_, C, DefaultPacketPool>,
    name: &str,
    fast_until: Instant,
    on_air: &mut impl FnMut(),
) -> Option<Connection<'stack, DefaultPacketPool>> {
    let (mut advert, mut response) = ([0; 31], [0; 31]);
    let contents = [
        AdStructure::Flags(LE_GENERAL_DISCOVERABLE | BR_EDR_NOT_SUPPORTED),
        AdStructure::CompleteServiceUuids128(&[SERVICE_UUID.to_le_bytes()]),
    ];
    let advert_length = AdStructure::encode_slice(&contents, &mut advert).ok()?;
    let name = [AdStructure::CompleteLocalName(name.as_bytes())];
    let response_length = AdStructure::encode_slice(&name, &mut response).ok()?;
    let mut peripheral = stack.peripheral();
    loop {
        let fast = Instant::now() < fast_until;
        let interval_us = if fast { FAST_ADVERTISING_INTERVAL_US } else { SLOW_ADVERTISING_INTERVAL_US };
        let interval = Duration::from_micros(interval_us.into());
        let parameters =
            AdvertisementParameters { interval_min: interval, interval_max: interval, ..Default::default() };
        let advertisement = Advertisement::ConnectableScannableUndirected {
            adv_data: &advert[..advert_length],
            scan_data: &response[..response_length],
        };
        let started =
            with_timeout(CONTROLLER_PATIENCE, peripheral.advertise(&parameters, advertisement)).await;
        let Ok(Ok(advertiser)) = started else {
            // A computer that connects just as the interval changes makes the controller refuse.
            return peripheral.try_accept();
        };
        on_air();
        if !fast {
            return advertiser.accept().await.ok();
        }
        if let Ok(accepted) = with_deadline(fast_until, advertiser.accept()).await {
            return accepted.ok();
        }
    }
}
