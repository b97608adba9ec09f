"""Runs one algorithm, and writes the project that lists its output layers."""

import os
from typing import Any, Callable, List

from qgis.core import (
    QgsApplication,
    QgsFeatureRequest,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProject,
    QgsRasterLayer,
    QgsRectangle,
    QgsVectorLayer,
)

Send = Callable[[str, Any], None]


class Feedback(QgsProcessingFeedback):
    def __init__(self, send: Send) -> None:
        super().__init__()
        self.send = send
        self.percent = 0
        self.errors: List[str] = []
        self.progressChanged.connect(self.on_progress)

    def on_progress(self, percent: float) -> None:
        if int(percent) != self.percent:
            self.percent = int(percent)
            self.send("progress", self.percent)

    def pushInfo(self, text: str) -> None:
        self.send("log", text)

    def pushWarning(self, text: str) -> None:
        self.send("log", text)

    def reportError(self, text: str, fatalError: bool = False) -> None:
        self.errors.append(text)
        self.send("log", text)


def open_layer(wanted: dict, project: QgsProject) -> Any:
    kind = QgsRasterLayer if wanted["provider"] == "gdal" else QgsVectorLayer
    layer = kind(wanted["source"], wanted["name"], wanted["provider"])
    if not layer.isValid():
        raise QgsProcessingException(f'The layer "{wanted["name"]}" cannot be opened.')
    if wanted.get("select") or wanted.get("rect"):
        request = QgsFeatureRequest()
        if wanted.get("select"):
            request.setFilterExpression(wanted["select"])
            if request.filterExpression().hasParserError():
                raise QgsProcessingException(f'The selection on "{wanted["name"]}" is not a valid expression.')
        if wanted.get("rect"):
            request.setFilterRect(QgsRectangle(*wanted["rect"])).setFlags(QgsFeatureRequest.ExactIntersect)
        layer = layer.materialize(request)
    project.addMapLayer(layer)
    return layer


def resolved(value: Any, project: QgsProject) -> Any:
    if isinstance(value, list):
        return [resolved(item, project) for item in value]
    return open_layer(value, project) if isinstance(value, dict) else value


def write_project(path: str, layers: dict) -> None:
    project = QgsProject()
    project.setFileName(path)
    for name, file in layers.items():
        layer = QgsVectorLayer(file, name, "ogr")
        layer = layer if layer.isValid() else QgsRasterLayer(file, name)
        if layer.isValid():
            project.addMapLayer(layer)
            if not project.crs().isValid():
                project.setCrs(layer.crs())
    project.writeEntry("WFSLayers", "/", list(project.mapLayers()))
    project.write()


def run_algorithm(run: dict, send: Send) -> dict:
    algorithm = QgsApplication.processingRegistry().createAlgorithmById(run["id"])
    project = QgsProject.instance()
    context = QgsProcessingContext()
    context.setProject(project)
    context.setInvalidGeometryCheck(QgsFeatureRequest.GeometryAbortOnInvalid)
    parameters = {name: resolved(value, project) for name, value in run["parameters"].items()}
    for destination in algorithm.destinationParameterDefinitions():
        if destination.name() not in parameters:
            parameters[destination.name()] = "TEMPORARY_OUTPUT"

    is_valid, message = algorithm.checkParameterValues(parameters, context)
    if not is_valid:
        raise QgsProcessingException(message)
    feedback = Feedback(send)
    results, succeeded = algorithm.run(parameters, context, feedback)
    if not succeeded:
        raise QgsProcessingException("\n".join(feedback.errors[-3:]) or "The algorithm failed.")

    layers = {name: path for path, name in run["layers"].items() if os.path.exists(path)}
    if layers:
        write_project(run["project"], layers)
    return {name: value for name, value in results.items() if isinstance(value, (str, int, float, bool)) and value == value}
