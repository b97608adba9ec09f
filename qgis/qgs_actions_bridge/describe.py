"""Lists the algorithms with their parameters, leaving out what is flagged as hidden."""

import math
from typing import Any, List

from qgis.core import QgsApplication, QgsProcessingAlgorithm, QgsProcessingParameterDefinition


def plain(value: Any) -> Any:
    if isinstance(value, (list, tuple)):
        return [plain(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return value if isinstance(value, (str, int, float, bool)) else None


def describe_parameter(parameter: Any) -> dict:
    return {
        "name": parameter.name(),
        "type": parameter.type(),
        "title": parameter.description(),
        "help": parameter.help(),
        "optional": bool(parameter.flags() & QgsProcessingParameterDefinition.FlagOptional),
        "isDestination": parameter.isDestination(),
        "default": plain(parameter.defaultValue()),
        "definition": {key: plain(value) for key, value in parameter.toVariantMap().items()},
    }


def describe_algorithm(algorithm: Any) -> dict:
    hidden = QgsProcessingParameterDefinition.FlagHidden
    parameters = algorithm.parameterDefinitions()
    hidden_names = {parameter.name() for parameter in parameters if parameter.flags() & hidden}
    return {
        "id": algorithm.id(),
        "provider": algorithm.provider().id(),
        "title": algorithm.displayName(),
        "description": algorithm.shortDescription() or algorithm.shortHelpString() or "",
        "tags": algorithm.tags(),
        "parameters": [describe_parameter(item) for item in parameters if item.name() not in hidden_names],
        "outputs": [
            {"name": output.name(), "type": output.type(), "title": output.description()}
            for output in algorithm.outputDefinitions()
            if output.name() not in hidden_names
        ],
    }


def describe_all(exposed: List[str]) -> dict:
    algorithms = QgsApplication.processingRegistry().algorithms()
    shown = [item for item in algorithms if not item.flags() & QgsProcessingAlgorithm.FlagHideFromToolbox]
    return {"exposed": exposed, "algorithms": [describe_algorithm(item) for item in shown]}
