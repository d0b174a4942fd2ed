# Assembles the folder that QGIS loads, at PLUGIN_FOLDER, and installs it.
set(PLUGIN_FOLDER ${PROJECT_BINARY_DIR}/plugins/facilitycover)

# The loader's library_folder_name() must arrive at the same name.
string(TOLOWER "${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR}" platform)
string(REPLACE amd64 x86_64 platform ${platform})
string(REPLACE aarch64 arm64 platform ${platform})
set(library_folder lib/qgis-${QGIS_VERSION}-${platform})

# A library left from before an upgrade of QGIS would never be rebuilt, so it must not be shipped.
file(GLOB stale_folders LIST_DIRECTORIES true ${PLUGIN_FOLDER}/lib/*)
list(REMOVE_ITEM stale_folders ${PLUGIN_FOLDER}/${library_folder})
if(stale_folders)
  file(REMOVE_RECURSE ${stale_folders})
endif()

# Translations: see "Translating" in docs/architecture.md.
find_package(Qt${QGIS_QT_MAJOR} REQUIRED COMPONENTS LinguistTools)
file(GLOB translations CONFIGURE_DEPENDS metadata/i18n/*.ts)
set(compiled_translations)
foreach(translation ${translations})
  get_filename_component(name ${translation} NAME_WE)
  set(compiled ${PLUGIN_FOLDER}/i18n/${name}.qm)
  add_custom_command(OUTPUT ${compiled} DEPENDS ${translation} VERBATIM
    COMMAND ${CMAKE_COMMAND} -E make_directory ${PLUGIN_FOLDER}/i18n
    COMMAND Qt${QGIS_QT_MAJOR}::lrelease -silent ${translation} -qm ${compiled})
  list(APPEND compiled_translations ${compiled})
endforeach()

add_custom_target(plugin_folder ALL DEPENDS ${compiled_translations})
add_dependencies(plugin_folder facilitycover_provider)
# The generator expression keeps multi-configuration generators from adding a subfolder.
set_target_properties(facilitycover_provider PROPERTIES
  PREFIX ""
  LIBRARY_OUTPUT_DIRECTORY $<1:${PLUGIN_FOLDER}/${library_folder}>
  RUNTIME_OUTPUT_DIRECTORY $<1:${PLUGIN_FOLDER}/${library_folder}>)
if(APPLE)
  set_target_properties(facilitycover_provider PROPERTIES SUFFIX .so)
elseif(UNIX)
  # Unlike the newer RUNPATH, an RPATH also serves the libraries of the carried libraries.
  set_target_properties(facilitycover_provider PROPERTIES BUILD_RPATH $ORIGIN LINK_FLAGS -Wl,--disable-new-dtags)
  add_custom_command(OUTPUT carried.stamp DEPENDS facilitycover_provider VERBATIM
    COMMAND ${CMAKE_COMMAND} -DPROVIDER=$<TARGET_FILE:facilitycover_provider>
            -P ${CMAKE_CURRENT_LIST_DIR}/CarryLibraries.cmake
    COMMAND ${CMAKE_COMMAND} -E touch carried.stamp)
  target_sources(plugin_folder PRIVATE ${PROJECT_BINARY_DIR}/carried.stamp)
endif()

configure_file(metadata/metadata.txt ${PLUGIN_FOLDER}/metadata.txt @ONLY)
file(GLOB loader CONFIGURE_DEPENDS plugin/loader/*.py)
foreach(file ${loader} metadata/icon.svg LICENSE)
  configure_file(${file} ${PLUGIN_FOLDER}/ COPYONLY)
endforeach()
include(Manual)

install(DIRECTORY ${PLUGIN_FOLDER} DESTINATION ${CMAKE_INSTALL_DATADIR}/qgis/python/plugins
        COMPONENT plugin PATTERN __pycache__ EXCLUDE)
