# One program holds all the suites, because reading QGIS's headers takes longer than compiling any of them.
set(suites batch crs folder geometry output planning regions resume)
list(TRANSFORM suites APPEND _test.cpp OUTPUT_VARIABLE sources)
add_executable(plugin_test main.cpp support.cpp ${sources})
target_link_libraries(plugin_test PRIVATE facilitycover_provider GDAL::GDAL Qt::Test)
get_filename_component(qgis_prefix ${QGIS_INCLUDE_DIR}/../.. ABSOLUTE)
target_compile_definitions(plugin_test PRIVATE
  PLUGIN_PATH="${PROJECT_BINARY_DIR}/plugins" QGIS_PREFIX="${qgis_prefix}")
set_target_properties(plugin_test PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
if(NOT MSVC)
  target_compile_options(plugin_test PRIVATE -O0) # halves the build; the work is done in the provider
endif()

foreach(suite ${suites})
  add_test(NAME plugin.${suite} COMMAND plugin_test ${suite})
endforeach()
add_test(NAME plugin.batch_dialog
         COMMAND ${QGIS_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/batch_dialog_test.py ${PROJECT_BINARY_DIR}/plugins)
