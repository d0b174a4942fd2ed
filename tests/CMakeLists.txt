# The core's tests need only Qt Test, so without the plugin either Qt will do.
if(FACILITYCOVER_PLUGIN)
  set(QT_VERSION_MAJOR ${QGIS_QT_MAJOR})
else()
  find_package(QT NAMES Qt5 Qt6 REQUIRED COMPONENTS Test)
endif()
find_package(Qt${QT_VERSION_MAJOR} REQUIRED COMPONENTS Test)
set(CMAKE_AUTOMOC ON)

include(QgisPython)
# Call it after a folder's add_test()s. QGIS takes its Python library from the first python3 on PATH, and crashes
# when that is pyenv's, conda's or a virtual environment's. CMake before 3.22 ignores the property.
function(run_tests_with_qgis_python)
  get_filename_component(programs ${QGIS_PYTHON} DIRECTORY)
  set(changes PATH=path_list_prepend:${programs} PYTHONHOME=unset:
              PYTHONPATH=set:${PROJECT_SOURCE_DIR}/tests/package)
  if(QGIS_PREFIX AND NOT QGIS_PREFIX STREQUAL "/usr")
    list(APPEND changes PYTHONPATH=path_list_append:${QGIS_PREFIX}/share/qgis/python)
  endif()
  get_directory_property(tests TESTS)
  if(tests)
    set_property(TEST ${tests} APPEND PROPERTY ENVIRONMENT_MODIFICATION ${changes})
  endif()
endfunction()

add_executable(layering_test layering_test.cpp)
target_link_libraries(layering_test PRIVATE Qt::Test)
target_compile_definitions(layering_test PRIVATE PROJECT_FOLDER="${PROJECT_SOURCE_DIR}")
add_test(NAME layering COMMAND layering_test)

add_subdirectory(core)
if(CMAKE_CROSSCOMPILING)
  return() # the others start programs of their own
endif()
add_subdirectory(bench)
add_subdirectory(package)
if(FACILITYCOVER_PLUGIN)
  add_subdirectory(plugin)
  add_subdirectory(presentation)
  add_subdirectory(fuzz)
  add_subdirectory(desktop)
endif()
