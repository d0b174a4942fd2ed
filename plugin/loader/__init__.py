"""Lets QGIS load the C++ provider: qgis_process and "Install from ZIP" know only Python plugins."""
from pathlib import Path
from typing import Any, Optional

from qgis.core import Qgis, QgsApplication, QgsMessageLog
from qgis.PyQt.QtCore import QCoreApplication, QLocale, QTranslator

from .library import Library, LibraryError

FOLDER = Path(__file__).resolve().parent
TITLE = "Facility Cover"


class FacilityCoverPlugin:
    def __init__(self, iface: Any) -> None:
        self.iface = iface
        self.library: Optional[Library] = None
        self.translator = QTranslator()
        if self.translator.load(QLocale(QgsApplication.locale()), "facilitycover", "_", str(FOLDER / "i18n")):
            QCoreApplication.installTranslator(self.translator)

    def initProcessing(self) -> None:
        if self.library:
            return
        try:
            self.library = Library(FOLDER, Qgis.QGIS_VERSION)
        except LibraryError as error:
            self.explain(str(error))

    def initGui(self) -> None:
        self.initProcessing()

    def unload(self) -> None:
        if self.library:
            self.library.unload()
            self.library = None
        QCoreApplication.removeTranslator(self.translator)

    def explain(self, problem: str) -> None:
        """Says why there are no algorithms. Raising would show a traceback, or in qgis_process nothing."""
        QgsMessageLog.logMessage(problem, TITLE, Qgis.MessageLevel.Critical, notifyUser=False)
        if self.iface:
            self.iface.messageBar().pushMessage(TITLE, problem, Qgis.MessageLevel.Critical, 0)


def classFactory(iface: Any) -> FacilityCoverPlugin:
    return FacilityCoverPlugin(iface)
