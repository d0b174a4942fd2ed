add_executable(presentation_test presentation_test.cpp)
target_link_libraries(presentation_test PRIVATE facilitycover_presentation Qt::Test)
add_test(NAME presentation.report COMMAND presentation_test)

add_executable(styles_test styles_test.cpp)
target_link_libraries(styles_test PRIVATE facilitycover_presentation Qt::Test)
add_test(NAME presentation.styles COMMAND styles_test)
