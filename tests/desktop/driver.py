"""Works the running desktop as a user would."""
import os
import time

import qgis.utils
from qgis.core import QgsApplication, QgsProject
from qgis.gui import QgsProcessingAlgorithmDialogBase
from qgis.PyQt.QtCore import QEventLoop, QModelIndex, QObject, Qt, QTimer, QUrl, pyqtSlot
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtWidgets import (QApplication, QDialogButtonBox, QDockWidget, QProgressBar, QTextEdit,
                                 QTreeView)
from qgis.utils import iface

PATIENCE = 120  # seconds


def pause(milliseconds):
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def wait_for(condition, what):
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, f"Waited in vain for {what}"
        pause(20)
    return value


def visible_window(matches):
    windows = QApplication.topLevelWidgets()
    return next((window for window in windows if window.isVisible() and matches(window)), None)


def algorithm_dialog():
    return visible_window(lambda window: isinstance(window, QgsProcessingAlgorithmDialogBase))


def within(opening, find, use):
    """Calls `opening`, which may block until the window that it opens is closed, and gives that to `use`."""
    outcome = []

    def look():
        window = find()
        if not window:
            return
        timer.stop()
        try:
            outcome.append((use(window), None))
        except Exception as error:  # it cannot pass through Qt's event loop
            outcome.append((None, error))
        if window is find():
            window.close()

    timer = QTimer(interval=20, timeout=look)
    timer.start()
    opening()
    value, error = wait_for(lambda: outcome, "a window")[0]
    if error:
        raise error
    return value


def rows(model, parent=QModelIndex()):
    for row in range(model.rowCount(parent)):
        index = model.index(row, 0, parent)
        yield index
        yield from rows(model, index)


def double_click(view, index):
    view.setCurrentIndex(index)
    view.doubleClicked.emit(index)


def toolbox():
    return qgis.utils.plugins["processing"].toolbox


def search_toolbox(text):
    """The rows that the toolbox shows, by algorithm id."""
    toolbox().show()
    toolbox().searchBox.setText(text)
    tree = toolbox().algorithmTree
    return {tree.algorithmForIndex(index).id(): index for index in rows(tree.model())
            if tree.algorithmForIndex(index)}


def from_toolbox(name, use):
    index = search_toolbox("facility")[f"facilitycover:{name}"]
    return within(lambda: double_click(toolbox().algorithmTree, index), algorithm_dialog, use)


def from_history(use):
    """Opens the latest entry of the history."""
    def reopen(history):
        tree = history.findChild(QTreeView)
        entries = (index for index in rows(tree.model()) if "facilit" in str(index.data()).lower())
        latest = next(entries)
        return within(lambda: double_click(tree, latest), algorithm_dialog, use)

    return within(qgis.utils.plugins["processing"].historyAction.trigger,
                  lambda: visible_window(lambda window: "History" in window.windowTitle()), reopen)


def press_run(dialog):
    """Returns a list, which gets the success and the results when the run ends."""
    ending = []
    dialog.algorithmFinished.connect(lambda *outcome: ending.extend(outcome))
    dialog.runButton().click()
    return ending


class Browser(QObject):
    """Takes the place of the user's web browser."""
    url = None

    @pyqtSlot(QUrl)
    def show(self, url):
        self.url = QUrl(url)


def press_help(dialog):
    """Returns the URL that is opened."""
    browser = Browser()
    QDesktopServices.setUrlHandler("file", browser, "show")
    dialog.buttonBox().button(QDialogButtonBox.StandardButton.Help).click()
    QDesktopServices.unsetUrlHandler("file")
    return browser.url


def log_of(dialog):
    return dialog.findChild(QTextEdit, "txtLog").toPlainText()


def progress_of(dialog):
    return dialog.findChild(QProgressBar, "progressBar").value()


def run_to_end(dialog):
    ending = press_run(dialog)
    succeeded, results = wait_for(lambda: ending, "the end of the run")
    assert succeeded, log_of(dialog)
    return results


def is_running():
    return QgsApplication.taskManager().countActiveTasks() > 0


def legend():
    """The project's layers, from the top."""
    return [node.layer() for node in QgsProject.instance().layerTreeRoot().findLayers()]


def screenshot(name):
    folder = os.environ.get("TEST_SCREENSHOTS")
    if folder:
        pause(500)
        wait_for(lambda: not iface.mapCanvas().isDrawing(), "the map")
        pause(300)
        QApplication.primaryScreen().grabWindow(0).save(os.path.join(folder, f"{name}.png"))


def arrange_window():
    iface.mainWindow().setGeometry(QApplication.primaryScreen().geometry())
    iface.mainWindow().findChild(QDockWidget, "Browser").hide()
    toolbox().show()
    docks = [iface.mainWindow().findChild(QDockWidget, "Layers"), toolbox()]
    iface.mainWindow().resizeDocks(docks, [340, 340], Qt.Orientation.Horizontal)
