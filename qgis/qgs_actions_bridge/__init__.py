"""A plugin for qgis_process with one algorithm, `qgsactions:call`, which does what its command line cannot.

It reads one request as a line of JSON on standard input, so that no value ever stands on a command line,
and writes progress and its answer as lines of JSON to file descriptor 3.
"""

import json
import os
import signal
import threading
import traceback
from typing import Any, TextIO

from qgis.core import QgsApplication, QgsProcessingAlgorithm, QgsProcessingException, QgsProcessingProvider

from .describe import describe_all
from .providers import load_providers
from .run import run_algorithm


def end_with_parent(requests: TextIO) -> None:
    """Standard input closes when the worker dies. It has made this process the leader of its own group."""
    requests.read()
    os.killpg(os.getpid(), signal.SIGKILL)


class Call(QgsProcessingAlgorithm):
    def name(self) -> str:
        return "call"

    def displayName(self) -> str:
        return "Answer a request of qgs-actions"

    def createInstance(self) -> "Call":
        return Call()

    def flags(self) -> Any:
        return super().flags() | QgsProcessingAlgorithm.FlagNoThreading | QgsProcessingAlgorithm.FlagHideFromToolbox

    def initAlgorithm(self, config: Any = None) -> None:
        pass

    def processAlgorithm(self, parameters: dict, context: Any, feedback: Any) -> dict:
        requests = os.fdopen(os.dup(0), encoding="utf-8")
        request = json.loads(requests.readline())
        threading.Thread(target=end_with_parent, args=(requests,), daemon=True).start()

        def send(kind: str, value: Any) -> None:
            os.write(3, (json.dumps({"kind": kind, "value": value}, default=str) + "\n").encode())

        try:
            exposed = load_providers(request.get("providersPath"), lambda problem: send("log", problem))
            send("done", run_algorithm(request["run"], send) if "run" in request else describe_all(exposed))
        except QgsProcessingException as error:
            send("failed", str(error))
        except Exception:
            send("crashed", traceback.format_exc())
        return {}


class Bridge(QgsProcessingProvider):
    def id(self) -> str:
        return "qgsactions"

    def name(self) -> str:
        return "qgs-actions"

    def loadAlgorithms(self) -> None:
        self.addAlgorithm(Call())


class Plugin:
    def initProcessing(self) -> None:
        self.provider = Bridge()
        QgsApplication.processingRegistry().addProvider(self.provider)

    def unload(self) -> None:
        pass


def classFactory(iface: Any) -> Plugin:
    return Plugin()
