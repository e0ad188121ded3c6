"""Linux's i2c-dev interface by ctypes, for the programs that the i2c tests run under vserdes."""

import ctypes
import errno
import os

RETRIES, TIMEOUT, SLAVE, TENBIT, FUNCS, SLAVE_FORCE, RDWR, PEC = range(0x701, 0x709)
SMBUS = 0x720
M_RD, M_TEN, M_RECV_LEN, M_NOSTART = 0x1, 0x10, 0x400, 0x4000

libc = ctypes.CDLL(None, use_errno=True)


class Message(ctypes.Structure):
    _fields_ = [("addr", ctypes.c_uint16), ("flags", ctypes.c_uint16), ("len", ctypes.c_uint16),
                ("buf", ctypes.c_void_p)]


class Transfer(ctypes.Structure):
    _fields_ = [("msgs", ctypes.POINTER(Message)), ("nmsgs", ctypes.c_uint32)]


def ioctl(bus, request, argument):
    if isinstance(argument, int):
        argument = ctypes.c_ulong(argument)
    done = libc.ioctl(bus, ctypes.c_ulong(request), argument)
    if done < 0:
        raise OSError(ctypes.get_errno(), os.strerror(ctypes.get_errno()))
    return done


def open_bus(address=None, flags=os.O_RDWR):
    bus = os.open("/dev/i2c-99", flags)
    if address is not None:
        ioctl(bus, SLAVE, address)
    return bus


def transfer(bus, *messages):
    """Each message is (address, flags, bytes). Returns the bytes of each afterwards."""
    buffers = [ctypes.create_string_buffer(data, len(data)) for _, _, data in messages]
    array = (Message * len(messages))(*(
        Message(address, flags, len(data), ctypes.addressof(buffer))
        for (address, flags, data), buffer in zip(messages, buffers)))
    assert ioctl(bus, RDWR, ctypes.byref(Transfer(array, len(messages)))) == len(messages)
    return [buffer.raw for buffer in buffers]


def read_at(bus, address, index, count):
    return transfer(bus, (address, 0, bytes([index])), (address, M_RD, bytes(count)))[1]


def error_of(call, *args):
    """The name of the errno that the call fails with, or None."""
    try:
        call(*args)
    except OSError as error:
        return errno.errorcode[error.errno]
    return None
