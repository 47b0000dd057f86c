//! Why a patch cannot be reached, in words for its wearer.

/// The cause of a failure. [`LinkError::remedy`] says what to do about it.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum LinkError {
    #[error("No Bluetooth adapter was found")]
    NoAdapter,
    #[error("Bluetooth is switched off")]
    BluetoothOff,
    #[error("Plumbline has no permission to use Bluetooth")]
    PermissionDenied,
    #[error("Plumbline is already running")]
    AlreadyRunning,
    #[error("The patch was not found")]
    NotFound,
    /// The two are not paired, and nobody has shown that they hold the patch.
    #[error("The patch is not accepting new computers")]
    PairingClosed,
    /// This computer still holds its half, which must be removed first.
    #[error("The patch has forgotten its pairing with this computer")]
    PairingLost,
    /// The patch still holds its half, and is not accepting a new pairing.
    #[error("This computer has forgotten its pairing with the patch")]
    PairingRemoved,
    /// The patch is willing, but only the system can do it.
    #[error("The patch is not paired with this computer yet")]
    PairingNeeded,
    #[error("This system does not let Plumbline remove a pairing")]
    CannotUnpair,
    #[error("The connection to the patch was lost")]
    Lost,
    #[error("Bluetooth did not answer while {0}")]
    TimedOut(&'static str),
    #[error("The patch did not answer")]
    NoAnswer,
    #[error("The patch refused: {0}")]
    Refused(&'static str),
    #[error("This app is too old for the patch")]
    AppTooOld,
    #[error("The patch's firmware is too old for this")]
    FirmwareTooOld,
    #[error("Bluetooth failed: {0}")]
    Bluetooth(String),
}

impl LinkError {
    /// What the wearer can do about it.
    pub fn remedy(&self) -> &'static str {
        match self {
            Self::NoAdapter if cfg!(target_os = "linux") => {
                "Plug in a Bluetooth LE adapter, and check that the bluetooth service is running."
            }
            Self::NoAdapter => "Plug in a Bluetooth LE adapter.",
            Self::BluetoothOff => "Switch Bluetooth on in your system settings.",
            Self::PermissionDenied if cfg!(target_os = "macos") => {
                "Allow Plumbline under System Settings, Privacy & Security, Bluetooth."
            }
            Self::PermissionDenied if cfg!(target_os = "linux") => {
                "Add your user to the bluetooth group, then log out and in again."
            }
            Self::PermissionDenied => "Allow apps to use Bluetooth in your system's privacy settings.",
            Self::AlreadyRunning => "Use the window that is open, or close it first.",
            Self::PairingClosed | Self::PairingRemoved => {
                "To pair, press the patch's reset button once or put it on the charger, then try again."
            }
            Self::PairingLost if cfg!(target_os = "linux") => {
                "Forget the patch here (`plumbline forget`), press its reset button once, and connect again."
            }
            Self::PairingLost => {
                "Remove the patch in your system's Bluetooth settings, press its reset button once, and \
                 connect again."
            }
            Self::PairingNeeded if cfg!(target_os = "macos") => {
                "Try again, and choose Connect when macOS asks about the patch."
            }
            Self::PairingNeeded if cfg!(windows) => {
                "Open Settings, Bluetooth & devices. Remove the patch if it is listed, choose Add device, \
                 and then try again."
            }
            Self::PairingNeeded => "Try again, or pair the patch in your system's Bluetooth settings.",
            Self::CannotUnpair if cfg!(target_os = "macos") => {
                "Open System Settings, Bluetooth, and choose Forget This Device beside the patch."
            }
            Self::CannotUnpair => {
                "Open Settings, Bluetooth & devices, and choose Remove device beside the patch."
            }
            Self::NotFound | Self::Lost | Self::NoAnswer => {
                "Bring the patch close to this computer and check that it is charged."
            }
            Self::TimedOut(_) | Self::Bluetooth(_) => "If this goes on, switch Bluetooth off and on again.",
            Self::Refused(_) => "Nothing was changed. Try again.",
            Self::AppTooOld => "Update the Plumbline app.",
            Self::FirmwareTooOld => "Update the patch's firmware.",
        }
    }

    /// The cause and the remedy together.
    pub fn explained(&self) -> String {
        format!("{self}. {}", self.remedy())
    }

    /// Passes over a patch's "no", which leaves the link sound.
    pub fn unless_refusal(self) -> Result<(), Self> {
        if matches!(self, Self::Refused(_) | Self::FirmwareTooOld) { Ok(()) } else { Err(self) }
    }

    /// The patch is in reach, but stays shut until the wearer pairs it.
    pub fn is_about_pairing(&self) -> bool {
        matches!(self, Self::PairingClosed | Self::PairingLost | Self::PairingRemoved | Self::PairingNeeded)
    }

    /// The fault lies with this computer's Bluetooth, so no patch at all can be reached.
    pub fn is_radio_unavailable(&self) -> bool {
        matches!(self, Self::NoAdapter | Self::BluetoothOff | Self::PermissionDenied | Self::AlreadyRunning)
    }
}
