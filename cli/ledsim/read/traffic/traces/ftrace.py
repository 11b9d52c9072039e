"""Linux trace logs with i2c, smbus, spi and regmap events.

The bus is I2C if the chip's address appears, or else SPI, unless `--bus` or `--adapter spi0.1`
chooses. Missing events, cut lines, overruns and time that runs backwards draw `lost-traffic`.
"""

from ledsim.base.errors import InputError, quote, unknown
from ledsim.base.progress import note
from ledsim.read.request import Request
from ledsim.read.traffic.records import Traffic
from ledsim.read.traffic.traces import wires
from ledsim.read.traffic.traces.i2c import I2cEvents, SmbusEvents
from ledsim.read.traffic.traces.lines import events, has_events
from ledsim.read.traffic.traces.log import Device, Log
from ledsim.read.traffic.traces.regmap import RegmapEvents
from ledsim.read.traffic.traces.spi import SpiEvents

_DEVICES_LISTED = 12


def recognises(head: str) -> bool:
    return has_events(head)


def read_ftrace(text: str, request: Request) -> Traffic:
    log = _gather(text, request)
    on_i2c = {device for device in log.accesses if _could_be_chip(device, request)}
    on_spi = _is_on_spi(log, request, bool(on_i2c))
    own = {_spi_device(log, request.adapter)} if on_spi else on_i2c
    traffic = log.traffic
    traffic.bus = "spi" if on_spi else "i2c" if log.accesses else None
    for device in list(log.accesses):
        accesses = wires.transfers(log, device)
        if device in own:
            if device in log.unreadable:
                raise log.unreadable[device]
            accesses = wires.playable(log, device, accesses)
        if device in own and on_spi:
            for frame in wires.frames(log, device, accesses, request.chip):
                traffic.add(frame)
        elif on_spi or device.on_spi:
            traffic.elsewhere.update([_describe(device)] * len(accesses))
        else:
            for access in accesses:
                for message in wires.messages(device, access):
                    traffic.add(message)
    log.warn_of(own)
    return traffic


def _gather(text: str, request: Request) -> Log:
    log = Log()
    i2c, smbus, regmap = I2cEvents(log), SmbusEvents(log), RegmapEvents(log)
    spi = SpiEvents(log, request.chip.buses.spi_bursts)
    takers = {"i2c": i2c.take, "smb": smbus.take, "spi": spi.take, "reg": regmap.take}
    for event in events(text, log.traffic):
        log.names.add(event.name)
        try:
            takers[event.name[:3]](event)
        except ValueError as error:
            raise event.unreadable(error) from None
    for subsystem in (i2c, smbus, spi, regmap):
        subsystem.finish()
    return log


def _describe(device: Device) -> str:
    return quote(device.adapter) if device.on_spi else f"0x{device.address:02X} on {device.adapter}"


def _could_be_chip(device: Device, request: Request) -> bool:
    addresses = request.chip.buses.i2c_addresses
    pin = request.address_pin
    return device.address in (addresses if pin is None else [addresses[pin]]) and (
        not request.adapter or _is_named(device, request.adapter)
    )


def _is_named(device: Device, name: str) -> bool:
    number = device.adapter.removeprefix("i2c-").removeprefix("spi")
    return name.lower().removeprefix("/dev/") in (device.adapter, number, f"spidev{number}")


def _is_on_spi(log: Log, request: Request, found_on_i2c: bool) -> bool:
    """I2C comes first: an address is evidence of the chip, and SPI has none."""
    spi = [device for device in log.accesses if device.on_spi]
    if not spi or len(spi) == len(log.accesses):
        return bool(spi)
    if request.bus:
        return request.bus == "spi"
    if request.adapter:
        return any(_is_named(device, request.adapter) for device in spi)
    if found_on_i2c or request.address_pin is not None or not request.chip.buses.spi_select:
        return False
    note("no I2C traffic is for the chip, so it is taken to be on SPI")
    return True


def _spi_device(log: Log, wanted: str | None) -> Device:
    devices = sorted(device for device in log.accesses if device.on_spi)
    names = [device.adapter for device in devices[:_DEVICES_LISTED]]
    if wanted:
        devices = [device for device in devices if _is_named(device, wanted)]
        if not devices:
            raise InputError(str(unknown("--adapter", wanted, names)))
    if len(devices) > 1:
        raise InputError(f"the chip could be on {' or '.join(names)}; choose one with --adapter")
    return devices[0]
