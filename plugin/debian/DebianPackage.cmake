# Lets `cpack` write the Debian package, where QGIS is itself one.
find_program(DPKG_QUERY dpkg-query)
if(NOT DPKG_QUERY OR NOT QGIS_PREFIX STREQUAL "/usr")
  return()
endif()
execute_process(COMMAND ${DPKG_QUERY} --show "--showformat=\${Version}" libqgis-dev
                OUTPUT_VARIABLE packaged_version ERROR_QUIET)
# The packages of qgis.org have an epoch, and Debian's have none.
string(REGEX MATCH "^[0-9]+:" epoch "${packaged_version}")

# Unlike the ZIP, it takes GLPK from Debian, and keeps machine code out of /usr/share.
set(only_deb COMPONENT deb EXCLUDE_FROM_ALL)
set(plugins share/qgis/python/plugins)
install(DIRECTORY ${PLUGIN_FOLDER} DESTINATION ${plugins} ${only_deb}
        PATTERN __pycache__ EXCLUDE REGEX "/facilitycover/lib$" EXCLUDE)
install(FILES $<TARGET_FILE:facilitycover_provider> DESTINATION lib/facilitycover/${library_folder} ${only_deb})
file(CREATE_LINK ../../../../../lib/facilitycover/lib ${PROJECT_BINARY_DIR}/deb-lib-link SYMBOLIC)
install(FILES ${PROJECT_BINARY_DIR}/deb-lib-link DESTINATION ${plugins}/facilitycover RENAME lib ${only_deb})
install(FILES ${CMAKE_CURRENT_LIST_DIR}/QGIS.ini DESTINATION /etc/xdg ${only_deb})
install(FILES ${CMAKE_CURRENT_LIST_DIR}/copyright DESTINATION share/doc/qgis-facilitycover ${only_deb})

set(CPACK_GENERATOR DEB)
set(CPACK_INSTALL_CMAKE_PROJECTS ${PROJECT_BINARY_DIR} ${PROJECT_NAME} deb /)
set(CPACK_PACKAGE_NAME qgis-facilitycover)
set(CPACK_PACKAGE_CONTACT "Facility Cover contributors" CACHE STRING "The Debian package's maintainer")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "QGIS Processing algorithms that place facilities")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "Facility Cover places facilities so that the worst-served point is as near as
possible, the most people are in reach, or the average trip is shortest, as the
crow flies or by road. This package fits QGIS ${QGIS_VERSION} only.")
set(CPACK_DEBIAN_PACKAGE_VERSION ${PROJECT_VERSION}+qgis${QGIS_VERSION})
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# The libraries of two versions of QGIS can be installed together, so depending on one of them is not enough.
set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "qgis (>= ${epoch}${QGIS_VERSION}), qgis (<< ${epoch}${QGIS_VERSION}.1), python3-qgis, qgis-providers")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${CMAKE_CURRENT_LIST_DIR}/conffiles ${CMAKE_CURRENT_LIST_DIR}/prerm)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_VERBATIM_VARIABLES ON)
include(CPack)
