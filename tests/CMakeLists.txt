# The core's tests need only Qt Test, so without the plugin either Qt will do.
if(FACILITYCOVER_PLUGIN)
  set(QT_VERSION_MAJOR ${QGIS_QT_MAJOR})
else()
  find_package(QT NAMES Qt5 Qt6 REQUIRED COMPONENTS Test)
endif()
find_package(Qt${QT_VERSION_MAJOR} REQUIRED COMPONENTS Test)
set(CMAKE_AUTOMOC ON)

# QGIS's Python modules belong to the system's Python, which may not be the first on PATH.
find_program(QGIS_PYTHON python3 HINTS /usr/bin REQUIRED)

add_executable(layering_test layering_test.cpp)
target_link_libraries(layering_test PRIVATE Qt::Test)
target_compile_definitions(layering_test PRIVATE PROJECT_FOLDER="${PROJECT_SOURCE_DIR}")
add_test(NAME layering COMMAND layering_test)

add_subdirectory(core)
add_subdirectory(bench)
add_subdirectory(package)
if(FACILITYCOVER_PLUGIN)
  add_subdirectory(plugin)
  add_subdirectory(presentation)
  add_subdirectory(fuzz)
  add_subdirectory(desktop)
endif()
