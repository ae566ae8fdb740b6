"""The engine as a process: reads one job a line, and answers with lines of JSON until its input ends."""

import gc
import json
import os
import sys

from ..model.codec import decode
from ..model.explaining import explain
from ..model.job import Job
from ..model.wire import connect_to_parent


def main() -> None:
    sys.setswitchinterval(2e-4)  # a patch's thread waits this long for the interpreter after each product
    send = connect_to_parent()
    jobs = os.fdopen(os.dup(0), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)  # or a child of ours could read our jobs
    try:
        gc.disable()  # imports make no garbage, and the collector would walk through them again and again
        from .session import Session

        session = Session()
        gc.freeze()
        gc.enable()
    except Exception as error:  # such as the OSError of a library that gmsh needs
        send(explain(ImportError(error).with_traceback(error.__traceback__)))
        return
    for line in jobs:
        try:
            send(session.run(decode(Job, json.loads(line)), send))
        except Exception as error:
            send(explain(error))
