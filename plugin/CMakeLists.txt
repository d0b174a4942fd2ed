# Reading QGIS's headers takes longer than compiling any one of these files.
set(unity UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 11 CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)

# A library of its own, so that it can be fuzzed.
file(GLOB sources CONFIGURE_DEPENDS support/*.cpp reading/*.cpp)
add_library(facilitycover_reading STATIC ${sources})
target_include_directories(facilitycover_reading PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(facilitycover_reading PUBLIC facilitycover::core QGIS::Core GDAL::GDAL Iconv::Iconv LibZip::LibZip)
set_target_properties(facilitycover_reading PROPERTIES ${unity})

file(GLOB sources CONFIGURE_DEPENDS algorithms/*.cpp folder/*.cpp input/*.cpp output/*.cpp solving/*.cpp)
# Shared rather than a module, so that the tests can link the very library that QGIS loads.
add_library(facilitycover_provider SHARED ${sources})
target_include_directories(facilitycover_provider PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(facilitycover_provider PRIVATE FACILITYCOVER_VERSION="${PROJECT_VERSION}")
target_link_libraries(facilitycover_provider
  PUBLIC QGIS::Core
  PRIVATE facilitycover_reading facilitycover_presentation Threads::Threads
    # CMake 4 has another name for it.
    $<IF:$<TARGET_EXISTS:SQLite3::SQLite3>,SQLite3::SQLite3,SQLite::SQLite3>)
set_target_properties(facilitycover_provider PROPERTIES ${unity})
