//! Where a hub is, and whether it is safe to talk to.

use std::net::IpAddr;

use anyhow::{Context, bail, ensure};
use ureq::http::Uri;

const MOST_BYTES: usize = 300;

/// An `http` or `https` URL with no slash at its end.
#[derive(Debug, Clone, PartialEq)]
pub struct Address(String);

impl Address {
    /// Without a scheme it means HTTPS, or HTTP on this computer.
    pub fn parse(text: &str, allow_plain: bool) -> anyhow::Result<Self> {
        let (text, hint) = (text.trim(), "a hub’s address looks like https://hub.example.org");
        let (scheme, rest) = text.split_once("://").unwrap_or(("", text));
        ensure!(text.len() <= MOST_BYTES && !rest.contains(['@', '?', '#']), hint);
        let uri: Uri = format!("http://{rest}").parse().ok().context(hint)?;
        let (host, authority) =
            uri.host().filter(|host| !host.is_empty()).zip(uri.authority()).context(hint)?;
        ensure!(authority.as_str() == host || uri.port_u16().is_some(), hint);
        let is_loopback = host.eq_ignore_ascii_case("localhost")
            || host.trim_matches(['[', ']']).parse().is_ok_and(|ip: IpAddr| ip.is_loopback());
        let scheme = match scheme.to_ascii_lowercase().as_str() {
            "" | "http" if is_loopback => "http",
            "" | "https" => "https",
            "http" if allow_plain => "http",
            "http" => bail!(
                "plain HTTP lets others on the network read your data. Use the hub’s https:// address, or turn on “Allow plain HTTP”"
            ),
            _ => bail!(hint),
        };
        Ok(Self(format!("{scheme}://{authority}{}", uri.path().trim_end_matches('/'))))
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}
