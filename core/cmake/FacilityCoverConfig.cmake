# find_package(FacilityCover) defines the target facilitycover::core.
include(CMakeFindDependencyMacro)
find_dependency(GEOS CONFIG)
find_dependency(PROJ CONFIG)
find_dependency(Threads)
list(PREPEND CMAKE_MODULE_PATH ${CMAKE_CURRENT_LIST_DIR})
find_dependency(GLPK)
list(POP_FRONT CMAKE_MODULE_PATH)

include(${CMAKE_CURRENT_LIST_DIR}/FacilityCoverTargets.cmake)
