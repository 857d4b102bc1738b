"""BlueZ, as far as Qt uses it, on the private bus in DBUS_SYSTEM_BUS_ADDRESS.

Usage: fake_bluez.py WORLD.json. Each line of standard input is a JSON list of a device's index, the name of one of its
methods, and arguments; the index "adapter" is the adapter. Each line of standard output is a JSON event.
"""
import json
import os
import sys

import dbus
import dbus.service
from dbus.mainloop.glib import DBusGMainLoop
from gi.repository import GLib

import fake_devices
from fake_devices import long_uuid, report

PROPERTIES = "org.freedesktop.DBus.Properties"
MANAGER = "org.freedesktop.DBus.ObjectManager"
ADAPTER, DEVICE, SERVICE, CHARACTERISTIC, DESCRIPTOR = (
    f"org.bluez.{name}1" for name in ("Adapter", "Device", "GattService", "GattCharacteristic", "GattDescriptor"))


def refusal(name, text=None):
    return dbus.DBusException(text or name, name=f"org.bluez.Error.{name}")


class Root(dbus.service.Object):
    def __init__(self, bus):
        super().__init__(bus, "/")
        self.nodes = {}
        self.agents = AgentManager(bus)

    @dbus.service.method(MANAGER, out_signature="a{oa{sa{sv}}}")
    def GetManagedObjects(self):
        return {path: {node.interface: node.values} for path, node in self.nodes.items()}

    @dbus.service.signal(MANAGER, "oa{sa{sv}}")
    def InterfacesAdded(self, path, interfaces):
        pass

    @dbus.service.signal(MANAGER, "oas")
    def InterfacesRemoved(self, path, interfaces):
        pass


class AgentManager(dbus.service.Object):
    def __init__(self, bus):
        super().__init__(bus, "/org/bluez")
        self.agents = {}

    @dbus.service.method("org.bluez.AgentManager1", "os", sender_keyword="sender")
    def RegisterAgent(self, path, capability, sender):
        if sender in self.agents:
            raise refusal("AlreadyExists")
        self.agents[sender] = path
        report("agent", capability=capability)

    @dbus.service.method("org.bluez.AgentManager1", "o", sender_keyword="sender")
    def UnregisterAgent(self, path, sender):
        self.agents.pop(sender)
        report("agent gone")

    def ask(self, sender, method, signature, arguments, answered):
        self.connection.call_async(sender, self.agents[sender], "org.bluez.Agent1", method, signature, arguments,
                                   lambda *_: answered(True), lambda _: answered(False))


class Node(dbus.service.Object):
    def __init__(self, root, path, interface, **values):
        super().__init__(root.connection, path)
        self.root, self.path, self.interface, self.values = root, path, interface, values

    def add(self):
        if self.path not in self.root.nodes:
            self.root.nodes[self.path] = self
            self.root.InterfacesAdded(self.path, {self.interface: self.values})
        return self

    def remove(self):
        for path in sorted((path for path in self.root.nodes if path.startswith(self.path)), reverse=True):
            self.root.InterfacesRemoved(path, [self.root.nodes.pop(path).interface])

    def change(self, **values):
        self.values.update(values)
        self.PropertiesChanged(self.interface, values, [])

    @dbus.service.method(PROPERTIES, "ss", "v")
    def Get(self, interface, name):
        if name not in self.values:
            raise refusal("InvalidArguments")
        return self.values[name]

    @dbus.service.signal(PROPERTIES, "sa{sv}as")
    def PropertiesChanged(self, interface, changed, invalidated):
        pass


class Adapter(Node):
    def __init__(self, root, number, powered):
        super().__init__(root, f"/org/bluez/hci{number}", ADAPTER, Address=f"02:00:00:00:FF:0{number}",
                         Powered=powered, Discovering=False)
        self.devices = []
        self.scans = True

    @dbus.service.method(ADAPTER, "a{sv}")
    def SetDiscoveryFilter(self, wanted):
        pass

    @dbus.service.method(ADAPTER)
    def StartDiscovery(self):
        if not self.scans:
            raise refusal("Failed")
        self.change(Discovering=True)
        self.advertise()
        GLib.timeout_add(100, self.advertise)
        report("scanning")

    @dbus.service.method(ADAPTER)
    def StopDiscovery(self):
        self.change(Discovering=False)
        report("scanned")

    @dbus.service.method(ADAPTER, "o")
    def RemoveDevice(self, path):
        device = self.root.nodes[path]
        report("removed", address=device.address)
        device.values["Paired"] = False
        device.drop()
        device.remove()

    def advertise(self):
        for device in self.devices if self.values["Discovering"] else []:
            device.advertise()
        return self.values["Discovering"]

    def power(self, on):
        self.change(Powered=on, Discovering=False)
        for device in self.devices:
            device.drop()


class Characteristic(Node):
    def __init__(self, device, path, uuid, flags, value=b"", has_cccd=True):
        super().__init__(device.root, path, CHARACTERISTIC, UUID=long_uuid(uuid), Flags=flags.split(),
                         MTU=dbus.UInt16(232))
        self.device, self.value, self.notifying = device, value, False
        self.can_notify = "notify" in flags or "indicate" in flags
        self.has_cccd = has_cccd and self.can_notify

    def send(self, value):
        if self.notifying:
            self.change(Value=dbus.ByteArray(value))

    @dbus.service.method(CHARACTERISTIC, "a{sv}", "ay")
    def ReadValue(self, options):
        report("read", uuid=self.values["UUID"])
        self.change(Value=dbus.ByteArray(self.value))
        return dbus.ByteArray(self.value)

    @dbus.service.method(CHARACTERISTIC, "aya{sv}", async_callbacks=("reply", "error"))
    def WriteValue(self, value, options, reply, error):
        if self.device.lacks_pairing("write"):
            return error(refusal("NotPermitted"))
        report("write", address=self.device.address, bytes=bytes(value).hex())
        # Late, so that whoever disconnects without waiting loses the next write.
        GLib.timeout_add(20, lambda: (self.device.model.written(bytes(value)), reply()) and False)

    @dbus.service.method(CHARACTERISTIC)
    def StartNotify(self):
        if not self.can_notify:
            raise refusal("NotSupported")
        report("notifying", uuid=self.values["UUID"])
        self.notifying = True
        self.device.model.subscribed(self)

    @dbus.service.method(CHARACTERISTIC)
    def StopNotify(self):
        self.notifying = False


class Device(Node):
    def __init__(self, adapter, address, kind, **quirks):
        self.adapter, self.address, self.quirks = adapter, address, quirks
        self.knows_us = False  # its own half of a pairing
        self.model = fake_devices.KINDS[kind](self, quirks)
        self.name = quirks.get("name", self.model.name)
        super().__init__(adapter.root, f"{adapter.path}/dev_{address.replace(':', '_')}", DEVICE, Address=address,
                         Alias=address.replace(":", "-") if quirks.get("late_name") else self.name,
                         Adapter=dbus.ObjectPath(adapter.path), Connected=False, ServicesResolved=False,
                         Paired=quirks.get("paired", False),
                         UUIDs=dbus.Array(map(long_uuid, self.model.advertised), "s"))
        if "machine" in quirks:
            self.values["ServiceData"] = dbus.Dictionary(
                {long_uuid("1826"): dbus.ByteArray(bytes.fromhex(quirks["machine"]))}, "sv")
        self.gatt, self.characteristics = [], []
        self.in_range = not quirks.get("remembered")
        self.attempts = list(quirks.get("attempts", []))  # how the next calls of Connect go wrong
        for number, (uuid, characteristics) in enumerate(self.model.services().items(), 1):
            service = f"{self.path}/service{number:02x}00"
            self.gatt.append(Node(self.root, service, SERVICE, UUID=long_uuid(uuid), Primary=True))
            for index, described in enumerate(characteristics, 1):
                made = Characteristic(self, f"{service}/char{number:02x}{index}0", *described)
                self.characteristics.append(made)
                self.gatt.append(made)
                if made.has_cccd:
                    self.gatt.append(Node(self.root, made.path + "/desc0001", DESCRIPTOR, UUID=long_uuid("2902")))
        if quirks.get("remembered") or quirks.get("paired"):
            self.add()

    def advertise(self):
        if self.in_range and self.path in self.root.nodes:
            self.change(Alias=self.name)
            self.change(RSSI=dbus.Int16(self.quirks.get("rssi", -60)))
        elif self.in_range:
            self.values["RSSI"] = dbus.Int16(-99)
            self.add()

    def send(self, uuid, value):
        for characteristic in self.characteristics:
            if characteristic.values["UUID"] == long_uuid(uuid):
                characteristic.send(value)

    @dbus.service.method(DEVICE, async_callbacks=("reply", "error"))
    def Connect(self, reply, error):
        fault = self.attempts.pop(0) if self.attempts else None
        report("connect", address=self.address)
        if fault == "refused" or not self.in_range:
            return error(refusal("Failed"))
        if fault == "unanswered":
            return
        self.change(Connected=True)
        if self.lacks_pairing("connect") and self.values["Paired"]:  # BlueZ demands encryption before it answers
            self.change(Connected=False)
            return error(refusal("Failed", "le-connection-abort-by-local"))
        reply()
        if self.lacks_pairing("drop") or self.lacks_pairing("connect"):
            GLib.timeout_add(50, self.drop)
        elif fault != "unresolved":
            for node in self.gatt:
                node.add()
            self.change(ServicesResolved=True)

    def lacks_pairing(self, shown_by):
        return self.quirks.get("needs_pairing") == shown_by and not (self.knows_us and self.values["Paired"])

    @dbus.service.method(DEVICE, async_callbacks=("reply", "error"), sender_keyword="sender")
    def Pair(self, reply, error, sender):
        """Meanwhile a stranger asks the same agent to be let in."""
        def answered(agreed):
            if not agreed:
                return error(refusal("AuthenticationRejected"))
            self.knows_us = True
            self.change(Paired=True)
            reply()

        report("pair", address=self.address)
        if self.values["Paired"]:
            return error(refusal("AlreadyExists"))
        stranger = f"{self.adapter.path}/dev_02_00_00_00_00_66"
        for request in (("RequestAuthorization", "o", [stranger]), ("RequestConfirmation", "ou", [stranger, 1])):
            self.root.agents.ask(sender, *request, lambda agreed: report("stranger", agreed=agreed))
        if request := self.quirks.get("pairs_by", "RequestAuthorization"):
            self.root.agents.ask(sender, request, "o", [self.path], answered)

    @dbus.service.method(DEVICE)
    def CancelPairing(self):
        """It also undoes a pairing whose keys have just been made."""
        report("pairing cancelled")
        self.change(Paired=False)

    @dbus.service.method(DEVICE)
    def Disconnect(self):
        report("disconnect", address=self.address, streaming=self.model.left_running())
        self.drop()

    def drop(self):
        for characteristic in self.characteristics:
            characteristic.notifying = False
        self.model.dropped()
        self.change(ServicesResolved=False)
        self.change(Connected=False)

    def leave(self, seconds, restart_clock=False):
        """Out of range, and forgotten, for a while."""
        self.in_range = False
        self.drop()
        self.remove()
        self.model.clock_restarts = restart_clock
        GLib.timeout_add(int(1000 * seconds), lambda: setattr(self, "in_range", True))

    def stall(self, stream=None):
        self.model.stalled = {stream} if stream else {"ecg", "acc"}

    def stop_stream(self, stream):
        self.model.stop_by_itself(stream)

    def withdraw_services(self):
        self.change(UUIDs=dbus.Array([long_uuid("1800")], "s"))

    def notify(self, uuid, value):
        self.send(uuid, bytes.fromhex(value))


def main():
    address = os.environ["DBUS_SYSTEM_BUS_ADDRESS"]  # without it, nothing runs: never on the machine's own bus
    with open(sys.argv[1]) as file:
        world = json.load(file)
    DBusGMainLoop(set_as_default=True)
    bus = dbus.bus.BusConnection(address)
    root = Root(bus)
    adapters = [Adapter(root, number, powered).add() for number, powered in enumerate(world["adapters"])]
    for adapter in adapters[-1:]:
        adapter.scans = world["scans"]
        adapter.devices = [Device(adapter, **device) for device in world["devices"]]
    loop = GLib.MainLoop()
    commands = os.fdopen(0, "rb", buffering=0)

    def obey(*_):
        if not (line := commands.readline()):
            return loop.quit()
        target, method, *arguments = json.loads(line)
        getattr(adapters[-1] if target == "adapter" else adapters[-1].devices[target], method)(*arguments)
        return True

    GLib.io_add_watch(0, GLib.PRIORITY_DEFAULT, GLib.IO_IN | GLib.IO_HUP, obey)
    bus.request_name("org.bluez")
    report("ready")
    loop.run()


main()
