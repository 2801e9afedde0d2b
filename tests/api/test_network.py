"""The address that `serve --room` gives out."""

import pytest

from coreband.api import network
from coreband.errors import CorebandError


def test_the_rooms_wifi_comes_before_containers_and_tunnels():
    interfaces = [
        ("lo", "127.0.0.1"),
        ("docker0", "172.17.0.1"),
        ("utun3", "10.8.0.2"),
        ("eth1", "169.254.3.4"),
        ("eth0", "10.1.2.3"),
        ("Wi-Fi", "192.168.1.20"),
    ]
    ordered = ["192.168.1.20", "10.1.2.3", "169.254.3.4", "172.17.0.1", "10.8.0.2"]
    assert network.likeliest_first(interfaces) == ordered


def test_only_a_room_is_given_the_networks_address(monkeypatch):
    monkeypatch.setattr(network, "room_addresses", lambda: ["192.168.1.20", "10.1.2.3"])
    assert network.names_for("0.0.0.0", room=True) == ["192.168.1.20", "10.1.2.3"]
    assert network.names_for("0.0.0.0", room=False) == ["localhost"]
    assert network.names_for("10.1.2.3", room=True) == ["10.1.2.3"]


def test_a_room_needs_a_network(monkeypatch):
    monkeypatch.setattr(network, "room_addresses", list)
    with pytest.raises(CorebandError, match="no network"):
        network.names_for("0.0.0.0", room=True)
