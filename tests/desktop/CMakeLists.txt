add_test(NAME desktop.session COMMAND ${QGIS_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/launch.py ${PLUGIN_FOLDER})
set_tests_properties(desktop.session PROPERTIES
  ENVIRONMENT PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/package TIMEOUT 600)
run_tests_with_qgis_python()
