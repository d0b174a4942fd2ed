file(GLOB sources CONFIGURE_DEPENDS *.cpp */*.cpp)
list(FILTER sources EXCLUDE REGEX "/presentation/[^/]*$")
# Shared rather than a module, so that the tests can link the very library that QGIS loads.
add_library(facilitycover_provider SHARED ${sources})
target_include_directories(facilitycover_provider PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(facilitycover_provider PRIVATE FACILITYCOVER_VERSION="${PROJECT_VERSION}")
target_link_libraries(facilitycover_provider
  PUBLIC QGIS::Core
  PRIVATE facilitycover::core facilitycover_presentation GDAL::GDAL SQLite::SQLite3 Threads::Threads)
# Reading QGIS's headers takes longer than compiling any one of these files.
set_target_properties(facilitycover_provider PROPERTIES
  UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 11 CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
