add_library(presentation_test_support STATIC reports.cpp)
set_target_properties(presentation_test_support PROPERTIES AUTOMOC OFF)
target_link_libraries(presentation_test_support PUBLIC facilitycover_presentation Qt::Test)

foreach(name figures map page styles)
  add_executable(presentation_${name}_test ${name}_test.cpp)
  target_link_libraries(presentation_${name}_test PRIVATE presentation_test_support)
  add_test(NAME presentation.${name} COMMAND presentation_${name}_test)
endforeach()
