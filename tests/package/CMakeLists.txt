# Never built here: listing the program lets clang-tidy check it.
add_executable(consumer EXCLUDE_FROM_ALL consumer/main.cpp)
set_target_properties(consumer PROPERTIES AUTOMOC OFF)
target_link_libraries(consumer PRIVATE facilitycover::core)

if(NOT FACILITYCOVER_SANITIZE)
  add_test(NAME package.core COMMAND ${QGIS_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/installed_core_test.py
                                     ${PROJECT_BINARY_DIR} ${CMAKE_COMMAND})
endif()
if(FACILITYCOVER_PLUGIN)
  add_test(NAME package.plugin COMMAND ${QGIS_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/plugin_test.py ${PLUGIN_FOLDER})
  add_test(NAME package.manual COMMAND ${QGIS_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/manual_test.py ${PLUGIN_FOLDER})
  add_test(NAME package.translation
           COMMAND ${QGIS_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/translation_test.py ${PLUGIN_FOLDER}
                   $<TARGET_FILE:Qt${QGIS_QT_MAJOR}::lupdate> $<TARGET_FILE:Qt${QGIS_QT_MAJOR}::lrelease>)
endif()
