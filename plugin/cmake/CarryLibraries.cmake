# cmake -DPROVIDER=FILE -P CarryLibraries.cmake
# Copies GLPK beside the provider, with the parts of SuiteSparse and OpenMP that it needs. QGIS brings all the
# rest, so the ZIP needs no other package. Debian's static GLPK cannot be linked into a shared library.
get_filename_component(folder ${PROVIDER} DIRECTORY)
# The search would find the last build's copies first.
file(GLOB copies ${folder}/lib*)
if(copies)
  file(REMOVE ${copies})
endif()
file(GET_RUNTIME_DEPENDENCIES LIBRARIES ${PROVIDER} RESOLVED_DEPENDENCIES_VAR libraries
     PRE_INCLUDE_REGEXES "^lib(glpk|amd|colamd|suitesparseconfig|gomp)\\." PRE_EXCLUDE_REGEXES ".")
foreach(library ${libraries})
  get_filename_component(name ${library} NAME)
  configure_file(${library} ${folder}/${name} COPYONLY)
endforeach()
