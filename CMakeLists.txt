cmake_minimum_required(VERSION 3.18)
project(FacilityCover VERSION 1.0.0 LANGUAGES C CXX)

option(FACILITYCOVER_PLUGIN "Build the QGIS plugin as well as the core library" ON)
option(FACILITYCOVER_WERROR "Treat compiler warnings as errors" OFF)
set(FACILITYCOVER_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined or thread")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

if(NOT MSVC)
  # QGIS's headers are too long for GCC's check of indentation, and clang-tidy makes the same one.
  add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-misleading-indentation
                      $<$<BOOL:${FACILITYCOVER_WERROR}>:-Werror>)
endif()
if(FACILITYCOVER_SANITIZE)
  add_compile_options(-fsanitize=${FACILITYCOVER_SANITIZE} -fno-sanitize-recover=all -g)
  add_link_options(-fsanitize=${FACILITYCOVER_SANITIZE})
endif()

find_program(CCACHE ccache)
if(CCACHE AND NOT DEFINED CMAKE_CXX_COMPILER_LAUNCHER)
  # Without this sloppiness ccache gives up on any file that uses a precompiled header.
  set(CMAKE_CXX_COMPILER_LAUNCHER
      ${CMAKE_COMMAND} -E env CCACHE_SLOPPINESS=pch_defines,time_macros ${CCACHE})
endif()

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/core/cmake ${PROJECT_SOURCE_DIR}/plugin/cmake)
include(GNUInstallDirs)
option(BUILD_TESTING "Build the tests" ON)
enable_testing()

# Found here so that the targets are visible to the plugin and the tests too.
find_package(GEOS 3.11 CONFIG REQUIRED)
find_package(PROJ CONFIG REQUIRED)
find_package(Eigen3 3.3 CONFIG REQUIRED)
find_package(GLPK REQUIRED)
find_package(Threads REQUIRED)
add_subdirectory(core)

if(FACILITYCOVER_PLUGIN)
  find_package(QGIS 3.22 REQUIRED)
  find_package(GDAL CONFIG REQUIRED)
  find_package(SQLite3 REQUIRED)
  find_package(Iconv REQUIRED)
  find_package(LibZip REQUIRED)
  add_subdirectory(plugin/presentation)
  add_subdirectory(plugin)
  include(PluginFolder)
endif()
if(BUILD_TESTING)
  add_subdirectory(tests)
endif()
