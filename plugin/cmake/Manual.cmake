# Adds the manual to the plugin's folder, as web pages.
include(QgisPython)
execute_process(COMMAND ${QGIS_PYTHON} -c "import markdown" RESULT_VARIABLE lacks_markdown ERROR_QUIET)
if(lacks_markdown)
  message(WARNING "${QGIS_PYTHON} lacks Python-Markdown (python3-markdown), so the plugin will have no manual.")
  return()
endif()

file(GLOB_RECURSE pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/*)
add_custom_command(OUTPUT ${PLUGIN_FOLDER}/manual/index.html VERBATIM
  DEPENDS ${pages} README.md metadata/manual.css plugin/manual.py
  COMMAND ${QGIS_PYTHON} -B ${PROJECT_SOURCE_DIR}/plugin/manual.py ${PROJECT_SOURCE_DIR} ${PLUGIN_FOLDER}/manual)
target_sources(plugin_folder PRIVATE ${PLUGIN_FOLDER}/manual/index.html)
