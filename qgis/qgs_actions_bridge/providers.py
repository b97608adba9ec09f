"""Loads the plugins of the providers folder that are marked `wps=True`."""

import configparser
import importlib
import sys
import traceback
from pathlib import Path
from typing import Any, Callable, List, Optional

from qgis.core import QgsApplication

# Python would otherwise collect the providers while QGIS still uses them.
kept: List[Any] = []


class ServerInterface:
    """What py-qgis-wps hands to `WPSClassFactory`."""

    def __init__(self) -> None:
        self.hidden: List[str] = []

    def registerProvider(self, provider: Any, expose: bool = True) -> None:
        kept.append(provider)
        QgsApplication.processingRegistry().addProvider(provider)
        if not expose:
            self.hidden.append(provider.id())


def is_marked(metadata: Path) -> bool:
    parser = configparser.ConfigParser(interpolation=None, strict=False)
    parser.read(metadata, encoding="utf-8-sig")
    return parser.getboolean("general", "wps", fallback=False)


def load_plugin(name: str, interface: ServerInterface) -> None:
    package = importlib.import_module(name)
    if hasattr(package, "WPSClassFactory"):
        kept.append(package.WPSClassFactory(interface))
    else:
        kept.append(package.classFactory(None))
        kept[-1].initProcessing()


def load_providers(folder: Optional[str], report: Callable[[str], None]) -> List[str]:
    """Gives the ids of the providers that the plugins expose. A broken plugin leaves the others working."""
    if not folder:
        return []
    registry = QgsApplication.processingRegistry()
    before = {provider.id() for provider in registry.providers()}
    interface = ServerInterface()
    sys.path.insert(0, folder)
    for metadata in sorted(Path(folder).glob("*/metadata.txt")):
        try:
            if is_marked(metadata):
                load_plugin(metadata.parent.name, interface)
        except Exception:
            report(f"The plugin {metadata.parent.name} cannot be loaded: {traceback.format_exc()}")
    return sorted({provider.id() for provider in registry.providers()} - before - set(interface.hidden))
