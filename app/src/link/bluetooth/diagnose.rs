//! Works out from btleplug's errors what has really gone wrong.

use crate::link::error::LinkError;

/// On Linux most causes arrive as opaque D-Bus errors, which only their names tell apart.
const SIGNS: &[(&str, LinkError)] = &[
    ("org.freedesktop.DBus.Error.AccessDenied", LinkError::PermissionDenied),
    ("org.bluez.Error.NotReady", LinkError::BluetoothOff),
    // The system has no D-Bus, or no bluetoothd on it.
    ("org.freedesktop.DBus.Error.FileNotFound", LinkError::NoAdapter),
    ("org.freedesktop.DBus.Error.NoServer", LinkError::NoAdapter),
    ("org.freedesktop.DBus.Error.ServiceUnknown", LinkError::NoAdapter),
    ("org.freedesktop.DBus.Error.NameHasNoOwner", LinkError::NoAdapter),
    ("org.freedesktop.DBus.Error.Spawn", LinkError::NoAdapter),
    ("org.freedesktop.systemd1.", LinkError::NoAdapter),
    ("Failed to activate service", LinkError::NoAdapter),
    ("org.freedesktop.DBus.Error.UnknownObject", LinkError::Lost),
    ("Not connected", LinkError::Lost),
    ("le-connection-abort-by-local", LinkError::Lost),
    ("org.bluez.Error.Authentication", LinkError::PairingNeeded),
    // Newer versions of BlueZ, and macOS, name a patch that has lost its key.
    ("connection-key-missing", LinkError::PairingLost),
    ("Peer removed pairing information", LinkError::PairingLost),
];

impl From<btleplug::Error> for LinkError {
    fn from(error: btleplug::Error) -> Self {
        match error {
            btleplug::Error::PermissionDenied => Self::PermissionDenied,
            btleplug::Error::NoAdapterAvailable => Self::NoAdapter,
            btleplug::Error::DeviceNotFound => Self::NotFound,
            btleplug::Error::NotConnected => Self::Lost,
            btleplug::Error::TimedOut(_) => Self::TimedOut("connecting"),
            other => diagnose(&other),
        }
    }
}

pub(super) fn diagnose(error: &impl std::error::Error) -> LinkError {
    let details = format!("{error:?}");
    tracing::debug!(details, "Bluetooth error");
    let known = SIGNS.iter().find(|(sign, _)| details.contains(sign));
    known.map_or_else(|| LinkError::Bluetooth(error.to_string()), |(_, cause)| cause.clone())
}
