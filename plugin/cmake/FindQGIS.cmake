# Defines the target QGIS::Core, which brings Qt with it, and QGIS_VERSION, QGIS_PREFIX and QGIS_QT_MAJOR.
# For a QGIS outside the system's folders, add its prefix to CMAKE_PREFIX_PATH.
find_path(QGIS_INCLUDE_DIR qgsconfig.h PATH_SUFFIXES qgis)
find_library(QGIS_CORE_LIBRARY qgis_core)

if(QGIS_INCLUDE_DIR)
  # An upgrade of QGIS must reconfigure, because the library's folder is named after the version.
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${QGIS_INCLUDE_DIR}/qgsconfig.h)
  file(STRINGS ${QGIS_INCLUDE_DIR}/qgsconfig.h version_line REGEX "^#define _QGIS_VERSION " ENCODING UTF-8)
  string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" QGIS_VERSION "${version_line}")
endif()

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(QGIS
  REQUIRED_VARS QGIS_CORE_LIBRARY QGIS_INCLUDE_DIR
  VERSION_VAR QGIS_VERSION
  REASON_FAILURE_MESSAGE "Install QGIS's headers (libqgis-dev), or set FACILITYCOVER_PLUGIN=OFF.")

if(QGIS_FOUND AND NOT TARGET QGIS::Core)
  # The plugin must link the Qt, GDAL, GEOS and PROJ that QGIS does, and not those of a conda environment on PATH.
  string(REGEX REPLACE "/include(/qgis)?/?$" "" QGIS_PREFIX "${QGIS_INCLUDE_DIR}")
  list(APPEND CMAKE_PREFIX_PATH ${QGIS_PREFIX})

  if(QGIS_VERSION VERSION_LESS 3.99)
    set(QGIS_QT_MAJOR 5 CACHE STRING "The major version of the Qt that QGIS was built with")
  else()
    set(QGIS_QT_MAJOR 6 CACHE STRING "The major version of the Qt that QGIS was built with")
  endif()
  # The modules whose headers QGIS's own headers include.
  set(qt_modules Core Gui Widgets Xml Network Svg Sql Concurrent PrintSupport)
  if(QGIS_QT_MAJOR GREATER 5)
    list(APPEND qt_modules Core5Compat) # QTextCodec, by whose names QGIS knows encodings
  endif()
  find_package(Qt${QGIS_QT_MAJOR} REQUIRED COMPONENTS ${qt_modules})
  list(TRANSFORM qt_modules PREPEND Qt${QGIS_QT_MAJOR}::)

  add_library(QGIS::Core UNKNOWN IMPORTED)
  set_target_properties(QGIS::Core PROPERTIES
    IMPORTED_LOCATION ${QGIS_CORE_LIBRARY}
    INTERFACE_INCLUDE_DIRECTORIES ${QGIS_INCLUDE_DIR}
    INTERFACE_LINK_LIBRARIES "${qt_modules}")
endif()
