"""This machine's addresses on the room's network, read from its interfaces. Nothing is sent."""

import socket
from collections.abc import Iterable
from ipaddress import IPv4Address

import psutil

from coreband.errors import CorebandError

# Containers, virtual machines and VPNs have addresses that no phone in the room can reach.
_VIRTUAL = ("docker", "br-", "veth", "virbr", "vmnet", "vboxnet", "vmware", "virtualbox", "lxc")
_TUNNELS = ("tun", "tap", "utun", "wg", "ppp", "tailscale", "zt", "ipsec")
_WIRELESS = ("wl", "wi-fi", "wifi", "en0")


def names_for(host: str, *, room: bool) -> list[str]:
    """The names at which a server that listens on `host` is reached, the likeliest first."""
    if host not in {"0.0.0.0", "::"}:  # noqa: S104
        return [host]
    if not room:
        return ["localhost"]
    if addresses := room_addresses():
        return addresses
    raise CorebandError("This machine is on no network. Connect it to the room's, and try again.")


def room_addresses() -> list[str]:
    running = {name for name, stats in psutil.net_if_stats().items() if stats.isup}
    return likeliest_first(
        (name, each.address)
        for name, addresses in psutil.net_if_addrs().items()
        for each in addresses
        if name in running and each.family == socket.AF_INET
    )


def likeliest_first(interfaces: Iterable[tuple[str, str]]) -> list[str]:
    """Of (name, address) pairs, the addresses that another device might reach."""

    def doubts(interface: tuple[str, IPv4Address]) -> tuple[bool, ...]:
        name, address = interface
        virtual = name.startswith(_VIRTUAL + _TUNNELS)
        return (
            virtual,
            address.is_link_local,
            not address.is_private,
            not name.startswith(_WIRELESS),
        )

    parsed = [(name.lower(), IPv4Address(address)) for name, address in interfaces]
    return [str(address) for _, address in sorted(parsed, key=doubts) if not address.is_loopback]
