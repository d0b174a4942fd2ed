# Never built here: listing the program lets clang-tidy check it.
add_executable(consumer EXCLUDE_FROM_ALL consumer/main.cpp)
set_target_properties(consumer PROPERTIES AUTOMOC OFF)
target_link_libraries(consumer PRIVATE facilitycover::core)

if(NOT FACILITYCOVER_SANITIZE)
  add_test(NAME package.core COMMAND ${QGIS_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/installed_core_test.py
                                     ${PROJECT_BINARY_DIR} ${CMAKE_COMMAND})
  add_test(NAME package.subproject
           COMMAND ${QGIS_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/subproject_test.py ${CMAKE_COMMAND})
endif()
# Only with a QGIS from Debian packages, which is also what ./dev is for.
if(CPACK_DEBIAN_PACKAGE_VERSION AND NOT FACILITYCOVER_SANITIZE)
  add_test(NAME package.deb COMMAND ${QGIS_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/deb_test.py
                                    ${PROJECT_BINARY_DIR} ${CMAKE_CPACK_COMMAND} ${QGIS_VERSION})
  add_test(NAME package.other_python COMMAND ${QGIS_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/other_python_test.py
                                             ${PROJECT_BINARY_DIR} ${CMAKE_COMMAND} ${CMAKE_CTEST_COMMAND})
endif()
if(FACILITYCOVER_PLUGIN)
  add_test(NAME package.plugin COMMAND ${QGIS_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/plugin_test.py ${PLUGIN_FOLDER})
  add_test(NAME package.manual COMMAND ${QGIS_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/manual_test.py ${PLUGIN_FOLDER})
  add_test(NAME package.translation
           COMMAND ${QGIS_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/translation_test.py ${PLUGIN_FOLDER}
                   $<TARGET_FILE:Qt${QGIS_QT_MAJOR}::lupdate> $<TARGET_FILE:Qt${QGIS_QT_MAJOR}::lrelease>)
endif()
run_tests_with_qgis_python()
