"""A Python whose libraries are already imported, for the hundreds of processes that tests start.

Importing Snakemake, pandas and Matplotlib would be most of the suite's time. A server imports them
once, and forks for each command. It never imports synbasin, so each command runs that afresh.
Tests of signals and of the environment use the real interpreter.
"""

import atexit
import gc
import marshal
import os
import runpy
import select
import signal
import socket
import subprocess
import sys
import tempfile
import traceback
from contextlib import contextmanager
from functools import partial
from importlib import import_module
from pathlib import Path

LIBRARIES = """snakemake.cli snakemake.workflow snakemake.executors.local snakemake.executors.dryrun
snakemake.scheduling.greedy pydantic.main pydantic.fields numpy.random pandas pyarrow.parquet
pyarrow.pandas_compat llvmlite.binding scipy.optimize scipy.special matplotlib.figure jinja2
matplotlib.backends.backend_agg matplotlib.backends.backend_pdf matplotlib.backends.backend_svg
matplotlib.style fontTools.subset docutils.core docutils.parsers.rst pydantic.functional_validators
platformdirs"""
CLIENT = """#!/bin/sh
'''exec' {python!r} -S -E "$0" "$@" #'''
import _socket, marshal, os, sys
if "-c" in sys.argv[1:2]:
    os.execv({python!r}, [{python!r}, *sys.argv[1:]])
link = _socket.socket(_socket.AF_UNIX)
link.connect({address!r})
streams = b"".join(n.to_bytes(4, sys.byteorder) for n in range(3))
link.sendmsg([b"."], [(_socket.SOL_SOCKET, _socket.SCM_RIGHTS, streams)])
link.sendall(marshal.dumps((sys.argv, os.getcwd(), dict(os.environ))))
link.shutdown(_socket.SHUT_WR)
os._exit((link.recv(1) or b"c")[0])
"""


@contextmanager
def warm_python():
    """Yield the path of a program to use in place of `python`."""
    with tempfile.TemporaryDirectory() as folder, socket.socket(socket.AF_UNIX) as listener:
        client, address = Path(folder, "python"), str(Path(folder, "socket"))
        client.write_text(CLIENT.format(python=sys.executable, address=address))
        client.chmod(0o755)
        listener.bind(address)
        listener.listen()
        command = [sys.executable, "-P", __file__, str(listener.fileno())]
        pipes = {"stdin": subprocess.PIPE, "pass_fds": [listener.fileno()]}
        with subprocess.Popen(command, **pipes) as server:
            try:
                yield str(client)
            finally:
                server.kill()


def serve(listener):
    for name in LIBRARIES.split():
        import_module(name)
    sys.modules["snakemake.cli"].get_argument_parser()  # which finds and imports the plugins
    from matplotlib.figure import Figure

    for kind in ("png", "pdf"):  # fonts, and the parser of formulas
        figure = Figure(figsize=(1, 1))
        figure.text(0, 0, r"$\alpha$")
        figure.savefig(os.devnull, format=kind)
    gc.freeze()
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    # Its input is a pipe from pytest, which closes however pytest ends.
    while sys.stdin not in select.select([listener, sys.stdin], [], [])[0]:
        with listener.accept()[0] as link:
            if not os.fork():
                signal.signal(signal.SIGCHLD, signal.SIG_DFL)
                os._exit = partial(report, link, os.getpid())
                code = run(link)
                atexit._run_exitfuncs()
                sys.stdout.flush()
                sys.stderr.flush()
                os._exit(code)


def report(link, command, code, exit_=os._exit):
    """In place of os._exit: tell the client, unless this is a child that the command has forked."""
    if os.getpid() == command:
        link.send(bytes([code]))
    exit_(code)


def run(link):
    for number, stream in enumerate(socket.recv_fds(link, 1, 3)[1]):
        os.dup2(stream, number)
        os.close(stream)
    (sys.executable, *words), folder, environment = marshal.loads(link.makefile("rb").read())
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    sys.argv = words
    try:
        if sys.argv[0] == "-m":
            del sys.argv[0]
            runpy.run_module(sys.argv[0], run_name="__main__", alter_sys=True)
        else:
            sys.path.insert(0, str(Path(sys.argv[0]).parent))
            runpy.run_path(sys.argv[0], run_name="__main__")
    except SystemExit as end:
        if isinstance(end.code, str):
            print(end.code, file=sys.stderr)
        return 1 if isinstance(end.code, str) else end.code or 0
    except BaseException:
        traceback.print_exc()
        return 1
    return 0


if __name__ == "__main__":
    serve(socket.socket(fileno=int(sys.argv[1])))
