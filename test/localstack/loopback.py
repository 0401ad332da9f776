"""Keeps this Python process on loopback, whatever LocalStack's defaults are."""

import functools
import ipaddress
import socket
import sys

from twisted.internet import endpoints


def confine():
    # LocalStack 4.14 takes only the port from an IPv4 GATEWAY_LISTEN, and would listen on every interface.
    endpoints.TCP4ServerEndpoint = functools.partial(endpoints.TCP4ServerEndpoint, interface="127.0.0.1")
    sys.addaudithook(refuse_others)


def refuse_others(event, args):
    if event in ("socket.bind", "socket.connect", "socket.sendto"):
        if args[0].family not in (socket.AF_INET, socket.AF_INET6):
            return
        host = args[1][0]
    elif event in ("socket.getaddrinfo", "socket.gethostbyname", "socket.gethostbyaddr"):
        host = args[0]
    else:
        return
    if not is_loopback(host):
        message = f"Refused {event} for {host!r}, which is not loopback"
        print(message, file=sys.stderr)
        raise PermissionError(message)


def is_loopback(host):
    try:
        return host == "localhost" or ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False
