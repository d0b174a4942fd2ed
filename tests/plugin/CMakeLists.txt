# One program holds all the suites, because reading QGIS's headers takes longer than compiling any of them.
set(suites batch bends crs demand files folder formats geometry goals ground margins numbering output planning
           postgis promises raster reading regions report resume road_input roads tables tags travel_folder
           travel_output windows writing)
list(TRANSFORM suites APPEND _test.cpp OUTPUT_VARIABLE sources)
add_executable(plugin_test main.cpp networks.cpp samples.cpp support.cpp ${sources})
target_link_libraries(plugin_test PRIVATE facilitycover_provider GDAL::GDAL LibZip::LibZip Qt::Test)
if(FACILITYCOVER_SANITIZE MATCHES address)
  # qgis_process is not built with ASan, and must load its runtime before the plugin.
  execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=libasan.so
                  OUTPUT_VARIABLE sanitizer_runtime OUTPUT_STRIP_TRAILING_WHITESPACE)
endif()
target_compile_definitions(plugin_test PRIVATE
  RELEASED_PATH="${CMAKE_CURRENT_SOURCE_DIR}/released" SANITIZER_RUNTIME="${sanitizer_runtime}"
  PLUGIN_PATH="${PROJECT_BINARY_DIR}/plugins" QGIS_PREFIX="${QGIS_PREFIX}")
set_target_properties(plugin_test PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
if(NOT MSVC)
  target_compile_options(plugin_test PRIVATE -O0) # halves the build; the work is done in the provider
endif()

foreach(suite ${suites})
  add_test(NAME plugin.${suite} COMMAND plugin_test ${suite})
endforeach()
add_test(NAME plugin.batch_dialog
         COMMAND ${QGIS_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/batch_dialog_test.py ${PROJECT_BINARY_DIR}/plugins)
if(sanitizer_runtime)
  # QGIS and Python keep much until the process ends. An exception must find ASan's hook for it in place.
  list(TRANSFORM suites PREPEND plugin. OUTPUT_VARIABLE tests)
  set_tests_properties(${tests} PROPERTIES ENVIRONMENT "ASAN_OPTIONS=detect_leaks=0;QTEST_FUNCTION_TIMEOUT=1200000")
  set_tests_properties(plugin.batch_dialog PROPERTIES
    ENVIRONMENT "ASAN_OPTIONS=detect_leaks=0;LD_PRELOAD=${sanitizer_runtime} libstdc++.so.6")
endif()
run_tests_with_qgis_python()
