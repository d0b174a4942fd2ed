# QGIS's Python modules belong to the Python beside it, which may not be the first on PATH.
find_program(QGIS_PYTHON NAMES python3 python PATHS ${QGIS_PREFIX}/bin /usr/bin NO_DEFAULT_PATH)
find_program(QGIS_PYTHON NAMES python3 python REQUIRED)
