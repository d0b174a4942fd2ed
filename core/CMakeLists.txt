file(GLOB sources CONFIGURE_DEPENDS */*.cpp)
add_library(facilitycover_core STATIC ${sources})
add_library(facilitycover::core ALIAS facilitycover_core)
set_target_properties(facilitycover_core PROPERTIES EXPORT_NAME core CXX_VISIBILITY_PRESET hidden)
target_compile_features(facilitycover_core PUBLIC cxx_std_17)
target_include_directories(facilitycover_core PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)

# What it takes to include the core's private headers, which its tests and benchmarks do too.
add_library(facilitycover_internals INTERFACE)
target_include_directories(facilitycover_internals INTERFACE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(facilitycover_internals INTERFACE Eigen3::Eigen)
# A fused multiply-add rounds otherwise, and only some processors have one.
if(MSVC)
  target_compile_options(facilitycover_internals INTERFACE /fp:precise)
else()
  target_compile_options(facilitycover_internals INTERFACE -fno-math-errno -ffp-contract=off)
endif()
set(libraries GEOS::geos_c PROJ::proj GLPK::GLPK Threads::Threads)
target_link_libraries(facilitycover_internals INTERFACE ${libraries})
target_link_libraries(facilitycover_core PRIVATE $<BUILD_INTERFACE:facilitycover_internals> ${libraries})

if(NOT FACILITYCOVER_INSTALL)
  return()
endif()
include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/FacilityCover)
write_basic_package_version_file(FacilityCoverConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(TARGETS facilitycover_core EXPORT FacilityCoverTargets COMPONENT core)
install(DIRECTORY include/ TYPE INCLUDE COMPONENT core)
install(EXPORT FacilityCoverTargets NAMESPACE facilitycover:: DESTINATION ${package_dir} COMPONENT core)
install(FILES cmake/FacilityCoverConfig.cmake cmake/FindGLPK.cmake
              ${CMAKE_CURRENT_BINARY_DIR}/FacilityCoverConfigVersion.cmake
        DESTINATION ${package_dir} COMPONENT core)
