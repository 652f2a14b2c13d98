//! IP and socket addresses.

use core::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV4, SocketAddrV6};

use super::parsed::ordered;

ordered!("{}": IpAddr);
ordered!("{}": Ipv4Addr);
ordered!("{}": Ipv6Addr);
ordered!("{}": SocketAddrV4);
ordered!("{}": SocketAddrV6,
    /// The text has no place for a flow label.
    fn is_exact(&self) -> bool {
        self.flowinfo() == 0
    }
);
ordered!("{}": SocketAddr,
    fn is_exact(&self) -> bool {
        match self {
            Self::V4(_) => true,
            Self::V6(address) => address.is_exact(),
        }
    }
);
