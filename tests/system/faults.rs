//! A radio that fails in the ways that real ones do.

use std::cell::{Cell, RefCell};
use std::future::pending;
use std::rc::Rc;
use std::time::Duration;

use async_trait::async_trait;
use plumbline::link::{Connection, Found, LinkError, Radio};
use plumbline::virtual_patch::{VirtualPatch, VirtualRadio};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Call {
    Scan,
    Connect,
    Send,
    Receive,
    Close,
}

pub type Tamper = fn(&mut Vec<u8>);

#[derive(Default)]
pub struct Faults {
    /// These calls never return.
    pub hanging: RefCell<Vec<Call>>,
    pub unavailable: RefCell<Option<LinkError>>,
    /// The share of packets that vanish, each way.
    pub loss: Cell<f64>,
    /// The link drops once this many packets have been carried.
    pub cut_at: Cell<Option<u32>>,
    pub carried: Cell<u32>,
    pub tamper_sent: Cell<Option<Tamper>>,
    pub tamper_received: Cell<Option<Tamper>>,
    pub unpaired: RefCell<Vec<String>>,
}

impl Faults {
    async fn enter(&self, call: Call) -> Result<(), LinkError> {
        if self.hanging.borrow().contains(&call) {
            pending::<()>().await;
        }
        if self.cut_at.get().is_some_and(|cut_at| self.carried.get() >= cut_at) {
            return Err(LinkError::Lost);
        }
        self.unavailable.borrow().clone().map_or(Ok(()), Err)
    }
}

/// Hears each patch under the address of its name.
pub struct FaultyRadio {
    pub patches: Vec<VirtualPatch>,
    pub mtu: usize,
    pub faults: Rc<Faults>,
}

impl FaultyRadio {
    pub fn new(patch: &VirtualPatch) -> Self {
        Self { patches: vec![patch.clone()], mtu: 247, faults: Rc::default() }
    }
}

pub fn found(name: &str) -> Found {
    Found { address: name.to_owned(), name: name.to_owned(), signal_dbm: None }
}

#[async_trait(?Send)]
impl Radio for FaultyRadio {
    async fn scan(&mut self, _: Duration) -> Result<Vec<Found>, LinkError> {
        self.faults.enter(Call::Scan).await?;
        Ok(self.patches.iter().map(|patch| found(&patch.name())).collect())
    }

    async fn unpair(&mut self, address: &str) -> Result<(), LinkError> {
        self.faults.unpaired.borrow_mut().push(address.to_owned());
        Ok(())
    }

    async fn connect(&mut self, address: &str) -> Result<Box<dyn Connection>, LinkError> {
        self.faults.enter(Call::Connect).await?;
        let patch = self.patches.iter().find(|patch| patch.name() == address).ok_or(LinkError::NotFound)?;
        let mut radio = VirtualRadio::new(patch.clone()).with_mtu(self.mtu);
        let inner = radio.connect(&radio.found().address).await?;
        Ok(Box::new(FaultyLink {
            inner,
            faults: self.faults.clone(),
            rng: fastrand::Rng::with_seed(self.faults.carried.get().into()),
        }))
    }
}

struct FaultyLink {
    inner: Box<dyn Connection>,
    faults: Rc<Faults>,
    rng: fastrand::Rng,
}

impl FaultyLink {
    fn carries(&mut self) -> bool {
        self.faults.carried.update(|carried| carried + 1);
        self.rng.f64() >= self.faults.loss.get()
    }
}

#[async_trait(?Send)]
impl Connection for FaultyLink {
    fn max_packet(&self) -> usize {
        self.inner.max_packet()
    }

    async fn send(&mut self, packet: &[u8]) -> Result<(), LinkError> {
        assert!(packet.len() <= self.max_packet());
        self.faults.enter(Call::Send).await?;
        let mut packet = packet.to_vec();
        self.faults.tamper_sent.get().inspect(|tamper| tamper(&mut packet));
        if self.carries() { self.inner.send(&packet).await } else { Ok(()) }
    }

    async fn receive(&mut self) -> Result<Vec<u8>, LinkError> {
        loop {
            self.faults.enter(Call::Receive).await?;
            let mut packet = self.inner.receive().await?;
            assert!(packet.len() <= self.max_packet());
            self.faults.tamper_received.get().inspect(|tamper| tamper(&mut packet));
            if self.carries() {
                return Ok(packet);
            }
        }
    }

    async fn close(&mut self) {
        self.faults.enter(Call::Close).await.ok();
        self.inner.close().await;
    }
}
