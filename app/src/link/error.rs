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

    /// The fault lies with this computer's Bluetooth, so no patch at all can be reached.
    pub fn is_radio_unavailable(&self) -> bool {
        matches!(self, Self::NoAdapter | Self::BluetoothOff | Self::PermissionDenied | Self::AlreadyRunning)
    }
}
