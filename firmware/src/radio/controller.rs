//! The Bluetooth controller, as the radio needs it.

use bt_hci::ControllerToHostPacket;
use bt_hci::cmd::le::LeReadLocalSupportedFeatures;
use bt_hci::cmd::{self, AsyncCmd, SyncCmd};
use bt_hci::controller::{Controller as Hci, ControllerCmdAsync, ControllerCmdSync};
use bt_hci::data::{AclPacket, IsoPacket, SyncPacket};

/// Nordic's controller on the board, and any HCI transport on a PC.
pub trait Controller: trouble_host::Controller + ControllerCmdSync<LeReadLocalSupportedFeatures> {}

impl<C: trouble_host::Controller + ControllerCmdSync<LeReadLocalSupportedFeatures>> Controller for C {}

/// The host consumes its controller. Lending it lets a host that has failed be built again.
pub(super) struct Lent<'a, C>(pub &'a C);

impl<C: Hci> embedded_io::ErrorType for Lent<'_, C> {
    type Error = C::Error;
}

impl<C: Hci> Hci for Lent<'_, C> {
    type Buffer<'a> = C::Buffer<'a>;

    fn alloc_buf(&self) -> Result<Self::Buffer<'_>, C::Error> {
        self.0.alloc_buf()
    }

    fn write_acl_data(&self, packet: &AclPacket) -> impl Future<Output = Result<(), C::Error>> {
        self.0.write_acl_data(packet)
    }

    fn write_sync_data(&self, packet: &SyncPacket) -> impl Future<Output = Result<(), C::Error>> {
        self.0.write_sync_data(packet)
    }

    fn write_iso_data(&self, packet: &IsoPacket) -> impl Future<Output = Result<(), C::Error>> {
        self.0.write_iso_data(packet)
    }

    fn read<'a>(
        &self,
        buffer: &'a mut Self::Buffer<'_>,
    ) -> impl Future<Output = Result<ControllerToHostPacket<'a>, C::Error>> {
        self.0.read(buffer)
    }
}

impl<T: SyncCmd + ?Sized, C: ControllerCmdSync<T>> ControllerCmdSync<T> for Lent<'_, C> {
    fn exec(&self, command: &T) -> impl Future<Output = Result<T::Return, cmd::Error<C::Error>>> {
        self.0.exec(command)
    }
}

impl<T: AsyncCmd + ?Sized, C: ControllerCmdAsync<T>> ControllerCmdAsync<T> for Lent<'_, C> {
    fn exec(&self, command: &T) -> impl Future<Output = Result<(), cmd::Error<C::Error>>> {
        self.0.exec(command)
    }
}
